//! Interval arithmetic, rounded outward.
//!
//! Every operation returns an interval that holds the exact result for all arguments in its
//! operands, through underflow and overflow too. One thing is assumed: that the platform's `sin`,
//! `exp` and the like are as accurate as `library` says.

use std::ops::{Add, Div, Mul, Neg, Sub};

use serde::{Deserialize, Serialize};

use super::directed::{self, TINY, is_exact_product};
use super::library::LIBRARY_ERROR;

/// The closed range from `lo` to `hi`. An infinite end stands for numbers without bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

/// Between the inverse of this and itself, a number is far from underflowing or overflowing.
const ORDINARY: f64 = 1e280;

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const UNIT: Self = Self::new(-1.0, 1.0);
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub const NON_POSITIVE: Self = Self::new(f64::NEG_INFINITY, 0.0);

    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn around(middle: f64, radius: f64) -> Self {
        Self::new(middle - radius, middle + radius)
    }

    /// The least interval that holds every finite value; `EMPTY` if there is none.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        finite.fold(Self::EMPTY, |span, value| span.hull(Self::point(value)))
    }

    /// Holds every number of which these ends are within the relative `error`, or an underflow.
    #[inline]
    pub fn padded(self, error: f64) -> Self {
        Self::checked(directed::lowered(self.lo, error), -directed::lowered(-self.hi, error))
    }

    /// With each end moved out to the next f64.
    pub fn widened(self) -> Self {
        Self::new(self.lo.next_down(), self.hi.next_up())
    }

    #[inline]
    fn checked(lo: f64, hi: f64) -> Self {
        if lo <= hi { Self { lo, hi } } else { Self::ENTIRE }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.lo == 0.0 && self.hi == 0.0
    }

    /// Whether it has numbers on both sides of zero.
    #[inline]
    pub fn straddles_zero(self) -> bool {
        self.lo < 0.0 && self.hi > 0.0
    }

    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    pub fn middle(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// The point a fraction `t` of the way along.
    pub fn at(self, t: f64) -> f64 {
        self.clamp(self.lo * (1.0 - t) + self.hi * t)
    }

    /// The t for which `from + t * rate` lies in it.
    pub fn crossing(self, from: f64, rate: f64) -> Self {
        match rate {
            0.0 if self.contains(from) => Self::ENTIRE,
            0.0 => Self::EMPTY,
            _ => Self::spanning([(self.lo - from) / rate, (self.hi - from) / rate]),
        }
    }

    /// The ends of so many equal steps along it.
    pub fn places(self, steps: usize) -> impl Iterator<Item = f64> + Clone {
        (0..=steps).map(move |step| self.at(step as f64 / steps as f64))
    }

    #[inline]
    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.lo).min(self.hi)
    }

    /// The number in it with the fewest binary digits, which is where kinks and holes tend to lie.
    pub fn simplest(self) -> f64 {
        let size = self.abs();
        let (lo, hi) = (size.lo.to_bits(), size.hi.to_bits());
        match (lo.saturating_sub(1) ^ hi).checked_ilog2() {
            Some(first_difference) if size.lo > 0.0 => {
                f64::from_bits(hi >> first_difference << first_difference).copysign(self.lo)
            }
            _ => 0.0,
        }
    }

    /// One with a missing end is cut ever farther out.
    pub fn halves(self) -> [Self; 2] {
        let cut = match (self.lo.is_finite(), self.hi.is_finite()) {
            (true, true) => self.middle(),
            (true, false) => (self.lo + 3.0 * self.lo.abs().max(1.0)).min(f64::MAX),
            (false, true) => (self.hi - 3.0 * self.hi.abs().max(1.0)).max(f64::MIN),
            (false, false) => 0.0,
        };
        [Self::new(self.lo, cut), Self::new(cut, self.hi)]
    }

    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub fn is_finite(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    pub fn meet(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    /// Both ends moved into `range`.
    pub fn confined(self, range: Self) -> Self {
        Self::new(range.clamp(self.lo), range.clamp(self.hi))
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self::new(self.lo.max(-self.hi).max(0.0), self.hi.max(-self.lo))
    }

    pub fn min(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.min(other.hi))
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.max(other.hi))
    }

    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        self * Self::point(factor)
    }

    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    #[inline]
    pub fn square(self) -> Self {
        let size = self.abs();
        size.times_non_negative(size)
    }

    #[inline]
    fn times_non_negative(self, factor: Self) -> Self {
        let for_lo = if self.lo >= 0.0 { factor.lo } else { factor.hi };
        let for_hi = if self.hi >= 0.0 { factor.hi } else { factor.lo };
        Self::new(directed::product_down(self.lo, for_lo), -directed::product_down(-self.hi, for_hi))
    }

    pub fn powi(self, power: i32) -> Self {
        match power {
            0 => Self::ONE,
            1 => self,
            ..0 => self.powi(-power).recip(),
            _ if power % 2 == 0 => self.square().powi(power / 2),
            _ if self.straddles_zero() => {
                Self::new(Self::point(self.lo).powi(power).lo, Self::point(self.hi).powi(power).hi)
            }
            _ => self.times_non_negative(self.powi(power - 1)),
        }
    }

    /// The square root of the part that is not negative.
    pub fn sqrt(self) -> Self {
        let root = |square: f64, factor: f64| match square.max(0.0).sqrt() {
            root if root * root == square && square >= TINY && is_exact_product(root, root) => root,
            root => root * factor,
        };
        Self::new(root(self.lo, 1.0 - f64::EPSILON), root(self.hi, 1.0 + f64::EPSILON))
    }

    /// The image under a library function that never decreases.
    #[inline]
    pub fn rising(self, function: impl Fn(f64) -> f64) -> Self {
        let [at_lo, at_hi] = self.at_ends(function);
        Self::checked(at_lo.lo, at_hi.hi)
    }

    /// The image under a library function that never increases.
    pub fn falling(self, function: impl Fn(f64) -> f64) -> Self {
        let [at_lo, at_hi] = self.at_ends(function);
        Self::checked(at_hi.lo, at_lo.hi)
    }

    #[inline]
    pub(super) fn at_ends(self, function: impl Fn(f64) -> f64) -> [Self; 2] {
        let at_lo = Self::of_library(self.lo, function(self.lo));
        [at_lo, if self.hi == self.lo { at_lo } else { Self::of_library(self.hi, function(self.hi)) }]
    }

    /// Holds the true value of a library function that gave `result`. Those like ln 1 and cos 0 are exact.
    #[inline]
    pub fn of_library(argument: f64, result: f64) -> Self {
        let is_trivial = |value: f64| value == 0.0 || value.abs() == 1.0;
        let result = Self::point(result);
        let error = LIBRARY_ERROR * result.lo.abs();
        if error > TINY && error < ORDINARY && result.lo.abs() != 1.0 {
            Self::new(result.lo - error, result.lo + error)
        } else if is_trivial(argument) && is_trivial(result.lo) {
            result
        } else {
            result.padded(LIBRARY_ERROR)
        }
    }

    /// The Euclidean length of a vector of intervals, without overflow or underflow on the way.
    pub fn norm(components: &[Self]) -> Self {
        let length = |end: fn(Self) -> f64| {
            let sizes = || components.iter().map(|part| end(part.abs()));
            match sizes().map(|size| size * size).sum::<f64>() {
                squares if (1.0 / ORDINARY..ORDINARY).contains(&squares) => squares.sqrt(),
                _ => sizes().fold(0.0, |sum: f64, size| if size == 0.0 { sum } else { libm::hypot(sum, size) }),
            }
        };
        let length = Self::new(length(|part| part.lo), length(|part| part.hi));
        if length.is_zero() { length } else { length.padded(2.0 * LIBRARY_ERROR).max(Self::ZERO) }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::checked(directed::sum_down(self.lo, other.lo), -directed::sum_down(-self.hi, -other.hi))
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() {
            Self::ZERO
        } else if other.lo >= 0.0 {
            self.times_non_negative(other)
        } else if other.hi <= 0.0 {
            (-self).times_non_negative(-other)
        } else {
            let least = |a: Self| {
                directed::product_down(a.lo.min(0.0), other.hi).min(directed::product_down(a.hi.max(0.0), other.lo))
            };
            Self::new(least(self), -least(-self))
        }
    }
}

/// The quotients by every divisor but 0.
impl Div for Interval {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        if other.straddles_zero() || other.is_zero() {
            return Self::ENTIRE;
        }
        let (top, size) = (if other.hi > 0.0 { self } else { -self }, other.abs());
        let least = |end: f64| directed::quotient_down(end, if end >= 0.0 { size.hi } else { size.lo.abs() });
        Self::checked(least(top.lo), -least(-top.hi))
    }
}
