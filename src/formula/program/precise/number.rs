//! Intervals between fractions. Arithmetic on them is exact until the fractions grow too long.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_float::Repr;
use dashu_float::round::mode::{Down, Up};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::base::{Interval, Way, number};

/// Numbers beyond 2 to this power are not followed, and those below its reciprocal count as all but 0.
pub const LARGEST_EXPONENT: isize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Surely so, as for 1/0 or √−1.
    Undefined,
    /// The value is too large, or these digits cannot tell whether there is one.
    Unknown,
}

pub type Outcome = Result<Precise, Failure>;

/// Its order is only for keeping it in a map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precise {
    pub lo: RBig,
    pub hi: RBig,
}

/// The binary logarithm of the size of `value`, to within 1.
pub fn exponent(value: &RBig) -> isize {
    value.numerator().unsigned_abs().bit_len() as isize - value.denominator().bit_len() as isize
}

pub fn power_of_two(exponent: isize) -> RBig {
    let size = UBig::ONE << exponent.unsigned_abs();
    if exponent >= 0 { size.into() } else { RBig::from_parts(IBig::ONE, size) }
}

pub fn to_binary(value: &RBig, bits: usize, way: Way) -> Repr<2> {
    match way {
        Way::Down => value.to_float::<Down, 2>(bits).value().into_repr(),
        Way::Up => value.to_float::<Up, 2>(bits).value().into_repr(),
    }
}

pub fn from_binary(value: Repr<2>) -> Result<RBig, Failure> {
    RBig::try_from(value).map_err(|_| Failure::Unknown)
}

fn shortened(value: RBig, bits: usize, way: Way) -> Result<RBig, Failure> {
    match exponent(&value) {
        size if size > LARGEST_EXPONENT => Err(Failure::Unknown),
        size if size < -LARGEST_EXPONENT => Ok(match way {
            Way::Up if value > RBig::ZERO => power_of_two(-LARGEST_EXPONENT),
            Way::Down if value <= RBig::ZERO => -power_of_two(-LARGEST_EXPONENT),
            _ => RBig::ZERO,
        }),
        _ if value.numerator().unsigned_abs().bit_len().min(value.denominator().bit_len()) <= 2 * bits => Ok(value),
        _ => from_binary(to_binary(&value, bits, way)),
    }
}

impl Precise {
    pub fn point(value: impl Into<RBig>) -> Self {
        let value = value.into();
        Self { lo: value.clone(), hi: value }
    }

    pub fn of(range: Interval) -> Outcome {
        let end = |value: f64| RBig::try_from(value).map_err(|_| Failure::Unknown);
        Ok(Self { lo: end(range.lo)?, hi: end(range.hi)? })
    }

    /// The shortest decimal that reads as `value`.
    pub fn decimal(value: f64) -> Outcome {
        let (digits, power) = number::as_decimal(value).ok_or(Failure::Unknown)?;
        let scale = RBig::from(UBig::from(10u8).pow(power.unsigned_abs() as usize));
        Ok(Self::point(if power >= 0 { RBig::from(digits) * scale } else { RBig::from(digits) / scale }))
    }

    /// The least interval of f64 that holds this one.
    pub fn to_interval(&self) -> Interval {
        let around = |end: &RBig| {
            let nearest = end.to_f64().value();
            match RBig::try_from(nearest).map_or(nearest.total_cmp(&0.0), |nearest| nearest.cmp(end)) {
                Ordering::Less => Interval::new(nearest, nearest.next_up()),
                Ordering::Equal => Interval::point(nearest),
                Ordering::Greater => Interval::new(nearest.next_down(), nearest),
            }
        };
        let Interval { lo, hi } = self.exact().map_or_else(|| around(&self.lo).hull(around(&self.hi)), around);
        // A zero has no sign.
        Interval::new(lo + 0.0, hi + 0.0)
    }

    /// An f64 nearest to the middle.
    pub fn nearest(&self) -> f64 {
        ((&self.lo + &self.hi) / RBig::from(2)).to_f64().value()
    }

    /// The sign of each end, which rounding to f64 could lose.
    pub fn signs(&self) -> Interval {
        let sign = |end: &RBig| f64::from(end.cmp(&RBig::ZERO) as i8);
        Interval::new(sign(&self.lo), sign(&self.hi))
    }

    pub fn exact(&self) -> Option<&RBig> {
        (self.lo == self.hi).then_some(&self.lo)
    }

    pub fn shortened(self, bits: usize) -> Outcome {
        Ok(Self { lo: shortened(self.lo, bits, Way::Down)?, hi: shortened(self.hi, bits, Way::Up)? })
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    pub fn least(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).min(&other.hi).clone() }
    }

    pub fn negated(&self) -> Self {
        Self { lo: -&self.hi, hi: -&self.lo }
    }

    pub fn abs(&self) -> Self {
        let turned = self.negated();
        Self { lo: turned.lo.max(self.lo.clone()).max(RBig::ZERO), hi: turned.hi.max(self.hi.clone()) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { lo: &self.lo + &other.lo, hi: &self.hi + &other.hi }
    }

    pub fn times(&self, other: &Self) -> Self {
        let by = |factor: &RBig| match self.exact() {
            Some(value) => Self::point(value * factor),
            None if *factor >= RBig::ZERO => Self { lo: &self.lo * factor, hi: &self.hi * factor },
            None => Self { lo: &self.hi * factor, hi: &self.lo * factor },
        };
        other.exact().map_or_else(|| by(&other.lo).hull(&by(&other.hi)), by)
    }

    pub fn recip(&self) -> Outcome {
        match self.signs() {
            signs if signs.is_zero() => Err(Failure::Undefined),
            signs if signs.contains(0.0) => Err(Failure::Unknown),
            _ => Ok(Self { lo: RBig::ONE / &self.hi, hi: RBig::ONE / &self.lo }),
        }
    }

    pub fn powi(&self, power: i64, bits: usize) -> Outcome {
        match power {
            0 => Ok(Self::point(1)),
            1 => Ok(self.clone()),
            ..0 => self.recip()?.powi(-power, bits),
            _ if power % 2 == 0 => self.abs().times(&self.abs()).shortened(bits)?.powi(power / 2, bits),
            _ => self.times(&self.powi(power - 1, bits)?).shortened(bits),
        }
    }

    /// The root of this degree, if it is a fraction. The number must not be negative.
    pub fn exact_root(&self, degree: usize) -> Option<Self> {
        let root = |whole: UBig| Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == whole);
        match self.exact()? {
            zero if zero.is_zero() => Some(self.clone()),
            value => {
                let top = root(value.numerator().unsigned_abs())?;
                Some(Self::point(RBig::from_parts(top.into(), root(value.denominator().clone())?)))
            }
        }
    }
}
