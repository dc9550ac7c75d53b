//! Splits a run of letters into names, as in `xsinx` or `2ab`, and tells a product from a slip.

use super::symbol::KEYWORDS;
use super::{Dialect, Lexer, Name, Slice, Symbol};
use crate::base::choice::closest;
use crate::formula::names::{self, Function, STANDARD_LETTERS};
use crate::formula::read::text::{closing, leading_letters};
use crate::formula::tree::Literal;
use crate::formula::{FormulaError, Kind};

/// Names that would swallow the start of another, as `sinc` would in `sincosx`.
const WHOLE_WORDS: [&str; 8] = ["ell", "eps", "sinc", "sind", "cosd", "tand", "coth", "csch"];

/// Greek letters that are also functions which the program lacks.
const GREEK_FUNCTIONS: [&str; 3] = ["beta", "zeta", "psi"];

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
enum Meaning {
    Function(&'static Function),
    Constant(&'static str),
    /// x, y, z, w, or a name that was declared.
    Known,
    Greek,
    /// Any other letter.
    Stray,
}

#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    meaning: Meaning,
}

impl<'a> Lexer<'a> {
    /// Reads the letters ahead. `start` is where the word began, with the backslash of a command.
    pub(super) fn word(&mut self, start: &'a str) -> Result<(), FormulaError> {
        let word = leading_letters(self.rest);
        let is_command = start.starts_with('\\');
        if !self.is_declared(word) && (self.keyword(word) || self.based_logarithm()) {
            self.source.note_new();
            return Ok(());
        }
        // Known names come first, so that `etan x` is e tan x and has no η.
        let known = self.pieces(is_command, false);
        let any = || self.pieces(is_command, true).filter(|pieces| self.is_product(pieces, is_command));
        let Some(pieces) = known.or_else(any) else {
            return Err(self.source.error(word, unknown_name(word)));
        };
        let count = pieces.len();
        for (index, Piece { text, meaning }) in pieces.into_iter().enumerate() {
            let start = if index == 0 { start } else { self.rest };
            self.take(text.len());
            match meaning {
                Meaning::Function(function) => self.function(start, text, function),
                Meaning::Constant(name) => self.push(start, Symbol::Constant(name)),
                // Pasted from a page, x_i loses its subscript.
                Meaning::Greek
                    if text == "xi" && !is_command && self.tokens.iter().any(|token| token.symbol.is_series()) =>
                {
                    let [x, i] = ["x", "i"].map(|name| Symbol::Letter(self.lexicon.enter(Name::new(name))));
                    [x, Symbol::Subscript, i].into_iter().for_each(|symbol| self.push(start, symbol));
                }
                _ => self.letter(start, meaning, index + 1 == count),
            }
        }
        Ok(())
    }

    fn is_declared(&self, word: &str) -> bool {
        self.lexicon.declared().any(|name| name.to_lowercase() == word)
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
        for symbol in *symbols {
            let is_mathematica = word == "piecewise" && after.starts_with('[');
            self.push(start, if is_mathematica { Symbol::Piecewise(Dialect::Mathematica) } else { *symbol });
        }
        true
    }

    /// Reads the `log3` of `log3(x)` as `log_3`.
    fn based_logarithm(&mut self) -> bool {
        let start = self.rest;
        let Some(rest) = start.strip_prefix("log") else { return false };
        let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()));
        let base = Literal::parse(digits).filter(|_| !["2", "10"].contains(&digits.trim_end_matches('.')));
        let Some((base, log)) = base.zip(names::function("log")) else { return false };
        if !after.trim_start().starts_with(['(', '[', '{', '|', '⦇']) {
            return false;
        }
        self.rest = after;
        [Symbol::Function(log, Dialect::Usual), Symbol::Subscript, Symbol::Number(base)]
            .into_iter()
            .for_each(|symbol| self.push(start, symbol));
        true
    }

    /// The word ahead as names, each the longest that fits.
    fn pieces(&self, is_command: bool, with_any_letter: bool) -> Option<Vec<Piece<'a>>> {
        let (mut pieces, mut rest) = (Vec::new(), self.rest);
        while rest.starts_with(char::is_alphabetic) {
            let piece = self.longest_name(rest, is_command, with_any_letter)?;
            pieces.push(piece);
            rest = &rest[piece.text.len()..];
        }
        Some(pieces)
    }

    fn longest_name(&self, rest: &'a str, is_command: bool, with_any_letter: bool) -> Option<Piece<'a>> {
        let is_capital = self.source.is_capital(rest);
        let fits = |name: &str| {
            rest.strip_prefix(name).is_some_and(|after| match name {
                // `log2x` is log(2x): a name that ends in a digit must end there.
                _ if name.ends_with(|c: char| c.is_ascii_digit()) => {
                    after.starts_with([' ', '(', '\\', '^', '{', '[', '|', '⦇', '‖', '⟦', '√'])
                        || after.starts_with(".(")
                }
                "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh" if self.lexicon.has_factor_a => false,
                "gamma" if is_command => is_capital,
                "gamma" => after.trim_start().starts_with(|c: char| c.is_alphanumeric() || "([.".contains(c)),
                _ => !(WHOLE_WORDS.contains(&name) && after.starts_with(char::is_alphabetic)),
            })
        };
        let mut found: Vec<(usize, Meaning)> = Vec::new();
        if with_any_letter {
            found.extend(rest.chars().next().map(|c| (c.len_utf8(), Meaning::Stray)));
            found.extend(
                names::GREEK
                    .iter()
                    .filter(|(name, _)| {
                        rest.starts_with(name) && (!WHOLE_WORDS.contains(name) || leading_letters(self.rest) == *name)
                    })
                    .map(|(name, _)| (name.len(), Meaning::Greek)),
            );
        }
        found.extend(
            names::spellings()
                .filter(|(name, _)| fits(name))
                .map(|(name, function)| (name.len(), Meaning::Function(function))),
        );
        found.extend(
            names::CONSTANTS
                .iter()
                .filter(|constant| rest.starts_with(constant.name))
                .map(|constant| (constant.name.len(), Meaning::Constant(constant.name))),
        );
        if STANDARD_LETTERS.iter().any(|letter| rest.starts_with(letter))
            || (self.kind == Kind::Set && rest.starts_with('h'))
        {
            found.push((1, Meaning::Known));
        }
        for name in self.lexicon.declared() {
            let lower = name.to_lowercase();
            // A declared E leaves e the constant, and a declared gamma leaves Γ the function.
            let is_other = (lower == "e" || (lower == "gamma" && is_command))
                && is_capital != name.starts_with(char::is_uppercase);
            found.extend((rest.starts_with(&lower) && !is_other).then_some((lower.len(), Meaning::Known)));
        }
        // Of equally long names, the last wins.
        found
            .into_iter()
            .max_by_key(|(length, _)| *length)
            .map(|(length, meaning)| Piece { text: &rest[..length], meaning })
    }

    /// Whether a word with new letters in it is their product, and not a misspelt name.
    fn is_product(&self, pieces: &[Piece<'a>], is_command: bool) -> bool {
        let word = leading_letters(self.rest);
        let after = &self.rest[word.len()..];
        let strays: Vec<&str> =
            pieces.iter().filter(|piece| piece.meaning == Meaning::Stray).map(|piece| piece.text).collect();
        let is_function = |piece: &Piece<'_>| matches!(piece.meaning, Meaning::Function(_));
        let has_function = pieces.iter().any(is_function);
        let is_called = after.starts_with(['(', '[', '{']) && !pieces.last().is_some_and(is_function);
        let is_near_name = suggestion(word).is_some();
        match strays[..] {
            [] => !(is_called && !is_command && GREEK_FUNCTIONS.contains(&word)),
            _ if is_command || word == "nan" => false,
            _ if pieces.len() == 1 => true,
            _ if is_called => pieces.len() == 2 && !has_function && !is_near_name,
            // `sinn x` is a slip, but `sint cost` is not.
            _ if has_function && is_near_name && pieces.last().is_some_and(|last| last.meaning == Meaning::Stray) => {
                let next = after.trim_start();
                strays.len() <= 2
                    && !next.starts_with(|c: char| c.is_ascii_digit() || c == '(')
                    && leading_letters(next).chars().count() != 1
            }
            _ if has_function => strays.iter().all(|stray| strays[..strays.len().min(2)].contains(stray)),
            _ if pieces.len() > 2
                && is_near_name
                && after.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(') =>
            {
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
        let was_misread = name.ends_with(|c: char| c.is_ascii_digit()) && self.rest.starts_with(['[', '|', '‖', '√']);
        if was_misread || names::LATER_SPELLINGS.contains(&name) {
            self.source.note_new();
        }
        self.push(start, Symbol::Function(function, dialect));
    }

    fn letter(&mut self, start: &'a str, meaning: Meaning, ends_word: bool) {
        let mut typed = self.source.cased(self.since(start));
        let is_declared = |name: &str| self.lexicon.declared().any(|declared| declared == name);
        // The H of a set is its h, and under `f(T) =` a t is that T.
        let other_case = if typed == typed.to_lowercase() { typed.to_uppercase() } else { typed.to_lowercase() };
        let is_height = self.kind == Kind::Set && typed == "H";
        if !is_declared(&typed) && (is_height || self.lexicon.arguments.contains(&other_case)) {
            typed = other_case;
        }
        if meaning != Meaning::Known {
            self.source.note_new();
        }
        let is_vector = Name::new(&typed).key == self.lexicon.vector;
        if ends_word && let Some(subscript) = self.numbering(is_vector) {
            typed += &subscript;
        }
        let id = self.lexicon.enter(Name::new(&typed));
        self.push(start, Symbol::Letter(id));
        if ends_word && meaning == Meaning::Known && !self.since(start).ends_with(|c: char| !c.is_alphabetic()) {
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
            let is_decimal = close.is_empty()
                && self.rest.strip_prefix('.').is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()));
            if digits.is_empty() || !is_index || (is_decimal && digits == "0") || !self.eat(close) {
                continue;
            }
            let shift = u32::from(open == "[" && self.lexicon.counts_from_zero);
            if (open.starts_with('[') && shift == 0) || (open == "(" && self.lexicon.vector != "x") {
                self.source.note_new();
            }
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
            self.source.note_new();
            return self.push(start, Symbol::Slice(*slice));
        }
        let is_square = start.starts_with('[');
        let in_series = self.tokens.iter().any(|token| token.symbol.is_series());
        let is_index = |(inside, _): (&str, &str)| {
            let index = leading_letters(inside.trim_start_matches(['[', ' ']));
            index.len() == 1 && !STANDARD_LETTERS.contains(&index) && inside.len() < 12
        };
        if in_series
            && (is_square || (start.starts_with('(') && self.lexicon.has_round_indices))
            && closing(start).is_some_and(is_index)
        {
            let from_zero = is_square && self.lexicon.counts_from_zero;
            self.push(start, if from_zero { Symbol::SubscriptFromZero } else { Symbol::Subscript });
        }
    }
}

fn suggestion(word: &str) -> Option<&'static str> {
    closest(
        word,
        names::spellings()
            .map(|(name, _)| name)
            .chain(["pi", "frac", "cdot", "sum", "prod", "norm", "where", "maximise", "minimise"]),
    )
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
