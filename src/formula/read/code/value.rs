//! What a name in code stands for: a tree in the variables, a list of such values, or a function.

use std::rc::Rc;

use super::statements::Function;
use crate::formula::tree::{Literal, Node, Operator};

/// A tree, with what it takes to copy it and to walk down it.
#[derive(Clone)]
pub struct Term {
    pub tree: Node,
    pub size: usize,
    pub depth: usize,
    pub has_variable: bool,
}

#[derive(Clone)]
pub enum Value {
    Number(Rc<Term>),
    List(Rc<Vec<Value>>),
    Function(Rc<Function>),
}

impl Term {
    pub fn leaf(tree: Node) -> Self {
        Self { has_variable: matches!(tree, Node::Variable(_)), tree, size: 1, depth: 1 }
    }

    /// `tree` with each part for which `replacement` has a term replaced by that.
    pub fn filled(mut tree: Node, replacement: &mut dyn FnMut(&Node) -> Option<Self>) -> Self {
        if let Some(term) = replacement(&tree) {
            return term;
        }
        // Link by link, so that a sum that grows in a loop stays flat.
        if let Node::Chain { first, links } = tree {
            let first = Self::filled(*first, replacement);
            return links
                .into_iter()
                .fold(first, |all, link| all.joined(link.operator, Self::filled(link.operand, replacement)));
        }
        let (mut size, mut depth, mut has_variable) = (1, 0, false);
        for part in tree.parts_mut() {
            let term = Self::filled(std::mem::replace(part, Node::whole(0)), replacement);
            (size, depth, has_variable) = (size + term.size, depth.max(term.depth), has_variable || term.has_variable);
            *part = term.tree;
        }
        Self { tree, size, depth: depth + 1, has_variable }
    }

    pub fn joined(self, operator: Operator, next: Self) -> Self {
        if operator == Operator::Add && self.tree == Node::whole(0) && !next.tree.is_condition() {
            return next;
        }
        let links = |tree: &Node| if let Node::Chain { links, .. } = tree { links.len() } else { 0 };
        let (before, tree) = (links(&self.tree), self.tree.joined(operator, next.tree));
        let is_longer = before > 0 && links(&tree) > before;
        let depth = (self.depth + usize::from(!is_longer)).max(next.depth + 1);
        Self { tree, size: self.size + next.size + 1, depth, has_variable: self.has_variable || next.has_variable }
    }
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        Self::Number(Rc::new(term))
    }
}

impl FromIterator<Self> for Value {
    fn from_iter<I: IntoIterator<Item = Self>>(entries: I) -> Self {
        Self::List(Rc::new(entries.into_iter().collect()))
    }
}

impl Value {
    pub fn whole(value: i64) -> Self {
        Term::leaf(Node::signed(Literal::whole(value))).into()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Rc::ptr_eq(a, b),
            (Self::List(a), Self::List(b)) => Rc::ptr_eq(a, b),
            (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// A list's entries, or else itself.
    pub fn entries(&self) -> &[Self] {
        if let Self::List(entries) = self { entries } else { std::slice::from_ref(self) }
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }
}
