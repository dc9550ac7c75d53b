//! Bounds written for people. Fewer digits must never make a bound say more than was proved.

use super::library::powi;
use super::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Down,
    Up,
}

impl Way {
    /// `value` to `digits` significant digits.
    pub fn to_digits(self, value: f64, digits: usize) -> f64 {
        let nearest = number::rounded(value, digits);
        if !value.is_finite() || self.allows(nearest, value) {
            return nearest;
        }
        // The text has the decade exactly, where a logarithm may be off by one.
        let decade = format!("{value:e}").rsplit('e').next().and_then(|power| power.parse().ok()).unwrap_or(0);
        let unit = powi(10.0, decade) / powi(10.0, digits.clamp(1, 17) as i32 - 1);
        let stepped = number::rounded(if self == Self::Up { nearest + unit } else { nearest - unit }, digits);
        if self.allows(stepped, value) { stepped } else { value }
    }

    /// `value` without the digits finer than the decade of `resolution`.
    pub fn to_resolution(self, value: f64, resolution: f64) -> f64 {
        let digits = number::digits_for(value, resolution);
        if digits >= 1.0 {
            self.to_digits(value, digits as usize)
        } else if self.allows(0.0, value) {
            0.0
        } else {
            self.to_digits(number::power_of_ten_below(resolution).max(value.abs()).copysign(value), 1)
        }
    }

    fn allows(self, shown: f64, value: f64) -> bool {
        if self == Self::Up { shown >= value } else { shown <= value }
    }
}
