//! One instruction on intervals, carrying derivatives forward.

use std::array::from_fn;
use std::f64::consts::PI;

use super::Flaw;
use super::unary::size_power;
use crate::base::Interval;
use crate::base::interval::LIBRARY_ERROR;
use crate::formula::program::unary::Unary;
use crate::formula::program::{Binary, Instruction, Select, Squared};

#[derive(Clone, Copy)]
pub struct Jet<const K: usize> {
    pub value: Interval,
    pub slopes: [Interval; K],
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
        let mut jet = match *instruction {
            Instruction::Constant(constant) => {
                let flaw = constant.value.is_nan().then_some(Flaw::Edge);
                Self { value: constant.bounds, slopes: [Interval::ZERO; K], flaw }
            }
            Instruction::Variable(axis) => {
                Self { value: region[axis], slopes: from_fn(|k| direction(k, axis)), flaw: None }
            }
            Instruction::Unary(Unary::Shift(ref offset), a) => {
                Self { value: sum::<SHARP>(jets[a].value, offset.bounds), ..jets[a] }
            }
            Instruction::Unary(Unary::Scale(ref factor), a) => {
                jets[a].chained(product::<SHARP>(jets[a].value, factor.bounds), factor.bounds)
            }
            Instruction::Unary(Unary::Square, a) => {
                let (x, size) = (jets[a].value, jets[a].value.abs());
                jets[a].chained(product::<SHARP>(size, size), x.rough_sum(x))
            }
            Instruction::Binary(Binary::Add, a, b) => jets[a].plus::<SHARP>(&jets[b]),
            Instruction::Binary(Binary::Subtract, a, b) => jets[a].plus::<SHARP>(&jets[b].negated()),
            Instruction::Binary(Binary::Multiply, a, b) => jets[a].times::<SHARP>(&jets[b]),
            Instruction::Unary(unary, a) => jets[a].unary(unary),
            Instruction::Binary(binary, a, b) => jets[a].binary(binary, &jets[b]),
            Instruction::Norm(sum, ref squares) => jets[sum].norm(squares, jets),
            Instruction::Select(select) => Self::select(select, jets),
        };
        if jet.flaw.is_none() && !jet.value.is_finite() {
            jet.flaw = Some(Flaw::Overflow);
        }
        jet
    }

    /// With a flaw that `cause` runs into. No slope has a bound along which `cause` changes.
    #[inline]
    fn flawed(mut self, flaw: Option<Flaw>, cause: &Self) -> Self {
        if flaw.is_some() {
            self.flaw = worse(self.flaw, flaw);
            self.slopes = from_fn(|k| if cause.slopes[k].is_zero() { self.slopes[k] } else { Interval::ENTIRE });
        }
        self
    }

    /// The chain rule, for an outer function with these values and slopes.
    #[inline(always)]
    fn chained(&self, value: Interval, outer: Interval) -> Self {
        let mut slopes = self.slopes;
        slopes.iter_mut().for_each(|slope| *slope = slope_times(*slope, outer));
        Self { value, slopes, flaw: self.flaw }
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        let mut slopes = self.slopes;
        slopes.iter_mut().for_each(|slope| *slope = -*slope);
        Self { value: -self.value, slopes, flaw: self.flaw }
    }

    #[inline(always)]
    fn plus<const SHARP: bool>(&self, other: &Self) -> Self {
        let mut slopes = self.slopes;
        slopes.iter_mut().zip(other.slopes).for_each(|(slope, other)| *slope = slope.rough_sum(other));
        Self { value: sum::<SHARP>(self.value, other.value), slopes, flaw: worse(self.flaw, other.flaw) }
    }

    #[inline(always)]
    fn times<const SHARP: bool>(&self, other: &Self) -> Self {
        let mut slopes = self.slopes;
        for (slope, theirs) in slopes.iter_mut().zip(other.slopes) {
            *slope = slope_times(*slope, other.value).rough_sum(slope_times(theirs, self.value));
        }
        Self { value: product::<SHARP>(self.value, other.value), slopes, flaw: worse(self.flaw, other.flaw) }
    }

    #[inline]
    fn unary(&self, unary: Unary) -> Self {
        let value = unary.range(self.value);
        let outer = if K == 0 { Interval::ZERO } else { unary.slope(self.value, value) };
        self.chained(value, outer).flawed(unary.flaw(self.value, value), self)
    }

    fn binary(&self, binary: Binary, other: &Self) -> Self {
        let (a, b) = (self.value, other.value);
        let (da, db) = (&self.slopes, &other.slopes);
        let flaw = worse(self.flaw, other.flaw);
        match binary {
            Binary::Add => self.plus::<true>(other),
            Binary::Subtract => self.plus::<true>(&other.negated()),
            Binary::Multiply => self.times::<true>(other),
            Binary::Divide => {
                let value = a / b;
                let mut slopes = *da;
                for (slope, theirs) in slopes.iter_mut().zip(db) {
                    let rise = slope.rough_sum(-slope_times(*theirs, value));
                    *slope = if rise.is_zero() { rise } else { rise / b };
                }
                Self { value, slopes, flaw }.flawed(b.contains(0.0).then_some(Flaw::Pole), other)
            }
            Binary::Power if a.lo <= 0.0 => {
                // A negative base has values at whole exponents, of either sign.
                let value = if a.lo < 0.0 { Interval::ENTIRE } else { size_power(a, b) };
                let edge = Some(Flaw::Edge);
                Self { value, slopes: [Interval::ZERO; K], flaw }.flawed(edge, self).flawed(edge, other)
            }
            Binary::Power => self.unary(Unary::Ln).binary(Binary::Multiply, other).unary(Unary::Exp),
            Binary::Min | Binary::Max if a.hi < b.lo || b.hi < a.lo => {
                Self { flaw, ..*if (a.hi < b.lo) == (binary == Binary::Min) { self } else { other } }
            }
            Binary::Min => Self { value: a.min(b), slopes: from_fn(|k| da[k].hull(db[k])), flaw },
            Binary::Max => Self { value: a.max(b), slopes: from_fn(|k| da[k].hull(db[k])), flaw },
            Binary::Atan2 => {
                let cut = (a.contains(0.0) && b.lo <= 0.0).then_some(Flaw::Jump);
                let corners = [a.lo.atan2(b.lo), a.lo.atan2(b.hi), a.hi.atan2(b.lo), a.hi.atan2(b.hi)];
                let angles = if cut.is_some() { Interval::around(0.0, PI) } else { Interval::spanning(corners) };
                let inverse = (a.square() + b.square()).recip();
                let slopes = from_fn(|k| (da[k] * b - db[k] * a) * inverse);
                Self { value: angles.padded(LIBRARY_ERROR), slopes, flaw }.flawed(cut, self).flawed(cut, other)
            }
        }
    }

    /// Across a seam where the pieces meet, the slopes are those of either piece.
    fn select(select: Select, jets: &[Self]) -> Self {
        let test = &jets[select.test];
        if let Some(piece) = select.piece(test.value) {
            return Self { flaw: worse(test.flaw, jets[piece].flaw), ..jets[piece] };
        }
        let (a, b) = (&jets[select.above], &jets[select.below]);
        let jump = worse(test.flaw, (!select.seam.pieces_meet).then_some(Flaw::Jump));
        let slopes = from_fn(|k| a.slopes[k].hull(b.slopes[k]));
        Self { value: a.value.hull(b.value), slopes, flaw: worse(jump, worse(a.flaw, b.flaw)) }.flawed(jump, test)
    }

    /// A norm changes no faster than the norm of the changes of its terms.
    fn norm(&self, squares: &[Squared], jets: &[Self]) -> Self {
        let value = self.value.sqrt();
        let doubled = value.scaled(2.0);
        let slopes = from_fn(|k| {
            let speeds = squares.iter().map(|term| match jets[term.slot].slopes[k] {
                slope if slope.is_zero() => Interval::ZERO,
                slope => slope.square().scaled(term.weight),
            });
            let limit = speeds.fold(Interval::ZERO, Interval::rough_sum).sqrt().hi;
            let limits = Interval::new(-limit, limit);
            if value.lo > 0.0 { (self.slopes[k] / doubled).confined(limits) } else { limits }
        });
        Self { value, slopes, flaw: self.flaw }
    }
}

/// The first, unless it is only an overflow, which leaves a formula defined.
#[inline]
fn worse(first: Option<Flaw>, second: Option<Flaw>) -> Option<Flaw> {
    if first == Some(Flaw::Overflow) { second.or(first) } else { first.or(second) }
}

#[inline(always)]
fn sum<const SHARP: bool>(a: Interval, b: Interval) -> Interval {
    if SHARP { a + b } else { a.rough_sum(b) }
}

#[inline(always)]
fn product<const SHARP: bool>(a: Interval, b: Interval) -> Interval {
    if SHARP { a * b } else { a.rough_product(b) }
}

/// Most slopes are zero, since most parts of a formula have one variable.
#[inline(always)]
fn slope_times(slope: Interval, factor: Interval) -> Interval {
    if slope.is_zero() { slope } else { slope.rough_product(factor) }
}
