//! What the variables are called, and which axis each has.

use super::names::{INDICES, STANDARD_LETTERS};
use super::spelling::numbered;
use crate::base::{MAX_N, number};

/// How many variables a sum up to n has, if nothing says.
pub const USUAL_DIMENSION: usize = 2;

/// The axis of `h`, which names the height in a set, until the number of other variables is known.
pub const HEIGHT: usize = MAX_N;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axes {
    /// x, y, z, w or x1 to x6, as their number allows.
    Standard,
    /// This letter, with the number of the axis.
    Numbered(String),
    /// These keys, in order.
    Own(Vec<String>),
}

impl Axes {
    /// The key of variable `axis` among `n`.
    pub fn key(&self, axis: usize, n: usize) -> String {
        match self {
            Self::Standard => number::variable(axis, n),
            Self::Numbered(letter) => format!("{letter}{}", axis + 1),
            Self::Own(keys) => {
                let own = keys.iter().map(String::as_str);
                let is_spare = |letter: &&str| keys.iter().all(|key| key != letter);
                let spare = STANDARD_LETTERS.into_iter().chain(["u", "v", "s", "t"]).filter(is_spare);
                own.chain(spare).nth(axis).unwrap_or("x").to_owned()
            }
        }
    }

    /// Whether a range for this key serves every variable, as one for `x_i` does.
    pub fn serves_all(&self, key: &str) -> bool {
        let is_indexed = key.split_once('_').is_some_and(|(_, index)| INDICES.contains(&index));
        is_indexed || *self == Self::Numbered(key.to_owned())
    }

    /// The axis that a range for `key` belongs to.
    pub fn axis(&self, key: &str) -> Option<usize> {
        match (self, numbered(key)) {
            (Self::Own(keys), _) => (0..keys.len().max(MAX_N)).find(|axis| self.key(*axis, MAX_N) == key),
            (Self::Standard, Some(("x", number))) => number.checked_sub(1),
            (Self::Standard, _) => standard_axis(key),
            (Self::Numbered(own), Some((letter, number))) if letter == own => number.checked_sub(1),
            (Self::Numbered(_), _) => None,
        }
    }
}

pub fn standard_axis(key: &str) -> Option<usize> {
    STANDARD_LETTERS.iter().position(|letter| *letter == key)
}
