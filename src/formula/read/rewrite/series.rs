//! Sums and products over an index, as LaTeX, books and programs write them.

use std::ops::Range;

use super::{Rewriter, Text, is_plain_bracket};
use crate::formula::FormulaError;
use crate::formula::read::lexer::Symbol;
use crate::formula::tree::{Fold, Relation};

const NO_LIMITS: &str = "this needs an index and its limits, as in sum(x^k, k, 1, 5) or \\sum_{k=1}^{5} x^k";

/// An index and its limits.
pub(super) struct Counter {
    pub key: String,
    pub from: String,
    /// `None` until a superscript gives it.
    pub to: Option<String>,
}

/// Where the term of a series is.
#[derive(Clone)]
enum Term {
    Among(Range<usize>),
    /// After the sign and its limits.
    Following,
}

impl Rewriter<'_> {
    pub(super) fn series(&mut self, sign: Symbol) -> Text {
        let start = self.next - 1;
        let fold = match sign {
            Symbol::SeriesSign(fold) | Symbol::SeriesWord(fold) => fold,
            _ => Fold::Sum,
        };
        let (counters, term) = self.limits(sign)?;
        let place = self.span_of(start..self.next);
        let text = match (&counters[..], term) {
            ([], term) => self.over_variables(fold, term, place)?,
            _ if sign == Symbol::Mean => {
                return Err(FormulaError::new(place, "write this mean as a sum over its count"));
            }
            (_, term) => self.counted(fold, counters, term, place)?,
        };
        Ok(if sign == Symbol::Mean { format!("({text}/{})", self.dimension()) } else { text })
    }

    pub(super) fn series_text(&mut self, fold: Fold, counter: Counter, term: &str, place: Range<usize>) -> String {
        let to = counter.to.unwrap_or_else(|| self.dimension());
        let name = if fold == Fold::Sum { "sum" } else { "product" };
        format!("{name}({},{},{to},{term})", self.mention(&counter.key, place), counter.from)
    }

    fn counted(&mut self, fold: Fold, counters: Vec<Counter>, term: Term, place: Range<usize>) -> Text {
        if self.indices.len() + counters.len() > 20 {
            return Err(FormulaError::new(place, "sums are nested too deeply; the limit is 20 indices"));
        }
        let outer = self.indices.len();
        self.indices.extend(counters.iter().map(|counter| counter.key.clone()));
        let text = self.term(term)?;
        self.indices.truncate(outer);
        Ok(counters.into_iter().rev().fold(text, |text, counter| self.series_text(fold, counter, &text, place.clone())))
    }

    /// `∑ x_i^2` or `sum(x.^2)`, which have a term for each variable.
    fn over_variables(&mut self, fold: Fold, term: Term, place: Range<usize>) -> Text {
        let tokens = if let Term::Among(tokens) = &term { tokens.clone() } else { self.next..self.end };
        let subscript = |index: usize| match (self.symbol(index), self.symbol(index + 1), self.symbol(index + 2)) {
            (Some(Symbol::Subscript), Some(Symbol::Letter(name)), _)
            | (Some(Symbol::Subscript), Some(Symbol::Open(_)), Some(Symbol::Letter(name))) => {
                Some(self.lexicon.key(name).to_owned()).filter(|key| !self.indices.contains(key))
            }
            _ => None,
        };
        match tokens.into_iter().find_map(subscript) {
            Some(key) => self.counted(fold, vec![Counter { key, from: "1".to_owned(), to: None }], term, place),
            None => match self.elementwise(|inner| inner.term(term))? {
                (text, Some(counter)) => Ok(self.series_text(fold, counter, &text, place)),
                (_, None) => Err(FormulaError::new(place, NO_LIMITS)),
            },
        }
    }

    fn term(&mut self, term: Term) -> Text {
        if let Term::Among(tokens) = term {
            return self.within(tokens, Self::value);
        }
        let mut text = self.product()?;
        // `∑ x_i^4 - 16 x_i^2 + 1` goes on for as long as its index is wanted.
        while let Some(sign @ (Symbol::Plus | Symbol::Minus)) = self.peek().filter(|_| self.sees_index_again()) {
            self.next += 1;
            text.push(if sign == Symbol::Plus { '+' } else { '-' });
            text += &self.product()?;
        }
        Ok(text)
    }

    /// Whether the innermost index comes again before the expression ends or another series begins.
    fn sees_index_again(&self) -> bool {
        let Some(index) = self.indices.last() else { return false };
        let is_end = |symbol| {
            matches!(symbol, Symbol::Close(_) | Symbol::Comma | Symbol::Relation(_)) || Some(symbol) == self.open_bar
        };
        let end = self.find(self.next..self.end, is_end).unwrap_or(self.end);
        let mut ahead =
            self.tokens[self.next..end].iter().map(|token| token.symbol).take_while(|symbol| !symbol.is_series());
        ahead.any(|symbol| matches!(symbol, Symbol::Letter(name) if self.lexicon.key(name) == index))
    }

    /// The counters, outermost first. There are none for a series over the variables.
    fn limits(&mut self, sign: Symbol) -> Result<(Vec<Counter>, Term), FormulaError> {
        if matches!(self.peek(), Some(Symbol::Subscript | Symbol::Power)) {
            return Ok((vec![self.scripts()?], Term::Following));
        }
        if self.begins_counter(self.next) {
            let mut counter = self.bare_counter()?;
            self.eat(Symbol::To);
            self.eat(Symbol::Power);
            counter.to = Some(self.script()?);
            return Ok((vec![counter], Term::Following));
        }
        if !self.peek().is_some_and(is_plain_bracket) {
            // `sum x^k for k = 1 to 5`.
            let is_joint = |index: &usize| {
                matches!(self.symbol(*index), Some(Symbol::For | Symbol::Comma)) && self.begins_counter(index + 1)
            };
            let joint = self.outside(self.next..self.end).find(is_joint).filter(|_| self.next == 1);
            if let Some(joint) = joint {
                let counters = self.closed_counters(&self.items(joint + 1..self.end))?;
                return Ok((counters, Term::Among(std::mem::replace(&mut self.next, self.end)..joint)));
            }
            return Ok((Vec::new(), Term::Following));
        }
        let open = self.next;
        let inside = self.group()?;
        let (counters, term) = self.arguments(inside)?;
        if counters.is_empty() && matches!(sign, Symbol::SeriesSign(_)) {
            self.next = open;
            return Ok((counters, Term::Following));
        }
        Ok((counters, term))
    }

    fn begins_counter(&self, index: usize) -> bool {
        matches!(
            (self.symbol(index), self.symbol(index + 1)),
            (Some(Symbol::Letter(_)), Some(Symbol::Equals | Symbol::In))
        )
    }

    /// `_{i=1}^{5}`, in either order.
    fn scripts(&mut self) -> Result<Counter, FormulaError> {
        let mut to = if self.eat(Symbol::Power) { Some(self.script()?) } else { None };
        if !self.eat(Symbol::Subscript) {
            return Err(self.error(NO_LIMITS));
        }
        let counter = match self.peek() {
            Some(Symbol::Open(_)) => self.group().and_then(|inside| self.counter(inside))?,
            _ => self.bare_counter()?,
        };
        if to.is_none() && (self.eat(Symbol::Power) || self.eat(Symbol::To)) {
            to = Some(self.script()?);
        }
        Ok(Counter { to: to.or(counter.to), ..counter })
    }

    /// `i=1` or `i`, with no brackets to end it.
    fn bare_counter(&mut self) -> Result<Counter, FormulaError> {
        let key = self.index_key(self.next..self.next + 1)?;
        self.next += 1;
        let from = match self.eat(Symbol::Equals) || self.eat(Symbol::In) {
            true if self.eat(Symbol::Minus) => format!("(-{})", self.script()?),
            true => self.script()?,
            false => "1".to_owned(),
        };
        Ok(Counter { key, from, to: None })
    }

    fn index_key(&self, tokens: Range<usize>) -> Result<String, FormulaError> {
        match self.symbol(tokens.start) {
            Some(Symbol::Letter(name)) if tokens.len() == 1 => Ok(self.lexicon.key(name).to_owned()),
            _ => Err(FormulaError::new(self.span_of(tokens), NO_LIMITS)),
        }
    }

    /// What is between the brackets of `sum(…)`.
    fn arguments(&mut self, inside: Range<usize>) -> Result<(Vec<Counter>, Term), FormulaError> {
        let generator = self.enclosed(inside.clone()).unwrap_or(inside.clone());
        let fors: Vec<usize> =
            self.outside(generator.clone()).filter(|index| self.tokens[*index].symbol == Symbol::For).collect();
        if let Some(first) = fors.first() {
            let ends = fors[1..].iter().copied().chain([generator.end]);
            let loops: Vec<Range<usize>> =
                fors.iter().zip(ends).flat_map(|(start, end)| self.items(start + 1..end)).collect();
            return Ok((self.closed_counters(&loops)?, Term::Among(generator.start..*first)));
        }
        let items = self.items(inside);
        let is_lone = |item: &Range<usize>| self.index_key(item.clone()).is_ok();
        let begins_counter = self.begins_counter(items[0].start);
        let is_spanning = |symbol| matches!(symbol, Symbol::To | Symbol::Colon | Symbol::Range);
        let (counters, term) = match &items[..] {
            [only] if begins_counter => (self.closed_counters(std::slice::from_ref(only))?, None),
            [term] => (Vec::new(), Some(term.clone())),
            [term, index, from, to] if is_lone(index) => {
                (vec![self.spelt_counter(index, from, to)?], Some(term.clone()))
            }
            [index, from, to, term] if is_lone(index) => {
                (vec![self.spelt_counter(index, from, to)?], Some(term.clone()))
            }
            [counter, term] if begins_counter && self.find(counter.clone(), is_spanning).is_some() => {
                (self.closed_counters(std::slice::from_ref(counter))?, Some(term.clone()))
            }
            [start, to, term @ ..] if begins_counter && term.len() <= 1 => {
                let index = start.start..start.start + 1;
                (vec![self.spelt_counter(&index, &(start.start + 2..start.end), to)?], term.first().cloned())
            }
            // Julia's `sum(i -> x^i, 1:5)`.
            [function, span] if self.symbol(function.start + 1) == Some(Symbol::Arrow) => {
                let key = self.index_key(function.start..function.start + 1)?;
                (vec![self.ranging(key, span.clone())?], Some(function.start + 2..function.end))
            }
            [term, counters @ ..] => (self.closed_counters(counters)?, Some(term.clone())),
            [] => (Vec::new(), None),
        };
        Ok((counters, term.map_or(Term::Following, Term::Among)))
    }

    fn closed_counters(&mut self, items: &[Range<usize>]) -> Result<Vec<Counter>, FormulaError> {
        let closed = |tokens: &Range<usize>| match self.counter(tokens.clone())? {
            Counter { to: None, .. } => Err(FormulaError::new(self.span_of(tokens.clone()), NO_LIMITS)),
            counter => Ok(counter),
        };
        items.iter().map(closed).collect()
    }

    fn spelt_counter(
        &mut self,
        index: &Range<usize>,
        from: &Range<usize>,
        to: &Range<usize>,
    ) -> Result<Counter, FormulaError> {
        let key = self.index_key(index.clone())?;
        Ok(Counter { key, from: self.within(from.clone(), Self::sum)?, to: Some(self.within(to.clone(), Self::sum)?) })
    }

    /// `i`, `i = 1`, `i = 1..5`, `i in range(5)`, `1 <= i <= 5` or `{i, 1, 5}`.
    fn counter(&mut self, tokens: Range<usize>) -> Result<Counter, FormulaError> {
        let tokens = self.enclosed(tokens.clone()).unwrap_or(tokens);
        let is_at_most = |index: &usize| self.tokens[*index].symbol == Symbol::Relation(Relation::AtMost);
        if let [first, second] = self.outside(tokens.clone()).filter(is_at_most).collect::<Vec<usize>>()[..] {
            return self.spelt_counter(&(first + 1..second), &(tokens.start..first), &(second + 1..tokens.end));
        }
        if tokens.len() > 2 && self.begins_counter(tokens.start) {
            let key = self.index_key(tokens.start..tokens.start + 1)?;
            return self.ranging(key, tokens.start + 2..tokens.end);
        }
        match &self.items(tokens.clone())[..] {
            [index, from, to] => self.spelt_counter(index, from, to),
            [index, to] => Ok(Counter {
                key: self.index_key(index.clone())?,
                from: "1".to_owned(),
                to: Some(self.within(to.clone(), Self::sum)?),
            }),
            _ => Ok(Counter { key: self.index_key(tokens)?, from: "1".to_owned(), to: None }),
        }
    }

    /// `1`, `1..5`, `1:5`, `1, …, 5`, or Python's `range(1, 6)`, which stops short of its end.
    fn ranging(&mut self, key: String, tokens: Range<usize>) -> Result<Counter, FormulaError> {
        if self.symbol(tokens.start) == Some(Symbol::Range) {
            let inside = self.within(tokens.start + 1..tokens.end, Self::group)?;
            let (from, stop) = match &self.items(inside)[..] {
                [stop] => ("0".to_owned(), stop.clone()),
                [from, stop] => (self.within(from.clone(), Self::sum)?, stop.clone()),
                _ => {
                    return Err(FormulaError::new(
                        self.span_of(tokens),
                        "an index goes up in steps of 1; scale it in the term",
                    ));
                }
            };
            let to = match self.symbol(stop.start) {
                Some(Symbol::Number(count)) if stop.len() == 1 && count.is_exact() => {
                    format!("({:e})", count.value - 1.0)
                }
                _ => format!("{}-1", self.within(stop, Self::sum)?),
            };
            return Ok(Counter { key, from, to: Some(to) });
        }
        let tokens = self.enclosed(tokens.clone()).unwrap_or(tokens);
        self.within(tokens, |inner| {
            let from = inner.sum()?;
            inner.eat(Symbol::Comma);
            let has_end = inner.eat(Symbol::To) || inner.eat(Symbol::Colon);
            inner.eat(Symbol::Comma);
            Ok(Counter { key, from, to: has_end.then(|| inner.sum()).transpose()? })
        })
    }
}
