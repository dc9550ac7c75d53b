//! Each named function, made of the instructions that a program has.

use super::Binary;
use super::compile::Operand::Known;
use super::compile::{Compiler, Operand};
use super::unary::Unary;

impl Compiler {
    fn root(&mut self, base: Operand, degree: Operand) -> Operand {
        let one = self.exactly(1.0);
        let power = self.binary(Binary::Divide, one, degree);
        self.binary(Binary::Power, base, power)
    }

    fn reciprocal(&mut self, unary: Unary, operand: Operand) -> Operand {
        let inner = self.unary(unary, operand);
        self.exact_power(inner, -1.0)
    }

    fn logarithm(&mut self, operand: Operand, base: Operand) -> Operand {
        if let (Known(of), Known(base)) = (operand, base)
            && let Some(whole) = self.constants.whole_logarithm(of, base)
        {
            return Known(whole);
        }
        let (ln_base, natural) = (self.unary(Unary::Ln, base), self.unary(Unary::Ln, operand));
        self.binary(Binary::Divide, natural, ln_base)
    }

    pub fn call(&mut self, name: &str, operands: &[Operand]) -> Operand {
        let first = operands[0];
        match (name, operands) {
            ("min", _) => self.fold(Binary::Min, operands),
            ("max", _) => self.fold(Binary::Max, operands),
            ("pow", _) => self.fold(Binary::Power, operands),
            ("sind" | "cosd" | "tand", _) => {
                let (pi, half_turn) = (self.named("pi"), self.exactly(180.0));
                let degree = self.binary(Binary::Divide, pi, half_turn);
                let angle = self.binary(Binary::Multiply, first, degree);
                self.unary(primitive(&name[..3]), angle)
            }
            ("atan2", _) | ("atan", [_, _]) => self.fold(Binary::Atan2, operands),
            ("sqrt", _) => self.exact_power(first, 0.5),
            ("cbrt", _) => {
                let three = self.exactly(3.0);
                self.root(first, three)
            }
            ("sec", _) => self.reciprocal(Unary::Cos, first),
            ("csc", _) => self.reciprocal(Unary::Sin, first),
            ("sech", _) => self.reciprocal(Unary::Cosh, first),
            ("log10" | "log2", _) => {
                let base = self.exactly(if name == "log2" { 2.0 } else { 10.0 });
                self.logarithm(first, base)
            }
            ("log", &[_, base]) => self.logarithm(first, base),
            ("cot", _) => {
                let parts = [self.unary(Unary::Cos, first), self.unary(Unary::Sin, first)];
                self.fold(Binary::Divide, &parts)
            }
            ("log1p", _) => {
                let one = self.exactly(1.0);
                let shifted = self.binary(Binary::Add, first, one);
                self.unary(Unary::Ln, shifted)
            }
            ("expm1", _) => {
                let parts = [self.unary(Unary::Exp, first), self.exactly(1.0)];
                self.fold(Binary::Subtract, &parts)
            }
            ("factorial", _) => {
                let parts = [first, self.exactly(1.0)];
                let next = self.fold(Binary::Add, &parts);
                self.unary(Unary::Gamma, next)
            }
            ("exp2", _) => {
                let two = self.exactly(2.0);
                self.binary(Binary::Power, two, first)
            }
            ("coth" | "csch", _) => {
                let parts =
                    [self.exactly(1.0), self.unary(if name == "coth" { Unary::Tanh } else { Unary::Sinh }, first)];
                self.fold(Binary::Divide, &parts)
            }
            ("nthroot", &[_, degree]) => self.root(first, degree),
            ("hypot", _) => {
                let squares: Vec<Operand> = operands.iter().map(|side| self.unary(Unary::Square, *side)).collect();
                let sum = self.fold(Binary::Add, &squares);
                self.exact_power(sum, 0.5)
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
