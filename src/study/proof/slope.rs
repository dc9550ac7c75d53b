//! Bounds the slope of a formula by interval arithmetic, subdividing where the bound is largest.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::base::{Interval, MAX_N, Point, Watch};
use crate::domain::{Domain, Shape, directions, middle_of_box};
use crate::formula::Flaw;
use crate::solver::Objective;
use crate::study::Subject;
use crate::study::values::survey::Survey;

/// Outward rounding overstates an exact slope by up to this factor. The solver's margin absorbs it.
pub const ROUNDING_ALLOWANCE: f64 = 1.0 + 32.0 * f64::EPSILON;

/// A box this much smaller than the domain is taken as a point.
const SMALLEST_SHARE: f64 = 1e-11;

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

struct Cell {
    region: [Interval; MAX_N + 1],
    bound: f64,
    flaw: Option<Flaw>,
    depth: u32,
}

/// Among equal bounds the deepest comes first, so that a pole is reached without spreading out.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

pub struct Prover<'a> {
    pub subject: &'a Subject,
    pub domain: &'a Domain,
    pub measure: Measure,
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
        let (n, variables) = (self.subject.n, self.subject.variables());
        let mut whole = [Interval::ZERO; MAX_N + 1];
        whole
            .iter_mut()
            .zip(self.domain.reach().into_iter().chain(self.subject.heights))
            .for_each(|(slot, range)| *slot = range);
        let used: Vec<usize> = (0..variables)
            .filter(|axis| self.subject.formula.uses(*axis) || !matches!(self.domain.shape, Shape::Box(_)))
            .collect();
        let mut steepest = Witness { x: self.domain.cover.centre, slope: 0.0 };
        let mut cells: BinaryHeap<Cell> = self.cell(whole, 0).into_iter().collect();
        let cost_of_split = 200 + 4 * (variables + 2) * self.subject.program().cost() + self.subject.cost();
        let (most_splits, mut splits) = ((effort / cost_of_split).max(64 * variables), 0);

        while let Some(cell) = cells.pop() {
            let middle = self.domain.within_reach(middle_of_box(&cell.region[..n]));
            if let Some(sample) = survey.look_at(self.subject, self.domain, middle)? {
                let slope = self.slope_at(middle, sample.f);
                if slope > steepest.slope {
                    steepest = Witness { x: middle, slope };
                }
            }
            let share = |axis: &usize| cell.region[*axis].width() / whole[*axis].width();
            let divisible = |axis: &usize| {
                share(axis) > SMALLEST_SHARE
                    && cell.region[*axis].width() > 16.0 * f64::EPSILON * cell.region[*axis].abs().hi
            };
            let axis = used.iter().copied().filter(divisible).max_by(|a, b| share(a).total_cmp(&share(b)));
            let goes_on = splits < most_splits * if cell.bound.is_finite() { 1 } else { 4 }
                && !watch.is_cancelled()
                && !(cell.bound.is_finite() && is_enough(cell.bound, steepest.slope));
            let Some(axis) = axis.filter(|_| goes_on) else {
                let obstacle = cell.flaw.filter(|_| axis.is_none()).map(|flaw| (flaw, middle));
                return Ok(Proof { bound: cell.bound, steepest, obstacle });
            };
            splits += 1;
            for half in cell.region[axis].halves() {
                let mut region = cell.region;
                region[axis] = half;
                cells.extend(self.cell(region, cell.depth + 1));
            }
        }
        Ok(Proof { bound: 0.0, steepest, obstacle: None })
    }

    /// `None` if the region holds nothing of the graph.
    fn cell(&self, region: [Interval; MAX_N + 1], depth: u32) -> Option<Cell> {
        let sides = &region[..self.subject.variables()];
        if !self.domain.reaches(&region[..self.subject.n]) {
            return None;
        }
        if self.subject.heights.is_some() {
            let inequality = self.subject.program().range(sides);
            if inequality.flaw.is_none() && !inequality.value.contains(0.0) {
                return None;
            }
        }
        Some(match self.slopes(sides) {
            Ok(slopes) if slopes.hi.is_finite() => Cell { region, bound: slopes.hi, flaw: None, depth },
            failed => Cell { region, bound: f64::INFINITY, flaw: Some(failed.err().unwrap_or(Flaw::Overflow)), depth },
        })
    }

    /// A slope that f is sure to reach at `x`, where it has the value `height`.
    pub fn slope_at(&self, x: Point, height: f64) -> f64 {
        let point = match self.subject.heights {
            Some(heights) if height >= heights.hi => return 0.0,
            Some(_) => x.extended(height),
            None => x,
        };
        let region = Interval::box_at(&point);
        self.slopes(&region).ok().map(|slopes| slopes.lo).filter(|slope| slope.is_finite()).unwrap_or(0.0)
    }

    /// Holds the slope at every point of the region.
    fn slopes(&self, region: &[Interval]) -> Result<Interval, Flaw> {
        let (n, program) = (self.subject.n, self.subject.program());
        let gradient = program.gradient(region);
        gradient.flaw.map_or(Ok(()), Err)?;
        // On the boundary of a set g ≥ 0, the height has gradient -∇g / (∂g/∂height).
        let scale = match self.subject.heights {
            Some(_) if gradient.slopes[n].lo <= 0.0 => return Err(Flaw::Cusp),
            Some(_) => -gradient.slopes[n].recip(),
            None => Interval::ONE,
        };
        let length = Interval::norm(&gradient.slopes[..n]) * scale.abs();
        if self.measure == Measure::Euclidean || n < 2 {
            return Ok(length);
        }
        // Beyond a face of a box, f is continued level: that component of a direction is lost.
        let component = |k: usize, axis: usize| match (&self.domain.shape, directions(n)[k].get(axis)) {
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
