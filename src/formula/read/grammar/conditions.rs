//! Comparisons, joined by `and` and `or`: the whole of a set, or the conditions of pieces.

use super::{Parsed, Parser};
use crate::formula::Kind;
use crate::formula::read::token::{Bracket, Symbol};
use crate::formula::tree::{Node, Operator, Relation};

/// A set is closed. The conditions of pieces within its inequalities stay as they were typed.
fn include_boundary(set: &mut Node) {
    let Node::Chain { first, links } = set else { return };
    for link in links {
        match &mut link.operator {
            Operator::Compare(relation @ Relation::Above) => *relation = Relation::AtLeast,
            Operator::Compare(relation @ Relation::Below) => *relation = Relation::AtMost,
            Operator::And | Operator::Or => include_boundary(&mut link.operand),
            _ => {}
        }
    }
    include_boundary(first);
}

impl Parser<'_> {
    /// Whether all that was read from `start` on is a condition.
    pub(super) fn read_condition_from(&self, start: usize) -> bool {
        self.condition == (start..self.next)
    }

    /// The whole of a set.
    pub(super) fn inequalities(&mut self) -> Parsed {
        let start = self.next;
        let mut set = self.disjunction()?;
        include_boundary(&mut set);
        match self.peek() {
            _ if self.read_condition_from(start) => Ok(set),
            Some(Symbol::Equals) => self.out_of_place(),
            _ => self.no_comparison(),
        }
    }

    pub(super) fn test(&mut self) -> Parsed {
        let start = self.next;
        let condition = self.disjunction()?;
        if self.read_condition_from(start) { Ok(condition) } else { self.no_comparison() }
    }

    pub(super) fn no_comparison(&self) -> Parsed {
        let message = match self.kind {
            Kind::Set => "a set needs an inequality, such as y >= x^2",
            Kind::Function => "a condition needs a comparison, such as x < 0",
        };
        self.refuse_at(self.last(), message)
    }

    /// NumPy writes `(x < 0) | (x > 1)`.
    pub(super) fn sees_bar_for_or(&self) -> bool {
        self.peek() == Some(Symbol::Bar)
            && self.condition.end == self.next
            && self.symbol(self.next + 1) == Some(Symbol::Open(Bracket::Round))
            && self
                .tokens
                .inside(self.next + 1)
                .and_then(|inside| self.tokens.find(inside, Symbol::is_relation))
                .is_some()
    }

    /// A condition, or else just a sum.
    pub(super) fn disjunction(&mut self) -> Parsed {
        let start = self.next;
        let (mut all, mut any) = (self.comparisons()?, Vec::new());
        if !self.read_condition_from(start) {
            return Ok(Node::chain(Operator::And, all));
        }
        let may_list = self.kind == Kind::Set && self.depth == 0;
        loop {
            if self.eat(Symbol::Or) || (self.sees_bar_for_or() && self.eat(Symbol::Bar)) {
                any.push(std::mem::take(&mut all));
            } else if !(self.eat(Symbol::And) || (may_list && self.eat(Symbol::Comma))) {
                break;
            }
            let start = self.next;
            all.extend(self.comparisons()?);
            if !self.read_condition_from(start) {
                return self.no_comparison();
            }
        }
        self.condition = start..self.next;
        Ok(Node::chain(Operator::Or, any.into_iter().chain([all]).map(|all| Node::chain(Operator::And, all))))
    }

    /// Those of a chain such as `a <= b <= c`; or else just a sum.
    fn comparisons(&mut self) -> Parsed<Vec<Node>> {
        let start = self.next;
        let mut left = self.sum()?;
        let mut parts = if self.peek() == Some(Symbol::In) { self.membership(&left)? } else { Vec::new() };
        if parts.is_empty() && self.relation()?.is_none() {
            return Ok(vec![left]);
        }
        while let Some(relation) = self.relation()? {
            self.next += 1;
            let right = self.sum()?;
            if self.relation()?.is_none() {
                parts.push(left.joined(Operator::Compare(relation), right));
                break;
            }
            parts.push(left.joined(Operator::Compare(relation), self.copy(&right)?));
            left = right;
        }
        self.condition = start..self.next;
        Ok(parts)
    }

    fn relation(&self) -> Parsed<Option<Relation>> {
        match (self.peek(), self.kind) {
            (Some(Symbol::Relation(Relation::Equal | Relation::Unequal)), Kind::Set) => {
                self.refuse("a set needs an inequality; write >= or <= here")
            }
            (Some(Symbol::Relation(relation)), _) => Ok(Some(relation)),
            // Among conditions, books write x = 0.
            (Some(Symbol::Equals), Kind::Function) if self.depth > 0 => Ok(Some(Relation::Equal)),
            _ => Ok(None),
        }
    }

    /// The comparisons that the `∈ [0, 1)` after `member` stands for.
    fn membership(&mut self, member: &Node) -> Parsed<Vec<Node>> {
        let inside = self.tokens.inside(self.next + 1).filter(|inside| inside.end < self.end);
        let [lo, hi] = &inside.map_or(Vec::new(), |inside| self.tokens.items(inside))[..] else {
            return self.refuse("an interval such as [0, 1) must follow this");
        };
        let mut parts: Vec<Node> = Vec::new();
        for (end, bracket) in [(lo, lo.start - 1), (hi, hi.end)] {
            if self.tokens.find(end.clone(), |symbol| symbol == Symbol::Infinity).is_some() {
                continue;
            }
            let relation = match self.tokens[bracket].symbol {
                Symbol::Open(Bracket::Round) | Symbol::Close(Bracket::Round) => Relation::Below,
                _ => Relation::AtMost,
            };
            let (member, bound) = (self.copy(member)?, self.nested(|inner| inner.within(end.clone(), Self::sum))?);
            let (left, right) = if end == lo { (bound, member) } else { (member, bound) };
            parts.push(left.joined(Operator::Compare(relation), right));
        }
        self.next = hi.end + 1;
        Ok(parts)
    }
}
