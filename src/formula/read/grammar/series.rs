//! Sums and products over an index, as LaTeX, books and programs write them.

use super::{Parsed, Parser, Stretch};
use crate::formula::read::token::Symbol;
use crate::formula::tree::{Fold, Literal, Node, Operator, Relation, Series};

const NO_LIMITS: &str = "this needs an index and its limits, as in sum(x^k, k, 1, 5) or \\sum_{k=1}^{5} x^k";

/// How deeply series may be nested.
const MOST_INDICES: usize = 20;

/// An index and its limits.
pub(super) struct Counter {
    key: String,
    from: Node,
    /// `None` for the number of variables, unless a superscript gives it.
    to: Option<Node>,
}

impl Counter {
    pub fn from_one(key: &str, to: Option<Node>) -> Self {
        Self { key: key.to_owned(), from: Node::whole(1), to }
    }
}

/// What the sign of a series is followed by.
#[derive(Default)]
struct Limits {
    /// Outermost first. There are none for a series over the variables.
    counters: Vec<Counter>,
    /// `None` if the term comes after the limits.
    term: Option<Stretch>,
}

impl Parser<'_> {
    pub(super) fn series(&mut self, sign: Symbol) -> Parsed {
        let start = self.next - 1;
        let fold = match sign {
            Symbol::SeriesSign(fold) | Symbol::SeriesWord(fold) => fold,
            _ => Fold::Sum,
        };
        let Limits { counters, term } = self.limits(sign)?;
        let place = start..self.next;
        match (&counters[..], sign) {
            ([], Symbol::Mean) => {
                Ok(self.over_variables(fold, term, place)?.joined(Operator::Divide, self.dimension()))
            }
            ([], _) => self.over_variables(fold, term, place),
            (_, Symbol::Mean) => self.refuse_at(place, "write this mean as a sum over its count"),
            _ => self.counted(fold, counters, term, place),
        }
    }

    pub(super) fn folded(&self, fold: Fold, counter: Counter, term: Node, place: Stretch) -> Node {
        let (index, to) = (self.letter_at(&counter.key, place), counter.to.unwrap_or_else(|| self.dimension()));
        Node::Series(Box::new(Series { fold, index, from: counter.from, to, term }))
    }

    fn counted(&mut self, fold: Fold, counters: Vec<Counter>, term: Option<Stretch>, place: Stretch) -> Parsed {
        let outer = self.indices.len();
        if outer + counters.len() > MOST_INDICES {
            return self.refuse_at(place, "sums are nested too deeply; the limit is 20 indices");
        }
        self.indices.extend(counters.iter().map(|counter| counter.key.clone()));
        let term = self.term(term)?;
        self.indices.truncate(outer);
        Ok(counters.into_iter().rev().fold(term, |term, counter| self.folded(fold, counter, term, place.clone())))
    }

    /// `∑ x_i^2` or `sum(x.^2)`, which have a term for each variable.
    fn over_variables(&mut self, fold: Fold, term: Option<Stretch>, place: Stretch) -> Parsed {
        let subscript = |index: usize| match (self.symbol(index), self.symbol(index + 1), self.symbol(index + 2)) {
            (Some(Symbol::Subscript), Some(Symbol::Letter(name)), _)
            | (Some(Symbol::Subscript), Some(Symbol::Open(_)), Some(Symbol::Letter(name))) => Some(self.key(name)),
            _ => None,
        };
        let mut subscripts = term.clone().unwrap_or(self.next..self.end).filter_map(subscript);
        if let Some(key) = subscripts.find(|key| self.indices.iter().all(|index| index != key)) {
            return self.counted(fold, vec![Counter::from_one(key, None)], term, place);
        }
        match self.elementwise(|inner| inner.term(term))? {
            (term, Some(counter)) => Ok(self.folded(fold, counter, term, place)),
            (_, None) => self.refuse_at(place, NO_LIMITS),
        }
    }

    fn term(&mut self, term: Option<Stretch>) -> Parsed {
        match term {
            Some(stretch) => self.within(stretch, Self::value),
            // `∑ x_i^4 - 16 x_i^2 + 1` goes on for as long as its index is wanted.
            None => self.arithmetic(|parser| {
                !matches!(parser.peek(), Some(Symbol::Plus | Symbol::Minus)) || parser.sees_index_again()
            }),
        }
    }

    /// Whether the innermost index comes again before the expression ends or another series begins.
    fn sees_index_again(&self) -> bool {
        let Some(index) = self.indices.last() else { return false };
        let is_end = |symbol| match symbol {
            Symbol::Bar => self.is_between_bars,
            _ => matches!(symbol, Symbol::Close(_) | Symbol::Comma | Symbol::Relation(_)),
        };
        let end = self.tokens.find(self.next..self.end, is_end).unwrap_or(self.end);
        let mut ahead = self.tokens[self.next..end].iter().take_while(|token| !token.symbol.is_series());
        ahead.any(|token| matches!(token.symbol, Symbol::Letter(name) if self.key(name) == index))
    }

    fn limits(&mut self, sign: Symbol) -> Parsed<Limits> {
        if matches!(self.peek(), Some(Symbol::Subscript | Symbol::Power)) {
            return Ok(Limits { counters: vec![self.scripts()?], term: None });
        }
        if self.begins_counter(self.next) {
            let counter = self.bare_counter()?;
            self.eat(Symbol::To);
            self.eat(Symbol::Power);
            return Ok(Limits { counters: vec![Counter { to: Some(self.script()?), ..counter }], term: None });
        }
        if !self.peek().is_some_and(Symbol::is_plain_bracket) {
            // `sum x^k for k = 1 to 5`.
            let is_joint = |symbol| matches!(symbol, Symbol::For | Symbol::Comma);
            let joint =
                self.tokens.find_all(self.next..self.end, is_joint).find(|joint| self.begins_counter(joint + 1));
            let (Some(joint), 1) = (joint, self.next) else { return Ok(Limits::default()) };
            let counters = self.closed_counters(&self.tokens.items(joint + 1..self.end))?;
            return Ok(Limits { counters, term: Some(std::mem::replace(&mut self.next, self.end)..joint) });
        }
        let open = self.next;
        let limits = self.group().and_then(|inside| self.arguments(inside))?;
        if limits.counters.is_empty() && matches!(sign, Symbol::SeriesSign(_)) {
            self.next = open;
            return Ok(Limits::default());
        }
        Ok(limits)
    }

    fn begins_counter(&self, index: usize) -> bool {
        self.symbol(index).is_some_and(Symbol::is_letter)
            && matches!(self.symbol(index + 1), Some(Symbol::Equals | Symbol::In))
    }

    /// `_{i=1}^{5}`, in either order.
    fn scripts(&mut self) -> Parsed<Counter> {
        let mut to = if self.eat(Symbol::Power) { Some(self.script()?) } else { None };
        if !self.eat(Symbol::Subscript) {
            return self.refuse(NO_LIMITS);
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
    fn bare_counter(&mut self) -> Parsed<Counter> {
        let key = self.index_key(self.next..self.next + 1)?;
        self.next += 1;
        let from =
            if self.eat(Symbol::Equals) || self.eat(Symbol::In) { self.signed_script()? } else { Node::whole(1) };
        Ok(Counter { key, from, to: None })
    }

    fn index_key(&self, stretch: Stretch) -> Parsed<String> {
        match self.symbol(stretch.start) {
            Some(Symbol::Letter(name)) if stretch.len() == 1 => Ok(self.key(name).to_owned()),
            _ => self.refuse_at(stretch, NO_LIMITS),
        }
    }

    /// What is between the brackets of `sum(…)`.
    fn arguments(&mut self, inside: Stretch) -> Parsed<Limits> {
        let generator = self.tokens.unwrapped(inside.clone());
        let fors: Vec<usize> = self.tokens.find_all(generator.clone(), |symbol| symbol == Symbol::For).collect();
        if let Some(first) = fors.first() {
            let ends = fors[1..].iter().copied().chain([generator.end]);
            let loops: Vec<Stretch> =
                fors.iter().zip(ends).flat_map(|(start, end)| self.tokens.items(start + 1..end)).collect();
            return Ok(Limits { counters: self.closed_counters(&loops)?, term: Some(generator.start..*first) });
        }
        let items = self.tokens.items(inside);
        let begins_counter = self.begins_counter(items[0].start);
        let is_spanning = |symbol| matches!(symbol, Symbol::To | Symbol::Colon | Symbol::Range);
        let (counters, term) = match &items[..] {
            [_] if begins_counter => (self.closed_counters(&items)?, None),
            [term, index, from, to] | [index, from, to, term] if self.index_key(index.clone()).is_ok() => {
                (vec![self.spelt_counter([index, from, to].map(Stretch::clone))?], Some(term.clone()))
            }
            [counter, term] if begins_counter && self.tokens.find(counter.clone(), is_spanning).is_some() => {
                (self.closed_counters(&items[..1])?, Some(term.clone()))
            }
            [first, to, term @ ..] if begins_counter && term.len() <= 1 => {
                let (index, from) = (first.start..first.start + 1, first.start + 2..first.end);
                (vec![self.spelt_counter([index, from, to.clone()])?], term.first().cloned())
            }
            // Julia's `sum(i -> x^i, 1:5)`.
            [function, span] if self.symbol(function.start + 1) == Some(Symbol::Arrow) => {
                (vec![self.ranging(function.start, span.clone())?], Some(function.start + 2..function.end))
            }
            _ => (self.closed_counters(&items[1..])?, Some(items[0].clone())),
        };
        Ok(Limits { counters, term })
    }

    fn closed_counters(&mut self, items: &[Stretch]) -> Parsed<Vec<Counter>> {
        let closed = |item: &Stretch| match self.counter(item.clone())? {
            Counter { to: None, .. } => self.refuse_at(item.clone(), NO_LIMITS),
            counter => Ok(counter),
        };
        items.iter().map(closed).collect()
    }

    fn spelt_counter(&mut self, [index, from, to]: [Stretch; 3]) -> Parsed<Counter> {
        let key = self.index_key(index)?;
        Ok(Counter { key, from: self.within(from, Self::sum)?, to: Some(self.within(to, Self::sum)?) })
    }

    /// `i`, `i = 1`, `i = 1..5`, `i in range(5)`, `1 <= i <= 5` or `{i, 1, 5}`.
    fn counter(&mut self, stretch: Stretch) -> Parsed<Counter> {
        let all = self.tokens.unwrapped(stretch);
        let signs = self.tokens.find_all(all.clone(), |symbol| symbol == Symbol::Relation(Relation::AtMost));
        if let [first, second] = signs.collect::<Vec<usize>>()[..] {
            return self.spelt_counter([first + 1..second, all.start..first, second + 1..all.end]);
        }
        if all.len() > 2 && self.begins_counter(all.start) {
            return self.ranging(all.start, all.start + 2..all.end);
        }
        match &self.tokens.items(all.clone())[..] {
            [index, from, to] => self.spelt_counter([index, from, to].map(Stretch::clone)),
            [index, to] => {
                Ok(Counter::from_one(&self.index_key(index.clone())?, Some(self.within(to.clone(), Self::sum)?)))
            }
            _ => Ok(Counter::from_one(&self.index_key(all)?, None)),
        }
    }

    /// The letter at `index`, over `1`, `1..5`, `1:5`, `1, …, 5`, or Python's `range(1, 6)`, which stops short.
    fn ranging(&mut self, index: usize, values: Stretch) -> Parsed<Counter> {
        let key = self.index_key(index..index + 1)?;
        if self.symbol(values.start) == Some(Symbol::Range) {
            let inside = self.within(values.start + 1..values.end, Self::group)?;
            let (from, stop) = match &self.tokens.items(inside)[..] {
                [stop] => (Node::whole(0), stop.clone()),
                [from, stop] => (self.within(from.clone(), Self::sum)?, stop.clone()),
                _ => return self.refuse_at(values, "an index goes up in steps of 1; scale it in the term"),
            };
            let to = match self.symbol(stop.start) {
                Some(Symbol::Number(count)) if stop.len() == 1 && count.is_exact() => {
                    Node::signed(Literal { value: count.value - 1.0, ..count })
                }
                _ => self.within(stop, Self::sum)?.joined(Operator::Subtract, Node::whole(1)),
            };
            return Ok(Counter { key, from, to: Some(to) });
        }
        self.within(self.tokens.unwrapped(values), |inner| {
            let from = inner.sum()?;
            inner.eat(Symbol::Comma);
            let has_end = inner.eat(Symbol::To) || inner.eat(Symbol::Colon);
            inner.eat(Symbol::Comma);
            Ok(Counter { key, from, to: has_end.then(|| inner.sum()).transpose()? })
        })
    }
}
