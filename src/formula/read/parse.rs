//! Has meval parse the rewritten text, and builds the tree from its tokens. No other file of the
//! library names meval.

use meval::tokenizer::{Operation, Token};

use crate::formula::literal::{Fidelity, Literal};
use crate::formula::names::{self, CONSTANTS};
use crate::formula::tree::{Node, Operator};

pub fn parse(rewritten: &str) -> Result<Node, String> {
    let unreadable = |cause: String| format!("the formula cannot be read: {cause}");
    let expression: meval::Expr = rewritten.parse().map_err(|error: meval::Error| unreadable(error.to_string()))?;
    let mut stack: Vec<Node> = Vec::new();
    for token in expression.iter() {
        let node = node(token, &mut stack).ok_or_else(|| unreadable(format!("{token:?}")))?;
        stack.push(node);
    }
    stack.pop().ok_or_else(|| unreadable("it is empty".to_owned()))
}

/// The tokens are in postfix order, so a node's operands are the last on the stack.
fn node(token: &Token, stack: &mut Vec<Node>) -> Option<Node> {
    let operator = match token {
        Token::Number(value) => return Some(Node::Number(Literal { value: *value, fidelity: Fidelity::Exact })),
        Token::Var(name) => {
            let constant = CONSTANTS.iter().find(|constant| constant.name == name).map(Node::Constant);
            return constant.or_else(|| name.strip_prefix('x')?.parse().ok().map(Node::Variable));
        }
        Token::Unary(Operation::Minus) => return Some(Node::Negate(Box::new(stack.pop()?))),
        Token::Binary(Operation::Pow) => {
            let exponent = Box::new(stack.pop()?);
            return Some(Node::Power { base: Box::new(stack.pop()?), exponent });
        }
        Token::Binary(Operation::Plus) => Operator::Add,
        Token::Binary(Operation::Minus) => Operator::Subtract,
        Token::Binary(Operation::Times) => Operator::Multiply,
        Token::Binary(Operation::Div) => Operator::Divide,
        Token::Binary(Operation::Rem) => Operator::Modulo,
        Token::Func(name, Some(count)) => match name.as_str() {
            "shortest" | "rounded" => {
                let Node::Number(Literal { value, .. }) = stack.pop()? else { return None };
                let fidelity = if name == "shortest" { Fidelity::Shortest } else { Fidelity::Rounded };
                return Some(Node::Number(Literal { value, fidelity }));
            }
            "atleast" => Operator::AtLeast,
            "atmost" => Operator::AtMost,
            "and" => Operator::And,
            "or" => Operator::Or,
            _ => {
                let arguments = stack.split_off(stack.len().checked_sub(*count)?);
                return Some(Node::Call { function: names::function(name)?, arguments });
            }
        },
        _ => return None,
    };
    let right = stack.pop()?;
    Some(stack.pop()?.joined(operator, right))
}
