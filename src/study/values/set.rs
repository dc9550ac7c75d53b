//! A set known by its inequality: what it holds, and where its boundary is sure to be.

use super::{Evaluator, Reading, Surface};
use crate::base::{Interval, Point, Region, Sample};
use crate::formula::tree::Literal;
use crate::formula::{Failure, Flaw};
use crate::solver::Objective;

/// The edge of a set is placed to this share of the tolerance.
const EDGE_SHARE: f64 = 1.0 / 64.0;

impl Evaluator<'_> {
    /// Whether the set holds the point; `None` if no number of digits can tell.
    pub fn holds(&self, x: &[f64], height: f64) -> Option<bool> {
        let point = Point::new(x).extended(height);
        self.plainly_holds(point).or_else(|| {
            self.precise_values(point).find_map(|value| match value {
                Ok(value) => sign_of(value),
                Err(failure) => (failure == Failure::Undefined).then_some(false),
            })
        })
    }

    /// The point with its height rounded up, if the set is sure to hold it.
    pub(super) fn surely_held(&self, Sample { x, f }: Sample) -> Option<Sample> {
        // More digits take a height such as 9.7 for that decimal, which may lie above its f64.
        let is_as_stored = self.plainly_holds(x.extended(f)).is_some() || Literal::shown(f).is_exact();
        self.holds(&x, f)?.then_some(Sample { x, f: if is_as_stored { f } else { f.next_up() } })
    }

    /// A test by which a point that may be in the set is in it, so that no cone is removed in error.
    pub(super) fn may_hold(&self) -> impl Fn(&[f64], f64) -> bool {
        |x, height| self.holds(x, height) != Some(false)
    }

    /// Whether the best point of a run shows that the heights do not bracket the set's lowest point.
    pub fn is_unbracketed_at(&self, best: Sample) -> bool {
        let Surface::Edge(set) = self.subject.surface() else { return false };
        let sure = self.read_set(best.x, set.heights).bounds.hi.max(best.f);
        set.judged_by(self.may_hold()).unbracketed_at(&best.x, sure)
    }

    fn plainly_holds(&self, point: Point) -> Option<bool> {
        let enclosure = self.subject.program().range(&Region::at(&point));
        sign_of(enclosure.value).filter(|holds| !holds || matches!(enclosure.flaw, None | Some(Flaw::Overflow)))
    }

    /// The lower bound is outside the set and the upper inside, unless they are the ends of `heights`.
    pub(super) fn read_set(&self, x: Point, heights: Interval) -> Reading {
        let value = self.subject.value(&x);
        let finest = 4.0 * f64::EPSILON * heights.abs().hi;
        let reaches =
            std::iter::successors(Some(finest), |reach| (*reach < EDGE_SHARE * self.tolerance).then_some(16.0 * reach));
        let mut brackets = reaches.map(|reach| Interval::around(value, reach).confined(heights));
        let is_sure = |bounds: &Interval| {
            (bounds.lo == heights.lo || self.plainly_holds(x.extended(bounds.lo)) == Some(false))
                && (bounds.hi == heights.hi || self.plainly_holds(x.extended(bounds.hi)) == Some(true))
        };
        if let Some(bounds) = brackets.find(is_sure) {
            return Reading { x, value, bounds };
        }
        let mut bounds = heights;
        while bounds.width() > finest.max(EDGE_SHARE * self.tolerance) {
            // The boundary may be right at one height to ask about, but not at two.
            let mut answers = [0.5, 0.4].into_iter().map(|share| bounds.at(share)).map(|at| (at, self.holds(&x, at)));
            match answers.find(|(_, holds)| holds.is_some()) {
                Some((height, Some(true))) => bounds.hi = height,
                Some((height, _)) => bounds.lo = height,
                None => break,
            }
        }
        Reading { x, value: bounds.hi, bounds }
    }
}

fn sign_of(inequality: Interval) -> Option<bool> {
    (inequality.lo >= 0.0 || inequality.hi < 0.0).then_some(inequality.lo >= 0.0)
}
