//! Turns the cases of a piecewise function into a tree of single comparisons.
//!
//! A comparison that those above it have settled is left out. So `{x < 0: a, x >= 0: b}` has one
//! seam and no gap, and `algebra` can try to prove that a and b meet there.

mod algebra;
mod polynomial;
mod ratio;

use std::cmp::Ordering;

pub use algebra::Algebra;

use super::tree::{Node, Operator, Pieces, Relation};
use polynomial::Polynomial;

/// Limits on the decision of one piecewise function.
const MOST_SPLITS: usize = 2000;
const MOST_LEVELS: usize = 200;

pub enum Decision<'a> {
    Piece(&'a Node),
    /// No case applies.
    Gap,
    Split(Box<Split<'a>>),
}

/// By the sign of `left - right`.
pub struct Split<'a> {
    pub left: &'a Node,
    pub right: &'a Node,
    /// Whether the points where they are equal go with those above.
    pub seam_is_above: bool,
    pub above: Decision<'a>,
    pub below: Decision<'a>,
}

impl Split<'_> {
    /// Whether the two sides are proved equal all along the seam.
    pub fn sides_meet(&self, algebra: &mut Algebra) -> bool {
        algebra.difference(self.left, self.right).is_some_and(|test| algebra.meet(&test, &self.above, &self.below))
    }
}

impl<'a> Decision<'a> {
    /// `None` if it would be too large.
    pub fn of(pieces: &'a Pieces, algebra: &mut Algebra) -> Option<Self> {
        let mut comparisons: Vec<Comparison<'a>> = Vec::new();
        let conditions: Vec<Condition> =
            pieces.cases.iter().map(|case| Condition::of(&case.condition, &mut comparisons, algebra)).collect();
        if comparisons.len() > MOST_LEVELS {
            return None;
        }
        let signs = |comparison: &Comparison<'_>| Some(Signs::only(algebra.sign(comparison.level.as_ref()?)?));
        let possible = comparisons.iter().map(|comparison| signs(comparison).unwrap_or(Signs::ANY)).collect();
        Decider { pieces, conditions: &conditions, comparisons: &comparisons, algebra, splits: 0 }.decide(possible)
    }

    pub fn size(&self) -> usize {
        if let Self::Split(split) = self { 1 + split.above.size() + split.below.size() } else { 1 }
    }
}

/// Some of negative, zero and positive, one to a bit.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Signs(u8);

impl Signs {
    const NEGATIVE: Self = Self(1);
    const ZERO: Self = Self(2);
    const NOT_POSITIVE: Self = Self(3);
    const POSITIVE: Self = Self(4);
    const NOT_ZERO: Self = Self(5);
    const NOT_NEGATIVE: Self = Self(6);
    const ANY: Self = Self(7);

    fn only(sign: Ordering) -> Self {
        Self(1 << (sign as i8 + 1))
    }

    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    fn others(self) -> Self {
        Self(Self::ANY.0 & !self.0)
    }

    fn is_among(self, other: Self) -> bool {
        self.and(other) == self
    }

    fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2) } else { self }
    }
}

struct Comparison<'a> {
    left: &'a Node,
    right: &'a Node,
    /// The signs of `left - right` for which it holds.
    holds_for: Signs,
    /// A multiple of `left - right`, scaled so that parallel seams differ by a constant.
    level: Option<Polynomial>,
    /// Whether that multiple is negative.
    is_reversed: bool,
}

impl Comparison<'_> {
    /// The signs that are left to `other`, once this one is known to have `signs`.
    fn implies(&self, signs: Signs, other: &Self, algebra: &mut Algebra) -> Option<Signs> {
        algebra.spend(1)?;
        let offset = other.level.clone()?.minus(self.level.as_ref()?)?;
        let signs = signs.negated_if(self.is_reversed);
        let implied = match algebra.sign(&offset)? {
            Ordering::Equal => signs,
            Ordering::Greater => signs.is_among(Signs::NOT_NEGATIVE).then_some(Signs::POSITIVE)?,
            Ordering::Less => signs.is_among(Signs::NOT_POSITIVE).then_some(Signs::NEGATIVE)?,
        };
        Some(implied.negated_if(other.is_reversed))
    }
}

enum Condition {
    /// By its number.
    Comparison(usize),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

enum Truth {
    Known(bool),
    /// It hangs first on this comparison.
    Open(usize),
}

impl Condition {
    fn of<'a>(node: &'a Node, comparisons: &mut Vec<Comparison<'a>>, algebra: &mut Algebra) -> Self {
        let Node::Chain { first, links } = node else { return Self::Any(Vec::new()) };
        let Operator::Compare(relation) = links[0].operator else {
            let parts = [&**first].into_iter().chain(links.iter().map(|link| &link.operand));
            let parts = parts.map(|part| Self::of(part, comparisons, algebra)).collect();
            return if links[0].operator == Operator::And { Self::All(parts) } else { Self::Any(parts) };
        };
        let holds_for = match relation {
            Relation::AtLeast => Signs::NOT_NEGATIVE,
            Relation::Above => Signs::POSITIVE,
            Relation::AtMost => Signs::NOT_POSITIVE,
            Relation::Below => Signs::NEGATIVE,
            Relation::Equal => Signs::ZERO,
            Relation::Unequal => Signs::NOT_ZERO,
        };
        let (left, right) = (&**first, &links[0].operand);
        let difference = algebra.difference(left, right);
        let leading = difference.as_ref().and_then(|difference| algebra.leading(difference));
        let level = difference.and_then(|difference| {
            leading.map_or(Some(difference.clone()), |leading| difference.scaled(leading.power(-1)?))
        });
        let is_reversed = leading.is_some_and(|leading| leading.numerator < 0);
        comparisons.push(Comparison { left, right, holds_for, level, is_reversed });
        Self::Comparison(comparisons.len() - 1)
    }

    fn truth(&self, comparisons: &[Comparison<'_>], possible: &[Signs]) -> Truth {
        let (parts, decisive) = match self {
            Self::Comparison(index) => {
                let (left, holds_for) = (possible[*index], comparisons[*index].holds_for);
                let is_known = left.is_among(holds_for) || left.is_among(holds_for.others());
                return if is_known { Truth::Known(left.is_among(holds_for)) } else { Truth::Open(*index) };
            }
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut open: Option<usize> = None;
        for part in parts {
            match part.truth(comparisons, possible) {
                Truth::Known(truth) if truth == decisive => return Truth::Known(decisive),
                Truth::Known(_) => {}
                Truth::Open(index) => open = open.or(Some(index)),
            }
        }
        open.map_or(Truth::Known(!decisive), Truth::Open)
    }
}

struct Decider<'a, 'b> {
    pieces: &'a Pieces,
    conditions: &'b [Condition],
    comparisons: &'b [Comparison<'a>],
    algebra: &'b mut Algebra,
    splits: usize,
}

impl<'a> Decider<'a, '_> {
    /// `possible` has the signs that each comparison may still have.
    fn decide(&mut self, possible: Vec<Signs>) -> Option<Decision<'a>> {
        for (condition, case) in self.conditions.iter().zip(&self.pieces.cases) {
            match condition.truth(self.comparisons, &possible) {
                Truth::Known(false) => {}
                Truth::Known(true) => return Some(Decision::Piece(&case.value)),
                Truth::Open(index) => return self.split(index, &possible),
            }
        }
        Some(self.pieces.otherwise.as_ref().map_or(Decision::Gap, Decision::Piece))
    }

    fn split(&mut self, index: usize, possible: &[Signs]) -> Option<Decision<'a>> {
        self.splits += 1;
        if self.splits > MOST_SPLITS {
            return None;
        }
        let Comparison { left, right, holds_for, .. } = self.comparisons[index];
        // An equality takes two splits, one on each side of its seam.
        let seam_is_above = match holds_for {
            Signs::ZERO | Signs::NOT_ZERO => Signs::NEGATIVE.is_among(possible[index]),
            signs => signs == Signs::NOT_NEGATIVE || signs == Signs::NEGATIVE,
        };
        let upper = if seam_is_above { Signs::NOT_NEGATIVE } else { Signs::POSITIVE };
        let [above, below] =
            [upper, upper.others()].map(|side| self.narrowed(possible, index, possible[index].and(side)));
        let (above, below) = (self.decide(above)?, self.decide(below)?);
        Some(Decision::Split(Box::new(Split { left, right, seam_is_above, above, below })))
    }

    fn narrowed(&mut self, possible: &[Signs], index: usize, signs: Signs) -> Vec<Signs> {
        let known = &self.comparisons[index];
        let narrow = |(other, before): (&Comparison<'_>, &Signs)| {
            before.and(known.implies(signs, other, self.algebra).unwrap_or(Signs::ANY))
        };
        let mut narrowed: Vec<Signs> = self.comparisons.iter().zip(possible).map(narrow).collect();
        narrowed[index] = signs;
        narrowed
    }
}
