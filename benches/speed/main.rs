//! `cargo bench` measures every speed and memory target; `cargo bench -- WORD` only the groups
//! whose name has that word.

#![allow(clippy::disallowed_methods, reason = "they only make inputs and summaries")]

mod numbers;
mod processes;
mod window;

use std::time::Instant;

use multibisect::internals::{Goal, Problem, Shape, parse_ranges};

// The same allocator as the program's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    match &arguments[..] {
        [child, case] if child == processes::CHILD => return processes::report_own_memory(case),
        [job, ranges, function] if job == "time-one-solve" => return numbers::time_one_solve(ranges, function),
        _ => {}
    }
    let groups: [(&str, fn()); 9] = [
        ("map-frames", window::map_frames),
        ("3d-frames", window::solid_frames),
        ("keystroke", window::keystroke),
        ("busy", window::while_solving),
        ("formula", numbers::formula),
        ("plain", numbers::plain_method),
        ("memory", processes::memory),
        ("solve", processes::solve),
        ("export", processes::export),
    ];
    for (_, measure) in groups.iter().filter(|(name, _)| arguments.iter().all(|word| name.contains(word))) {
        measure();
    }
}

fn report(what: &str, figure: String) {
    println!("{what:<68} {figure}");
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    1e3 * started.elapsed().as_secs_f64()
}

fn percentile(samples: &[f64], percent: usize) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) * percent / 100]
}

fn median_milliseconds(runs: usize, mut work: impl FnMut()) -> f64 {
    percentile(&(0..runs).map(|_| milliseconds(&mut work)).collect::<Vec<f64>>(), 50)
}

fn on_box(function: &str, ranges: &str) -> Problem {
    Problem::new(Goal::Function(function.to_owned()), Shape::Box(parse_ranges(ranges).unwrap()))
}
