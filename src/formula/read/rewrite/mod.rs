//! Rewrites tokens into meval's syntax, with every product and bracket made explicit.

mod arithmetic;
mod calls;
mod conditions;
mod pieces;
mod series;
mod vectors;

use std::ops::Range;

use super::lexer::{self, Bracket, Lexicon, Symbol, Token};
use super::text::Source;
use crate::formula::tree::Letter;
use crate::formula::{FormulaError, Kind, MAX_NESTING};
use vectors::Vectors;

type Text = Result<String, FormulaError>;

pub struct Rewritten {
    pub text: String,
    /// The names in the text, and the places that the tree must remember.
    pub mentions: Vec<Letter>,
}

/// `n` is the number of variables, if the domain has said.
pub fn rewrite(
    tokens: &[Token],
    source: &Source,
    lexicon: &Lexicon,
    kind: Kind,
    n: Option<usize>,
) -> Result<Rewritten, FormulaError> {
    if tokens.is_empty() {
        return Err(FormulaError::new(0..0, "the formula is empty; type one, such as x^2 + sin(3x)"));
    }
    let new = |vectors: Vectors| Rewriter {
        tokens,
        partners: lexer::partners(tokens),
        source,
        lexicon,
        kind,
        n,
        next: 0,
        end: tokens.len(),
        depth: 0,
        open_bar: None,
        condition: 0..0,
        repeated: 0,
        indices: Vec::new(),
        vectors,
        mentions: Vec::new(),
    };
    let mut rewriter = new(Vectors::default());
    let mut text = rewriter.whole()?;
    if rewriter.took_sizes_for_norms() {
        rewriter = new(Vectors::scalar());
        text = rewriter.whole()?;
    } else if rewriter.vectors.has_norm {
        source.note_new();
    }
    Ok(Rewritten { text, mentions: rewriter.mentions })
}

struct Rewriter<'a> {
    tokens: &'a [Token],
    partners: Vec<Option<usize>>,
    source: &'a Source,
    lexicon: &'a Lexicon,
    kind: Kind,
    n: Option<usize>,
    next: usize,
    /// No token from here on is seen.
    end: usize,
    depth: usize,
    /// The innermost open bracket, if it is a `|` or a `‖`.
    open_bar: Option<Symbol>,
    /// The tokens of the last condition read, with any brackets around it.
    condition: Range<usize>,
    /// How much text has been written twice, as the middle of `a < b < c` is.
    repeated: usize,
    /// The keys of the indices of the enclosing series.
    indices: Vec<String>,
    vectors: Vectors,
    mentions: Vec<Letter>,
}

impl Rewriter<'_> {
    fn whole(&mut self) -> Text {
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

    fn span(&self, index: usize) -> Range<usize> {
        self.tokens[index.min(self.tokens.len() - 1)].span.clone()
    }

    fn span_of(&self, tokens: Range<usize>) -> Range<usize> {
        self.span(tokens.start).start..self.span(tokens.end.max(tokens.start + 1) - 1).end
    }

    fn error(&self, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span(self.next), message)
    }

    fn out_of_place(&self) -> FormulaError {
        self.error(match self.peek() {
            Some(Symbol::Close(_) | Symbol::Bar) => "this bracket closes nothing; remove it, or open it earlier",
            Some(Symbol::Comma) => "a comma belongs between the arguments of a function such as max; remove it",
            Some(Symbol::Relation(_) | Symbol::And | Symbol::Or) => {
                "a comparison cannot stand here; an inequality describes a set, not a function"
            }
            Some(Symbol::Equals) if self.kind == Kind::Set => "a set needs an inequality; write >= or <= for =",
            Some(Symbol::Equals) => "this is an equation; type only the expression to minimise",
            Some(Symbol::To) => "dots cannot stand for terms; write a sum, as in sum(x^k, k, 1, 5)",
            _ => "this cannot stand here; remove it",
        })
    }

    /// What meval is to see for a name, or for a place that the tree must remember.
    fn mention(&mut self, key: &str, span: Range<usize>) -> String {
        self.mentions.push(Letter { key: key.to_owned(), span });
        format!("v{}", self.mentions.len() - 1)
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

    /// Reads just these tokens, wherever they are, and comes back.
    fn within<T>(
        &mut self,
        tokens: Range<usize>,
        read: impl FnOnce(&mut Self) -> Result<T, FormulaError>,
    ) -> Result<T, FormulaError> {
        let outer = (self.next, self.end, self.open_bar);
        (self.next, self.end, self.open_bar) = (tokens.start, tokens.end, None);
        let result = read(self)?;
        if self.peek().is_some() {
            return Err(self.out_of_place());
        }
        (self.next, self.end, self.open_bar) = outer;
        Ok(result)
    }

    /// The indices of those of `tokens` that are outside brackets, and of the opening brackets.
    fn outside(&self, tokens: Range<usize>) -> impl Iterator<Item = usize> {
        let after = |index: &usize| Some(self.partners.get(*index)?.unwrap_or(0).max(*index) + 1);
        std::iter::successors(Some(tokens.start), after).take_while(move |index| *index < tokens.end)
    }

    fn find(&self, tokens: Range<usize>, wanted: impl Fn(Symbol) -> bool) -> Option<usize> {
        self.outside(tokens).find(|index| wanted(self.tokens[*index].symbol))
    }

    /// The stretches between the commas.
    fn items(&self, tokens: Range<usize>) -> Vec<Range<usize>> {
        let commas = self.outside(tokens.clone()).filter(|index| self.tokens[*index].symbol == Symbol::Comma);
        let mut start = tokens.start;
        commas.chain([tokens.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// What is inside, if all of `tokens` are in one pair of plain brackets.
    fn enclosed(&self, tokens: Range<usize>) -> Option<Range<usize>> {
        let is_plain = is_plain_bracket(self.tokens.get(tokens.start)?.symbol);
        (is_plain && self.partners[tokens.start]? + 1 == tokens.end).then(|| tokens.start + 1..tokens.end - 1)
    }

    /// Steps over the plain brackets ahead, and returns what is in them.
    fn group(&mut self) -> Result<Range<usize>, FormulaError> {
        let Some(Symbol::Open(bracket)) = self.peek().filter(|symbol| is_plain_bracket(*symbol)) else {
            return Err(self.error("brackets must follow here, as in sum(x^k, k, 1, 5) or if(x < 0, a, b)"));
        };
        let close = self.partners[self.next].filter(|close| self.symbol(*close) == Some(Symbol::Close(bracket)));
        let close = close.ok_or_else(|| self.unclosed(self.next, Symbol::Close(bracket)))?;
        Ok(std::mem::replace(&mut self.next, close + 1) + 1..close)
    }

    fn unclosed(&self, opening: usize, close: Symbol) -> FormulaError {
        let sign = match close {
            Symbol::Close(Bracket::Round) => ')',
            Symbol::Close(Bracket::Square) => ']',
            Symbol::Close(Bracket::Curly) => '}',
            Symbol::Close(Bracket::Floor) => '⌋',
            Symbol::Close(Bracket::Ceil) => '⌉',
            Symbol::Close(Bracket::Norm) | Symbol::DoubleBar => '‖',
            _ => '|',
        };
        FormulaError::new(self.span(opening), format!("this bracket is not closed; add {sign}"))
    }
}

fn is_plain_bracket(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Open(Bracket::Round | Bracket::Square | Bracket::Curly))
}
