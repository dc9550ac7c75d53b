//! Sums, products, powers and brackets.

use super::infix::Infix;
use super::{Parsed, Parser};
use crate::formula::read::token::{Bracket, Symbol};
use crate::formula::tree::{Node, Operator};

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Parsed {
        self.arithmetic(|_| true)
    }

    /// Factors and the signs between them, for as long as `goes_on` wants the token ahead.
    pub(super) fn arithmetic(&mut self, goes_on: impl Fn(&Self) -> bool) -> Parsed {
        let mut infix = Infix::default();
        loop {
            self.signed(&mut infix)?;
            let sign = match self.peek() {
                Some(Symbol::Plus) => Some(Operator::Add),
                Some(Symbol::Minus) => Some(Operator::Subtract),
                Some(Symbol::Times) => Some(Operator::Multiply),
                Some(Symbol::Divide) => Some(Operator::Divide),
                Some(Symbol::Modulo) => Some(Operator::Modulo),
                _ => None,
            };
            if !((sign.is_some() || self.factor_follows()?) && goes_on(self)) {
                return self.finish(infix);
            }
            self.next += usize::from(sign.is_some());
            infix.operator(sign.unwrap_or(Operator::Multiply));
        }
    }

    fn finish(&self, infix: Infix) -> Parsed {
        infix.tree().map_or_else(|| self.refuse("the formula cannot be read"), Ok)
    }

    /// Whether the next token begins a factor of an implicit product.
    pub(super) fn factor_follows(&self) -> Parsed<bool> {
        let Some(symbol) = self.peek() else { return Ok(false) };
        let after_number = matches!(self.symbol(self.next - 1), Some(Symbol::Number(_)));
        Ok(match symbol {
            Symbol::Number(_) if after_number => {
                return self.refuse("two numbers in a row; put an operator such as * between them");
            }
            Symbol::Bar if self.is_between_bars => {
                // In `|2|x|-1|` the second bar opens: nobody takes the size of a bare number.
                after_number
                    && self.symbol(self.next.wrapping_sub(2)) == Some(Symbol::Bar)
                    && self.tokens[self.next..].iter().filter(|token| token.symbol == Symbol::Bar).count() >= 3
                    && matches!(self.symbol(self.next + 1), Some(Symbol::Letter(_) | Symbol::Function(..)))
            }
            Symbol::Bar => !self.sees_bar_for_or(),
            Symbol::If => self.sees_if_call(self.next),
            Symbol::Number(_) | Symbol::Constant(_) | Symbol::Letter(_) | Symbol::Dimension => true,
            Symbol::Open(_) | Symbol::DoubleBar | Symbol::Fraction | Symbol::Root(_) => true,
            Symbol::Function(..) | Symbol::Norm | Symbol::Piecewise(_) => true,
            _ => symbol.is_series(),
        })
    }

    fn signed(&mut self, infix: &mut Infix) -> Parsed<()> {
        let mut is_negative = false;
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek() {
            self.next += 1;
            is_negative ^= sign == Symbol::Minus;
        }
        if is_negative {
            infix.negation();
        }
        self.power(infix)
    }

    fn power(&mut self, infix: &mut Infix) -> Parsed<()> {
        let mut base = self.atom()?;
        if self.eat(Symbol::Degree) {
            base = base.joined(Operator::Multiply, Node::constant("pi")).joined(Operator::Divide, Node::whole(180));
        } else if self.eat(Symbol::Factorial) {
            base = base.passed_to("factorial");
        }
        infix.operand(base);
        if self.eat(Symbol::Power) {
            infix.power();
            self.nested(|inner| inner.signed(infix))?;
        }
        Ok(())
    }

    pub(super) fn atom(&mut self) -> Parsed {
        let Some(symbol) = self.peek() else {
            return self.refuse_at(self.last(), "the formula stops short; add a number or a variable after this");
        };
        self.next += 1;
        match symbol {
            Symbol::Number(literal) => Ok(Node::Number(literal)),
            Symbol::Constant(name) => Ok(Node::constant(name)),
            Symbol::Dimension => Ok(self.dimension()),
            Symbol::Letter(name) => self.letter(name),
            Symbol::Function(function, dialect) => self.nested(|inner| inner.call(function, dialect)),
            Symbol::Open(Bracket::Norm) | Symbol::DoubleBar => self.nested(|inner| inner.barred_norm(symbol)),
            Symbol::Norm => self.nested(Self::norm_call),
            Symbol::Open(Bracket::Curly) if let Some(inside) = self.braced_rows() => {
                self.nested(|inner| inner.rows(inside))
            }
            Symbol::Open(bracket) => self.nested(|inner| inner.bracketed(bracket, Symbol::Close(bracket))),
            Symbol::Bar if let Some(inside) = self.doubled_bars() => self.nested(|inner| inner.scripted_norm(inside)),
            Symbol::Bar => self.nested(|inner| inner.bracketed(Bracket::Abs, Symbol::Bar)),
            Symbol::Fraction => self.nested(|inner| Ok(inner.part()?.joined(Operator::Divide, inner.part()?))),
            Symbol::Root(degree) => self.nested(|inner| inner.root(degree)),
            Symbol::If => self.nested(Self::leading_if),
            Symbol::Piecewise(dialect) => self.nested(|inner| inner.piecewise_call(dialect)),
            _ if symbol.is_series() => self.nested(|inner| inner.series(symbol)),
            _ => {
                self.next -= 1;
                match symbol {
                    Symbol::Infinity => {
                        self.refuse("infinity is not a number; a sum needs a last term, and a range an end")
                    }
                    Symbol::To | Symbol::Equals => self.out_of_place(),
                    _ => self.refuse("a number or a variable is missing before this; add one, or remove the sign"),
                }
            }
        }
    }

    /// An atom whose braces belong to a command, and so are no further level of nesting.
    fn part(&mut self) -> Parsed {
        match self.peek() {
            Some(Symbol::Open(bracket)) if bracket != Bracket::Norm => {
                self.next += 1;
                self.bracketed(bracket, Symbol::Close(bracket))
            }
            _ => self.atom(),
        }
    }

    fn bracketed(&mut self, bracket: Bracket, close: Symbol) -> Parsed {
        let start = self.next;
        let inside = self.until(close, if close == Symbol::Bar { Self::sum } else { Self::choice })?;
        Ok(match bracket {
            Bracket::Abs => inside.passed_to("abs"),
            Bracket::Floor => inside.passed_to("floor"),
            Bracket::Ceil => inside.passed_to("ceil"),
            _ if self.condition == (start..self.next - 1) => {
                self.shorthand.has_bracketed_condition = true;
                self.condition = start - 1..self.next;
                inside
            }
            _ => inside,
        })
    }

    /// What stands between the bracket just read and `close`.
    pub(super) fn until<T>(&mut self, close: Symbol, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.next - 1;
        if self.peek().is_none() {
            return self.unclosed(opening, close);
        }
        let outer = std::mem::replace(&mut self.is_between_bars, close == Symbol::Bar);
        let inside = read(self)?;
        self.is_between_bars = outer;
        match self.peek() {
            _ if self.eat(close) => Ok(inside),
            None | Some(Symbol::Close(_)) => self.unclosed(opening, close),
            Some(_) => self.out_of_place(),
        }
    }

    fn root(&mut self, degree: u8) -> Parsed {
        if self.peek() == Some(Symbol::Open(Bracket::Square)) {
            let inside = self.part()?;
            return Ok(if self.factor_follows()? { self.part()?.root(inside) } else { inside.passed_to("sqrt") });
        }
        let radicand = if matches!(self.peek(), Some(Symbol::Open(_))) {
            self.part()?
        } else {
            let mut infix = Infix::default();
            self.power(&mut infix)?;
            self.finish(infix)?
        };
        Ok(if degree == 2 { radicand.passed_to("sqrt") } else { radicand.root(Node::whole(degree.into())) })
    }
}
