//! The constants of a program. They are folded with many digits, and kept as intervals.

use std::collections::BTreeMap;

use super::precise::{Digits, Failure, Outcome, Precise};
use super::unary::Unary;
use super::{Binary, Constant};
use crate::base::Interval;

const BITS: usize = 192;

/// After this many sines, logarithms and the like, a long sum of them is folded in f64 intervals.
const MOST_COSTLY_FOLDS: usize = 400;

/// The relative error of a constant that a few library functions have made in f64.
const SHARP_ERROR: f64 = 1e-13;

impl Constant {
    /// The value, if f64 holds it exactly.
    pub fn exact(self) -> Option<f64> {
        (self.bounds.lo == self.bounds.hi).then_some(self.value)
    }

    /// How far `value` may be from the truth.
    pub fn error(self) -> f64 {
        (self.bounds - Interval::point(self.value)).abs().hi
    }

    /// Whether it is finite, and known about as well as f64 allows.
    pub fn is_sharp(self) -> bool {
        self.value.is_finite() && self.error() <= SHARP_ERROR * self.value.abs()
    }
}

pub struct Constants {
    pub precise: Vec<Outcome>,
    known: BTreeMap<Precise, Constant>,
    digits: Digits,
    costly_folds: usize,
}

impl Default for Constants {
    fn default() -> Self {
        Self { precise: Vec::new(), known: BTreeMap::new(), digits: Digits::new(BITS), costly_folds: 0 }
    }
}

impl Constants {
    /// `folded` is what f64 makes of it.
    pub fn add(&mut self, outcome: Outcome, folded: f64) -> Constant {
        if let Some(known) = outcome.as_ref().ok().and_then(|precise| self.known.get(precise)) {
            return *known;
        }
        let bounds = outcome.as_ref().map_or(Interval::ENTIRE, Precise::to_interval);
        let value = match &outcome {
            Err(Failure::Undefined) => f64::NAN,
            Err(Failure::Unknown) => folded,
            Ok(_) if bounds.contains(folded) => folded + 0.0,
            Ok(precise) => precise.nearest(),
        };
        let constant = Constant { value, bounds, index: self.precise.len() };
        // Two constants that are only known roughly may differ, though their bounds are the same.
        if let Ok(precise) = &outcome
            && bounds.hi <= bounds.lo.next_up()
        {
            self.known.insert(precise.clone(), constant);
        }
        self.precise.push(outcome);
        constant
    }

    pub fn exactly(&mut self, value: f64) -> Constant {
        self.add(Precise::of(Interval::point(value)), value)
    }

    pub fn pi(&mut self) -> Constant {
        let pi = self.digits.pi();
        self.add(pi, std::f64::consts::PI)
    }

    pub fn unary(&mut self, unary: Unary, operand: Constant) -> Constant {
        self.costly_folds += usize::from(!unary.is_rational());
        let rough = (!unary.is_rational() && self.costly_folds > MOST_COSTLY_FOLDS)
            .then(|| unary.range(operand.bounds))
            .filter(|range| operand.bounds.is_finite() && unary.flaw(operand.bounds, *range).is_none());
        let outcome = match rough {
            Some(range) => Precise::of(range),
            None => self.digits.unary(unary, &self.precise[operand.index], &self.precise),
        };
        self.add(outcome, unary.apply(operand.value))
    }

    pub fn binary(&mut self, binary: Binary, a: Constant, b: Constant) -> Constant {
        let outcome = self.digits.binary(binary, &self.precise[a.index], &self.precise[b.index]);
        self.add(outcome, binary.apply(a.value, b.value))
    }

    /// The logarithm, if it is a whole number.
    pub fn whole_logarithm(&mut self, of: Constant, base: Constant) -> Option<Constant> {
        let power = (libm::log(of.value) / libm::log(base.value)).round();
        let (of, base) = (self.precise[of.index].as_ref().ok()?, self.precise[base.index].as_ref().ok()?);
        let is_whole = power.abs() <= 1_100.0
            && base.signs().lo > 0.0
            && of.exact()? == base.powi(power as i64, BITS).ok()?.exact()?;
        is_whole.then(|| self.exactly(power))
    }
}
