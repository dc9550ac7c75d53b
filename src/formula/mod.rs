//! From typed text to numbers.
//!
//! `characters`, `header` and `lexer` make tokens of whatever people type; `rewrite` turns them into
//! meval's syntax; `postfix` has meval parse that; `compile` makes a `program`, which runs on f64
//! and, in `enclose`, on intervals with derivatives. `display` shows how the text was read.

mod characters;
mod compile;
mod display;
mod enclose;
mod error;
mod header;
mod lexer;
mod names;
mod postfix;
mod program;
mod rewrite;
mod unary;

pub use enclose::Flaw;
pub use error::FormulaError;
pub use program::Program;

use crate::base::MAX_N;
use display::Style;
use postfix::Term;

pub const MAX_LENGTH: usize = 10_000;
pub const MAX_NESTING: usize = 200;

/// The slot of `h`, which names the height in a set.
const HEIGHT: usize = MAX_N;

/// What the text describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Function,
    Set,
}

/// A function, or a set as the points where a function is at least 0.
#[derive(Clone, Debug)]
pub struct Formula {
    terms: Vec<Term>,
    pub program: Program,
}

impl Formula {
    pub fn function(text: &str) -> Result<Self, FormulaError> {
        Ok(Self::from_terms(read(text, Kind::Function)?))
    }

    /// Reads an inequality. With `n` given, the last variable becomes number `n`: the height.
    pub fn set(text: &str, n: Option<usize>) -> Result<Self, FormulaError> {
        let mut terms = read(text, Kind::Set)?;
        let mut used: Vec<usize> = variables(&terms).collect();
        used.sort_unstable();
        used.dedup();
        let Some(last) = used.pop() else {
            return Err(FormulaError::whole(text, "the inequality has no variable"));
        };
        let least_n = used.last().map_or(0, |before| before + 1);
        let n = n.unwrap_or(if last == HEIGHT { least_n } else { last }).max(least_n);
        for term in &mut terms {
            if *term == Term::Variable(last) {
                *term = Term::Variable(n);
            }
        }
        Ok(Self::from_terms(terms))
    }

    fn from_terms(terms: Vec<Term>) -> Self {
        let program = compile::compile(&terms);
        Self { terms, program }
    }

    /// One more than the index of the last variable used.
    pub fn arity(&self) -> usize {
        variables(&self.terms).max().map_or(0, |last| last + 1)
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.terms.contains(&Term::Variable(variable))
    }

    /// As it was read, in ASCII, with the names that `n` variables have.
    pub fn plain(&self, n: usize) -> String {
        display::write(&self.terms, n, Style::Plain)
    }

    /// As it was read, with mathematical signs.
    pub fn pretty(&self, n: usize) -> String {
        display::write(&self.terms, n, Style::Pretty)
    }
}

/// A finite number, which may be written as a formula such as `2pi`.
pub fn constant(text: &str) -> Result<f64, String> {
    let formula = Formula::function(text).map_err(|error| format!("\"{text}\" is not a number: {error}"))?;
    if formula.arity() > 0 {
        return Err(format!("\"{text}\" is not a number: it has a variable"));
    }
    let value = formula.program.value(&[]);
    value.is_finite().then_some(value).ok_or_else(|| format!("\"{text}\" is not a finite number"))
}

fn read(text: &str, kind: Kind) -> Result<Vec<Term>, FormulaError> {
    let length = text.chars().count();
    if length > MAX_LENGTH {
        let message = format!("the formula is too long: {length} characters, and the limit is 10,000");
        return Err(FormulaError::new(MAX_LENGTH..length, message));
    }
    let characters = characters::normalise(text);
    let body = header::strip(&characters, kind);
    let tokens = lexer::tokens(&body, kind)?;
    let rewritten = rewrite::rewrite(&tokens, kind)?;
    postfix::parse(&rewritten).map_err(|message| FormulaError::whole(text, message))
}

fn variables(terms: &[Term]) -> impl Iterator<Item = usize> {
    terms.iter().filter_map(|term| match term {
        Term::Variable(index) => Some(*index),
        _ => None,
    })
}
