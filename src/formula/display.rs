//! Writes a formula as it was read, with only the brackets that it needs.

use super::postfix::{Operator, Term};
use crate::base::number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Pretty,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Relation,
    Sum,
    Product,
    Negation,
    Power,
    #[default]
    Atom,
}

#[derive(Default)]
struct Phrase {
    text: String,
    binding: Binding,
}

impl Phrase {
    fn new(text: String, binding: Binding) -> Self {
        Self { text, binding }
    }

    fn at_least(self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text }
    }

    /// As a right operand, where a leading minus would look like a second operator.
    fn after_operator(self, binding: Binding) -> String {
        if self.text.starts_with(['-', '−']) { format!("({})", self.text) } else { self.at_least(binding) }
    }
}

pub fn write(terms: &[Term], n: usize, style: Style) -> String {
    let pretty = style == Style::Pretty;
    let mut stack: Vec<Phrase> = Vec::new();
    for term in terms {
        let atom = |text: String| Phrase::new(text, Binding::Atom);
        let phrase = match *term {
            Term::Number(value) => atom(number::exact(value)),
            Term::Constant { name: "pi", .. } if pretty => atom("π".to_owned()),
            Term::Constant { name, .. } => atom(name.to_owned()),
            Term::Variable(index) => atom(number::variable(index, n)),
            Term::Negate => {
                let operand = stack.pop().unwrap_or_default().at_least(Binding::Power);
                Phrase::new(format!("{}{operand}", if pretty { '−' } else { '-' }), Binding::Negation)
            }
            Term::Binary(operator) => {
                let right = stack.pop().unwrap_or_default();
                binary(operator, stack.pop().unwrap_or_default(), right, pretty)
            }
            Term::Call { name, arguments } => {
                let first = stack.len().saturating_sub(arguments);
                let list = stack.drain(first..).map(|phrase| phrase.text).collect::<Vec<_>>().join(", ");
                atom(match name {
                    "abs" if pretty && !list.contains('|') => format!("|{list}|"),
                    "sqrt" if pretty => format!("√({list})"),
                    "log" if arguments == 1 => format!("ln({list})"),
                    _ => format!("{name}({list})"),
                })
            }
        };
        stack.push(phrase);
    }
    stack.pop().unwrap_or_default().text
}

fn binary(operator: Operator, left: Phrase, right: Phrase, pretty: bool) -> Phrase {
    let (signs, binding) = match operator {
        Operator::Power => return power(left, right, pretty),
        Operator::Add => ([" + ", " + "], Binding::Sum),
        Operator::Subtract => ([" - ", " − "], Binding::Sum),
        Operator::Multiply => (["*", "·"], Binding::Product),
        Operator::Divide => (["/", "/"], Binding::Product),
        Operator::AtLeast => ([" >= ", " ≥ "], Binding::Relation),
        Operator::AtMost => ([" <= ", " ≤ "], Binding::Relation),
        Operator::And => ([" and "; 2], Binding::Relation),
        Operator::Or => ([" or "; 2], Binding::Relation),
    };
    // Without brackets, 1/2·x could be taken for 1/(2·x).
    let ends_in_quotient =
        left.binding == Binding::Product && left.text.rsplit(['·', ' ']).next().is_some_and(|last| last.contains('/'));
    let left = left.at_least(if pretty && operator == Operator::Multiply && ends_in_quotient {
        Binding::Atom
    } else {
        binding
    });
    let right = match binding {
        Binding::Sum => right.after_operator(Binding::Product),
        Binding::Product => right.after_operator(Binding::Power),
        _ => right.text,
    };
    Phrase::new(left + signs[usize::from(pretty)] + &right, binding)
}

fn power(base: Phrase, exponent: Phrase, pretty: bool) -> Phrase {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised: Option<String> = exponent.text.chars().map(|c| Some(SUPERSCRIPTS[c.to_digit(10)? as usize])).collect();
    let exponent = match raised {
        Some(raised) if pretty => raised,
        _ => format!("^{}", exponent.at_least(Binding::Atom)),
    };
    Phrase::new(base.at_least(Binding::Atom) + &exponent, Binding::Power)
}
