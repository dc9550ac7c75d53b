//! Sets the tree of a formula as mathematics, with only the brackets that it needs.

use super::block::Block;
use super::fences::{self, Fence};
use crate::base::number;
use crate::formula::Formula;
use crate::formula::tree::{Definition, Fold, Link, Node, Operator, Pieces, Series};

/// Functions whose powers are written on their names: sin²(x).
const WAVES: [&str; 9] = ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh"];

const THIN: f32 = 0.16;
const MEDIUM: f32 = 0.2;
const THICK: f32 = 0.26;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
    Relation,
    Sum,
    /// Whatever follows might seem part of its term.
    Series,
    Product,
    Power,
    Atom,
}

/// What a phrase begins or ends with, which decides how it joins another factor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Digit,
    Letter,
    /// The name of a function, or a name of several letters.
    Word,
    Fraction,
    Minus,
    Other,
}

pub struct Phrase {
    pub block: Block,
    binding: Binding,
    start: Edge,
    end: Edge,
}

impl Phrase {
    fn new(block: Block, binding: Binding, edge: Edge) -> Self {
        Self { block, binding, start: edge, end: edge }
    }

    fn fenced(fence: Fence, inside: Block) -> Self {
        Self::new(fence.around(inside), Binding::Atom, Edge::Other)
    }

    fn at_least(self, binding: Binding) -> Self {
        if self.binding < binding { Self::fenced(Fence::Round, self.block) } else { self }
    }

    /// As a right operand, where a leading minus would look like a second operator.
    fn after_operator(self, binding: Binding) -> Self {
        if self.start == Edge::Minus { Self::fenced(Fence::Round, self.block) } else { self.at_least(binding) }
    }

    fn times(self, next: Self) -> Self {
        let (left, right) = (self.at_least(Binding::Product), next.after_operator(Binding::Series));
        let joint = match (left.end, right.start) {
            (_, Edge::Digit)
            | (Edge::Digit | Edge::Fraction, Edge::Fraction)
            | (Edge::Word, Edge::Letter | Edge::Word) => Block::spaced("·", 0.1),
            (_, Edge::Word) => Block::space(THIN),
            _ if right.binding == Binding::Series => Block::space(THIN),
            (Edge::Letter, Edge::Letter) => Block::space(0.07),
            _ => Block::space(0.04),
        };
        let binding = right.binding.min(Binding::Product);
        Self { block: Block::row([left.block, joint, right.block]), binding, start: left.start, end: right.end }
    }

    fn negated(self) -> Self {
        let operand = self.after_operator(Binding::Series);
        let room = Block::space(if operand.start == Edge::Word { 0.08 } else { 0.0 });
        let binding = operand.binding.min(Binding::Product);
        Self { block: Block::row([Block::text("−"), room, operand.block]), binding, start: Edge::Minus, ..operand }
    }
}

#[derive(Clone, Copy)]
pub struct Setter<'a> {
    formula: &'a Formula,
    variables: usize,
    /// How many scripts deep it is.
    level: usize,
    /// How many fractions deep.
    tier: usize,
}

impl<'a> Setter<'a> {
    pub fn new(formula: &'a Formula, variables: usize) -> Self {
        Self { formula, variables, level: 0, tier: 0 }
    }

    /// Sets something at the size of a script.
    fn script(self, set: impl FnOnce(Self) -> Block) -> Block {
        set(Self { level: self.level + 1, ..self }).scaled([0.7, 0.8].get(self.level).copied().unwrap_or(1.0))
    }

    fn small(self, node: &Node) -> Block {
        self.script(|inner| inner.phrase(node).block)
    }

    /// Scripts are set tight.
    pub fn sign(self, text: &str, room: f32) -> Block {
        Block::spaced(text, if self.level == 0 || text.chars().count() > 1 { room } else { 0.0 })
    }

    pub fn variable(self, axis: usize) -> Block {
        self.name(&self.formula.symbol(axis, self.variables)).block
    }

    fn name(self, key: &str) -> Phrase {
        let (stem, subscript) =
            key.split_once('_').unwrap_or(key.split_at(key.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
        let lower = (!subscript.is_empty()).then(|| self.script(|_| Block::text(subscript)));
        let block = if lower.is_some() { Block::text(stem).scripted(lower, None) } else { Block::text(stem) };
        Phrase::new(block, Binding::Atom, if stem.chars().count() > 1 { Edge::Word } else { Edge::Letter })
    }

    fn number(self, value: f64) -> Phrase {
        let text = number::typeset(&number::exact(value));
        let Some((digits, power)) = text.split_once('e') else {
            return Phrase::new(Block::text(&text), Binding::Atom, Edge::Digit);
        };
        let scale = Block::text("10").scripted(None, Some(self.script(|_| Block::text(power))));
        match digits {
            "1" => Phrase::new(scale, Binding::Power, Edge::Digit),
            _ => Phrase::new(
                Block::row([Block::text(digits), self.sign("×", 0.08), scale]),
                Binding::Product,
                Edge::Digit,
            ),
        }
    }

    pub fn list(self, blocks: impl IntoIterator<Item = Block>) -> Block {
        let comma = || Block::text(",").then(Block::space(THIN));
        blocks.into_iter().reduce(|all, next| Block::row([all, comma(), next])).unwrap_or_default()
    }

    /// The terms of a sum, each but the first with its sign; or else the one whole.
    pub fn terms(self, node: &Node) -> Vec<Block> {
        match node {
            Node::Chain { first, links } if matches!(links[0].operator, Operator::Add | Operator::Subtract) => {
                let term = |link: &Link| {
                    let sign = self.sign(if link.operator == Operator::Add { "+" } else { "−" }, MEDIUM);
                    sign.then(self.phrase(&link.operand).after_operator(Binding::Series).block)
                };
                [self.phrase(first).at_least(Binding::Sum).block].into_iter().chain(links.iter().map(term)).collect()
            }
            _ => vec![self.phrase(node).block],
        }
    }

    /// `a = 2`.
    pub fn definition(self, definition: &Definition) -> Block {
        let subscript = definition.index.as_ref().map_or(String::new(), |index| format!("_{index}"));
        let name = self.name(&format!("{}{subscript}", definition.name.key));
        Block::row([name.block, self.sign("=", THICK), self.phrase(&definition.value).block])
    }

    fn phrase(self, node: &Node) -> Phrase {
        match node {
            Node::Number(literal) => self.number(literal.value),
            Node::Constant(constant) => self.name(match constant.name {
                "pi" => "π",
                "tau" => "τ",
                name => name,
            }),
            Node::Variable(axis) => self.name(&self.formula.symbol(*axis, self.variables)),
            Node::Letter(letter) => self.name(&letter.key),
            Node::Element { .. } => self.power(node, None),
            Node::Negate(operand) => self.phrase(operand).negated(),
            Node::Chain { first, links } => match links[0].operator {
                Operator::Add | Operator::Subtract => {
                    let start = if starts_negative(first) { Edge::Minus } else { Edge::Other };
                    Phrase { start, ..Phrase::new(Block::row(self.terms(node)), Binding::Sum, Edge::Other) }
                }
                Operator::Multiply | Operator::Divide | Operator::Modulo => self.product(first, links),
                Operator::Compare(_) | Operator::And | Operator::Or => self.condition(first, links),
            },
            Node::Power { base, exponent } => self.power(base, Some(exponent)),
            Node::Call { function, arguments } => self.call(function.name, arguments, None),
            Node::Series(series) => self.series(series),
            Node::Pieces(pieces) => self.pieces(pieces),
            Node::List(entries) => {
                Phrase::fenced(Fence::Square, self.list(entries.iter().map(|entry| self.phrase(entry).block)))
            }
        }
    }

    /// `a*b/c*d` is the fraction ab over c, and then d.
    fn product(self, first: &Node, links: &[Link]) -> Phrase {
        if let Some(last) = links.iter().rposition(|link| link.operator == Operator::Modulo) {
            return self.remainders(first, &links[..=last], &links[last + 1..]);
        }
        let (is_negative, first) = if let Node::Negate(operand) = first { (true, &**operand) } else { (false, first) };
        let mut groups: Vec<[Vec<&Node>; 2]> = vec![[vec![first], Vec::new()]];
        for link in links {
            match (groups.last_mut(), link.operator) {
                (Some([_, under]), Operator::Divide) => under.push(&link.operand),
                (Some([over, under]), _) if under.is_empty() => over.push(&link.operand),
                _ => groups.push([vec![&link.operand], Vec::new()]),
            }
        }
        let whole = multiplied(groups.iter().map(|[over, under]| self.quotient(over, under)));
        if is_negative { whole.negated() } else { whole }
    }

    /// Rare enough to be written in a line, as it was typed.
    fn remainders(self, first: &Node, through_last: &[Link], rest: &[Link]) -> Phrase {
        let start = self.phrase(first).at_least(Binding::Power).block;
        let link = |link: &Link| {
            let sign = match link.operator {
                Operator::Modulo => Block::spaced("mod", THICK),
                Operator::Divide => Block::text("/"),
                _ => Block::spaced("·", 0.1),
            };
            sign.then(self.phrase(&link.operand).after_operator(Binding::Power).block)
        };
        let block = Fence::Round.around(start.then(Block::row(through_last.iter().map(link))));
        Phrase::new(
            block.then(Block::row(rest.iter().map(link))),
            if rest.is_empty() { Binding::Atom } else { Binding::Sum },
            Edge::Other,
        )
    }

    fn quotient(self, over: &[&Node], under: &[&Node]) -> Phrase {
        let factors = |setter: Self, nodes: &[&Node]| multiplied(nodes.iter().map(|node| setter.phrase(node)));
        if under.is_empty() {
            return factors(self, over);
        }
        if self.level > 0 {
            let (over, under) =
                (factors(self, over).at_least(Binding::Product), factors(self, under).after_operator(Binding::Power));
            let start = over.start;
            // It takes brackets before another factor, as a series does.
            return Phrase {
                start,
                ..Phrase::new(Block::row([over.block, Block::text("/"), under.block]), Binding::Series, Edge::Other)
            };
        }
        let inner = Self { tier: self.tier + 1, ..self };
        let scale = if self.tier == 1 { 0.82 } else { 1.0 };
        let [over, under] = [over, under].map(|nodes| factors(inner, nodes).block.scaled(scale));
        Phrase::new(Block::fraction(over, under), Binding::Product, Edge::Fraction)
    }

    /// A subscript and an exponent share their column.
    fn power(self, base: &Node, exponent: Option<&Node>) -> Phrase {
        let is_count = matches!(exponent, Some(Node::Number(literal)) if literal.value.fract() == 0.0);
        if let Node::Call { function, arguments } = base
            && is_count
            && WAVES.contains(&function.name)
        {
            return Phrase { binding: Binding::Power, ..self.call(function.name, arguments, exponent) };
        }
        let upper = exponent.map(|exponent| self.small(exponent));
        let binding = if upper.is_some() { Binding::Power } else { Binding::Atom };
        let key = match base {
            Node::Variable(axis) => self.formula.symbol(*axis, self.variables),
            Node::Letter(letter) => letter.key.clone(),
            _ => String::new(),
        };
        let stem = key.split('_').next().unwrap_or_default().trim_end_matches(|c: char| c.is_ascii_digit());
        let (base, lower) = match base {
            Node::Element { vector, index } => (self.name(&vector.key), Some(self.small(index))),
            _ if stem.len() < key.len() => {
                (self.name(stem), Some(self.script(|_| Block::text(key[stem.len()..].trim_start_matches('_')))))
            }
            _ => (self.phrase(base).at_least(Binding::Atom), None),
        };
        Phrase { block: base.block.scripted(lower, upper), binding, start: base.start, end: Edge::Other }
    }

    fn call(self, name: &str, arguments: &[Node], power: Option<&Node>) -> Phrase {
        let whole = |node: &Node| self.phrase(node).block;
        let tiny = |block: Block| Some(block.scaled(0.8));
        let root =
            |inside: &Node, degree| Phrase::new(fences::radical(whole(inside), degree), Binding::Power, Edge::Other);
        let digits = |text: &str| self.script(|_| Block::text(text));
        let (name, lower, arguments) = match (name, arguments) {
            ("abs", [inside]) => return Phrase::fenced(Fence::Bars, whole(inside)),
            ("floor", [inside]) => return Phrase::fenced(Fence::Floor, whole(inside)),
            ("ceil", [inside]) => return Phrase::fenced(Fence::Ceil, whole(inside)),
            ("sqrt", [inside]) => return root(inside, None),
            ("cbrt", [inside]) => return root(inside, tiny(digits("3"))),
            ("nthroot", [inside, degree]) => return root(inside, tiny(self.small(degree))),
            ("pow", [base, exponent]) => return self.power(base, Some(exponent)),
            ("square", [base]) => return self.power(base, Some(&Node::whole(2))),
            ("exp2", [exponent]) => return self.power(&Node::whole(2), Some(exponent)),
            ("factorial", [count]) => {
                let count = self.phrase(count).at_least(Binding::Atom);
                return Phrase {
                    block: count.block.then(Block::text("!")),
                    binding: Binding::Power,
                    end: Edge::Other,
                    ..count
                };
            }
            ("log", [_]) => ("ln", None, arguments),
            ("log", [_, base]) => ("log", Some(self.small(base)), &arguments[..1]),
            ("log10" | "log2", _) => ("log", Some(digits(&name[3..])), arguments),
            ("gamma", _) => ("Γ", None, arguments),
            ("asin", _) => ("arcsin", None, arguments),
            ("acos", _) => ("arccos", None, arguments),
            ("atan", [_]) => ("arctan", None, arguments),
            ("atan", _) => ("atan2", None, arguments),
            _ => (name, None, arguments),
        };
        let head = Block::text(name).scripted(lower, power.map(|power| self.small(power)));
        let block = head.then(Fence::Round.around(self.list(arguments.iter().map(whole))));
        Phrase { end: Edge::Other, ..Phrase::new(block, Binding::Atom, Edge::Word) }
    }

    fn series(self, series: &Series) -> Phrase {
        let lower = self.script(|inner| {
            Block::row([inner.name(&series.index.key).block, Block::text("="), inner.phrase(&series.from).block])
        });
        let sign = Block::limited(if series.fold == Fold::Sum { "∑" } else { "∏" }, lower, self.small(&series.to));
        let term = self.phrase(&series.term).after_operator(Binding::Series);
        Phrase::new(sign.then(term.block), Binding::Series, Edge::Other)
    }

    fn pieces(self, pieces: &Pieces) -> Phrase {
        let inner = Self { tier: self.tier.max(1), ..self };
        let value = |node: &Node| inner.phrase(node).at_least(Binding::Sum).block;
        let condition = |node: &Node| Block::row([Block::text("if"), Block::space(0.3), inner.phrase(node).block]);
        let cases = pieces.cases.iter().map(|case| [value(&case.value), condition(&case.condition)]);
        let last = pieces.otherwise.iter().map(|node| [value(node), Block::text("otherwise")]);
        Phrase::new(fences::braced(Block::table(cases.chain(last).collect())), Binding::Series, Edge::Other)
    }

    /// `0 ≤ x and x < 1` is written `0 ≤ x < 1`.
    fn condition(self, first: &Node, links: &[Link]) -> Phrase {
        let binding = match links[0].operator {
            Operator::Or => Binding::Or,
            Operator::And => Binding::And,
            _ => Binding::Relation,
        };
        let side = |node: &Node| {
            self.phrase(node).at_least(if binding == Binding::Relation { Binding::Sum } else { binding }).block
        };
        let (mut block, mut previous) = (side(first), first);
        for link in links {
            let next = match (link.operator, comparison(previous), comparison(&link.operand)) {
                (Operator::Compare(relation), ..) => self.sign(relation.signs()[1], THICK).then(side(&link.operand)),
                (Operator::And, Some((_, before)), Some((middle, after)))
                    if let Operator::Compare(relation) = after.operator
                        && self.phrase(&before.operand).block == self.phrase(middle).block =>
                {
                    self.sign(relation.signs()[1], THICK).then(self.phrase(&after.operand).at_least(Binding::Sum).block)
                }
                _ => Block::spaced(if binding == Binding::And { "and" } else { "or" }, 0.5).then(side(&link.operand)),
            };
            (block, previous) = (block.then(next), &link.operand);
        }
        Phrase::new(block, binding, Edge::Other)
    }
}

fn multiplied(factors: impl Iterator<Item = Phrase>) -> Phrase {
    factors.reduce(Phrase::times).unwrap_or_else(|| Phrase::new(Block::text("1"), Binding::Atom, Edge::Digit))
}

fn starts_negative(node: &Node) -> bool {
    match node {
        Node::Chain { first, .. } => starts_negative(first),
        _ => matches!(node, Node::Negate(_)),
    }
}

/// The two sides of a comparison whose sides are simple enough to look at twice.
fn comparison(node: &Node) -> Option<(&Node, &Link)> {
    let Node::Chain { first, links } = node else { return None };
    let is_simple = |side: &Node| !side.has(Node::is_condition);
    (matches!(links[0].operator, Operator::Compare(_)) && is_simple(first) && is_simple(&links[0].operand))
        .then(|| (&**first, &links[0]))
}
