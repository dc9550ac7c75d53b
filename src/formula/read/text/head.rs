//! Strips what stands before a formula: `maximise`, `f(x, y) =`, `lambda x:`, `x ->` and their kin.

use std::ops::Range;

use super::Source;
use super::scan::{after_word, closing, enclosed, has_outside, is_name, leading_letters, split, split_once};
use crate::formula::{Kind, Sense, names};

/// No head is longer, in bytes.
const LONGEST_HEAD: usize = 160;

/// Enough for a definition of every parameter, and a few heads besides.
const MOST_HEADS: usize = 32;

const MINIMISE: [&str; 8] = ["minimise", "minimize", "nminimize", "findminimum", "argmin", "arg min", "minimum", "min"];
const MAXIMISE: [&str; 8] = ["maximise", "maximize", "nmaximize", "findmaximum", "argmax", "arg max", "maximum", "max"];

/// Words of a program that declare a name, and say nothing of its value.
const DECLARATIONS: [&str; 9] = ["const", "let", "var", "static", "public", "inline", "double", "float", "auto"];

/// A formula with its head taken off.
pub struct Statement<'a> {
    /// With the place of the words that say it.
    pub sense: Option<(Sense, Range<usize>)>,
    /// The names that the head gives the variables.
    pub arguments: Vec<&'a str>,
    /// The expression, and any clauses after it.
    pub body: &'a str,
    /// Clauses that stood before the expression, or in a call around it.
    pub asides: Vec<&'a str>,
}

/// The variables that a head lists, and the text after it.
struct Head<'a> {
    list: Option<&'a str>,
    rest: &'a str,
}

impl<'a> Statement<'a> {
    pub fn new(source: &'a Source, kind: Kind) -> Self {
        let mut statement =
            Self { sense: None, arguments: Vec::new(), body: trimmed(&source.text), asides: Vec::new() };
        for _ in 0..if kind == Kind::Function { MOST_HEADS } else { 0 } {
            let text = statement.body;
            let rest = if let Some(rest) = statement.aim(source).or_else(|| statement.leading_definition()) {
                source.note_new();
                rest
            } else if let Some(head) = first_head(text, source) {
                statement.declare(head, source)
            } else if let Some(head) = later_head(text) {
                source.note_new();
                statement.declare(head, source)
            } else {
                break;
            };
            statement.body = trimmed(rest);
        }
        statement
    }

    fn declare(&mut self, head: Head<'a>, source: &Source) -> &'a str {
        let listed = head.list.map_or(Vec::new(), |list| split(list, ",;"));
        // An argument with a default is a parameter.
        let (defaults, listed): (Vec<&str>, Vec<&str>) =
            listed.into_iter().partition(|argument| argument.contains('='));
        self.asides.extend(defaults);
        let names: Vec<&str> = listed.iter().map(|argument| argument_name(argument)).collect();
        if !names.is_empty() && names.iter().all(|name| is_name(name)) {
            if names != listed {
                source.note_new();
            }
            self.arguments = names;
        }
        head.rest
    }

    /// Takes a leading `maximise`, `min` or the like.
    fn aim(&mut self, source: &Source) -> Option<&'a str> {
        let mut text = self.body.trim_start_matches('\\');
        while let Some(rest) = after_word(text, &["find", "the", "global", "absolute", "arg\\"]) {
            text = rest;
        }
        let text = text.strip_prefix("arg\\").or(text.strip_prefix("arg \\")).unwrap_or(text);
        let (sense, mut rest) = match after_word(text, &MINIMISE) {
            Some(rest) => (Sense::Minimise, rest),
            None => (Sense::Maximise, after_word(text, &MAXIMISE)?),
        };
        let word = text[..text.len() - rest.len()].trim_end();
        let is_attached = word.len() + rest.len() == text.len();
        if let Some((inside, after)) = closing(rest) {
            let has_list = has_outside(inside, ",;");
            let is_whole = after.trim().is_empty() && !is_name(inside.trim());
            if names::function(word).is_some() && (has_list || (is_attached && !is_whole)) {
                return None;
            } else if has_list && after.trim().is_empty() {
                rest = self.solver_call(inside);
            }
        } else if let Some(under) = rest.strip_prefix('_') {
            let (clause, after) = closing(under).unwrap_or(under.split_at(leading_letters(under).len()));
            self.aside(clause);
            rest = after;
        }
        let words = source.span(source.spanning(&self.body[..0], word));
        self.sense.is_none().then(|| self.sense = Some((sense, words)))?;
        let mut rest = rest.trim_start_matches([':', ' ']);
        while let Some(after) = after_word(rest, &["value", "of", "the function"]) {
            rest = after;
        }
        Some(rest)
    }

    /// The expression in Mathematica's `Minimize[{f, 0 < x < 1}, x]`.
    fn solver_call(&mut self, arguments: &'a str) -> &'a str {
        let arguments = split(arguments, ",");
        arguments[1..].iter().for_each(|clause| self.aside(clause));
        enclosed(arguments[0]).filter(|_| arguments[0].starts_with('{')).unwrap_or(arguments[0])
    }

    /// Keeps a clause, unless it only lists the variables.
    fn aside(&mut self, clause: &'a str) {
        if !split(enclosed(clause).unwrap_or(clause), ",").into_iter().all(is_name) {
            self.asides.push(clause);
        }
    }

    /// Takes the `a = 2;` of `a = 2; a x^2`.
    fn leading_definition(&mut self) -> Option<&'a str> {
        let (name, value) = split_once(self.body, "=")?;
        if !is_name(name) || ["y", "z", "f"].contains(&name) || value.starts_with(['=', '>']) {
            return None;
        }
        let after_number = split_once(value, ", ").filter(|(number, _)| number.parse::<f64>().is_ok());
        let (_, rest) = after_number.or_else(|| split_once(value, ";"))?;
        let is_expression = |part: &&str| match split_once(part, "=") {
            Some((left, _)) => left.ends_with([')', ']']) || ["y", "z", "f"].contains(&left),
            None => {
                !part.is_empty()
                    && !has_outside(part, "<>∈")
                    && !enclosed(part).is_some_and(|inside| has_outside(inside, ","))
                    && ["in", "on", "from"].iter().all(|word| split_once(part, word).is_none())
            }
        };
        split(rest, ",;").iter().find(|part| is_expression(part))?;
        self.asides.push(trimmed(&self.body[..self.body.len() - rest.len()]));
        Some(rest)
    }
}

fn trimmed(text: &str) -> &str {
    text.trim_start().trim_end_matches([' ', ';', ',', '.'])
}

/// The `x` of `x_`, `x_Real`, `x: float`, `x::Float64` or `double x`.
fn argument_name(argument: &str) -> &str {
    let argument = enclosed(argument).unwrap_or(argument);
    let name = argument.split([':', '?']).next().unwrap_or(argument).trim();
    let name = if name.contains("..") { name } else { name.rsplit(' ').next().unwrap_or(name) };
    name.strip_suffix("_real").unwrap_or(name).trim_end_matches('_')
}

fn start(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_HEAD)]
}

/// Splits at a mark that is near the start, keeping all the text after it.
fn split_head<'a>(text: &'a str, mark: &str) -> Option<(&'a str, &'a str)> {
    split_once(start(text), mark).and_then(|_| split_once(text, mark))
}

/// The heads that lesson format 1 has.
fn first_head<'a>(text: &'a str, source: &Source) -> Option<Head<'a>> {
    if let Some(rest) = text.strip_prefix("return ") {
        return Some(Head { list: None, rest });
    }
    if let Some((list, rest)) = text.strip_prefix("lambda ").and_then(|rest| split_head(rest, ":")) {
        return list
            .split(',')
            .all(|name| is_name(name.split('=').next().unwrap_or(name).trim()))
            .then_some(Head { list: Some(list), rest });
    }
    if let Some((list, rest)) = text.strip_prefix('@').and_then(|rest| closing(rest.trim_start())) {
        return Some(Head { list: Some(list), rest });
    }
    if let Some((signature, rest)) = text.strip_prefix("def ").and_then(|rest| split_head(rest, ":")) {
        let (list, result) = closing(&signature[signature.find('(')?..])?;
        if !result.is_empty() {
            source.note_new();
        }
        return Some(Head { list: Some(list), rest });
    }
    let (left, rest) = split_head(text, "=").filter(|(_, rest)| !rest.starts_with(['=', '>']))?;
    let left = left.trim_end_matches([':', ' ', '&']);
    let (name, list) = match left.find(['(', '[']) {
        Some(at) => (left[..at].trim(), Some(enclosed(&left[at..])?)),
        None => (left, None),
    };
    let is_argument = |argument: &&str| {
        is_name(argument_name(argument)) || argument.contains("...") || argument.parse::<u8>().is_ok()
    };
    let arguments = list.filter(|list| !list.is_empty()).map_or(Vec::new(), |list| split(list, ",;"));
    // `sin(x) = 0` is an equation, not a definition.
    if !is_name(name) || names::function(name).is_some() || !arguments.iter().all(is_argument) {
        return None;
    }
    if left.contains(['[', '.', ';']) {
        source.note_new();
    }
    Some(Head { list, rest })
}

fn later_head(text: &str) -> Option<Head<'_>> {
    let bare = |rest| Some(Head { list: None, rest });
    if let Some(rest) = after_word(text, &DECLARATIONS) {
        // C gives a function's type, and no other word.
        return signature(rest).filter(|head| head.rest.starts_with('{')).map(block).or(bare(rest));
    }
    if let Some(rest) = text.strip_prefix('=').or(text.strip_prefix("@.")) {
        return bare(rest);
    }
    if let Some(rest) = after_word(text, &["function"]) {
        if let Some((list, rest)) =
            enclosed(rest).filter(|_| rest.starts_with('[')).and_then(|call| split_once(call, ","))
        {
            return Some(Head { list: Some(enclosed(list).unwrap_or(list)), rest });
        }
        let after_result = split_head(rest, "=").filter(|(result, _)| is_name(result));
        return signature(after_result.map_or(rest, |(_, rest)| rest)).map(block);
    }
    // The `f: R -> R,` before a definition.
    if let Some((typing, rest)) = split_head(text, ",")
        && split_once(typing, ":")
            .is_some_and(|(name, sets)| is_name(name) && sets.starts_with('r') && sets.ends_with('r'))
    {
        return bare(rest);
    }
    for mark in ["<-", ":"] {
        if let Some((name, rest)) = split_head(text, mark)
            && is_name(name)
            && (after_word(rest, &["function"]).is_some() || arrow(rest).is_some())
        {
            return bare(rest);
        }
    }
    arrow(after_word(text, &["fun"]).unwrap_or(text))
}

/// `x -> …` or `(x, y) => …`.
fn arrow(text: &str) -> Option<Head<'_>> {
    let (left, rest) = ["|->", "->", "=>"].iter().find_map(|mark| split_head(text, mark))?;
    let list = enclosed(left).map_or(left, |list| enclosed(list).unwrap_or(list));
    let is_list = split(list, ",").iter().all(|name| is_name(if list == left { name } else { argument_name(name) }));
    let head = Head { list: Some(list), rest };
    is_list.then(|| if rest.contains("return") { block(head) } else { head })
}

/// `f(x, y)` or `(x, y)`, and what follows.
fn signature(text: &str) -> Option<Head<'_>> {
    let name = &text[..start(text).find('(')?];
    let (list, rest) = closing(&text[name.len()..]).filter(|_| name.is_empty() || is_name(name.trim()))?;
    Some(Head { list: Some(list), rest: rest.trim_start_matches([' ', ';']) })
}

/// Opens the braces around a program's function, or takes off its `end`.
fn block(head: Head<'_>) -> Head<'_> {
    let rest = trimmed(head.rest);
    let inside = enclosed(rest).filter(|_| rest.starts_with('{'));
    Head { rest: inside.or(rest.strip_suffix("end")).unwrap_or(rest), ..head }
}
