//! The ordering cone ∇ of Section 2, in facet coordinates.
//!
//! A point p = (x, height) has the n + 1 coordinates b_k = height + n M (u_k · x). A standard
//! simplex is then the coordinates of its apex; p lies in it when every b_k(p) is at least the
//! apex's; and the cone removed at an evaluation cuts it when every b_k there exceeds the apex's.

use serde::{Deserialize, Serialize};

use crate::base::{Interval, Point, Region, Sample};
use crate::domain::directions;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "(f64, Point)", into = "(f64, Point)")]
pub struct Cone {
    /// The Lipschitz constant M.
    pub slope: f64,
    /// x is measured from here, or digits would be lost on a domain far from zero.
    pub origin: Point,
    pub directions: &'static [Point],
    /// How far the top of radius 1 reaches from its middle, along each axis.
    unit_top: Region,
}

impl From<(f64, Point)> for Cone {
    fn from((slope, origin): (f64, Point)) -> Self {
        Self::new(slope, origin)
    }
}

impl From<Cone> for (f64, Point) {
    fn from(cone: Cone) -> Self {
        (cone.slope, cone.origin)
    }
}

/// The height of the point with these facet coordinates.
#[inline]
pub fn height_of(facets: &[f64]) -> f64 {
    facets.iter().sum::<f64>() / facets.len() as f64
}

/// Whether the point, or the simplex with apex, `inner` lies in the cone with apex `outer`.
#[inline]
pub fn lies_in(inner: &[f64], outer: &[f64]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner >= outer)
}

impl Cone {
    pub fn new(slope: f64, origin: Point) -> Self {
        let directions = directions(origin.len());
        let unit_top = (0..origin.len()).map(|axis| Interval::spanning(directions.iter().map(|u| u[axis]))).collect();
        Self { slope, origin, directions, unit_top }
    }

    pub fn n(&self) -> usize {
        self.origin.len()
    }

    /// How fast a facet rises: n M.
    pub fn facet_slope(&self) -> f64 {
        self.n() as f64 * self.slope
    }

    pub fn facets(&self, point: Sample) -> Point {
        let offset = point.x.minus(&self.origin);
        Point::from_fn(self.n() + 1, |k| point.f + self.facet_slope() * self.directions[k].dot(&offset))
    }

    #[inline]
    pub fn apex(&self, facets: &[f64]) -> Sample {
        // With the length known, the loops of the usual case are unrolled.
        match facets {
            &[a, b, c] => self.apex_of(&[a, b, c]),
            _ => self.apex_of(facets),
        }
    }

    #[inline(always)]
    fn apex_of(&self, facets: &[f64]) -> Sample {
        let (height, directions) = (height_of(facets), &self.directions[..facets.len()]);
        let scale = 1.0 / (facets.len() as f64 * self.slope);
        let x = Point::from_fn(facets.len() - 1, |axis| {
            let lean: f64 = facets.iter().zip(directions).map(|(b, u)| (b - height) * u[axis]).sum();
            self.origin[axis] + lean * scale
        });
        Sample { x, f: height }
    }

    /// The height at which the simplex begins to cover `x`.
    pub fn floor_at(&self, facets: &[f64], x: Point) -> f64 {
        let level = self.facets(Sample { x, f: 0.0 });
        facets.iter().zip(level.iter()).map(|(b, at)| b - at).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The extent along `axis` of the top at `level` of the simplex with this apex.
    #[inline]
    pub fn extent(&self, apex: &Sample, level: f64, axis: usize) -> Interval {
        let radius = (level - apex.f).max(0.0) / self.slope;
        let Interval { lo, hi } = self.unit_top[axis];
        Interval::new(apex.x[axis] + radius * lo, apex.x[axis] + radius * hi)
    }
}
