//! The text of a formula, before it has tokens: one spelling for each character, no markup, and the
//! expression set apart from what is said about it.

mod characters;
mod clauses;
mod head;
mod markup;
mod ranges;
mod scan;

use std::cell::Cell;
use std::ops::Range;

pub use clauses::Clauses;
pub use head::Statement;
pub use ranges::Extent;
pub use scan::{closing, leading_letters};

use crate::formula::{FormulaError, Kind};

/// Where a folded character came from, counted in characters of the text as typed.
#[derive(Clone, Copy, Debug)]
struct Origin {
    start: usize,
    end: usize,
    is_capital: bool,
}

/// Folded text in lower case. Any slice of `text` can be traced back to what was typed.
#[derive(Default)]
pub struct Source {
    pub text: String,
    /// One for each byte.
    origins: Vec<Origin>,
    is_new: Cell<bool>,
}

impl Source {
    pub fn new(typed: &str, kind: Kind) -> Self {
        markup::strip(&characters::fold(typed), kind)
    }

    fn push(&mut self, text: &str, origin: Origin) {
        self.text += text;
        self.origins.resize(self.text.len(), origin);
    }

    fn offset(&self, part: &str) -> usize {
        (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize).min(self.text.len())
    }

    /// From the start of `first` to the end of `last`.
    fn spanning(&self, first: &str, last: &str) -> &str {
        &self.text[self.offset(first)..self.offset(last) + last.len()]
    }

    pub fn span(&self, part: &str) -> Range<usize> {
        let origin = |offset: usize| self.origins.get(offset).or(self.origins.last());
        let start = self.offset(part);
        let ends = origin(start).zip(origin(start + part.len().max(1) - 1));
        ends.map_or(0..0, |(first, last)| first.start..last.end)
    }

    /// Whether `part` was typed with a capital first.
    pub fn is_capital(&self, part: &str) -> bool {
        self.origins.get(self.offset(part)).is_some_and(|origin| origin.is_capital)
    }

    /// `part` with its capitals back.
    pub fn cased(&self, part: &str) -> String {
        let restore =
            |(at, c): (usize, char)| c.to_uppercase().next().filter(|_| self.is_capital(&part[at..])).unwrap_or(c);
        part.char_indices().map(restore).collect()
    }

    pub fn error(&self, part: &str, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span(part), message)
    }

    /// Records that the text has something which lesson format 1 lacks, or reads in another way.
    pub fn note_new(&self) {
        self.is_new.set(true);
    }

    pub fn is_new(&self) -> bool {
        self.is_new.get()
    }
}
