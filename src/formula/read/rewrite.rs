//! Rewrites tokens into meval's syntax, with every product and bracket made explicit.

use std::ops::Range;

use super::lexer::{Bracket, Symbol, Token};
use crate::formula::literal::{Fidelity, Literal};
use crate::formula::names::{self, Function};
use crate::formula::{FormulaError, Kind, MAX_NESTING};

type Rewritten = Result<String, FormulaError>;

pub fn rewrite(tokens: &[Token], kind: Kind) -> Rewritten {
    if tokens.is_empty() {
        return Err(FormulaError::new(0..0, "the formula is empty; type one, such as x^2 + sin(3x)"));
    }
    let mut rewriter = Rewriter { tokens, next: 0, depth: 0, in_bars: false };
    let text = match kind {
        Kind::Function => rewriter.sum()?,
        Kind::Set => rewriter.condition()?,
    };
    match rewriter.peek() {
        None => Ok(text),
        Some(symbol) => Err(rewriter.error(out_of_place(symbol))),
    }
}

fn out_of_place(symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::Close(_) | Symbol::Bar => "this bracket closes nothing; remove it, or open it earlier",
        Symbol::Comma => "a comma belongs between the arguments of a function such as max; remove it",
        Symbol::AtLeast | Symbol::AtMost | Symbol::And | Symbol::Or => {
            "a comparison cannot stand here; an inequality describes a set, not a function"
        }
        _ => "this sign cannot stand here; remove it",
    }
}

struct Rewriter<'a> {
    tokens: &'a [Token],
    next: usize,
    depth: usize,
    /// Whether the innermost open bracket is a `|`.
    in_bars: bool,
}

impl Rewriter<'_> {
    fn peek(&self) -> Option<Symbol> {
        self.symbol(self.next)
    }

    fn symbol(&self, index: usize) -> Option<Symbol> {
        self.tokens.get(index).map(|token| token.symbol)
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        let seen = self.peek() == Some(symbol);
        self.next += usize::from(seen);
        seen
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.tokens[index.min(self.tokens.len() - 1)].span.clone()
    }

    fn error(&self, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span(self.next), message)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, FormulaError>) -> Result<T, FormulaError> {
        if self.depth == MAX_NESTING {
            return Err(self.error("the formula is nested too deeply; the limit is 200 levels"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn condition(&mut self) -> Rewritten {
        let mut text = self.conjunction()?;
        while self.eat(Symbol::Or) {
            text = format!("or({text},{})", self.conjunction()?);
        }
        Ok(text)
    }

    /// Inequalities joined by `and`, or chained as in `a <= b <= c`.
    fn conjunction(&mut self) -> Rewritten {
        let mut parts: Vec<String> = Vec::new();
        loop {
            let count = parts.len();
            let mut left = self.sum()?;
            while let Some(sign @ (Symbol::AtLeast | Symbol::AtMost)) = self.peek() {
                self.next += 1;
                let right = self.sum()?;
                let name = if sign == Symbol::AtLeast { "atleast" } else { "atmost" };
                parts.push(format!("{name}({left},{right})"));
                left = right;
            }
            if parts.len() == count {
                return Err(self.error("a set needs an inequality, such as y >= x^2"));
            }
            if !self.eat(Symbol::And) && !self.eat(Symbol::Comma) {
                return Ok(parts.into_iter().reduce(|all, part| format!("and({all},{part})")).unwrap_or_default());
            }
        }
    }

    fn sum(&mut self) -> Rewritten {
        let mut text = self.product()?;
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek() {
            self.next += 1;
            text.push(if sign == Symbol::Plus { '+' } else { '-' });
            text += &self.product()?;
        }
        Ok(text)
    }

    fn product(&mut self) -> Rewritten {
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
    fn factor_follows(&self) -> Result<bool, FormulaError> {
        let after_number = matches!(self.symbol(self.next - 1), Some(Symbol::Number(_)));
        Ok(match self.peek() {
            Some(Symbol::Number(_)) if after_number => {
                return Err(self.error("two numbers in a row; put an operator such as * between them"));
            }
            Some(Symbol::Bar) if self.in_bars => {
                // In `|2|x|-1|` the second bar opens: nobody takes the size of a bare number.
                after_number
                    && self.symbol(self.next.wrapping_sub(2)) == Some(Symbol::Bar)
                    && self.tokens[self.next..].iter().filter(|token| token.symbol == Symbol::Bar).count() >= 3
                    && matches!(self.symbol(self.next + 1), Some(Symbol::Variable(_) | Symbol::Function(_)))
            }
            Some(symbol) => matches!(
                symbol,
                Symbol::Number(_)
                    | Symbol::Constant(_)
                    | Symbol::Variable(_)
                    | Symbol::Function(_)
                    | Symbol::Open(_)
                    | Symbol::Bar
                    | Symbol::Fraction
                    | Symbol::Root(_)
            ),
            None => false,
        })
    }

    fn signed(&mut self) -> Rewritten {
        let mut negative = false;
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek() {
            self.next += 1;
            negative ^= sign == Symbol::Minus;
        }
        let text = self.power()?;
        Ok(if negative { format!("(-{text})") } else { text })
    }

    fn power(&mut self) -> Rewritten {
        let mut base = self.atom()?;
        if self.eat(Symbol::Degree) {
            base = format!("({base}*pi/180)");
        }
        if self.eat(Symbol::Power) {
            base = format!("({base}^{})", self.nested(Self::signed)?);
        }
        Ok(base)
    }

    fn atom(&mut self) -> Rewritten {
        let Some(symbol) = self.peek() else {
            return Err(self.error("the formula stops short; add a number or a variable after this"));
        };
        self.next += 1;
        match symbol {
            Symbol::Number(Literal { value, fidelity }) => Ok(match fidelity {
                Fidelity::Exact => format!("{value:e}"),
                Fidelity::Shortest => format!("shortest({value:e})"),
                Fidelity::Rounded => format!("rounded({value:e})"),
            }),
            Symbol::Constant(name) => Ok(name.to_owned()),
            Symbol::Variable(index) => Ok(format!("x{index}")),
            Symbol::Function(function) => self.nested(|inner| inner.call(function)),
            Symbol::Open(bracket) => self.nested(|inner| inner.bracketed(bracket, Symbol::Close(bracket))),
            Symbol::Bar => self.nested(|inner| inner.bracketed(Bracket::Abs, Symbol::Bar)),
            Symbol::Fraction => self.nested(|inner| Ok(format!("({}/{})", inner.part()?, inner.part()?))),
            Symbol::Root(degree) => self.nested(|inner| inner.root(degree)),
            _ => {
                self.next -= 1;
                Err(self.error("a number or a variable is missing before this; add one, or remove the sign"))
            }
        }
    }

    /// An atom whose braces belong to a command, and so are no further level of nesting.
    fn part(&mut self) -> Rewritten {
        match self.peek() {
            Some(Symbol::Open(bracket)) => {
                self.next += 1;
                self.bracketed(bracket, Symbol::Close(bracket))
            }
            _ => self.atom(),
        }
    }

    fn bracketed(&mut self, bracket: Bracket, close: Symbol) -> Rewritten {
        let name = match bracket {
            Bracket::Abs => "abs",
            Bracket::Floor => "floor",
            Bracket::Ceil => "ceil",
            _ => "",
        };
        Ok(format!("{name}({})", self.list(close, false)?.concat()))
    }

    /// What stands between the bracket just read and `close`.
    fn list(&mut self, close: Symbol, commas: bool) -> Result<Vec<String>, FormulaError> {
        let opening = self.span(self.next - 1);
        let sign = match close {
            Symbol::Close(Bracket::Round) => ')',
            Symbol::Close(Bracket::Square) => ']',
            Symbol::Close(Bracket::Curly) => '}',
            Symbol::Close(Bracket::Floor) => '⌋',
            Symbol::Close(Bracket::Ceil) => '⌉',
            _ => '|',
        };
        let unclosed = FormulaError::new(opening, format!("this bracket is not closed; add {sign}"));
        if self.peek().is_none() {
            return Err(unclosed);
        }
        let outer = std::mem::replace(&mut self.in_bars, close == Symbol::Bar);
        let mut items = vec![self.sum()?];
        while commas && self.eat(Symbol::Comma) {
            items.push(self.sum()?);
        }
        self.in_bars = outer;
        match self.peek() {
            _ if self.eat(close) => Ok(items),
            None | Some(Symbol::Close(_)) => Err(unclosed),
            Some(symbol) => Err(self.error(out_of_place(symbol))),
        }
    }

    fn root(&mut self, degree: u8) -> Rewritten {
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

    fn call(&mut self, mut function: &'static Function) -> Rewritten {
        let name_span = self.span(self.next - 1);
        let base = if function.name == "log" && self.eat(Symbol::Subscript) { Some(self.log_base()?) } else { None };
        let mut power: Option<String> = None;
        if self.eat(Symbol::Power) {
            let sign = if self.eat(Symbol::Minus) { "-" } else { "" };
            let exponent = format!("({sign}{})", self.atom()?);
            let inverse = names::function(&format!("a{}", function.name));
            match inverse.filter(|_| exponent.replace(['(', ')'], "") == "-1e0") {
                Some(inverse) => function = inverse,
                None => power = Some(exponent),
            }
        }
        let mut arguments = match self.peek() {
            Some(Symbol::Open(bracket @ (Bracket::Round | Bracket::Square | Bracket::Curly))) => {
                self.next += 1;
                self.list(Symbol::Close(bracket), true)?
            }
            None => return Err(self.error(format!("{0} needs an argument, as in {0}(x)", function.name))),
            _ => vec![self.bare_argument()?],
        };
        arguments.extend(base);
        if !function.arity.allows(arguments.len()) {
            let message = format!("{} takes {}, not {}", function.name, function.arity.in_words(), arguments.len());
            return Err(FormulaError::new(name_span, message));
        }
        let call = format!("{}({})", function.name, arguments.join(","));
        Ok(power.map_or_else(|| call.clone(), |power| format!("({call}^{power})")))
    }

    /// The base of `log_2` or `log_{10}`; subscript digits arrive one at a time.
    fn log_base(&mut self) -> Rewritten {
        if let (Some(Symbol::Number(tens)), Some(Symbol::Subscript), Some(Symbol::Number(units))) =
            (self.peek(), self.symbol(self.next + 1), self.symbol(self.next + 2))
        {
            self.next += 3;
            return Ok(format!("{:e}", 10.0 * tens.value + units.value));
        }
        self.atom()
    }

    /// The `2x` of `cos 2x`: a product that ends at an operator, at the next function, or at a
    /// bracket that follows a variable.
    fn bare_argument(&mut self) -> Rewritten {
        let start = self.next;
        let mut text = self.signed()?;
        while self.factor_follows()? {
            let has_variable =
                self.tokens[start..self.next].iter().any(|token| matches!(token.symbol, Symbol::Variable(_)));
            match self.peek() {
                Some(Symbol::Function(_)) => break,
                Some(Symbol::Open(_) | Symbol::Bar | Symbol::Root(_) | Symbol::Constant("e")) if has_variable => break,
                _ => text = format!("{text}*{}", self.power()?),
            }
        }
        Ok(text)
    }
}
