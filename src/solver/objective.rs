//! What the solver asks of a problem.

use crate::base::{Interval, Sample, library};
use crate::formula::Program;
use crate::search::constrained::Constrained;

/// A lower bound on f over a box, which is infinite if constraints forbid all of that, and how many interval evaluations it took.
#[derive(Clone, Copy, Debug)]
pub struct LocalBound {
    pub value: f64,
    pub evaluations: usize,
    /// In the units of [`Objective::cost`].
    pub work: u64,
}

/// The admissible set of Section 2, seen as everything on or above the graph of f.
pub trait Objective {
    /// The least admissible height over `x`.
    fn value(&self, x: &[f64]) -> f64;

    /// Whether the point is admissible; `None` where f is undefined.
    fn admits(&self, x: &[f64], height: f64) -> Option<bool> {
        let value = self.value(x);
        value.is_finite().then_some(value <= height)
    }

    /// The values at points of `n` coordinates each.
    fn values(&self, points: &[f64], n: usize) -> Vec<f64> {
        points.chunks_exact(n).map(|x| self.value(x)).collect()
    }

    /// A bound on the rounding error of `value` at `x`, beyond its last place.
    fn rounding(&self, _x: &[f64]) -> f64 {
        0.0
    }

    /// No value given so far is further than this above the truth.
    fn overstatement(&self) -> f64 {
        0.0
    }

    /// A lower bound on f over `region`. Once one exceeds `enough`, no better one is needed.
    fn local_bound(&self, _region: &[Interval], _enough: f64) -> Option<LocalBound> {
        None
    }

    /// f itself, if it is a formula.
    fn function(&self) -> Option<&Program> {
        None
    }

    /// With constraints, `value` has walls round their region, and only this says where that is.
    fn constrained(&self) -> Option<&Constrained<'_>> {
        None
    }

    /// A point that is proved to be in that region, and is about as low as any.
    fn lowest_known(&self) -> Option<Sample> {
        None
    }

    /// Heights known to bracket the boundary of a set. With n = 0 they are the first bracket.
    fn heights(&self) -> Option<Interval> {
        None
    }

    /// Roughly the nanoseconds that `value` takes. Limits on effort count these rather than watch
    /// a clock, so that the same input always gives the same run.
    fn cost(&self) -> u64 {
        20
    }
}

impl<F: Fn(&[f64]) -> f64> Objective for F {
    fn value(&self, x: &[f64]) -> f64 {
        self(x)
    }
}

/// A set known only by a membership test, which is evaluated by ordinary bisection (Section 4).
pub struct AdmissibleSet<F> {
    pub contains: F,
    pub heights: Interval,
    /// The cost of one test.
    pub cost: u64,
}

const HALVINGS: i32 = 52;

/// A set that goes less than this share of its heights below them only touches their bottom.
const TOUCHING: f64 = 1e-9;

impl<F: Fn(&[f64], f64) -> bool> AdmissibleSet<F> {
    /// A height in the set and a greater one that is not, among `steps` equal steps over `x`.
    pub fn gap_above(&self, x: &[f64], steps: usize) -> Option<[f64; 2]> {
        let mut rungs = self.heights.places(steps);
        Some([rungs.find(|height| (self.contains)(x, *height))?, rungs.find(|height| !(self.contains)(x, *height))?])
    }

    /// Whether the set goes on below the heights over `x`. It may just touch their bottom.
    pub fn reaches_below(&self, x: &[f64]) -> bool {
        [0.0, TOUCHING].into_iter().all(|depth| (self.contains)(x, self.heights.lo - depth * self.heights.width()))
    }

    /// Whether a run's best point shows that the heights do not bracket the set's lowest point.
    pub fn unbracketed_at(&self, x: &[f64], best: f64) -> bool {
        self.reaches_below(x) || !(self.contains)(x, best)
    }
}

impl<F: Fn(&[f64], f64) -> bool> Objective for AdmissibleSet<F> {
    /// Where the set lies above the heights this is their top, which keeps the Lipschitz constant.
    fn value(&self, x: &[f64]) -> f64 {
        let halve = |bracket: Interval, _| bracket.halves()[usize::from(!(self.contains)(x, bracket.middle()))];
        (0..HALVINGS).fold(self.heights, halve).hi
    }

    fn admits(&self, x: &[f64], height: f64) -> Option<bool> {
        Some(height >= self.heights.hi || (height >= self.heights.lo && (self.contains)(x, height)))
    }

    fn rounding(&self, _x: &[f64]) -> f64 {
        4.0 * self.heights.abs().hi * library::powi(0.5, HALVINGS)
    }

    fn heights(&self) -> Option<Interval> {
        Some(self.heights)
    }

    fn cost(&self) -> u64 {
        self.cost * HALVINGS as u64
    }
}
