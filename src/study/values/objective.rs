//! A subject as the solver's objective: its values, their rounding, and its local bounds.

use crate::base::{Interval, MAX_N, Point};
use crate::domain::Domain;
use crate::solver::{AdmissibleSet, LocalBound, Objective};
use crate::study::Subject;

impl Subject {
    /// Whether a set's inequality holds. It does not where it is undefined.
    pub fn contains(&self, x: &[f64], height: f64) -> bool {
        self.program().value(&Point::new(x).extended(height)) >= 0.0
    }

    pub(in crate::study) fn as_set(&self) -> Option<AdmissibleSet<impl Fn(&[f64], f64) -> bool>> {
        let contains = |x: &[f64], height: f64| self.contains(x, height);
        self.heights.map(|heights| AdmissibleSet { contains, heights, cost: self.program().cost() })
    }

    fn bound(&self, value: f64, evaluations: usize) -> LocalBound {
        LocalBound { value, evaluations, work: 4 * evaluations * self.program().cost() }
    }

    /// A height up to which the inequality is sure to fail all over `region`, found by bisection.
    fn set_bound(&self, region: &[Interval], heights: Interval, enough: f64) -> LocalBound {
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

    pub(in crate::study) fn for_solver<'a>(&'a self, domain: &'a Domain) -> impl Objective {
        Sidestepping { subject: self, domain }
    }
}

impl Objective for Subject {
    fn value(&self, x: &[f64]) -> f64 {
        self.as_set().map_or_else(|| self.program().value(x), |set| set.value(x))
    }

    fn values(&self, points: &[f64], n: usize) -> Vec<f64> {
        self.as_set().map_or_else(|| self.program().values(points, n), |set| set.values(points, n))
    }

    fn rounding(&self, x: &[f64]) -> f64 {
        let Some(set) = self.as_set() else { return self.program().rounding(x) };
        // An error in the inequality moves the boundary by that error over its slope.
        let point = Interval::box_at(&Point::new(x).extended(set.value(x)));
        let enclosure = self.program().gradient(&point);
        let shift = enclosure.value.width() / enclosure.slopes[self.n].abs().lo;
        set.rounding(x) + if shift < 1e-6 * set.heights.width() { shift } else { 0.0 }
    }

    /// The better of the interval value and the mean-value form.
    fn local_bound(&self, region: &[Interval], enough: f64) -> Option<LocalBound> {
        if let Some(heights) = self.heights {
            return Some(self.set_bound(region, heights, enough));
        }
        let whole = self.program().gradient(region);
        if whole.flaw.is_some() || whole.value.lo > enough {
            return Some(self.bound(whole.value.lo, 1));
        }
        // Baumann's point of expansion, which makes the form's lower end as high as it can be.
        let mut pivot = [Interval::ZERO; MAX_N];
        for ((pivot, range), slope) in pivot.iter_mut().zip(region).zip(whole.slopes) {
            let share = -slope.lo / slope.width();
            *pivot = Interval::point(range.at(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }));
        }
        let at_pivot = self.program().range(&pivot).value;
        let form =
            (0..region.len()).fold(at_pivot, |sum, axis| sum + whole.slopes[axis] * (region[axis] - pivot[axis]));
        Some(self.bound(whole.value.lo.max(form.lo), 2))
    }

    fn heights(&self) -> Option<Interval> {
        self.heights
    }

    fn cost(&self) -> usize {
        self.as_set().map_or(self.program().cost(), |set| set.cost())
    }
}

/// Steps aside from a single undefined point, such as the 0 of sin(x)/x. No M is proved for such a
/// function, so the run carries no guarantee.
struct Sidestepping<'a> {
    subject: &'a Subject,
    domain: &'a Domain,
}

impl Objective for Sidestepping<'_> {
    #[inline]
    fn value(&self, x: &[f64]) -> f64 {
        match self.subject.value(x) {
            value if value.is_finite() => value,
            value => beside(self.domain, Point::new(x), 1e-9)
                .map(|near| self.subject.value(&near))
                .find(|near| near.is_finite())
                .unwrap_or(value),
        }
    }

    fn admits(&self, x: &[f64], height: f64) -> Option<bool> {
        match self.subject.as_set() {
            Some(set) => set.admits(x, height),
            None => (|x: &[f64]| self.value(x)).admits(x, height),
        }
    }

    fn rounding(&self, x: &[f64]) -> f64 {
        self.subject.rounding(x)
    }

    fn local_bound(&self, region: &[Interval], enough: f64) -> Option<LocalBound> {
        self.subject.local_bound(region, enough)
    }

    fn heights(&self) -> Option<Interval> {
        self.subject.heights
    }

    fn cost(&self) -> usize {
        self.subject.cost()
    }
}

/// Points within reach that are about `share` of the domain away from `x`, along no axis or diagonal.
pub(in crate::study) fn beside(domain: &Domain, x: Point, share: f64) -> impl Iterator<Item = Point> {
    (0..1usize << x.len()).filter_map(move |signs| {
        let step = |axis: usize| {
            let size = (share * domain.bounds[axis].width()).max(8.0 * f64::EPSILON * x[axis].abs())
                / (1.0 + 0.377 * axis as f64);
            if signs >> axis & 1 == 1 { size } else { -size }
        };
        let near = Point::from_fn(x.len(), |axis| x[axis] + step(axis));
        (domain.within_reach(near) == near).then_some(near)
    })
}
