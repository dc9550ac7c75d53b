//! The gamma function and sinc: their values, and bounds on their ranges and slopes.

use std::f64::consts::PI;

use crate::base::Interval;

/// The relative error allowed to `libm::tgamma` for a positive argument: 450 units in the last
/// place, where about ten are seen. Its `erf` and `erfc` get the allowance of any library function.
pub const GAMMA_ERROR: f64 = 1e-13;

/// Holds the place of the least value of Γ on the positive numbers, and that value.
const GAMMA_TROUGH: Interval = Interval::new(1.461_632_144_968, 1.461_632_144_969);
const GAMMA_LEAST: f64 = 0.885_603_194_410_888;

/// sinc is 1 to within x²/6, which up to here is less than the last place.
const SINC_IS_ONE_UNTIL: f64 = 1e-9;

/// sinc falls from 0 to beyond here.
const SINC_FALLS_UNTIL: f64 = 4.0;

/// No slope of sinc is steeper.
const SINC_STEEPEST: f64 = 0.4362;

fn pi() -> Interval {
    Interval::new(PI, PI.next_up())
}

/// Whether `x` holds 0 or a negative whole number.
pub fn holds_pole_of_gamma(x: Interval) -> bool {
    x.lo <= 0.0 && x.lo.ceil() <= x.hi
}

pub fn gamma_range(x: Interval) -> Interval {
    if x.lo >= 0.0 {
        let ends = [x.lo, x.hi].map(|end| libm::tgamma(end.abs()));
        let least = if x.meet(GAMMA_TROUGH).is_empty() { ends[0].min(ends[1]) } else { GAMMA_LEAST };
        Interval::new(least, ends[0].max(ends[1])).padded(GAMMA_ERROR)
    } else if holds_pole_of_gamma(x) {
        Interval::ENTIRE
    } else {
        // Euler's reflection formula.
        pi() * ((pi() * x).sin() * gamma_range(Interval::ONE - x)).recip()
    }
}

/// Holds Γ′/Γ, which rises between each pole and the next.
pub fn digamma_range(x: Interval) -> Interval {
    if holds_pole_of_gamma(x) || !x.is_finite() {
        Interval::ENTIRE
    } else if x.lo > 0.0 {
        Interval::new(digamma(x.lo).lo, digamma(x.hi).hi)
    } else {
        let angle = pi() * x;
        digamma_range(Interval::ONE - x) - pi() * angle.cos() * angle.sin().recip()
    }
}

/// Steps up by ψ(x) = ψ(x + 1) − 1/x to where the asymptotic series is good. Its error is less than
/// the first term left out, and of that sign.
fn digamma(x: f64) -> Interval {
    let (mut x, mut steps) = (Interval::point(x), Interval::ZERO);
    while x.lo < 12.0 {
        steps = steps + x.recip();
        x = x + Interval::ONE;
    }
    let term = |power: i32, divisor: f64| x.powi(power).scaled(divisor).recip();
    x.rising(libm::log) - term(1, 2.0) - term(2, 12.0) + term(4, 120.0) - term(6, 252.0).hull(Interval::ZERO) - steps
}

/// The hull of `near` on the part of `size` below `border`, and of `far` on the part above.
fn in_two_parts(
    size: Interval,
    border: f64,
    near: &dyn Fn(Interval) -> Interval,
    far: &dyn Fn(Interval) -> Interval,
) -> Interval {
    let parts = [(Interval::new(0.0, border), near), (Interval::new(border, f64::INFINITY), far)];
    let met = parts.into_iter().map(|(part, rule)| (size.meet(part), rule)).filter(|(part, _)| !part.is_empty());
    met.fold(Interval::EMPTY, |all, (part, rule)| all.hull(rule(part)))
}

pub fn sinc_range(x: Interval) -> Interval {
    let at = |end: f64| match Interval::point(end) {
        _ if end < SINC_IS_ONE_UNTIL => Interval::new(1f64.next_down(), 1.0),
        end => end.sin() * end.recip(),
    };
    let falling = |x: Interval| Interval::new(at(x.hi).lo, at(x.lo).hi.min(1.0));
    in_two_parts(x.abs(), SINC_FALLS_UNTIL, &falling, &|x| x.sin() * x.recip())
}

pub fn sinc_slope(x: Interval) -> Interval {
    // Near 0 the quotient cancels, so the alternating series −x/3 + x³/30 − x⁵/840 stands in.
    let series = |x: Interval| {
        let term = |power: i32, divisor: f64| x.powi(power) * Interval::point(divisor).recip();
        term(3, 30.0) - term(1, 3.0) - term(5, 840.0).hull(Interval::ZERO)
    };
    let quotient = |x: Interval| (x.cos() - sinc_range(x)) * x.recip();
    let outward = in_two_parts(x.abs(), 0.5, &series, &quotient).confined(Interval::new(-SINC_STEEPEST, SINC_STEEPEST));
    if x.lo >= 0.0 {
        outward
    } else if x.hi <= 0.0 {
        -outward
    } else {
        outward.hull(-outward)
    }
}
