//! What runs with constraints claim. Each problem is built round a point that is allowed, and often a minimiser.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use astro_float::BigFloat;
use multibisect::internals::*;

use super::judge::{Judge, NoValue, exactly};
use super::random::{Dice, Term, infix};
use super::runs::{FULL_EFFORT_EVERY, HASTE, PLACES, problem, rivals};
use super::{Claim, Court, seeds, value_as_printed, value_at};
use crate::support::top_covers;

/// `room` is at least 0 where it holds, or else is 0.
struct Limit {
    room: Term,
    is_equality: bool,
}

struct Case {
    problem: Problem,
    f: Term,
    limits: Vec<Limit>,
    planted: Point,
    is_minimiser: bool,
}

#[test]
fn no_claim_of_a_constrained_run_is_violated() {
    let (mut court, seeds) = (Court::new(), seeds("SOUNDNESS_CONSTRAINED", 300));
    let mut tally: BTreeMap<String, u64> = BTreeMap::new();
    for seed in seeds.clone() {
        match catch_unwind(AssertUnwindSafe(|| try_run(seed, &mut court))) {
            Ok(kind) => *tally.entry(kind).or_default() += 1,
            Err(_) => court.convict(format!("seed {seed} panics")),
        }
    }
    println!("{tally:#?}");
    let count = seeds.end - seeds.start;
    for kind in
        ["proved empty", "Guaranteed with 0 equalities", "Guaranteed with 1 equalities", "Guaranteed with 2 equalities"]
    {
        assert!(count < 300 || tally.contains_key(kind), "no run was {kind}");
    }
    court.close(count, count);
}

/// A wild term, or more often a polynomial or a wave, as constraints usually are.
fn term(dice: &mut Dice, n: usize, axis: usize) -> Term {
    let other = Term::Variable(dice.below(n));
    let other = match dice.below(6) {
        0 => dice.term(n, 1),
        1 => Term::Number(dice.among(&["1", "2", "0.3"])),
        2 => Term::Call(dice.among(&["sin", "cos", "exp", "abs", "sqrt"]), vec![other]),
        3 => Term::Call("square", vec![other]),
        _ => other,
    };
    let own = if dice.below(3) == 0 { Term::Call("square", vec![Term::Variable(axis)]) } else { Term::Variable(axis) };
    infix(own, dice.among(&['+', '-', '*']), other)
}

fn draw(dice: &mut Dice) -> Case {
    let n = dice.among(&[1, 2, 2, 2, 2, 3, 3, 4]);
    let place: Vec<&'static str> = (0..n).map(|_| dice.among(&PLACES)).collect();
    let from_there = |dice: &mut Dice, axis: usize| {
        let term = term(dice, n, axis);
        infix(term.clone(), '-', term.at(&place))
    };
    let is_minimiser = dice.below(3) > 0;
    let part = |dice: &mut Dice, axis: usize| {
        if is_minimiser {
            Term::Call(dice.among(&["square", "square", "abs"]), vec![from_there(dice, axis)])
        } else {
            term(dice, n, axis)
        }
    };
    let mut f = (0..n).map(|axis| part(dice, axis)).reduce(|sum, term| infix(sum, '+', term)).unwrap();
    let mut limits: Vec<Limit> = Vec::new();
    for index in 0..1 + dice.below(4) {
        let is_equality = index + 1 < n.max(2) && dice.below(5) < 2;
        let mut room = from_there(dice, index % n);
        if dice.below(2) == 0 {
            room = infix(Term::Number("0"), '-', room);
        }
        if is_equality || dice.below(2) == 0 {
            // The room is never negative where the constraint holds, and this gives it a multiplier.
            f = infix(f, '+', infix(Term::Number(dice.among(&["0", "1", "2.5", "180"])), '*', room.clone()));
        } else {
            room = infix(room, '+', Term::Number(dice.among(&["1e-8", "0.1", "1"])));
        }
        limits.push(Limit { room, is_equality });
    }
    // Now and then one more, which the planted point need not meet.
    if dice.below(6) == 0 {
        limits.push(Limit {
            room: infix(from_there(dice, 0), '-', Term::Number(dice.among(&["1e-8", "0.5", "10"]))),
            is_equality: false,
        });
    }
    let planted = Point::from_fn(n, |axis| place[axis].parse().unwrap());
    let side = |at: &f64| {
        let (width, share) = (dice.among(&[0.125, 1.0, 3.0, 8.0]), dice.share());
        let before = width * dice.among(&[0.0, 0.25, 0.5, 0.5, share, share]);
        Interval::new(at - before, at - before + width)
    };
    let sides: Vec<Interval> = planted.iter().map(side).collect();
    let texts: Vec<String> =
        limits.iter().map(|limit| format!("{} {} 0", limit.room, if limit.is_equality { "=" } else { ">=" })).collect();
    let goal = Goal::Function(format!("{f} subject to {}", texts.join(", ")));
    Case {
        problem: Problem { goal, tiles_off: Vec::new(), ..problem(dice, &f, sides) },
        f,
        limits,
        planted,
        is_minimiser,
    }
}

fn zero() -> BigFloat {
    exactly(0.0)
}

impl Case {
    /// Whether the judge is sure that `x` is allowed.
    fn allows(&self, x: &Point, judge: &mut Judge) -> bool {
        self.limits.iter().all(|limit| {
            value_at(&limit.room, x, judge)
                .is_ok_and(|room| if limit.is_equality { room.is_zero() && *x == self.planted } else { room >= zero() })
        }) && (*x == self.planted
            || self.limits.iter().all(|limit| value_at(&limit.room, x, judge).is_ok_and(|room| room > exactly(1e-60))))
    }

    /// The least and the greatest room at `x` and at the corners of some tiny boxes round it.
    fn room_around(
        limit: &Limit,
        x: &Point,
        bounds: &[Interval],
        is_greatest: bool,
        judge: &mut Judge,
    ) -> Result<BigFloat, NoValue> {
        let mut extreme = value_at(&limit.room, x, judge)?;
        for (share, signs) in
            [1e-14, 1e-11, 1e-8].into_iter().flat_map(|share| (0..1 << x.len()).map(move |signs| (share, signs)))
        {
            let step = |axis: usize| {
                share * x[axis].abs().max(1e-3 * bounds[axis].width()) / (1.0 + 0.3 * axis as f64)
                    * [1.0, -1.0][signs >> axis & 1]
            };
            // Beyond the box a root such as that of sqrt(y) would have no value on its far side.
            let corner = Point::from_fn(x.len(), |axis| bounds[axis].clamp(x[axis] + step(axis)));
            if let Ok(room) = value_at(&limit.room, &corner, judge) {
                extreme = if is_greatest { extreme.max(&room) } else { extreme.min(&room) };
            }
        }
        Ok(extreme)
    }
}

/// Returns the kind of run that it counts toward.
fn try_run(seed: u64, court: &mut Court) -> String {
    let mut dice = Dice(seed << 20 | 1);
    let case = draw(&mut dice);
    let Case { problem, f, planted, .. } = &case;
    let watch = if seed % FULL_EFFORT_EVERY == FULL_EFFORT_EVERY - 1 { Watch::default() } else { Watch::hasty(HASTE) };
    let at = |x: &[f64]| format!("seed {seed}: {problem:?} at {x:?}");
    let domain = Domain::new(problem.shape.clone(), None, &[]).unwrap();
    let is_inside = |x: &Point| {
        domain.fills_bounds() && domain.nearest(*x) == Some(*x)
            || domain.surely_holds(&Region::at(x)) && domain.contains(*x)
    };
    let mut is_allowed =
        |x: &Point| is_inside(x) && case.allows(x, &mut court.judges[0]) && case.allows(x, &mut Judge::new(512));
    let study = match Study::solve(problem, &watch) {
        Ok(study) => study,
        Err(refusal) if refusal.to_string().contains("proved empty") => {
            let tried = (0..40).map(|_| Point::new(&dice.point_in(&domain.bounds))).chain([*planted]);
            if let Some(x) = tried.into_iter().find(&mut is_allowed) {
                court.convict(format!("{} is allowed, but {refusal}", at(&x)));
            }
            return "proved empty".to_owned();
        }
        Err(_) => return "refused".to_owned(),
    };
    let has_equality = case.limits.iter().any(|limit| limit.is_equality);
    let others = if has_equality { Vec::new() } else { rivals(&study, &mut dice) };
    let allowed: Vec<Point> = others.into_iter().chain([*planted]).filter(is_allowed).collect();

    // Proved or not, each best value is that of an allowed point.
    let (record, best) = (&study.record, study.best());
    for best in [record.best(0), record.best(record.last()), best] {
        assert!(record.domain.contains(best.x), "{}", at(&best.x));
        for limit in &case.limits {
            let bounds = &record.domain.bounds;
            if limit.is_equality {
                let extreme = |is_greatest: bool| {
                    move |judge: &mut Judge| Case::room_around(limit, &best.x, bounds, is_greatest, judge)
                };
                court.hear(&|| at(&best.x), &extreme(true), &[Claim::at_least("a root nearby", 0.0).defined(true)]);
                court.hear(
                    &|| at(&best.x),
                    &extreme(false),
                    &[Claim::within("a root nearby", Interval::new(f64::NEG_INFINITY, 0.0))],
                );
            } else {
                let room = |judge: &mut Judge| value_at(&limit.room, &best.x, judge);
                court.hear(&|| at(&best.x), &room, &[Claim::at_least("an inequality", 0.0).defined(true)]);
            }
        }
        let value = |judge: &mut Judge| match (value_at(f, &best.x, judge), value_as_printed(f, &best.x, judge)) {
            (Ok(stored), Ok(printed)) => Ok(stored.min(&printed)),
            (Err(NoValue::Unsure), _) | (_, Err(NoValue::Unsure)) => Err(NoValue::Unsure),
            (stored, printed) => stored.or(printed),
        };
        court.hear(
            &|| at(&best.x),
            &value,
            &[Claim::within("best value", Interval::new(f64::NEG_INFINITY, best.f)).defined(true)],
        );
    }
    for x in if study.is_value_proved() { &allowed[..] } else { &[] } {
        let mut claims = vec![Claim::at_least("lower bound", study.lower_bound())];
        let is_lost = || !record.last_system().any(|(apex, height)| top_covers(&apex, height, record.cone.slope, x));
        if study.is_guaranteed() && case.is_minimiser && x == planted && !study.has_round_cones() && is_lost() {
            claims.push(Claim::at_least("the minimiser, which the bracket has lost", 1.0));
        }
        court.hear(&|| at(x), &|judge: &mut Judge| value_at(f, x, judge), &claims);
    }
    format!(
        "{:?} with {} equalities",
        study.verdict().strength,
        case.limits.iter().filter(|limit| limit.is_equality).count()
    )
}
