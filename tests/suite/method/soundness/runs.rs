//! What whole runs claim, on every kind of domain and with every method.

use multibisect::internals::*;
use multibisect::{Acceleration, Method};

use super::judge::{Judge, NoValue, exactly};
use super::random::{Dice, Term, infix};
use super::{Claim, Court, seeds, value_as_printed, value_at};
use crate::support::bracket_covers;

#[test]
fn no_claim_of_a_run_is_violated() {
    let (mut court, seeds) = (Court::new(), seeds("SOUNDNESS_RUNS", 200));
    let mut strengths: Vec<Strength> = Vec::new();
    for seed in seeds.clone() {
        strengths.extend(try_run(seed, &mut court));
    }
    let count = seeds.end - seeds.start;
    let tally = |strength: Strength| strengths.iter().filter(|found| **found == strength).count();
    let [guaranteed, proved] = [Strength::Guaranteed, Strength::ValueProved].map(tally);
    println!("{} runs: {guaranteed} guaranteed, and {proved} more with the value proved", strengths.len());
    assert!(count < 200 || (guaranteed > 0 && proved > 0));
    court.close(count, count);
}

fn problem(dice: &mut Dice, term: &Term, n: usize) -> Problem {
    let sides: Vec<Interval> = (0..n).map(|_| dice.side(-60.0)).collect();
    let (centre, radius) = (Point::from_fn(n, |axis| sides[axis].middle()), 0.5 * sides[0].width());
    let shape = match dice.below(6) {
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
        sense: if goal.heights().is_none() && dice.below(5) == 0 { Sense::Maximise } else { Sense::Minimise },
        tile_radius: is_tiled.then_some(0.4 * size),
        tiles_off: if is_tiled && n == 2 && dice.below(2) == 0 { vec![TileIndex::default()] } else { Vec::new() },
        slope: (dice.below(5) == 0).then(|| dice.among(&[1.0, 10.0, 1e3])),
        eps: (dice.below(4) == 0).then(|| dice.among(&[0.1, 1e-6, 1e-12])),
        method: if dice.below(2) == 0 {
            Method::Bisection
        } else {
            dice.among(&Method::all().collect::<Vec<Method>>())
        },
        acceleration: dice.among(&[Acceleration::Auto, Acceleration::On, Acceleration::On, Acceleration::Off]),
        drop_nested: dice.below(4) == 0,
        polish: dice.below(8) == 0,
        max_iterations: (dice.below(8) == 0).then(|| dice.below(8)),
        max_simplexes: Some(3_000),
        ..Problem::new(goal, shape)
    }
}

fn try_run(seed: u64, court: &mut Court) -> Option<Strength> {
    let mut dice = Dice(seed << 20);
    let (n, depth) = (1 + dice.below(3) / 2, 1 + dice.below(2));
    let typed = infix(dice.term(n, depth), '+', dice.term(n, 1));
    let problem = problem(&mut dice, &typed, n);
    let study = Study::solve(&problem, &Watch::default()).ok()?;
    let strength = study.verdict().strength;
    if !study.is_value_proved() {
        return Some(strength);
    }
    let term = problem.sense.pick(typed.clone(), infix(Term::Number("0"), '-', typed));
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
    let is_sieved = record.lives.iter().any(|life| life.fate == Fate::Sieved);
    for x in rivals(&study, &mut dice) {
        // A set is only searched between its heights.
        let bottom = exactly(problem.goal.heights().map_or(f64::NEG_INFINITY, |heights| heights.lo));
        let truth = |judge: &mut Judge| value_as_printed(&term, &x, judge).map(|value| value.max(&bottom));
        let mut claims = vec![Claim::at_least("lower bound", study.lower_bound())];
        let is_lost = || !study.has_round_cones() && !bracket_covers(record, record.last(), &x);
        if study.is_guaranteed() && !is_sieved && is_lost() {
            let top = record.iterations[record.last()].top - record.margin;
            claims.push(Claim::at_least("a point that the bracket has lost", top));
        }
        court.hear(&|| case(&x), &truth, &claims);
    }
    Some(strength)
}

/// Points of the domain that may beat the run: the lowest of many, and some next to its best.
fn rivals(study: &Study, dice: &mut Dice) -> Vec<Point> {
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
