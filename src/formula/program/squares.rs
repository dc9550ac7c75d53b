//! Completes the squares of a polynomial that was typed in expanded form.
//!
//! Its terms cancel all along a curve or a surface of minimisers, and intervals cannot see that. The
//! squares are only guessed: what they leave over is worked out in intervals, so any guess is sound.

use std::array::from_fn;
use std::collections::BTreeMap;

use super::compile::{Compiler, Operand};
use super::unary::Unary;
use super::{Binary, Instruction, Program};
use crate::base::{Interval, MAX_N};

const MOST_INSTRUCTIONS: usize = 500;
const MOST_TERMS: usize = 100;
const MOST_SQUARES: usize = 2 * MAX_N;
const HIGHEST_DEGREE: i32 = 12;

/// Ordered by degree first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial {
    degree: i32,
    powers: [i32; MAX_N],
}

impl Monomial {
    fn new(power: impl FnMut(usize) -> i32) -> Self {
        let powers: [i32; MAX_N] = from_fn(power);
        Self { degree: powers.iter().sum(), powers }
    }

    fn over(self, divisor: Self) -> Option<Self> {
        let quotient = Self::new(|axis| self.powers[axis] - divisor.powers[axis]);
        quotient.powers.iter().all(|power| *power >= 0).then_some(quotient)
    }
}

#[derive(Clone, Default)]
struct Polynomial(BTreeMap<Monomial, Interval>);

impl Polynomial {
    fn constant(value: Interval) -> Self {
        Self([(Monomial::default(), value)].into())
    }

    /// This, plus `a` times `b`. `None` if that is too large.
    fn plus_product(&self, a: &Self, b: &Self) -> Option<Self> {
        let mut sum = self.clone();
        for (left, ours) in &a.0 {
            for (right, theirs) in &b.0 {
                let total = sum.0.entry(Monomial::new(|axis| left.powers[axis] + right.powers[axis])).or_default();
                *total = *total + *ours * *theirs;
            }
        }
        (sum.0.len() <= MOST_TERMS && sum.0.keys().all(|monomial| monomial.degree <= HIGHEST_DEGREE)).then_some(sum)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Self::default().plus_product(self, other)
    }

    fn plus_multiple(&self, factor: f64, other: &Self) -> Option<Self> {
        self.plus_product(&Self::constant(Interval::point(factor)), other)
    }

    /// The terms that are more than rounding, highest first.
    fn terms(&self) -> impl Iterator<Item = (Monomial, f64)> {
        let sure = self.0.iter().rev().filter(|(_, factor)| !factor.contains(0.0));
        sure.map(|(monomial, factor)| (*monomial, factor.middle()))
    }

    fn compiled(&self, compiler: &mut Compiler) -> Operand {
        let mut terms = vec![compiler.exactly(0.0)];
        for (monomial, factor) in self.0.iter().filter(|(_, factor)| !factor.is_zero()) {
            let mut factors = vec![compiler.within(*factor)];
            for (axis, power) in monomial.powers.into_iter().enumerate().filter(|(_, power)| *power > 0) {
                let variable = compiler.variable(axis);
                factors.push(compiler.exact_power(variable, power.into()));
            }
            terms.push(compiler.fold(Binary::Multiply, &factors));
        }
        compiler.fold(Binary::Add, &terms)
    }
}

/// A formula as a sum of squares with positive weights, and a rest that is all but linear.
struct Squares {
    squares: Vec<(f64, Polynomial)>,
    rest: Polynomial,
}

impl Squares {
    fn compiled(&self) -> Program {
        let mut compiler = Compiler::default();
        let mut terms = vec![self.rest.compiled(&mut compiler)];
        for (weight, root) in &self.squares {
            let (weight, root) = (compiler.exactly(*weight), root.compiled(&mut compiler));
            terms.push(compiler.fold(Binary::Multiply, &[root, root, weight]));
        }
        let sum = compiler.fold(Binary::Add, &terms);
        compiler.finish(sum)
    }

    /// Takes the square that begins with the `leading` term out of the rest, as a root is taken by long division.
    fn complete(&mut self, leading: Monomial, weight: f64) -> Option<()> {
        let half = Monomial::new(|axis| leading.powers[axis] / 2);
        if leading.over(half) != Some(half) || weight <= 0.0 || self.squares.len() == MOST_SQUARES {
            return None;
        }
        let (mut root, mut last) = (Polynomial([(half, Interval::ONE)].into()), half);
        loop {
            let left = self.rest.plus_multiple(-weight, &root.times(&root)?)?;
            let quotient = |(monomial, factor): (Monomial, f64)| Some((monomial.over(half)?, 0.5 * factor / weight));
            let next = left.terms().filter_map(quotient).find(|(next, factor)| *next < last && factor.is_finite());
            let Some((monomial, factor)) = next else {
                self.rest = left;
                self.squares.push((weight, root));
                return Some(());
            };
            root.0.insert(monomial, Interval::point(factor));
            last = monomial;
        }
    }
}

impl Program {
    /// The same function, to be run on intervals. `None` unless it is a small polynomial whose squares can be completed.
    pub fn with_squares_completed(&self) -> Option<Self> {
        let mut all = Squares { squares: Vec::new(), rest: self.polynomial()? };
        loop {
            let leading = all.rest.terms().next();
            match leading {
                Some((monomial, weight)) if monomial.degree > 1 && weight.is_finite() => {
                    all.complete(monomial, weight)?
                }
                _ => return Some(all.compiled()),
            }
        }
    }

    fn polynomial(&self) -> Option<Polynomial> {
        if self.instructions.len() > MOST_INSTRUCTIONS {
            return None;
        }
        let mut slots: Vec<Polynomial> = Vec::new();
        for instruction in &self.instructions {
            slots.push(match *instruction {
                Instruction::Constant(constant) => Polynomial::constant(constant.bounds),
                Instruction::Variable(own) => {
                    Polynomial([(Monomial::new(|axis| (axis == own).into()), Interval::ONE)].into())
                }
                Instruction::Unary(Unary::Scale(factor), a) => slots[a].times(&Polynomial::constant(factor.bounds))?,
                Instruction::Unary(Unary::Shift(offset), a) => {
                    Polynomial::constant(offset.bounds).plus_multiple(1.0, &slots[a])?
                }
                Instruction::Unary(Unary::Square, a) => slots[a].times(&slots[a])?,
                Instruction::Unary(Unary::IntegerPower(power @ 1..=HIGHEST_DEGREE), a) => {
                    (1..power).try_fold(slots[a].clone(), |product, _| product.times(&slots[a]))?
                }
                Instruction::Binary(Binary::Add, a, b) => slots[a].plus_multiple(1.0, &slots[b])?,
                Instruction::Binary(Binary::Subtract, a, b) => slots[a].plus_multiple(-1.0, &slots[b])?,
                Instruction::Binary(Binary::Multiply, a, b) => slots[a].times(&slots[b])?,
                Instruction::Binary(Binary::Divide, a, b) => match self.instructions[b] {
                    Instruction::Constant(divisor) => slots[a].times(&Polynomial::constant(divisor.bounds.recip()))?,
                    _ => return None,
                },
                _ => return None,
            });
        }
        Some(slots.swap_remove(self.result))
    }
}
