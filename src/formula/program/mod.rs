//! A compiled formula, and how it runs on f64.

mod bounds;
mod calls;
mod compile;
mod constants;
mod lower;
mod parts;
mod precise;
mod squares;
mod unary;

pub use bounds::{END_SLIVER, Enclosure, Flaw, Gradients};
pub use precise::Failure;

use crate::base::Interval;
use unary::{Unary, with_function};

/// A sum of squares is followed through this many instructions, to see if its root is a norm.
const MOST_NORM_PARTS: usize = 256;

/// The index of the instruction that computes a value.
pub type Slot = usize;

#[derive(Clone, Copy, Debug)]
pub struct Constant {
    /// What a run on f64 uses. NaN if the constant is undefined.
    pub value: f64,
    /// Holds the true value.
    pub bounds: Interval,
    /// Of the precise value, among those of the program.
    pub index: usize,
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Atan2,
}

impl Binary {
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // A zero has no sign.
            Self::Atan2 => libm::atan2(a + 0.0, b + 0.0),
            // The library's power, minimum and maximum would hide an undefined operand.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Power => libm::pow(a, b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }
}

/// One term of a sum of squares: at most `weight * slot²`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Squared {
    pub weight: f64,
    pub slot: Slot,
}

/// What happens where the test of a [`Select`] is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seam {
    /// Whether it belongs to the piece above, as for `>=`, or to the one below, as for `>`.
    pub is_above: bool,
    /// Whether the two pieces are proved equal all along it.
    pub pieces_meet: bool,
}

/// One of two pieces, by the sign of a test. The piece that is not taken may be undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Select {
    pub test: Slot,
    pub seam: Seam,
    pub above: Slot,
    pub below: Slot,
}

impl Select {
    /// The piece that is taken all over this range of the test, if it is one.
    fn piece(self, test: Interval) -> Option<Slot> {
        if test.lo > 0.0 || (test.lo == 0.0 && self.seam.is_above) {
            Some(self.above)
        } else {
            (test.hi < 0.0 || (test.hi == 0.0 && !self.seam.is_above)).then_some(self.below)
        }
    }

    #[inline]
    fn apply(self, value: impl Fn(Slot) -> f64) -> f64 {
        match value(self.test) {
            test if test.is_nan() => test,
            test if test > 0.0 || (test == 0.0 && self.seam.is_above) => value(self.above),
            _ => value(self.below),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    Constant(Constant),
    Variable(usize),
    Unary(Unary, Slot),
    Binary(Binary, Slot, Slot),
    /// The square root of a sum of squares, whose slope stays bounded where the sum is zero.
    Norm(Slot, Box<[Squared]>),
    Select(Select),
}

impl Instruction {
    fn operands(&self) -> impl Iterator<Item = Slot> + use<> {
        let slots = match *self {
            Self::Constant(_) | Self::Variable(_) => [None; 3],
            Self::Unary(_, a) | Self::Norm(a, _) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(select) => [select.test, select.above, select.below].map(Some),
        };
        slots.into_iter().flatten()
    }
}

/// Instructions that each use only earlier ones.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) instructions: Vec<Instruction>,
    pub(super) result: Slot,
    constants: Vec<precise::Outcome>,
}

const LANES: usize = 64;

impl Program {
    /// Roughly the nanoseconds that one evaluation takes, for setting effort limits.
    pub fn cost(&self) -> u64 {
        4 * self.instructions.len() as u64
    }

    /// NaN or infinite where the formula is undefined or overflows.
    pub fn value(&self, x: &[f64]) -> f64 {
        match self.instructions.len() {
            ..=16 => self.run(x, &mut [0.0; 16]),
            17..=96 => self.run(x, &mut [0.0; 96]),
            length => self.run(x, &mut vec![0.0; length]),
        }
    }

    #[inline]
    fn run(&self, x: &[f64], slots: &mut [f64]) -> f64 {
        for (slot, instruction) in self.instructions.iter().enumerate() {
            slots[slot] = match *instruction {
                Instruction::Constant(constant) => constant.value,
                Instruction::Variable(index) => x[index],
                Instruction::Unary(unary, a) => unary.apply(slots[a]),
                Instruction::Binary(binary, a, b) => binary.apply(slots[a], slots[b]),
                Instruction::Norm(sum, _) => slots[sum].sqrt(),
                Instruction::Select(select) => select.apply(|slot| slots[slot]),
            };
        }
        slots[self.result]
    }

    /// The values at many points of `n` coordinates each, equal to `value`'s but found faster.
    pub fn values(&self, points: &[f64], n: usize) -> Vec<f64> {
        let mut slots = vec![[0.0; LANES]; self.instructions.len()];
        let mut values: Vec<f64> = Vec::with_capacity(points.len() / n);
        for batch in points.chunks(n * LANES) {
            for (slot, instruction) in self.instructions.iter().enumerate() {
                let (earlier, later) = slots.split_at_mut(slot);
                let out = &mut later[0];
                match *instruction {
                    Instruction::Constant(constant) => out.fill(constant.value),
                    Instruction::Variable(index) => {
                        out.iter_mut().zip(batch.chunks_exact(n)).for_each(|(out, x)| *out = x[index]);
                    }
                    // Along a row of a grid, only the first variable changes.
                    Instruction::Unary(unary, a)
                        if earlier[a].iter().all(|x| x.to_bits() == earlier[a][0].to_bits()) =>
                    {
                        out.fill(unary.apply(earlier[a][0]))
                    }
                    Instruction::Unary(unary, a) => with_function!(unary, map(out, &earlier[a])),
                    Instruction::Binary(binary, a, b) => {
                        let (a, b) = (&earlier[a], &earlier[b]);
                        match binary {
                            Binary::Add => zip(out, a, b, |a, b| a + b),
                            Binary::Subtract => zip(out, a, b, |a, b| a - b),
                            Binary::Multiply => zip(out, a, b, |a, b| a * b),
                            _ => zip(out, a, b, |a, b| binary.apply(a, b)),
                        }
                    }
                    Instruction::Norm(sum, _) => map(out, &earlier[sum], f64::sqrt),
                    Instruction::Select(select) => {
                        *out = std::array::from_fn(|lane| select.apply(|slot| earlier[slot][lane]))
                    }
                }
            }
            values.extend_from_slice(&slots[self.result][..batch.len() / n]);
        }
        values
    }
}

#[inline]
fn map(out: &mut [f64; LANES], a: &[f64; LANES], function: impl Fn(f64) -> f64) {
    out.iter_mut().zip(a).for_each(|(out, a)| *out = function(*a));
}

#[inline]
fn zip(out: &mut [f64; LANES], a: &[f64; LANES], b: &[f64; LANES], function: impl Fn(f64, f64) -> f64) {
    out.iter_mut().zip(a).zip(b).for_each(|((out, a), b)| *out = function(*a, *b));
}
