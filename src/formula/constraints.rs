//! The constraints of a problem, and the walls that stand for them in the paper's steps.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::expand::Expansion;
use super::tree::{Definition, Fidelity, Literal, Node, Operator, Relation};
use super::{FormulaError, MAX_CONSTRAINTS, Program, names};
use crate::base::Interval;

/// Where f falls away faster than a wall rises, this share of the wall is left standing.
const LEAST_WALL_SHARE: f64 = 0.25;

/// g ≤ 0, or g = 0.
#[derive(Clone, Debug)]
pub struct Limit {
    pub program: Program,
    pub is_equality: bool,
}

impl Limit {
    pub fn allowed(&self) -> Interval {
        if self.is_equality { Interval::ZERO } else { Interval::NON_POSITIVE }
    }

    /// By how much a value of g is not allowed. Infinite where g is undefined.
    pub fn excess(&self, value: f64) -> f64 {
        if value.is_nan() { f64::INFINITY } else { (value - self.allowed().clamp(value)).abs() }
    }

    /// |x − centre| ≤ radius.
    pub fn ball(centre: &[f64], radius: f64) -> Self {
        let squares = offsets(centre).map(|offset| offset.raised(Node::whole(2)));
        Self::under(Node::chain(Operator::Add, squares), exactly(radius).raised(Node::whole(2)))
    }

    /// normal · (x − centre) ≤ distance.
    pub fn half_space(centre: &[f64], normal: &[f64], distance: f64) -> Self {
        let terms = offsets(centre).zip(normal).map(|(offset, part)| exactly(*part).joined(Operator::Multiply, offset));
        Self::under(Node::chain(Operator::Add, terms), exactly(distance))
    }

    fn under(left: Node, right: Node) -> Self {
        let program = Program::compile(&left.joined(Operator::Subtract, right)).expect("only pieces can be too many");
        Self { program, is_equality: false }
    }
}

fn exactly(value: f64) -> Node {
    Node::Number(Literal { value, fidelity: Fidelity::Exact })
}

fn offsets(centre: &[f64]) -> impl Iterator<Item = Node> {
    centre.iter().enumerate().map(|(axis, at)| Node::Variable(axis).joined(Operator::Subtract, exactly(*at)))
}

#[derive(Clone, Debug)]
pub struct Constraint {
    /// As it was read: one comparison, or several of which one must hold.
    pub tree: Node,
    /// g is the left side less the right, or the other way round for ≥.
    pub limit: Limit,
    /// Whether it was typed with < or >, which count as ≤ and ≥.
    pub is_strict: bool,
    /// g, written out in full.
    pub(super) expanded: Node,
}

/// A condition, and where it was typed.
#[derive(Clone)]
pub struct Condition {
    pub tree: Node,
    pub span: Range<usize>,
}

/// The comparisons of a condition, but for those that only choose among pieces.
fn relations(condition: &Node) -> Vec<Relation> {
    let Node::Chain { first, links } = condition else { return Vec::new() };
    match links[0].operator {
        Operator::Compare(relation) => vec![relation],
        _ => [&**first].into_iter().chain(links.iter().map(|link| &link.operand)).flat_map(relations).collect(),
    }
}

fn conjuncts(condition: &Node) -> Vec<&Node> {
    match condition {
        Node::Chain { first, links } if links[0].operator == Operator::And => {
            [&**first].into_iter().chain(links.iter().map(|link| &link.operand)).flat_map(conjuncts).collect()
        }
        _ => vec![condition],
    }
}

impl Constraint {
    /// Whether it only compares one variable with a number.
    pub fn is_bound(&self) -> bool {
        let is_variable = |node: &Node| matches!(node, Node::Variable(_));
        matches!(&self.tree, Node::Chain { first, links } if is_variable(first) && !links[0].operand.has(is_variable))
    }

    /// One for each part that `and` or a chain such as `a <= b <= c` joins, in the order typed.
    pub(super) fn all(conditions: &[Condition], definitions: &[Definition]) -> Result<Vec<Self>, FormulaError> {
        let mut all: Vec<Self> = Vec::new();
        let mut expansion = Expansion::new(definitions, conditions.first().map_or(0..0, |first| first.span.clone()));
        for Condition { tree, span } in conditions {
            let refuse = |message: &str| Err(FormulaError::new(span.clone(), message));
            for tree in conjuncts(tree) {
                let relations = relations(tree);
                let is_equality = relations.contains(&Relation::Equal);
                if all.len() == MAX_CONSTRAINTS {
                    return refuse("there are too many constraints; the limit is 50");
                } else if relations.contains(&Relation::Unequal) {
                    return refuse("a constraint cannot leave out single values; use <= or >= to keep clear of them");
                } else if is_equality && relations.len() > 1 {
                    return refuse("\"or\" can join only inequalities; for a = 0 or b = 0, write a*b = 0");
                }
                // A comparison is compiled as what must be at least 0.
                let room = expansion.node(tree)?;
                let expanded = if is_equality { room } else { room.negated() };
                all.push(Self {
                    tree: tree.clone(),
                    limit: Limit { program: Program::compile(&expanded)?, is_equality },
                    is_strict: relations.iter().all(|relation| matches!(relation, Relation::Above | Relation::Below)),
                    expanded,
                });
            }
        }
        Ok(all)
    }
}

/// An exact penalty: F is f wherever the constraints hold, and rises outside.
///
/// With W the largest weighted violation, but no more than `height`, F = max(f + W, floor + W/4).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Walls {
    /// For each constraint; 0 for one that holds all over the domain.
    pub weights: Vec<f64>,
    pub height: f64,
    /// Where the constraints hold, f is proved to be no lower. So F has no lower point outside, whatever the weights.
    pub floor: f64,
    /// Whether roots and logarithms are continued beyond where they are defined.
    pub is_continued: bool,
}

impl Walls {
    pub(super) fn around(&self, f: &Node, constraints: &[Constraint]) -> Result<Program, FormulaError> {
        let call = |name: &'static str, arguments: Vec<Node>| Node::Call { function: names::known(name), arguments };
        let violation = |(constraint, weight): (&Constraint, &f64)| {
            let g = constraint.expanded.clone();
            exactly(*weight)
                .joined(Operator::Multiply, if constraint.limit.is_equality { g.passed_to("abs") } else { g })
        };
        let violations = constraints.iter().zip(&self.weights).filter(|(_, weight)| **weight > 0.0).map(violation);
        let wall = call("min", vec![call("max", violations.chain([Node::whole(0)]).collect()), exactly(self.height)]);
        let mut walled = f.clone().joined(Operator::Add, wall.clone());
        if self.floor.is_finite() {
            let least =
                exactly(self.floor).joined(Operator::Add, exactly(LEAST_WALL_SHARE).joined(Operator::Multiply, wall));
            walled = call("max", vec![walled, least]);
        }
        if self.is_continued { Program::compile_continued(&walled) } else { Program::compile(&walled) }
    }
}
