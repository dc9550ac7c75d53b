//! Sums, products and quotients that are never above the true result.
//!
//! An exact result is left as it is, so that 1 − x² is seen not to be negative at x = 1, and no
//! result crosses zero, so that a square never seems negative.

/// No underflow loses more than this.
pub const TINY: f64 = f64::MIN_POSITIVE;

/// At most every number of which `value` is within the relative `error`, an underflow or an overflow.
#[inline]
pub fn lowered(value: f64, error: f64) -> f64 {
    if value.abs() < TINY { -2.0 * TINY } else { shrunk(value, error) }
}

/// As `lowered`, for a value that has lost nothing to underflow.
#[inline]
pub fn shrunk(value: f64, error: f64) -> f64 {
    (if value > f64::MAX { f64::MAX } else { value }) * (1.0 - error.copysign(value))
}

#[inline]
pub fn sum_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // A sum that underflows is exact.
    if (sum - a == b) & (sum - b == a) { sum } else { shrunk(sum, f64::EPSILON) }
}

/// Whether the digits of the two fit in one f64. It errs toward no, and knows nothing of underflow.
#[inline]
pub fn is_exact_product(a: f64, b: f64) -> bool {
    let spare = |value: f64| (value.to_bits() | 1 << 52).trailing_zeros();
    spare(a) + spare(b) > 52 || spare(a).max(spare(b)) == 52
}

#[inline]
pub fn product_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if !is_ordinary(product) {
        // An infinite end stands for large finite numbers, so zero times it is zero.
        if a == 0.0 || b == 0.0 { 0.0 } else { out_of_range(product) }
    } else if is_exact_product(a, b) {
        product
    } else {
        shrunk(product, f64::EPSILON)
    }
}

#[inline]
pub fn quotient_down(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if !is_ordinary(quotient) {
        if a == 0.0 { 0.0 } else { out_of_range(quotient) }
    } else if quotient * b == a && is_ordinary(a) && is_exact_product(quotient, b) {
        quotient
    } else {
        shrunk(quotient, f64::EPSILON)
    }
}

#[inline]
fn is_ordinary(value: f64) -> bool {
    (2.0 * TINY..=f64::MAX).contains(&value.abs())
}

/// For a result that has underflowed or overflowed, and kept its sign.
fn out_of_range(value: f64) -> f64 {
    if value.abs() < 1.0 {
        if value.is_sign_positive() { 0.0 } else { -4.0 * TINY }
    } else {
        shrunk(value, f64::EPSILON)
    }
}
