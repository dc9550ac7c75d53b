//! Each function of one argument: its value at a point.

use super::Constant;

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
    Scale(Constant),
    Shift(Constant),
    Square,
    IntegerPower(i32),
    RealPower(Constant, Symmetry),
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
    Erf,
    Erfc,
    Gamma,
    Sinc,
    Floor,
    Ceil,
    Round,
    Sign,
}

/// Calls `$user` with the function as a closure, so that a loop over many points has no branch in it.
macro_rules! with_function {
    ($unary:expr, $user:ident($($before:expr),*)) => {{
        use $crate::formula::program::unary::{Unary, real_power, sign};
        match $unary {
            Unary::Scale(factor) => $user($($before,)* |x| x * factor.value),
            Unary::Shift(offset) => $user($($before,)* |x| x + offset.value),
            Unary::Square => $user($($before,)* |x| x * x),
            Unary::IntegerPower(power) => $user($($before,)* |x| $crate::base::library::powi(x, power)),
            Unary::RealPower(power, symmetry) => $user($($before,)* |x| real_power(x, power.value, symmetry)),
            Unary::Abs => $user($($before,)* f64::abs),
            Unary::Sqrt => $user($($before,)* f64::sqrt),
            Unary::Sign => $user($($before,)* sign),
            other => $user($($before,)* other.library_function()),
        }
    }};
}
pub(super) use with_function;

pub fn real_power(x: f64, power: f64, symmetry: Symmetry) -> f64 {
    let root = |size: f64| if power == 1.0 / 3.0 { libm::cbrt(size) } else { libm::pow(size, power) };
    match symmetry {
        Symmetry::Undefined => libm::pow(x, power),
        Symmetry::Even => root(x.abs()),
        Symmetry::Odd => root(x.abs()).copysign(x),
    }
}

pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

impl Unary {
    pub fn is_step(self) -> bool {
        matches!(self, Self::Floor | Self::Ceil | Self::Round | Self::Sign)
    }

    /// Whether it takes fractions to fractions.
    pub fn is_rational(self) -> bool {
        self.is_step()
            || matches!(self, Self::Scale(_) | Self::Shift(_) | Self::Square | Self::IntegerPower(_) | Self::Abs)
    }

    #[inline]
    pub(super) fn library_function(self) -> fn(f64) -> f64 {
        match self {
            Self::Exp => libm::exp,
            Self::Ln => libm::log,
            Self::Sin => libm::sin,
            Self::Cos => libm::cos,
            Self::Tan => libm::tan,
            Self::Asin => libm::asin,
            Self::Acos => libm::acos,
            Self::Atan => libm::atan,
            Self::Sinh => libm::sinh,
            Self::Cosh => libm::cosh,
            Self::Tanh => libm::tanh,
            Self::Asinh => libm::asinh,
            // These forms keep their digits near the ends of their domains.
            Self::Acosh => |x| if x < 1.0 { f64::NAN } else { 2.0 * libm::asinh((0.5 * (x - 1.0)).sqrt()) },
            Self::Atanh => |x| 0.5 * (libm::log1p(x) - libm::log1p(-x)),
            Self::Erf => libm::erf,
            Self::Erfc => libm::erfc,
            Self::Gamma => libm::tgamma,
            Self::Sinc => super::unary::sinc,
            Self::Floor => f64::floor,
            Self::Ceil => f64::ceil,
            Self::Round => f64::round,
            _ => unreachable!("with_function writes {self:?} out"),
        }
    }

    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        #[inline(always)]
        fn call(x: f64, function: impl Fn(f64) -> f64) -> f64 {
            function(x)
        }
        with_function!(self, call(x))
    }
}

/// sin(x)/x, and 1 at 0.
pub(super) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { libm::sin(x) / x }
}
