//! Chooses a box that holds the region and the optimum, with some landscape round them.
//!
//! It goes by local searches, and so proves nothing. The verdict says what is known beyond the box.

use super::defined::{self, DEFAULT_RANGE};
use super::explore::{Explorer, holds_well, solid, tidied};
use super::typed::{closed, typed_ranges};
use crate::base::{Interval, Point, number};
use crate::formula::Formula;
use crate::search::constrained::Constrained;

/// The share of a region's width that is shown beyond each of its ends.
const SURROUNDINGS: f64 = 0.2;
/// No side reaches less far from the optimum than this share of the longest, nor, with constraints, than `LEAST_REACH`.
const LEAST_ASPECT: f64 = 0.3;
const LEAST_REACH: f64 = 2.0;
/// The ends of a region are looked for within this many reaches, and shown if they are within `NEAR_REACHES`.
const FAR_REACHES: f64 = 50.0;
const NEAR_REACHES: f64 = 4.0;
/// A side that is narrower than this share of the others, or of the optimum's coordinates, is one value.
const PINNED_SHARE: f64 = 1e-6;
/// Ends are multiples of at most this share of their side.
const ROUNDING_SHARE: f64 = 0.1;
const MOST_SHRINKINGS: usize = 12;

/// For a function of `n` variables. A range with two ends that the text gives stays as it is.
pub fn auto_box(formula: &Formula, n: usize) -> Vec<Interval> {
    let (typed, is_free) = (typed_ranges(formula, n), formula.constraints.is_empty());
    if typed.iter().all(|side| side.is_finite()) {
        return typed;
    }
    let is_plain = is_free && formula.ranges.is_empty() && formula.arity().max(1) == n;
    let usual = if is_plain { defined::default_box(formula) } else { solid(typed.iter().copied().map(closed)) };
    let problem = Constrained::on_box(formula, &usual);
    let Some(hull) = problem.hull_within(&typed) else { return usual };
    let free = Constrained { limits: Vec::new(), ..problem };
    let where_defined = |sides: &[Interval]| -> Vec<Interval> {
        free.hull_within(sides).map_or(sides.to_vec(), |sides| sides.iter().copied().map(tidied).collect())
    };
    let limits = where_defined(&typed);
    let hull: Vec<Interval> = hull.iter().zip(&limits).map(|(side, limit)| side.confined(*limit)).collect();
    let explorer = Explorer { formula, hull: &hull };
    let frame = match explorer.optimum() {
        Ok(optimum) if is_free && holds_well(&usual, &optimum, &hull) => return usual,
        Err(_) if is_free => return usual,
        Ok(optimum) => Frame::around(&explorer, optimum, if is_free { DEFAULT_RANGE.hi } else { LEAST_REACH }),
        Err(nearby) => Frame::around(&explorer, nearby, DEFAULT_RANGE.hi),
    };
    // A bound such as x ≥ 1 is a boundary to be seen, but x ≥ 0 only says where the axes are.
    let opened = |side: &Interval| {
        let end = |end: f64, none: f64| if is_free || side.is_finite() || end == 0.0 { end } else { none };
        Interval::new(end(side.lo, f64::NEG_INFINITY), end(side.hi, f64::INFINITY))
    };
    let roomy = frame.within(&where_defined(&typed.iter().map(opened).collect::<Vec<Interval>>()), 1.0);
    let mut boxes = std::iter::successors(Some(1.0), |times| Some(0.5 * times))
        .take(MOST_SHRINKINGS)
        .map(|times| frame.within(&limits, times));
    let sides = if is_free {
        boxes.find(|sides| defined::is_tame_on(formula, sides))
    } else if formula.program.range(&roomy).flaw.is_some() {
        boxes.next()
    } else {
        None
    };
    solid(
        sides.unwrap_or(roomy).into_iter().zip(typed).map(|(side, typed)| if typed.is_finite() { typed } else { side }),
    )
}

/// What is to be in view.
struct Frame {
    optimum: Point,
    /// How far to look from there along each axis, where the region has no end.
    reach: Point,
    /// With constraints, the origin's side of the region is shown too.
    anchor: Option<Point>,
    extents: Vec<Interval>,
}

impl Frame {
    fn around(explorer: &Explorer, optimum: Point, least_reach: f64) -> Self {
        let (n, anchor) = (optimum.len(), explorer.anchor());
        let distances = optimum.minus(&anchor);
        let least = least_reach.max(LEAST_ASPECT * distances.largest_magnitude());
        let reach = Point::from_fn(n, |axis| distances[axis].abs().max(least));
        if explorer.formula.constraints.is_empty() {
            return Self { optimum, reach, anchor: None, extents: explorer.hull.to_vec() };
        }
        let far: Vec<Interval> =
            (0..n).map(|axis| Interval::around(optimum[axis], FAR_REACHES * reach[axis])).collect();
        Self { optimum, reach, anchor: Some(anchor), extents: explorer.extents(&optimum, &far) }
    }

    /// With so many `times` the reach.
    fn within(&self, limits: &[Interval], times: f64) -> Vec<Interval> {
        let widths = self.extents.iter().map(|extent| extent.width()).filter(|width| width.is_finite());
        let widest = widths.fold(0.0, f64::max);
        let side = |axis: usize| {
            let (extent, at, reach) = (self.extents[axis], self.optimum[axis], times * self.reach[axis]);
            let near = Interval::around(at, reach)
                .hull(Interval::around(self.anchor.map_or(at, |anchor| anchor[axis]), reach));
            let shows = |end: f64| extent.is_finite() || (end - at).abs() <= NEAR_REACHES * reach;
            let is_pinned = |width: f64| {
                width <= PINNED_SHARE * widest.max(self.optimum.largest_magnitude()).max(f64::MIN_POSITIVE.sqrt())
            };
            if is_pinned(extent.width()) {
                return rounded_outward(Interval::around(at, if is_pinned(widest) { reach } else { 0.5 * widest }));
            }
            let [lo, hi] =
                [(extent.lo, near.lo), (extent.hi, near.hi)].map(|(own, other)| if shows(own) { own } else { other });
            let margin = |end: f64| if shows(end) { SURROUNDINGS * (hi - lo) } else { 0.0 };
            rounded_outward(Interval::new(lo - margin(extent.lo), hi + margin(extent.hi)))
        };
        limits.iter().enumerate().map(|(axis, limit)| side(axis).meet(*limit)).collect()
    }
}

fn rounded_outward(side: Interval) -> Interval {
    // So that an end which is round but for rounding stays.
    const SLACK: f64 = 1e-6;
    let most = ROUNDING_SHARE * side.width();
    let decade = number::power_of_ten_below(most);
    let unit = [5.0, 2.0].into_iter().map(|digit| digit * decade).find(|unit| *unit <= most).unwrap_or(decade);
    let [lo, hi] = [(side.lo / unit + SLACK).floor(), (side.hi / unit - SLACK).ceil()]
        .map(|end| number::rounded(end * unit, 14) + 0.0);
    Interval::new(lo, hi)
}
