//! Values of f that are known to be right: plain f64 where that is shown to do, and more digits elsewhere.

use std::cell::Cell;

use super::Surface;
use super::plain_error::plain_error;
use crate::base::{Interval, LARGEST_VALUE, Point, Region, Sample, Sorted, Watch};
use crate::domain::{Domain, scattered};
use crate::formula::{END_SLIVER, Failure, Flaw, Program};
use crate::search::constrained::Constrained;
use crate::solver::{Objective, descent::descend};
use crate::study::Subject;

/// The binary digits to try, in turn.
const PRECISIONS: [usize; 3] = [128, 512, 2560];
/// For values with more digits, in the units of `Objective::cost`.
const PRECISE_EFFORT: u64 = 1_500_000_000;
const SCATTERED_POINTS: usize = 32;
/// No tolerance is wider.
const COARSEST: f64 = 1e-4;
/// A value that is known to this share of itself is good enough to survey with, and for a margin to cover.
const USABLE_SHARE: f64 = 1e-9;
/// No value needs to be known better than to this share of its height above the lowland, or than to `FINEST`.
const HIGHLAND_SHARE: f64 = 1e-12;
const FINEST: f64 = 1e-290;
/// A bound on the error of plain f64 is not tightened below this share of the tolerance.
const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// The shares of the domain by which to step aside from an undefined point, in turn.
const STEPS_ASIDE: [f64; 2] = [1e-15, 1e-9];
/// A local search ends when its steps have shrunk by this factor.
const LAST_STEP: f64 = 1e-9;
/// One that follows slopes takes this many steps at most, each no longer than this many of the first.
const MOST_STRIDES: usize = 200;
const STRIDE: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub x: Point,
    /// Not finite where f is undefined or overflows.
    pub value: f64,
    /// Holds the true value. It is finite only if f is sure to be defined.
    pub bounds: Interval,
}

impl Reading {
    /// How far `value` may be from the truth.
    pub fn error(&self) -> f64 {
        (self.bounds - Interval::point(self.value)).abs().hi
    }

    fn unsure(x: Point, value: f64) -> Self {
        Self { x, value, bounds: Interval::ENTIRE }
    }
}

pub struct Evaluator<'a> {
    pub subject: &'a Subject,
    pub domain: &'a Domain,
    pub constrained: Option<Constrained<'a>>,
    /// A value needs no more digits once it is known this well.
    pub tolerance: f64,
    /// Whether the formula may have a pole within reach, beside which it is allowed to overflow.
    pub may_have_pole: bool,
    /// No value in plain f64 is further from the truth.
    plain_error: f64,
    /// A value also needs no more digits once it is known to this share of itself, or of 1 if that is less.
    share: f64,
    /// Values far above this need fewer digits.
    lowland: f64,
    pub(super) watch: Watch,
    effort_left: Cell<u64>,
    blurred_at: Cell<Option<Point>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(subject: &'a Subject, domain: &'a Domain) -> Self {
        let usual_heights = match subject.surface() {
            Surface::Graph(f) => quartiles(f, domain).unwrap_or(Interval::ZERO),
            Surface::Edge(set) => set.heights,
        };
        let tolerance = COARSEST * usual_heights.width().min(1.0);
        let mut evaluator = Self {
            subject,
            domain,
            constrained: Constrained::of(&subject.formula, domain),
            tolerance,
            may_have_pole: false,
            plain_error: f64::INFINITY,
            share: USABLE_SHARE,
            lowland: usual_heights.lo,
            watch: Watch::default(),
            effort_left: Cell::new(PRECISE_EFFORT),
            blurred_at: Cell::new(None),
        };
        if let Surface::Graph(f) = subject.surface() {
            let reach = domain.reach();
            evaluator.plain_error = plain_error(f, &reach, NEGLIGIBLE_SHARE * tolerance);
            evaluator.may_have_pole = evaluator.trusted_error().is_none() && f.may_have_pole_in(&reach);
        }
        evaluator
    }

    /// It works out no more digits once `watch` is cancelled.
    pub fn watched_by(self, watch: &Watch) -> Self {
        Self { watch: watch.clone(), effort_left: Cell::new(watch.allows(PRECISE_EFFORT)), ..self }
    }

    /// With its effort renewed, and fine enough for a run to `eps`.
    pub fn renewed(&self, eps: f64) -> Self {
        let tolerance = COARSEST.min(eps / 8.0);
        let effort_left = Cell::new(self.watch.allows(PRECISE_EFFORT));
        let (watch, constrained) = (self.watch.clone(), self.constrained.clone());
        Self { tolerance, share: 0.0, watch, constrained, effort_left, blurred_at: Cell::new(None), ..*self }
    }

    /// Whether the formula may have a pole no further from the domain than that is wide.
    pub fn may_have_pole_nearby(&self) -> bool {
        let (program, reach) = (self.subject.program(), self.domain.reach().into_iter());
        let around = reach.map(|side| Interval::around(side.middle(), 1.5 * side.width()));
        program.has_poles()
            && program.may_have_pole_in(&around.chain(self.subject.heights()).collect::<Vec<Interval>>())
    }

    /// The first point read at which f64 had lost its digits.
    pub fn blurred_at(&self) -> Option<Point> {
        self.blurred_at.get()
    }

    /// The error of plain f64, if that is small enough everywhere for no value to need checking.
    pub fn trusted_error(&self) -> Option<f64> {
        (8.0 * self.plain_error <= self.tolerance).then_some(self.plain_error)
    }

    /// Not finite where f is undefined or overflows.
    #[inline]
    pub fn measure(&self, x: &[f64]) -> f64 {
        if self.trusted_error().is_some() { self.subject.program().value(x) } else { self.read(Point::new(x)).value }
    }

    pub fn read(&self, x: Point) -> Reading {
        match self.subject.surface() {
            Surface::Graph(f) => self.read_graph(x, f),
            Surface::Edge(set) => self.read_set(x, set.heights),
        }
    }

    fn read_graph(&self, x: Point, program: &Program) -> Reading {
        let (plain, enclosure) = (program.value(&x), program.range(&Region::at(&x)));
        let is_defined = matches!(enclosure.flaw, None | Some(Flaw::Overflow));
        let mut bounds = if is_defined { enclosure.value } else { Interval::ENTIRE };
        if enclosure.value.abs().lo >= LARGEST_VALUE && (is_defined || !plain.is_nan()) {
            return Reading::unsure(x, f64::INFINITY.copysign(enclosure.value.lo));
        } else if enclosure.flaw == Some(Flaw::Pole) && self.is_on_an_end(x) {
            return Reading::unsure(x, f64::NAN);
        }
        if is_defined && !self.is_usable(bounds) {
            self.blurred_at.set(self.blurred_at.get().or(Some(x)));
        }
        let mut finer = self.precise_values(x);
        while !self.is_fine(bounds) {
            match finer.next() {
                Some(Ok(narrower)) => bounds = narrower,
                Some(Err(Failure::Undefined)) => return Reading::unsure(x, f64::NAN),
                Some(Err(Failure::Unknown)) => {}
                None => break,
            }
        }
        let value = if !bounds.is_finite() {
            if bounds.abs().lo >= LARGEST_VALUE { f64::INFINITY.copysign(bounds.lo) } else { plain }
        } else if bounds.padded(4.0 * f64::EPSILON).contains(plain) && self.is_usable(bounds) {
            plain
        } else {
            // Of all that a value may be, only the top cannot pass for a new minimum.
            bounds.hi
        };
        Reading { x, value, bounds }
    }

    /// Steps aside from a lone undefined point, such as the 0 of sin(x)/x.
    pub fn read_near(&self, x: Point) -> Reading {
        let is_known = |reading: &Reading| reading.bounds.is_finite();
        let there = self.read(x);
        if is_known(&there) {
            return there;
        }
        let near = STEPS_ASIDE.into_iter().flat_map(|share| beside(self.domain, x, share));
        let mut fallback = there;
        for reading in near.map(|x| self.read(x)) {
            if is_known(&reading) {
                return reading;
            } else if fallback.value.is_nan() && reading.value.is_infinite() {
                fallback = reading;
            }
        }
        fallback
    }

    /// A point near `x` that is in the domain, and that any constraints allow.
    pub fn admit(&self, x: Point) -> Option<Point> {
        self.constrained.as_ref().map_or_else(|| self.domain.nearest(x), |constrained| constrained.project(x))
    }

    /// Where a local search ends that begins with steps of this `share` of the domain.
    pub fn bottom_of_well(&self, start: Sample, share: f64) -> Sample {
        let (start, is_bottom) = self.along_constraints(start, share);
        let steps = Point::from_fn(self.domain.n(), |axis| share * self.domain.bounds[axis].width());
        if is_bottom {
            start
        } else {
            descend(start, steps, LAST_STEP, |x| self.admit(x), |x| self.measure(x)).pop().unwrap_or(start)
        }
    }

    /// With constraints, where slopes lead, and whether they balance there. At a kink they do not.
    pub fn along_constraints(&self, start: Sample, share: f64) -> (Sample, bool) {
        let Some(constrained) = &self.constrained else { return (start, false) };
        let end = constrained.descend(start.x, STRIDE * share, MOST_STRIDES).unwrap_or(start);
        (end, constrained.is_balanced(&end.x))
    }

    /// The formula's value with more and more digits, while the effort lasts.
    pub(super) fn precise_values(&self, x: Point) -> impl Iterator<Item = Result<Interval, Failure>> {
        PRECISIONS.into_iter().map_while(move |bits| {
            self.effort_left.set(self.effort_left.get().checked_sub(self.subject.program().precise_cost(bits))?);
            (!self.watch.is_cancelled()).then(|| self.subject.program().precise_value(&x, bits))
        })
    }

    fn is_fine(&self, bounds: Interval) -> bool {
        let inevitable = (64.0 * f64::EPSILON * bounds.abs().lo).max(HIGHLAND_SHARE * (bounds.lo - self.lowland));
        let wanted = self.tolerance.max(self.share * bounds.abs().lo.min(1.0));
        bounds.is_finite() && bounds.width() <= wanted.max(inevitable).max(FINEST)
    }

    /// Whether a margin for rounding can cover a value with these bounds, and leave a run worth having.
    pub fn is_usable(&self, bounds: Interval) -> bool {
        bounds.is_finite() && (self.is_fine(bounds) || bounds.width() <= USABLE_SHARE * bounds.abs().lo.max(1.0))
    }

    fn is_on_an_end(&self, x: Point) -> bool {
        let is_at = |at: f64, end: f64| (at - end).abs() <= END_SLIVER * end.abs();
        x.iter().zip(&self.domain.bounds).any(|(at, side)| is_at(*at, side.lo) || is_at(*at, side.hi))
    }

    /// A point about `share` of the domain from `x` at which f is undefined, or overflows with no pole to blame.
    pub fn undefined_beside(&self, x: Point, share: f64) -> Option<Point> {
        beside(self.domain, x, share).find(|near| {
            let value = self.measure(near);
            value.is_nan() || (value.abs() >= LARGEST_VALUE && !self.may_have_pole)
        })
    }
}

/// The middle half of some plain values, which no pole can stretch.
fn quartiles(f: &Program, domain: &Domain) -> Option<Interval> {
    let values = scattered(&domain.bounds).take(SCATTERED_POINTS).map(|x| f.value(&domain.within_reach(x)));
    let values = Sorted::new(values.filter(|value| value.abs() < LARGEST_VALUE));
    Some(Interval::new(values.quantile(0.25)?, values.quantile(0.75)?))
}

/// Points within reach that are about `share` of the domain away from `x`, along no axis or diagonal.
pub fn beside(domain: &Domain, x: Point, share: f64) -> impl Iterator<Item = Point> {
    (0..1usize << x.len()).filter_map(move |signs| {
        let step = |axis: usize| {
            let size = (share * domain.bounds[axis].width()).max(4.0 * END_SLIVER * x[axis].abs())
                / (1.0 + 0.377 * axis as f64);
            if signs >> axis & 1 == 1 { size } else { -size }
        };
        let near = Point::from_fn(x.len(), |axis| x[axis] + step(axis));
        (domain.within_reach(near) == near).then_some(near)
    })
}
