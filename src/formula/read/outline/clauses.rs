//! Finds where an expression ends, and cuts what follows it into clauses.

use super::shapes::{self, ShapeText};
use crate::formula::read::scan::{
    after_word, after_words, closing, enclosed, has_outside, interval, is_digit, is_name, keyword_at, last_word,
    outside, split, split_once, word_at,
};
use crate::formula::read::source::SourceText;
use crate::formula::read::token::is_keyword;
use crate::formula::{Kind, MAX_CONSTRAINTS, composites, names};

const CONSTRAINING: [&str; 19] = [
    "with the constraints",
    "with constraints",
    "with constraint",
    "provided that",
    "provided",
    "satisfying",
    "subjected to",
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
const PLACING: [&str; 9] = ["on", "over", "given that", "given", "within", "domain", "inside", "outside", "along"];
/// These also join a piece of a function to its condition.
const CONDITIONING: [&str; 2] = ["for", "when"];
const FILLERS: [&str; 9] = ["all", "the", "closed", "interval", "box", "square", "rectangle", "region", "domain"];

/// A stretch of text between two separators.
#[derive(Clone)]
pub struct Clause<'a> {
    pub text: &'a str,
    /// The word or sign before it.
    pub separator: &'a str,
    /// Whether a `subject to` governs it.
    pub is_constraining: bool,
    pub shape: Option<ShapeText<'a>>,
}

pub fn is_clause_word(word: &str) -> bool {
    [&CONSTRAINING[..], &DEFINING, &PLACING, &CONDITIONING, &FILLERS].iter().any(|words| words.contains(&word))
}

/// Where the constraints begin that follow pasted code, in bytes of the text as typed.
pub fn start_of_constraints(typed: &str) -> Option<usize> {
    let lower = typed.to_ascii_lowercase();
    let is_in_comment = |at: usize| {
        let line = lower[..at].rsplit('\n').next().unwrap_or_default();
        line.contains(['#', '%', '"']) || line.contains("//") || lower[..at].matches("\"\"\"").count() % 2 == 1
    };
    let starts = ["subject to", "s.t.", "such that"].into_iter().flat_map(|words| {
        let found = lower.match_indices(words).map(|(at, _)| at).take(MAX_CONSTRAINTS);
        found.filter(|at| word_at(&lower, *at, words) && !is_in_comment(*at)).min()
    });
    starts.min()
}

/// Whether a line ends at `at`, after an operand, and the next has a relation of its own.
fn begins_relating_line(text: &str, at: usize, source: &SourceText) -> bool {
    if !source.is_line_break(&text[at..]) || !ends_operand(&text[..at]) {
        return false;
    }
    let rest = text[at..].trim_start();
    let end = rest.char_indices().find(|(at, _)| source.is_line_break(&rest[*at..])).map_or(rest.len(), |(at, _)| at);
    !rest.starts_with(['<', '>', '=', '∈', '+', '*', '/']) && has_outside(&rest[..end], "<>=∈")
}

/// A word that begins a clause wherever it stands.
pub fn opener_at(text: &str, at: usize) -> Option<&str> {
    if !text[at..].starts_with(char::is_alphabetic) {
        return None;
    }
    let word = [&CONSTRAINING[..], &DEFINING, &PLACING].iter().find_map(|words| keyword_at(text, at, words))?;
    let (before, after) = (&text[..at], &text[at + word.len()..]);
    let opens = match word {
        "st" => (ends_operand(before) || before.is_empty()) && after.contains(['<', '>', '=']),
        // `np.where(…)` is a function, and so is a `where(…)` with nothing before it to qualify.
        "where" => !before.ends_with('.') && (ends_operand(before) || !after.starts_with('(')),
        _ => true,
    };
    opens.then_some(word)
}

fn ends_operand(text: &str) -> bool {
    let text = text.trim_end();
    let word = last_word(text);
    let is_function = names::spellings().any(|(name, _)| word.ends_with(name))
        || composites::named(word).is_some()
        || is_keyword(word);
    text.ends_with(|c: char| c.is_alphanumeric() || ")]}|⦈⟧‖⌋⌉!°".contains(c)) && !is_function
}

/// The text up to the next comma or keyword.
fn next_clause(text: &str) -> &str {
    let is_end = |(at, c): &(usize, char)| {
        ",;".contains(*c) || opener_at(text, *at).or(keyword_at(text, *at, &CONDITIONING)).is_some()
    };
    &text[..outside(text).find(is_end).map_or(text.len(), |(at, _)| at)]
}

fn is_between_digits(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_digit) && text[at..].strip_prefix(',').is_some_and(|after| after.starts_with(is_digit))
}

pub fn expression_length(text: &str, kind: Kind, source: &SourceText) -> usize {
    if kind == Kind::Set {
        let end = outside(text).find(|(at, _)| keyword_at(text, *at, &DEFINING).is_some());
        return end.map_or(text.len(), |(at, _)| at);
    }
    let letters: Vec<usize> = outside(text).filter(|(_, c)| c.is_alphabetic()).map(|(at, _)| at).collect();
    let places = |word: &'static str| letters.iter().filter(move |at| word_at(text, **at, word));
    let count = |word: &'static str| places(word).count();
    let bare_ifs = places("if").filter(|at| !text[*at + 2..].starts_with(['(', '['])).count();
    let has_conditions = count("for") + count("when") > 1;
    let has_membership = count("for all") > 0 || count("in") > 0 || text.contains(['∈', '_']);
    // As in `x^2 if x < 0, x otherwise`, where commas part the pieces.
    let has_rows =
        (bare_ifs > 0 && count("else") == 0) || count("otherwise") > 0 || (has_conditions && !has_membership);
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
            (next_clause(&text[at + 1..]).matches(['<', '>']).count() > 1).then_some(at)
        }
        ';' if after_word(text[at + 1..].trim_start(), &["else", "return"]).is_some() => None,
        ',' | ';' => Some(at),
        ' ' if !chooses && begins_relating_line(text, at, source) => Some(at),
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
        && enclosed(&text[at..]).is_some_and(|inside| is_bare_condition(inside, "<>∈", "?:"))
        && ends_operand(before)
        && !before.contains(['<', '>'])
}

/// Whether it has one of `relations`, and neither `if` nor one of `others` to make pieces of it.
fn is_bare_condition(text: &str, relations: &str, others: &str) -> bool {
    has_outside(text, relations) && !has_outside(text, others) && split_once(text, "if").is_none()
}

/// Whether `text` begins with the `[0, 3]` of `x^2 [0, 3]`, Desmos's `{0 < x < 3}`, or `(a = 2)`.
fn is_trailing_clause(text: &str) -> bool {
    let Some((inside, after)) = closing(text) else { return false };
    let after = after.trim_start();
    if text.starts_with('{') {
        let is_last = after.is_empty() || after.starts_with(['{', ',']) || opener_at(after, 0).is_some();
        return is_last && is_bare_condition(inside, "<>", ":?,;");
    }
    let is_value = split_once(inside, "=").is_some_and(|(name, value)| is_name(name) && !value.contains(['=', '?']));
    if after.is_empty() && text.starts_with('(') && is_value {
        return true;
    }
    // `x(0,5)` has a decimal comma.
    let is_decimal = text.starts_with('(') && inside.find(',').is_some_and(|at| is_between_digits(inside, at));
    let is_last =
        after.is_empty() || after.starts_with(['x', '*', '^', ',', ';', '[']) || opener_at(after, 0).is_some();
    let is_factor = after.starts_with(['x', '*']) && !after[1..].trim_start().starts_with(['[', '(']);
    is_last && !is_factor && !is_decimal && !inside.contains(['x', 'y', 'z', 'w']) && interval(inside).is_some()
}

/// Whether the `and` at `at` is among alternatives, and so binds tighter than a comma.
fn is_among_alternatives(text: &str, start: usize, at: usize) -> bool {
    split_once(&text[start..at + next_clause(&text[at..]).len()], "or").is_some()
}

/// Whether `text` ends as `x + y <= 1 (x, y >= 0)` does.
fn is_bracketed_remark(text: &str, at: usize) -> bool {
    text[..at].ends_with(' ')
        && ends_operand(&text[..at])
        && enclosed(&text[at..]).is_some_and(|inside| is_bare_condition(inside, "<>∈", "?:"))
}

/// A textbook numbers a constraint with a `(2)` before or after it, which is no factor.
fn without_number(clause: &str) -> &str {
    let is_number =
        |word: &str| word.starts_with('(') && enclosed(word).is_some_and(|inside| inside.parse::<u8>().is_ok());
    match (clause.split_once(' '), clause.rsplit_once(' ')) {
        (Some((first, rest)), _) if is_number(first) && rest.starts_with(|c: char| c.is_alphanumeric() || c == '(') => {
            rest
        }
        (_, Some((rest, last))) if is_number(last) && ends_operand(rest) => rest,
        _ => clause,
    }
}

pub fn cut<'a>(text: &'a str, source: &SourceText) -> Vec<Clause<'a>> {
    let mut clauses: Vec<Clause<'_>> = Vec::new();
    let (mut start, mut separator, mut is_constraining) = (0, &text[..0], false);
    let ends = outside(text).map(|(at, c)| (at, Some(c))).chain([(text.len(), None)]);
    for (at, c) in ends {
        if at == start
            && let Some((shape, rest)) =
                shapes::leading(&text[at..], separator, |text, at| opener_at(text, at).is_some())
        {
            start = text.len() - rest.len();
            clauses.push(Clause { text: text[at..start].trim(), separator, is_constraining, shape: Some(shape) });
            separator = &text[start..start];
        }
        let Some(so_far) = text.get(start..at) else { continue };
        let relates = |part: &str| has_outside(part, "<>=∈:[") || part.contains("..");
        let next = match c {
            None => &text[at..],
            Some(',')
                if is_between_digits(text, at)
                    && !(relates(so_far) && relates(next_clause(&text[at + 1..])))
                    && !text.contains("...") =>
            {
                continue;
            }
            Some(',' | ';' | '&') => &text[at..=at],
            Some('(') if is_constraining && relates(so_far) && is_bracketed_remark(text, at) => &text[at..at],
            Some('{') if so_far.trim_end().ends_with('}') && so_far.trim_start().starts_with('{') => &text[at..at],
            _ if let Some(word) = opener_at(text, at).or(keyword_at(text, at, &CONDITIONING)) => word,
            Some(' ') if begins_relating_line(text, at, source) && relates(so_far) => &text[at..at],
            _ if word_at(text, at, "and")
                && (split_once(so_far, "between").is_none() || so_far.contains(" and "))
                && !is_among_alternatives(text, start, at) =>
            {
                &text[at..at + 3]
            }
            _ => continue,
        };
        let clause = after_words(so_far.trim_start_matches([' ', ':']).trim_end(), &FILLERS);
        let clause = if is_constraining { without_number(clause) } else { clause };
        // Brackets around whole clauses, as in `(0 < x < 1)`, add nothing.
        let inner = enclosed(clause).filter(|inside| has_outside(inside, "<>=∈"));
        let texts =
            inner.map_or(vec![clause], |inside| split(inside, ",;")).into_iter().filter(|text| !text.is_empty());
        clauses.extend(texts.map(|text| Clause { text, separator, is_constraining, shape: None }));
        if CONSTRAINING.contains(&next) || DEFINING.contains(&next) {
            is_constraining = CONSTRAINING.contains(&next);
        }
        (start, separator) = (at + next.len(), next);
    }
    clauses
}
