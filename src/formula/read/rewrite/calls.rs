//! Named functions, with or without brackets.

use super::{Rewriter, Text, is_plain_bracket};
use crate::formula::FormulaError;
use crate::formula::names::{self, Function};
use crate::formula::read::lexer::{Dialect, Symbol};

impl Rewriter<'_> {
    pub(super) fn call(&mut self, mut function: &'static Function, dialect: Dialect) -> Text {
        let name_span = self.span(self.next - 1);
        let base = if function.name == "log" && self.eat(Symbol::Subscript) { Some(self.script()?) } else { None };
        let mut power: Option<String> = None;
        if self.eat(Symbol::Power) {
            let sign = if self.eat(Symbol::Minus) { "-" } else { "" };
            let exponent = format!("({sign}{})", self.script()?);
            let inverse = names::function(&format!("a{}", function.name));
            match inverse.filter(|_| exponent.replace(['(', ')'], "") == "-1e0") {
                Some(inverse) => function = inverse,
                None => power = Some(exponent),
            }
        }
        let mut arguments = match self.peek() {
            Some(open @ Symbol::Open(bracket)) if is_plain_bracket(open) => {
                self.next += 1;
                self.list(Symbol::Close(bracket), true)?
            }
            None => {
                return Err(FormulaError::new(
                    name_span,
                    format!("{0} needs an argument, as in {0}(x)", function.name),
                ));
            }
            _ => vec![self.bare_argument()?],
        };
        if arguments.len() == 2 && (function.name == "atan" || dialect == Dialect::Mathematica) {
            self.source.note_new();
        }
        match dialect {
            // Its `Log[b, x]` has the base first, and its `ArcTan[x, y]` has x first.
            Dialect::Mathematica => arguments.reverse(),
            Dialect::NumPy => arguments[0] = format!("pi*({})", arguments[0]),
            Dialect::Usual => {}
        }
        arguments.extend(base);
        if !function.arity.allows(arguments.len()) {
            let message = format!("{} takes {}, not {}", function.name, function.arity.in_words(), arguments.len());
            return Err(FormulaError::new(name_span, message));
        }
        let call = format!("{}({})", function.name, arguments.join(","));
        Ok(power.map_or_else(|| call.clone(), |power| format!("({call}^{power})")))
    }

    /// A subscript or a superscript. A letter there takes no scripts of its own.
    pub(super) fn script(&mut self) -> Text {
        let Some(Symbol::Letter(name)) = self.peek() else { return self.atom() };
        self.next += 1;
        Ok(self.mention(self.lexicon.key(name), self.span(self.next - 1)))
    }

    /// The `2x` of `cos 2x`: a product that ends at an operator, at the next function, or at a
    /// bracket that follows a variable.
    fn bare_argument(&mut self) -> Text {
        let start = self.next;
        let mut text = self.signed()?;
        while self.factor_follows()? {
            let has_letter =
                self.tokens[start..self.next].iter().any(|token| matches!(token.symbol, Symbol::Letter(_)));
            match self.peek() {
                Some(Symbol::Function(..) | Symbol::If | Symbol::Piecewise(_)) => break,
                Some(symbol) if symbol.is_series() => break,
                Some(Symbol::Open(_) | Symbol::Bar | Symbol::DoubleBar | Symbol::Root(_) | Symbol::Constant("e"))
                    if has_letter =>
                {
                    break;
                }
                _ => text = format!("{text}*{}", self.power()?),
            }
        }
        Ok(text)
    }
}
