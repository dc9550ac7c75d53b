//! Runs a program with as many digits as are asked for, where f64 has too few.

mod functions;
mod number;

pub use functions::Digits;
pub use number::{Failure, Outcome, Precise};

use super::unary::Unary;
use super::{Binary, Constant, Instruction, Program};
use crate::base::Interval;
use crate::base::number::rounded;

const SHORT_DECIMAL: usize = 12;

impl Program {
    /// Holds the value at `x`, worked out with `bits` binary digits.
    ///
    /// A coordinate that prints as a short decimal stands for it, so that x − 0.3 is 0 at 0.3.
    pub fn precise_value(&self, x: &[f64], bits: usize) -> Result<Interval, Failure> {
        let mut digits = Digits::new(bits);
        let constant = |constant: Constant| self.constants[constant.index].clone();
        let mut slots: Vec<Outcome> = Vec::with_capacity(self.instructions.len());
        for instruction in &self.instructions {
            let outcome = match *instruction {
                Instruction::Constant(value) => constant(value),
                Instruction::Variable(axis) if rounded(x[axis], SHORT_DECIMAL) == x[axis] => Precise::decimal(x[axis]),
                Instruction::Variable(axis) => Precise::of(Interval::point(x[axis])),
                Instruction::Unary(unary, a) => digits.unary(unary, &slots[a], &self.constants),
                Instruction::Binary(binary, a, b) => digits.binary(binary, &slots[a], &slots[b]),
                Instruction::Norm(sum, _) => digits.unary(Unary::Sqrt, &slots[sum], &self.constants),
                Instruction::Select(select) => match &slots[select.test] {
                    Ok(test) => match (select.piece(test.signs()), &slots[select.above], &slots[select.below]) {
                        (Some(piece), ..) => slots[piece].clone(),
                        (None, Ok(above), Ok(below)) => Ok(above.hull(below)),
                        _ => Err(Failure::Unknown),
                    },
                    Err(failure) => Err(*failure),
                },
            };
            slots.push(outcome);
        }
        slots.swap_remove(self.result).map(|value| value.to_interval())
    }

    /// What `precise_value` takes, in the units of `cost`.
    pub fn precise_cost(&self, bits: usize) -> u64 {
        let scale = bits.div_ceil(128) as u64;
        let cost = |instruction: &Instruction| match *instruction {
            Instruction::Unary(unary, _) if !unary.is_rational() => 40_000 * scale * scale.isqrt(),
            Instruction::Binary(Binary::Power | Binary::Atan2, ..) => 80_000 * scale * scale.isqrt(),
            _ => 1_500 * scale,
        };
        self.instructions.iter().map(cost).sum()
    }
}
