//! Piecewise functions, as programs and books write them.

use std::ops::Range;

use super::{Rewriter, Text};
use crate::formula::FormulaError;
use crate::formula::read::lexer::{Bracket, Dialect, Symbol};

/// Conditions and their values in turn, and perhaps a last value for all else.
#[derive(Default)]
struct Cases {
    texts: Vec<String>,
}

impl Cases {
    fn is_complete(&self) -> bool {
        self.texts.len() % 2 == 1
    }
}

impl Rewriter<'_> {
    fn pieces(&mut self, cases: Cases, tokens: Range<usize>) -> String {
        self.source.note_new();
        if let [only] = &cases.texts[..] {
            return format!("({only})");
        }
        format!("pieces({},{})", self.mention("", self.span_of(tokens)), cases.texts.join(","))
    }

    /// An expression that is a number, and not a condition.
    pub(super) fn value(&mut self) -> Text {
        let start = self.next;
        let text = self.choice()?;
        if self.read_condition_from(start) {
            let is_sign = |index: &usize| matches!(self.tokens[*index].symbol, Symbol::Relation(_) | Symbol::Equals);
            self.next = (start..self.next).find(is_sign).unwrap_or(start);
            return Err(self.out_of_place());
        }
        Ok(text)
    }

    /// `c ? a : b`, Python's `a if c else b`, or anything simpler.
    pub(super) fn choice(&mut self) -> Text {
        if self.eat(Symbol::Return) {
            self.source.note_new();
        }
        let start = self.next;
        let first = self.disjunction()?;
        match self.peek() {
            Some(Symbol::Question | Symbol::If) => self.nested(|inner| inner.alternatives(first, start)),
            _ => Ok(first),
        }
    }

    fn alternatives(&mut self, first: String, start: usize) -> Text {
        let is_question = self.peek() == Some(Symbol::Question);
        if is_question && !self.read_condition_from(start) {
            return Err(self.no_comparison());
        }
        self.next += 1;
        let mut texts = if is_question { vec![first, self.value()?] } else { vec![self.test()?, first] };
        if !self.eat(if is_question { Symbol::Colon } else { Symbol::Else }) {
            let message = "these pieces leave a gap; give a value for the rest, as in c ? a : b or a if c else b";
            return Err(FormulaError::new(self.span_of(start..self.next), message));
        }
        texts.push(self.value()?);
        Ok(self.pieces(Cases { texts }, start..self.next))
    }

    /// Whether the `if` at `index` begins `if(c, a, b)`.
    pub(super) fn sees_if_call(&self, index: usize) -> bool {
        let close = self.partners.get(index + 1).copied().flatten().filter(|close| *close > index + 1);
        close.is_some_and(|close| self.items(index + 2..close).len() > 1)
    }

    /// `if(c, a, b)`, `if (c) a else b` or `if c then a else b`.
    pub(super) fn leading_if(&mut self) -> Text {
        let start = self.next - 1;
        if self.sees_if_call(start) {
            return self.piecewise_call(Dialect::Usual);
        }
        let is_end = |symbol| matches!(symbol, Symbol::Then | Symbol::Colon | Symbol::Else | Symbol::Return);
        let end = self.find(self.next..self.end, is_end).filter(|end| self.tokens[*end].symbol != Symbol::Else);
        let condition = match self.peek() {
            Some(Symbol::Open(Bracket::Round)) if end.is_none() => {
                self.group().and_then(|inside| self.within(inside, Self::test))?
            }
            _ => self.test()?,
        };
        let _ = self.eat(Symbol::Then) || self.eat(Symbol::Colon);
        let mut texts = vec![condition, self.value()?];
        if self.eat(Symbol::Else) || self.peek() == Some(Symbol::Return) {
            self.eat(Symbol::Colon);
            texts.push(self.value()?);
        }
        Ok(self.pieces(Cases { texts }, start..self.next))
    }

    /// `piecewise(c, a, b)` and its kin, SymPy's pairs, or Mathematica's list of pairs.
    pub(super) fn piecewise_call(&mut self, dialect: Dialect) -> Text {
        let start = self.next - 1;
        let inside = self.group()?;
        let mut items: Vec<Range<usize>> = Vec::new();
        let mut pending = self.items(inside);
        pending.reverse();
        while let Some(item) = pending.pop() {
            match self.enclosed(item.clone()).map(|inside| self.items(inside)) {
                Some(list) if list.len() > 1 || self.tokens[item.start].symbol == Symbol::Open(Bracket::Curly) => {
                    pending.extend(list.into_iter().rev())
                }
                _ => items.push(item),
            }
        }
        let mut cases = self.cases(&items)?;
        if dialect == Dialect::Mathematica && !cases.is_complete() {
            cases.texts.push("0".to_owned());
        }
        Ok(self.pieces(cases, start..self.next))
    }

    /// Whether these tokens are pieces with their conditions, as in `x < 0: a, b` or `a if x < 0; b`.
    pub(super) fn has_rows(&self, tokens: Range<usize>) -> bool {
        let has = |wanted: fn(Symbol) -> bool| self.find(tokens.clone(), wanted).is_some();
        let is_joiner = |index: usize| match self.tokens[index].symbol {
            Symbol::If => {
                index > tokens.start && self.tokens[index - 1].symbol != Symbol::Else && !self.sees_if_call(index)
            }
            symbol => symbol == Symbol::For,
        };
        let has_list = has(|symbol| symbol == Symbol::Comma);
        if self.symbol(tokens.start).is_some_and(Symbol::is_series)
            && !has(|symbol| matches!(symbol, Symbol::Relation(_)))
        {
            return false;
        }
        let relates = |item: Range<usize>| {
            let bare = self.enclosed(item.clone()).filter(|_| has_list).unwrap_or(item);
            self.find(bare, |symbol| matches!(symbol, Symbol::Relation(_) | Symbol::In | Symbol::Equals)).is_some()
        };
        let compares = self.items(tokens.clone()).into_iter().any(relates);
        let has_colon =
            has(|symbol| symbol == Symbol::Colon) && !has(|symbol| matches!(symbol, Symbol::Question | Symbol::If));
        has(|symbol| symbol == Symbol::Otherwise)
            || (compares && (has_list || has_colon))
            || (self.outside(tokens.clone()).any(is_joiner) && (has_list || !has(|symbol| symbol == Symbol::Else)))
    }

    /// If the brace just read holds rows, steps over it and returns them.
    pub(super) fn braced_rows(&mut self) -> Option<Range<usize>> {
        let close = self.partners[self.next - 1].filter(|close| *close < self.end)?;
        self.has_rows(self.next..close).then(|| std::mem::replace(&mut self.next, close + 1)..close)
    }

    pub(super) fn rows(&mut self, tokens: Range<usize>) -> Text {
        let mut items: Vec<Range<usize>> = Vec::new();
        for item in self.items(tokens.clone()) {
            let is_choice = self.find(item.clone(), |symbol| symbol == Symbol::Question).is_some();
            let cuts = self.outside(item.clone()).filter(|index| match self.tokens[*index].symbol {
                Symbol::If => !self.sees_if_call(*index),
                symbol => {
                    !is_choice && matches!(symbol, Symbol::Colon | Symbol::For | Symbol::Otherwise | Symbol::Else)
                }
            });
            let mut start = item.start;
            for cut in cuts {
                items.push(start..cut);
                items.extend(
                    matches!(self.tokens[cut].symbol, Symbol::Otherwise | Symbol::Else).then_some(cut..cut + 1),
                );
                start = cut + 1;
            }
            items.push(start..item.end);
        }
        items.retain(|item| !item.is_empty());
        // At the top too, an = between rows is a comparison.
        let cases = self.nested(|inner| inner.cases(&items))?;
        let whole = tokens.start.saturating_sub(1)..(tokens.end + 1).min(self.tokens.len());
        Ok(self.pieces(cases, whole))
    }

    /// Pairs values with conditions, whichever comes first.
    fn cases(&mut self, items: &[Range<usize>]) -> Result<Cases, FormulaError> {
        enum Item {
            Value(String),
            Condition(String),
            Otherwise,
        }
        let mut read: Vec<(Item, &Range<usize>)> = Vec::new();
        for tokens in items {
            let item = self.within(tokens.clone(), |inner| {
                if inner.eat(Symbol::Otherwise) || inner.eat(Symbol::Else) {
                    return Ok(Item::Otherwise);
                }
                let text = inner.choice()?;
                Ok(if inner.read_condition_from(tokens.start) { Item::Condition(text) } else { Item::Value(text) })
            })?;
            match (read.last_mut(), item) {
                (Some((Item::Condition(all), _)), Item::Condition(more)) => *all = format!("and({all},{more})"),
                (_, item) => read.push((item, tokens)),
            }
        }
        let mut cases = Cases::default();
        for pair in read.chunks(2) {
            let texts = match pair {
                _ if cases.is_complete() => None,
                [(Item::Value(value), _), (Item::Condition(test), _)]
                | [(Item::Condition(test), _), (Item::Value(value), _)] => Some(vec![test.clone(), value.clone()]),
                [(Item::Value(value), _)]
                | [(Item::Value(value), _), (Item::Otherwise, _)]
                | [(Item::Otherwise, _), (Item::Value(value), _)] => Some(vec![value.clone()]),
                _ => None,
            };
            let message =
                "each piece needs a value and a condition, as in {x < 0: -x, x}; only the last may have no condition";
            cases.texts.extend(texts.ok_or_else(|| FormulaError::new(self.span_of(pair[0].1.clone()), message))?);
        }
        if cases.texts.is_empty() {
            Err(self.error("there are no pieces here; write them as in {x < 0: -x, x}"))
        } else {
            Ok(cases)
        }
    }
}
