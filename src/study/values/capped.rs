//! What a run evaluates: f under any cap, and the rounding of its values.

use std::cell::{Cell, RefCell};

use super::{Evaluator, Reading, Surface};
use crate::base::{Interval, LARGEST_VALUE, Point, Region, Sample};
use crate::formula::Program;
use crate::search::constrained::Constrained;
use crate::search::{Case, Levels, Rule};
use crate::solver::{LocalBound, Objective};

/// A height above the minimum. The lower of it and f has the same minimisers as f, and no poles.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    pub height: f64,
    /// A point of the domain at which f is lower.
    pub under: Point,
    /// Whether f is proved to be above it at every flaw.
    pub hides_flaws: bool,
}

/// It keeps an account of the errors in the values given out.
pub struct Capped<'a> {
    evaluator: &'a Evaluator<'a>,
    cap: Option<Cap>,
    /// With constraints, the lowest allowed point that is known, and the rules that give local bounds.
    lowest_known: Option<Sample>,
    rules: RefCell<Vec<Rule<'a>>>,
    worst_error: Cell<f64>,
    /// The first point at which the error was beyond any margin.
    lost_at: Cell<Option<Point>>,
}

impl<'a> Capped<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, cap: Option<Cap>, lowest_known: Option<Sample>) -> Self {
        let rules = RefCell::new(evaluator.constrained.as_ref().map_or(Vec::new(), Constrained::rules));
        let worst_error = Cell::new(evaluator.trusted_error().unwrap_or(0.0));
        Self { evaluator, cap, lowest_known, rules, worst_error, lost_at: Cell::new(None) }
    }

    pub fn lost_at(&self) -> Option<Point> {
        self.lost_at.get()
    }

    fn ceiling(&self) -> f64 {
        self.cap.map_or(f64::INFINITY, |cap| cap.height)
    }

    fn read(&self, x: Point) -> Reading {
        if let Some(cap) = self.cap {
            let enclosure = self.evaluator.subject.program().range(&Region::at(&x));
            if enclosure.value.lo >= cap.height || (cap.hides_flaws && enclosure.flaw.is_some()) {
                return Reading { x, value: cap.height, bounds: Interval::point(cap.height) };
            }
        }
        let mut reading = self.evaluator.read_near(x);
        if self.evaluator.may_have_pole {
            reading.value = reading.value.clamp(-LARGEST_VALUE, LARGEST_VALUE);
        }
        let value = if reading.value > self.ceiling() { self.ceiling() } else { reading.value };
        Reading { x, value, bounds: reading.bounds.min(Interval::point(self.ceiling())) }
    }
}

impl Objective for Capped<'_> {
    #[inline]
    fn value(&self, x: &[f64]) -> f64 {
        if self.evaluator.trusted_error().is_some() {
            return self.evaluator.measure(x).min(self.ceiling());
        }
        let reading = self.read(Point::new(x));
        if self.evaluator.is_usable(reading.bounds) {
            self.worst_error.set(self.worst_error.get().max(reading.value - reading.bounds.lo));
        } else {
            self.lost_at.set(self.lost_at().or(Some(reading.x)));
        }
        reading.value
    }

    fn admits(&self, x: &[f64], height: f64) -> Option<bool> {
        match self.evaluator.subject.surface() {
            Surface::Graph(_) => (|x: &[f64]| self.value(x)).admits(x, height),
            Surface::Edge(set) => set.judged_by(self.evaluator.may_hold()).admits(x, height),
        }
    }

    fn rounding(&self, x: &[f64]) -> f64 {
        if let Some(error) = self.evaluator.trusted_error() {
            return self.evaluator.subject.program().rounding(x).min(error);
        }
        let Reading { value, bounds, .. } = self.read(Point::new(x));
        if self.evaluator.is_usable(bounds) { bounds.hull(Interval::point(value)).width() } else { 0.0 }
    }

    fn overstatement(&self) -> f64 {
        self.worst_error.get()
    }

    fn local_bound(&self, region: &[Interval], enough: f64) -> Option<LocalBound> {
        let Some(constrained) = self.constrained() else { return self.evaluator.subject.local_bound(region, enough) };
        let mut case = Case::new(Region::new(region), f64::NEG_INFINITY, Levels { ceiling: enough, enough });
        let value =
            if case.survives(&mut self.rules.borrow_mut()) { case.floor } else { case.floor.max(enough.next_up()) };
        Some(LocalBound { value, evaluations: case.runs, work: 1_000 + 16 * constrained.cost() })
    }

    fn constrained(&self) -> Option<&Constrained<'_>> {
        self.evaluator.constrained.as_ref()
    }

    fn lowest_known(&self) -> Option<Sample> {
        self.lowest_known
    }

    fn function(&self) -> Option<&Program> {
        self.evaluator.subject.function()
    }

    fn heights(&self) -> Option<Interval> {
        self.evaluator.subject.heights()
    }

    fn cost(&self) -> u64 {
        self.evaluator.subject.cost()
    }
}
