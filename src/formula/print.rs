//! Writes a formula as it was read, with only the brackets that it needs.

use super::tree::{Node, Operator};
use crate::base::number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Pretty,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Relation,
    Sum,
    Product,
    Negation,
    Power,
    Atom,
}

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

pub fn write(tree: &Node, n: usize, style: Style) -> String {
    phrase(tree, n, style == Style::Pretty).text
}

fn phrase(node: &Node, n: usize, pretty: bool) -> Phrase {
    let atom = |text: String| Phrase::new(text, Binding::Atom);
    let part = |node: &Node| phrase(node, n, pretty);
    match node {
        Node::Number(literal) => atom(number::exact(literal.value)),
        Node::Constant(constant) => atom(if pretty && constant.name == "pi" { "π" } else { constant.name }.to_owned()),
        Node::Variable(index) => atom(number::variable(*index, n)),
        Node::Negate(operand) => {
            let operand = part(operand).at_least(Binding::Power);
            Phrase::new(format!("{}{operand}", if pretty { '−' } else { '-' }), Binding::Negation)
        }
        Node::Chain { first, links } => {
            links.iter().fold(part(first), |left, link| binary(link.operator, left, part(&link.operand), pretty))
        }
        Node::Power { base, exponent } => power(part(base), part(exponent), pretty),
        Node::Call { function, arguments } => {
            let list = arguments.iter().map(|argument| part(argument).text).collect::<Vec<String>>().join(", ");
            atom(match function.name {
                "abs" if pretty && !list.contains('|') => format!("|{list}|"),
                "sqrt" if pretty => format!("√({list})"),
                "log" if arguments.len() == 1 => format!("ln({list})"),
                name => format!("{name}({list})"),
            })
        }
    }
}

fn binary(operator: Operator, left: Phrase, right: Phrase, pretty: bool) -> Phrase {
    let (signs, binding) = match operator {
        Operator::Modulo => return Phrase::new(format!("mod({}, {})", left.text, right.text), Binding::Atom),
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
