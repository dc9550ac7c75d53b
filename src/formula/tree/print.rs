//! Writes a formula as it was read, with only the brackets that it needs.

use super::{Fold, Letter, Node, Operator, Pieces, Relation, latex};
use crate::base::number;
use crate::formula::spelling::Names;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Plain,
    Pretty,
    /// For a line of running text, so with no stacked fractions.
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Or,
    And,
    Relation,
    Sum,
    Product,
    Negation,
    Power,
    Atom,
}

struct Printed {
    text: String,
    rank: Rank,
}

impl Printed {
    fn new(text: String, rank: Rank) -> Self {
        Self { text, rank }
    }

    fn at_least(self, rank: Rank) -> String {
        if self.rank < rank { format!("({})", self.text) } else { self.text }
    }

    /// As a right operand, where a leading minus would look like a second operator.
    fn after_operator(self, rank: Rank) -> String {
        if self.text.starts_with(['-', '−']) { format!("({})", self.text) } else { self.at_least(rank) }
    }
}

pub struct Printer<'a> {
    pub notation: Notation,
    /// The name of each axis.
    pub variables: Vec<String>,
    pub names: &'a Names,
}

impl Printer<'_> {
    pub fn write(&self, tree: &Node) -> String {
        phrase(tree, self).text
    }

    /// A condition that stands alone, where one = is enough.
    pub fn constraint(&self, tree: &Node) -> String {
        match tree {
            Node::Chain { first, links } if links[0].operator == Operator::Compare(Relation::Equal) => {
                format!("{} = {}", self.piece(first), self.piece(&links[0].operand))
            }
            _ => self.write(tree),
        }
    }

    /// `if(c, a, b)` for two pieces, and Desmos's braces for any other number.
    fn pieces(&self, pieces: &Pieces) -> String {
        if let ([case], Some(otherwise)) = (&pieces.cases[..], &pieces.otherwise) {
            let (condition, value) = (self.write(&case.condition), self.piece(&case.value));
            return format!("if({condition}, {value}, {})", self.piece(otherwise));
        }
        let cases =
            pieces.cases.iter().map(|case| format!("{}: {}", self.write(&case.condition), self.piece(&case.value)));
        let rows: Vec<String> = cases.chain(pieces.otherwise.iter().map(|value| self.piece(value))).collect();
        format!("{{{}}}", rows.join(", "))
    }

    fn piece(&self, value: &Node) -> String {
        phrase(value, self).at_least(Rank::Sum)
    }
}

/// `None` for what LaTeX writes as plain text does.
fn in_latex(node: &Node, printer: &Printer<'_>) -> Option<Printed> {
    let atom = |text: String| Printed::new(text, Rank::Atom);
    let (part, text) = (|node: &Node| phrase(node, printer), |node: &Node| printer.write(node));
    Some(match node {
        Node::Number(literal) => match number::exact(literal.value).split_once('e')? {
            ("1", power) => Printed::new(format!("10^{{{power}}}"), Rank::Power),
            (digits, power) => Printed::new(format!("{digits} \\cdot 10^{{{power}}}"), Rank::Product),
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
            Printed::new(format!("\\{sign}{limits} {}", part(&series.term).after_operator(Rank::Product)), Rank::Sum)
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
            Printed::new(format!("{}^{{{}}}", part(base).at_least(Rank::Atom), text(exponent)), Rank::Power)
        }
        Node::Call { function, arguments } => {
            atom(latex::call(function.name, &arguments.iter().map(text).collect::<Vec<String>>()))
        }
        _ => return None,
    })
}

fn phrase(node: &Node, printer: &Printer<'_>) -> Printed {
    if printer.notation == Notation::Latex
        && let Some(phrase) = in_latex(node, printer)
    {
        return phrase;
    }
    let atom = |text: String| Printed::new(text, Rank::Atom);
    let part = |node: &Node| phrase(node, printer);
    let list = |nodes: &[Node]| nodes.iter().map(|node| part(node).text).collect::<Vec<String>>().join(", ");
    let spell = |letter: &Letter| printer.names.spelling(&letter.key).to_owned();
    let pretty = printer.notation == Notation::Pretty;
    match node {
        Node::Number(literal) => atom(number::exact(literal.value)),
        Node::Constant(constant) => atom(if pretty && constant.name == "pi" { "π" } else { constant.name }.to_owned()),
        Node::Variable(index) => atom(printer.variables[*index].clone()),
        Node::Letter(letter) => atom(spell(letter)),
        Node::Element { vector, index } => atom(match &**index {
            Node::Letter(letter) if letter.key.chars().count() == 1 => format!("{}_{}", spell(vector), letter.key),
            index => format!("{}_({})", spell(vector), part(index).text),
        }),
        Node::Series(series) => {
            let [term, from, to] = [&series.term, &series.from, &series.to].map(|node| printer.piece(node));
            let name = if series.fold == Fold::Sum { "sum" } else { "prod" };
            atom(format!("{name}({term}, {}, {from}, {to})", spell(&series.index)))
        }
        Node::List(entries) => atom(format!("[{}]", list(entries))),
        Node::Pieces(pieces) => atom(printer.pieces(pieces)),
        Node::Negate(operand) => {
            let operand = part(operand).at_least(Rank::Power);
            Printed::new(format!("{}{operand}", if pretty { '−' } else { '-' }), Rank::Negation)
        }
        Node::Chain { first, links } => links
            .iter()
            .fold(part(first), |left, link| binary(link.operator, left, part(&link.operand), printer.notation)),
        Node::Power { base, exponent } => power(part(base), part(exponent), pretty),
        Node::Call { function, arguments } => {
            let list = list(arguments);
            atom(match function.name {
                "abs" if pretty && !list.contains('|') => format!("|{list}|"),
                "sqrt" if pretty => format!("√({list})"),
                "log" if arguments.len() == 1 => format!("ln({list})"),
                name => format!("{name}({list})"),
            })
        }
    }
}

fn binary(operator: Operator, left: Printed, right: Printed, notation: Notation) -> Printed {
    let times = if right.text.starts_with(|c: char| c.is_ascii_digit()) { " \\cdot " } else { " " };
    // Plain, pretty and LaTeX.
    let (signs, rank) = match operator {
        Operator::Modulo => {
            let name = if notation == Notation::Latex { "\\mathrm{mod}" } else { "mod" };
            return Printed::new(format!("{name}({}, {})", left.text, right.text), Rank::Atom);
        }
        Operator::Add => ([" + "; 3], Rank::Sum),
        Operator::Subtract => ([" - ", " − ", " - "], Rank::Sum),
        Operator::Multiply => (["*", "·", times], Rank::Product),
        Operator::Divide => (["/"; 3], Rank::Product),
        Operator::Compare(relation) => {
            let [plain, pretty] = relation.signs();
            let sign = match notation {
                Notation::Latex => pretty.chars().next().and_then(latex::latex_sign).unwrap_or(pretty.to_owned()),
                // A lone = would not read back as a comparison everywhere.
                Notation::Pretty if relation != Relation::Equal => pretty.to_owned(),
                _ => plain.to_owned(),
            };
            let [left, right] = [left, right].map(|side| side.at_least(Rank::Sum));
            return Printed::new(format!("{left} {sign} {right}"), Rank::Relation);
        }
        Operator::And => ([" and ", " and ", " \\mbox{ and } "], Rank::And),
        Operator::Or => ([" or ", " or ", " \\mbox{ or } "], Rank::Or),
    };
    // Without brackets, 1/2·x could be taken for 1/(2·x).
    let last =
        if notation == Notation::Latex { Some(left.text.as_str()) } else { left.text.rsplit(['·', ' ']).next() };
    let ends_in_quotient = left.rank == Rank::Product && last.is_some_and(|last| last.contains('/'));
    let is_unclear = notation != Notation::Plain && operator == Operator::Multiply && ends_in_quotient;
    let left = left.at_least(if is_unclear { Rank::Atom } else { rank });
    let right = match rank {
        Rank::Sum => right.after_operator(Rank::Product),
        Rank::Product => right.after_operator(Rank::Power),
        _ => right.at_least(rank),
    };
    Printed::new(left + signs[notation as usize] + &right, rank)
}

fn power(base: Printed, exponent: Printed, pretty: bool) -> Printed {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised: Option<String> = exponent.text.chars().map(|c| Some(SUPERSCRIPTS[c.to_digit(10)? as usize])).collect();
    let exponent = match raised {
        Some(raised) if pretty => raised,
        _ => format!("^{}", exponent.at_least(Rank::Atom)),
    };
    Printed::new(base.at_least(Rank::Atom) + &exponent, Rank::Power)
}
