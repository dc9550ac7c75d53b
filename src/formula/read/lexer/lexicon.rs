//! The names that a formula gives its own letters, and how each was spelt.

use super::symbol::NameId;
use crate::formula::Given;
use crate::formula::names::{self, STANDARD_LETTERS};

#[derive(Clone, Debug)]
pub struct Name {
    /// One for all spellings: `θ` for `theta` and `\theta`, `a_1` for `a1` and `a_{1}`.
    pub key: String,
    /// As it was first typed, less any LaTeX.
    pub spelling: String,
}

impl Name {
    /// Reads a name that stands alone, in its own letter case.
    pub fn new(typed: &str) -> Self {
        let bare: String = typed.chars().filter(|c| !"\\{} ".contains(*c)).collect();
        let (stem, subscript) = match bare.split_once('_') {
            Some(parts) => parts,
            None => bare.split_at(bare.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        };
        let lower = stem.to_lowercase();
        let stem = match names::greek(&lower) {
            Some(letter) if stem.starts_with(char::is_uppercase) => letter.to_uppercase().collect(),
            Some(letter) => letter.to_string(),
            None if STANDARD_LETTERS.contains(&lower.as_str()) || lower.chars().count() > 1 => lower,
            None => stem.to_owned(),
        };
        let key = if subscript.is_empty() { stem } else { format!("{stem}_{}", subscript.to_lowercase()) };
        let is_standard = STANDARD_LETTERS.contains(&key.as_str());
        Self { spelling: if typed.contains('\\') || is_standard { key.clone() } else { bare }, key }
    }
}

#[derive(Default)]
pub struct Lexicon {
    names: Vec<Name>,
    /// Words that a head, a definition or a flag has made names, as they were typed.
    declared: Vec<String>,
    /// The names in the head, as they were typed.
    pub arguments: Vec<String>,
    /// Whether `x[1]` is the second variable.
    pub counts_from_zero: bool,
    /// Whether `x(1)` is the first.
    pub has_round_indices: bool,
    /// Whether a has a value and appears nowhere but in such words as `asin`, which is then a sin.
    pub has_factor_a: bool,
    /// The letter that stands for all the variables at once.
    pub vector: String,
}

impl Lexicon {
    /// Takes in what the head, the flags and the look of the whole `text` say about the names in `expression`.
    pub fn learn(&mut self, text: &str, expression: &str, given: Given<'_>) {
        let flagged = given.parameters.into_iter().flat_map(|parameters| parameters.keys());
        self.arguments.clone().iter().chain(flagged).for_each(|name| self.declare(name));
        self.vector = match &self.arguments[..] {
            [only] if !STANDARD_LETTERS.contains(&only.to_lowercase().as_str()) => Name::new(only).key,
            _ => "x".to_owned(),
        };
        self.has_round_indices = has_round_indices(expression, &self.vector, text.contains('@'));
        self.has_factor_a = self.declared().any(|name| name == "a")
            && self.arguments.iter().all(|name| name != "a")
            && !without_functions(expression, "a").contains('a');
        self.counts_from_zero = counts_from_zero(text, expression, given.n);
    }

    pub fn declare(&mut self, typed: &str) {
        let bare = typed.trim_start_matches('\\');
        let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit() || "_{}".contains(c));
        // A subscript that is a word, as in `k_B`, is part of the name.
        let word = if stem.contains('{') { stem.split('_').next().unwrap_or(stem) } else { stem };
        if !word.is_empty() && !self.declared.iter().any(|known| known == word) {
            self.declared.push(word.to_owned());
        }
    }

    pub fn declared(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(String::as_str)
    }

    pub fn enter(&mut self, name: Name) -> NameId {
        NameId(self.names.iter().position(|known| known.key == name.key).unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        }))
    }

    pub fn key(&self, id: NameId) -> &str {
        &self.names[id.0].key
    }

    pub fn names(&self) -> &[Name] {
        &self.names
    }
}

/// The expression less the names of those functions that have `letter` in them.
fn without_functions(expression: &str, letter: &str) -> String {
    let mut names: Vec<&str> =
        names::spellings().map(|(name, _)| name).chain(["frac"]).filter(|name| name.contains(letter)).collect();
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    names.into_iter().fold(expression.to_owned(), |text, name| text.replace(name, ""))
}

/// `x(1) + x(2)` indexes a vector, but `x(2) + x` multiplies.
fn has_round_indices(expression: &str, vector: &str, is_matlab: bool) -> bool {
    let text = without_functions(expression, vector);
    let indexed = |after: &str| matches!(after.as_bytes(), [b'(', b'1'..=b'6', b')', ..]);
    (text.contains(&format!("{vector}(1)")) && text.split(vector).skip(1).all(indexed))
        || (is_matlab && text.contains("sum"))
        || ["i", "j"].iter().any(|index| text.contains(&format!("{vector}({index})")))
}

/// Python counts from 0; R, Julia and Mathematica from 1. A `[0]` tells them apart, and failing that
/// the number of variables, and failing that the look of the code.
fn counts_from_zero(text: &str, expression: &str, n: Option<usize>) -> bool {
    let index = |after: &str| after.split_once(']')?.0.parse::<usize>().ok();
    let indices: Vec<usize> = expression.split('[').skip(1).filter_map(index).collect();
    let last = indices.iter().copied().max();
    let is_python =
        ["np.", "numpy.", "math.", "torch.", "lambda ", "def ", "=>"].iter().any(|sign| text.contains(sign));
    indices.contains(&0)
        || text.contains("range(")
        || last.zip(n).map_or(is_python, |(last, n)| last.saturating_add(1) == n || (is_python && last < n))
}
