//! The grid on which a landscape is sampled.

use std::sync::Arc;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::base::{Interval, Point};
use crate::domain::Domain;
use crate::lesson::Camera;
use crate::solver::Objective;
use crate::study::{Study, Subject, as_text};

/// A costly formula gets a coarser grid rather than a long wait.
const EFFORT: f64 = 1.5e8;

/// A grid to sample. With one row, it is a curve along the first axis.
///
/// A field is made from this and nothing else, so a cache that is keyed by it cannot go stale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    #[serde(with = "as_text")]
    pub subject: Arc<Subject>,
    /// Without its tiles.
    pub domain: Domain,
    pub cap: Option<f64>,
    /// Whether f has the walls of any constraints. A map shows it without, and their borders instead.
    pub has_walls: bool,
    pub window: Camera,
    pub columns: usize,
    pub rows: usize,
    pub axes: [usize; 2],
    /// Gives the other coordinates.
    pub through: Point,
    /// The part of the window whose values choose the contour levels.
    pub focus: Camera,
}

impl Patch {
    /// The part of `window` where f may be drawn, with nodes about `spacing` apart.
    pub fn new(study: &Study, window: Camera, spacing: DVec2, axes: [usize; 2], through: Point) -> Option<Self> {
        let (domain, n) = (Domain::new(study.problem.shape.clone(), None, &[]).ok()?, study.n());
        let range = |side: usize| match domain.bounds.get(axes[side]) {
            Some(bounds) if !domain.is_standard() => window.range(side).meet(*bounds),
            _ => window.range(side),
        };
        let ranges = [range(0), if n < 2 { Interval::UNIT } else { range(1) }];
        let wanted = |side: usize| {
            if side < n.max(1) { (ranges[side].width() / spacing[side]).round().clamp(8.0, 12_000.0) } else { 1.0 }
        };
        let thinning =
            (wanted(0) * wanted(1) * study.subject.cost() as f64 / EFFORT).powf(1.0 / n.clamp(1, 2) as f64).max(1.0);
        let count = |side: usize| if wanted(side) == 1.0 { 1 } else { (wanted(side) / thinning).max(8.0) as usize + 1 };
        let through = Point::from_fn(n, |axis| if axes.contains(&axis) { 0.0 } else { through[axis] });
        let window = Camera::spanning(ranges[0], ranges[1]);
        ranges.iter().all(|range| range.width() > 0.0).then(|| Self {
            subject: Arc::clone(&study.subject),
            domain,
            cap: study.cap,
            has_walls: true,
            window,
            columns: count(0),
            rows: count(1),
            axes,
            through,
            focus: window,
        })
    }

    /// The place of a node, or of a point between nodes.
    #[inline]
    pub fn node(&self, column: f64, row: f64) -> DVec2 {
        let share = DVec2::new(column / (self.columns - 1) as f64, row / (self.rows.max(2) - 1) as f64);
        self.window.centre + self.window.half * (2.0 * share - 1.0)
    }

    /// The variables at a place in the window.
    #[inline]
    pub fn point(&self, at: DVec2) -> Point {
        let mut x = if self.domain.n() == 0 { Point::zero(1) } else { self.through };
        (0..x.len().min(2)).for_each(|side| x[self.axes[side]] = at[side]);
        x
    }

    /// The coordinates at which f is evaluated for each node, row by row.
    pub fn points(&self) -> Vec<f64> {
        let (domain, n) = (&self.domain, self.domain.n());
        let mut points: Vec<f64> = Vec::with_capacity(self.rows * self.columns * n.max(1));
        for (row, column) in (0..self.rows).flat_map(|row| (0..self.columns).map(move |column| (row, column))) {
            points.extend(self.point(self.node(column as f64, row as f64)).iter());
        }
        if domain.is_standard() || n == 0 { points } else { domain.all_within_reach(points) }
    }
}
