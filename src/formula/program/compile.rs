//! Builds a program, folding constants and sharing repeated parts.

use std::collections::HashMap;
use std::f64::consts::{E, LN_2, LN_10, PI};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use super::unary::{Symmetry, Unary};
use super::{Binary, Instruction, Program, Seam, Select, Slot, Squared};

/// A constant gets an instruction only when no cheaper form can absorb it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Known(f64),
    Computed(Slot),
}

use Operand::{Computed, Known};

/// What `lower` builds a program with.
#[derive(Default)]
pub(super) struct Compiler {
    instructions: Vec<Instruction>,
    /// The slots of the instructions with each `Instruction::fingerprint`.
    alike: HashMap<u64, Vec<Slot>>,
}

impl Compiler {
    pub fn finish(mut self, value: Operand) -> Program {
        let result = self.slot(value);
        Program { instructions: self.instructions, result }
    }

    /// Unless it is exact, `value` is the f64 nearest to the number meant.
    pub fn number(&mut self, value: f64, _is_exact: bool) -> Operand {
        Known(value)
    }

    /// What a gap between pieces has for a value.
    pub fn undefined(&mut self) -> Operand {
        Known(f64::NAN)
    }

    pub fn variable(&mut self, index: usize) -> Operand {
        Computed(self.emit(Instruction::Variable(index)))
    }

    pub fn negate(&mut self, operand: Operand) -> Operand {
        self.unary(Unary::Scale(-1.0), operand)
    }

    /// `above` where `test` is positive, and `below` where it is negative.
    pub fn select(&mut self, test: Operand, seam: Seam, above: Operand, below: Operand) -> Operand {
        let select = Select { test: self.slot(test), seam, above: self.slot(above), below: self.slot(below) };
        Computed(self.emit(Instruction::Select(select)))
    }

    fn emit(&mut self, instruction: Instruction) -> Slot {
        let alike = self.alike.entry(instruction.fingerprint()).or_default();
        alike.iter().copied().find(|earlier| self.instructions[*earlier] == instruction).unwrap_or_else(|| {
            // One with a NaN in it equals nothing, and would only lengthen the search.
            if !matches!(instruction, Instruction::Constant(value) if value.is_nan()) {
                alike.push(self.instructions.len());
            }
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

    fn unary(&mut self, unary: Unary, operand: Operand) -> Operand {
        match operand {
            Known(value) => Known(unary.apply(value)),
            Computed(slot) => Computed(self.emit(Instruction::Unary(unary, slot))),
        }
    }

    pub fn binary(&mut self, binary: Binary, a: Operand, b: Operand) -> Operand {
        match (binary, a, b) {
            (Binary::Power, _, Known(power)) if power.is_finite() => self.power(a, power),
            (Binary::Divide, Known(_), Known(0.0)) => Known(f64::NAN),
            (_, Known(a), Known(b)) => Known(binary.apply(a, b)),
            (Binary::Power, Known(E), _) => self.unary(Unary::Exp, b),
            (Binary::Add, Known(c), other) | (Binary::Add, other, Known(c)) if c.is_finite() => {
                self.unary(Unary::Shift(c), other)
            }
            (Binary::Subtract, _, Known(c)) if c.is_finite() => self.unary(Unary::Shift(-c), a),
            (Binary::Multiply, Known(c), other) | (Binary::Multiply, other, Known(c)) if c.is_finite() => {
                self.unary(Unary::Scale(c), other)
            }
            (Binary::Multiply, ..) if a == b => self.unary(Unary::Square, a),
            _ => {
                let instruction = Instruction::Binary(binary, self.slot(a), self.slot(b));
                Computed(self.emit(instruction))
            }
        }
    }

    fn power(&mut self, base: Operand, power: f64) -> Operand {
        if power == 1.0 {
            return base;
        } else if power == 2.0 {
            return self.unary(Unary::Square, base);
        } else if power == 0.0 {
            // Through the base, so that the result is undefined where the base is.
            let zero = self.unary(Unary::Scale(0.0), base);
            return self.unary(Unary::Shift(1.0), zero);
        } else if power.fract() == 0.0 && power.abs() <= 1e6 {
            return self.unary(Unary::IntegerPower(power as i32), base);
        }
        if let Computed(sum) = base
            && (0.5..1.0).contains(&power)
            && let Some(squares) = self.squares(sum)
        {
            let norm = Computed(self.emit(Instruction::Norm(sum, squares.into())));
            return self.power(norm, 2.0 * power);
        }
        self.unary(if power == 0.5 { Unary::Sqrt } else { Unary::RealPower(power, symmetry(power)) }, base)
    }

    /// The terms of `sum`, if it is a sum of squares and constants with positive weights.
    fn squares(&mut self, sum: Slot) -> Option<Vec<Squared>> {
        const MOST_VISITS: usize = 256;
        let mut squares: Vec<Squared> = Vec::new();
        let mut pending = vec![Squared { weight: 1.0, slot: sum }];
        for _ in 0..MOST_VISITS {
            let Some(Squared { weight, slot }) = pending.pop() else { return Some(squares) };
            let part = |slot: Slot, factor: f64| Squared { weight: weight * factor, slot };
            match self.instructions[slot] {
                Instruction::Unary(Unary::Square, root) => squares.push(part(root, 1.0)),
                Instruction::Unary(Unary::IntegerPower(power), base) if power > 0 && power % 2 == 0 => {
                    let root = self.power(Computed(base), f64::from(power / 2));
                    squares.push(part(self.slot(root), 1.0));
                }
                Instruction::Unary(Unary::Scale(factor), inner) if factor > 0.0 => pending.push(part(inner, factor)),
                Instruction::Unary(Unary::Shift(offset), inner) if offset >= 0.0 => pending.push(part(inner, 1.0)),
                Instruction::Binary(Binary::Add, a, b) => pending.extend([part(a, 1.0), part(b, 1.0)]),
                Instruction::Binary(Binary::Divide, a, b) => match self.instructions[b] {
                    Instruction::Constant(divisor) if divisor > 0.0 => pending.push(part(a, 1.0 / divisor)),
                    _ => return None,
                },
                _ => return None,
            }
        }
        None
    }

    fn fold(&mut self, binary: Binary, operands: &[Operand]) -> Operand {
        operands[1..].iter().fold(operands[0], |all, next| self.binary(binary, all, *next))
    }

    fn reciprocal(&mut self, unary: Unary, operand: Operand) -> Operand {
        let inner = self.unary(unary, operand);
        self.power(inner, -1.0)
    }

    fn logarithm(&mut self, operand: Operand, ln_base: Operand) -> Operand {
        let natural = self.unary(Unary::Ln, operand);
        self.binary(Binary::Divide, natural, ln_base)
    }

    pub fn call(&mut self, name: &str, operands: &[Operand]) -> Operand {
        let first = operands[0];
        match (name, operands) {
            ("min", _) => self.fold(Binary::Min, operands),
            ("max", _) => self.fold(Binary::Max, operands),
            ("pow", _) => self.fold(Binary::Power, operands),
            ("sind" | "cosd" | "tand", _) => {
                let (pi, half_turn) = (self.number(PI, false), self.number(180.0, true));
                let degree = self.binary(Binary::Divide, pi, half_turn);
                let angle = self.binary(Binary::Multiply, first, degree);
                self.unary(primitive(&name[..3]), angle)
            }
            ("atan2", _) | ("atan", [_, _]) => self.fold(Binary::Atan2, operands),
            ("sqrt", _) => self.power(first, 0.5),
            ("cbrt", _) => self.power(first, 1.0 / 3.0),
            ("sec", _) => self.reciprocal(Unary::Cos, first),
            ("csc", _) => self.reciprocal(Unary::Sin, first),
            ("sech", _) => self.reciprocal(Unary::Cosh, first),
            ("log10", _) => self.logarithm(first, Known(LN_10)),
            ("log2", _) => self.logarithm(first, Known(LN_2)),
            ("log", &[_, base]) => {
                let ln_base = self.unary(Unary::Ln, base);
                self.logarithm(first, ln_base)
            }
            ("cot", _) => {
                let parts = [self.unary(Unary::Cos, first), self.unary(Unary::Sin, first)];
                self.fold(Binary::Divide, &parts)
            }
            ("log1p", _) => {
                let shifted = self.unary(Unary::Shift(1.0), first);
                self.unary(Unary::Ln, shifted)
            }
            ("expm1", _) => {
                let grown = self.unary(Unary::Exp, first);
                self.unary(Unary::Shift(-1.0), grown)
            }
            ("nthroot", &[_, degree]) => {
                let power = self.binary(Binary::Divide, Known(1.0), degree);
                self.binary(Binary::Power, first, power)
            }
            ("hypot", _) => {
                let squares: Vec<Operand> = operands.iter().map(|side| self.power(*side, 2.0)).collect();
                let sum = self.fold(Binary::Add, &squares);
                self.power(sum, 0.5)
            }
            ("mod", &[_, divisor]) => {
                let quotient = self.binary(Binary::Divide, first, divisor);
                let whole = self.unary(Unary::Floor, quotient);
                let multiple = self.binary(Binary::Multiply, whole, divisor);
                self.binary(Binary::Subtract, first, multiple)
            }
            _ => self.unary(primitive(name), first),
        }
    }
}

impl Instruction {
    /// The same for equal instructions, and seldom for others.
    fn fingerprint(&self) -> u64 {
        let (number, slots) = match *self {
            Self::Constant(value) => (value, [0; 3]),
            Self::Variable(index) => (0.0, [index, 0, 0]),
            Self::Unary(Unary::Scale(value) | Unary::Shift(value) | Unary::RealPower(value, _), a) => {
                (value, [a, 0, 0])
            }
            Self::Unary(Unary::IntegerPower(power), a) => (power.into(), [a, 0, 0]),
            Self::Unary(_, a) | Self::Norm(a, _) => (0.0, [a, 0, 0]),
            Self::Binary(_, a, b) => (0.0, [a, b, 0]),
            Self::Select(Select { test, above, below, .. }) => (0.0, [test, above, below]),
        };
        let mut hasher = DefaultHasher::new();
        (discriminant(self), number.to_bits(), slots).hash(&mut hasher);
        hasher.finish()
    }
}

fn primitive(name: &str) -> Unary {
    match name {
        "sin" => Unary::Sin,
        "cos" => Unary::Cos,
        "tan" => Unary::Tan,
        "exp" => Unary::Exp,
        "ln" | "log" => Unary::Ln,
        "abs" => Unary::Abs,
        "square" => Unary::Square,
        "asin" => Unary::Asin,
        "acos" => Unary::Acos,
        "atan" => Unary::Atan,
        "sinh" => Unary::Sinh,
        "cosh" => Unary::Cosh,
        "tanh" => Unary::Tanh,
        "asinh" => Unary::Asinh,
        "acosh" => Unary::Acosh,
        "atanh" => Unary::Atanh,
        "erf" => Unary::Erf,
        "erfc" => Unary::Erfc,
        "gamma" => Unary::Gamma,
        "sinc" => Unary::Sinc,
        "floor" => Unary::Floor,
        "ceil" => Unary::Ceil,
        "round" => Unary::Round,
        "sign" => Unary::Sign,
        _ => unreachable!("{name} is in the table of functions but has no rule"),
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
