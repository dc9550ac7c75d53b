//! Interval arithmetic, rounded outward.
//!
//! Every operation returns an interval that holds the exact result for all arguments in its
//! operands. Two things are assumed: the platform's `sin`, `exp` and the like are within four units
//! in the last place, and underflow (an error below 1e-307) does not matter.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Add, Mul, Neg, Sub};

/// The closed range from `lo` to `hi`. Either end may be infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

const ARITHMETIC_ERROR: f64 = f64::EPSILON;
const LIBRARY_ERROR: f64 = 4.0 * f64::EPSILON;

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const UNIT: Self = Self::new(-1.0, 1.0);
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);

    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The box that holds only the point `x`.
    pub fn box_at(x: &[f64]) -> Vec<Self> {
        x.iter().copied().map(Self::point).collect()
    }

    pub fn around(middle: f64, radius: f64) -> Self {
        Self::new(middle - radius, middle + radius)
    }

    /// The least interval that holds every finite value; `EMPTY` if there is none.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        finite.fold(Self::EMPTY, |span, value| span.hull(Self::point(value)))
    }

    /// Widening by a factor keeps zero exact, so a square never seems negative.
    #[inline]
    fn widened(lo: f64, hi: f64, error: f64) -> Self {
        let lo = lo * (1.0 - error.copysign(lo));
        let hi = hi * (1.0 + error.copysign(hi));
        if lo <= hi { Self { lo, hi } } else { Self::ENTIRE }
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

    #[inline]
    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.lo).min(self.hi)
    }

    pub fn halves(self) -> [Self; 2] {
        [Self::new(self.lo, self.middle()), Self::new(self.middle(), self.hi)]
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
        if factor == 0.0 {
            return Self::ZERO;
        }
        let (a, b) = (self.lo * factor, self.hi * factor);
        let (lo, hi) = if factor > 0.0 { (a, b) } else { (b, a) };
        Self::widened(lo, hi, ARITHMETIC_ERROR)
    }

    pub fn recip(self) -> Self {
        if self.lo > 0.0 || self.hi < 0.0 {
            Self::widened(1.0 / self.hi, 1.0 / self.lo, ARITHMETIC_ERROR)
        } else if self.lo == 0.0 && self.hi > 0.0 {
            Self::widened(1.0 / self.hi, f64::INFINITY, ARITHMETIC_ERROR)
        } else {
            Self::ENTIRE
        }
    }

    #[inline]
    pub fn square(self) -> Self {
        let size = self.abs();
        Self::widened(size.lo * size.lo, size.hi * size.hi, ARITHMETIC_ERROR)
    }

    pub fn powi(self, power: i32) -> Self {
        match power {
            0 => Self::ONE,
            1 => self,
            2 => self.square(),
            ..0 => self.powi(-power).recip(),
            _ => {
                let base = if power % 2 == 0 { self.abs() } else { self };
                let error = f64::from(power) * ARITHMETIC_ERROR;
                Self::widened(base.lo.powi(power), base.hi.powi(power), error)
            }
        }
    }

    /// The square root of the part that is not negative.
    pub fn sqrt(self) -> Self {
        let part = self.confined(Self::NON_NEGATIVE);
        Self::widened(part.lo.sqrt(), part.hi.sqrt(), ARITHMETIC_ERROR)
    }

    /// The image under a library function that never decreases.
    #[inline]
    pub fn rising(self, function: impl Fn(f64) -> f64) -> Self {
        Self::widened(function(self.lo), function(self.hi), LIBRARY_ERROR)
    }

    /// The image under a library function that never increases.
    pub fn falling(self, function: impl Fn(f64) -> f64) -> Self {
        Self::widened(function(self.hi), function(self.lo), LIBRARY_ERROR)
    }

    /// Whether the interval may hold `phase` plus a whole number of periods.
    pub fn may_hold_phase(self, phase: f64, period: f64) -> bool {
        let slack = 8.0 * f64::EPSILON * (1.0 + self.abs().hi / period);
        let first = (self.lo - phase) / period - slack;
        let last = (self.hi - phase) / period + slack;
        !self.is_finite() || first.ceil() <= last
    }

    pub fn sin(self) -> Self {
        self.wave(f64::sin, FRAC_PI_2)
    }

    pub fn cos(self) -> Self {
        self.wave(f64::cos, 0.0)
    }

    #[inline]
    fn wave(self, function: impl Fn(f64) -> f64, crest: f64) -> Self {
        let has_crest = self.may_hold_phase(crest, TAU);
        let has_trough = self.may_hold_phase(crest + PI, TAU);
        if has_crest && has_trough {
            return Self::UNIT;
        }
        let (a, b) = (function(self.lo), function(self.hi));
        let lo = if has_trough { -1.0 } else { a.min(b) };
        let hi = if has_crest { 1.0 } else { a.max(b) };
        Self::widened(lo, hi, LIBRARY_ERROR).confined(Self::UNIT)
    }

    /// The Euclidean length of a vector of intervals, without overflow or underflow on the way.
    pub fn norm(components: &[Self]) -> Self {
        let length = |end: fn(Self) -> f64| components.iter().fold(0.0, |sum: f64, part| sum.hypot(end(part.abs())));
        Self::widened(length(|part| part.lo), length(|part| part.hi), 2.0 * LIBRARY_ERROR)
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::widened(self.lo + other.lo, self.hi + other.hi, ARITHMETIC_ERROR)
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
        // An infinite end stands for large finite numbers, so zero times it is zero.
        let product = |a: f64, b: f64| if (a * b).is_nan() { 0.0 } else { a * b };
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let most = |a: f64, b: f64| if a > b { a } else { b };
        let (a, b) = (product(self.lo, other.lo), product(self.lo, other.hi));
        let (c, d) = (product(self.hi, other.lo), product(self.hi, other.hi));
        Self::widened(least(least(a, b), least(c, d)), most(most(a, b), most(c, d)), ARITHMETIC_ERROR)
    }
}
