//! A formula as it was read. The programs and the printed forms are all made from this.

pub(super) mod latex;
mod literal;
pub(super) mod print;

use std::ops::Range;

pub use literal::{Fidelity, LARGEST_WHOLE, Literal};

use super::error::FormulaError;
use super::names::{self, Function, NamedConstant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtLeast,
    Above,
    AtMost,
    Below,
    Equal,
    Unequal,
}

impl Relation {
    /// In ASCII, and as mathematics.
    pub fn signs(self) -> [&'static str; 2] {
        match self {
            Self::AtLeast => [">=", "≥"],
            Self::Above => [">", ">"],
            Self::AtMost => ["<=", "≤"],
            Self::Below => ["<", "<"],
            Self::Equal => ["==", "="],
            Self::Unequal => ["!=", "≠"],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Compare(Relation),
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
            Self::Compare(_) => false,
        }
    }
}

/// An operator and its right operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub operator: Operator,
    pub operand: Node,
}

/// A name, and where it was typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Letter {
    /// The same for every spelling: `θ`, `a_1`.
    pub key: String,
    pub span: Range<usize>,
}

impl Letter {
    /// The key that stands for the number of variables, until that is known.
    pub(super) const DIMENSION: &str = "#";

    /// Whether it is a letter that may stand for the number of variables.
    pub(super) fn may_be_dimension(&self) -> bool {
        ["n", "d", "N", "D", Self::DIMENSION].contains(&self.key.as_str())
    }

    /// The key without its subscript.
    pub fn stem(&self) -> &str {
        self.key.split('_').next().unwrap_or_default()
    }

    pub(super) fn element(self, index: Node) -> Node {
        Node::Element { vector: Box::new(self), index: Box::new(index) }
    }

    pub(super) fn error(&self, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span.clone(), message)
    }
}

impl From<Letter> for Node {
    fn from(letter: Letter) -> Self {
        Self::Letter(Box::new(letter))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Sum,
    Product,
}

/// A sum or a product over an index.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub fold: Fold,
    /// Its span is that of the sign and the limits.
    pub index: Letter,
    pub from: Node,
    pub to: Node,
    pub term: Node,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub condition: Node,
    pub value: Node,
}

/// The value of the first case whose condition holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Pieces {
    pub cases: Vec<Case>,
    pub otherwise: Option<Node>,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Number(Literal),
    Constant(&'static NamedConstant),
    Variable(usize),
    /// A parameter, an abbreviation, or the index of a series.
    Letter(Box<Letter>),
    /// `x_i`: the variable with that number, from 1, or an entry of a definition.
    Element {
        vector: Box<Letter>,
        index: Box<Node>,
    },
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
    Series(Box<Series>),
    Pieces(Box<Pieces>),
    /// The whole value of a definition such as `a = [1, 2, 4]`.
    List(Vec<Node>),
}

impl Node {
    pub fn whole(value: i64) -> Self {
        Self::Number(Literal::whole(value))
    }

    /// As it would be typed: any minus is a sign of its own.
    pub(super) fn signed(literal: Literal) -> Self {
        let size = Self::Number(Literal { value: literal.value.abs(), ..literal });
        if literal.value < 0.0 { size.negated() } else { size }
    }

    pub(super) fn constant(name: &'static str) -> Self {
        Self::Constant(names::constant(name).expect("it is among the CONSTANTS"))
    }

    pub(super) fn negated(self) -> Self {
        Self::Negate(Box::new(self))
    }

    pub(super) fn raised(self, exponent: Self) -> Self {
        Self::Power { base: Box::new(self), exponent: Box::new(exponent) }
    }

    pub(super) fn root(self, degree: Self) -> Self {
        self.raised(Self::whole(1).joined(Operator::Divide, degree))
    }

    pub(super) fn passed_to(self, function: &'static str) -> Self {
        Self::Call { function: names::known(function), arguments: vec![self] }
    }

    /// These operands with the operator between them. That of none is 0.
    pub(super) fn chain(operator: Operator, operands: impl IntoIterator<Item = Self>) -> Self {
        operands.into_iter().reduce(|all, next| all.joined(operator, next)).unwrap_or(Self::whole(0))
    }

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

    /// Whether it is true or false, and not a number.
    pub fn is_condition(&self) -> bool {
        matches!(self.operators().next(), Some(Operator::Compare(_) | Operator::And | Operator::Or))
    }

    /// Those of a chain, and none of any other node.
    pub fn operators(&self) -> impl Iterator<Item = Operator> {
        let links = if let Self::Chain { links, .. } = self { &links[..] } else { &[] };
        links.iter().map(|link| link.operator)
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Number(_) | Self::Constant(_) | Self::Variable(_) | Self::Letter(_) => Vec::new(),
            Self::Negate(part) | Self::Element { index: part, .. } => vec![part],
            Self::Chain { first, links } => {
                [&mut **first].into_iter().chain(links.iter_mut().map(|link| &mut link.operand)).collect()
            }
            Self::Power { base, exponent } => vec![base, exponent],
            Self::Call { arguments, .. } | Self::List(arguments) => arguments.iter_mut().collect(),
            Self::Series(series) => vec![&mut series.from, &mut series.to, &mut series.term],
            Self::Pieces(pieces) => {
                let cases = pieces.cases.iter_mut().flat_map(|case| [&mut case.condition, &mut case.value]);
                cases.chain(&mut pieces.otherwise).collect()
            }
        }
    }

    /// Whether this node or any below it is wanted.
    pub fn has(&self, mut wanted: impl FnMut(&Self) -> bool) -> bool {
        self.search(&mut wanted)
    }

    /// Shows `look` this node and then all below it.
    pub fn walk(&self, mut look: impl FnMut(&Self)) {
        self.search(&mut |node| {
            look(node);
            false
        });
    }

    fn search(&self, wanted: &mut dyn FnMut(&Self) -> bool) -> bool {
        if wanted(self) {
            return true;
        }
        let mut has = |part: &Self| part.search(wanted);
        match self {
            Self::Number(_) | Self::Constant(_) | Self::Variable(_) | Self::Letter(_) => false,
            Self::Negate(part) | Self::Element { index: part, .. } => has(part),
            Self::Chain { first, links } => has(first) || links.iter().any(|link| has(&link.operand)),
            Self::Power { base, exponent } => has(base) || has(exponent),
            Self::Call { arguments, .. } | Self::List(arguments) => arguments.iter().any(has),
            Self::Series(series) => has(&series.from) || has(&series.to) || has(&series.term),
            Self::Pieces(pieces) => {
                pieces.cases.iter().any(|case| has(&case.condition) || has(&case.value))
                    || pieces.otherwise.iter().any(has)
            }
        }
    }

    /// Hands `visit` this node and then all below it, which it may change.
    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        self.parts_mut().into_iter().for_each(|part| part.visit(visit));
    }
}

/// The `a = 2` of `a x where a = 2`.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: Letter,
    /// The i of `w_i = x_i + 1`.
    pub index: Option<String>,
    pub value: Node,
    /// Where the text gives a value, even if that is overridden.
    pub place: Option<Range<usize>>,
}

impl Definition {
    /// One that the text does not give.
    pub(super) fn unwritten(name: Letter, value: Node) -> Self {
        Self { name, index: None, value, place: None }
    }

    pub(super) fn is_mentioned_in(&self, tree: &Node) -> bool {
        tree.has(|node| match node {
            Node::Letter(letter) => letter.key == self.name.key || (self.is_family() && letter.stem() == self.name.key),
            Node::Element { vector, .. } => vector.key == self.name.stem(),
            _ => false,
        })
    }

    /// Whether it has a value for each subscript.
    pub fn is_family(&self) -> bool {
        self.index.is_some() || matches!(self.value, Node::List(_))
    }
}
