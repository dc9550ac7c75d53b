//! A problem as a whole, with a tree for each of its expressions.

use std::ops::Range;

use super::outline::SenseWords;
use crate::formula::spelling::{self, Names};
use crate::formula::tree::{Definition, Letter, Literal, Node};
use crate::formula::{FormulaError, Given, MAX_PARAMETERS};

/// A range whose ends are still trees, since they may use parameters.
pub struct Bounds {
    pub variable: Option<String>,
    pub lo: Option<Node>,
    pub hi: Option<Node>,
    pub span: Range<usize>,
}

pub struct PosedProblem {
    pub sense: Option<SenseWords>,
    /// The keys of the variables that a head lists.
    pub arguments: Vec<String>,
    /// The function, or the inequalities of a set.
    pub tree: Node,
    pub definitions: Vec<Definition>,
    pub bounds: Vec<Bounds>,
    pub names: Names,
}

impl PosedProblem {
    /// Every tree that may have variables.
    pub fn trees_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.definitions.iter_mut().map(|definition| &mut definition.value).chain([&mut self.tree])
    }

    /// Lays the values given apart from the text over those in it.
    pub(super) fn override_values(&mut self, given: Given<'_>, whole: Range<usize>) -> Result<(), FormulaError> {
        for (index, Definition { name, .. }) in self.definitions.iter().enumerate().take(MAX_PARAMETERS + 1) {
            if self.definitions[..index].iter().any(|earlier| earlier.name.key == name.key) {
                return Err(name.error(format!("{} is given two values; remove one", name.key)));
            }
        }
        for (name, value) in given.parameters.into_iter().flatten() {
            let (key, value) = (spelling::key(name), Node::signed(Literal::shown(*value)));
            if let Some(definition) = self.definitions.iter_mut().find(|definition| definition.name.key == key) {
                (definition.value, definition.index) = (value, None);
            } else if self.names.has(&key) {
                self.definitions.push(Definition::unwritten(Letter { key, span: whole.clone() }, value));
            }
        }
        match self.definitions.get(MAX_PARAMETERS) {
            Some(extra) => Err(extra.name.error("there are too many parameters; the limit is 20")),
            None => Ok(()),
        }
    }
}
