//! A set known by its inequality: what it holds, and where its boundary is sure to be.

use super::{Evaluator, Reading};
use crate::base::{Interval, Point, Sample};
use crate::formula::{Failure, Flaw};
use crate::solver::{AdmissibleSet, LocalBound, Objective};
use crate::study::Subject;

impl Subject {
    /// Whether a set's inequality holds, in plain f64. It does not where it is undefined.
    pub fn contains(&self, x: &[f64], height: f64) -> bool {
        self.program().value(&Point::new(x).extended(height)) >= 0.0
    }

    pub(in crate::study) fn as_set(&self) -> Option<AdmissibleSet<impl Fn(&[f64], f64) -> bool>> {
        let contains = |x: &[f64], height: f64| self.contains(x, height);
        self.heights.map(|heights| AdmissibleSet { contains, heights, cost: self.program().cost() })
    }

    /// A height up to which the inequality is sure to fail all over `region`, found by bisection.
    pub(super) fn set_bound(&self, region: &[Interval], heights: Interval, enough: f64) -> LocalBound {
        const HALVINGS: usize = 36;
        let mut column = [region, &[heights]].concat();
        let mut is_clear_up_to = |height: f64| {
            column[self.n].hi = height;
            self.program().range(&column).value.hi < 0.0
        };
        let above = heights.clamp(enough.next_up());
        if is_clear_up_to(above) {
            return self.bound(above, 1);
        }
        let halve = |bracket: Interval, _| bracket.halves()[usize::from(is_clear_up_to(bracket.middle()))];
        self.bound((0..HALVINGS).fold(Interval::new(heights.lo, above), halve).lo, HALVINGS + 1)
    }
}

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

    /// Whether the best point of a run shows that the heights do not bracket the set's lowest point.
    pub fn is_unbracketed_at(&self, best: Sample) -> bool {
        let contains = |x: &[f64], height: f64| self.holds(x, height) != Some(false);
        let is_unbracketed = |heights: Interval| {
            let sure = self.read_set(best.x, heights).bounds.hi.max(best.f);
            AdmissibleSet { contains, heights, cost: 0 }.unbracketed_at(&best.x, sure)
        };
        self.subject.heights.is_some_and(is_unbracketed)
    }

    fn plainly_holds(&self, point: Point) -> Option<bool> {
        let enclosure = self.subject.program().range(&Interval::box_at(&point));
        sign_of(enclosure.value).filter(|holds| !holds || matches!(enclosure.flaw, None | Some(Flaw::Overflow)))
    }

    /// The lower bound is outside the set and the upper inside, unless they are the ends of `heights`.
    pub(super) fn read_set(&self, x: Point, heights: Interval) -> Reading {
        let value = self.subject.value(&x);
        let finest = 4.0 * f64::EPSILON * heights.abs().hi;
        let reaches =
            std::iter::successors(Some(finest), |reach| (*reach < self.tolerance / 64.0).then_some(16.0 * reach));
        let mut brackets = reaches.map(|reach| Interval::around(value, reach).confined(heights));
        let is_sure = |bounds: &Interval| {
            (bounds.lo == heights.lo || self.plainly_holds(x.extended(bounds.lo)) == Some(false))
                && (bounds.hi == heights.hi || self.plainly_holds(x.extended(bounds.hi)) == Some(true))
        };
        if let Some(bounds) = brackets.find(is_sure) {
            return Reading { x, value, bounds };
        }
        let mut bounds = heights;
        while bounds.width() > finest.max(self.tolerance / 64.0) {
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
