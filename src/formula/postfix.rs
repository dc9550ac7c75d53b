//! Has meval parse the rewritten text. No other file of the library names meval.

use meval::tokenizer::{Operation, Token};

use super::names::{self, CONSTANTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    AtLeast,
    AtMost,
    And,
    Or,
}

/// One item of a formula in postfix order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Constant { name: &'static str, value: f64 },
    Variable(usize),
    Negate,
    Binary(Operator),
    Call { name: &'static str, arguments: usize },
}

pub fn parse(rewritten: &str) -> Result<Vec<Term>, String> {
    let unreadable = |cause: String| format!("the formula cannot be read: {cause}");
    let expression: meval::Expr = rewritten.parse().map_err(|error: meval::Error| unreadable(error.to_string()))?;
    expression.iter().map(|token| term(token).ok_or_else(|| unreadable(format!("{token:?}")))).collect()
}

fn term(token: &Token) -> Option<Term> {
    Some(match token {
        Token::Number(value) => Term::Number(*value),
        Token::Var(name) => match CONSTANTS.iter().find(|(known, _)| known == name) {
            Some(&(name, value)) => Term::Constant { name, value },
            None => Term::Variable(name.strip_prefix('x')?.parse().ok()?),
        },
        Token::Unary(Operation::Minus) => Term::Negate,
        Token::Binary(Operation::Plus) => Term::Binary(Operator::Add),
        Token::Binary(Operation::Minus) => Term::Binary(Operator::Subtract),
        Token::Binary(Operation::Times) => Term::Binary(Operator::Multiply),
        Token::Binary(Operation::Div) => Term::Binary(Operator::Divide),
        Token::Binary(Operation::Pow) => Term::Binary(Operator::Power),
        Token::Binary(Operation::Rem) => Term::Call { name: "mod", arguments: 2 },
        Token::Func(name, Some(arguments)) => match name.as_str() {
            "atleast" => Term::Binary(Operator::AtLeast),
            "atmost" => Term::Binary(Operator::AtMost),
            "and" => Term::Binary(Operator::And),
            "or" => Term::Binary(Operator::Or),
            _ => Term::Call { name: names::function(name)?.name, arguments: *arguments },
        },
        _ => return None,
    })
}
