//! A formula as it was read. The programs and the printed forms are all made from this.

use super::literal::Literal;
use super::names::{Constant, Function};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    AtLeast,
    AtMost,
    And,
    Or,
}

impl Operator {
    /// Whether `a self b next c` is one run of equal rank, to be taken from left to right.
    fn chains_with(self, next: Self) -> bool {
        match self {
            Self::Add | Self::Subtract => matches!(next, Self::Add | Self::Subtract),
            Self::Multiply | Self::Divide | Self::Modulo => {
                matches!(next, Self::Multiply | Self::Divide | Self::Modulo)
            }
            Self::And | Self::Or => next == self,
            Self::AtLeast | Self::AtMost => false,
        }
    }
}

/// An operator and its right operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub operator: Operator,
    pub operand: Node,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Number(Literal),
    Constant(&'static Constant),
    Variable(usize),
    Negate(Box<Node>),
    /// Such as `a - b + c`. It is kept flat, so that a long sum is no deep tree to recurse through.
    Chain {
        first: Box<Node>,
        links: Vec<Link>,
    },
    Power {
        base: Box<Node>,
        exponent: Box<Node>,
    },
    Call {
        function: &'static Function,
        arguments: Vec<Node>,
    },
}

impl Node {
    /// This node, followed by an operator and its right operand.
    pub fn joined(mut self, operator: Operator, operand: Self) -> Self {
        match &mut self {
            Self::Chain { links, .. } if links[0].operator.chains_with(operator) => {
                links.push(Link { operator, operand });
                self
            }
            _ => Self::Chain { first: Box::new(self), links: vec![Link { operator, operand }] },
        }
    }

    /// Hands every variable to `visit`, which may renumber it.
    pub fn visit_variables(&mut self, visit: &mut dyn FnMut(&mut usize)) {
        match self {
            Self::Number(_) | Self::Constant(_) => {}
            Self::Variable(index) => visit(index),
            Self::Negate(operand) => operand.visit_variables(visit),
            Self::Chain { first, links } => {
                first.visit_variables(visit);
                links.iter_mut().for_each(|link| link.operand.visit_variables(visit));
            }
            Self::Power { base, exponent } => [base, exponent].into_iter().for_each(|part| part.visit_variables(visit)),
            Self::Call { arguments, .. } => arguments.iter_mut().for_each(|argument| argument.visit_variables(visit)),
        }
    }
}
