//! Every bound that a program gives over a box or at a point.

use multibisect::internals::*;

use super::judge::{Judge, NoValue, exactly};
use super::random::Dice;
use super::{Claim, Court, seeds, value_as_printed, value_at};

#[test]
fn no_enclosure_is_violated() {
    let (mut court, seeds) = (Court::new(), seeds("SOUNDNESS_CASES", 4_000));
    for seed in seeds.clone() {
        try_case(seed, &mut court);
        if (seed + 1) % 50_000 == 0 {
            println!("up to seed {seed}: {} claims upheld, {} violated", court.upheld, court.violations.len());
        }
    }
    let count = seeds.end - seeds.start;
    court.close(count, 3 * count);
}

fn try_case(seed: u64, court: &mut Court) {
    let mut dice = Dice(seed << 20);
    let (n, depth) = (1 + dice.below(2), 1 + dice.below(3));
    let term = if seed % 10 == 9 { dice.expanded_square(n) } else { dice.term(n, depth) };
    let program = Formula::function(&term.to_string()).unwrap_or_else(|error| panic!("{term}: {error}")).program;
    let region: Vec<Interval> = (0..n).map(|_| dice.side(-320.0)).collect();
    let x = dice.point_in(&region);
    let case = || format!("seed {seed}: {term} on {region:?} at {x:?}");

    let (gradient, there) = (program.gradient(&region), program.range(&Region::at(&x)));
    let mut gradients = program.gradients(n);
    for again in [gradients(&region), gradients(&region)] {
        assert_eq!(
            (again.value, again.slopes, again.flaw),
            (gradient.value, gradient.slopes, gradient.flaw),
            "{}",
            case()
        );
    }
    let error = program.rounding_over(&region);
    let mut claims = vec![
        Claim::within("range", gradient.value).defined(gradient.flaw.is_none()),
        Claim::within("range at the point", there.value).defined(there.flaw.is_none()),
        Claim::at_least("mean-value floor", program.mean_value_floor(&region, &gradient).unwrap_or(gradient.value.lo)),
        Claim::at_least("close floor", program.close_floor(&region, &[], f64::MAX).0),
    ];
    if error.is_finite() {
        claims.push(Claim::within("rounding", Interval::point(program.value(&x)) + Interval::new(-error, error)));
    }
    let squares = program.with_squares_completed();
    claims.extend(squares.map(|squares| Claim::within("completed squares", squares.range(&region).value)));
    court.hear(&case, &|judge| value_at(&term, &x, judge), &claims);

    // A point stays in a narrowed box, and off its new faces, if its value is allowed.
    for allowed in [there.value, Interval::new(f64::NEG_INFINITY, there.value.hi)] {
        let mut narrowed = region.clone();
        let is_left = program.narrow(&mut narrowed, allowed).is_some();
        let holds = |axis: usize| {
            let (old, new, at) = (region[axis], narrowed[axis], x[axis]);
            (new.lo < at || new.lo == old.lo) && (at < new.hi || new.hi == old.hi)
        };
        assert!(is_left && (0..n).all(holds), "{}: narrowed to {narrowed:?}", case());
    }

    if dice.below(3) == 0
        && let Ok(bounds) = program.precise_value(&x, 128)
    {
        let claim = Claim::within("precise value", bounds).defined(true);
        court.hear(&case, &|judge| value_as_printed(&term, &x, judge), &[claim]);
    }

    // By the mean value theorem, the slope of each chord is a slope of f.
    let (axis, mut other) = (dice.below(n), x.clone());
    other[axis] = dice.point_in(&region)[axis];
    if gradient.slopes[axis].is_finite() && other != x {
        let is_rough = ["gamma", "factorial", "erf"].iter().any(|name| term.to_string().contains(name));
        let chord = |judge: &mut Judge| {
            let (from, to) = (value_at(&term, &x, judge)?, value_at(&term, &other, judge)?);
            let rise = judge.sub(&to, &from);
            // The judge has only 40 digits of some functions, which a small rise would lose.
            if is_rough && rise.abs() < exactly(1e-20) {
                return Err(NoValue::Unsure);
            }
            judge.div(&rise, &judge.sub(&exactly(other[axis]), &exactly(x[axis])))
        };
        court.hear(&|| format!("{} to {other:?}", case()), &chord, &[Claim::within("slope", gradient.slopes[axis])]);
    }
}
