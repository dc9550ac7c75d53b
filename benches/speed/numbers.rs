//! Formulas and the plain method, in this process.

use std::hint::black_box;

use multibisect::Acceleration;
use multibisect::internals::{Draft, Formula, Problem, Record, Settings, Solver, Study, Watch, builtin, parse_box};

use crate::{median_milliseconds, milliseconds, on_box, report};

const EXAMPLE_2: &str = "-exp(-x^2)*sin(x)+abs(y)";

pub fn formula() {
    const COUNT: usize = 250_000;
    let points: Vec<f64> =
        (0..COUNT).flat_map(|index| [(index % 500) as f64 / 50.0 - 5.0, (index / 500) as f64 / 50.0 - 5.0]).collect();
    let each = |f: &dyn Fn(f64, f64) -> f64| {
        median_milliseconds(15, || drop(black_box(points.chunks(2).map(|x| f(x[0], x[1])).collect::<Vec<f64>>())))
    };
    let baseline = each(&EXAMPLE_2.parse::<meval::Expr>().unwrap().bind2("x", "y").unwrap());
    let native = each(&|x, y| -(-x * x).exp() * x.sin() + y.abs());
    let program = Formula::function(EXAMPLE_2).unwrap().program;
    let batched = median_milliseconds(15, || drop(black_box(program.values(&points, 2))));
    let [ours, theirs, native] = [batched, baseline, native].map(|time| 1e6 * time / COUNT as f64);
    report(
        "Example 2's formula in batches",
        format!("{ours:.1} ns, {:.1}x meval ({theirs:.0} ns; native {native:.1} ns)", theirs / ours),
    );
}

/// The paper's algorithm on a typed formula, until the budget stops it.
pub fn plain_run(problem: &Problem, slope: f64, max_simplexes: usize) -> Record {
    let study = Study::unsolved(problem).unwrap();
    let settings = Settings { acceleration: Acceleration::Off, max_simplexes, ..Settings::new(slope, 1e-12) };
    Solver::new(&*study.subject, study.record.domain.clone(), settings, Watch::default()).unwrap().finish().unwrap()
}

pub fn example_2() -> Problem {
    builtin::named("wood-example-2").unwrap().problem
}

pub fn plain_method() {
    for (name, problem, slope) in
        [("Example 2", example_2(), 1.5), ("x^2 + y^2 on a box", on_box("x^2+y^2", "-4:5,-3:6"), 16.0)]
    {
        let [small, large] = [200_000, 2_000_000].map(|budget| {
            let record = plain_run(&problem, slope, budget);
            (
                record.lives.len() as f64,
                record.probes.len() as f64,
                median_milliseconds(11, || drop(black_box(plain_run(&problem, slope, budget)))),
            )
        });
        report(
            &format!("Plain method, {name}"),
            format!("{:.1} million evaluations a second", large.1 / large.2 / 1e3),
        );
        report(
            "  time for ten times the simplexes",
            format!("{:.1}x", 10.0 * (large.2 / large.0) / (small.2 / small.0)),
        );
    }
}

/// For `compare.py`: prints the least time, in seconds, from the text of a problem to its proved answer.
pub fn time_one_solve(ranges: &str, function: &str) {
    let solve = || {
        let draft = Draft {
            function: Some(function.to_owned()),
            ranges: (!ranges.is_empty()).then(|| parse_box(ranges).unwrap()),
            acceleration: Some(Acceleration::On),
            ..Draft::default()
        };
        black_box(Study::solve(&draft.complete(None).unwrap(), &Watch::default()).unwrap());
    };
    println!("{}", (0..5).map(|_| milliseconds(solve) / 1e3).fold(f64::INFINITY, f64::min));
}
