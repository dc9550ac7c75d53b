//! Looks for a pole at which f falls without limit.
//!
//! Intervals say where there may be one, and values ever nearer to it say whether there is.

use super::cell::{Region, halves, meets_domain, region_of, widest};
use crate::base::{Interval, Point, Sample, Watch};
use crate::domain::middle_of_box;
use crate::formula::Flaw;
use crate::study::values::Evaluator;

/// In the units of `Objective::cost`.
const EFFORT: usize = 40_000_000;
const MOST_SUSPECTS: usize = 24;
const SMALLEST_SHARE: f64 = 1e-17;
/// A suspect that is cleared stands for this share of the domain around it.
const CLEARED_SHARE: f64 = 1e-6;
const APPROACH_STEPS: i32 = 5;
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
    let (program, domain) = (evaluator.subject.program(), evaluator.domain);
    let (n, whole) = (domain.n(), &domain.bounds);
    let mut pending = vec![region_of(whole.iter().copied())];
    let (mut cleared, mut effort): (Vec<Region>, usize) = (Vec::new(), 0);
    while let Some(region) = pending.pop() {
        if effort > EFFORT * n || cleared.len() == MOST_SUSPECTS || watch.is_cancelled() {
            break;
        }
        let sides = &region[..n];
        let is_in = |known: &Region| sides.iter().zip(known).all(|(side, known)| side.meet(*known) == *side);
        if cleared.iter().any(is_in) || !meets_domain(domain, sides) {
            continue;
        }
        let (floor, runs) = program.close_floor(sides, whole, -f64::MAX);
        effort += 500 + 4 * (runs + n + 3) * program.cost();
        if floor > f64::NEG_INFINITY {
            continue;
        }
        let slopes = program.gradient(sides).slopes;
        if let Some(axis) =
            widest(&region, whole, (0..n).filter(|axis| slopes[*axis] == Interval::ENTIRE), SMALLEST_SHARE)
        {
            let mut parts = halves(region, axis);
            let [first, second] = parts.map(|part| evaluator.measure(&domain.within_reach(middle_of_box(&part[..n]))));
            if first < second {
                parts.reverse();
            }
            pending.extend(parts);
            continue;
        }
        // A pole may run along a line, and go down on only a part of it.
        let is_narrow = |axis: usize| sides[axis].width() < CLEARED_SHARE * whole[axis].width();
        let along = |share: f64| {
            let twisted =
                |axis: usize| if axis.is_multiple_of(2) { share } else { (share + 0.31 * axis as f64).fract() };
            Point::from_fn(
                n,
                |axis| if is_narrow(axis) { sides[axis].simplest() } else { sides[axis].at(twisted(axis)) },
            )
        };
        let places = if (0..n).all(is_narrow) { 1 } else { 16 };
        let mut suspects = (0..places).map(|place| along((0.5 + 0.618 * f64::from(place)).fract()));
        if let Some(x) = suspects.find(|x| falls_toward(evaluator, *x)) {
            return Some(x);
        }
        let widened = |axis: usize| sides[axis] + Interval::around(0.0, CLEARED_SHARE * whole[axis].width());
        cleared.push(region_of((0..n).map(widened)));
    }
    None
}

/// Whether f goes on falling as `x` is approached from within the domain, along an axis or a diagonal.
fn falls_toward(evaluator: &Evaluator, x: Point) -> bool {
    let (domain, n) = (evaluator.domain, x.len());
    let straight = (0..2 * n).map(|k| Point::from_fn(n, |axis| f64::from(axis == k / 2) * [1.0, -1.0][k % 2]));
    let slanted = (0..1usize << n)
        .map(|signs| Point::from_fn(n, |axis| [1.0, -0.7][signs >> axis & 1] / (1.0 + 0.3 * axis as f64)));
    straight.chain(slanted.filter(|_| n > 1)).any(|direction| {
        let step = Point::from_fn(n, |axis| direction[axis] * domain.bounds[axis].width());
        let resolved =
            |axis: usize| if step[axis] == 0.0 { 0.0 } else { 512.0 * f64::EPSILON * (x[axis] / step[axis]).abs() };
        let nearest = (0..n).map(resolved).fold(1e-120, f64::max);
        let furthest = (1e4 * nearest).clamp(1e-4, 0.1);
        let height_at = |distance: f64| {
            let near = x.moved(&step, distance);
            let reading = (domain.nearest(near) == Some(near)).then(|| evaluator.read(near))?;
            (evaluator.is_usable(reading.bounds) || reading.value == f64::NEG_INFINITY).then_some(reading.value)
        };
        // The lowest of a few, so that sin(1/x)/x is followed along its troughs.
        let heights = (2..=APPROACH_STEPS).map_while(|k| {
            let distance = furthest * (nearest / furthest).powf(f64::from(k) / f64::from(APPROACH_STEPS));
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
    steps == APPROACH_STEPS && fall > 4.0 * tolerance + 1e-12 * height.abs()
}
