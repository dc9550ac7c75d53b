//! Walks a tree that has been written out in full, and has the compiler make a program of it.

use super::compile::{Compiler, Operand};
use super::{Binary, Program, Seam};
use crate::formula::FormulaError;
use crate::formula::pieces::{Algebra, Decision};
use crate::formula::tree::{Node, Operator, Pieces, Relation};

/// A piece is lowered once for each way to reach it, so pieces within pieces can multiply the work.
const MOST_STEPS: usize = 1_000_000;

type Lowered = Result<Operand, FormulaError>;

impl Program {
    pub(in crate::formula) fn compile(tree: &Node) -> Result<Self, FormulaError> {
        Lowering::default().program(tree)
    }

    /// The same wherever that is defined, and with some value at nearly every other point.
    pub(in crate::formula) fn compile_continued(tree: &Node) -> Result<Self, FormulaError> {
        let mut lowering = Lowering::default();
        lowering.compiler.continues = true;
        lowering.program(tree)
    }
}

#[derive(Default)]
struct Lowering {
    compiler: Compiler,
    algebra: Algebra,
    steps: usize,
}

impl Lowering {
    fn program(mut self, tree: &Node) -> Result<Program, FormulaError> {
        let value = self.node(tree)?;
        Ok(self.compiler.finish(value))
    }

    fn node(&mut self, node: &Node) -> Lowered {
        self.steps += 1;
        Ok(match node {
            Node::Number(literal) => self.compiler.literal(*literal),
            Node::Constant(constant) => self.compiler.named(constant.name),
            Node::Variable(index) => self.compiler.variable(*index),
            Node::Negate(operand) => {
                let operand = self.node(operand)?;
                self.compiler.negate(operand)
            }
            Node::Chain { first, links } => {
                let mut left = self.node(first)?;
                for link in links {
                    let right = self.node(&link.operand)?;
                    left = self.operator(link.operator, left, right);
                }
                left
            }
            Node::Power { base, exponent } => {
                let (base, exponent) = (self.node(base)?, self.node(exponent)?);
                self.compiler.binary(Binary::Power, base, exponent)
            }
            Node::Call { function, arguments } => {
                let operands =
                    arguments.iter().map(|argument| self.node(argument)).collect::<Result<Vec<Operand>, _>>()?;
                self.compiler.call(function.name, &operands)
            }
            Node::Pieces(pieces) => self.pieces(pieces)?,
            Node::Letter(_) | Node::Element { .. } | Node::Series(_) | Node::List(_) => {
                unreachable!("an expansion leaves no {node:?}")
            }
        })
    }

    /// Comparisons come here only as constraints or as the inequalities of a set, which hold where this is at least 0.
    fn operator(&mut self, operator: Operator, a: Operand, b: Operand) -> Operand {
        let compiler = &mut self.compiler;
        match operator {
            Operator::Add => compiler.binary(Binary::Add, a, b),
            Operator::Compare(Relation::AtMost | Relation::Below) => compiler.binary(Binary::Subtract, b, a),
            Operator::Subtract | Operator::Compare(_) => compiler.binary(Binary::Subtract, a, b),
            Operator::Multiply => compiler.binary(Binary::Multiply, a, b),
            Operator::Divide => compiler.binary(Binary::Divide, a, b),
            Operator::Modulo => compiler.call("mod", &[a, b]),
            Operator::And => compiler.binary(Binary::Min, a, b),
            Operator::Or => compiler.binary(Binary::Max, a, b),
        }
    }

    fn pieces(&mut self, pieces: &Pieces) -> Lowered {
        let decision = Decision::of(pieces, &mut self.algebra).ok_or_else(|| too_many(pieces))?;
        self.decision(&decision, pieces)
    }

    fn decision(&mut self, decision: &Decision<'_>, pieces: &Pieces) -> Lowered {
        self.steps += pieces.cases.len();
        match decision {
            _ if self.steps > MOST_STEPS => Err(too_many(pieces)),
            Decision::Piece(node) => self.node(node),
            Decision::Gap => Ok(self.compiler.undefined()),
            Decision::Split(split) => {
                let (left, right) = (self.node(split.left)?, self.node(split.right)?);
                let test = self.compiler.binary(Binary::Subtract, left, right);
                let (above, below) = (self.decision(&split.above, pieces)?, self.decision(&split.below, pieces)?);
                let seam = Seam { is_above: split.seam_is_above, pieces_meet: split.sides_meet(&mut self.algebra) };
                Ok(self.compiler.select(test, seam, above, below))
            }
        }
    }
}

fn too_many(pieces: &Pieces) -> FormulaError {
    FormulaError::new(
        pieces.span.clone(),
        "there are too many pieces; the limit is 200 comparisons, and fewer if they are tangled",
    )
}
