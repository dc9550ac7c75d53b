//! Strips what stands before a formula: `maximise`, `f(x, y) =`, `lambda x:`, `x ->` and their kin.

use std::ops::Range;

use super::clauses::opener_at;
use crate::formula::read::scan::{
    after_word, after_words, closing, enclosed, has_outside, in_braces, is_name, leading_letters, split, split_once,
};
use crate::formula::read::source::SourceText;
use crate::formula::{Kind, Sense, names};

/// No head is longer, in bytes.
const LONGEST_HEAD: usize = 160;

/// Enough for a definition of every parameter, and a few heads besides.
const MOST_HEADS: usize = 32;

const MINIMISE: [&str; 8] = ["minimise", "minimize", "nminimize", "findminimum", "argmin", "arg min", "minimum", "min"];
const MAXIMISE: [&str; 8] = ["maximise", "maximize", "nmaximize", "findmaximum", "argmax", "arg max", "maximum", "max"];

/// Words of a program that declare a name, and say nothing of its value.
const DECLARATIONS: [&str; 9] = ["const", "let", "var", "static", "public", "inline", "double", "float", "auto"];

/// Before an `=`, these name the function and no parameter.
const FUNCTION_LETTERS: [&str; 3] = ["y", "z", "f"];

/// The words that say to minimise or to maximise.
#[derive(Clone)]
pub struct SenseWords {
    pub sense: Sense,
    pub span: Range<usize>,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// `f(x) =`, with its left side.
    Equation(&'a str),
    /// `def f(x) -> float:`, with what follows the brackets.
    Def(&'a str),
    /// `lambda x:` or `@(x)`.
    Lambda,
    /// `x ->` or `(x, y) =>`.
    Arrow,
    /// `function(x)` or `double f(double x)`.
    Block,
    Return,
    /// `const`, `f <-` and the like, which say nothing.
    Prefix,
}

impl<'a> Form<'a> {
    fn head(self, list: &'a str, rest: &'a str) -> Head<'a> {
        Head { form: self, list, rest }
    }
}

pub struct Head<'a> {
    pub form: Form<'a>,
    /// Of its arguments, if it has any.
    list: &'a str,
    /// The text after it.
    rest: &'a str,
}

impl<'a> Head<'a> {
    /// Its arguments as typed, less those with a default, which are parameters.
    pub fn listed(&self) -> Vec<&'a str> {
        split(self.list, ",;").into_iter().filter(|argument| !argument.contains('=')).collect()
    }

    /// The names that it gives the variables.
    pub fn arguments(&self) -> Option<Vec<&'a str>> {
        let names: Vec<&str> = self.listed().into_iter().map(argument_name).collect();
        (!names.is_empty() && names.iter().all(|name| is_name(name))).then_some(names)
    }
}

/// A formula with all that stands before it taken off.
#[derive(Default)]
pub struct Preamble<'a> {
    pub sense: Option<SenseWords>,
    pub heads: Vec<Head<'a>>,
    /// Clauses that stood before the expression, or in a call around it.
    pub asides: Vec<&'a str>,
    /// The expression, and any clauses after it.
    pub body: &'a str,
}

impl<'a> Preamble<'a> {
    pub fn of(source: &'a SourceText, kind: Kind) -> Self {
        let mut preamble = Self { body: trimmed(&source.text), ..Self::default() };
        for _ in 0..if kind == Kind::Function { MOST_HEADS } else { 0 } {
            let rest = preamble.aim(source).or_else(|| preamble.leading_definition()).or_else(|| preamble.head());
            let Some(rest) = rest else { break };
            preamble.body = trimmed(rest);
        }
        preamble
    }

    fn head(&mut self) -> Option<&'a str> {
        let head = common_head(self.body).or_else(|| program_head(self.body))?;
        self.asides.extend(split(head.list, ",;").into_iter().filter(|argument| argument.contains('=')));
        Some(self.heads.push_mut(head).rest)
    }

    /// Takes a leading `maximise`, `min` or the like.
    fn aim(&mut self, source: &SourceText) -> Option<&'a str> {
        let text = after_words(self.body.trim_start_matches('\\'), &["find", "the", "global", "absolute", "arg\\"]);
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
            } else if has_list && (after.trim().is_empty() || opener_at(after.trim_start(), 0).is_some()) {
                rest = self.solver_call(inside);
                self.asides.push(after);
            }
        } else if let Some(under) = rest.strip_prefix('_') {
            let (clause, after) = closing(under).unwrap_or(under.split_at(leading_letters(under).len()));
            self.aside(clause);
            rest = after;
        }
        if self.sense.is_some() {
            return None;
        }
        self.sense = Some(SenseWords { sense, span: source.span(source.spanning(&self.body[..0], word)) });
        Some(after_words(rest.trim_start_matches([':', ' ', ',']), &["value", "of", "the function"]))
    }

    /// The expression in Mathematica's `Minimize[{f, 0 < x < 1}, x]`.
    fn solver_call(&mut self, arguments: &'a str) -> &'a str {
        let arguments = split(arguments, ",");
        arguments[1..].iter().for_each(|clause| self.aside(clause));
        in_braces(arguments[0]).unwrap_or(arguments[0])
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
        if !is_name(name) || FUNCTION_LETTERS.contains(&name) || value.starts_with(['=', '>']) {
            return None;
        }
        let after_number = split_once(value, ", ").filter(|(number, _)| number.parse::<f64>().is_ok());
        let (_, rest) = after_number.or_else(|| split_once(value, ";"))?;
        let is_expression = |part: &&str| match split_once(part, "=") {
            Some((left, _)) => left.ends_with([')', ']']) || FUNCTION_LETTERS.contains(&left),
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

/// An equation, or the head of a function in Python or MATLAB.
fn common_head(text: &str) -> Option<Head<'_>> {
    if let Some(rest) = text.strip_prefix("return ") {
        return Some(Form::Return.head("", rest));
    }
    if let Some((list, rest)) = text.strip_prefix("lambda ").and_then(|rest| split_head(rest, ":")) {
        let is_list = list.split(',').all(|name| is_name(name.split('=').next().unwrap_or(name).trim()));
        return is_list.then_some(Form::Lambda.head(list, rest));
    }
    if let Some((list, rest)) = text.strip_prefix('@').and_then(|rest| closing(rest.trim_start())) {
        return Some(Form::Lambda.head(list, rest));
    }
    if let Some((signature, rest)) = text.strip_prefix("def ").and_then(|rest| split_head(rest, ":")) {
        let (list, result) = closing(&signature[signature.find('(')?..])?;
        return Some(Form::Def(result).head(list, rest));
    }
    let (left, rest) = split_head(text, "=").filter(|(_, rest)| !rest.starts_with(['=', '>']))?;
    let left = left.trim_end_matches([':', ' ', '&']);
    let (name, list) = match left.find(['(', '[']) {
        Some(at) => (left[..at].trim(), enclosed(&left[at..])?),
        None => (left, ""),
    };
    let is_argument = |text: &str| is_name(argument_name(text)) || text.contains("...") || text.parse::<u8>().is_ok();
    let is_list = list.is_empty() || split(list, ",;").into_iter().all(is_argument);
    // `sin(x) = 0` is an equation, not a definition.
    (is_name(name) && names::function(name).is_none() && is_list).then_some(Form::Equation(left).head(list, rest))
}

fn program_head(text: &str) -> Option<Head<'_>> {
    let prefix = |rest| Some(Form::Prefix.head("", rest));
    if let Some(rest) = after_word(text, &DECLARATIONS) {
        // C gives a function's type, and no other word.
        return signature(rest).filter(|head| head.rest.starts_with('{')).map(opened).or(prefix(rest));
    }
    if let Some(rest) = text.strip_prefix('=').or(text.strip_prefix("@.")) {
        return prefix(rest);
    }
    if let Some(rest) = after_word(text, &["function"]) {
        if rest.starts_with('[')
            && let Some((list, rest)) = enclosed(rest).and_then(|call| split_once(call, ","))
        {
            return Some(Form::Block.head(enclosed(list).unwrap_or(list), rest));
        }
        let after_result = split_head(rest, "=").filter(|(result, _)| is_name(result));
        return signature(after_result.map_or(rest, |(_, rest)| rest)).map(opened);
    }
    // The `f: R -> R,` before a definition.
    if let Some((typing, rest)) = split_head(text, ",")
        && split_once(typing, ":")
            .is_some_and(|(name, sets)| is_name(name) && sets.starts_with('r') && sets.ends_with('r'))
    {
        return prefix(rest);
    }
    for mark in ["<-", ":"] {
        if let Some((name, rest)) = split_head(text, mark)
            && is_name(name)
            && (after_word(rest, &["function"]).is_some() || arrow(rest).is_some())
        {
            return prefix(rest);
        }
    }
    arrow(after_word(text, &["fun"]).unwrap_or(text))
}

fn arrow(text: &str) -> Option<Head<'_>> {
    let (left, rest) = ["|->", "->", "=>"].iter().find_map(|mark| split_head(text, mark))?;
    let list = enclosed(left).map_or(left, |list| enclosed(list).unwrap_or(list));
    let is_list = split(list, ",").iter().all(|name| is_name(if list == left { name } else { argument_name(name) }));
    let head = Form::Arrow.head(list, rest);
    is_list.then(|| if rest.contains("return") { opened(head) } else { head })
}

/// `f(x, y)` or `(x, y)`, and what follows.
fn signature(text: &str) -> Option<Head<'_>> {
    let (name, call) = text.split_at(start(text).find('(')?);
    let (list, rest) = closing(call)?;
    (name.is_empty() || is_name(name.trim())).then_some(Form::Block.head(list, rest.trim_start_matches([' ', ';'])))
}

/// Opens the braces around a program's function, or takes off its `end`.
fn opened(head: Head<'_>) -> Head<'_> {
    let rest = trimmed(head.rest);
    Head { rest: in_braces(rest).or(rest.strip_suffix("end")).unwrap_or(rest), ..head }
}
