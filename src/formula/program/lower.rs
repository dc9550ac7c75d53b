//! Walks a tree, and has the compiler make a program of it.

use super::compile::{Compiler, Operand};
use super::{Binary, Program};
use crate::formula::tree::{Node, Operator};

impl Program {
    pub(in crate::formula) fn compile(tree: &Node) -> Self {
        let mut lowering = Lowering { compiler: Compiler::default() };
        let value = lowering.node(tree);
        lowering.compiler.finish(value)
    }
}

struct Lowering {
    compiler: Compiler,
}

impl Lowering {
    fn node(&mut self, node: &Node) -> Operand {
        match node {
            Node::Number(literal) => self.compiler.literal(*literal),
            Node::Constant(constant) => self.compiler.named(constant.name),
            Node::Variable(index) => self.compiler.variable(*index),
            Node::Negate(operand) => {
                let operand = self.node(operand);
                self.compiler.negate(operand)
            }
            Node::Chain { first, links } => links.iter().fold(self.node(first), |left, link| {
                let right = self.node(&link.operand);
                self.operator(link.operator, left, right)
            }),
            Node::Power { base, exponent } => {
                let (base, exponent) = (self.node(base), self.node(exponent));
                self.compiler.binary(Binary::Power, base, exponent)
            }
            Node::Call { function, arguments } => {
                let operands: Vec<Operand> = arguments.iter().map(|argument| self.node(argument)).collect();
                self.compiler.call(function.name, &operands)
            }
        }
    }

    fn operator(&mut self, operator: Operator, a: Operand, b: Operand) -> Operand {
        let compiler = &mut self.compiler;
        match operator {
            Operator::Add => compiler.binary(Binary::Add, a, b),
            Operator::Subtract | Operator::AtLeast => compiler.binary(Binary::Subtract, a, b),
            Operator::AtMost => compiler.binary(Binary::Subtract, b, a),
            Operator::Multiply => compiler.binary(Binary::Multiply, a, b),
            Operator::Divide => compiler.binary(Binary::Divide, a, b),
            Operator::Modulo => compiler.call("mod", &[a, b]),
            Operator::And => compiler.binary(Binary::Min, a, b),
            Operator::Or => compiler.binary(Binary::Max, a, b),
        }
    }
}
