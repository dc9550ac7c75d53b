//! The ranges of a box, by name or by position, as a formula or a flag gives them.

use super::error::FormulaError;
use super::expand::Expansion;
use super::read::{self, Bounds};
use super::tree::{Definition, Node};
use crate::base::Interval;

/// One range. An end that was not given is infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    /// The key of its variable; `None` for one that goes by position.
    pub variable: Option<String>,
    pub range: Interval,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranges {
    /// No variable has two.
    pub sides: Vec<Side>,
}

impl From<Vec<Interval>> for Ranges {
    fn from(ranges: Vec<Interval>) -> Self {
        Self { sides: ranges.into_iter().map(|range| Side { variable: None, range }).collect() }
    }
}

impl Ranges {
    /// Reads `[-5,10]x[0,15]`, `-5<=x<=10, 0<=y<=15`, `x=-5..10` and the like.
    pub fn read(text: &str) -> Result<Self, FormulaError> {
        Self::evaluate(&read::read_bounds(text)?, &[])
    }

    pub(super) fn evaluate<'a>(all: &'a [Bounds], definitions: &'a [Definition]) -> Result<Self, FormulaError> {
        let mut ranges = Self::default();
        let mut expansion = Expansion::new(definitions, all.first().map_or(0..0, |bounds| bounds.span.clone()));
        for bounds in all {
            let refuse = |message: &str| FormulaError::new(bounds.span.clone(), message);
            let mut end = |tree: &'a Option<Node>, missing: f64| {
                let Some(tree) = tree else { return Ok(missing) };
                let value = expansion.constant(tree)?.filter(|value| value.is_finite());
                value.ok_or_else(|| refuse("the ends of a range must be finite numbers"))
            };
            let range = Interval::new(end(&bounds.lo, f64::NEG_INFINITY)?, end(&bounds.hi, f64::INFINITY)?);
            match ranges.sides.iter_mut().find(|side| side.variable.is_some() && side.variable == bounds.variable) {
                Some(side) => side.range = side.range.meet(range),
                None => ranges.sides.push(Side { variable: bounds.variable.clone(), range }),
            }
            if ranges.sides.iter().any(|side| side.variable.is_some() != bounds.variable.is_some()) {
                return Err(refuse("name the variable of every range, or of none"));
            }
        }
        Ok(ranges)
    }

    pub fn is_empty(&self) -> bool {
        self.sides.is_empty()
    }

    /// Whether some range lacks an end, as `x > 0` does.
    pub fn is_open(&self) -> bool {
        self.sides.iter().any(|side| !side.range.is_finite())
    }

    /// The ranges in order, if none has a name.
    pub fn by_position(&self) -> Option<Vec<Interval>> {
        self.sides.iter().map(|side| side.variable.is_none().then_some(side.range)).collect()
    }
}
