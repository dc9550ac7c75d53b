//! What each clause says: the value of a letter, the range of a variable, or a constraint.

use super::clauses::Clause;
use super::ranges::{self, RangeText};
use super::shapes::{self, DESCRIPTIONS, ShapeText};
use crate::formula::FormulaError;
use crate::formula::names::{self, INDICES, STANDARD_LETTERS};
use crate::formula::read::scan::{
    self, after_word, after_words, enclosed, has_outside, is_name, split, split_once, word_at,
};
use crate::formula::read::source::SourceText;
use crate::formula::tree::Relation;

pub enum Statement<'a> {
    Assignment(Assignment<'a>),
    Range(RangeText<'a>),
    /// With the side that a word such as `inside` asks for, if it is an equation.
    Constraint(&'a str, Option<Relation>),
    Shape(&'a str, ShapeText<'a>),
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

/// The ranges come last. One may take several clauses, as `-5 <= x, y <= 5` does.
/// An `a = b` whose a begins at one of `equations` is a constraint.
pub fn read<'a>(
    clauses: &[Clause<'a>],
    source: &SourceText,
    equations: &[usize],
) -> Result<Vec<Statement<'a>>, FormulaError> {
    let (mut statements, mut others) = (Vec::new(), Vec::new());
    for mut clause in without_counting(clauses) {
        let described = without_description(clause.text);
        let is_described = std::mem::replace(&mut clause.text, described).len() > described.len();
        let defines = |assignment: &Assignment<'_>| {
            // Beside x, a letter that is set to a number is a parameter wherever that is said.
            let is_parameter = source.text.contains('x')
                && !assignment.name.starts_with(|c: char| STANDARD_LETTERS.contains(&c.to_string().as_str()))
                && assignment.value.parse::<f64>().is_ok();
            !is_described
                && !equations.contains(&source.span(assignment.name).start)
                && (!clause.is_constraining || is_parameter)
        };
        if after_word(clause.text, &["bounded", "enclosed", "cut"]).is_some() {
            let message = "it is not clear which side of each curve is meant; give the region as inequalities, \
                           as in x^2 <= y <= 4";
            return Err(source.error(clause.text, message));
        } else if let Some(shape) = clause.shape.take() {
            statements.push(Statement::Shape(clause.text, shape));
        } else if let Some(assignment) = Assignment::of(clause.text, source).filter(defines) {
            statements.push(Statement::Assignment(assignment));
        } else if has_outside(clause.text, "<>=∈") && !ranges::is_range(clause.text) {
            statements
                .push(Statement::Constraint(without_label(clause.text, source)?, shapes::side_of(clause.separator)));
        } else {
            others.push(clause);
        }
    }
    let ranges = ranges::read(&others).map_err(|clause| misfit(clause, source))?;
    statements.extend(ranges.into_iter().map(Statement::Range));
    Ok(statements)
}

/// Less the `circle` of `circle x^2 + y^2 = 1`.
fn without_description(text: &str) -> &str {
    let rest =
        after_words(after_words(text, &DESCRIPTIONS), &["defined by", "described by"]).trim_start_matches([' ', ':']);
    if rest.starts_with(['=', '<', '>', '∈', '^', '*', '/']) || !has_outside(rest, "<>=") { text } else { rest }
}

/// Less the `g(x, y) =` of `g(x, y) = x + y <= 1`.
fn without_label<'a>(text: &'a str, source: &SourceText) -> Result<&'a str, FormulaError> {
    let Some((left, right)) = split_once(text, "=") else { return Ok(text) };
    let Some((name, arguments)) = left.find('(').map(|at| left.split_at(at)) else { return Ok(text) };
    let is_label = is_name(name)
        && names::function(name.trim_start_matches('\\')).is_none()
        && name.starts_with(['f', 'g', 'h', 'c', 'p', 'q'])
        && name.chars().filter(|c| c.is_alphabetic()).count() == 1
        && enclosed(arguments).is_some_and(|inside| split(inside, ",").into_iter().all(is_name));
    if !is_label {
        return Ok(text);
    } else if has_outside(right, "<>=") {
        return Ok(right);
    }
    let advice = format!("write it into the first, or give it a letter, as in {name} = …");
    Err(source.error(left, format!("{left} is a second function; {advice}")))
}

/// Whole numbers are the commonest restriction that the method has no way to meet.
pub fn refuse_whole_numbers(source: &SourceText) -> Result<(), FormulaError> {
    let text = &source.text;
    let is_discrete = |at: usize| {
        let set = if text[..at].ends_with(' ') { after_word(&text[at..], &["in"]) } else { None };
        let set = set.or(text[at..].strip_prefix('∈'));
        let is_listed = |set: &str| set.strip_prefix('{').is_some_and(|inside| inside.starts_with(scan::is_digit));
        scan::keyword_at(text, at, &["integer", "integers", "binary", "whole number", "whole numbers"]).is_some()
            || set
                .map(str::trim_start)
                .is_some_and(|set| word_at(set, 0, "z") || word_at(set, 0, "n") || is_listed(set))
    };
    let found = scan::outside(text).map(|(at, _)| at).chain(text.find("integers")).find(|at| is_discrete(*at));
    let message =
        "an integer variable cannot be asked for: the method is for variables that take every value in a range";
    found.map_or(Ok(()), |at| Err(source.error(text[at..].split([',', ';']).next().unwrap_or_default(), message)))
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
    let shown: String = source.cased(clause.text).chars().take(40).collect();
    if clause.is_constraining || DESCRIPTIONS.iter().any(|word| split_once(clause.text, word).is_some()) {
        let forms = "x + y <= 1, or a shape such as the disc of radius 2 centred at (1, 0)";
        source.error(clause.text, format!("\"{shown}\" is not a constraint; write one such as {forms}"))
    } else if [",", ";"].contains(&clause.separator) {
        source.error(clause.separator, "a comma belongs between the arguments of a function such as max; remove it")
    } else {
        let forms = "a range such as 0 <= x <= 3 or [0, 3], nor a value such as a = 2, nor a constraint";
        source.error(clause.text, format!("\"{shown}\" is neither {forms}"))
    }
}
