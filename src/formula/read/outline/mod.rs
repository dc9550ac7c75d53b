//! The second stage: the expression is set apart from what is said about it. All are slices of the text.

mod clauses;
mod head;
mod ranges;
mod shapes;
mod statements;

pub use clauses::{is_clause_word, start_of_constraints};
pub use head::{Form, Head, SenseWords};
pub use ranges::RangeText;
pub use statements::{Assignment, Statement};

use super::source::SourceText;
use crate::formula::{FormulaError, Kind};
use clauses::Clause;
use head::Preamble;

pub struct Outline<'a> {
    pub sense: Option<SenseWords>,
    pub heads: Vec<Head<'a>>,
    pub expression: &'a str,
    pub statements: Vec<Statement<'a>>,
    /// Some, such as `x ∈ R`, make no statement.
    pub has_clauses: bool,
}

impl<'a> Outline<'a> {
    /// An `a = b` whose a was typed at one of `equations` is a constraint.
    pub fn of(source: &'a SourceText, kind: Kind, equations: &[usize]) -> Result<Self, FormulaError> {
        statements::refuse_whole_numbers(source)?;
        let Preamble { sense, heads, asides, body } = Preamble::of(source, kind);
        let (expression, rest) = body.split_at(clauses::expression_length(body, kind, source));
        let clauses: Vec<Clause<'a>> =
            asides.into_iter().chain([rest]).flat_map(|text| clauses::cut(text, source)).collect();
        let (expression, statements) =
            (expression.trim_end_matches([' ', ',', ';']), statements::read(&clauses, source, equations)?);
        Ok(Self { sense, heads, expression, statements, has_clauses: !clauses.is_empty() })
    }

    /// For text that has clauses and no expression.
    pub fn of_clauses(source: &'a SourceText) -> Result<Self, FormulaError> {
        statements::refuse_whole_numbers(source)?;
        let statements = statements::read(&clauses::cut(&source.text, source), source, &[])?;
        Ok(Self { sense: None, heads: Vec::new(), expression: &source.text[..0], statements, has_clauses: true })
    }

    /// The names of the variables, from the last head that lists any.
    pub fn arguments(&self) -> Vec<&'a str> {
        self.heads.iter().rev().find_map(Head::arguments).unwrap_or_default()
    }
}
