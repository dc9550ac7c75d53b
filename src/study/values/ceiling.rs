//! Heights that the minimum is sure not to exceed.

use super::{Evaluator, Reading, Surface, beside};
use crate::base::{Interval, Point, Sample};

/// A best value that is this share of itself above f is no value of f.
const HEIGHT_SHARE: f64 = 1e-9;
/// The shares of the domain by which to step in from its edge, in turn.
const STEPS_IN: [f64; 3] = [1e-14, 1e-12, 1e-9];

impl Evaluator<'_> {
    /// A point of the domain at or next to `x`, and a height that f is sure not to exceed there.
    pub fn ceiling_at(&self, x: Point) -> Option<Sample> {
        if let Some(constrained) = &self.constrained {
            return constrained.proved_near(x);
        }
        let reading @ Reading { x, bounds, .. } = self.read_near(self.surely_inside(x)?);
        if !bounds.is_finite() || self.surely_inside(x) != Some(x) {
            return None;
        }
        match self.subject.surface() {
            Surface::Graph(_) => Some(Sample { x, f: self.sharpened(reading).hi }),
            Surface::Edge(_) => self.surely_held(Sample { x, f: bounds.hi }),
        }
    }

    /// The last few places of a large value are worth having in an answer.
    fn sharpened(&self, Reading { x, bounds, .. }: Reading) -> Interval {
        if bounds.width() > self.tolerance
            && let Some(Ok(finer)) = self.precise_values(x).next()
            && finer.width() < bounds.width()
        {
            return finer;
        }
        bounds
    }

    /// The best point of a run, with a height that is sure. One outside a standard domain stays there.
    pub fn confirm(&self, best: Sample) -> Option<Sample> {
        if !self.domain.contains(best.x) {
            let bounds = self.read_near(best.x).bounds;
            return bounds.is_finite().then_some(Sample { f: bounds.hi.max(best.f), ..best });
        }
        if let Surface::Edge(_) = self.subject.surface()
            && self.surely_inside(best.x) == Some(best.x)
            && let Some(held) = self.surely_held(best)
        {
            return Some(held);
        }
        let sure = self.ceiling_at(best.x)?;
        // The midpoint rule's best is a height known to be admissible, and not the value there.
        let is_height = best.f - sure.f > self.tolerance.min(HEIGHT_SHARE * best.f.abs());
        Some(if is_height { Sample { f: best.f, ..sure } } else { sure })
    }

    /// `x`, or a point next to it if rounding may have put it over a curved or slanted edge.
    fn surely_inside(&self, x: Point) -> Option<Point> {
        let domain = self.domain;
        if domain.fills_bounds() || x.is_empty() {
            return Some(x);
        }
        let blur = |side: &Interval| 4.0 * f64::EPSILON * side.abs().hi;
        let blur = domain.bounds.iter().map(blur).fold(0.0, f64::max);
        let is_well_inside = |x: &Point| {
            let nudged =
                |k: usize| Point::from_fn(x.len(), |axis| x[axis] + f64::from(axis == k / 2) * [blur, -blur][k % 2]);
            (0..2 * x.len()).map(nudged).all(|near| domain.nearest(near) == Some(near))
        };
        let edge = domain.nearest(x)?;
        let inward = STEPS_IN.map(|share| edge.towards(&domain.cover.centre, share));
        let aside = STEPS_IN.into_iter().flat_map(|share| beside(domain, edge, share));
        std::iter::once(edge).chain(inward).chain(aside).find(is_well_inside)
    }
}
