//! Writes a formula as it was read, with only the brackets that it needs.

use super::{Fold, Node, Operator, Pieces, Relation};
use crate::base::number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Pretty,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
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

pub struct Printer<'a> {
    pub style: Style,
    /// The name of each axis.
    pub variables: Vec<String>,
    /// How the letter with a key is written.
    pub spell: &'a dyn Fn(&str) -> String,
}

impl Printer<'_> {
    pub fn write(&self, tree: &Node) -> String {
        phrase(tree, self).text
    }

    /// `if(c, a, b)` for two pieces, and Desmos's braces for any other number.
    fn pieces(&self, pieces: &Pieces) -> String {
        if let ([case], Some(otherwise)) = (&pieces.cases[..], &pieces.otherwise) {
            return format!(
                "if({}, {}, {})",
                self.write(&case.condition),
                self.piece(&case.value),
                self.piece(otherwise)
            );
        }
        let cases =
            pieces.cases.iter().map(|case| format!("{}: {}", self.write(&case.condition), self.piece(&case.value)));
        let rows: Vec<String> = cases.chain(pieces.otherwise.iter().map(|value| self.piece(value))).collect();
        format!("{{{}}}", rows.join(", "))
    }

    fn piece(&self, value: &Node) -> String {
        phrase(value, self).at_least(Binding::Sum)
    }
}

fn phrase(node: &Node, printer: &Printer<'_>) -> Phrase {
    let atom = |text: String| Phrase::new(text, Binding::Atom);
    let part = |node: &Node| phrase(node, printer);
    let pretty = printer.style == Style::Pretty;
    match node {
        Node::Number(literal) => atom(number::exact(literal.value)),
        Node::Constant(constant) => atom(if pretty && constant.name == "pi" { "π" } else { constant.name }.to_owned()),
        Node::Variable(index) => atom(printer.variables[*index].clone()),
        Node::Letter(letter) => atom((printer.spell)(&letter.key)),
        Node::Element { vector, index } => atom(match &**index {
            Node::Letter(letter) if letter.key.chars().count() == 1 => {
                format!("{}_{}", (printer.spell)(&vector.key), letter.key)
            }
            index => format!("{}_({})", (printer.spell)(&vector.key), part(index).text),
        }),
        Node::Series(series) => {
            let [term, from, to] = [&series.term, &series.from, &series.to].map(|node| printer.piece(node));
            let name = if series.fold == Fold::Sum { "sum" } else { "prod" };
            atom(format!("{name}({term}, {}, {from}, {to})", (printer.spell)(&series.index.key)))
        }
        Node::List(entries) => {
            atom(format!("[{}]", entries.iter().map(|entry| part(entry).text).collect::<Vec<String>>().join(", ")))
        }
        Node::Pieces(pieces) => atom(printer.pieces(pieces)),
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
        Operator::Compare(relation) => {
            // A lone = would not read back as a comparison everywhere.
            let sign = relation.signs()[usize::from(pretty && relation != Relation::Equal)];
            let [left, right] = [left, right].map(|side| side.at_least(Binding::Sum));
            return Phrase::new(format!("{left} {sign} {right}"), Binding::Relation);
        }
        Operator::And => ([" and "; 2], Binding::And),
        Operator::Or => ([" or "; 2], Binding::Or),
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
        _ => right.at_least(binding),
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
