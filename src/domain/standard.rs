//! The directions u_k and the standard domain that they span (Sections 2 and 6).

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::SLACK;
use crate::base::{Interval, MAX_N, Point};

/// The n + 1 unit vectors to the vertices of a regular simplex. For n = 2 they are the paper's.
pub fn directions(n: usize) -> &'static [Point] {
    static ALL: LazyLock<Vec<Vec<Point>>> = LazyLock::new(|| {
        let mut all = vec![vec![Point::zero(0)], vec![Point::new(&[1.0]), Point::new(&[-1.0])]];
        for n in 2..=MAX_N {
            let drop = -1.0 / n as f64;
            let spread = (1.0 - drop * drop).sqrt();
            let lower = all[n - 1].iter().map(|w| Point::zero(n - 1).moved(w, spread).extended(drop));
            all.push(std::iter::once(Point::zero(n - 1).extended(1.0)).chain(lower).collect());
        }
        all
    });
    &ALL[n]
}

/// The vectors v for which the standard domain is all x with v · (x - centre) ≤ radius.
pub fn facet_normals(n: usize) -> Vec<Point> {
    let along = directions(n);
    let scale = n as f64 / (n + 1) as f64;
    let pairs = along.iter().flat_map(|a| along.iter().filter(move |b| *b != a).map(move |b| a.minus(b)));
    pairs.map(|difference| Point::zero(n).moved(&difference, scale)).collect()
}

/// Definition 6.1(1): c + rU, where U is the sum of the segments from 0 to each u_k.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StandardDomain {
    pub centre: Point,
    pub radius: f64,
}

impl StandardDomain {
    pub fn new(centre: Point, radius: f64) -> Self {
        Self { centre, radius }
    }

    fn directions(&self) -> &'static [Point] {
        directions(self.centre.len())
    }

    pub fn dual_vertex(&self, k: usize) -> Point {
        self.centre.moved(&self.directions()[k], -self.radius)
    }

    /// The vertex that sums the u_k whose bit is set in `subset`.
    pub fn vertex(&self, subset: usize) -> Point {
        let chosen = self.directions().iter().enumerate().filter(|(k, _)| subset >> k & 1 == 1);
        chosen.fold(self.centre, |sum, (_, u)| sum.moved(u, self.radius))
    }

    /// The corners for n = 2, anticlockwise from the top.
    pub fn hexagon(&self) -> [Point; 6] {
        [0b001, 0b101, 0b100, 0b110, 0b010, 0b011].map(|subset| self.vertex(subset))
    }

    /// The greatest `direction · (x - centre)` over the domain.
    #[inline]
    pub fn support(&self, direction: &[f64]) -> f64 {
        self.radius * self.directions().iter().map(|u| u.dot(direction).max(0.0)).sum::<f64>()
    }

    pub fn bounds(&self) -> Vec<Interval> {
        let half_width = |axis: usize| self.radius * self.directions().iter().map(|u| u[axis].max(0.0)).sum::<f64>();
        self.centre.iter().enumerate().map(|(axis, middle)| Interval::around(*middle, half_width(axis))).collect()
    }

    /// The nearest point of the domain.
    ///
    /// With x = c + r Σ s_k u_k, adding the same shift to every s_k leaves x alone. The nearest
    /// point clamps s_k + shift into [0, 1], for the shift at which the clamping sums to zero.
    pub fn nearest(&self, x: Point) -> Point {
        let (n, along) = (x.len() as f64, self.directions());
        let offset = x.minus(&self.centre);
        let shares = Point::from_fn(along.len(), |k| n / (n + 1.0) * along[k].dot(&offset) / self.radius);
        if Interval::spanning(shares.iter().copied()).width() <= 1.0 {
            return x;
        }
        let excess = |shift: f64| shares.iter().map(|s| s + shift - (s + shift).clamp(0.0, 1.0)).sum::<f64>();
        let mut bracket = Interval::ENTIRE;
        for corner in shares.iter().flat_map(|s| [-s, 1.0 - s]) {
            if excess(corner) <= 0.0 {
                bracket.lo = bracket.lo.max(corner);
            } else {
                bracket.hi = bracket.hi.min(corner);
            }
        }
        let (below, above) = (excess(bracket.lo), excess(bracket.hi));
        let shift = bracket.lo - below * bracket.width() / (above - below);
        along
            .iter()
            .zip(shares.iter())
            .fold(self.centre, |sum, (u, s)| sum.moved(u, self.radius * (s + shift).clamp(0.0, 1.0)))
    }

    /// A box around c + n r co{u_k}, the simplex that holds every top.
    pub fn reach(&self) -> Vec<Interval> {
        let size = self.centre.len() as f64 * self.radius;
        let range =
            |axis: usize| Interval::spanning(self.directions().iter().map(|u| self.centre[axis] + size * u[axis]));
        (0..self.centre.len()).map(range).collect()
    }

    pub(super) fn reaches(&self, region: &[Interval]) -> bool {
        self.directions().iter().all(|u| {
            let furthest =
                Point::from_fn(u.len(), |axis| if u[axis] > 0.0 { region[axis].hi } else { region[axis].lo });
            u.dot(&furthest.minus(&self.centre)) >= -self.radius * (1.0 + SLACK)
        })
    }

    pub(super) fn within_reach(&self, x: Point) -> Point {
        let offset = x.minus(&self.centre);
        let overshoot = self.directions().iter().map(|u| -u.dot(&offset) / self.radius).fold(0.0, f64::max);
        if overshoot > 1.0 { self.centre.towards(&x, 1.0 / overshoot) } else { x }
    }
}
