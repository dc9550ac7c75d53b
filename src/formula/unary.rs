//! Each function of one argument: its value at a point, and its range and slope over an interval.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Flaw;
use crate::base::Interval;

/// What a fractional power does with a negative base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symmetry {
    Undefined,
    /// Like x^(2/3).
    Even,
    /// Like x^(1/3).
    Odd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Scale(f64),
    Shift(f64),
    Square,
    IntegerPower(i32),
    RealPower(f64, Symmetry),
    Sqrt,
    Abs,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceil,
    Round,
    Sign,
}

/// Hands `$body` the function as a closure, so that a loop over many points has no branch in it.
macro_rules! with_function {
    ($unary:expr, $function:ident => $body:expr) => {{
        use $crate::formula::unary::{Unary, real_power, sign};
        match $unary {
            Unary::Scale(factor) => {
                let $function = |x: f64| x * factor;
                $body
            }
            Unary::Shift(offset) => {
                let $function = |x: f64| x + offset;
                $body
            }
            Unary::Square => {
                let $function = |x: f64| x * x;
                $body
            }
            Unary::IntegerPower(power) => {
                let $function = |x: f64| x.powi(power);
                $body
            }
            Unary::RealPower(power, symmetry) => {
                let $function = |x: f64| real_power(x, power, symmetry);
                $body
            }
            Unary::Abs => {
                let $function = f64::abs;
                $body
            }
            Unary::Sqrt => {
                let $function = f64::sqrt;
                $body
            }
            Unary::Sign => {
                let $function = sign;
                $body
            }
            other => {
                let $function = other.library_function();
                $body
            }
        }
    }};
}
pub(super) use with_function;

pub fn real_power(x: f64, power: f64, symmetry: Symmetry) -> f64 {
    let root = |size: f64| if power == 1.0 / 3.0 { size.cbrt() } else { size.powf(power) };
    match symmetry {
        Symmetry::Undefined => x.powf(power),
        Symmetry::Even => root(x.abs()),
        Symmetry::Odd => root(x.abs()).copysign(x),
    }
}

pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

impl Unary {
    #[inline]
    pub(super) fn library_function(self) -> fn(f64) -> f64 {
        match self {
            Self::Exp => f64::exp,
            Self::Ln => f64::ln,
            Self::Sin => f64::sin,
            Self::Cos => f64::cos,
            Self::Tan => f64::tan,
            Self::Asin => f64::asin,
            Self::Acos => f64::acos,
            Self::Atan => f64::atan,
            Self::Sinh => f64::sinh,
            Self::Cosh => f64::cosh,
            Self::Tanh => f64::tanh,
            Self::Asinh => f64::asinh,
            // The standard library's versions lose digits near the ends of their domains.
            Self::Acosh => |x| if x < 1.0 { f64::NAN } else { 2.0 * (0.5 * (x - 1.0)).sqrt().asinh() },
            Self::Atanh => |x| 0.5 * (x.ln_1p() - (-x).ln_1p()),
            Self::Floor => f64::floor,
            Self::Ceil => f64::ceil,
            Self::Round => f64::round,
            _ => unreachable!("with_function writes {self:?} out"),
        }
    }

    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        with_function!(self, function => function(x))
    }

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
            Self::Tan | Self::Atan | Self::Sinh | Self::Tanh | Self::Asinh => x.rising(apply),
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
