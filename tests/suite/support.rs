use std::path::{Path, PathBuf};
use std::process::Command;

use multibisect::internals::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// A bowl with wells all over the usual box.
pub const BUMPY_BOWL: &str = "cos(2x)+cos(2y)+(x-1)^2/8+(y+0.5)^2/6";

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1992), failure_persistence: None, ..Config::default() }
}

pub fn data_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn data(name: &str, key: &str) -> Vec<Value> {
    let file: Value = serde_json::from_slice(&std::fs::read(data_path(name)).unwrap()).unwrap();
    file[key].as_array().unwrap().clone()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(number).collect()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{found:?} is not {expected:?}");
}

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON; standard error has: {}", self.err))
    }
}

pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_multibisect"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    let output = program().current_dir(folder).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn run(arguments: &[&str]) -> Run {
    run_in(Path::new("."), arguments)
}

pub fn solve(arguments: &[&str]) -> Run {
    run(&[&["solve", "--format", "json"], arguments].concat())
}

pub fn warning_codes(report: &Value) -> Vec<&str> {
    report["warnings"].as_array().unwrap().iter().map(|warning| warning["code"].as_str().unwrap()).collect()
}

pub fn on_box(function: &str, ranges: &str) -> Problem {
    Problem::new(Goal::Function(function.to_owned()), Shape::Box(parse_ranges(ranges).unwrap()))
}

/// As `solve -f TEXT` has it, with `--box` if `ranges` is not empty.
pub fn posed(text: &str, ranges: &str) -> Problem {
    let ranges = (!ranges.is_empty()).then(|| parse_box(ranges).unwrap());
    Draft { function: Some(text.to_owned()), ranges, ..Draft::default() }.complete(None).unwrap()
}

/// The user's own minimum or maximum, which must be proved.
#[track_caller]
pub fn optimum(study: &Study) -> f64 {
    let text = study.problem.goal.text();
    assert!(study.is_value_proved() && study.best().f - study.lower_bound() < study.eps, "{text}: {}", study.verdict());
    study.subject.sense.own(study.best().f)
}

#[track_caller]
pub fn refusal(problem: &Problem) -> String {
    Study::solve(problem, &Watch::default()).err().unwrap_or_else(|| panic!("{:?} is solved", problem.goal)).to_string()
}

#[track_caller]
pub fn study(problem: &Problem) -> Study {
    Study::solve(problem, &Watch::default()).unwrap()
}

pub fn with_minima(problem: &Problem) -> Study {
    let mut study = study(problem);
    study.find_minima(&Watch::default());
    study
}

/// Definition 4.1, from the apex and the height alone: whether the top covers `x`.
pub fn top_covers(apex: &[f64], height: f64, slope: f64, x: &[f64]) -> bool {
    let n = x.len();
    let offset = Point::new(x).minus(&apex[..n]);
    directions(n).iter().all(|u| n as f64 * u.dot(&offset) >= -height / slope - 1e-9)
}

pub fn bracket_covers(record: &Record, i: usize, x: &[f64]) -> bool {
    let top = record.iterations[i].top;
    record.system(i).map(|id| record.apex(id)).any(|apex| top_covers(&apex.x, top - apex.f, record.cone.slope, x))
}

pub fn published_problem(entry: &Value) -> Problem {
    let sides: Vec<String> =
        entry["box"].as_array().unwrap().iter().map(|side| format!("{}:{}", side[0], side[1])).collect();
    on_box(entry["formula"].as_str().unwrap(), &sides.join(","))
}
