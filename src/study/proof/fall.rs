//! Looks for a pole at which f falls without limit.
//!
//! Intervals say where there may be one, and values ever nearer to it say whether there is.

use std::convert::Infallible;

use crate::base::{Interval, Point, Region, Sample, Watch};
use crate::formula::Flaw;
use crate::search::{Cell, DepthFirst, Effort, Inquiry, Search, Step};
use crate::study::values::Evaluator;

/// In the units of `Objective::cost`, for each variable.
const EFFORT: u64 = 40_000_000;
const MOST_SUSPECTS: usize = 24;
const SMALLEST_SHARE: f64 = 1e-17;
/// A suspect that is cleared stands for this share of the domain around it.
const CLEARED_SHARE: f64 = 1e-6;
const APPROACH_STEPS: i32 = 5;
/// An approach ends at this share of the domain from a pole at 0, where a square still has its digits.
const NEAREST_APPROACH: f64 = 1e-120;
/// It begins this many times as far away as it ends, and within these shares of the domain.
const APPROACH_RATIO: f64 = 1e4;
const APPROACH_START: Interval = Interval::new(1e-4, 0.1);
/// A fall of less than this share of the height may be rounding.
const LEAST_FALL: f64 = 1e-12;
/// Each step toward a pole falls at least this share of the step before. For a logarithm they are equal.
const STEADY: f64 = 0.66;

/// A pole just beyond the lowest point seen, as tan x has at an end that was typed as π/2.
pub fn at_an_end(evaluator: &Evaluator, lowest: Sample) -> Option<Point> {
    let blurred = |at: &f64| Interval::around(*at, 4.0 * f64::EPSILON * at.abs());
    let around = evaluator.subject.program().range(&lowest.x.iter().map(blurred).collect::<Vec<Interval>>());
    let is_suspect = around.flaw == Some(Flaw::Pole) && around.value.lo == f64::NEG_INFINITY;
    (is_suspect && falls_toward(evaluator, lowest.x)).then_some(lowest.x)
}

pub fn anywhere(evaluator: &Evaluator, watch: &Watch) -> Option<Point> {
    let whole = Region::new(&evaluator.domain.bounds);
    let mut hunt = Hunt { evaluator, cleared: Vec::new(), pole: None };
    let mut effort = Effort::new(watch.allows(EFFORT * whole.len() as u64), watch);
    let Ok(_) = Search::new(DepthFirst::new(), &mut effort).run_over(whole, &mut hunt);
    hunt.pole
}

/// Follows the boxes that have no floor, the lower half first, until they are too small to halve.
struct Hunt<'a> {
    evaluator: &'a Evaluator<'a>,
    /// Around the suspects toward which f did not fall.
    cleared: Vec<Region>,
    pole: Option<Point>,
}

impl Inquiry for Hunt<'_> {
    type Notes = ();
    type Error = Infallible;

    fn examine(&mut self, mut cell: Cell<()>, _: &mut Effort) -> Option<Cell<()>> {
        let domain = self.evaluator.domain;
        if let Some(constrained) = &self.evaluator.constrained {
            *cell.region = constrained.hull_within(&cell.region)?;
        }
        let urgency = -self.evaluator.measure(&domain.within_reach(cell.region.middle()));
        domain.may_meet(&cell.region).then_some(Cell { urgency, ..cell })
    }

    fn choose(&mut self, Cell { region, .. }: &Cell<()>, effort: &mut Effort) -> Result<Step, Infallible> {
        let (program, whole) = (self.evaluator.subject.program(), &self.evaluator.domain.bounds);
        let is_in = |known: &Region| region.iter().zip(known.iter()).all(|(side, known)| side.meet(*known) == *side);
        if self.cleared.iter().any(is_in) {
            return Ok(Step::Drop);
        }
        let (floor, runs) = program.close_floor(region, whole, -f64::MAX);
        effort.spend(500 + 4 * (runs + region.len() + 3) as u64 * program.cost());
        if floor > f64::NEG_INFINITY {
            return Ok(Step::Drop);
        }
        let slopes = program.gradient(region).slopes;
        if let Some(axis) = region.widest(whole, SMALLEST_SHARE, |axis| slopes[axis] == Interval::ENTIRE) {
            return Ok(Step::Halve { axis });
        }
        self.pole = suspects(region, whole).find(|x| falls_toward(self.evaluator, *x));
        let widened = |axis: usize| region[axis] + Interval::around(0.0, CLEARED_SHARE * whole[axis].width());
        self.cleared.push((0..region.len()).map(widened).collect());
        Ok(if self.pole.is_some() || self.cleared.len() == MOST_SUSPECTS { Step::Stop } else { Step::Drop })
    }
}

/// One point of a tiny box, and several of a thin one: a pole may run along a line, and go down on only a part of it.
fn suspects(sides: &[Interval], whole: &[Interval]) -> impl Iterator<Item = Point> {
    let is_narrow = |axis: usize| sides[axis].width() < CLEARED_SHARE * whole[axis].width();
    let places = if (0..sides.len()).all(is_narrow) { 1 } else { 16 };
    (0..places).map(move |place| {
        let share = (0.5 + 0.618 * f64::from(place)).fract();
        let twisted = |axis: usize| if axis.is_multiple_of(2) { share } else { (share + 0.31 * axis as f64).fract() };
        let along = |axis: usize| if is_narrow(axis) { sides[axis].simplest() } else { sides[axis].at(twisted(axis)) };
        Point::from_fn(sides.len(), along)
    })
}

/// Whether f goes on falling as `x` is approached from within the domain, along an axis or a diagonal.
fn falls_toward(evaluator: &Evaluator, x: Point) -> bool {
    let (domain, n) = (evaluator.domain, x.len());
    let straight = (0..2 * n).map(|k| Point::from_fn(n, |axis| f64::from(axis == k / 2) * [1.0, -1.0][k % 2]));
    let slanted = (0..if n > 1 { 1usize << n } else { 0 })
        .map(|signs| Point::from_fn(n, |axis| [1.0, -0.7][signs >> axis & 1] / (1.0 + 0.3 * axis as f64)));
    straight.chain(slanted).any(|direction| {
        let step = Point::from_fn(n, |axis| direction[axis] * domain.bounds[axis].width());
        let resolved =
            |axis: usize| if step[axis] == 0.0 { 0.0 } else { 512.0 * f64::EPSILON * (x[axis] / step[axis]).abs() };
        let nearest = (0..n).map(resolved).fold(NEAREST_APPROACH, f64::max);
        let furthest = APPROACH_START.clamp(APPROACH_RATIO * nearest);
        let height_at = |distance: f64| {
            let near = x.moved(&step, distance);
            let allowed = evaluator.admit(near).filter(|allowed| *allowed == near || evaluator.constrained.is_some());
            let reading = evaluator.read(allowed?);
            (evaluator.is_usable(reading.bounds) || reading.value == f64::NEG_INFINITY).then_some(reading.value)
        };
        // The lowest of a few, so that sin(1/x)/x is followed along its troughs.
        let heights = (2..=APPROACH_STEPS).map_while(|k| {
            let distance = furthest * libm::pow(nearest / furthest, f64::from(k) / f64::from(APPROACH_STEPS));
            let tries = 0..if n == 1 { 8 } else { 1 };
            tries.filter_map(|turn| height_at(distance * (1.0 + 0.1 * f64::from(turn)))).reduce(f64::min)
        });
        nearest < furthest && is_endless(heights, evaluator.tolerance)
    })
}

fn is_endless(mut heights: impl Iterator<Item = f64>, tolerance: f64) -> bool {
    let Some(mut height) = heights.next() else { return false };
    let (mut fall, mut steps) = (0.0, 2);
    for next in heights {
        if next == f64::NEG_INFINITY {
            return true;
        } else if height - next <= STEADY * fall {
            return false;
        }
        (fall, height, steps) = (height - next, next, steps + 1);
    }
    steps == APPROACH_STEPS && fall > 4.0 * tolerance + LEAST_FALL * height.abs()
}
