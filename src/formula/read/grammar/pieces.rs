//! Piecewise functions, as programs and books write them.

use super::{Parsed, Parser, Stretch};
use crate::formula::read::token::{Bracket, Dialect, Symbol};
use crate::formula::tree::{Case, Node, Operator, Pieces};

const UNPAIRED: &str =
    "each piece needs a value and a condition, as in {x < 0: -x, x}; only the last may have no condition";

/// What stands between two commas of a list of pieces.
enum Entry {
    Value(Node),
    Condition(Node),
    Otherwise,
}

impl Parser<'_> {
    fn pieces(&self, cases: Vec<Case>, otherwise: Option<Node>, place: Stretch) -> Node {
        match otherwise {
            Some(only) if cases.is_empty() => only,
            _ => Node::Pieces(Box::new(Pieces { cases, otherwise, span: self.tokens.span(place) })),
        }
    }

    /// An expression that is a number, and not a condition.
    pub(super) fn value(&mut self) -> Parsed {
        let start = self.next;
        let value = self.choice()?;
        if self.read_condition_from(start) {
            let is_sign = |index: &usize| matches!(self.tokens[*index].symbol, Symbol::Relation(_) | Symbol::Equals);
            self.next = (start..self.next).find(is_sign).unwrap_or(start);
            return self.out_of_place();
        }
        Ok(value)
    }

    /// `c ? a : b`, Python's `a if c else b`, or anything simpler.
    pub(super) fn choice(&mut self) -> Parsed {
        self.eat(Symbol::Return);
        let start = self.next;
        let first = self.disjunction()?;
        match self.peek() {
            Some(Symbol::Question | Symbol::If) => self.nested(|inner| inner.alternatives(first, start)),
            _ => Ok(first),
        }
    }

    fn alternatives(&mut self, first: Node, start: usize) -> Parsed {
        let is_question = self.peek() == Some(Symbol::Question);
        if is_question && !self.read_condition_from(start) {
            return self.no_comparison();
        }
        self.next += 1;
        let (condition, value) = if is_question { (first, self.value()?) } else { (self.test()?, first) };
        if !self.eat(if is_question { Symbol::Colon } else { Symbol::Else }) {
            let message = "these pieces leave a gap; give a value for the rest, as in c ? a : b or a if c else b";
            return self.refuse_at(start..self.next, message);
        }
        let otherwise = self.value()?;
        Ok(self.pieces(vec![Case { condition, value }], Some(otherwise), start..self.next))
    }

    /// Whether the `if` at `index` begins `if(c, a, b)`.
    pub(super) fn sees_if_call(&self, index: usize) -> bool {
        self.tokens.inside(index + 1).is_some_and(|inside| self.tokens.items(inside).len() > 1)
    }

    /// `if(c, a, b)`, `if (c) a else b` or `if c then a else b`.
    pub(super) fn leading_if(&mut self) -> Parsed {
        let start = self.next - 1;
        if self.sees_if_call(start) {
            return self.piecewise_call(Dialect::Usual);
        }
        let is_end = |symbol| matches!(symbol, Symbol::Then | Symbol::Colon | Symbol::Else | Symbol::Return);
        let end = self.tokens.find(self.next..self.end, is_end).filter(|end| self.tokens[*end].symbol != Symbol::Else);
        let condition = if end.is_none() && self.peek() == Some(Symbol::Open(Bracket::Round)) {
            self.group().and_then(|inside| self.within(inside, Self::test))?
        } else {
            self.test()?
        };
        let _ = self.eat(Symbol::Then) || self.eat(Symbol::Colon);
        let (value, mut otherwise) = (self.value()?, None);
        if self.eat(Symbol::Else) || self.peek() == Some(Symbol::Return) {
            self.eat(Symbol::Colon);
            otherwise = Some(self.value()?);
        }
        Ok(self.pieces(vec![Case { condition, value }], otherwise, start..self.next))
    }

    /// `piecewise(c, a, b)` and its kin, SymPy's pairs, or Mathematica's list of pairs.
    pub(super) fn piecewise_call(&mut self, dialect: Dialect) -> Parsed {
        let start = self.next - 1;
        let mut pending: Vec<Stretch> =
            self.group().map(|inside| self.tokens.items(inside))?.into_iter().rev().collect();
        let mut items: Vec<Stretch> = Vec::new();
        while let Some(item) = pending.pop() {
            match self.tokens.enclosed(item.clone()).map(|inside| self.tokens.items(inside)) {
                Some(list) if list.len() > 1 || self.tokens[item.start].symbol == Symbol::Open(Bracket::Curly) => {
                    pending.extend(list.into_iter().rev())
                }
                _ => items.push(item),
            }
        }
        let default = (dialect == Dialect::Mathematica).then(|| Node::whole(0));
        self.cases(&items, default, start..self.next)
    }

    /// Whether these tokens are pieces with their conditions, as in `x < 0: a, b` or `a if x < 0; b`.
    pub(super) fn has_rows(&self, stretch: Stretch) -> bool {
        let tokens = self.tokens;
        let has = |wanted: Symbol| tokens.find(stretch.clone(), |symbol| symbol == wanted).is_some();
        let is_joiner = |index: usize| match tokens[index].symbol {
            Symbol::If => {
                index > stretch.start && tokens[index - 1].symbol != Symbol::Else && !self.sees_if_call(index)
            }
            symbol => symbol == Symbol::For,
        };
        let is_series = self.symbol(stretch.start).is_some_and(Symbol::is_series);
        if is_series && tokens.find(stretch.clone(), Symbol::is_relation).is_none() {
            return false;
        }
        let has_list = has(Symbol::Comma);
        let compares = tokens.items(stretch.clone()).into_iter().any(|item| {
            let bare = if has_list { tokens.unwrapped(item) } else { item };
            tokens.find(bare, |symbol| matches!(symbol, Symbol::Relation(_) | Symbol::In | Symbol::Equals)).is_some()
        });
        let has_colon = has(Symbol::Colon) && !has(Symbol::Question) && !has(Symbol::If);
        has(Symbol::Otherwise)
            || (compares && (has_list || has_colon))
            || (tokens.outside(stretch.clone()).any(is_joiner) && (has_list || !has(Symbol::Else)))
    }

    /// If the brace just read holds rows, steps over it and returns them.
    pub(super) fn braced_rows(&mut self) -> Option<Stretch> {
        let rows =
            self.tokens.inside(self.next - 1).filter(|rows| rows.end < self.end && self.has_rows(rows.clone()))?;
        self.next = rows.end + 1;
        Some(rows)
    }

    pub(super) fn rows(&mut self, stretch: Stretch) -> Parsed {
        let mut items: Vec<Stretch> = Vec::new();
        for item in self.tokens.items(stretch.clone()) {
            let is_choice = self.tokens.find(item.clone(), |symbol| symbol == Symbol::Question).is_some();
            let mut start = item.start;
            for cut in self.tokens.outside(item.clone()) {
                match self.tokens[cut].symbol {
                    Symbol::If if !self.sees_if_call(cut) => items.push(start..cut),
                    Symbol::Colon | Symbol::For if !is_choice => items.push(start..cut),
                    Symbol::Otherwise | Symbol::Else if !is_choice => items.extend([start..cut, cut..cut + 1]),
                    _ => continue,
                }
                start = cut + 1;
            }
            items.push(start..item.end);
        }
        items.retain(|item| !item.is_empty());
        // At the top too, an = between rows is a comparison.
        self.nested(|inner| inner.cases(&items, None, stretch.start.saturating_sub(1)..stretch.end + 1))
    }

    fn entry(&mut self) -> Parsed<Entry> {
        let start = self.next;
        if self.eat(Symbol::Otherwise) || self.eat(Symbol::Else) {
            return Ok(Entry::Otherwise);
        }
        let node = self.choice()?;
        Ok(if self.read_condition_from(start) { Entry::Condition(node) } else { Entry::Value(node) })
    }

    /// Pairs values with conditions, whichever comes first. `default` serves if none is for all else.
    fn cases(&mut self, items: &[Stretch], default: Option<Node>, place: Stretch) -> Parsed {
        let mut entries: Vec<(Entry, &Stretch)> = Vec::new();
        for item in items {
            match (entries.pop(), self.within(item.clone(), Self::entry)?) {
                (Some((Entry::Condition(all), first)), Entry::Condition(more)) => {
                    entries.push((Entry::Condition(all.joined(Operator::And, more)), first))
                }
                (last, entry) => entries.extend(last.into_iter().chain([(entry, item)])),
            }
        }
        if entries.is_empty() {
            return self.refuse("there are no pieces here; write them as in {x < 0: -x, x}");
        }
        let (mut entries, mut cases, mut otherwise) = (entries.into_iter(), Vec::new(), None);
        while let Some((first, item)) = entries.next() {
            match (first, entries.next().map_or(Entry::Otherwise, |(second, _)| second)) {
                _ if otherwise.is_some() => return self.refuse_at(item.clone(), UNPAIRED),
                (Entry::Value(value), Entry::Condition(condition))
                | (Entry::Condition(condition), Entry::Value(value)) => cases.push(Case { condition, value }),
                (Entry::Value(value), Entry::Otherwise) | (Entry::Otherwise, Entry::Value(value)) => {
                    otherwise = Some(value)
                }
                _ => return self.refuse_at(item.clone(), UNPAIRED),
            }
        }
        Ok(self.pieces(cases, otherwise.or(default), place))
    }
}
