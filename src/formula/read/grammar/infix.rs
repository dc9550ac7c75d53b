//! Has meval decide which signs of arithmetic bind first. No other file of the library names meval.

use meval::shunting_yard::to_rpn;
use meval::tokenizer::{Operation, Token};

use crate::formula::tree::{Node, Operator};

/// Operands and signs in the order typed, as in `a - b * -c ^ d`.
#[derive(Default)]
pub struct Infix {
    /// A number holds the place of each operand.
    tokens: Vec<Token>,
    operands: Vec<Node>,
}

const OPERATIONS: [(Operator, Operation); 5] = [
    (Operator::Add, Operation::Plus),
    (Operator::Subtract, Operation::Minus),
    (Operator::Multiply, Operation::Times),
    (Operator::Divide, Operation::Div),
    (Operator::Modulo, Operation::Rem),
];

impl Infix {
    pub fn operand(&mut self, operand: Node) {
        self.tokens.push(Token::Number(0.0));
        self.operands.push(operand);
    }

    pub fn operator(&mut self, operator: Operator) {
        self.tokens.extend(OPERATIONS.iter().find(|pair| pair.0 == operator).map(|pair| Token::Binary(pair.1)));
    }

    pub fn negation(&mut self) {
        self.tokens.push(Token::Unary(Operation::Minus));
    }

    pub fn power(&mut self) {
        self.tokens.push(Token::Binary(Operation::Pow));
    }

    /// `None` unless there is a sign between each two operands.
    pub fn tree(self) -> Option<Node> {
        let (mut operands, mut stack) = (self.operands.into_iter(), Vec::<Node>::new());
        // In postfix order the operands keep theirs, and those of a sign are the last on the stack.
        for token in to_rpn(&self.tokens).ok()? {
            let node = match token {
                Token::Unary(_) => stack.pop()?.negated(),
                Token::Binary(operation) => {
                    let (right, left) = (stack.pop()?, stack.pop()?);
                    match OPERATIONS.iter().find(|pair| pair.1 == operation) {
                        Some((operator, _)) => left.joined(*operator, right),
                        None => left.raised(right),
                    }
                }
                _ => operands.next()?,
            };
            stack.push(node);
        }
        stack.pop()
    }
}
