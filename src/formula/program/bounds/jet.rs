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
    #[inline]
    pub fn of(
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

    #[inline]
    fn unary(&self, unary: Unary) -> Self {
        let value = unary.range(self.value);
        let slopes = match unary {
            _ if K == 0 => self.slopes,
            Unary::Shift(_) => self.slopes,
            _ => {
                let outer = unary.slope(self.value, value);
                from_fn(|k| self.slopes[k] * outer)
            }
        };
        Self { value, slopes, flaw: self.flaw }.flawed(unary.flaw(self.value, value), self)
    }

    #[inline]
    pub fn binary(&self, binary: Binary, other: &Self) -> Self {
        let (a, b) = (self.value, other.value);
        let (da, db) = (&self.slopes, &other.slopes);
        let flaw = worse(self.flaw, other.flaw);
        match binary {
            Binary::Add => Self { value: a + b, slopes: from_fn(|k| plus(da[k], db[k])), flaw },
            Binary::Subtract => Self { value: a - b, slopes: from_fn(|k| plus(da[k], -db[k])), flaw },
            Binary::Multiply => Self { value: a * b, slopes: from_fn(|k| plus(da[k] * b, db[k] * a)), flaw },
            Binary::Divide => {
                let value = a / b;
                let slope = |k: usize| match plus(da[k], -(db[k] * value)) {
                    rise if rise.is_zero() => rise,
                    rise => rise / b,
                };
                Self { value, slopes: from_fn(slope), flaw }.flawed(b.contains(0.0).then_some(Flaw::Pole), other)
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
        let slopes = from_fn(|k| {
            let speeds = squares.iter().map(|term| jets[term.slot].slopes[k].square().scaled(term.weight));
            let limit = speeds.fold(Interval::ZERO, plus).sqrt().hi;
            let limits = Interval::new(-limit, limit);
            if value.lo > 0.0 { (self.slopes[k] / value.scaled(2.0)).confined(limits) } else { limits }
        });
        Self { value, slopes, flaw: self.flaw }
    }
}

/// The first, unless it is only an overflow, which leaves a formula defined.
#[inline]
fn worse(first: Option<Flaw>, second: Option<Flaw>) -> Option<Flaw> {
    if first == Some(Flaw::Overflow) { second.or(first) } else { first.or(second) }
}

/// Most slopes are zero, since most parts of a formula have one variable.
#[inline]
fn plus(a: Interval, b: Interval) -> Interval {
    if a.is_zero() {
        b
    } else if b.is_zero() {
        a
    } else {
        a + b
    }
}
