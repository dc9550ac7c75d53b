//! What each clause says: the value of a letter, or the range of a variable.

use super::clauses::Clause;
use super::ranges::{self, RangeText};
use crate::formula::FormulaError;
use crate::formula::names::INDICES;
use crate::formula::read::scan::{self, enclosed, has_outside, is_name, split, split_once};
use crate::formula::read::source::SourceText;

const CONSTRAINT: &str = "a constraint is not solved: the method searches a box or a disc. Add a penalty to f, such as \
                          100 max(0, g)^2 for g <= 0; use a disc as the domain; or describe a set by its inequality";

pub enum Statement<'a> {
    Assignment(Assignment<'a>),
    Range(RangeText<'a>),
}

/// `a = 2`.
pub struct Assignment<'a> {
    pub name: &'a str,
    /// The i of `w_i = x_i + 1`.
    pub index: Option<&'a str>,
    pub value: &'a str,
}

impl<'a> Assignment<'a> {
    fn of(text: &'a str, source: &SourceText) -> Option<Self> {
        let (name, value) = [":=", "=", "->"].iter().find_map(|mark| split_once(text, mark))?;
        let is_list = name != "x" && ["_", "["].iter().any(|mark| source.text.contains(&format!("{name}{mark}")));
        let is_range =
            scan::ends(value).is_some() && !has_outside(value, "?") && !is_list && !value.contains(['<', '>']);
        if !is_name(name) || is_range || value.starts_with(['=', '<', '>']) {
            return None;
        }
        Some(match name.split_once('_').map(|(stem, index)| (stem, index.trim_matches(['{', '}']))) {
            Some((name, index)) if INDICES.contains(&index) => Self { name, index: Some(index), value },
            _ => Self { name, index: None, value },
        })
    }

    /// The entries of `a = [1, 2, 4]`.
    pub fn entries(&self) -> Option<Vec<&'a str>> {
        let inside = enclosed(self.value).filter(|inside| has_outside(inside, ",") && !has_outside(inside, "<>:"))?;
        Some(split(inside, ","))
    }
}

/// The assignments come first. A range may take several clauses, as `-5 <= x, y <= 5` does.
pub fn read<'a>(clauses: &[Clause<'a>], source: &SourceText) -> Result<Vec<Statement<'a>>, FormulaError> {
    let (mut statements, mut others) = (Vec::new(), Vec::new());
    for clause in without_counting(clauses) {
        match Assignment::of(clause.text, source) {
            Some(assignment) if clause.constraining.is_none() => statements.push(Statement::Assignment(assignment)),
            _ => others.push(clause),
        }
    }
    let ranges = ranges::read(&others).map_err(|clause| misfit(clause, source))?;
    statements.extend(ranges.into_iter().map(Statement::Range));
    Ok(statements)
}

/// Leaves out an `i = 1, 2, …, n`, which only says that a range serves every variable.
fn without_counting<'a>(clauses: &[Clause<'a>]) -> Vec<Clause<'a>> {
    let mut kept = clauses.to_vec();
    let is_dots = |clause: &Clause<'_>| clause.text.starts_with("..") && clause.text.chars().all(|c| c == '.');
    if let Some(dots) = clauses.iter().position(is_dots)
        && let Some(start) = clauses[..dots].iter().rposition(|clause| clause.text.contains('='))
    {
        kept.drain(start..clauses.len().min(dots + 2));
    }
    kept
}

fn misfit(clause: Clause<'_>, source: &SourceText) -> FormulaError {
    if clause.constraining.is_some() || has_outside(clause.text, "<>=") {
        source.error(source.spanning(clause.constraining.unwrap_or(clause.text), clause.text), CONSTRAINT)
    } else if [",", ";"].contains(&clause.separator) {
        source.error(clause.separator, "a comma belongs between the arguments of a function such as max; remove it")
    } else {
        source.error(clause.text, "this is neither a range such as 0 <= x <= 3 or [0, 3], nor a value such as a = 2")
    }
}
