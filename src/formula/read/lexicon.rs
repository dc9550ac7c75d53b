//! What the text as a whole says about the names in its expressions.

use super::outline::{Assignment, Outline, Statement};
use super::source::SourceText;
use crate::formula::Given;
use crate::formula::names::{self, STANDARD_LETTERS};
use crate::formula::spelling::{self, Names};

#[derive(Default)]
pub struct Lexicon {
    /// Those met so far.
    pub names: Names,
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
    /// From the head, the statements, the flags and the look of the whole text.
    pub fn of(source: &SourceText, outline: &Outline<'_>, given: Given<'_>) -> Self {
        let (text, expression) = (&source.text, outline.expression);
        let arguments: Vec<String> = outline.arguments().iter().map(|name| source.cased(name)).collect();
        let mut lexicon = Self::default();
        for statement in &outline.statements {
            if let Statement::Assignment(assignment) = statement {
                lexicon.declare(&source.cased(assignment.name));
            }
        }
        let flagged = given.parameters.into_iter().flat_map(|parameters| parameters.keys());
        arguments.iter().chain(flagged).for_each(|name| lexicon.declare(name));
        let vector = match &arguments[..] {
            [only] if !STANDARD_LETTERS.contains(&only.to_lowercase().as_str()) => spelling::key(only),
            _ => "x".to_owned(),
        };
        let has_value_a = lexicon.declared().any(|name| name == "a") && arguments.iter().all(|name| name != "a");
        // Constraints, and the `x(1)` of `x1 = x(1)`, show how entries are counted too.
        let mut indexing = expression.to_owned();
        let mut names_an_entry = false;
        for statement in &outline.statements {
            match statement {
                Statement::Constraint(text, _) => indexing += &format!(" {text}"),
                Statement::Assignment(Assignment { value, .. }) if *value == format!("{vector}[0]") => {
                    indexing += value
                }
                Statement::Assignment(Assignment { value, .. }) => names_an_entry |= *value == format!("{vector}(1)"),
                _ => {}
            }
        }
        Self {
            counts_from_zero: counts_from_zero(text, &indexing, given.n),
            has_round_indices: names_an_entry || has_round_indices(&indexing, &vector, text.contains('@')),
            has_factor_a: has_value_a && !without_functions(expression, "a").contains('a'),
            arguments,
            vector,
            ..lexicon
        }
    }

    /// One in which only this letter and its numbered forms are names.
    pub fn declaring(letter: &str) -> Self {
        Self { declared: vec![letter.to_owned()], ..Self::default() }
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
    if !is_matlab && !["(1)", "(i)", "(j)"].iter().any(|index| expression.contains(index)) {
        return false;
    }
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
