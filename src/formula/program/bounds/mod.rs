//! Runs a program on intervals, to bound its values, its slopes and its rounding over a box.

mod backward;
mod close;
mod expansion;
mod jet;
mod memo;
mod rounding;
mod series;
mod special;
mod unary;

use std::array::from_fn;

pub use close::END_SLIVER;
pub use memo::Gradients;
pub use unary::Flaw;

use super::{Program, Slot};
use crate::base::{Interval, MAX_N};
use jet::Jet;

/// What is known of a formula over a box.
#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    /// Holds the value wherever the formula is defined.
    pub value: Interval,
    /// Holds the derivative along each direction asked for. It is unbounded across a flaw.
    pub slopes: [Interval; MAX_N + 1],
    pub flaw: Option<Flaw>,
}

impl Program {
    /// The values over a box, without derivatives.
    pub fn range(&self, region: &[Interval]) -> Enclosure {
        self.outcome(&self.jets::<0, true>(region, &along_axes, |_, _, _| ()))
    }

    /// The values over a box, which are finite only if the formula has no flaw in it.
    pub fn sure_range(&self, region: &[Interval]) -> Interval {
        let enclosure = self.enclose_along::<0>(region, &along_axes);
        if enclosure.flaw.is_none() { enclosure.value } else { Interval::ENTIRE }
    }

    /// The values and the partial derivatives over a box.
    pub fn gradient(&self, region: &[Interval]) -> Enclosure {
        self.enclose(region, region.len(), along_axes)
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
            0 => self.enclose_along::<0>(region, &direction),
            1 => self.enclose_along::<1>(region, &direction),
            2 => self.enclose_along::<2>(region, &direction),
            3 => self.enclose_along::<3>(region, &direction),
            4 => self.enclose_along::<4>(region, &direction),
            _ => self.enclose_along::<{ MAX_N + 1 }>(region, &|k, axis| {
                if k < count { direction(k, axis) } else { Interval::ZERO }
            }),
        }
    }

    /// The mean-value form's lower bound over a box, whose `gradient` is given. `None`, at no cost, where it
    /// could not improve on the values that came with that.
    pub fn mean_value_floor(&self, region: &[Interval], gradient: &Enclosure) -> Option<f64> {
        // Baumann's point of expansion, which makes the form's lower end as high as it can be.
        // An axis that crosses a flaw keeps its whole range.
        let mut pivot = [Interval::ZERO; MAX_N + 1];
        let mut rise = Interval::ZERO;
        for ((pivot, range), slope) in pivot.iter_mut().zip(region).zip(gradient.slopes) {
            *pivot = *range;
            if slope.is_finite() {
                let share = -slope.lo / slope.width();
                *pivot = Interval::point(range.at(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }));
                rise = rise.rough_sum(slope.rough_product(range.rough_sum(-*pivot)));
            }
        }
        let is_hopeless = gradient.flaw.is_none() && gradient.value.hi + rise.lo < gradient.value.lo;
        (!is_hopeless).then(|| (self.enclose_along::<0>(&pivot, &along_axes).value + rise).lo)
    }

    fn enclose_along<const K: usize>(
        &self,
        region: &[Interval],
        direction: &dyn Fn(usize, usize) -> Interval,
    ) -> Enclosure {
        let quick = self.outcome(&self.jets::<K, false>(region, direction, |_, _, _| ()));
        if quick.flaw.is_none() { quick } else { self.sharp::<K>(region, direction) }
    }

    /// At a flaw it may matter that 1 − x² is exactly 0.
    #[inline(never)]
    fn sharp<const K: usize>(&self, region: &[Interval], direction: &dyn Fn(usize, usize) -> Interval) -> Enclosure {
        self.outcome(&self.jets::<K, true>(region, direction, |_, _, _| ()))
    }

    #[inline]
    fn outcome<const K: usize>(&self, jets: &[Jet<K>]) -> Enclosure {
        let jet = &jets[self.result];
        Enclosure {
            value: jet.value(),
            slopes: from_fn(|k| if k < K { jet.slope(k) } else { Interval::ZERO }),
            flaw: jet.flaw,
        }
    }

    /// The jet of every slot. `adjust` may change each, seeing those before it.
    #[inline]
    fn jets<const K: usize, const SHARP: bool>(
        &self,
        region: &[Interval],
        direction: &dyn Fn(usize, usize) -> Interval,
        mut adjust: impl FnMut(Slot, &mut Jet<K>, &[Jet<K>]),
    ) -> Vec<Jet<K>> {
        let mut jets: Vec<Jet<K>> = Vec::with_capacity(self.instructions.len());
        for (slot, instruction) in self.instructions.iter().enumerate() {
            let mut jet = Jet::of::<SHARP>(instruction, &jets, region, direction);
            adjust(slot, &mut jet, &jets);
            jets.push(jet);
        }
        jets
    }
}

fn along_axes(k: usize, axis: usize) -> Interval {
    Interval::point(f64::from(k == axis))
}
