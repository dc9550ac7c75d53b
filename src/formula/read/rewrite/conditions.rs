//! Comparisons, joined by `and` and `or`: the whole of a set, or the conditions of pieces.

use super::{Rewriter, Text};
use crate::formula::read::lexer::{Bracket, Symbol};
use crate::formula::tree::Relation;
use crate::formula::{FormulaError, Kind};

/// Chains in the middle of chains would double the text at each level.
const MOST_REPEATED: usize = 400_000;

fn compare(relation: Relation, left: &str, right: &str) -> String {
    let number = Relation::ALL.iter().position(|known| *known == relation).unwrap_or(0);
    format!("compare{number}({left},{right})")
}

impl Rewriter<'_> {
    /// Whether all that was read from `start` on is a condition.
    pub(super) fn read_condition_from(&self, start: usize) -> bool {
        self.condition == (start..self.next)
    }

    /// The whole of a set.
    pub(super) fn inequalities(&mut self) -> Text {
        let start = self.next;
        let text = self.disjunction()?;
        match self.peek() {
            _ if self.read_condition_from(start) => Ok(text),
            Some(Symbol::Equals) => Err(self.out_of_place()),
            _ => Err(self.no_comparison()),
        }
    }

    pub(super) fn test(&mut self) -> Text {
        let start = self.next;
        let text = self.disjunction()?;
        if self.read_condition_from(start) { Ok(text) } else { Err(self.no_comparison()) }
    }

    pub(super) fn no_comparison(&self) -> FormulaError {
        let message = match self.kind {
            Kind::Set => "a set needs an inequality, such as y >= x^2",
            Kind::Function => "a condition needs a comparison, such as x < 0",
        };
        FormulaError::new(self.span(self.next.saturating_sub(1)), message)
    }

    /// NumPy writes `(x < 0) | (x > 1)`.
    pub(super) fn sees_bar_for_or(&self) -> bool {
        let compares = |close: usize| self.find(self.next + 2..close, |symbol| matches!(symbol, Symbol::Relation(_)));
        self.peek() == Some(Symbol::Bar)
            && self.condition.end == self.next
            && self.symbol(self.next + 1) == Some(Symbol::Open(Bracket::Round))
            && self.partners[self.next + 1].and_then(compares).is_some()
    }

    /// A condition, or else just a sum.
    pub(super) fn disjunction(&mut self) -> Text {
        let start = self.next;
        let mut groups: Vec<Vec<String>> = vec![self.comparisons()?];
        if !self.read_condition_from(start) {
            return Ok(groups.concat().concat());
        }
        loop {
            if self.eat(Symbol::Or) || (self.sees_bar_for_or() && self.eat(Symbol::Bar)) {
                groups.push(Vec::new());
            } else if !(self.eat(Symbol::And) || (self.kind == Kind::Set && self.depth == 0 && self.eat(Symbol::Comma)))
            {
                break;
            }
            let start = self.next;
            let more = self.comparisons()?;
            if !self.read_condition_from(start) {
                return Err(self.no_comparison());
            }
            groups.last_mut().into_iter().for_each(|group| group.extend_from_slice(&more));
        }
        self.condition = start..self.next;
        let join =
            |name: &str, parts: Vec<String>| parts.into_iter().reduce(|all, part| format!("{name}({all},{part})"));
        Ok(join("or", groups.into_iter().filter_map(|group| join("and", group)).collect()).unwrap_or_default())
    }

    /// Those of a chain such as `a <= b <= c`; or else just a sum.
    fn comparisons(&mut self) -> Result<Vec<String>, FormulaError> {
        let start = self.next;
        let (mut left, mut parts) = (self.sum()?, Vec::new());
        if self.peek() == Some(Symbol::In) {
            parts = self.membership(&left)?;
        }
        while let Some(relation) = self.relation()? {
            self.next += 1;
            if !parts.is_empty() {
                self.repeat(&left)?;
            }
            let right = self.sum()?;
            parts.push(compare(relation, &left, &right));
            left = right;
        }
        if parts.is_empty() {
            return Ok(vec![left]);
        }
        self.condition = start..self.next;
        Ok(parts)
    }

    fn relation(&self) -> Result<Option<Relation>, FormulaError> {
        Ok(match (self.peek(), self.kind) {
            (Some(Symbol::Relation(Relation::Equal | Relation::Unequal)), Kind::Set) => {
                return Err(self.error("a set needs an inequality; write >= or <= here"));
            }
            (Some(Symbol::Relation(relation)), _) => Some(relation),
            // Among conditions, books write x = 0.
            (Some(Symbol::Equals), Kind::Function) if self.depth > 0 => Some(Relation::Equal),
            _ => None,
        })
    }

    pub(super) fn repeat(&mut self, text: &str) -> Result<(), FormulaError> {
        self.repeated += text.len();
        match self.repeated > MOST_REPEATED {
            true => Err(self.error("comparisons are nested too deeply; join them with and")),
            false => Ok(()),
        }
    }

    /// The `∈ [0, 1)` after `left`.
    fn membership(&mut self, left: &str) -> Result<Vec<String>, FormulaError> {
        let open = self.next + 1;
        let close = self.partners.get(open).copied().flatten().filter(|close| (open..self.end).contains(close));
        let ends = close.map(|close| self.items(open + 1..close)).unwrap_or_default();
        let ([lo, hi], Some(close)) = (&ends[..], close) else {
            return Err(self.error("an interval such as [0, 1) must follow this"));
        };
        self.repeat(left)?;
        let mut parts: Vec<String> = Vec::new();
        for (end, bracket) in [(lo, open), (hi, close)] {
            if self.find(end.clone(), |symbol| symbol == Symbol::Infinity).is_none() {
                let is_round =
                    matches!(self.tokens[bracket].symbol, Symbol::Open(Bracket::Round) | Symbol::Close(Bracket::Round));
                let relation = if is_round { Relation::Below } else { Relation::AtMost };
                let bound = self.nested(|inner| inner.within(end.clone(), Self::sum))?;
                parts.push(if bracket == open {
                    compare(relation, &bound, left)
                } else {
                    compare(relation, left, &bound)
                });
            }
        }
        self.next = close + 1;
        Ok(parts)
    }
}
