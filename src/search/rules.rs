//! The rules of a search for a minimum. Those that use the gradient must come after [`interval_value`].

use super::{Case, Region, Rule, Ruling};
use crate::base::{Interval, Point};
use crate::domain::{Domain, middle_of_box};
use crate::formula::Program;

/// Discards a box that fails `test`.
pub fn only_where<'a>(test: impl Fn(&[Interval]) -> bool + 'a) -> Rule<'a> {
    Box::new(move |case| if test(&case.region) { Ruling::Keep } else { Ruling::Discard })
}

/// Runs the formula on the box's `n` sides, which also gives the gradient.
pub fn interval_value(program: &Program, n: usize) -> Rule<'_> {
    let mut gradients = program.gradients(n);
    Box::new(move |case| {
        let floor = case.gradient.insert(gradients(&case.region)).value.lo;
        case.raise(floor, 1)
    })
}

/// Its error shrinks with the square of the box's width.
pub fn mean_value(program: &Program) -> Rule<'_> {
    Box::new(|case| match &case.gradient {
        Some(gradient) if case.wants_higher_floor() => {
            program.mean_value_floor(&case.region, gradient).map_or(Ruling::Keep, |floor| case.raise(floor, 1))
        }
        _ => Ruling::Keep,
    })
}

/// The closer bound for a box at or near a pole, a hole or a jump, in a domain with these `ends`.
pub fn near_flaws<'a>(program: &'a Program, ends: &'a [Interval]) -> Rule<'a> {
    let has_poles = program.has_poles();
    Box::new(move |case| {
        if !case.wants_higher_floor() || (!has_poles && case.smooth_gradient().is_some()) {
            return Ruling::Keep;
        }
        let (floor, runs) = program.close_floor(&case.region, ends, case.levels.enough);
        case.raise(floor, runs)
    })
}

/// Where f never falls or never rises along an axis, one face is as low as the box. This keeps the
/// minimum but not every minimiser, and needs all of the box to be in the domain.
pub fn lowest_face() -> Rule<'static> {
    Box::new(|case| {
        let Some(gradient) = case.smooth_gradient() else { return Ruling::Keep };
        for (side, slope) in case.region.iter_mut().zip(gradient.slopes).filter(|(_, slope)| !slope.straddles_zero()) {
            *side = Interval::point(if slope.lo >= 0.0 { side.lo } else { side.hi });
        }
        Ruling::Keep
    })
}

/// Where f only rises or only falls along an axis, any minimiser is on the low face. The box beyond
/// that face has it too, unless the domain ends there.
pub fn downhill(domain: &Domain) -> Rule<'_> {
    let whole = domain.reach();
    Box::new(move |case| {
        let Some(gradient) = case.smooth_gradient() else { return Ruling::Keep };
        if !domain.surely_holds(&case.region) {
            return Ruling::Keep;
        }
        for ((side, slope), whole) in case.region.iter_mut().zip(gradient.slopes).zip(&whole) {
            if slope.lo > 0.0 || slope.hi < 0.0 {
                let (face, end) = if slope.lo > 0.0 { (side.lo, whole.lo) } else { (side.hi, whole.hi) };
                if face != end {
                    return Ruling::Discard;
                }
                *side = Interval::point(face);
            }
        }
        Ruling::Keep
    })
}

/// In a disc, f is no lower than f + λ (|x − c|² − r²) for any λ ≥ 0, and the right λ makes that
/// level at a minimum on the rim.
pub fn rim_of_disc(program: &Program, centre: Point, radius: f64) -> Rule<'_> {
    Box::new(move |case: &mut Case| {
        let Some(gradient) = case.smooth_gradient() else { return Ruling::Keep };
        let (middle, slopes) = (case.region.middle(), &gradient.slopes[..centre.len()]);
        let outward = middle.minus(&centre);
        let weight = -0.5 * middle_of_box(slopes).dot(&outward) / outward.dot(&outward);
        if !(weight > 0.0 && weight.is_finite()) {
            return Ruling::Keep;
        }
        let mut floor = program.sure_range(&Region::at(&middle)) - Interval::point(radius).square().scaled(weight);
        for (axis, (side, slope)) in case.region.iter().zip(slopes).enumerate() {
            // The square of the step from the middle is left out, since it only adds.
            let at = Interval::point(middle[axis]);
            let offset = at - Interval::point(centre[axis]);
            floor = floor + offset.square().scaled(weight) + (*slope + offset.scaled(2.0 * weight)) * (*side - at);
        }
        case.raise(floor.lo, 1)
    })
}
