//! A function on the part of a box that constraints allow: `rules` for its boxes, `local` ways to reach and to
//! follow the region, and a `witness` that a point is in it.

mod exclusion;
mod linear;
mod local;
mod rules;
mod way_down;
mod witness;

use std::borrow::Cow;

pub use local::Bearing;
pub use rules::lagrangian;

use crate::base::{Interval, Point, Region};
use crate::domain::{Domain, Shape, facet_normals};
use crate::formula::{Formula, Limit, Program};

/// A coordinate is measured against its own size, or this share of its side if that is more.
const LEAST_UNIT: f64 = 1e-3;
/// Bringing a point onto the region costs about as much as this many values.
pub const PROJECTION_COST: u64 = 20;

#[derive(Clone)]
pub struct Constrained<'a> {
    pub f: &'a Program,
    /// The formula's, and then the domain's curved or slanted edges.
    pub limits: Vec<Cow<'a, Limit>>,
    pub whole: Region,
}

/// The edges that a shape has besides those of its bounds.
pub fn edges_of(shape: &Shape) -> Vec<Limit> {
    match shape {
        Shape::Box(_) => Vec::new(),
        Shape::Disc { centre, radius } => vec![Limit::ball(centre, *radius)],
        Shape::Standard { centre, radius } => {
            facet_normals(centre.len()).iter().map(|normal| Limit::half_space(centre, normal, *radius)).collect()
        }
    }
}

impl<'a> Constrained<'a> {
    /// `None` if the formula has no constraints.
    pub fn of(formula: &'a Formula, domain: &Domain) -> Option<Self> {
        (!formula.constraints.is_empty()).then(|| {
            let mut constrained = Self::on_box(formula, &domain.bounds);
            constrained.limits.extend(edges_of(&domain.shape).into_iter().map(Cow::Owned));
            constrained
        })
    }

    pub fn on_box(formula: &'a Formula, sides: &[Interval]) -> Self {
        let limits = formula.constraints.iter().map(|constraint| Cow::Borrowed(&constraint.limit)).collect();
        Self { f: &formula.program, limits, whole: Region::new(sides) }
    }

    fn n(&self) -> usize {
        self.whole.len()
    }

    /// Of f and every limit, in the units of [`Program::cost`].
    pub fn cost(&self) -> u64 {
        self.f.cost() + self.limits.iter().map(|limit| limit.program.cost()).sum::<u64>()
    }

    /// Whether the limits hold in plain f64, which they all but never do if one is an equality.
    pub fn allows(&self, x: &[f64]) -> bool {
        self.limits.iter().all(|limit| limit.excess(limit.program.value(x)) == 0.0)
    }

    /// The largest share of a side by which the points differ.
    pub fn share_between(&self, a: &Point, b: &Point) -> f64 {
        Point::from_fn(self.n(), |axis| (a[axis] - b[axis]) / self.whole[axis].width()).largest_magnitude()
    }

    /// Each component, times its side.
    fn scaled(&self, vector: &Point) -> Point {
        Point::from_fn(self.n(), |axis| vector[axis] * self.whole[axis].width())
    }

    /// For each coordinate, what its rounding is in proportion to.
    fn units_at(&self, x: &Point) -> Point {
        Point::from_fn(self.n(), |axis| x[axis].abs().max(LEAST_UNIT * self.whole[axis].width()))
    }
}

/// Not finite at a cusp.
pub fn slope_at(program: &Program, x: &Point) -> Point {
    Region::new(&program.gradient(&Region::at(x)).slopes[..x.len()]).middle()
}

fn is_finite(vector: &Point) -> bool {
    vector.iter().all(|part| part.is_finite())
}
