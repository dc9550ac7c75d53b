//! The rules of a search for a minimum. Those that use the gradient must come after [`interval_value`].

use std::cell::LazyCell;

use super::{Case, Rule, Ruling};
use crate::base::Interval;
use crate::domain::Domain;
use crate::formula::Program;

/// Completing squares costs about as much as this many boxes.
const BOXES_BEFORE_SQUARES: usize = 32;
/// A rule has paid if it has left no more than this share of a side.
const PAYING_SHARE: f64 = 0.75;
/// One that does not pay sits out twice as many boxes each time, up to this many.
const LONGEST_REST: usize = 16;

/// Discards a box that fails `test`.
pub fn only_where<'a>(test: impl Fn(&[Interval]) -> bool + 'a) -> Rule<'a> {
    Box::new(move |case| if test(&case.region) { Ruling::Keep } else { Ruling::Discard })
}

/// Applies a costly rule less often while it neither discards, narrows nor raises a floor.
pub(super) fn while_it_pays(mut rule: Rule<'_>) -> Rule<'_> {
    let (mut rest, mut rested) = (0, 0);
    Box::new(move |case| {
        if rested < rest {
            rested += 1;
            return Ruling::Keep;
        }
        let (region, floor) = (case.region, case.floor);
        let ruling = rule(case);
        let is_narrower = (0..region.len()).any(|axis| case.region.share(&region, axis) <= PAYING_SHARE);
        let has_paid = ruling == Ruling::Discard || case.floor > floor || is_narrower;
        (rest, rested) = (if has_paid { 0 } else { (2 * rest).clamp(1, LONGEST_REST) }, 0);
        ruling
    })
}

/// Narrows the box round its points at which f is under the ceiling.
pub fn under_ceiling(program: &Program) -> Rule<'_> {
    while_it_pays(Box::new(|case| narrow(case, program)))
}

/// The same from a polynomial's completed squares, which are worked out only if the search goes on.
pub fn completed_squares(program: &Program) -> Rule<'_> {
    let squares = LazyCell::new(|| program.with_squares_completed());
    let mut rule =
        while_it_pays(Box::new(move |case| squares.as_ref().map_or(Ruling::Keep, |squares| narrow(case, squares))));
    let mut boxes = 0;
    Box::new(move |case| {
        boxes += 1;
        if boxes > BOXES_BEFORE_SQUARES { rule(case) } else { Ruling::Keep }
    })
}

fn narrow(case: &mut Case, program: &Program) -> Ruling {
    case.runs += 1;
    match program.narrow(&mut case.region, Interval::new(f64::NEG_INFINITY, case.levels.ceiling)) {
        Some(values) => case.raise(values.lo, 0),
        None => Ruling::Discard,
    }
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
        let (Some(gradient), false) = (case.smooth_gradient(), case.is_cut) else { return Ruling::Keep };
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
        if case.is_cut || !domain.surely_holds(&case.region) {
            return Ruling::Keep;
        }
        for ((side, slope), whole) in case.region.iter_mut().zip(gradient.slopes).zip(&whole) {
            if side.width() > 0.0 && (slope.lo > 0.0 || slope.hi < 0.0) {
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
