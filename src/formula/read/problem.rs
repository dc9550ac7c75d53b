//! A problem as a whole, with a tree for each of its expressions.

use std::ops::Range;

use super::outline::SenseWords;
use crate::formula::axes::standard_axis;
use crate::formula::constraints::Condition;
use crate::formula::shapes::NamedShape;
use crate::formula::spelling::{self, Names};
use crate::formula::tree::{Definition, Letter, Literal, Node, Operator, Relation};
use crate::formula::{FormulaError, Given, MAX_PARAMETERS};

/// A range whose ends are still trees, since they may use parameters.
pub struct Bounds {
    pub variable: Option<String>,
    pub lo: Option<Node>,
    pub hi: Option<Node>,
    /// Whether each end was typed with < or >.
    pub is_strict: [bool; 2],
    /// Whether it follows `subject to`.
    pub is_constraining: bool,
    pub span: Range<usize>,
}

impl Bounds {
    /// That `variable` is within them.
    pub fn conditions(&self, variable: &Node) -> impl Iterator<Item = Condition> {
        let relations = [[Relation::AtLeast, Relation::Above], [Relation::AtMost, Relation::Below]];
        [&self.lo, &self.hi].into_iter().zip(relations).zip(self.is_strict).filter_map(
            |((end, relations), is_strict)| {
                let tree = variable.clone().joined(Operator::Compare(relations[usize::from(is_strict)]), end.clone()?);
                Some(Condition { tree, span: self.span.clone() })
            },
        )
    }
}

pub struct PosedProblem {
    pub sense: Option<SenseWords>,
    /// The keys of the variables that a head lists.
    pub arguments: Vec<String>,
    /// The function, or the inequalities of a set.
    pub tree: Node,
    pub definitions: Vec<Definition>,
    pub bounds: Vec<Bounds>,
    pub conditions: Vec<Condition>,
    pub shapes: Vec<NamedShape>,
    pub names: Names,
}

impl PosedProblem {
    /// With nothing said about it.
    pub fn of(tree: Node) -> Self {
        let (arguments, definitions, bounds, conditions, shapes, names) = Default::default();
        Self { sense: None, arguments, tree, definitions, bounds, conditions, shapes, names }
    }

    /// After code whose argument is a list, constraints in x and y are on its first and second entries.
    pub(super) fn number_standard_letters(&mut self) {
        if self.arguments.first().is_none_or(|first| first != "x_1") || !self.names.has("y") {
            return;
        }
        let number = |key: &mut String| *key = standard_axis(key).map_or(key.clone(), |axis| format!("x_{}", axis + 1));
        self.bounds.iter_mut().flat_map(|bounds| &mut bounds.variable).for_each(number);
        for condition in &mut self.conditions {
            condition.tree.visit(&mut |node| {
                if let Node::Letter(letter) = node {
                    number(&mut letter.key);
                }
            });
        }
    }

    /// Every tree that may have variables.
    pub fn trees_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let conditions = self.conditions.iter_mut().map(|condition| &mut condition.tree);
        self.definitions.iter_mut().map(|definition| &mut definition.value).chain([&mut self.tree]).chain(conditions)
    }

    /// Bounds that make a box are a domain, even after `subject to`.
    pub fn is_constrained(&self) -> bool {
        let is_closed = |bounds: &Bounds| {
            let same = || self.bounds.iter().filter(|other| other.variable == bounds.variable);
            same().any(|other| other.lo.is_some()) && same().any(|other| other.hi.is_some())
        };
        !self.conditions.is_empty()
            || !self.shapes.is_empty()
            || self.bounds.iter().any(|bounds| bounds.is_constraining && !is_closed(bounds))
    }

    /// Makes constraints of those that only look like ranges: `p <= 10 - q`, or `r <= 2 where r = …`.
    pub(super) fn find_conditions_among_bounds(&mut self) {
        let is_defined = |key: &str| {
            self.definitions.iter().any(|definition| definition.name.key == key || definition.name.stem() == key)
        };
        let is_condition = |bounds: &mut Bounds| {
            let mut has_free_letter = false;
            for end in [&mut bounds.lo, &mut bounds.hi]
                .into_iter()
                .flatten()
                .filter(|end| !end.has(|node| matches!(node, Node::Series(_))))
            {
                end.visit(&mut |node| {
                    has_free_letter |=
                        matches!(node, Node::Letter(letter) if !is_defined(&letter.key) && !letter.may_be_dimension());
                });
            }
            bounds.variable.as_deref().is_some_and(|key| has_free_letter || is_defined(key))
        };
        for bounds in self.bounds.extract_if(.., is_condition) {
            let letter = Letter { key: bounds.variable.clone().unwrap_or_default(), span: bounds.span.clone() };
            self.conditions.extend(bounds.conditions(&letter.into()));
        }
    }

    /// The definitions on which nothing depends.
    pub(super) fn unused_definitions(&self) -> Vec<&Definition> {
        let ends = self.bounds.iter().flat_map(|bounds| [&bounds.lo, &bounds.hi]).flatten();
        let conditions = self.conditions.iter().map(|condition| &condition.tree);
        let mut unused: Vec<&Definition> =
            self.definitions.iter().filter(|definition| definition.place.is_some()).collect();
        let mut pending: Vec<&Node> = ends
            .chain(conditions)
            .chain(self.shapes.iter().flat_map(|shape| &shape.parts))
            .chain([&self.tree])
            .collect();
        while !unused.is_empty()
            && let Some(tree) = pending.pop()
        {
            pending.extend(
                unused
                    .extract_if(.., |definition| definition.is_mentioned_in(tree))
                    .map(|definition| &definition.value),
            );
        }
        unused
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
