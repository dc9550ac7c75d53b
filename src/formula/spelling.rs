//! The names of a formula's own letters. Each has one key, however it is spelt: `θ` for `theta` and
//! `\theta`, `a_1` for `a1` and `a_{1}`.

use super::names::{self, STANDARD_LETTERS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameId(usize);

#[derive(Clone, Debug)]
struct Name {
    key: String,
    /// As it was first typed, less any LaTeX.
    spelling: String,
}

#[derive(Clone, Debug, Default)]
pub struct Names(Vec<Name>);

impl Names {
    pub fn enter(&mut self, typed: &str) -> NameId {
        let key = key(typed);
        if let Some(known) = self.keys().position(|known| known == key) {
            return NameId(known);
        }
        let is_shown_as_key = typed.contains('\\') || STANDARD_LETTERS.contains(&key.as_str());
        self.0.push(Name { spelling: if is_shown_as_key { key.clone() } else { without_latex(typed) }, key });
        NameId(self.0.len() - 1)
    }

    pub fn key(&self, id: NameId) -> &str {
        &self.0[id.0].key
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|name| name.key.as_str())
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys().any(|known| known == key)
    }

    pub fn spelling<'a>(&'a self, key: &'a str) -> &'a str {
        self.0.iter().find(|name| name.key == key).map_or(key, |name| &name.spelling)
    }
}

/// The key of a name that stands alone, in its own letter case.
pub fn key(typed: &str) -> String {
    let bare = without_latex(typed);
    let digits = bare.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (stem, subscript) = bare.split_once('_').unwrap_or(bare.split_at(digits));
    let lower = stem.to_lowercase();
    let stem = match names::greek(&lower) {
        Some(letter) if stem.starts_with(char::is_uppercase) => letter.to_uppercase().collect(),
        Some(letter) => letter.to_string(),
        None if STANDARD_LETTERS.contains(&lower.as_str()) || lower.chars().count() > 1 => lower,
        None => stem.to_owned(),
    };
    if subscript.is_empty() { stem } else { format!("{stem}_{}", subscript.to_lowercase()) }
}

fn without_latex(typed: &str) -> String {
    typed.replace(['\\', '{', '}', ' '], "")
}

/// The x and the 2 of the key `x_2`.
pub fn numbered(key: &str) -> Option<(&str, usize)> {
    let (letter, digits) = key.split_once('_')?;
    digits.chars().all(|c| c.is_ascii_digit()).then(|| (letter, digits.parse().unwrap_or(usize::MAX)))
}
