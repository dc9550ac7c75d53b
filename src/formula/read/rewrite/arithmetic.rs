//! Sums, products, powers and brackets.

use super::{Rewriter, Text};
use crate::formula::FormulaError;
use crate::formula::read::lexer::{Bracket, Symbol};
use crate::formula::tree::{Fidelity, Literal};

impl Rewriter<'_> {
    pub(super) fn sum(&mut self) -> Text {
        let mut text = self.product()?;
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek() {
            self.next += 1;
            text.push(if sign == Symbol::Plus { '+' } else { '-' });
            text += &self.product()?;
        }
        Ok(text)
    }

    pub(super) fn product(&mut self) -> Text {
        let mut text = self.signed()?;
        loop {
            if self.eat(Symbol::Divide) {
                text.push('/');
            } else if self.eat(Symbol::Modulo) {
                text.push('%');
            } else if self.eat(Symbol::Times) || self.factor_follows()? {
                text.push('*');
            } else {
                return Ok(text);
            }
            text += &self.signed()?;
        }
    }

    /// Whether the next token begins a factor of an implicit product.
    pub(super) fn factor_follows(&self) -> Result<bool, FormulaError> {
        let after_number = matches!(self.symbol(self.next - 1), Some(Symbol::Number(_)));
        Ok(match self.peek() {
            Some(Symbol::Number(_)) if after_number => {
                return Err(self.error("two numbers in a row; put an operator such as * between them"));
            }
            Some(Symbol::Bar) if self.open_bar == Some(Symbol::Bar) => {
                // In `|2|x|-1|` the second bar opens: nobody takes the size of a bare number.
                after_number
                    && self.symbol(self.next.wrapping_sub(2)) == Some(Symbol::Bar)
                    && self.tokens[self.next..].iter().filter(|token| token.symbol == Symbol::Bar).count() >= 3
                    && matches!(self.symbol(self.next + 1), Some(Symbol::Letter(_) | Symbol::Function(..)))
            }
            Some(Symbol::Bar) => !self.sees_bar_for_or(),
            Some(Symbol::DoubleBar) => self.open_bar != Some(Symbol::DoubleBar),
            Some(Symbol::If) => self.sees_if_call(self.next),
            Some(symbol) => {
                symbol.is_series()
                    || matches!(
                        symbol,
                        Symbol::Number(_)
                            | Symbol::Constant(_)
                            | Symbol::Letter(_)
                            | Symbol::Function(..)
                            | Symbol::Open(_)
                            | Symbol::Fraction
                            | Symbol::Root(_)
                            | Symbol::Norm
                            | Symbol::Dimension
                            | Symbol::Piecewise(_)
                    )
            }
            None => false,
        })
    }

    pub(super) fn signed(&mut self) -> Text {
        let mut negative = false;
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek() {
            self.next += 1;
            negative ^= sign == Symbol::Minus;
        }
        let text = self.power()?;
        Ok(if negative { format!("(-{text})") } else { text })
    }

    pub(super) fn power(&mut self) -> Text {
        let mut base = self.atom()?;
        if self.eat(Symbol::Degree) {
            base = format!("({base}*pi/180)");
        } else if self.eat(Symbol::Factorial) {
            base = format!("factorial({base})");
        }
        if self.eat(Symbol::Power) {
            base = format!("({base}^{})", self.nested(Self::signed)?);
        }
        Ok(base)
    }

    pub(super) fn atom(&mut self) -> Text {
        let Some(symbol) = self.peek() else {
            let last = self.span(self.next.saturating_sub(1));
            return Err(FormulaError::new(last, "the formula stops short; add a number or a variable after this"));
        };
        self.next += 1;
        match symbol {
            Symbol::Number(Literal { value, fidelity }) => Ok(match fidelity {
                Fidelity::Exact => format!("{value:e}"),
                Fidelity::Shortest => format!("shortest({value:e})"),
                Fidelity::Rounded => format!("rounded({value:e})"),
            }),
            Symbol::Constant(name) => Ok(name.to_owned()),
            Symbol::Dimension => Ok(self.dimension()),
            _ => self.compound(symbol),
        }
    }

    fn compound(&mut self, symbol: Symbol) -> Text {
        match symbol {
            Symbol::Letter(name) => self.letter(name),
            Symbol::Function(function, dialect) => self.nested(|inner| inner.call(function, dialect)),
            Symbol::Open(Bracket::Norm) => self.nested(|inner| inner.barred_norm(Symbol::Close(Bracket::Norm))),
            Symbol::DoubleBar => self.nested(|inner| inner.barred_norm(Symbol::DoubleBar)),
            Symbol::Norm => self.nested(Self::norm_call),
            Symbol::Open(Bracket::Curly) if let Some(inside) = self.braced_rows() => {
                self.nested(|inner| inner.rows(inside))
            }
            Symbol::Open(bracket) => self.nested(|inner| inner.bracketed(bracket, Symbol::Close(bracket))),
            Symbol::Bar if let Some(inside) = self.doubled_bars() => self.nested(|inner| inner.scripted_norm(inside)),
            Symbol::Bar => self.nested(|inner| inner.bracketed(Bracket::Abs, Symbol::Bar)),
            Symbol::Fraction => self.nested(|inner| Ok(format!("({}/{})", inner.part()?, inner.part()?))),
            Symbol::Root(degree) => self.nested(|inner| inner.root(degree)),
            Symbol::If => self.nested(Self::leading_if),
            Symbol::Piecewise(dialect) => self.nested(|inner| inner.piecewise_call(dialect)),
            _ if symbol.is_series() => self.nested(|inner| inner.series(symbol)),
            _ => {
                self.next -= 1;
                Err(match symbol {
                    Symbol::Infinity => {
                        self.error("infinity is not a number; a sum needs a last term, and a range an end")
                    }
                    Symbol::To | Symbol::Equals => self.out_of_place(),
                    _ => self.error("a number or a variable is missing before this; add one, or remove the sign"),
                })
            }
        }
    }

    /// An atom whose braces belong to a command, and so are no further level of nesting.
    pub(super) fn part(&mut self) -> Text {
        match self.peek() {
            Some(Symbol::Open(bracket)) if bracket != Bracket::Norm => {
                self.next += 1;
                self.bracketed(bracket, Symbol::Close(bracket))
            }
            _ => self.atom(),
        }
    }

    fn bracketed(&mut self, bracket: Bracket, close: Symbol) -> Text {
        let name = match bracket {
            Bracket::Abs => "abs",
            Bracket::Floor => "floor",
            Bracket::Ceil => "ceil",
            _ => "",
        };
        let start = self.next;
        let inside = self.list(close, false)?.concat();
        if name.is_empty() && self.condition == (start..self.next - 1) {
            self.source.note_new();
            self.condition = start - 1..self.next;
        }
        Ok(format!("{name}({inside})"))
    }

    /// What stands between the bracket just read and `close`.
    pub(super) fn list(&mut self, close: Symbol, commas: bool) -> Result<Vec<String>, FormulaError> {
        let opening = self.next - 1;
        if self.peek().is_none() {
            return Err(self.unclosed(opening, close));
        }
        let bar = matches!(close, Symbol::Bar | Symbol::DoubleBar).then_some(close);
        let outer = std::mem::replace(&mut self.open_bar, bar);
        let mut items = vec![if bar.is_some() { self.sum()? } else { self.choice()? }];
        while commas && self.eat(Symbol::Comma) {
            items.push(self.choice()?);
        }
        self.open_bar = outer;
        match self.peek() {
            _ if self.eat(close) => Ok(items),
            None | Some(Symbol::Close(_)) => Err(self.unclosed(opening, close)),
            Some(_) => Err(self.out_of_place()),
        }
    }

    fn root(&mut self, degree: u8) -> Text {
        if self.peek() == Some(Symbol::Open(Bracket::Square)) {
            let inside = self.part()?;
            return Ok(match self.factor_follows()? {
                true => format!("({}^(1/{inside}))", self.part()?),
                false => format!("sqrt({inside})"),
            });
        }
        let radicand = if matches!(self.peek(), Some(Symbol::Open(_))) { self.part()? } else { self.power()? };
        Ok(match degree {
            2 => format!("sqrt({radicand})"),
            _ => format!("({radicand}^(1/{degree}))"),
        })
    }
}
