//! Builds a program, folding constants and sharing repeated parts.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use super::Constant;
use super::constants::Constants;
use super::precise::{Failure, Precise};
use super::unary::{Symmetry, Unary};
use super::{Binary, Instruction, MOST_NORM_PARTS, Program, Seam, Select, Slot, Squared};
use crate::base::Interval;
use crate::formula::tree::{Fidelity, Literal};

/// A higher power is left to the library, since each factor of a product adds its rounding.
const LARGEST_WHOLE_POWER: f64 = 1e6;

/// The weights of a norm's terms lie between this and its inverse.
const LARGEST_WEIGHT: f64 = 1e100;

/// A constant gets an instruction only when no cheaper form can absorb it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Known(Constant),
    Computed(Slot),
}

use Operand::{Computed, Known};

/// What `lower` builds a program with.
#[derive(Default)]
pub(super) struct Compiler {
    instructions: Vec<Instruction>,
    /// The slots of the instructions with each `Instruction::fingerprint`.
    alike: HashMap<u64, Vec<Slot>>,
    pub constants: Constants,
    /// Made when it is first named, so that its powers are known for exponentials.
    e: Option<Operand>,
    /// Whether an argument is first brought to where its function is defined.
    pub continues: bool,
}

impl Compiler {
    pub fn finish(mut self, value: Operand) -> Program {
        let result = self.slot(value);
        Program { instructions: self.instructions, result, constants: self.constants.precise }
    }

    /// Unless it is exact, `value` is the f64 nearest to the number meant.
    pub fn number(&mut self, value: f64, is_exact: bool) -> Operand {
        let bounds = if is_exact { Interval::point(value) } else { Interval::point(value).widened() };
        Known(self.constants.add(Precise::of(bounds), value))
    }

    /// A number that is only known to lie within `bounds`.
    pub fn within(&mut self, bounds: Interval) -> Operand {
        Known(self.constants.add(Precise::of(bounds), bounds.middle()))
    }

    pub fn exactly(&mut self, value: f64) -> Operand {
        self.number(value, true)
    }

    pub fn literal(&mut self, literal: Literal) -> Operand {
        match literal.fidelity {
            Fidelity::Shortest => Known(self.constants.add(Precise::decimal(literal.value), literal.value)),
            _ => self.number(literal.value, literal.is_exact()),
        }
    }

    /// One of `names::CONSTANTS`.
    pub fn named(&mut self, name: &str) -> Operand {
        match name {
            "pi" => Known(self.constants.pi()),
            "tau" => {
                let parts = [self.exactly(2.0), self.named("pi")];
                self.fold(Binary::Multiply, &parts)
            }
            "e" => {
                let one = self.exactly(1.0);
                let e = self.e.unwrap_or_else(|| self.unary(Unary::Exp, one));
                *self.e.insert(e)
            }
            _ => unreachable!("{name} is in the table of constants but has no rule"),
        }
    }

    /// What a gap between pieces has for a value.
    pub fn undefined(&mut self) -> Operand {
        if self.continues { self.exactly(0.0) } else { Known(self.constants.add(Err(Failure::Undefined), f64::NAN)) }
    }

    pub fn variable(&mut self, index: usize) -> Operand {
        Computed(self.emit(Instruction::Variable(index)))
    }

    pub fn negate(&mut self, operand: Operand) -> Operand {
        let minus_one = self.exactly(-1.0);
        self.binary(Binary::Multiply, minus_one, operand)
    }

    /// `above` where `test` is positive, and `below` where it is negative.
    pub fn select(&mut self, test: Operand, seam: Seam, above: Operand, below: Operand) -> Operand {
        let select = Select { test: self.slot(test), seam, above: self.slot(above), below: self.slot(below) };
        Computed(self.emit(Instruction::Select(select)))
    }

    fn emit(&mut self, instruction: Instruction) -> Slot {
        let alike = self.alike.entry(instruction.fingerprint()).or_default();
        alike.iter().copied().find(|earlier| self.instructions[*earlier] == instruction).unwrap_or_else(|| {
            alike.push(self.instructions.len());
            self.instructions.push(instruction);
            self.instructions.len() - 1
        })
    }

    fn slot(&mut self, operand: Operand) -> Slot {
        match operand {
            Known(value) => self.emit(Instruction::Constant(value)),
            Computed(slot) => slot,
        }
    }

    pub fn unary(&mut self, unary: Unary, operand: Operand) -> Operand {
        match operand {
            Known(value) => Known(self.constants.unary(unary, value)),
            Computed(slot) => {
                let slot = self.brought_into(unary.domain(), slot);
                Computed(self.emit(Instruction::Unary(unary, slot)))
            }
        }
    }

    /// A reflection keeps the pole of a logarithm a lone point.
    fn brought_into(&mut self, domain: Interval, slot: Slot) -> Slot {
        if !self.continues || domain == Interval::ENTIRE {
            return slot;
        } else if domain == Interval::NON_NEGATIVE {
            return self.emit(Instruction::Unary(Unary::Abs, slot));
        }
        let mut inside = Computed(slot);
        for (binary, end) in
            [(Binary::Max, domain.lo), (Binary::Min, domain.hi)].into_iter().filter(|(_, end)| end.is_finite())
        {
            let end = self.exactly(end);
            inside = self.binary(binary, inside, end);
        }
        self.slot(inside)
    }

    pub fn binary(&mut self, binary: Binary, a: Operand, b: Operand) -> Operand {
        match (binary, a, b) {
            (Binary::Power, _, Known(power)) if power.is_sharp() => self.power(a, power),
            (Binary::Power, ..) if Some(a) == self.e => self.unary(Unary::Exp, b),
            (_, Known(a), Known(b)) => Known(self.constants.binary(binary, a, b)),
            (Binary::Add, Known(c), other) | (Binary::Add, other, Known(c)) if c.is_sharp() => {
                self.unary(Unary::Shift(c), other)
            }
            (Binary::Subtract, _, Known(c)) if c.is_sharp() => {
                let negated = self.negate(b);
                self.binary(Binary::Add, a, negated)
            }
            (Binary::Multiply, Known(c), other) | (Binary::Multiply, other, Known(c)) if c.is_sharp() => {
                self.unary(Unary::Scale(c), other)
            }
            (Binary::Multiply, ..) if a == b => self.unary(Unary::Square, a),
            (Binary::Power, Computed(base), _) if self.continues => {
                let instruction =
                    Instruction::Binary(binary, self.brought_into(Interval::NON_NEGATIVE, base), self.slot(b));
                Computed(self.emit(instruction))
            }
            _ => {
                let instruction = Instruction::Binary(binary, self.slot(a), self.slot(b));
                Computed(self.emit(instruction))
            }
        }
    }

    fn power(&mut self, base: Operand, power: Constant) -> Operand {
        match power.exact() {
            Some(1.0) => return base,
            Some(2.0) => return self.unary(Unary::Square, base),
            Some(0.0) => {
                // Through the base, so that the result is undefined where the base is.
                let (zero, one) = (self.unary(Unary::Scale(power), base), self.exactly(1.0));
                return self.binary(Binary::Add, zero, one);
            }
            Some(whole) if whole.fract() == 0.0 && whole.abs() <= LARGEST_WHOLE_POWER => {
                return self.unary(Unary::IntegerPower(whole as i32), base);
            }
            _ => {}
        }
        if let Computed(sum) = base
            && (0.5..1.0).contains(&power.value)
            && let Some(squares) = self.squares(sum)
        {
            let norm = Computed(self.emit(Instruction::Norm(sum, squares.into())));
            let doubled = self.constants.binary(Binary::Add, power, power);
            return self.power(norm, doubled);
        }
        let is_root = power.exact() == Some(0.5);
        self.unary(if is_root { Unary::Sqrt } else { Unary::RealPower(power, symmetry(power.value)) }, base)
    }

    pub fn exact_power(&mut self, base: Operand, power: f64) -> Operand {
        let power = self.constants.exactly(power);
        self.power(base, power)
    }

    /// The terms of `sum`, if it is a sum of squares and constants with positive weights.
    fn squares(&mut self, sum: Slot) -> Option<Vec<Squared>> {
        // Other weights could magnify an underflow, or a doubtful constant, beyond what a norm allows for.
        let is_plain = |c: Constant| c.bounds.lo > 0.0 && c.error() <= f64::EPSILON * c.value;
        let mut squares: Vec<Squared> = Vec::new();
        let mut pending = vec![Squared { weight: 1.0, slot: sum }];
        for _ in 0..MOST_NORM_PARTS {
            let Some(Squared { weight, slot }) = pending.pop() else { return Some(squares) };
            let part = |slot: Slot, factor: Interval| Squared { weight: factor.scaled(weight).hi, slot };
            let whole = |slot: Slot| Squared { weight, slot };
            match self.instructions[slot] {
                _ if !(1.0 / LARGEST_WEIGHT..LARGEST_WEIGHT).contains(&weight) => return None,
                Instruction::Unary(Unary::Square, root) => squares.push(whole(root)),
                Instruction::Unary(Unary::IntegerPower(power @ 1..=64), base) if power % 2 == 0 => {
                    let root = self.exact_power(Computed(base), f64::from(power / 2));
                    squares.push(whole(self.slot(root)));
                }
                Instruction::Unary(Unary::Scale(factor), inner) if is_plain(factor) => {
                    pending.push(part(inner, factor.bounds));
                }
                Instruction::Unary(Unary::Shift(offset), inner) if is_plain(offset) || offset.bounds.is_zero() => {
                    pending.push(whole(inner));
                }
                Instruction::Binary(Binary::Add, a, b) => pending.extend([whole(a), whole(b)]),
                Instruction::Binary(Binary::Divide, a, b) => match self.instructions[b] {
                    Instruction::Constant(divisor) if is_plain(divisor) => {
                        pending.push(part(a, divisor.bounds.recip()))
                    }
                    _ => return None,
                },
                _ => return None,
            }
        }
        None
    }

    pub fn fold(&mut self, binary: Binary, operands: &[Operand]) -> Operand {
        operands[1..].iter().fold(operands[0], |all, next| self.binary(binary, all, *next))
    }
}

impl Instruction {
    /// The same for equal instructions, and seldom for others.
    fn fingerprint(&self) -> u64 {
        let number = match *self {
            Self::Constant(c) | Self::Unary(Unary::Scale(c) | Unary::Shift(c) | Unary::RealPower(c, _), _) => c.index,
            Self::Variable(index) => index,
            Self::Unary(Unary::IntegerPower(power), _) => power as usize,
            _ => 0,
        };
        let mut hasher = DefaultHasher::new();
        (discriminant(self), number).hash(&mut hasher);
        self.operands().for_each(|slot| slot.hash(&mut hasher));
        hasher.finish()
    }
}

/// A power that is a fraction with an odd denominator has a real value for a negative base.
fn symmetry(power: f64) -> Symmetry {
    let numerators = (1..100).step_by(2).map(|denominator| power * f64::from(denominator));
    let mut whole = numerators.filter(|value| (value - value.round()).abs() <= 4.0 * f64::EPSILON * value.abs());
    match whole.next() {
        Some(numerator) if numerator.round() % 2.0 == 0.0 => Symmetry::Even,
        Some(_) => Symmetry::Odd,
        None => Symmetry::Undefined,
    }
}
