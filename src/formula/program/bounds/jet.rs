//! One instruction on intervals, carrying derivatives forward.

use std::array::from_fn;
use std::f64::consts::PI;

use super::Flaw;
use super::unary::size_power;
use crate::base::library::LIBRARY_ERROR;
use crate::base::{Interval, Packed};
use crate::formula::program::unary::Unary;
use crate::formula::program::{Binary, Instruction, Select, Squared};

/// More than all the terms of a norm can lose.
const LOST_TO_UNDERFLOW: f64 = 1e-300;

#[derive(Clone, Copy)]
pub struct Jet<const K: usize> {
    value: Packed,
    slopes: [Packed; K],
    /// Each value has its own, since that of a piece which is not taken does not count.
    pub flaw: Option<Flaw>,
}

impl<const K: usize> Jet<K> {
    /// Unless `SHARP`, sums and products are widened even if they are exact, which is quicker.
    #[inline(always)]
    pub fn of<const SHARP: bool>(
        instruction: &Instruction,
        jets: &[Self],
        region: &[Interval],
        direction: &dyn Fn(usize, usize) -> Interval,
    ) -> Self {
        let Self { value, slopes, flaw } = match *instruction {
            Instruction::Constant(ref constant) => {
                let flaw = constant.value.is_nan().then_some(Flaw::Edge);
                Self { value: constant.bounds.into(), slopes: [Packed::ZERO; K], flaw }
            }
            Instruction::Variable(axis) => {
                Self { value: region[axis].into(), slopes: from_fn(|k| direction(k, axis).into()), flaw: None }
            }
            Instruction::Unary(Unary::Shift(ref offset), a) => {
                Self { value: sum::<SHARP>(jets[a].value, offset.bounds.into()), ..jets[a] }
            }
            Instruction::Unary(Unary::Scale(ref factor), a) => {
                jets[a].chained(product::<SHARP>(jets[a].value, factor.bounds.into()), factor.bounds.into())
            }
            Instruction::Unary(Unary::Square, a) => {
                let (x, size) = (jets[a].value, jets[a].value.abs());
                jets[a].chained(product::<SHARP>(size, size), x + x)
            }
            Instruction::Binary(Binary::Add, a, b) => jets[a].plus::<SHARP>(&jets[b]),
            Instruction::Binary(Binary::Subtract, a, b) => jets[a].plus::<SHARP>(&jets[b].negated()),
            Instruction::Binary(Binary::Multiply, a, b) => jets[a].times::<SHARP>(&jets[b]),
            Instruction::Binary(Binary::Divide, a, b) => jets[a].over::<SHARP>(&jets[b]),
            Instruction::Unary(Unary::IntegerPower(power), a) if !SHARP => jets[a].power(power),
            Instruction::Unary(Unary::Exp, a) => {
                let value = Unary::Exp.range(jets[a].value()).into();
                jets[a].chained(value, value)
            }
            Instruction::Unary(Unary::Sin, a) if K > 0 => {
                let [sin, cos] = jets[a].value().sin_cos();
                jets[a].chained(sin.into(), cos.into())
            }
            Instruction::Unary(Unary::Cos, a) if K > 0 => {
                let [sin, cos] = jets[a].value().sin_cos();
                jets[a].chained(cos.into(), (-sin).into())
            }
            Instruction::Unary(unary, a) => jets[a].unary(unary),
            Instruction::Binary(binary, a, b) => jets[a].binary(binary, &jets[b]),
            Instruction::Norm(sum, ref squares) => jets[sum].norm(squares, jets),
            Instruction::Select(select) => Self::select(select, jets),
        };
        Self { value, slopes, flaw: if value.is_finite() { flaw } else { flaw.or(Some(Flaw::Overflow)) } }
    }

    #[inline]
    pub fn value(&self) -> Interval {
        self.value.into()
    }

    #[inline]
    pub fn slope(&self, k: usize) -> Interval {
        self.slopes[k].into()
    }

    pub fn set_value(&mut self, value: Interval) {
        self.value = value.into();
    }

    pub fn add_to_slope(&mut self, k: usize, more: Interval) {
        self.slopes[k] = self.slopes[k] + more.into();
    }

    /// With a flaw that `cause` runs into. No slope has a bound along which `cause` changes.
    #[inline]
    fn flawed(mut self, flaw: Option<Flaw>, cause: &Self) -> Self {
        if flaw.is_some() {
            self.flaw = worse(self.flaw, flaw);
            self.slopes = from_fn(|k| if cause.slopes[k].is_zero() { self.slopes[k] } else { Interval::ENTIRE.into() });
        }
        self
    }

    /// The chain rule, for an outer function with these values and slopes.
    #[inline(always)]
    fn chained(&self, value: Packed, outer: Packed) -> Self {
        Self { value, slopes: Packed::each_times(self.slopes, outer), flaw: self.flaw }
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { value: -self.value, slopes: from_fn(|k| -self.slopes[k]), flaw: self.flaw }
    }

    #[inline(always)]
    fn plus<const SHARP: bool>(&self, other: &Self) -> Self {
        let slopes = from_fn(|k| self.slopes[k] + other.slopes[k]);
        Self { value: sum::<SHARP>(self.value, other.value), slopes, flaw: worse(self.flaw, other.flaw) }
    }

    #[inline(always)]
    fn times<const SHARP: bool>(&self, other: &Self) -> Self {
        let ours = Packed::each_times(self.slopes, other.value);
        let theirs = Packed::each_times(other.slopes, self.value);
        let slopes = from_fn(|k| ours[k] + theirs[k]);
        Self { value: product::<SHARP>(self.value, other.value), slopes, flaw: worse(self.flaw, other.flaw) }
    }

    #[inline(always)]
    fn over<const SHARP: bool>(&self, other: &Self) -> Self {
        let pole = other.value().contains(0.0).then_some(Flaw::Pole);
        let value = if SHARP || pole.is_some() {
            (self.value() / other.value()).into()
        } else {
            Packed::each_over([self.value], other.value)[0]
        };
        let mut rises = self.slopes;
        if !other.slopes.iter().all(|slope| slope.is_zero()) {
            let theirs = Packed::each_times(other.slopes, -value);
            rises = from_fn(|k| rises[k] + theirs[k]);
        }
        let slopes = Packed::each_over(rises, other.value);
        Self { value, slopes, flaw: worse(self.flaw, other.flaw) }.flawed(pole, other)
    }

    #[inline(always)]
    fn power(&self, power: i32) -> Self {
        match self.value.small_power(power).zip(self.value.small_power(power - 1)) {
            Some((value, lower)) => self.chained(value, lower * Interval::point(power.into()).into()),
            None => self.unary(Unary::IntegerPower(power)),
        }
    }

    fn unary(&self, unary: Unary) -> Self {
        let (x, value) = (self.value(), unary.range(self.value()));
        let outer = if K == 0 { Interval::ZERO } else { unary.slope(x, value) };
        self.chained(value.into(), outer.into()).flawed(unary.flaw(x, value), self)
    }

    fn binary(&self, binary: Binary, other: &Self) -> Self {
        let (a, b) = (self.value(), other.value());
        let flaw = worse(self.flaw, other.flaw);
        match binary {
            Binary::Add => self.plus::<true>(other),
            Binary::Subtract => self.plus::<true>(&other.negated()),
            Binary::Multiply => self.times::<true>(other),
            Binary::Divide => self.over::<true>(other),
            Binary::Power if a.lo <= 0.0 => {
                // A negative base has values at whole exponents, of either sign.
                let value = if a.lo < 0.0 { Interval::ENTIRE } else { size_power(a, b) };
                let edge = Some(Flaw::Edge);
                Self { value: value.into(), slopes: [Packed::ZERO; K], flaw }.flawed(edge, self).flawed(edge, other)
            }
            Binary::Power => self.unary(Unary::Ln).binary(Binary::Multiply, other).unary(Unary::Exp),
            Binary::Min | Binary::Max if a.hi < b.lo || b.hi < a.lo => {
                Self { flaw, ..*if (a.hi < b.lo) == (binary == Binary::Min) { self } else { other } }
            }
            Binary::Min => self.either(other, a.min(b), flaw),
            Binary::Max => self.either(other, a.max(b), flaw),
            Binary::Atan2 => {
                let cut = (a.contains(0.0) && b.lo <= 0.0).then_some(Flaw::Jump);
                let corners = [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)].map(|(y, x)| libm::atan2(y, x));
                let angles = if cut.is_some() { Interval::around(0.0, PI) } else { Interval::spanning(corners) };
                let inverse = (a.square() + b.square()).recip();
                let slopes = from_fn(|k| ((self.slope(k) * b - other.slope(k) * a) * inverse).into());
                Self { value: angles.padded(LIBRARY_ERROR).into(), slopes, flaw }.flawed(cut, self).flawed(cut, other)
            }
        }
    }

    /// With the slopes of whichever of the two is taken.
    fn either(&self, other: &Self, value: Interval, flaw: Option<Flaw>) -> Self {
        Self { value: value.into(), slopes: from_fn(|k| self.slope(k).hull(other.slope(k)).into()), flaw }
    }

    /// Across a seam where the pieces meet, the slopes are those of either piece.
    fn select(select: Select, jets: &[Self]) -> Self {
        let test = &jets[select.test];
        if let Some(piece) = select.piece(test.value()) {
            return Self { flaw: worse(test.flaw, jets[piece].flaw), ..jets[piece] };
        }
        let (a, b) = (&jets[select.above], &jets[select.below]);
        let jump = worse(test.flaw, (!select.seam.pieces_meet).then_some(Flaw::Jump));
        a.either(b, a.value().hull(b.value()), worse(jump, worse(a.flaw, b.flaw))).flawed(jump, test)
    }

    /// A norm changes no faster than the norm of the changes of its terms.
    fn norm(&self, squares: &[Squared], jets: &[Self]) -> Self {
        let (mut speeds, mut sums) = ([0.0; K], [0.0; K]);
        for term in squares {
            for (k, slope) in jets[term.slot].slopes.iter().enumerate() {
                speeds[k] += slope.magnitude();
                sums[k] += term.weight * slope.magnitude() * slope.magnitude();
            }
        }
        let rounding = 1.0 + (squares.len() / 4 + 3) as f64 * f64::EPSILON;
        let limit = |k: usize| if speeds[k] == 0.0 { 0.0 } else { (sums[k] + LOST_TO_UNDERFLOW).sqrt() * rounding };
        let value = self.value().sqrt();
        let slopes = if value.lo > 0.0 {
            Packed::each_over(self.slopes, Interval::new(2.0 * value.lo, 2.0 * value.hi).into())
        } else {
            [Interval::ENTIRE.into(); K]
        };
        Self { value: value.into(), slopes: from_fn(|k| slopes[k].within(limit(k))), flaw: self.flaw }
    }
}

/// The first, unless it is only an overflow, which leaves a formula defined.
#[inline]
fn worse(first: Option<Flaw>, second: Option<Flaw>) -> Option<Flaw> {
    if first == Some(Flaw::Overflow) { second.or(first) } else { first.or(second) }
}

#[inline(always)]
fn sum<const SHARP: bool>(a: Packed, b: Packed) -> Packed {
    if SHARP { (Interval::from(a) + b.into()).into() } else { a + b }
}

#[inline(always)]
fn product<const SHARP: bool>(a: Packed, b: Packed) -> Packed {
    if SHARP { (Interval::from(a) * b.into()).into() } else { a * b }
}
