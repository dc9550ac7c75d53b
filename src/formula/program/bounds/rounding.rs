//! Bounds the rounding error of a run on f64, all over a box at once.
//!
//! An error spreads through a program as a derivative does, so it is carried as one, and each
//! instruction adds its own.

use super::jet::Jet;
use super::special::GAMMA_ERROR;
use crate::base::library::{LIBRARY_ERROR, power_error};
use crate::base::{Interval, Region};
use crate::formula::program::unary::Unary;
use crate::formula::program::{Binary, Instruction, MOST_NORM_PARTS, Program};

/// The logarithm of no f64 is larger in size.
const LARGEST_LOGARITHM: f64 = 745.0;

/// More than a root can make of an underflow among the squares of a norm, and far from underflowing itself.
const UNDERFLOW: f64 = 1e-100;

impl Program {
    /// A bound on the rounding error of `value` at `x`. Infinite at a flaw.
    pub fn rounding(&self, x: &[f64]) -> f64 {
        let enclosure = self.range(&Region::at(x));
        if enclosure.flaw.is_none() {
            enclosure.value.hull(Interval::point(self.value(x))).width()
        } else {
            f64::INFINITY
        }
    }

    /// Nowhere in the box is `value` further than this from the truth. Infinite at a flaw.
    pub fn rounding_over(&self, region: &[Interval]) -> f64 {
        let jets = self.jets::<1, false>(region, &|_, _| Interval::ZERO, |slot, jet, earlier| {
            let own = own_error(&self.instructions[slot], jet.value().abs().hi, earlier);
            jet.add_to_slope(0, Interval::new(-own, own));
            jet.set_value(jet.value() + jet.slope(0));
        });
        let result = jets[self.result];
        if result.flaw.is_none() { result.slope(0).abs().hi } else { f64::INFINITY }
    }
}

fn own_error(instruction: &Instruction, size: f64, earlier: &[Jet<1>]) -> f64 {
    let (relative, absolute) = match *instruction {
        Instruction::Variable(_) | Instruction::Unary(Unary::Abs, _) => return 0.0,
        Instruction::Binary(Binary::Min | Binary::Max, ..) => return 0.0,
        Instruction::Constant(constant) => return constant.error(),
        // Rounding may take the wrong piece.
        Instruction::Select(select) if select.piece(earlier[select.test].value()).is_none() => return f64::INFINITY,
        Instruction::Select(_) => return 0.0,
        Instruction::Unary(Unary::Scale(factor), a) => (f64::EPSILON, factor.error() * earlier[a].value().abs().hi),
        Instruction::Unary(Unary::Shift(offset), _) => (f64::EPSILON, offset.error()),
        Instruction::Unary(Unary::IntegerPower(power), _) => (f64::from(power.abs() + 1) * f64::EPSILON, 0.0),
        Instruction::Unary(Unary::RealPower(power, _), _) => {
            (power_error(power.value) + LARGEST_LOGARITHM * power.error(), 0.0)
        }
        Instruction::Unary(Unary::Gamma, _) => (10.0 * GAMMA_ERROR, 0.0),
        Instruction::Unary(Unary::Square | Unary::Sqrt, _) => (f64::EPSILON, 0.0),
        Instruction::Binary(Binary::Power, _, b) => (2.0 * power_error(earlier[b].value().abs().hi), 0.0),
        Instruction::Unary(..) | Instruction::Binary(Binary::Atan2, ..) => (2.0 * LIBRARY_ERROR, 0.0),
        Instruction::Binary(..) => (f64::EPSILON, 0.0),
        Instruction::Norm(..) => (MOST_NORM_PARTS as f64 * f64::EPSILON, 0.0),
    };
    let error = 1.01 * (relative * size + absolute) + UNDERFLOW;
    if error.is_nan() { f64::INFINITY } else { error }
}
