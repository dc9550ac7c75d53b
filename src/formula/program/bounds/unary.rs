//! Bounds on each function of one argument over an interval: its range, its slope and its flaws.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::special;
use crate::base::Interval;
use crate::base::library::power_error;
use crate::formula::program::unary::{Symmetry, Unary};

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
    /// Holds every argument at which the function is defined.
    pub fn domain(self) -> Interval {
        match self {
            Self::Sqrt | Self::Ln | Self::RealPower(_, Symmetry::Undefined) => Interval::NON_NEGATIVE,
            Self::Asin | Self::Acos | Self::Atanh => Interval::UNIT,
            Self::Acosh => Interval::new(1.0, f64::INFINITY),
            _ => Interval::ENTIRE,
        }
    }

    /// Holds the value wherever in `x` the function is defined.
    #[inline]
    pub fn range(self, x: Interval) -> Interval {
        let apply = |x: f64| self.apply(x);
        match self {
            Self::Scale(factor) => x * factor.bounds,
            Self::Shift(offset) => x + offset.bounds,
            Self::Square => x.square(),
            Self::IntegerPower(power) => x.powi(power),
            Self::RealPower(power, symmetry) => {
                let of_positive = |x: Interval| size_power(x.max(Interval::ZERO), power.bounds);
                match symmetry {
                    Symmetry::Even => of_positive(x.abs()),
                    Symmetry::Odd if x.straddles_zero() => of_positive(x).hull(-of_positive(-x)),
                    Symmetry::Odd if x.lo < 0.0 => -of_positive(-x),
                    Symmetry::Odd | Symmetry::Undefined => of_positive(x),
                }
            }
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            Self::Exp => x.rising(libm::exp).max(Interval::ZERO),
            Self::Ln => x.confined(Interval::NON_NEGATIVE).rising(libm::log),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan if holds_pole_of_tan(x) => Interval::ENTIRE,
            Self::Asin | Self::Atanh => x.confined(Interval::UNIT).rising(apply),
            Self::Acos => x.confined(Interval::UNIT).falling(apply),
            Self::Cosh => x.abs().rising(apply).max(Interval::ONE),
            Self::Acosh => x.max(Interval::ONE).rising(apply),
            Self::Tan | Self::Atan | Self::Sinh | Self::Asinh => x.rising(apply),
            Self::Tanh | Self::Erf => x.rising(apply).confined(Interval::UNIT),
            Self::Erfc => x.falling(apply).max(Interval::ZERO),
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
            Self::Scale(factor) => factor.bounds,
            Self::Shift(_) => one,
            Self::Square => x.scaled(2.0),
            Self::IntegerPower(power) => x.powi(power - 1).scaled(power.into()),
            Self::RealPower(power, symmetry) => {
                let size = size_power(x.abs(), power.bounds - one) * power.bounds;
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
            Self::Erf => Self::Exp.range(-x.square()) * Interval::point(FRAC_2_SQRT_PI).widened(),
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
            Self::RealPower(power, _) if power.value < 0.0 => (Flaw::Pole, x.contains(0.0)),
            Self::RealPower(power, _) => (Flaw::Cusp, power.bounds.lo < 1.0 && x.contains(0.0)),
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

    /// Holds the arguments at which a step function has this level.
    pub fn tread(self, level: f64) -> Interval {
        match self {
            Self::Floor => Interval::new(level, level + 1.0),
            Self::Ceil => Interval::new(level - 1.0, level),
            Self::Round => Interval::around(level, 0.5),
            _ => Interval::NON_NEGATIVE.scaled(level),
        }
    }
}

fn holds_pole_of_tan(x: Interval) -> bool {
    // The cosine of no f64 is zero, and its sign is never in doubt.
    x.may_hold_right_angle() && !(x.width() < 3.0 && (libm::cos(x.lo) > 0.0) == (libm::cos(x.hi) > 0.0))
}

/// The powers of numbers that are not negative. They are least and greatest at corners.
pub fn size_power(size: Interval, power: Interval) -> Interval {
    if power.lo == power.hi && power.lo.fract() == 0.0 && power.lo.abs() <= 16.0 && size.lo > 0.0 {
        return size.powi(power.lo as i32);
    }
    let raised = |base: f64, power: f64| match libm::pow(base.abs(), power) {
        result if base == 0.0 || base == 1.0 || power == 0.0 || power == 1.0 => {
            Interval::new(result.min(f64::MAX), result)
        }
        result => Interval::point(result).padded(power_error(power)).max(Interval::ZERO),
    };
    let of_base = |base: f64| match raised(base, power.lo) {
        only if power.lo == power.hi => only,
        first => first.hull(raised(base, power.hi)),
    };
    if size.lo == size.hi { of_base(size.lo) } else { of_base(size.lo).hull(of_base(size.hi)) }
}
