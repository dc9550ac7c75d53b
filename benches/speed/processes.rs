//! Whole processes: their time, and their peak memory.

use std::process::{Command, Stdio};

use multibisect::internals::{Moment, Position, Problem, Stage, StepSize, Study, Watch};
use multibisect::{Acceleration, Method};

use crate::numbers::{example_2, plain_run};
use crate::{median_milliseconds, on_box, percentile, report};

/// The argument with which the benchmark runs itself, to measure one case in a fresh process.
pub const CHILD: &str = "child";

fn run(arguments: &[&str]) {
    let status = Command::new(env!("CARGO_BIN_EXE_multibisect"))
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .unwrap();
    assert!(matches!(status.code(), Some(0 | 1)), "{arguments:?}");
}

pub fn solve() {
    let file: serde_json::Value = serde_json::from_str(include_str!("../../tests/data/problems.json")).unwrap();
    let time = |entry: &serde_json::Value| {
        let sides: Vec<String> =
            entry["box"].as_array().unwrap().iter().map(|side| format!("{}:{}", side[0], side[1])).collect();
        let arguments =
            ["solve", "--format", "json", "-f", entry["formula"].as_str().unwrap(), "--box", &sides.join(",")];
        (
            median_milliseconds(if sides.len() > 2 { 1 } else { 7 }, || run(&arguments)),
            sides.len(),
            entry["name"].to_string(),
        )
    };
    let times: Vec<(f64, usize, String)> = file["problems"].as_array().unwrap().iter().map(time).collect();
    report(
        "solve, whole process, median problem",
        format!("{:.1} ms", percentile(&times.iter().map(|time| time.0).collect::<Vec<f64>>(), 50)),
    );
    for dimensions in [1..=2, 3..=3, 4..=4] {
        let (time, _, name) =
            times.iter().filter(|time| dimensions.contains(&time.1)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        report(&format!("  worst with n up to {}: {name}", dimensions.end()), format!("{time:.0} ms"));
    }
}

pub fn export() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.png");
    let time = median_milliseconds(5, || {
        run(&["export", "--lesson", "wood-example-2", "--iteration", "all", "-o", path.to_str().unwrap()])
    });
    report("Example 2's 20 iterations as 1920x1080 PNGs", format!("{:.2} s", time / 1e3));
}

fn budget_cases() -> [(&'static str, Problem); 3] {
    let bowl = on_box("x^2+y^2", "-4:5,-3:6");
    let six = on_box("x1^2+x2^2+x3^2+x4^2+x5^2+sin(9x6)", "-1:2,-1:2,-1:2,-1:2,-1:2,-1:2");
    [
        ("n = 2, plain", Problem { acceleration: Acceleration::Off, ..bowl.clone() }),
        ("n = 2, deepest", Problem { method: Method::Deepest, ..bowl }),
        ("n = 6, plain", Problem { acceleration: Acceleration::Off, ..six }),
    ]
}

/// In megabytes, where the system tells.
fn peak_memory() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix("kB")?.trim().parse::<f64>().ok());
    kilobytes.unwrap_or(f64::NAN) / 1024.0
}

pub fn report_own_memory(case: &str) {
    let before = peak_memory();
    if let Ok(budget) = case.parse() {
        let simplexes = plain_run(&example_2(), 1.5, budget).lives.len();
        return println!("{}", (peak_memory() - before) / simplexes as f64);
    }
    let (_, problem) = budget_cases().into_iter().find(|(name, _)| *name == case).unwrap();
    let study = Study::solve(&problem, &Watch::default()).unwrap();
    assert_eq!(study.record.status, Some(multibisect::Status::Budget));
    std::hint::black_box(Moment::new(
        &study,
        Position::new(study.record.last(), Stage::Reduced),
        [0, 1],
        StepSize::Iteration,
    ));
    println!("{}", peak_memory());
}

pub fn memory() {
    let child = |case: &str| -> f64 {
        let output = Command::new(std::env::current_exe().unwrap()).args([CHILD, case]).output().unwrap();
        String::from_utf8_lossy(&output.stdout).trim().parse().unwrap()
    };
    report(
        "Plain method, memory for ten times the simplexes",
        format!("{:.1}x", 10.0 * child("2000000") / child("200000")),
    );
    for (name, _) in budget_cases() {
        report(&format!("Peak memory at the default budget, {name}"), format!("{:.0} MB", child(name)));
    }
}
