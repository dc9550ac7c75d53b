//! Bounds on each function of one argument over an interval: its range, its slope and its flaws.

use std::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2, PI};

use super::special;
use super::unary::{Symmetry, Unary};
use crate::base::Interval;

/// Why a slope may have no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Pole,
    Jump,
    Cusp,
    /// The edge of where a power is defined.
    Edge,
    Overflow,
}

impl Unary {
    /// Holds the value wherever in `x` the function is defined.
    #[inline]
    pub fn range(self, x: Interval) -> Interval {
        let apply = |x: f64| self.apply(x);
        match self {
            Self::Scale(factor) => x.scaled(factor),
            Self::Shift(offset) => x + Interval::point(offset),
            Self::Square => x.square(),
            Self::IntegerPower(power) => x.powi(power),
            Self::RealPower(power, symmetry) => match symmetry {
                Symmetry::Undefined => size_power(x.confined(Interval::NON_NEGATIVE), power),
                Symmetry::Even => size_power(x.abs(), power),
                Symmetry::Odd if power > 0.0 => x.rising(apply),
                Symmetry::Odd if x.contains(0.0) => Interval::ENTIRE,
                Symmetry::Odd => x.falling(apply),
            },
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            Self::Exp => x.rising(f64::exp),
            Self::Ln => x.confined(Interval::NON_NEGATIVE).rising(f64::ln),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan if x.may_hold_phase(FRAC_PI_2, PI) => Interval::ENTIRE,
            Self::Asin | Self::Atanh => x.confined(Interval::UNIT).rising(apply),
            Self::Acos => x.confined(Interval::UNIT).falling(apply),
            Self::Cosh => x.abs().rising(apply),
            Self::Acosh => x.max(Interval::ONE).rising(apply),
            Self::Tan | Self::Atan | Self::Sinh | Self::Tanh | Self::Asinh | Self::Erf => x.rising(apply),
            Self::Erfc => x.falling(apply),
            Self::Gamma => special::gamma_range(x),
            Self::Sinc => special::sinc_range(x),
            Self::Floor | Self::Ceil | Self::Round | Self::Sign => Interval::new(apply(x.lo), apply(x.hi)),
        }
    }

    /// Holds the derivative over `x`, where the function takes the values `range`.
    #[inline]
    pub fn slope(self, x: Interval, range: Interval) -> Interval {
        let one = Interval::ONE;
        match self {
            Self::Scale(factor) => Interval::point(factor),
            Self::Shift(_) => one,
            Self::Square => x.scaled(2.0),
            Self::IntegerPower(power) => x.powi(power - 1).scaled(power.into()),
            Self::RealPower(power, symmetry) => {
                // Rounding `power - 1` costs up to 745 units in the last place of the result.
                let slack = Interval::around(1.0, 1e-12);
                let size = size_power(x.abs(), power - 1.0).scaled(power) * slack;
                if symmetry == Symmetry::Even { size * Self::Abs.slope(x, range) } else { size }
            }
            Self::Sqrt => range.recip().scaled(0.5),
            Self::Abs if x.lo > 0.0 => one,
            Self::Abs if x.hi < 0.0 => -one,
            Self::Abs => Interval::UNIT,
            Self::Exp => range,
            Self::Ln => x.recip(),
            Self::Sin => x.cos(),
            Self::Cos => -x.sin(),
            Self::Tan => one + range.square(),
            Self::Asin => (one - x.square()).sqrt().recip(),
            Self::Acos => -Self::Asin.slope(x, range),
            Self::Atan => (one + x.square()).recip(),
            Self::Sinh => Self::Cosh.range(x),
            Self::Cosh => Self::Sinh.range(x),
            Self::Tanh => Self::Cosh.range(x).recip().square(),
            Self::Asinh => (one + x.square()).sqrt().recip(),
            Self::Acosh => (x.square() - one).sqrt().recip(),
            Self::Atanh => (one - x.square()).recip(),
            Self::Erf => {
                Self::Exp.range(-x.square()) * Interval::new(FRAC_2_SQRT_PI.next_down(), FRAC_2_SQRT_PI.next_up())
            }
            Self::Erfc => -Self::Erf.slope(x, range),
            Self::Gamma => range * special::digamma_range(x),
            Self::Sinc => special::sinc_slope(x),
            Self::Floor | Self::Ceil | Self::Round | Self::Sign if range.lo == range.hi => Interval::ZERO,
            Self::Floor | Self::Ceil | Self::Round | Self::Sign => Interval::ENTIRE,
        }
    }

    /// Why the slope may have no bound somewhere in `x`.
    #[inline]
    pub fn flaw(self, x: Interval, range: Interval) -> Option<Flaw> {
        let (flaw, present) = match self {
            Self::IntegerPower(power) => (Flaw::Pole, power < 0 && x.contains(0.0)),
            Self::RealPower(_, Symmetry::Undefined) if x.lo < 0.0 => (Flaw::Edge, true),
            Self::RealPower(power, _) if power < 0.0 => (Flaw::Pole, x.contains(0.0)),
            Self::RealPower(power, _) => (Flaw::Cusp, power < 1.0 && x.contains(0.0)),
            Self::Sqrt => (Flaw::Cusp, x.lo <= 0.0),
            Self::Ln => (Flaw::Pole, x.lo <= 0.0),
            Self::Gamma => (Flaw::Pole, special::holds_pole_of_gamma(x)),
            Self::Tan => (Flaw::Pole, !range.is_finite()),
            Self::Asin | Self::Acos => (Flaw::Cusp, x.abs().hi >= 1.0),
            Self::Acosh => (Flaw::Cusp, x.lo <= 1.0),
            Self::Atanh => (Flaw::Pole, x.abs().hi >= 1.0),
            Self::Floor | Self::Ceil | Self::Round | Self::Sign => (Flaw::Jump, range.lo != range.hi),
            _ => return None,
        };
        present.then_some(flaw)
    }
}

fn size_power(size: Interval, power: f64) -> Interval {
    let raise = |x: f64| x.powf(power);
    if power > 0.0 { size.rising(raise) } else { size.falling(raise) }
}
