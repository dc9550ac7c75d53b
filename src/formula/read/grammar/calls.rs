//! Named functions, with or without brackets.

use super::{Parsed, Parser};
use crate::formula::names::{self, Function};
use crate::formula::read::token::{Bracket, Dialect, Symbol};
use crate::formula::tree::{Node, Operator};

impl Parser<'_> {
    pub(super) fn call(&mut self, mut function: &'static Function, dialect: Dialect) -> Parsed {
        let name = self.last();
        let base = if function.name == "log" && self.eat(Symbol::Subscript) { Some(self.script()?) } else { None };
        let mut power = if self.eat(Symbol::Power) { Some(self.signed_script()?) } else { None };
        if power == Some(Node::whole(1).negated())
            && let Some(inverse) = names::function(&format!("a{}", function.name))
        {
            (function, power) = (inverse, None);
        }
        let mut arguments = match self.peek() {
            Some(open @ Symbol::Open(bracket)) if open.is_plain_bracket() => {
                self.next += 1;
                self.until(Symbol::Close(bracket), Self::list)?
            }
            None => return self.refuse_at(name, format!("{0} needs an argument, as in {0}(x)", function.name)),
            _ => vec![self.bare_argument()?],
        };
        // LaTeX's `\binom{n}{k}`.
        if function.name == "choose" && arguments.len() == 1 && self.peek() == Some(Symbol::Open(Bracket::Curly)) {
            arguments.push(self.atom()?);
        }
        match dialect {
            // Its `Log[b, x]` has the base first, and its `ArcTan[x, y]` has x first.
            Dialect::Mathematica => arguments.reverse(),
            Dialect::NumPy => arguments[0] = Node::constant("pi").joined(Operator::Multiply, arguments[0].clone()),
            Dialect::Usual => {}
        }
        arguments.extend(base);
        if !function.arity.allows(arguments.len()) {
            let message = format!("{} takes {}, not {}", function.name, function.arity.in_words(), arguments.len());
            return self.refuse_at(name, message);
        }
        Ok(power.into_iter().fold(Node::Call { function, arguments }, Node::raised))
    }

    fn list(&mut self) -> Parsed<Vec<Node>> {
        let mut items = vec![self.choice()?];
        while self.eat(Symbol::Comma) {
            items.push(self.choice()?);
        }
        Ok(items)
    }

    /// A subscript or a superscript. A letter there takes no scripts of its own.
    pub(super) fn script(&mut self) -> Parsed {
        let Some(Symbol::Letter(name)) = self.peek() else { return self.atom() };
        self.next += 1;
        Ok(self.letter_at(self.key(name), self.last()).into())
    }

    pub(super) fn signed_script(&mut self) -> Parsed {
        if self.eat(Symbol::Minus) { self.script().map(Node::negated) } else { self.script() }
    }

    /// The `2x` of `cos 2x`: a product that ends at an operator, at the next function, or at a
    /// bracket that follows a variable.
    fn bare_argument(&mut self) -> Parsed {
        let start = self.next;
        self.arithmetic(|parser| match parser.tokens[parser.next].symbol {
            Symbol::Plus | Symbol::Minus | Symbol::Times | Symbol::Divide | Symbol::Modulo => false,
            Symbol::Function(..) | Symbol::If | Symbol::Piecewise(_) => false,
            Symbol::Open(_) | Symbol::Bar | Symbol::DoubleBar | Symbol::Root(_) | Symbol::Constant("e") => {
                !parser.tokens.has(start..parser.next, Symbol::is_letter)
            }
            symbol => !symbol.is_series(),
        })
    }
}
