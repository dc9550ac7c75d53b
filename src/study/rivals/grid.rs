//! The second rival: the coarsest even grid that proves the same ε with the same M.
//!
//! Cells of side d have a middle within d √n/2 of every place, so the lowest middle is within M d √n/2 of the minimum.

use serde::{Deserialize, Serialize};

use crate::base::{Interval, Point, Sample, Watch};
use crate::domain::{Domain, scattered};
use crate::solver::Objective;
use crate::study::Study;
use crate::study::values::Evaluator;

/// In the units of `Objective::cost`. A grid that would take more is only counted.
const EFFORT: f64 = 4e8;
/// What placing a point costs, and what a value costs in plain ones when it must be enclosed.
const PLACING_COST: f64 = 30.0;
const ENCLOSING_COST: f64 = 8.0;
const BATCH: usize = 4_096;
/// Of a domain that is no box, to find what share of its bounds it fills.
const SAMPLES: usize = 4_096;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EvenGrid {
    /// How many cells there are along each axis.
    pub cells: Point,
    /// Of those that meet the domain.
    pub count: f64,
    /// `None` if it is too large to evaluate.
    pub best: Option<Sample>,
    /// Whether its lowest value is proved to be within ε of the minimum.
    pub is_guaranteed: bool,
}

impl EvenGrid {
    pub(super) fn new(study: &Study, evaluator: &Evaluator, is_slope_proved: bool, watch: &Watch) -> Self {
        let (domain, n, slope) = (evaluator.domain, study.n(), study.lipschitz.value);
        let rounding = evaluator.trusted_error();
        let side = 2.0 * (study.eps - rounding.unwrap_or(0.0)) / (slope * (n as f64).sqrt());
        let cells = Point::from_fn(n, |axis| (domain.bounds[axis].width() / side).ceil().clamp(1.0, f64::MAX));
        let all = cells.iter().product::<f64>().min(f64::MAX);
        // Outside a region, the lowest middle may be far from any allowed point that is as low.
        let mut grid =
            Self { cells, count: all, best: None, is_guaranteed: is_slope_proved && evaluator.constrained.is_none() };
        let each =
            PLACING_COST + evaluator.subject.cost() as f64 * if rounding.is_some() { 1.0 } else { ENCLOSING_COST };
        if all * each <= EFFORT {
            let lowest = grid.evaluate(evaluator, watch);
            let allowed = |x: Point| evaluator.admit(x).map(|x| Sample { x, f: evaluator.measure(&x) });
            grid.best = lowest.and_then(|lowest| allowed(lowest.x));
            let floor = lowest.map_or(f64::NAN, |lowest| lowest.f - slope * grid.reach(domain));
            grid.is_guaranteed =
                is_slope_proved && grid.best.is_some_and(|best| grid.is_guaranteed || best.f - floor <= study.eps);
        } else if !domain.fills_bounds() {
            let inside = scattered(&domain.bounds).take(SAMPLES).filter(|x| domain.contains(*x)).count();
            grid.count = (all * (inside.max(1) as f64 / SAMPLES as f64)).round();
        }
        grid
    }

    /// The middle of the cell with this index along `axis`.
    pub fn middle(&self, domain: &Domain, axis: usize, index: f64) -> f64 {
        domain.bounds[axis].at((index + 0.5) / self.cells[axis])
    }

    fn half_cell(&self, domain: &Domain) -> Point {
        Point::from_fn(self.cells.len(), |axis| 0.5 * domain.bounds[axis].width() / self.cells[axis])
    }

    fn reach(&self, domain: &Domain) -> f64 {
        self.half_cell(domain).distance(&Point::zero(self.cells.len()))
    }

    /// Counts the cells that meet the domain, and returns the lowest of their middles. One outside is brought in,
    /// which takes it no further from any point inside.
    fn evaluate(&mut self, evaluator: &Evaluator, watch: &Watch) -> Option<Sample> {
        let (domain, n, all) = (evaluator.domain, self.cells.len(), self.count as usize);
        let half = self.half_cell(domain);
        let site = |mut index: usize| {
            let x = Point::from_fn(n, |axis| {
                let (rest, own) = (index / self.cells[axis] as usize, index % self.cells[axis] as usize);
                index = rest;
                self.middle(domain, axis, own as f64)
            });
            if domain.fills_bounds() || domain.contains(x) {
                return Some(x);
            }
            let cell: Vec<Interval> = (0..n).map(|axis| Interval::around(x[axis], half[axis])).collect();
            if domain.may_meet(&cell) { domain.nearest(x) } else { None }
        };
        let (mut lowest, mut count): (Option<Sample>, usize) = (None, 0);
        for first in (0..all).step_by(BATCH).take_while(|_| !watch.is_cancelled()) {
            let mut points: Vec<f64> = Vec::with_capacity(n * BATCH);
            (first..all.min(first + BATCH)).filter_map(site).for_each(|x| points.extend_from_slice(&x));
            let values = match evaluator.trusted_error() {
                Some(_) => evaluator.subject.values(&points, n),
                None => points.chunks(n).map(|x| evaluator.measure(x)).collect(),
            };
            count += values.len();
            for (x, f) in points.chunks(n).zip(values) {
                if f.is_finite() && lowest.is_none_or(|lowest| f < lowest.f) {
                    lowest = Some(Sample { x: Point::new(x), f });
                }
            }
        }
        self.count = count as f64;
        lowest
    }
}
