//! What whole runs claim, in one to four variables, on every kind of domain and with every method.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use multibisect::internals::*;
use multibisect::{Acceleration, Method};

use super::judge::{Judge, NoValue, exactly};
use super::random::{Dice, Term, infix};
use super::{Claim, Court, seeds, value_as_printed, value_at};
use crate::support::top_covers;

/// Coordinates for a planted minimiser. f64 holds them exactly, and boxes are often halved at them.
pub const PLACES: [&str; 8] = ["0", "0.25", "0.5", "0.75", "1", "1.5", "2", "2.71875"];

/// Nearly all the time would go to the few proofs that use up their effort, so most runs get a 128th of it.
pub const HASTE: u32 = 7;
pub const FULL_EFFORT_EVERY: u64 = 100;

#[test]
fn no_claim_of_a_run_is_violated() {
    let (mut court, seeds) = (Court::new(), seeds("SOUNDNESS_RUNS", 600));
    let mut tally: BTreeMap<String, u64> = BTreeMap::new();
    let mut record = std::env::var_os("SOUNDNESS_RECORD").map(|path| File::create(path).unwrap());
    for seed in seeds.clone() {
        match catch_unwind(AssertUnwindSafe(|| try_run(seed, &mut court, record.as_mut()))) {
            Ok(kinds) => kinds.into_iter().for_each(|kind| *tally.entry(kind).or_default() += 1),
            Err(_) => court.convict(format!("seed {seed} panics")),
        }
        if (seed + 1) % 10_000 == 0 {
            println!("up to seed {seed}: {tally:?}, {} violated", court.violations.len());
        }
    }
    println!("{tally:#?}");
    let count = seeds.end - seeds.start;
    // Four numbers of variables, three shapes, four ways to accelerate, and five outcomes.
    assert!(count < 600 || tally.len() >= 4 + 3 + 4 + 5, "some kind of run was never tried");
    court.close(count, count);
}

/// A problem, the function that it minimises, and a global minimiser if one is known.
fn draw(dice: &mut Dice) -> (Problem, Term, Option<Point>) {
    let n = dice.among(&[1, 1, 1, 1, 2, 2, 2, 3, 3, 4]);
    if dice.below(5) < n {
        return planted(dice, n);
    }
    let depth = 1 + dice.below(2);
    let first = if dice.below(10) == 0 { dice.expanded_square(n) } else { dice.term(n, depth) };
    let typed = infix(first, '+', dice.term(n, 1));
    let sides: Vec<Interval> = (0..n).map(|_| dice.side(-60.0)).collect();
    let mut problem = problem(dice, &typed, sides);
    if problem.goal.heights().is_some() || dice.below(5) > 0 {
        return (problem, typed, None);
    }
    problem.sense = Sense::Maximise;
    (problem, infix(Term::Number("0"), '-', typed), None)
}

/// A sum of distances from the values that some terms have at one place, so that it is least there.
fn planted(dice: &mut Dice, n: usize) -> (Problem, Term, Option<Point>) {
    let place: Vec<&'static str> = (0..n).map(|_| dice.among(&PLACES)).collect();
    let distance = |dice: &mut Dice, axis: usize| {
        let term = infix(Term::Variable(axis), dice.among(&['+', '-', '*']), dice.term(n, usize::from(axis < 2)));
        Term::Call(dice.among(&["square", "square", "abs"]), vec![infix(term.clone(), '-', term.at(&place))])
    };
    let sum = (0..n).map(|axis| distance(dice, axis)).reduce(|sum, term| infix(sum, '+', term)).unwrap();
    let minimiser = Point::from_fn(n, |axis| place[axis].parse().unwrap());
    let side = |at: &f64| {
        let (width, share) = (dice.among(&[0.125, 1.0, 3.0]), dice.share());
        let before = width * dice.among(&[0.0, 0.25, 0.5, 0.5, share, share]);
        Interval::new(at - before, at - before + width)
    };
    let sides: Vec<Interval> = minimiser.iter().map(side).collect();
    (problem(dice, &sum, sides), sum, Some(minimiser))
}

pub fn problem(dice: &mut Dice, term: &Term, sides: Vec<Interval>) -> Problem {
    let n = sides.len();
    let (centre, radius) = (Point::from_fn(n, |axis| sides[axis].middle()), 0.5 * sides[0].width());
    let shape = match dice.below(5) {
        0 => Shape::Disc { centre, radius },
        1 => Shape::Standard { centre, radius },
        _ => Shape::Box(sides),
    };
    let goal = match dice.below(8) {
        0 => Goal::Set { text: format!("h >= {term}"), heights: Interval::new(-50.0, 60.0) },
        _ => Goal::Function(term.to_string()),
    };
    let is_tiled = !matches!(shape, Shape::Standard { .. }) && dice.below(6) == 0;
    let size = shape.cover().radius;
    Problem {
        tile_radius: is_tiled.then_some(if n < 3 { 0.4 * size } else { 0.8 * size }),
        tiles_off: if is_tiled && n == 2 && dice.below(2) == 0 { vec![TileIndex::default()] } else { Vec::new() },
        slope: (dice.below(5) == 0).then(|| dice.among(&[1.0, 10.0, 1e3])),
        eps: (dice.below(4) == 0).then(|| dice.among(&[0.1, 1e-6, 1e-12])),
        method: if dice.below(3) > 0 { Method::Bisection } else { dice.among(&Method::all().collect::<Vec<Method>>()) },
        acceleration: dice.among(&[
            Acceleration::Auto,
            Acceleration::On,
            Acceleration::On,
            Acceleration::Off,
            Acceleration::Legible,
        ]),
        drop_nested: dice.below(4) == 0,
        polish: dice.below(8) == 0,
        max_iterations: (dice.below(8) == 0).then(|| dice.below(8)),
        max_simplexes: Some(3_000),
        ..Problem::new(goal, shape)
    }
}

/// Returns the kinds of run that it counts toward.
fn try_run(seed: u64, court: &mut Court, record: Option<&mut File>) -> Vec<String> {
    let mut dice = Dice(seed << 20);
    let (problem, term, minimiser) = draw(&mut dice);
    let is_in_earnest = record.is_some() || seed % FULL_EFFORT_EVERY == FULL_EFFORT_EVERY - 1;
    let watch = if is_in_earnest { Watch::default() } else { Watch::hasty(HASTE) };
    let Ok(study) = Study::solve(&problem, &watch) else { return vec!["refused".to_owned()] };
    if let Some(file) = record {
        write!(file, r#"{{"lesson": {}, "report": "#, serde_json::json!(Lesson::new(problem.clone()).to_toml()))
            .unwrap();
        let mut report: Vec<u8> = Vec::new();
        json::write(&study, false, &mut report).unwrap();
        writeln!(file, "{}}}", str::from_utf8(&report).unwrap().trim_end()).unwrap();
    }
    let mut kinds = vec![format!("{:?}", study.verdict().strength)];
    if !study.is_value_proved() {
        return kinds;
    }
    let shape = match problem.shape {
        Shape::Box(_) => "a box",
        Shape::Disc { .. } => "a disc",
        Shape::Standard { .. } => "a standard domain",
    };
    kinds.push(format!("proved on {shape}"));
    kinds.push(format!("proved with n = {}", study.n()));
    kinds.push(format!("proved with --accelerate {}", problem.acceleration.name()));
    let (record, best) = (&study.record, study.best());
    let case = |x: &[f64]| format!("seed {seed}: {problem:?} at {x:?}");
    assert!(record.domain.contains(best.x) && study.lower_bound() <= best.f, "{}", case(&best.x));

    // The best point may be taken as it is stored or as it prints.
    let at_best = |judge: &mut Judge| match (value_at(&term, &best.x, judge), value_as_printed(&term, &best.x, judge)) {
        (Ok(stored), Ok(printed)) => Ok(stored.min(&printed)),
        (Err(NoValue::Unsure), _) | (_, Err(NoValue::Unsure)) => Err(NoValue::Unsure),
        (stored, printed) => stored.or(printed),
    };
    let claim = Claim::within("best value", Interval::new(f64::NEG_INFINITY, best.f)).defined(true);
    court.hear(&|| case(&best.x), &at_best, &[claim]);

    // A sieve keeps every minimiser, but not every point below the best value.
    let is_sieved = record.first_sieved.is_some();
    let minimiser = minimiser.filter(|x| record.domain.nearest(*x) == Some(*x));
    for x in rivals(&study, &mut dice).into_iter().chain(minimiser) {
        // A set is only searched between its heights.
        let bottom = exactly(problem.goal.heights().map_or(f64::NEG_INFINITY, |heights| heights.lo));
        let truth = |judge: &mut Judge| value_as_printed(&term, &x, judge).map(|value| value.max(&bottom));
        let mut claims = vec![Claim::at_least("lower bound", study.lower_bound())];
        let is_lost = || {
            !study.has_round_cones()
                && !record.last_system().any(|(apex, height)| top_covers(&apex, height, record.cone.slope, &x))
        };
        if study.is_guaranteed() && Some(x) == minimiser && is_lost() {
            claims.push(Claim::at_least("the minimiser, which the bracket has lost", 1.0));
        } else if study.is_guaranteed() && !is_sieved && is_lost() {
            let top = record.iterations[record.last()].top - record.margin;
            claims.push(Claim::at_least("a point that the bracket has lost", top));
        }
        court.hear(&|| case(&x), &truth, &claims);
    }
    kinds
}

/// Points of the domain that may beat the run: the lowest of many, and some next to its best.
pub fn rivals(study: &Study, dice: &mut Dice) -> Vec<Point> {
    let (domain, best) = (&study.record.domain, study.best().x);
    let mut points: Vec<Point> = Vec::new();
    for share in [1.0, 1e-2, 1e-5, 1e-10] {
        let near = |axis: usize| {
            Interval::around(best[axis], share * domain.bounds[axis].width()).confined(domain.bounds[axis])
        };
        let region: Vec<Interval> = (0..best.len()).map(near).collect();
        let drawn = (0..200).map(|_| Point::new(&dice.point_in(&region)));
        let mut inside: Vec<Point> = drawn.filter(|x| domain.nearest(*x) == Some(*x)).collect();
        points.extend(inside.first());
        inside.retain(|x| !study.subject.value(x).is_nan());
        points.extend(inside.into_iter().min_by(|a, b| study.subject.value(a).total_cmp(&study.subject.value(b))));
    }
    points
}
