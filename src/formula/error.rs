//! What is wrong with a formula, and where.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::base::text::printable;

/// What one click could do about an error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mend {
    /// The whole text, as it was likely meant.
    Reading(String),
    /// These letters lack values.
    Parameters(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
pub struct FormulaError {
    /// Counted in characters of the text as typed.
    pub span: Range<usize>,
    /// The cause, then the mend.
    pub message: String,
    pub mend: Option<Mend>,
}

impl FormulaError {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), mend: None }
    }

    /// Says which line it is on, if the text has several.
    pub(super) fn with_line(self, typed: &str) -> Self {
        let line = 1 + typed.chars().take(self.span.start).filter(|c| *c == '\n').count();
        if typed.trim().contains('\n') {
            Self { message: format!("line {line}: {}", self.message), ..self }
        } else {
            self
        }
    }

    /// Two lines for a terminal: the text around the error, and carets under it.
    pub fn marked(&self, text: &str) -> String {
        const CONTEXT: usize = 36;
        let before = text.chars().take(self.span.start).collect::<Vec<char>>();
        let line = before.iter().rposition(|c| *c == '\n').map_or(0, |at| at + 1);
        let first = self.span.start.saturating_sub(CONTEXT).max(line);
        let excerpt: String =
            text.chars().skip(first).take(2 * CONTEXT).take_while(|c| *c != '\n').map(printable).collect();
        let rest = excerpt.chars().count().saturating_sub(self.span.start - first);
        let carets = "^".repeat(self.span.len().min(rest).clamp(1, CONTEXT));
        format!("  {excerpt}\n  {}{carets}", " ".repeat(self.span.start - first))
    }
}
