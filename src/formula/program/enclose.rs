//! Runs a program on intervals, carrying derivatives forward.

use std::array::from_fn;
use std::f64::consts::PI;

use super::unary::Unary;
use super::{Binary, Flaw, Instruction, Program, Select, Squared};
use crate::base::{Interval, MAX_N};

/// What is known of a formula over a box.
#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    /// Holds the value wherever the formula is defined.
    pub value: Interval,
    /// Holds the derivative along each direction asked for, unless there is a flaw.
    pub slopes: [Interval; MAX_N + 1],
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy)]
struct Jet<const K: usize> {
    value: Interval,
    slopes: [Interval; K],
}

impl Program {
    /// The values over a box, without derivatives.
    pub fn range(&self, region: &[Interval]) -> Enclosure {
        self.enclose(region, 0, |_, _| Interval::ZERO)
    }

    /// The values and the partial derivatives over a box.
    pub fn gradient(&self, region: &[Interval]) -> Enclosure {
        self.enclose(region, region.len(), |k, axis| Interval::point(f64::from(k == axis)))
    }

    /// The values, and the derivatives along `count` directions with components `direction(k, axis)`.
    ///
    /// Differentiating along a direction is tighter at a kink than projecting the gradient's box.
    pub fn enclose(
        &self,
        region: &[Interval],
        count: usize,
        direction: impl Fn(usize, usize) -> Interval,
    ) -> Enclosure {
        match count {
            0 => self.run_jets::<0>(region, &direction),
            1 => self.run_jets::<1>(region, &direction),
            2 => self.run_jets::<2>(region, &direction),
            3 => self.run_jets::<3>(region, &direction),
            4 => self.run_jets::<4>(region, &direction),
            _ => self.run_jets::<{ MAX_N + 1 }>(region, &|k, axis| {
                if k < count { direction(k, axis) } else { Interval::ZERO }
            }),
        }
    }

    /// A bound on the rounding error of `value` at `x`.
    pub fn rounding(&self, x: &[f64]) -> f64 {
        let enclosure = self.range(&Interval::box_at(x));
        if enclosure.flaw.is_none() { enclosure.value.width() } else { 0.0 }
    }

    fn run_jets<const K: usize>(&self, region: &[Interval], direction: &dyn Fn(usize, usize) -> Interval) -> Enclosure {
        let mut jets: Vec<Jet<K>> = Vec::with_capacity(self.instructions.len());
        // Each value has its own flaw, since that of a piece which is not taken does not count.
        let mut flaws: Vec<Option<Flaw>> = Vec::with_capacity(self.instructions.len());
        for instruction in &self.instructions {
            let mut flaw: Option<Flaw> = None;
            let jet = match *instruction {
                Instruction::Constant(value) if value.is_nan() => {
                    flaw = Some(Flaw::Edge);
                    Jet::constant(Interval::ENTIRE)
                }
                Instruction::Constant(value) => Jet::constant(Interval::point(value)),
                Instruction::Variable(axis) => Jet { value: region[axis], slopes: from_fn(|k| direction(k, axis)) },
                Instruction::Unary(unary, a) => {
                    flaw = flaws[a];
                    jets[a].unary(unary, &mut flaw)
                }
                Instruction::Binary(binary, a, b) => {
                    flaw = flaws[a].or(flaws[b]);
                    jets[a].binary(binary, &jets[b], &mut flaw)
                }
                Instruction::Norm(sum, ref squares) => {
                    flaw = flaws[sum];
                    jets[sum].norm(squares, &jets)
                }
                Instruction::Select(select) => Jet::select(select, &jets, &flaws, &mut flaw),
            };
            if flaw.is_none() && !jet.value.is_finite() {
                flaw = Some(Flaw::Overflow);
            }
            jets.push(jet);
            flaws.push(flaw);
        }
        let flaw = flaws[self.result];
        let result = &jets[self.result];
        Enclosure { value: result.value, slopes: from_fn(|k| result.slopes.get(k).copied().unwrap_or_default()), flaw }
    }
}

impl<const K: usize> Jet<K> {
    fn constant(value: Interval) -> Self {
        Self { value, slopes: [Interval::ZERO; K] }
    }

    #[inline]
    fn unary(&self, unary: Unary, flaw: &mut Option<Flaw>) -> Self {
        let value = unary.range(self.value);
        *flaw = flaw.or(unary.flaw(self.value, value));
        let slopes = match unary {
            _ if K == 0 => self.slopes,
            Unary::Shift(_) => self.slopes,
            Unary::Scale(factor) => from_fn(|k| self.slopes[k].scaled(factor)),
            _ => {
                let outer = unary.slope(self.value, value);
                from_fn(|k| self.slopes[k] * outer)
            }
        };
        Self { value, slopes }
    }

    #[inline]
    fn binary(&self, binary: Binary, other: &Self, flaw: &mut Option<Flaw>) -> Self {
        let (a, b) = (self.value, other.value);
        let (da, db) = (&self.slopes, &other.slopes);
        let mut note = |found: Flaw, present: bool| *flaw = flaw.or(present.then_some(found));
        match binary {
            Binary::Add => Self { value: a + b, slopes: from_fn(|k| da[k] + db[k]) },
            Binary::Subtract => Self { value: a - b, slopes: from_fn(|k| da[k] - db[k]) },
            Binary::Multiply => Self { value: a * b, slopes: from_fn(|k| da[k] * b + a * db[k]) },
            Binary::Divide => {
                note(Flaw::Pole, b.contains(0.0));
                let inverse = b.recip();
                let value = a * inverse;
                Self { value, slopes: from_fn(|k| (da[k] - value * db[k]) * inverse) }
            }
            Binary::Power => {
                note(Flaw::Edge, a.lo <= 0.0);
                if a.lo < 0.0 {
                    // A negative base has values at whole exponents, of either sign.
                    return Self { value: Interval::ENTIRE, slopes: [Interval::ENTIRE; K] };
                }
                self.unary(Unary::Ln, flaw).binary(Binary::Multiply, other, flaw).unary(Unary::Exp, flaw)
            }
            Binary::Min | Binary::Max if a.hi < b.lo || b.hi < a.lo => {
                if (a.hi < b.lo) == (binary == Binary::Min) {
                    *self
                } else {
                    *other
                }
            }
            Binary::Min => Self { value: a.min(b), slopes: from_fn(|k| da[k].hull(db[k])) },
            Binary::Max => Self { value: a.max(b), slopes: from_fn(|k| da[k].hull(db[k])) },
            Binary::Atan2 => {
                let crosses_cut = a.contains(0.0) && b.lo <= 0.0;
                note(Flaw::Jump, crosses_cut);
                let corners = [a.lo.atan2(b.lo), a.lo.atan2(b.hi), a.hi.atan2(b.lo), a.hi.atan2(b.hi)];
                let angles = if crosses_cut { Interval::around(0.0, PI) } else { Interval::spanning(corners) };
                let inverse = (a.square() + b.square()).recip();
                Self { value: angles.rising(|angle| angle), slopes: from_fn(|k| (b * da[k] - a * db[k]) * inverse) }
            }
        }
    }

    /// Across a seam where the pieces meet, the slopes are those of either piece.
    fn select(select: Select, jets: &[Self], flaws: &[Option<Flaw>], flaw: &mut Option<Flaw>) -> Self {
        let Select { test, seam, above, below } = select;
        let sign = jets[test].value;
        let taken = if sign.lo > 0.0 || (sign.lo == 0.0 && seam.is_above) {
            Some(above)
        } else {
            (sign.hi < 0.0 || (sign.hi == 0.0 && !seam.is_above)).then_some(below)
        };
        if let Some(piece) = taken {
            *flaw = flaws[test].or(flaws[piece]);
            return jets[piece];
        }
        let jump = (!seam.pieces_meet).then_some(Flaw::Jump);
        *flaw = flaws[test].or(jump).or(flaws[above]).or(flaws[below]);
        let (a, b) = (&jets[above], &jets[below]);
        let slopes = from_fn(|k| if seam.pieces_meet { a.slopes[k].hull(b.slopes[k]) } else { Interval::ENTIRE });
        Self { value: a.value.hull(b.value), slopes }
    }

    /// A norm changes no faster than the norm of the changes of its terms.
    fn norm(&self, squares: &[Squared], jets: &[Self]) -> Self {
        let value = self.value.sqrt();
        let outer = value.recip().scaled(0.5);
        let slopes = from_fn(|k| {
            let speeds = squares.iter().map(|term| jets[term.slot].slopes[k].square().scaled(term.weight));
            let limit = speeds.fold(Interval::ZERO, |sum, speed| sum + speed).sqrt().hi;
            let limits = Interval::new(-limit, limit);
            if value.lo > 0.0 { (self.slopes[k] * outer).confined(limits) } else { limits }
        });
        Self { value, slopes }
    }
}
