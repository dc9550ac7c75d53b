//! Has meval parse the rewritten text, and builds the tree from its tokens. No other file of the
//! library names meval.
//!
//! What meval has no syntax for passes through it as a call: `compare2(a, b)`, `sum(v0, 1, 5, term)`.
//! A variable `v7` is mention 7 of the rewritten text.

use meval::tokenizer::{Operation, Token};

use super::rewrite::Rewritten;
use crate::formula::names::{self, CONSTANTS};
use crate::formula::tree::{Case, Fold, Letter, Node, Operator, Pieces, Relation, Series};
use crate::formula::tree::{Fidelity, Literal};

pub fn parse(rewritten: &Rewritten) -> Result<Node, String> {
    let unreadable = |cause: String| format!("the formula cannot be read: {cause}");
    let expression: meval::Expr =
        rewritten.text.parse().map_err(|error: meval::Error| unreadable(error.to_string()))?;
    let mut stack: Vec<Node> = Vec::new();
    for token in expression.iter() {
        let node = node(token, &mut stack, &rewritten.mentions).ok_or_else(|| unreadable(format!("{token:?}")))?;
        stack.push(node);
    }
    stack.pop().ok_or_else(|| unreadable("it is empty".to_owned()))
}

/// The tokens are in postfix order, so a node's operands are the last on the stack.
fn node(token: &Token, stack: &mut Vec<Node>, mentions: &[Letter]) -> Option<Node> {
    let operator = match token {
        Token::Number(value) => return Some(Node::Number(Literal { value: *value, fidelity: Fidelity::Exact })),
        Token::Var(name) => {
            let constant = CONSTANTS.iter().find(|constant| constant.name == name).map(Node::Constant);
            let mention = || mentions.get(name.strip_prefix('v')?.parse::<usize>().ok()?);
            return constant.or_else(|| Some(Node::Letter(Box::new(mention()?.clone()))));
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
        Token::Func(name, Some(count)) => match (name.as_str(), name.strip_prefix("compare")) {
            (_, Some(number)) => Operator::Compare(*Relation::ALL.get(number.parse::<usize>().ok()?)?),
            ("and", _) => Operator::And,
            ("or", _) => Operator::Or,
            _ => return call(name, stack.split_off(stack.len().checked_sub(*count)?)),
        },
        _ => return None,
    };
    let right = stack.pop()?;
    Some(stack.pop()?.joined(operator, right))
}

fn call(name: &str, arguments: Vec<Node>) -> Option<Node> {
    if let Some(function) = names::function(name) {
        return Some(Node::Call { function, arguments });
    }
    let mut arguments = arguments.into_iter();
    Some(match (name, arguments.next()?) {
        ("shortest", Node::Number(literal)) => Node::Number(Literal { fidelity: Fidelity::Shortest, ..literal }),
        ("rounded", Node::Number(literal)) => Node::Number(Literal { fidelity: Fidelity::Rounded, ..literal }),
        ("element", Node::Letter(vector)) => Node::Element { vector, index: Box::new(arguments.next()?) },
        ("sum" | "product", Node::Letter(index)) => {
            let fold = if name == "sum" { Fold::Sum } else { Fold::Product };
            let (from, to, term) = (arguments.next()?, arguments.next()?, arguments.next()?);
            Node::Series(Box::new(Series { fold, index: *index, from, to, term }))
        }
        ("pieces", Node::Letter(place)) => {
            let mut cases: Vec<Case> = Vec::new();
            while arguments.len() >= 2 {
                cases.push(Case { condition: arguments.next()?, value: arguments.next()? });
            }
            Node::Pieces(Box::new(Pieces { cases, otherwise: arguments.next(), span: place.span }))
        }
        _ => return None,
    })
}
