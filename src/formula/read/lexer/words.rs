//! Splits a run of letters into names, as in `xsinx` or `2ab`, and tells a product from a slip.

use super::Lexer;
use crate::base::choice::closest;
use crate::formula::names::{self, Function, STANDARD_LETTERS};
use crate::formula::read::scan::{begins, closing, is_digit, leading, leading_letters};
use crate::formula::read::token::{Dialect, KEYWORDS, Slice, Symbol};
use crate::formula::tree::Literal;
use crate::formula::{FormulaError, Kind, composites, spelling};

/// Names that would swallow the start of another, as `sinc` would in `sincosx`.
const WHOLE_WORDS: [&str; 8] = ["ell", "eps", "sinc", "sind", "cosd", "tand", "coth", "csch"];

/// Greek letters that are also functions which the program lacks.
const GREEK_FUNCTIONS: [&str; 3] = ["beta", "zeta", "psi"];

/// The other words that a misspelt one may have been meant for.
const LIKELY_WORDS: [&str; 9] = ["pi", "frac", "cdot", "sum", "prod", "norm", "where", "maximise", "minimise"];

/// What is in the brackets of `x[i + 1]` is shorter than this, in bytes. Anything longer is a factor.
const INDEX_LENGTH: usize = 12;

const SLICES: [(&str, Slice); 7] = [
    ("[1:]", Slice { front: 1, back: 0 }),
    ("[:-1]", Slice { front: 0, back: 1 }),
    ("[0:-1]", Slice { front: 0, back: 1 }),
    ("[2:end]", Slice { front: 1, back: 0 }),
    ("[1:end-1]", Slice { front: 0, back: 1 }),
    ("(2:end)", Slice { front: 1, back: 0 }),
    ("(1:end-1)", Slice { front: 0, back: 1 }),
];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Function(&'static Function),
    Constant(&'static str),
    /// x, y, z, w, or a name that was declared.
    Known,
    Greek,
    /// Any other letter.
    Stray,
}

#[derive(Clone, Copy)]
struct Lexeme<'a> {
    text: &'a str,
    class: Class,
}

impl<'a> Lexer<'a, '_> {
    /// Reads the letters ahead. `start` is where the word began, with the backslash of a command.
    pub(super) fn word(&mut self, start: &'a str) -> Result<(), FormulaError> {
        let word = leading_letters(self.rest);
        let is_command = start.starts_with('\\');
        let is_declared = self.lexicon.declared().any(|name| name.to_lowercase() == word);
        if !is_declared && (self.keyword(word) || self.based_logarithm() || self.composite(start)) {
            return Ok(());
        }
        // Known names come first, so that `etan x` is e tan x and has no η.
        let known = self.lexemes(is_command, false);
        let any = || self.lexemes(is_command, true).filter(|lexemes| self.is_product(lexemes, is_command));
        let Some(lexemes) = known.or_else(any) else {
            return Err(self.source.error(word, unknown_name(word)));
        };
        let count = lexemes.len();
        for (index, Lexeme { text, class }) in lexemes.into_iter().enumerate() {
            let start = if index == 0 { start } else { self.rest };
            // As in `2xexp10(x)`.
            if index > 0 && self.composite(start) {
                break;
            }
            self.take(text.len());
            match class {
                Class::Function(function) => self.function(start, text, function),
                Class::Constant(name) => self.push(start, Symbol::Constant(name)),
                // Pasted from a page, x_i loses its subscript.
                Class::Greek if text == "xi" && !is_command && self.is_after_series() => {
                    let [x, i] = ["x", "i"].map(|name| Symbol::Letter(self.lexicon.names.enter(name)));
                    [x, Symbol::Subscript, i].into_iter().for_each(|symbol| self.push(start, symbol));
                }
                _ => self.letter(start, class, index + 1 == count),
            }
        }
        Ok(())
    }

    fn is_after_series(&self) -> bool {
        self.tokens.iter().any(|token| token.symbol.is_series())
    }

    fn keyword(&mut self, word: &'a str) -> bool {
        let (start, after) = (self.rest, &self.rest[word.len()..]);
        if ["len", "length", "numel"].contains(&word)
            && let Some((_, after)) = closing(after).filter(|(inside, _)| inside.trim() == self.lexicon.vector)
        {
            self.rest = after;
            self.push(start, Symbol::Dimension);
            return true;
        }
        let Some((_, symbols)) = KEYWORDS.iter().find(|(words, _)| words.contains(&word)) else { return false };
        self.rest = after;
        if symbols.is_empty() {
            self.skipped.push(word);
        }
        for symbol in *symbols {
            let is_mathematica = word == "piecewise" && after.starts_with('[');
            self.push(start, if is_mathematica { Symbol::Piecewise(Dialect::Mathematica) } else { *symbol });
        }
        true
    }

    fn composite(&mut self, start: &'a str) -> bool {
        let (word, after) = leading(self.rest, char::is_ascii_alphanumeric);
        let is_called = after.trim_start().trim_start_matches('.').starts_with(['(', '[', '{']);
        let Some(function) = is_called.then(|| composites::named(word)).flatten() else { return false };
        self.rest = after;
        self.push(start, Symbol::Function(function, Dialect::Usual));
        true
    }

    /// Reads the `log3` of `log3(x)` as `log_3`.
    fn based_logarithm(&mut self) -> bool {
        let start = self.rest;
        let Some(rest) = start.strip_prefix("log") else { return false };
        let (digits, after) = leading(rest, |c| c.is_ascii_digit() || *c == '.');
        let Some(base) = Literal::parse(digits) else { return false };
        let has_own_function = ["2", "10"].contains(&digits.trim_end_matches('.'));
        if has_own_function || !after.trim_start().starts_with(['(', '[', '{', '|', '⦇']) {
            return false;
        }
        self.rest = after;
        for symbol in [Symbol::Function(names::known("log"), Dialect::Usual), Symbol::Subscript, Symbol::Number(base)] {
            self.push(start, symbol);
        }
        true
    }

    /// The word ahead as names, each the longest that fits.
    fn lexemes(&self, is_command: bool, with_any_letter: bool) -> Option<Vec<Lexeme<'a>>> {
        let (mut lexemes, mut rest) = (Vec::new(), self.rest);
        while rest.starts_with(char::is_alphabetic) {
            let lexeme = self.longest_name(rest, is_command, with_any_letter)?;
            lexemes.push(lexeme);
            rest = &rest[lexeme.text.len()..];
        }
        Some(lexemes)
    }

    fn longest_name(&self, rest: &'a str, is_command: bool, with_any_letter: bool) -> Option<Lexeme<'a>> {
        let is_capital = self.source.is_capital(rest);
        let ends_here = |name: &str| {
            let after = &rest[name.len()..];
            match name {
                // `log2x` is log(2x): a name that ends in a digit must end there.
                _ if name.ends_with(is_digit) => {
                    after.starts_with([' ', '(', '\\', '^', '{', '[', '|', '⦇', '‖', '⟦', '√'])
                        || after.starts_with(".(")
                }
                "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh" if self.lexicon.has_factor_a => false,
                "gamma" if is_command => is_capital,
                "gamma" => after.trim_start().starts_with(|c: char| c.is_alphanumeric() || "([.".contains(c)),
                _ => !(WHOLE_WORDS.contains(&name) && after.starts_with(char::is_alphabetic)),
            }
        };
        let mut found: Vec<Lexeme<'a>> = Vec::new();
        let mut offer = |name: &str, class: Class| {
            if begins(rest, name) && (!matches!(class, Class::Function(_)) || ends_here(name)) {
                found.push(Lexeme { text: &rest[..name.len()], class });
            }
        };
        if with_any_letter {
            offer(&rest[..rest.ceil_char_boundary(1)], Class::Stray);
            let may_be_greek = |name: &&str| !WHOLE_WORDS.contains(name) || leading_letters(self.rest) == *name;
            names::GREEK.iter().map(|(name, _)| *name).filter(may_be_greek).for_each(|name| offer(name, Class::Greek));
        }
        names::spellings().for_each(|(name, function)| offer(name, Class::Function(function)));
        names::CONSTANTS.iter().for_each(|constant| offer(constant.name, Class::Constant(constant.name)));
        STANDARD_LETTERS.iter().for_each(|letter| offer(letter, Class::Known));
        if self.kind == Kind::Set {
            offer("h", Class::Known);
        }
        for name in self.lexicon.declared() {
            let lower = name.to_lowercase();
            // A declared E leaves e the constant, and a declared gamma leaves Γ the function.
            let goes_by_case = lower == "e" || (lower == "gamma" && is_command);
            if !goes_by_case || is_capital == name.starts_with(char::is_uppercase) {
                offer(&lower, Class::Known);
            }
        }
        // Of equally long names, the last wins.
        found.into_iter().max_by_key(|lexeme| lexeme.text.len())
    }

    /// Whether a word with new letters in it is their product, and not a misspelt name.
    fn is_product(&self, lexemes: &[Lexeme<'a>], is_command: bool) -> bool {
        let word = leading_letters(self.rest);
        let after = &self.rest[word.len()..];
        let strays: Vec<&str> =
            lexemes.iter().filter(|lexeme| lexeme.class == Class::Stray).map(|lexeme| lexeme.text).collect();
        let is_function = |lexeme: &Lexeme<'_>| matches!(lexeme.class, Class::Function(_));
        let has_function = lexemes.iter().any(is_function);
        let is_called = after.starts_with(['(', '[', '{']) && !lexemes.last().is_some_and(is_function);
        let (is_near_name, next) = (suggestion(word).is_some(), after.trim_start());
        match strays[..] {
            [] => !(is_called && !is_command && GREEK_FUNCTIONS.contains(&word)),
            _ if is_command || word == "nan" => false,
            _ if lexemes.len() == 1 => true,
            _ if is_called => lexemes.len() == 2 && !has_function && !is_near_name,
            // `sinn x` is a slip, but `sint cost` is not.
            _ if has_function && is_near_name && lexemes.last().is_some_and(|last| last.class == Class::Stray) => {
                strays.len() <= 2
                    && !next.starts_with(|c: char| c.is_ascii_digit() || c == '(')
                    && leading_letters(next).chars().count() != 1
            }
            _ if has_function => strays.iter().all(|stray| strays[..strays.len().min(2)].contains(stray)),
            _ if lexemes.len() > 2 && is_near_name && next.starts_with(|c: char| c.is_alphanumeric() || c == '(') => {
                false
            }
            [_] => true,
            [a, b] => a != b || self.source.is_capital(a) != self.source.is_capital(b),
            _ => strays.len() <= 4 && strays.is_sorted_by(|a, b| a < b),
        }
    }

    fn function(&mut self, start: &'a str, name: &str, function: &'static Function) {
        let dialect = match function.name {
            "log" | "atan" if self.source.is_capital(name) && self.rest.starts_with('[') => Dialect::Mathematica,
            "sinc" if ["np.", "numpy.", "jnp.", "torch."].contains(&self.module) => Dialect::NumPy,
            _ => Dialect::Usual,
        };
        self.push(start, Symbol::Function(function, dialect));
    }

    fn letter(&mut self, start: &'a str, class: Class, ends_word: bool) {
        let mut typed = self.source.cased(self.since(start));
        let is_declared = |name: &str| self.lexicon.declared().any(|declared| declared == name);
        // The H of a set is its h, and under `f(T) =` a t is that T.
        let other_case = if typed == typed.to_lowercase() { typed.to_uppercase() } else { typed.to_lowercase() };
        let is_height = self.kind == Kind::Set && typed == "H";
        if !is_declared(&typed) && (is_height || self.lexicon.arguments.contains(&other_case)) {
            typed = other_case;
        }
        let is_vector = spelling::key(&typed) == self.lexicon.vector;
        if ends_word && let Some(subscript) = self.numbering(is_vector) {
            typed += &subscript;
        }
        let id = self.lexicon.names.enter(&typed);
        self.push(start, Symbol::Letter(id));
        if ends_word && class == Class::Known && !self.since(start).ends_with(|c: char| !c.is_alphabetic()) {
            self.indexing();
        }
    }

    /// Reads the number of `x1`, `x_1`, `x_{1}`, `x[1]` or MATLAB's `x(1)`, if one follows.
    fn numbering(&mut self, is_vector: bool) -> Option<String> {
        let start = self.rest;
        for (open, close) in [("_{", "}"), ("_", ""), ("[[", "]]"), ("[", "]"), ("(", ")"), ("", "")] {
            self.rest = start;
            let digits = if self.eat(open) { self.digits() } else { "" };
            let is_index = open != "(" || (is_vector && self.lexicon.has_round_indices);
            // The 0 of `x0.5` begins a number.
            let is_decimal =
                close.is_empty() && self.rest.strip_prefix('.').is_some_and(|after| after.starts_with(is_digit));
            if digits.is_empty() || !is_index || (is_decimal && digits == "0") || !self.eat(close) {
                continue;
            }
            let shift = u32::from(open == "[" && self.lexicon.counts_from_zero);
            let number =
                digits.parse::<u32>().map_or(digits.to_owned(), |number| number.saturating_add(shift).to_string());
            return Some(if open.is_empty() { number } else { format!("_{number}") });
        }
        self.rest = start;
        None
    }

    /// Marks a bracket after the vector's letter as a slice or an index, where it is no factor.
    fn indexing(&mut self) {
        let start = self.rest;
        if let Some((_, slice)) = SLICES.iter().find(|(text, _)| self.eat(text)) {
            return self.push(start, Symbol::Slice(*slice));
        }
        let is_square = start.starts_with('[');
        let is_index = |(inside, _): (&str, &str)| {
            let index = leading_letters(inside.trim_start_matches(['[', ' ']));
            index.len() == 1 && !STANDARD_LETTERS.contains(&index) && inside.len() < INDEX_LENGTH
        };
        let may_index = is_square || (start.starts_with('(') && self.lexicon.has_round_indices);
        if may_index && self.is_after_series() && closing(start).is_some_and(is_index) {
            let from_zero = is_square && self.lexicon.counts_from_zero;
            self.push(start, if from_zero { Symbol::SubscriptFromZero } else { Symbol::Subscript });
        }
    }
}

fn suggestion(word: &str) -> Option<&'static str> {
    closest(word, names::spellings().map(|(name, _)| name).chain(LIKELY_WORDS))
}

fn unknown_name(word: &str) -> String {
    let shown: String = word.chars().take(24).collect();
    match suggestion(word) {
        Some(name) => format!("unknown name \"{shown}\"; did you mean {name}?"),
        None => {
            format!("unknown name \"{shown}\"; a variable is one letter, unless a head such as f({shown}) = names it")
        }
    }
}
