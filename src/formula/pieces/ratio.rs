//! Exact fractions. An operation that would overflow gives `None`.

use crate::base::number;
use crate::formula::tree::{Fidelity, Literal};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio {
    pub numerator: i128,
    pub denominator: i128,
}

impl Ratio {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    pub const fn whole(numerator: i128) -> Self {
        Self { numerator, denominator: 1 }
    }

    fn new(numerator: i128, denominator: i128) -> Option<Self> {
        let (mut a, mut b) = (numerator.checked_abs()?, denominator.checked_abs()?);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        let divisor = a * denominator.signum();
        Some(Self { numerator: numerator.checked_div(divisor)?, denominator: denominator / divisor })
    }

    /// The number that was typed, if it is known exactly.
    pub fn of(literal: Literal) -> Option<Self> {
        // The shortest decimal of an exact f64 may be another number.
        if literal.fidelity != Fidelity::Shortest && !(literal.is_exact() && Literal::shown(literal.value).is_exact()) {
            return None;
        }
        let (digits, power) = number::as_decimal(literal.value)?;
        Self::whole(digits.into()).times(Self::whole(10).power(power)?)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let numerator = self
            .numerator
            .checked_mul(other.denominator)?
            .checked_add(other.numerator.checked_mul(self.denominator)?)?;
        Self::new(numerator, self.denominator.checked_mul(other.denominator)?)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        Self::new(self.numerator.checked_mul(other.numerator)?, self.denominator.checked_mul(other.denominator)?)
    }

    pub fn power(self, power: i32) -> Option<Self> {
        let [up, down] = [self.numerator, self.denominator].map(|part| part.checked_pow(power.unsigned_abs()));
        if power >= 0 { Self::new(up?, down?) } else { Self::new(down?, up?) }
    }

    pub fn as_whole(self) -> Option<i32> {
        if self.denominator == 1 { i32::try_from(self.numerator).ok() } else { None }
    }

    pub fn square_root(self) -> Option<Self> {
        let root = |part: i128| part.checked_isqrt().filter(|root| root * root == part);
        Self::new(root(self.numerator)?, root(self.denominator)?)
    }
}
