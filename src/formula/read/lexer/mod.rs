//! The third stage: an expression is split into tokens.

mod words;

use super::lexicon::Lexicon;
use super::scan::{begins, closing, is_digit, leading, leading_letters};
use super::source::SourceText;
use super::token::{self, Dialect, Symbol, Token, Tokens};
use crate::formula::names::Arity;
use crate::formula::tree::Literal;
use crate::formula::{FormulaError, Kind};

/// Module names that come with code pasted from a program, and may say whose function follows.
const MODULES: [&str; 8] = ["np.", "numpy.", "math.", "jnp.", "torch.", "sp.", "sympy.", "scipy."];
/// These say nothing.
const QUALIFIERS: [&str; 8] = ["special.", "linalg.", "mpmath.", "mp.", "std::", "base.", "base=", "base ="];

/// How many bytes of a brace are searched for a condition, so that nested braces take no quadratic time.
const LOOKAHEAD: usize = 2000;

/// The tokens of `text`, which is a slice of `source`.
pub fn tokens<'a>(
    source: &SourceText,
    text: &'a str,
    lexicon: &mut Lexicon,
    kind: Kind,
) -> Result<Tokens<'a>, FormulaError> {
    let (tokens, skipped, commas) = Default::default();
    let mut lexer = Lexer { source, lexicon, kind, rest: text, tokens, skipped, commas, module: "" };
    while !lexer.rest.is_empty() {
        lexer.token()?;
    }
    Ok(Tokens::new(lexer.tokens, lexer.skipped))
}

/// What a comma between two digits is, inside some bracket.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Commas {
    Decimal,
    Separate,
    /// In inner brackets too, as for `Sum[i, {i,1,5}]`.
    SeparateThroughout,
}

struct Lexer<'a, 'b> {
    source: &'b SourceText,
    lexicon: &'b mut Lexicon,
    kind: Kind,
    rest: &'a str,
    tokens: Vec<Token<'a>>,
    skipped: Vec<&'a str>,
    /// For each open bracket.
    commas: Vec<Commas>,
    /// The module named just before this token, if any.
    module: &'static str,
}

impl<'a> Lexer<'a, '_> {
    #[inline]
    fn eat(&mut self, text: &str) -> bool {
        let is_seen = begins(self.rest, text);
        if is_seen {
            self.take(text.len());
        }
        is_seen
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn digits(&mut self) -> &'a str {
        self.take(leading(self.rest, char::is_ascii_digit).0.len())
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
        let text = self.since(start);
        self.tokens.push(Token { symbol, text, span: self.source.span(text) });
    }

    fn commas_inside(&self, bracket: &str) -> Commas {
        let has_pieces = || {
            let near = &bracket[..bracket.floor_char_boundary(LOOKAHEAD)];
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

        if QUALIFIERS.iter().any(|word| self.eat(word))
            || (ends_statement && self.eat(";"))
            || (ends_row && self.eat("."))
        {
            self.skipped.push(self.since(start));
        } else if self.sees_or() && self.eat("||") {
            self.push(start, Symbol::Or);
        } else if let Some((sign, symbol)) = token::leading_sign(start) {
            self.take(sign.len());
            self.push(start, symbol);
        } else if start.strip_prefix('.').unwrap_or(start).starts_with(is_digit) {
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
        let compares = |next: &str| next.contains(['<', '>', '=']) && next.matches('|').count().is_multiple_of(2);
        self.rest.starts_with("||")
            && self.last().is_some_and(Symbol::ends_operand)
            && count(Symbol::is_relation) > 0
            && count(|symbol| symbol == Symbol::Bar) % 2 == 0
            && self.rest.split(['?', ',', ':']).next().is_some_and(compares)
    }

    fn number(&mut self) -> Result<(), FormulaError> {
        let start = self.rest;
        let mut text = self.digits().to_owned();
        let decimal_comma = self.commas.last().is_none_or(|commas| *commas == Commas::Decimal)
            && self.rest.strip_prefix(',').is_some_and(|after| after.starts_with(is_digit));
        if (!self.rest.starts_with("..") && self.eat(".")) || self.eat("{,}") || (decimal_comma && self.eat(",")) {
            let decimals = self.digits();
            if decimal_comma && decimals == "000" {
                let message = "this comma could mark thousands or decimals; leave it out, or use a point";
                return Err(self.error(start, message));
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
        let (name, _) = leading(self.rest, char::is_ascii_alphabetic);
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
