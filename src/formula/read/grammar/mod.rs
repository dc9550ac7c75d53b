//! The last stage: tokens become a tree. This finds the operands, with every implied product and
//! bracket; `infix` leaves the precedence of the signs between them to meval.

mod arithmetic;
mod calls;
mod conditions;
mod infix;
mod pieces;
mod series;
mod vectors;

use std::ops::Range;

use super::lexicon::Lexicon;
use super::token::{Bracket, Symbol, Tokens};
use crate::formula::spelling::NameId;
use crate::formula::tree::{Letter, Node};
use crate::formula::{FormulaError, Kind, MAX_NESTING};
use vectors::Vectors;

/// Chains in the middle of chains would double the tree at each level.
const MOST_COPIED_NODES: usize = 400_000;

type Parsed<T = Node> = Result<T, FormulaError>;

/// Some tokens in a row, by their indices.
type Stretch = Range<usize>;

/// What was written out on the way, so that the tree does not show it.
#[derive(Clone, Copy, Default)]
pub struct Shorthand {
    /// `‖(x, y)‖`.
    pub has_listed_vector: bool,
    /// `(x < 0)`.
    pub has_bracketed_condition: bool,
}

/// `n` is the number of variables, if the domain has said.
pub fn parse(tokens: &Tokens<'_>, lexicon: &Lexicon, kind: Kind, n: Option<usize>) -> Parsed<(Node, Shorthand)> {
    parse_as(tokens, lexicon, kind, n, Parser::whole)
}

/// Comparisons, in which `=` is one too.
pub fn parse_condition(tokens: &Tokens<'_>, lexicon: &Lexicon, n: Option<usize>) -> Parsed<(Node, Shorthand)> {
    parse_as(tokens, lexicon, Kind::Function, n, |parser| {
        parser.nested(|inner| inner.within(0..tokens.len(), Parser::test))
    })
}

/// A number or a condition.
pub fn parse_any(tokens: &Tokens<'_>, lexicon: &Lexicon) -> Parsed {
    let read = |parser: &mut Parser<'_>| parser.within(0..tokens.len(), Parser::choice);
    Ok(parse_as(tokens, lexicon, Kind::Function, None, read)?.0)
}

fn parse_as<'a>(
    tokens: &'a Tokens<'a>,
    lexicon: &'a Lexicon,
    kind: Kind,
    n: Option<usize>,
    read: impl Fn(&mut Parser<'a>) -> Parsed,
) -> Parsed<(Node, Shorthand)> {
    if tokens.is_empty() {
        return Err(FormulaError::new(0..0, "the formula is empty; type one, such as x^2 + sin(3x)"));
    }
    let mut parser = Parser {
        tokens,
        lexicon,
        kind,
        n,
        next: 0,
        end: tokens.len(),
        depth: 0,
        is_between_bars: false,
        condition: 0..0,
        copied_nodes: 0,
        indices: Vec::new(),
        vectors: Vectors::default(),
        shorthand: Shorthand::default(),
    };
    let mut tree = read(&mut parser)?;
    if parser.took_sizes_for_norms() {
        (parser.vectors, parser.condition, parser.copied_nodes) = (Vectors::scalar(), 0..0, 0);
        tree = read(&mut parser)?;
    }
    Ok((tree, parser.shorthand))
}

struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    lexicon: &'a Lexicon,
    kind: Kind,
    n: Option<usize>,
    next: usize,
    /// No token from here on is seen.
    end: usize,
    depth: usize,
    /// Whether the innermost open bracket is a `|`.
    is_between_bars: bool,
    /// The last condition read, with any brackets around it.
    condition: Stretch,
    copied_nodes: usize,
    /// The keys of the indices of the enclosing series.
    indices: Vec<String>,
    vectors: Vectors,
    shorthand: Shorthand,
}

impl<'a> Parser<'a> {
    fn whole(&mut self) -> Parsed {
        let all = 0..self.tokens.len();
        match self.kind {
            Kind::Set => self.within(all, Self::inequalities),
            Kind::Function if self.has_rows(all.clone()) => self.rows(all),
            Kind::Function => self.within(all, Self::value),
        }
    }

    fn peek(&self) -> Option<Symbol> {
        self.symbol(self.next)
    }

    fn symbol(&self, index: usize) -> Option<Symbol> {
        self.tokens[..self.end].get(index).map(|token| token.symbol)
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        let seen = self.peek() == Some(symbol);
        self.next += usize::from(seen);
        seen
    }

    /// The token just read.
    fn last(&self) -> Stretch {
        self.next.saturating_sub(1)..self.next
    }

    fn key(&self, name: NameId) -> &'a str {
        self.lexicon.names.key(name)
    }

    fn letter_at(&self, key: &str, place: Stretch) -> Letter {
        Letter { key: key.to_owned(), span: self.tokens.span(place) }
    }

    fn refuse_at<T>(&self, place: Stretch, message: impl Into<String>) -> Parsed<T> {
        Err(FormulaError::new(self.tokens.span(place), message))
    }

    /// Blames the next token.
    fn refuse<T>(&self, message: impl Into<String>) -> Parsed<T> {
        self.refuse_at(self.next..self.next, message)
    }

    fn out_of_place<T>(&self) -> Parsed<T> {
        self.refuse(match self.peek() {
            Some(Symbol::Close(_) | Symbol::Bar) => "this bracket closes nothing; remove it, or open it earlier",
            Some(Symbol::Comma) => "a comma belongs between the arguments of a function such as max; remove it",
            Some(Symbol::Relation(_) | Symbol::And | Symbol::Or) => {
                "a comparison cannot stand here; an inequality describes a set, not a function"
            }
            Some(Symbol::Equals) if self.kind == Kind::Set => "a set needs an inequality; write >= or <= for =",
            Some(Symbol::Equals) => {
                "this is an equation; type the expression to minimise, and any equation after \"subject to\""
            }
            Some(Symbol::To) => "dots cannot stand for terms; write a sum, as in sum(x^k, k, 1, 5)",
            _ => "this cannot stand here; remove it",
        })
    }

    fn unclosed<T>(&self, opening: usize, close: Symbol) -> Parsed<T> {
        let sign = match close {
            Symbol::Close(Bracket::Round) => ')',
            Symbol::Close(Bracket::Square) => ']',
            Symbol::Close(Bracket::Curly) => '}',
            Symbol::Close(Bracket::Floor) => '⌋',
            Symbol::Close(Bracket::Ceil) => '⌉',
            Symbol::Close(Bracket::Norm) | Symbol::DoubleBar => '‖',
            _ => '|',
        };
        self.refuse_at(opening..opening, format!("this bracket is not closed; add {sign}"))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return self.refuse("the formula is nested too deeply; the limit is 200 levels");
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Reads just these tokens, wherever they are, and comes back.
    fn within<T>(&mut self, stretch: Stretch, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = (self.next, self.end, self.is_between_bars);
        (self.next, self.end, self.is_between_bars) = (stretch.start, stretch.end, false);
        let result = read(self)?;
        if self.peek().is_some() {
            return self.out_of_place();
        }
        (self.next, self.end, self.is_between_bars) = outer;
        Ok(result)
    }

    /// Steps over the plain brackets ahead, and returns what is in them.
    fn group(&mut self) -> Parsed<Stretch> {
        match self.peek() {
            Some(open @ Symbol::Open(bracket)) if open.is_plain_bracket() => self.closed(self.next, bracket),
            _ => self.refuse("brackets must follow here, as in sum(x^k, k, 1, 5) or if(x < 0, a, b)"),
        }
    }

    /// Steps past the partner of the bracket at `opening`, and returns what is between them.
    fn closed(&mut self, opening: usize, bracket: Bracket) -> Parsed<Stretch> {
        let close = Symbol::Close(bracket);
        let Some(inside) = self.tokens.inside(opening).filter(|inside| self.symbol(inside.end) == Some(close)) else {
            return self.unclosed(opening, close);
        };
        self.next = inside.end + 1;
        Ok(inside)
    }

    /// For a part that is wanted twice, as the middle of `a < b < c` is.
    fn copy(&mut self, node: &Node) -> Parsed {
        let mut copy = node.clone();
        copy.visit(&mut |_| self.copied_nodes += 1);
        if self.copied_nodes > MOST_COPIED_NODES {
            return self.refuse("comparisons are nested too deeply; join them with and");
        }
        Ok(copy)
    }
}
