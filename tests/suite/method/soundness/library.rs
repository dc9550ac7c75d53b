//! Every library function that a proof relies on, at ordinary and at extreme arguments.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use astro_float::BigFloat;
use multibisect::internals::*;

use super::judge::{Judge, Value, exactly};
use super::random::{Dice, Term};
use super::{Claim, Court, seeds, value_as_printed, value_at};

const OF_ONE: [&str; 19] = [
    "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "cbrt", "asinh", "acosh",
    "atanh", "erf", "erfc", "gamma", "sinc",
];

/// Where a function has an end, a zero, an overflow or an underflow, or libraries change their method.
const EDGES: [f64; 14] = [0.5, 0.84375, 1.0, 1.0, 1.25, 2.0, 6.0, 22.0, 26.54, 171.62, 708.39, 709.78, 710.47, 745.13];

fn call(name: &'static str, count: usize) -> Term {
    Term::Call(name, (0..count).map(Term::Variable).collect())
}

fn sign(dice: &mut Dice) -> f64 {
    dice.among(&[1.0, -1.0])
}

fn beside(dice: &mut Dice, mark: f64) -> f64 {
    mark * (1.0 + sign(dice) * 10f64.powf(-17.0 * dice.share()))
}

fn argument(dice: &mut Dice) -> f64 {
    let (edge, whole, turns) = (dice.among(&EDGES), dice.below(180) as f64, 10f64.powf(15.0 * dice.share()).round());
    let size = match dice.below(16) {
        0..=2 => 10f64.powf(631.0 * dice.share() - 323.0),
        3..=4 => 10f64.powf(40.0 * dice.share() - 20.0),
        5..=7 => beside(dice, edge),
        8 => beside(dice, whole),
        9 => turns * FRAC_PI_2,
        10 => dice.among(&[f64::MAX, f64::MIN_POSITIVE, 0.0, 1.0]),
        _ => edge * dice.share(),
    };
    sign(dice) * size
}

/// A base, and an exponent that takes it to anywhere from an underflow to an overflow.
fn power(dice: &mut Dice) -> [f64; 2] {
    let all_but_one = 1.0 + sign(dice) * dice.share() * 0.5f64.powi(20);
    let bases = [all_but_one, beside(dice, 1.0), argument(dice).abs()];
    let base = dice.among(&bases);
    let exponent = sign(dice) * 750.0 * dice.share() / base.ln();
    [base, if exponent.abs() > 100.0 { exponent.round().clamp(-1e20, 1e20) } else { exponent }]
}

/// The multiple of 2 to this power that f64 holds and that is nearest to a multiple of π/2, by continued fractions.
fn hardest_angle(power: i32, judge: &mut Judge) -> f64 {
    let pi = judge.decimal("pi");
    let mut rest = judge.div(&exactly(2f64.powi(power + 1)), &pi).unwrap().fract();
    let (mut before, mut multiple) = (0.0, 1.0);
    loop {
        let inverse = judge.div(&exactly(1.0), &rest).unwrap();
        let next = before + multiple * rounded(&inverse.int()).round();
        if next >= 2f64.powi(53) {
            return multiple * 2f64.powi(power);
        }
        (before, multiple, rest) = (multiple, next, inverse.fract());
    }
}

fn rounded(value: &BigFloat) -> f64 {
    value.to_string().parse().unwrap()
}

struct Bench {
    court: Court,
    /// The worst error of each function, in machine epsilons of the true value.
    worst: BTreeMap<&'static str, f64>,
}

impl Bench {
    fn measure(&mut self, name: &'static str, text: &str, x: &[f64], truth: &dyn Fn(&mut Judge) -> Value) {
        let program = Formula::function(text).unwrap().program;
        let (point, value) = (Region::at(x), program.value(x));
        let (range, error) = (program.range(&point).value, program.rounding_over(&point));
        let mut claims =
            vec![Claim::within("range", range), Claim::within("with slopes", program.gradient(&point).value)];
        if error.is_finite() {
            claims.push(Claim::within("rounding", Interval::point(value) + Interval::new(-error, error)));
        }
        self.court.hear(&|| format!("{text} at {x:?}"), truth, &claims);

        let judge = &mut self.court.judges[0];
        let Ok(truth) = truth(judge) else { return };
        if let (Ok(share), true) = (judge.div(&judge.sub(&exactly(value), &truth), &truth), value.is_normal()) {
            let worst = self.worst.entry(name).or_default();
            *worst = worst.max(rounded(&share).abs() / f64::EPSILON);
        }
    }

    fn measure_at(&mut self, name: &'static str, x: f64) {
        let truth = |judge: &mut Judge| value_at(&call(name, 1), &[x], judge);
        let text = format!("{name}(x)");
        self.measure(name, &text, &[x], &truth);
        if let Ok(bounds) = Formula::function(&text).unwrap().program.precise_value(&[x], 128) {
            let truth = |judge: &mut Judge| value_as_printed(&call(name, 1), &[x], judge);
            self.court.hear(&|| format!("{text} at {x:?}"), &truth, &[Claim::within("with more digits", bounds)]);
        }
    }

    fn try_case(&mut self, seed: u64) {
        let dice = &mut Dice(seed << 20);
        for name in OF_ONE {
            self.measure_at(name, argument(dice));
        }

        let x = [argument(dice), argument(dice)];
        let truth = |judge: &mut Judge| value_at(&call("atan2", 2), &x, judge);
        self.measure("atan2", "atan2(x, y)", &x, &truth);
        let length = Claim::within("norm", Interval::norm(&Region::at(&x)));
        self.court.hear(&|| format!("{x:?}"), &|judge| value_at(&call("hypot", 2), &x, judge), &[length]);

        let x @ [base, exponent] = power(dice);
        let name = if exponent.abs() > 2f64.powi(31) { "pow, exponent over 2^31" } else { "pow" };
        self.measure(name, "x^y", &x, &|judge| value_at(&call("pow", 2), &x, judge));
        let typed = format!("{exponent:e}");
        let truth = |judge: &mut Judge| {
            let x = [exactly(base), judge.decimal(&typed)];
            judge.value(&call("pow", 2), &x)
        };
        // A whole power is a product of many factors, and a typed fraction is rounded.
        self.measure("x to a typed power", &format!("x^({typed})"), &[base], &truth);
    }
}

#[test]
fn no_library_function_errs_by_more_than_is_allowed_for() {
    let (mut bench, seeds) = (Bench { court: Court::new(), worst: BTreeMap::new() }, seeds("SOUNDNESS_ARGUMENTS", 300));
    seeds.clone().for_each(|seed| bench.try_case(seed));
    let mut judge = Judge::new(1_408);
    for angle in (-52..940).map(|power| hardest_angle(power, &mut judge)) {
        for name in OF_ONE.into_iter().filter(|name| ["sin", "cos", "tan", "sinc"].contains(name)) {
            bench.measure_at(name, angle);
        }
    }
    for (name, worst) in bench.worst {
        println!("{name:<24} {worst:>9.2} ε");
    }
    let count = seeds.end - seeds.start;
    bench.court.close(count, 40 * count);
}

#[test]
fn the_hardest_angle_is_the_published_one() {
    // From Muller's Elementary Functions.
    assert_eq!(hardest_angle(797, &mut Judge::new(1_408)), 6_381_956_970_095_103.0 * 2f64.powi(797));
}
