//! Numbers written for people.

use super::library::{decade, powi};

/// The sizes that are written out in full.
const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-4..1e7;
/// More than the logarithm of a rounded power of ten is off by.
const LOGARITHM_SLACK: f64 = 1e-9;

/// How many decimals reach down to the decade of `resolution`.
pub fn decimals(resolution: f64) -> f64 {
    -(libm::log10(resolution) + LOGARITHM_SLACK).floor()
}

/// `value` to `digits` significant digits, without trailing zeros, in ASCII.
pub fn significant(value: f64, digits: usize) -> String {
    exact(rounded(value, digits))
}

/// The shortest ASCII text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if WITHOUT_EXPONENT.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// The shortest decimal that reads as the finite `value`: a whole number, and the power of ten that it is multiplied by.
pub fn as_decimal(value: f64) -> Option<(i64, i32)> {
    let text = format!("{value:e}");
    let (digits, power) = text.split_once('e')?;
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    Some((digits.replace('.', "").parse().ok()?, power.parse::<i32>().ok()? - decimals as i32))
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits.clamp(1, 17) - 1);
    text.parse().unwrap_or(value)
}

/// The least number of `digits` significant digits that is at least the positive `value`.
pub fn rounded_up(value: f64, digits: usize) -> f64 {
    let nearest = rounded(value, digits);
    if nearest >= value {
        return nearest;
    }
    rounded(nearest + power_of_ten_below(value) / powi(10.0, digits as i32 - 1), digits)
}

/// The greatest number of `digits` significant digits that is at most the positive `value`.
pub fn rounded_down(value: f64, digits: usize) -> f64 {
    let nearest = rounded(value, digits);
    if nearest <= value {
        return nearest;
    }
    rounded(nearest - power_of_ten_below(value) / powi(10.0, digits as i32 - 1), digits)
}

pub fn power_of_ten_below(value: f64) -> f64 {
    // Text gives the nearest f64, which `pow` may miss.
    format!("1e{}", decade(value)).parse().unwrap_or(value)
}

/// How many significant digits show `value` down to the decade of `resolution`.
pub(super) fn digits_for(value: f64, resolution: f64) -> f64 {
    decade(value.abs()) - decade(resolution) + 1.0
}

/// `value` without the digits finer than the decade of `resolution`.
pub fn rounded_to(value: f64, resolution: f64) -> f64 {
    let digits = digits_for(value, resolution);
    if digits >= 1.0 {
        rounded(value, digits as usize)
    } else if value.abs() >= 0.5 * power_of_ten_below(resolution) {
        rounded(power_of_ten_below(resolution), 1).copysign(value)
    } else {
        0.0
    }
}

/// Replaces hyphens by true minus signs.
pub fn typeset(ascii: &str) -> String {
    ascii.replace('-', "−")
}

/// Four significant digits, typeset.
pub fn short(value: f64) -> String {
    typeset(&significant(value, 4))
}

/// Down to the decade of `resolution`, typeset.
pub fn resolved(value: f64, resolution: f64) -> String {
    typeset(&exact(rounded_to(value, resolution)))
}

/// A fixed number of decimals for a column, in ASCII; an exponent where that would be too long.
pub fn column(value: f64, decimals: usize) -> String {
    if decimals > 9 || value.abs() >= 1e9 {
        return significant(value, 7);
    }
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(zero) if zero.chars().all(|c| matches!(c, '0' | '.')) => zero.to_owned(),
        _ => text,
    }
}

/// A count with thousands separators.
pub fn count(value: usize) -> String {
    let digits = value.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count that may be too large to write out.
pub fn amount(value: f64) -> String {
    // Up to here it fits a `usize` on every platform.
    const WRITTEN_OUT: f64 = 4e9;
    if value < WRITTEN_OUT { count(value as usize) } else { typeset(&format!("{value:.1e}")) }
}

/// A count with its noun: "1 simplex", "3 simplexes".
pub fn counted(value: usize, noun: &str) -> String {
    let noun = match (value, noun) {
        (1, _) => noun.to_owned(),
        (_, "simplex") => "simplexes".to_owned(),
        (_, "local minimum") => "local minima".to_owned(),
        _ => format!("{noun}s"),
    };
    format!("{} {noun}", count(value))
}

/// "x = 2" or "(1, 2)", with each coordinate down to the decade of `resolution`.
pub fn place(x: &[f64], resolution: f64) -> String {
    let parts: Vec<String> = x.iter().map(|value| resolved(*value, resolution)).collect();
    match parts.as_slice() {
        [only] => format!("x = {only}"),
        _ => format!("({})", parts.join(", ")),
    }
}

/// The name of variable `axis` among `n`.
pub fn variable(axis: usize, n: usize) -> String {
    match ["x", "y", "z", "w"].get(axis) {
        Some(letter) if n <= 4 => (*letter).to_owned(),
        _ => format!("x{}", axis + 1),
    }
}

/// Down to the decade of `resolution`, typeset, and with its last zeros: they are known too.
pub fn to_last_digit(value: f64, resolution: f64) -> String {
    match decimals(resolution) {
        decimals if (1.0..=9.0).contains(&decimals) && value.abs() < WITHOUT_EXPONENT.end => {
            typeset(&column(value, decimals as usize))
        }
        _ => resolved(value, 1.001 * resolution),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A to Z, then AA, AB and so on.
pub fn letter(rank: usize) -> String {
    let last = char::from(b'A' + (rank % 26) as u8);
    if rank < 26 { last.to_string() } else { format!("{}{last}", letter(rank / 26 - 1)) }
}

/// Undoes [`letter`], in either case, for up to three letters.
pub fn rank_of_letter(name: &str) -> Option<usize> {
    let is_name = (1..=3).contains(&name.len()) && name.bytes().all(|c| c.is_ascii_alphabetic());
    is_name.then(|| name.bytes().fold(0, |rank, c| 26 * rank + usize::from(c.to_ascii_uppercase() - b'A') + 1) - 1)
}
