//! Writes a formula as it was read, with only the brackets that it needs.

use super::{Fold, Node, Operator, Pieces, Relation, latex};
use crate::base::number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Pretty,
    /// For a line of running text, so with no stacked fractions.
    Latex,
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

/// `None` for what LaTeX writes as plain text does.
fn in_latex(node: &Node, printer: &Printer<'_>) -> Option<Phrase> {
    let atom = |text: String| Phrase::new(text, Binding::Atom);
    let (part, text) = (|node: &Node| phrase(node, printer), |node: &Node| printer.write(node));
    Some(match node {
        Node::Number(literal) => match number::exact(literal.value).split_once('e')? {
            ("1", power) => Phrase::new(format!("10^{{{power}}}"), Binding::Power),
            (digits, power) => Phrase::new(format!("{digits} \\cdot 10^{{{power}}}"), Binding::Product),
        },
        Node::Constant(constant) if constant.name != "e" => atom(format!("{{\\{}}}", constant.name)),
        Node::Letter(letter) => atom(latex::latex_name(&letter.key)),
        Node::Element { vector, index } => atom(format!("{{{}}}_{{{}}}", latex::latex_name(&vector.key), text(index))),
        Node::Series(series) => {
            let sign = if series.fold == Fold::Sum { "sum" } else { "prod" };
            let limits = format!(
                "_{{{}={}}}^{{{}}}",
                latex::latex_name(&series.index.key),
                text(&series.from),
                text(&series.to)
            );
            Phrase::new(
                format!("\\{sign}{limits} {}", part(&series.term).after_operator(Binding::Product)),
                Binding::Sum,
            )
        }
        Node::Pieces(pieces) => {
            let cases = pieces
                .cases
                .iter()
                .map(|case| format!("{} \\mbox{{ if }} {}", text(&case.value), text(&case.condition)));
            let last = pieces.otherwise.iter().map(|value| format!("{} \\mbox{{ otherwise}}", text(value)));
            atom(format!("\\{{{}\\}}", cases.chain(last).collect::<Vec<String>>().join(";\\ ")))
        }
        Node::Power { base, exponent } => {
            Phrase::new(format!("{}^{{{}}}", part(base).at_least(Binding::Atom), text(exponent)), Binding::Power)
        }
        Node::Call { function, arguments } => {
            atom(latex::call(function.name, &arguments.iter().map(text).collect::<Vec<String>>()))
        }
        _ => return None,
    })
}

fn phrase(node: &Node, printer: &Printer<'_>) -> Phrase {
    if printer.style == Style::Latex
        && let Some(phrase) = in_latex(node, printer)
    {
        return phrase;
    }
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
            links.iter().fold(part(first), |left, link| binary(link.operator, left, part(&link.operand), printer.style))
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

fn binary(operator: Operator, left: Phrase, right: Phrase, style: Style) -> Phrase {
    let times = if right.text.starts_with(|c: char| c.is_ascii_digit()) { " \\cdot " } else { " " };
    // Plain, pretty and LaTeX.
    let (signs, binding) = match operator {
        Operator::Modulo => {
            let name = if style == Style::Latex { "\\mathrm{mod}" } else { "mod" };
            return Phrase::new(format!("{name}({}, {})", left.text, right.text), Binding::Atom);
        }
        Operator::Add => ([" + "; 3], Binding::Sum),
        Operator::Subtract => ([" - ", " − ", " - "], Binding::Sum),
        Operator::Multiply => (["*", "·", times], Binding::Product),
        Operator::Divide => (["/"; 3], Binding::Product),
        Operator::Compare(relation) => {
            let [plain, pretty] = relation.signs();
            let sign = match style {
                Style::Latex => pretty.chars().next().and_then(latex::latex_sign).unwrap_or(pretty.to_owned()),
                // A lone = would not read back as a comparison everywhere.
                Style::Pretty if relation != Relation::Equal => pretty.to_owned(),
                _ => plain.to_owned(),
            };
            let [left, right] = [left, right].map(|side| side.at_least(Binding::Sum));
            return Phrase::new(format!("{left} {sign} {right}"), Binding::Relation);
        }
        Operator::And => ([" and ", " and ", " \\mbox{ and } "], Binding::And),
        Operator::Or => ([" or ", " or ", " \\mbox{ or } "], Binding::Or),
    };
    // Without brackets, 1/2·x could be taken for 1/(2·x).
    let last = if style == Style::Latex { Some(left.text.as_str()) } else { left.text.rsplit(['·', ' ']).next() };
    let ends_in_quotient = left.binding == Binding::Product && last.is_some_and(|last| last.contains('/'));
    let is_unclear = style != Style::Plain && operator == Operator::Multiply && ends_in_quotient;
    let left = left.at_least(if is_unclear { Binding::Atom } else { binding });
    let right = match binding {
        Binding::Sum => right.after_operator(Binding::Product),
        Binding::Product => right.after_operator(Binding::Power),
        _ => right.at_least(binding),
    };
    Phrase::new(left + signs[style as usize] + &right, binding)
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
