//! How far the mathematical functions are trusted.
//!
//! They all come from the `libm` crate. The standard library's differ in the last place from one platform to the
//! next, and a saved lesson must give the same run on each. `clippy.toml` keeps those out.

/// The relative error allowed to `sin`, `exp` and the like.
pub const LIBRARY_ERROR: f64 = 4.0 * f64::EPSILON;

/// Beyond this exponent, `pow` takes a short cut that loses digits.
const LARGEST_EXPONENT: f64 = 2_147_483_648.0;
const SHORT_CUT_ERROR: f64 = 4_096.0 * f64::EPSILON;

/// The relative error allowed to `pow` with an exponent of this size.
pub fn power_error(exponent: f64) -> f64 {
    if exponent.abs() < LARGEST_EXPONENT { LIBRARY_ERROR } else { SHORT_CUT_ERROR }
}

/// By repeated squaring. How `f64::powi` gets its result is left to the platform.
#[inline]
pub fn powi(mut base: f64, power: i32) -> f64 {
    let (mut product, mut rest) = (1.0, power.unsigned_abs());
    while rest > 0 {
        if rest % 2 == 1 {
            product *= base;
        }
        (base, rest) = (base * base, rest / 2);
    }
    if power < 0 { 1.0 / product } else { product }
}

/// The power of the greatest power of ten that is at most `size`, to within rounding.
pub fn decade(size: f64) -> f64 {
    libm::log10(size).floor()
}
