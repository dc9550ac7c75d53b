//! Bounds the slope of a formula by interval arithmetic, subdividing where the bound is largest.

use std::collections::BinaryHeap;

use super::cell::{Cell, Region, halves, region_of, widest};
use crate::base::{Interval, Point, Watch};
use crate::domain::{Shape, directions, middle_of_box};
use crate::formula::{Enclosure, Flaw, Gradients};
use crate::solver::Objective;
use crate::study::values::Evaluator;
use crate::study::values::survey::Survey;

/// Outward rounding overstates an exact slope by up to this factor. The solver's margin absorbs it.
pub const ROUNDING_ALLOWANCE: f64 = 1.0 + 32.0 * f64::EPSILON;

/// A box this much smaller than the domain is taken as a point.
const SMALLEST_SHARE: f64 = 1e-11;

/// This many runs of a close bound count as one more split.
const CLOSE_RUNS_PER_SPLIT: usize = 256;

/// What a slope is measured by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// The length of the gradient, which serves every method and domain.
    Euclidean,
    /// The greatest ∇f · u_k, which is all that simplexes need.
    AlongEdges,
}

/// A point, and a slope that f is sure to reach there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Witness {
    pub x: Point,
    pub slope: f64,
}

pub struct Proof {
    /// No slope exceeds this. Infinite if no bound was found.
    pub bound: f64,
    pub steepest: Witness,
    /// What stood in the way of a finite bound, and where.
    pub obstacle: Option<(Flaw, Point)>,
}

#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub measure: Measure,
    /// Slopes where f is above this do not count.
    pub cap: Option<f64>,
}

impl Prover<'_> {
    /// Subdivides until `is_enough(bound, steepest seen)`, or `effort` is spent. Reaching a finite
    /// bound at all is worth four times that.
    /// Fails with a point around which f is undefined.
    pub fn prove(
        &self,
        survey: &mut Survey,
        effort: usize,
        watch: &Watch,
        is_enough: impl Fn(f64, f64) -> bool,
    ) -> Result<Proof, Point> {
        let (subject, domain) = (self.evaluator.subject, self.evaluator.domain);
        let (n, variables) = (subject.n, subject.variables());
        let whole = region_of(domain.reach().into_iter().chain(subject.heights));
        let used: Vec<usize> = (0..variables)
            .filter(|axis| subject.formula.uses(*axis) || !matches!(domain.shape, Shape::Box(_)))
            .collect();
        let mut steepest = Witness { x: domain.cover.centre, slope: 0.0 };
        let mut close_runs = 0;
        let gradients = &mut subject.program().gradients(variables);
        let mut cells: BinaryHeap<Cell<Option<Flaw>>> =
            self.cell(whole, 0, gradients, &mut close_runs).into_iter().collect();
        let cost_of_split = 200 + 4 * (variables + 2) * subject.program().cost() + subject.cost();
        let (most_splits, mut splits) = ((effort / cost_of_split).max(64 * variables), 0);

        while let Some(Cell { region, urgency: bound, depth, notes: flaw }) = cells.pop() {
            let middle = domain.within_reach(middle_of_box(&region[..n]));
            let slope = self.visit(middle, survey, gradients)?;
            if slope > steepest.slope {
                steepest = Witness { x: middle, slope };
            }
            let axis = widest(&region, &whole, used.iter().copied(), SMALLEST_SHARE);
            let goes_on = splits + close_runs / CLOSE_RUNS_PER_SPLIT
                < most_splits * if bound.is_finite() { 1 } else { 4 }
                && !watch.is_cancelled()
                && !(bound.is_finite() && is_enough(bound, steepest.slope));
            let Some(axis) = axis.filter(|_| goes_on) else {
                let obstacle = flaw.filter(|_| axis.is_none()).map(|flaw| (flaw, middle));
                return Ok(Proof { bound, steepest, obstacle });
            };
            splits += 1;
            cells.extend(
                halves(*region, axis)
                    .into_iter()
                    .filter_map(|half| self.cell(half, depth + 1, gradients, &mut close_runs)),
            );
        }
        Ok(Proof { bound: 0.0, steepest, obstacle: None })
    }

    /// `None` if the region holds nothing of the graph, or nothing under the cap.
    fn cell(
        &self,
        region: Region,
        depth: u32,
        gradients: &mut Gradients,
        close_runs: &mut usize,
    ) -> Option<Cell<Option<Flaw>>> {
        let (subject, domain) = (self.evaluator.subject, self.evaluator.domain);
        let sides = &region[..subject.variables()];
        if !domain.reaches(&region[..subject.n]) {
            return None;
        }
        if subject.heights.is_some() {
            let inequality = subject.program().range(sides);
            if inequality.flaw.is_none() && !inequality.value.contains(0.0) {
                return None;
            }
        }
        let gradient = gradients(sides);
        if self.cap.is_some_and(|cap| self.is_above(sides, &gradient, cap, close_runs)) {
            return None;
        }
        let (urgency, notes) = match self.slopes(sides, &gradient) {
            Ok(slopes) if slopes.hi.is_finite() => (slopes.hi, None),
            failed => (f64::INFINITY, Some(failed.err().unwrap_or(Flaw::Overflow))),
        };
        Some(Cell { region: Box::new(region), urgency, depth, notes })
    }

    fn is_above(&self, sides: &[Interval], gradient: &Enclosure, cap: f64, close_runs: &mut usize) -> bool {
        let (program, ends) = (self.evaluator.subject.program(), &self.evaluator.domain.bounds);
        if gradient.value.lo > cap || (gradient.flaw.is_none() && program.value(&middle_of_box(sides)) < cap) {
            return gradient.value.lo > cap;
        }
        program.mean_value_floor(sides, gradient).is_some_and(|floor| floor > cap) || {
            let (floor, runs) = program.close_floor(sides, ends, cap);
            *close_runs += runs;
            floor > cap
        }
    }

    /// Shows the survey the value at `x`, and gives a slope that f is sure to reach there.
    fn visit(&self, x: Point, survey: &mut Survey, gradients: &mut Gradients) -> Result<f64, Point> {
        if self.cap.is_some() || self.evaluator.trusted_error().is_none() {
            let sample = survey.look_at(self.evaluator, x)?;
            return Ok(sample.map_or(0.0, |sample| self.slope_at(x, sample.f, gradients)));
        }
        let region = &region_at(x)[..x.len()];
        let gradient = gradients(region);
        // A value within the range so far would teach it nothing.
        let is_known = survey.range.lo < gradient.value.lo && gradient.value.hi < survey.range.hi;
        let is_finite = is_known || survey.look_at(self.evaluator, x)?.is_some();
        Ok(if is_finite { self.least_slope(region, &gradient) } else { 0.0 })
    }

    /// A slope that f is sure to reach at `x`, where it has the value `height`.
    pub fn slope_at(&self, x: Point, height: f64, gradients: &mut Gradients) -> f64 {
        let point = match self.evaluator.subject.heights {
            _ if self.cap.is_some_and(|cap| height >= cap) => return 0.0,
            Some(heights) if height >= heights.hi => return 0.0,
            Some(_) => x.extended(height),
            None => x,
        };
        let region = &region_at(point)[..point.len()];
        self.least_slope(region, &gradients(region))
    }

    fn least_slope(&self, region: &[Interval], gradient: &Enclosure) -> f64 {
        self.slopes(region, gradient).ok().map(|slopes| slopes.lo).filter(|slope| slope.is_finite()).unwrap_or(0.0)
    }

    /// Holds the slope at every point of the region.
    fn slopes(&self, region: &[Interval], gradient: &Enclosure) -> Result<Interval, Flaw> {
        let (n, program) = (self.evaluator.subject.n, self.evaluator.subject.program());
        gradient.flaw.map_or(Ok(()), Err)?;
        // On the boundary of a set g ≥ 0, the height has gradient -∇g / (∂g/∂height).
        let scale = match self.evaluator.subject.heights {
            Some(_) if gradient.slopes[n].lo <= 0.0 => return Err(Flaw::Cusp),
            Some(_) => -gradient.slopes[n].recip(),
            None => Interval::ONE,
        };
        let length = Interval::norm(&gradient.slopes[..n]) * scale.abs();
        if self.measure == Measure::Euclidean || n < 2 {
            return Ok(length);
        }
        // Beyond a face of a box, f is continued level: that component of a direction is lost.
        let component = |k: usize, axis: usize| match (&self.evaluator.domain.shape, directions(n)[k].get(axis)) {
            (_, None) => Interval::ZERO,
            (Shape::Box(sides), Some(u)) if region[axis].lo <= sides[axis].lo || region[axis].hi >= sides[axis].hi => {
                Interval::spanning([0.0, *u])
            }
            (_, Some(u)) => Interval::point(*u),
        };
        let along = program.enclose(region, n + 1, component);
        let edge = |k: usize| {
            let projected = (0..n).fold(Interval::ZERO, |sum, axis| sum + gradient.slopes[axis] * component(k, axis));
            along.slopes[k].confined(projected) * scale
        };
        Ok((0..=n).map(edge).fold(Interval::ZERO, Interval::max).min(length))
    }
}

fn region_at(x: Point) -> Region {
    region_of(x.iter().copied().map(Interval::point))
}
