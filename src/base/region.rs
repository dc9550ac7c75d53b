//! A box that needs no allocation.

use std::ops::{Deref, DerefMut};

use super::{Extremes, Interval, MAX_N, Point};

/// A side no wider than this share of its ends has too few numbers in it to be halved.
const INDIVISIBLE: f64 = 16.0 * f64::EPSILON;

/// The sides of a box, with room for a set's heights.
#[derive(Clone, Copy, Debug, Default)]
pub struct Region {
    sides: [Interval; MAX_N + 1],
    len: usize,
}

impl Region {
    pub fn new(sides: &[Interval]) -> Self {
        sides.iter().copied().collect()
    }

    /// The box that holds only `x`.
    pub fn at(x: &[f64]) -> Self {
        x.iter().copied().map(Interval::point).collect()
    }

    pub fn middle(&self) -> Point {
        Point::from_fn(self.len, |axis| self[axis].middle())
    }

    /// How much of `whole` it has along `axis`.
    pub fn share(&self, whole: &[Interval], axis: usize) -> f64 {
        self[axis].width() / whole[axis].width()
    }

    /// Of the wanted axes, the one along which it has the most of `whole`, if that is over
    /// `least_share` and f64 can halve it.
    pub fn widest(&self, whole: &[Interval], least_share: f64, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let is_divisible = |axis: usize| self[axis].width() > INDIVISIBLE * self[axis].abs().hi;
        let axes = (0..self.len).filter(|axis| is_wanted(*axis) && is_divisible(*axis));
        let shares = axes.map(|axis| (axis, self.share(whole, axis))).filter(|(_, share)| *share > least_share);
        shares.greatest_by(|(_, share)| *share).map(|(axis, _)| axis)
    }
}

impl FromIterator<Interval> for Region {
    fn from_iter<T: IntoIterator<Item = Interval>>(sides: T) -> Self {
        let mut region = Self::default();
        for side in sides {
            region.sides[region.len] = side;
            region.len += 1;
        }
        region
    }
}

impl Deref for Region {
    type Target = [Interval];

    #[inline]
    fn deref(&self) -> &[Interval] {
        &self.sides[..self.len]
    }
}

impl DerefMut for Region {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Interval] {
        &mut self.sides[..self.len]
    }
}
