//! The first stage: one spelling for each character, and no markup.

pub mod characters;
mod intervals;
pub mod markup;

use std::ops::Range;

use crate::formula::{FormulaError, Kind, MAX_LENGTH};

/// Where a folded character came from, counted in characters of the text as typed.
#[derive(Clone, Copy, Debug)]
struct Origin {
    start: usize,
    end: usize,
    is_capital: bool,
}

/// Folded text in lower case. Any slice of `text` can be traced back to what was typed.
#[derive(Default)]
pub struct SourceText {
    pub typed: Vec<char>,
    /// Folded, but with its markup still in it.
    pub marked_up: String,
    pub text: String,
    /// Whether it had an interval such as `]0, 1[`.
    pub has_turned_brackets: bool,
    /// One for each byte of `text`.
    origins: Vec<Origin>,
}

impl SourceText {
    pub fn new(typed: &str, kind: Kind) -> Result<Self, FormulaError> {
        Self::after_code(typed, 0, kind)
    }

    /// All but the first `skipped` characters.
    pub fn after_code(typed: &str, skipped: usize, kind: Kind) -> Result<Self, FormulaError> {
        let length = typed.chars().count() - skipped;
        if length > MAX_LENGTH {
            let message = format!("the formula is too long: {length} characters, and the limit is 10,000");
            return Err(FormulaError::new(skipped + MAX_LENGTH..skipped + length, message));
        }
        let typed: Vec<char> = typed.chars().collect();
        let folded = characters::fold(&typed, skipped);
        let mut stripped = markup::strip(&folded, kind);
        let has_turned_brackets = intervals::turn_brackets(&mut stripped.text);
        Ok(Self { typed, marked_up: folded.text, has_turned_brackets, ..stripped })
    }

    /// Plain words, each with the place that it stands for.
    pub fn of_parts(parts: &[(String, Range<usize>)]) -> Self {
        let mut source = Self::default();
        for (text, span) in parts {
            let origin = Origin { start: span.start, end: span.end, is_capital: false };
            source.push(text, origin);
            source.push(" ", origin);
        }
        source
    }

    /// Whether `part` begins with the space that stands for the end of a line, as typed or in LaTeX.
    pub fn is_line_break(&self, part: &str) -> bool {
        let typed = || self.origins.get(self.offset(part)).and_then(|origin| self.typed.get(origin.start..origin.end));
        part.starts_with(' ') && matches!(typed(), Some(['\n' | '\r'] | ['\\', '\\', ..]))
    }

    fn push(&mut self, text: &str, origin: Origin) {
        self.text += text;
        self.origins.resize(self.text.len(), origin);
    }

    fn offset(&self, part: &str) -> usize {
        (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize).min(self.text.len())
    }

    /// From the start of `first` to the end of `last`.
    pub fn spanning(&self, first: &str, last: &str) -> &str {
        &self.text[self.offset(first)..self.offset(last) + last.len()]
    }

    pub fn before(&self, part: &str) -> &str {
        &self.text[..self.offset(part)]
    }

    pub fn after(&self, part: &str) -> &str {
        self.text.get(self.offset(part) + part.len()..).unwrap_or_default()
    }

    pub fn whole(&self) -> Range<usize> {
        0..self.typed.len()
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
        let restore = |(at, c): (usize, char)| {
            if self.is_capital(&part[at..]) { c.to_uppercase().next().unwrap_or(c) } else { c }
        };
        part.char_indices().map(restore).collect()
    }

    pub fn error(&self, part: &str, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span(part), message)
    }
}
