//! Intervals for the inner loops: both ends in one register, and widened whether a result is exact or not.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg};

use wide::f64x2;

use super::Interval;

/// Between the inverse of this and itself, no product or quotient of two numbers underflows or overflows.
const TAME: f64 = 1e150;
/// The same for a ninth power.
const TAME_BASE: f64 = 1e30;

/// The lower end is kept negated, so that both ends round upward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packed(f64x2);

impl Packed {
    pub const ZERO: Self = Self(f64x2::ZERO);

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.0.simd_eq(f64x2::ZERO).all()
    }

    #[inline(always)]
    pub fn is_finite(self) -> bool {
        self.0.abs().simd_lt(f64x2::splat(f64::INFINITY)).all()
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        let least = f64x2::ZERO.fast_min(self.0.fast_min((-self).0)).to_array()[0];
        Self(f64x2::from_array([least, self.magnitude()]))
    }

    /// The largest size of a number in it.
    #[inline(always)]
    pub fn magnitude(self) -> f64 {
        self.0.fast_max((-self).0).to_array()[0]
    }

    /// Both ends moved to within `limit` of zero.
    #[inline(always)]
    pub fn within(self, limit: f64) -> Self {
        Self(f64x2::splat(limit).fast_min(f64x2::splat(-limit).fast_max(self.0)))
    }

    /// Each of `all`, times `factor`.
    #[inline(always)]
    pub fn each_times<const K: usize>(all: [Self; K], factor: Self) -> [Self; K] {
        if K > 0 && !Self::are_within(&all, factor, TAME) {
            return from_fn(|k| all[k].carefully(Interval::mul, factor));
        }
        let Interval { lo, hi } = factor.into();
        let upper = |each: Self, lo: f64, hi: f64| (each.0 * lo).fast_max(each.0 * hi);
        if lo >= 0.0 {
            from_fn(|k| Self::raised(upper(all[k], lo, hi)))
        } else {
            from_fn(|k| Self::raised(upper(all[k], lo, hi).fast_max(upper(-all[k], -lo, -hi))))
        }
    }

    /// Each of `all`, over every number of `divisor` but 0.
    #[inline(always)]
    pub fn each_over<const K: usize>(all: [Self; K], divisor: Self) -> [Self; K] {
        let range = Interval::from(divisor);
        if range.contains(0.0) || !Self::are_within(&all, divisor, TAME) {
            return from_fn(|k| if all[k].is_zero() { all[k] } else { all[k].carefully(Interval::div, divisor) });
        }
        let size = range.abs();
        from_fn(|k| {
            let top = if range.lo > 0.0 { all[k] } else { -all[k] }.0;
            Self::raised((top / size.lo).fast_max(top / size.hi))
        })
    }

    /// A power from 2 to 9. `None` for any other, or where it might underflow or overflow.
    #[inline(always)]
    pub fn small_power(self, power: i32) -> Option<Self> {
        let base = if power % 2 == 0 { self.abs() } else { self };
        ((2..=9).contains(&power) && Self::are_within(&[], base, TAME_BASE)).then(|| {
            let ends = (1..power).fold(base.0, |ends, _| ends * base.0.abs());
            Self(ends + ends.abs() * (f64::from(power / 2 + 1) * f64::EPSILON))
        })
    }

    /// Whether every end is zero, or has a size between `most` and its inverse.
    #[inline(always)]
    fn are_within(all: &[Self], other: Self, most: f64) -> bool {
        let is_tame = |each: &Self| {
            let size = each.0.abs();
            size.simd_lt(f64x2::splat(most)) & (size.simd_gt(f64x2::splat(1.0 / most)) | size.simd_eq(f64x2::ZERO))
        };
        all.iter().fold(is_tame(&other), |so_far, each| so_far & is_tame(each)).all()
    }

    #[inline(always)]
    fn raised(ends: f64x2) -> Self {
        Self(ends + ends.abs() * f64::EPSILON)
    }

    #[inline(never)]
    fn carefully(self, operation: fn(Interval, Interval) -> Interval, other: Self) -> Self {
        operation(self.into(), other.into()).into()
    }
}

impl From<Interval> for Packed {
    #[inline(always)]
    fn from(interval: Interval) -> Self {
        Self(f64x2::from_array([-interval.lo, interval.hi]))
    }
}

impl From<Packed> for Interval {
    #[inline(always)]
    fn from(packed: Packed) -> Self {
        let [negated, hi] = packed.0.to_array();
        // A subtraction never gives −0.
        Self::new(0.0 - negated, hi)
    }
}

impl Neg for Packed {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        let [negated, hi] = self.0.to_array();
        Self(f64x2::from_array([hi, negated]))
    }
}

impl Add for Packed {
    type Output = Self;

    /// A sum that underflows is exact, and one that overflows is only known to be large.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::raised(f64x2::splat(f64::MIN).fast_max(self.0 + other.0))
    }
}

impl Mul for Packed {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::each_times([self], other)[0]
    }
}

impl Interval {
    /// The sum, widened whether it is exact or not, which is quicker.
    #[inline(always)]
    pub fn rough_sum(self, other: Self) -> Self {
        (Packed::from(self) + other.into()).into()
    }

    /// The product, widened whether it is exact or not.
    #[inline(always)]
    pub fn rough_product(self, other: Self) -> Self {
        (Packed::from(self) * other.into()).into()
    }
}
