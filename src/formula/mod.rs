//! From typed text to numbers.
//!
//! `read` makes a `tree` of whatever people type. From the tree come a `program`, which runs on f64
//! and on intervals with derivatives, and the forms that `print` writes.

mod error;
mod literal;
mod names;
mod print;
mod program;
mod read;
mod sense;
mod tree;

use std::collections::BTreeSet;

pub use error::FormulaError;
pub use program::{END_SLIVER, Failure, Flaw, Program};
pub use sense::Sense;

use crate::base::MAX_N;
use print::Style;
use read::read;
use tree::Node;

pub const MAX_LENGTH: usize = 10_000;
pub const MAX_NESTING: usize = 200;

/// The slot of `h`, which names the height in a set.
const HEIGHT: usize = MAX_N;

/// What the text describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Function,
    Set,
}

/// A function, or a set as the points where a function is at least 0.
#[derive(Clone, Debug)]
pub struct Formula {
    tree: Node,
    /// The variables that it has.
    used: BTreeSet<usize>,
    pub program: Program,
}

impl Formula {
    pub fn function(text: &str) -> Result<Self, FormulaError> {
        Ok(Self::from_tree(read(text, Kind::Function)?))
    }

    /// Reads an inequality. With `n` given, the last variable becomes number `n`: the height.
    pub fn set(text: &str, n: Option<usize>) -> Result<Self, FormulaError> {
        let Self { mut tree, mut used, .. } = Self::from_tree(read(text, Kind::Set)?);
        let Some(last) = used.pop_last() else {
            return Err(FormulaError::whole(text, "the inequality has no variable"));
        };
        let least_n = used.last().map_or(0, |before| before + 1);
        let n = n.unwrap_or(if last == HEIGHT { least_n } else { last }).max(least_n);
        tree.visit_variables(&mut |index| *index = if *index == last { n } else { *index });
        Ok(Self::from_tree(tree))
    }

    /// The same formula, with a program that gives the heights of a run in this sense.
    pub fn in_sense(self, sense: Sense) -> Self {
        sense.pick(self.clone(), Self { program: Program::compile(&Node::Negate(Box::new(self.tree.clone()))), ..self })
    }

    fn from_tree(mut tree: Node) -> Self {
        let mut used: BTreeSet<usize> = BTreeSet::new();
        tree.visit_variables(&mut |index| _ = used.insert(*index));
        Self { program: Program::compile(&tree), tree, used }
    }

    /// One more than the index of the last variable used.
    pub fn arity(&self) -> usize {
        self.used.last().map_or(0, |last| last + 1)
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.used.contains(&variable)
    }

    /// As it was read, in ASCII, with the names that `n` variables have.
    pub fn plain(&self, n: usize) -> String {
        print::write(&self.tree, n, Style::Plain)
    }

    /// As it was read, with mathematical signs.
    pub fn pretty(&self, n: usize) -> String {
        print::write(&self.tree, n, Style::Pretty)
    }
}

/// A finite number, which may be written as a formula such as `2pi`.
pub fn constant(text: &str) -> Result<f64, String> {
    let formula = Formula::function(text).map_err(|error| format!("\"{text}\" is not a number: {error}"))?;
    if formula.arity() > 0 {
        return Err(format!("\"{text}\" is not a number: it has a variable"));
    }
    let value = formula.program.value(&[]);
    value.is_finite().then_some(value).ok_or_else(|| format!("\"{text}\" is not a finite number"))
}
