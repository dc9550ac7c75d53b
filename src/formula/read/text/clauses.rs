//! Parts an expression from the clauses that follow it: its domain, and the values of its letters.

use super::ranges::{self, Extent};
use super::scan::{
    after_word, closing, enclosed, has_outside, is_name, last_word, outside, split, split_once, word_at,
};
use super::{Source, Statement};
use crate::formula::read::lexer::is_keyword;
use crate::formula::{FormulaError, Kind, names};

const CONSTRAINING: [&str; 12] = [
    "constrained to",
    "constrained by",
    "st",
    "subject to",
    "subj. to",
    "s.t.",
    "s. t.",
    "s.t",
    "such that",
    "so that",
    "under",
    "with the constraint",
];
const DEFINING: [&str; 3] = ["where", "with", "using"];
const PLACING: [&str; 6] = ["on", "over", "given that", "given", "within", "domain"];
/// These also join a piece of a function to its condition.
const CONDITIONING: [&str; 2] = ["for", "when"];
const FILLERS: [&str; 9] = ["all", "the", "closed", "interval", "box", "square", "rectangle", "region", "domain"];

const CONSTRAINT: &str = "a constraint is not solved: the method searches a box or a disc. Add a penalty to f, such as \
                          100 max(0, g)^2 for g <= 0; use a disc as the domain; or describe a set by its inequality";

/// `a = 2`.
pub struct Definition<'a> {
    pub name: &'a str,
    /// The i of `w_i = x_i + 1`.
    pub index: Option<&'a str>,
    pub value: &'a str,
}

#[derive(Default)]
pub struct Clauses<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub extents: Vec<Extent<'a>>,
}

/// A stretch of text between two separators.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub text: &'a str,
    /// The word or sign before it.
    pub separator: &'a str,
    /// The `subject to` that governs it.
    pub constraining: Option<&'a str>,
}

impl<'a> Clauses<'a> {
    /// The expression of a statement, and its clauses.
    pub fn of(statement: &Statement<'a>, source: &'a Source, kind: Kind) -> Result<(&'a str, Self), FormulaError> {
        let (expression, rest) = statement.body.split_at(expression_length(statement.body, kind));
        let parts: Vec<Part<'a>> = statement.asides.iter().chain([&rest]).flat_map(|text| parts(text)).collect();
        if !parts.is_empty() {
            source.note_new();
        }
        Ok((expression.trim_end_matches([' ', ',', ';']), Self::read(&parts, source)?))
    }

    /// Text that has clauses and no expression.
    pub fn alone(source: &'a Source) -> Result<Self, FormulaError> {
        Self::read(&parts(&source.text), source)
    }

    fn read(parts: &[Part<'a>], source: &'a Source) -> Result<Self, FormulaError> {
        let (mut clauses, mut others) = (Self::default(), Vec::new());
        for part in without_counting(parts) {
            match definition(part.text, source).filter(|_| part.constraining.is_none()) {
                Some(definition) => clauses.definitions.push(definition),
                None => others.push(part),
            }
        }
        clauses.extents = ranges::read(&others).map_err(|part| misfit(part, source))?;
        Ok(clauses)
    }
}

fn misfit(part: Part<'_>, source: &Source) -> FormulaError {
    if part.constraining.is_some() || has_outside(part.text, "<>=") {
        source.error(source.spanning(part.constraining.unwrap_or(part.text), part.text), CONSTRAINT)
    } else if [",", ";"].contains(&part.separator) {
        source.error(part.separator, "a comma belongs between the arguments of a function such as max; remove it")
    } else {
        source.error(part.text, "this is neither a range such as 0 <= x <= 3 or [0, 3], nor a value such as a = 2")
    }
}

impl<'a> Definition<'a> {
    /// The entries of `a = [1, 2, 4]`.
    pub fn entries(&self) -> Option<Vec<&'a str>> {
        let inside = enclosed(self.value).filter(|inside| has_outside(inside, ",") && !has_outside(inside, "<>:"))?;
        Some(split(inside, ","))
    }
}

fn definition<'a>(text: &'a str, source: &Source) -> Option<Definition<'a>> {
    let (name, value) = [":=", "=", "->"].iter().find_map(|mark| split_once(text, mark))?;
    let is_list = name != "x" && ["_", "["].iter().any(|mark| source.text.contains(&format!("{name}{mark}")));
    let is_range = ranges::ends(value).is_some() && !has_outside(value, "?") && !is_list && !value.contains(['<', '>']);
    let family = name.split_once('_').map(|(stem, index)| (stem, index.trim_matches(['{', '}'])));
    let family = family.filter(|(_, index)| ["i", "j", "k"].contains(index));
    let definition =
        Definition { name: family.map_or(name, |(stem, _)| stem), index: family.map(|(_, index)| index), value };
    (is_name(name) && !is_range && !value.starts_with(['=', '<', '>'])).then_some(definition)
}

/// Leaves out an `i = 1, 2, …, n`, which only says that a range serves every variable.
fn without_counting<'a>(parts: &[Part<'a>]) -> Vec<Part<'a>> {
    let dots = parts.iter().position(|part| part.text.starts_with("..") && part.text.chars().all(|c| c == '.'));
    let start = dots.and_then(|dots| parts[..dots].iter().rposition(|part| part.text.contains('=')));
    let skipped = start.zip(dots).map_or(0..0, |(start, dots)| start..dots + 2);
    parts.iter().enumerate().filter(|(index, _)| !skipped.contains(index)).map(|(_, part)| *part).collect()
}

fn keyword_at<'a>(text: &'a str, at: usize, words: &[&str]) -> Option<&'a str> {
    words.iter().find(|word| word_at(text, at, word)).map(|word| &text[at..at + word.len()])
}

/// A word that begins a clause wherever it stands.
fn opener_at(text: &str, at: usize) -> Option<&str> {
    let is_call = |word: &&str| *word == "where" && text[..at].ends_with('.');
    [&CONSTRAINING[..], &DEFINING, &PLACING]
        .iter()
        .find_map(|words| keyword_at(text, at, words))
        .filter(|word| *word != "st" || (ends_operand(&text[..at]) && text[at..].contains(['<', '>', '='])))
        .filter(|word| {
            // `np.where(…)` is a function, and so is a `where(…)` with nothing before it to qualify.
            !is_call(word) && (*word != "where" || ends_operand(&text[..at]) || !text[at + 5..].starts_with('('))
        })
}

fn ends_operand(text: &str) -> bool {
    let text = text.trim_end();
    let word = last_word(text);
    let is_function = names::spellings().any(|(name, _)| word.ends_with(name)) || is_keyword(word);
    text.ends_with(|c: char| c.is_alphanumeric() || ")]}|⦈⟧‖⌋⌉!°".contains(c)) && !is_function
}

/// The text up to the next comma or keyword.
fn next_part(text: &str) -> &str {
    let is_end = |(at, c): &(usize, char)| {
        ",;".contains(*c) || opener_at(text, *at).or(keyword_at(text, *at, &CONDITIONING)).is_some()
    };
    &text[..outside(text).find(is_end).map_or(text.len(), |(at, _)| at)]
}

fn is_between_digits(text: &str, at: usize) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    text[..at].ends_with(is_digit) && text[at..].strip_prefix(',').is_some_and(|after| after.starts_with(is_digit))
}

fn expression_length(text: &str, kind: Kind) -> usize {
    if kind == Kind::Set {
        return outside(text)
            .find(|(at, _)| keyword_at(text, *at, &DEFINING).is_some())
            .map_or(text.len(), |(at, _)| at);
    }
    let count = |word: &str| outside(text).filter(|(at, _)| word_at(text, *at, word)).count();
    let bare_ifs =
        outside(text).filter(|(at, _)| word_at(text, *at, "if") && !text[at + 2..].starts_with(['(', '['])).count();
    // As in `x^2 if x < 0, x otherwise`, where commas part the pieces.
    let has_rows = (bare_ifs > 0 && count("else") == 0)
        || count("otherwise") > 0
        || (count("for") + count("when") > 1
            && count("for all") == 0
            && !text.contains(['∈', '_'])
            && count("in") == 0);
    // As in `sum x^k for k = 1 to 5`.
    let counts_afterwards = after_word(text, &["sum", "product"])
        .is_some_and(|term| !term.starts_with(['(', '[', '^']) && !term.contains('_'))
        && split_once(text, "=").is_none_or(|(before, _)| before.contains([',', '(', '^']) || count("for") > 0);
    let chooses = has_rows || bare_ifs > 0 || has_outside(text, "?");
    let clause_start = |(at, c): (usize, char)| match c {
        _ if opener_at(text, at).is_some() => Some(at),
        _ if has_rows || counts_afterwards => None,
        _ if keyword_at(text, at, &CONDITIONING).is_some() => Some(at),
        ',' if is_between_digits(text, at) => {
            (next_part(&text[at + 1..]).matches(['<', '>']).count() > 1).then_some(at)
        }
        ';' if after_word(text[at + 1..].trim_start(), &["else", "return"]).is_some() => None,
        ',' | ';' => Some(at),
        '(' if is_bracketed_range(text, at) => Some(at),
        '[' | '(' | '{' => (ends_operand(&text[..at]) && is_trailing_clause(&text[at..])).then_some(at),
        _ if !chooses && (c == '∈' || keyword_at(text, at, &["in", "from", "between"]).is_some()) => {
            Some(own_variable(&text[..at]).unwrap_or(at))
        }
        _ => None,
    };
    outside(text).find_map(clause_start).unwrap_or(text.len())
}

/// Where the last x of `x^2 x ∈ [0, 1]` begins, which is no factor.
fn own_variable(before: &str) -> Option<usize> {
    let (earlier, name) = before.trim_end().rsplit_once(' ')?;
    let is_coefficient = earlier.rsplit([' ', '+', '-']).next().is_some_and(|last| last.parse::<f64>().is_ok());
    (is_name(name) && earlier.contains(name) && ends_operand(earlier) && !is_coefficient).then_some(earlier.len())
}

/// Whether `text` ends as `x^2 (0 < x < 3)` does. After another comparison, that is a factor of 1 or 0.
fn is_bracketed_range(text: &str, at: usize) -> bool {
    let before = &text[..at];
    before.ends_with(' ')
        && enclosed(&text[at..]).is_some_and(|inside| {
            has_outside(inside, "<>∈") && !has_outside(inside, "?:") && split_once(inside, "if").is_none()
        })
        && ends_operand(before)
        && !before.contains(['<', '>'])
}

/// Whether `text` begins with the `[0, 3]` of `x^2 [0, 3]`, Desmos's `{0 < x < 3}`, or `(a = 2)`.
fn is_trailing_clause(text: &str) -> bool {
    let Some((inside, after)) = closing(text) else { return false };
    let after = after.trim_start();
    if text.starts_with('{') {
        let is_last = after.is_empty() || after.starts_with(['{', ',']) || opener_at(after, 0).is_some();
        return is_last
            && has_outside(inside, "<>")
            && !has_outside(inside, ":?,;")
            && split_once(inside, "if").is_none();
    }
    if after.is_empty()
        && text.starts_with('(')
        && split_once(inside, "=").is_some_and(|(name, value)| is_name(name) && !value.contains(['=', '?']))
    {
        return true;
    }
    // `x(0,5)` has a decimal comma.
    let is_decimal = text.starts_with('(') && inside.find(',').is_some_and(|at| is_between_digits(inside, at));
    let is_last =
        after.is_empty() || after.starts_with(['x', '*', '^', ',', ';', '[']) || opener_at(after, 0).is_some();
    let is_factor = after.starts_with(['x', '*']) && !after[1..].trim_start().starts_with(['[', '(']);
    is_last && !is_factor && !is_decimal && !inside.contains(['x', 'y', 'z', 'w']) && ranges::interval(inside).is_some()
}

fn parts(text: &str) -> Vec<Part<'_>> {
    let mut parts: Vec<Part<'_>> = Vec::new();
    let (mut start, mut separator, mut constraining) = (0, &text[..0], None);
    let ends = outside(text).map(|(at, c)| (at, Some(c))).chain([(text.len(), None)]);
    for (at, c) in ends {
        let Some(so_far) = text.get(start..at) else { continue };
        let relates = |part: &str| has_outside(part, "<>=∈:[") || part.contains("..");
        let next = match c {
            None => &text[at..],
            Some(',')
                if is_between_digits(text, at)
                    && !(relates(so_far) && relates(next_part(&text[at + 1..])))
                    && !text.contains("...") =>
            {
                continue;
            }
            Some(',' | ';' | '&') => &text[at..=at],
            Some('{') if so_far.trim_end().ends_with('}') && so_far.trim_start().starts_with('{') => &text[at..at],
            _ if let Some(word) = opener_at(text, at).or(keyword_at(text, at, &CONDITIONING)) => word,
            _ if word_at(text, at, "and") && (split_once(so_far, "between").is_none() || so_far.contains(" and ")) => {
                &text[at..at + 3]
            }
            _ => continue,
        };
        let mut clause = so_far.trim_start_matches([' ', ':']).trim_end();
        while let Some(rest) = after_word(clause, &FILLERS) {
            clause = rest;
        }
        // Brackets around whole clauses, as in `(0 < x < 1)`, add nothing.
        let inner = enclosed(clause).filter(|inside| has_outside(inside, "<>=∈"));
        let clauses = inner.map_or(vec![clause], |inside| split(inside, ","));
        parts.extend(clauses.into_iter().filter(|text| !text.is_empty()).map(|text| Part {
            text,
            separator,
            constraining,
        }));
        if CONSTRAINING.contains(&next) || DEFINING.contains(&next) {
            constraining = CONSTRAINING.contains(&next).then_some(next);
        }
        (start, separator) = (at + next.len(), next);
    }
    parts
}
