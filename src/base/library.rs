//! How far the platform's mathematical functions are trusted, and what stands in where they are not.

/// The relative error allowed to `sin`, `exp` and the like.
pub const LIBRARY_ERROR: f64 = 4.0 * f64::EPSILON;

/// Beyond this angle glibc reduces by a method that loses digits near the multiples of π/2.
const LARGEST_ANGLE: f64 = 1e8;

/// Beyond this exponent, the `pow` of `libm` and its relatives takes a short cut that loses digits.
const LARGEST_EXPONENT: f64 = 2_147_483_648.0;
const SHORT_CUT_ERROR: f64 = 4_096.0 * f64::EPSILON;

/// The relative error allowed to `powf` with an exponent of this size.
pub fn power_error(exponent: f64) -> f64 {
    if exponent.abs() < LARGEST_EXPONENT { LIBRARY_ERROR } else { SHORT_CUT_ERROR }
}

#[inline]
pub fn sin(angle: f64) -> f64 {
    if angle.abs() <= LARGEST_ANGLE { angle.sin() } else { libm::sin(angle) }
}

#[inline]
pub fn cos(angle: f64) -> f64 {
    if angle.abs() <= LARGEST_ANGLE { angle.cos() } else { libm::cos(angle) }
}

#[inline]
pub fn sin_cos(angle: f64) -> [f64; 2] {
    if angle.abs() <= LARGEST_ANGLE { angle.sin_cos() } else { libm::sincos(angle) }.into()
}

#[inline]
pub fn tan(angle: f64) -> f64 {
    if angle.abs() <= LARGEST_ANGLE { angle.tan() } else { libm::tan(angle) }
}
