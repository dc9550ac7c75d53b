//! Compiles a tree into a program, folding constants and sharing repeated parts.

use std::f64::consts::{E, LN_2, LN_10};

use super::unary::{Symmetry, Unary};
use super::{Binary, Instruction, Program, Slot, Squared};
use crate::formula::tree::{Node, Operator};

/// A constant gets an instruction only when no cheaper form can absorb it.
#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Known(f64),
    Computed(Slot),
}

use Operand::{Computed, Known};

impl Program {
    pub(in crate::formula) fn compile(tree: &Node) -> Self {
        let mut compiler = Compiler::default();
        let value = compiler.node(tree);
        let result = compiler.slot(value);
        Self { instructions: compiler.instructions, result }
    }
}

#[derive(Default)]
struct Compiler {
    instructions: Vec<Instruction>,
}

impl Compiler {
    fn node(&mut self, node: &Node) -> Operand {
        match node {
            Node::Number(value) => Known(*value),
            Node::Constant(constant) => Known(constant.value),
            Node::Variable(index) => Computed(self.emit(Instruction::Variable(*index))),
            Node::Negate(operand) => {
                let operand = self.node(operand);
                self.unary(Unary::Scale(-1.0), operand)
            }
            Node::Chain { first, links } => links.iter().fold(self.node(first), |left, link| {
                let right = self.node(&link.operand);
                self.operator(link.operator, left, right)
            }),
            Node::Power { base, exponent } => {
                let (base, exponent) = (self.node(base), self.node(exponent));
                self.binary(Binary::Power, base, exponent)
            }
            Node::Call { function, arguments } => {
                let operands: Vec<Operand> = arguments.iter().map(|argument| self.node(argument)).collect();
                self.call(function.name, &operands)
            }
        }
    }

    fn emit(&mut self, instruction: Instruction) -> Slot {
        self.instructions.iter().position(|earlier| *earlier == instruction).unwrap_or_else(|| {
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

    fn binary(&mut self, binary: Binary, a: Operand, b: Operand) -> Operand {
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

    fn operator(&mut self, operator: Operator, a: Operand, b: Operand) -> Operand {
        match operator {
            Operator::Add => self.binary(Binary::Add, a, b),
            Operator::Subtract | Operator::AtLeast => self.binary(Binary::Subtract, a, b),
            Operator::AtMost => self.binary(Binary::Subtract, b, a),
            Operator::Multiply => self.binary(Binary::Multiply, a, b),
            Operator::Divide => self.binary(Binary::Divide, a, b),
            Operator::Modulo => self.call("mod", &[a, b]),
            Operator::And => self.binary(Binary::Min, a, b),
            Operator::Or => self.binary(Binary::Max, a, b),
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

    fn call(&mut self, name: &str, operands: &[Operand]) -> Operand {
        let first = operands[0];
        match (name, operands) {
            ("min", _) => self.fold(Binary::Min, operands),
            ("max", _) => self.fold(Binary::Max, operands),
            ("pow", _) => self.fold(Binary::Power, operands),
            ("atan2", _) => self.fold(Binary::Atan2, operands),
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
