//! Splits folded text into tokens.

mod lexicon;
mod symbol;
mod words;

pub use lexicon::{Lexicon, Name};
pub use symbol::{Bracket, Dialect, NameId, Slice, Symbol, Token, is_keyword};

use super::text::{Source, closing, leading_letters};
use crate::formula::names::Arity;
use crate::formula::tree::Literal;
use crate::formula::{FormulaError, Kind};
use symbol::{LATER_SIGNS, SIGNS};

/// Module names that come with code pasted from a program. Lesson format 1 has the first table.
const MODULES: [&str; 8] = ["np.", "numpy.", "math.", "jnp.", "torch.", "sp.", "sympy.", "scipy."];
const LATER_MODULES: [&str; 8] = ["special.", "linalg.", "mpmath.", "mp.", "std::", "base.", "base=", "base ="];

/// The tokens of `text`, which is a slice of `source`.
pub fn tokens(source: &Source, text: &str, lexicon: &mut Lexicon, kind: Kind) -> Result<Vec<Token>, FormulaError> {
    let mut lexer = Lexer { source, lexicon, kind, rest: text, tokens: Vec::new(), commas: Vec::new(), module: "" };
    while !lexer.rest.is_empty() {
        lexer.token()?;
    }
    Ok(lexer.tokens)
}

/// For each token that is a bracket, the index of the one that pairs with it.
pub fn partners(tokens: &[Token]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.symbol {
            Symbol::Open(_) => open.push(index),
            Symbol::Close(_) if let Some(start) = open.pop() => {
                (partners[start], partners[index]) = (Some(index), Some(start))
            }
            _ => {}
        }
    }
    partners
}

/// What a comma between two digits is, inside some bracket.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Commas {
    Decimal,
    Separate,
    /// In inner brackets too, as for `Sum[i, {i,1,5}]`.
    SeparateThroughout,
}

struct Lexer<'a> {
    source: &'a Source,
    lexicon: &'a mut Lexicon,
    kind: Kind,
    rest: &'a str,
    tokens: Vec<Token>,
    /// For each open bracket.
    commas: Vec<Commas>,
    /// The module named just before this token, if any.
    module: &'static str,
}

impl<'a> Lexer<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn digits(&mut self) -> &'a str {
        self.take(self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len()))
    }

    /// What has been read since the rest was `start`.
    fn since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }

    fn error(&self, start: &'a str, message: impl Into<String>) -> FormulaError {
        self.source.error(self.since(start), message)
    }

    fn last(&self) -> Option<Symbol> {
        self.tokens.last().map(|token| token.symbol)
    }

    fn push(&mut self, start: &'a str, symbol: Symbol) {
        match symbol {
            Symbol::Open(_) => self.commas.push(self.commas_inside(start)),
            Symbol::Close(_) => drop(self.commas.pop()),
            _ => {}
        }
        self.module = "";
        self.tokens.push(Token { symbol, span: self.source.span(self.since(start)) });
    }

    fn commas_inside(&self, bracket: &str) -> Commas {
        let has_pieces = || {
            let near = &bracket[..bracket.floor_char_boundary(2000)];
            bracket.starts_with('{') && closing(near).map_or(near, |(inside, _)| inside).contains([':', '<', '>'])
        };
        match self.last() {
            _ if self.commas.last() == Some(&Commas::SeparateThroughout) => Commas::SeparateThroughout,
            Some(Symbol::SeriesWord(_) | Symbol::SeriesSign(_) | Symbol::Piecewise(_) | Symbol::Norm) => {
                Commas::SeparateThroughout
            }
            // `atan(0,5)` had a decimal comma before atan had a second argument.
            Some(Symbol::Function(function, Dialect::Usual)) if function.name == "atan" => Commas::Decimal,
            Some(Symbol::Function(function, _)) if function.arity != Arity::One => Commas::Separate,
            Some(Symbol::If | Symbol::In | Symbol::Range) => Commas::Separate,
            _ if has_pieces() => Commas::Separate,
            _ => Commas::Decimal,
        }
    }

    fn token(&mut self) -> Result<(), FormulaError> {
        let start = self.rest;
        if self.eat(" ") {
            return Ok(());
        }
        if let Some(module) = MODULES.iter().find(|module| self.eat(module)) {
            self.module = module;
            return Ok(());
        }
        let ends_statement = start.strip_prefix(';').is_some_and(|after| {
            after.trim_start().starts_with('}') || ["else", "return"].contains(&leading_letters(after.trim_start()))
        });
        let ends_row = start.strip_prefix('.').is_some_and(|after| after.trim_start().starts_with(['}', ';']));
        if LATER_MODULES.iter().any(|module| self.eat(module))
            || (ends_statement && self.eat(";"))
            || (ends_row && self.eat("."))
        {
            self.source.note_new();
        } else if self.sees_or() && self.eat("||") {
            self.source.note_new();
            self.push(start, Symbol::Or);
        } else if let Some((_, symbol)) = LATER_SIGNS.iter().find(|(sign, _)| self.eat(sign)) {
            self.source.note_new();
            self.push(start, *symbol);
        } else if let Some((_, symbol)) = SIGNS.iter().find(|(sign, _)| self.eat(sign)) {
            self.push(start, *symbol);
        } else if start.strip_prefix('.').unwrap_or(start).starts_with(|c: char| c.is_ascii_digit()) {
            self.number()?;
        } else if start.starts_with(char::is_alphabetic) {
            self.word(start)?;
        } else if self.eat("\\") {
            self.command(start)?;
        } else {
            let c = start.chars().next().unwrap_or_default();
            self.take(c.len_utf8());
            return Err(self.error(start, format!("the character {c:?} has no meaning here; remove it")));
        }
        Ok(())
    }

    /// Whether a `||` ahead stands between two comparisons, with no bar left open.
    fn sees_or(&self) -> bool {
        let count = |wanted: fn(Symbol) -> bool| self.tokens.iter().filter(|token| wanted(token.symbol)).count();
        self.rest.starts_with("||")
            && self.last().is_some_and(Symbol::ends_operand)
            && count(|symbol| matches!(symbol, Symbol::Relation(_))) > 0
            && count(|symbol| symbol == Symbol::Bar) % 2 == 0
            && self
                .rest
                .split(['?', ',', ':'])
                .next()
                .is_some_and(|next| next.contains(['<', '>', '=']) && next.matches('|').count() % 2 == 0)
    }

    fn number(&mut self) -> Result<(), FormulaError> {
        let start = self.rest;
        let mut text = self.digits().to_owned();
        let is_digit = |c: char| c.is_ascii_digit();
        let decimal_comma = self.commas.last().is_none_or(|commas| *commas == Commas::Decimal)
            && self.rest.strip_prefix(',').is_some_and(|after| after.starts_with(is_digit));
        if (!self.rest.starts_with("..") && self.eat(".")) || self.eat("{,}") || (decimal_comma && self.eat(",")) {
            let decimals = self.digits();
            if decimal_comma && decimals == "000" {
                return Err(
                    self.error(start, "this comma could mark thousands or decimals; leave it out, or use a point")
                );
            }
            text = format!("0{text}.{decimals}");
        }
        if let Some(power) = self.rest.strip_prefix('e')
            && power.strip_prefix(['+', '-']).unwrap_or(power).starts_with(is_digit)
        {
            text += self.take(1 + usize::from(!power.starts_with(is_digit)));
            text += self.digits();
        }
        let literal = Literal::parse(&text)
            .ok_or_else(|| self.error(start, "this number overflows; the largest is about 1e308"))?;
        self.push(start, Symbol::Number(literal));
        Ok(())
    }

    /// The commands that `markup` leaves: fractions, roots and names.
    fn command(&mut self, start: &'a str) -> Result<(), FormulaError> {
        let name = &self.rest[..self.rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.rest.len())];
        match name {
            "" => return Err(self.error(start, "a backslash must begin a LaTeX command; to divide, write /")),
            "sqrt" => {
                self.take(name.len());
                self.push(start, Symbol::Root(2));
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.take(name.len());
                self.push(start, Symbol::Fraction);
                // `\frac12` takes one digit for each part.
                for _ in 0..2 {
                    self.eat(" ");
                    let start = self.rest;
                    let Some(digit) = start.chars().next().and_then(|c| c.to_digit(10)) else { break };
                    self.take(1);
                    self.push(start, Symbol::Number(Literal::whole(digit.into())));
                }
            }
            _ => self.word(start)?,
        }
        Ok(())
    }
}
