//! Writes a tree out in full: series term by term, and letters by their values. What is left has
//! only numbers, variables, operations and pieces.

use std::ops::Range;

use super::program::Program;
use super::tree::{Case, Definition, Fold, LARGEST_WHOLE, Letter, Link, Node, Operator, Pieces, Series};
use super::{FormulaError, MAX_NESTING, MAX_TERMS, composites};
use crate::base::MAX_N;

/// Keeps the program of 10,000 long terms within some tens of megabytes.
const MOST_NODES: usize = 300_000;

/// A level of brackets is at most five levels of the tree; abbreviations and pieces add more.
const MOST_DEPTH: usize = 5 * MAX_NESTING + 100;

type Expanded = Result<Node, FormulaError>;

pub struct Expansion<'a> {
    definitions: &'a [Definition],
    /// The values of the indices of the enclosing series, innermost last.
    indices: Vec<(&'a str, i64)>,
    /// The definitions being written out.
    open: Vec<&'a str>,
    /// The innermost series or abbreviation, to be blamed if the whole grows too large.
    place: Range<usize>,
    terms: usize,
    nodes: usize,
    depth: usize,
}

impl<'a> Expansion<'a> {
    pub fn new(definitions: &'a [Definition], place: Range<usize>) -> Self {
        Self { definitions, indices: Vec::new(), open: Vec::new(), place, terms: 0, nodes: 0, depth: 0 }
    }

    /// A number; a condition in its place is 1 where it holds and 0 elsewhere.
    pub fn value(&mut self, node: &'a Node) -> Expanded {
        let expanded = self.node(node)?;
        if !node.is_condition() {
            return Ok(expanded);
        }
        let cases = vec![Case { condition: expanded, value: Node::whole(1) }];
        Ok(Node::Pieces(Box::new(Pieces { cases, otherwise: Some(Node::whole(0)), span: self.place.clone() })))
    }

    /// The value of a tree, unless it has a variable.
    pub fn constant(&mut self, node: &'a Node) -> Result<Option<f64>, FormulaError> {
        Self::value_of(&self.value(node)?)
    }

    fn value_of(expanded: &Node) -> Result<Option<f64>, FormulaError> {
        Ok(match expanded {
            Node::Number(literal) => Some(literal.value),
            _ if expanded.has(|node| matches!(node, Node::Variable(_))) => None,
            _ => Some(Program::compile(expanded)?.value(&[])),
        })
    }

    pub fn node(&mut self, node: &'a Node) -> Expanded {
        self.deeper(1, |inner| inner.contents(node))
    }

    fn refuse(&self, message: &str) -> Expanded {
        Err(FormulaError::new(self.place.clone(), message))
    }

    fn deeper(&mut self, levels: usize, expand: impl FnOnce(&mut Self) -> Expanded) -> Expanded {
        self.nodes += 1;
        self.depth += levels;
        if self.nodes > MOST_NODES || self.depth > MOST_DEPTH {
            return self.refuse("written out term by term, the formula is too large; use fewer terms or pieces");
        }
        let result = expand(self);
        self.depth -= levels;
        result
    }

    fn contents(&mut self, node: &'a Node) -> Expanded {
        match node {
            Node::Number(_) | Node::Constant(_) | Node::Variable(_) => Ok(node.clone()),
            Node::Letter(letter) => self.letter(letter),
            Node::Element { vector, index } => self.element(vector, index),
            Node::Negate(operand) => Ok(self.value(operand)?.negated()),
            Node::Chain { first, links } => self.chain(first, links),
            Node::Power { base, exponent } => Ok(self.value(base)?.raised(self.value(exponent)?)),
            Node::Call { function, arguments } if composites::named(function.name).is_some() => {
                self.composite(function.name, arguments)
            }
            Node::Call { function, arguments } => Ok(Node::Call {
                function,
                arguments: arguments.iter().map(|argument| self.value(argument)).collect::<Result<_, _>>()?,
            }),
            Node::List(_) => self.refuse("a list is not a number; give its letter a subscript"),
            Node::Series(series) => self.series(series),
            // Each comparison is a level of the decision that it becomes.
            Node::Pieces(pieces) => self.deeper(pieces.cases.len(), |inner| inner.pieces(pieces)),
        }
    }

    fn composite(&mut self, name: &str, arguments: &'a [Node]) -> Expanded {
        let before = self.nodes;
        let expanded: Vec<Node> = arguments.iter().map(|argument| self.value(argument)).collect::<Result<_, _>>()?;
        let last = Self::value_of(&expanded[expanded.len() - 1])?;
        self.nodes += (self.nodes - before) * (composites::copies(name, last) - 1);
        self.deeper(0, |_| Ok(composites::written_out(name, &expanded, last)))
    }

    fn chain(&mut self, first: &'a Node, links: &'a [Link]) -> Expanded {
        let operand = if matches!(links[0].operator, Operator::And | Operator::Or) { Self::node } else { Self::value };
        let first = Box::new(operand(self, first)?);
        let mut expanded: Vec<Link> = Vec::with_capacity(links.len());
        for link in links {
            expanded.push(Link { operator: link.operator, operand: operand(self, &link.operand)? });
        }
        Ok(Node::Chain { first, links: expanded })
    }

    fn pieces(&mut self, pieces: &'a Pieces) -> Expanded {
        let mut cases: Vec<Case> = Vec::new();
        for case in &pieces.cases {
            cases.push(Case { condition: self.node(&case.condition)?, value: self.value(&case.value)? });
        }
        let otherwise = pieces.otherwise.as_ref().map(|value| self.value(value)).transpose()?;
        Ok(Node::Pieces(Box::new(Pieces { cases, otherwise, span: pieces.span.clone() })))
    }

    fn letter(&mut self, letter: &'a Letter) -> Expanded {
        let key = letter.key.as_str();
        if let Some((_, value)) = self.indices.iter().rfind(|(index, _)| *index == key) {
            return Ok(Node::whole(*value));
        }
        match self.definition(key) {
            None => Err(letter.error(format!("{key} has no value; add \"where {key} = 1\""))),
            Some(family) if family.is_family() => {
                Err(letter.error(format!("{key} has many values; give it a subscript, as in {key}_1")))
            }
            Some(definition) => self.defined(letter, &definition.value, Vec::new()),
        }
    }

    fn definition(&self, key: &str) -> Option<&'a Definition> {
        self.definitions.iter().find(|definition| definition.name.key == key)
    }

    /// A definition sees its own index, if it has one, and not those of the place where it is used.
    fn defined(&mut self, letter: &'a Letter, value: &'a Node, indices: Vec<(&'a str, i64)>) -> Expanded {
        let key = letter.key.as_str();
        if self.open.contains(&key) {
            let message = format!("the parameter {key} is defined by itself; give it a number, as in {key} = 1");
            return Err(letter.error(message));
        }
        self.open.push(key);
        let outer = std::mem::replace(&mut self.indices, indices);
        let value = self.value(value);
        self.indices = outer;
        self.open.pop();
        value
    }

    fn whole_number(&mut self, node: &'a Node) -> Result<Option<f64>, FormulaError> {
        Ok(self.constant(node)?.filter(|value| value.fract() == 0.0))
    }

    fn element(&mut self, vector: &'a Letter, index: &'a Node) -> Expanded {
        let name = &vector.key;
        let refuse = |message: String| Err(vector.error(message));
        let Some(index) =
            self.whole_number(index)?.filter(|index| index.abs() < LARGEST_WHOLE).map(|index| index as i64)
        else {
            return refuse(format!("the subscript of {name} must be a whole number, such as the index of a sum"));
        };
        let place = usize::try_from(index - 1).unwrap_or(usize::MAX);
        match self.definition(name).or_else(|| self.definition(&format!("{name}_{index}"))) {
            Some(Definition { index: Some(own), value, .. }) => self.defined(vector, value, vec![(own, index)]),
            Some(Definition { value: Node::List(entries), .. }) if place < entries.len() => {
                self.defined(vector, &entries[place], Vec::new())
            }
            Some(Definition { name: own, value, .. }) if own.key != *name => self.defined(own, value, Vec::new()),
            _ if self.definitions.iter().any(|definition| definition.name.stem() == name) => {
                refuse(format!("{name}_{index} has no value"))
            }
            _ if place < MAX_N => Ok(Node::Variable(place)),
            _ => refuse(format!("there is no variable {name}_{index}: the limit is 6 variables, {name}_1 to {name}_6")),
        }
    }

    fn series(&mut self, series: &'a Series) -> Expanded {
        let refuse = |message: &str| Err(series.index.error(message));
        let too_many = "there are too many terms: the sums and products of a formula may have 10,000 in all";
        let (Some(from), Some(to)) = (self.whole_number(&series.from)?, self.whole_number(&series.to)?) else {
            return refuse("the limits of a sum or a product must be whole numbers, with no variable");
        };
        if to - from >= MAX_TERMS as f64 {
            return refuse(too_many);
        } else if from.abs().max(to.abs()) > LARGEST_WHOLE {
            return refuse("the limits of a sum or a product must be below 1e15");
        }
        let (operator, empty) = if series.fold == Fold::Sum { (Operator::Add, 0) } else { (Operator::Multiply, 1) };
        let outer = std::mem::replace(&mut self.place, series.index.span.clone());
        let mut links: Vec<Link> = Vec::new();
        for index in from as i64..=to as i64 {
            let before = self.terms;
            self.indices.push((&series.index.key, index));
            links.push(Link { operator, operand: self.value(&series.term)? });
            self.indices.pop();
            // A term that is itself a series counts as the terms of that.
            self.terms = self.terms.max(before + 1);
            if self.terms > MAX_TERMS {
                return refuse(too_many);
            }
        }
        self.place = outer;
        let first = if links.is_empty() { Node::whole(empty) } else { links.remove(0).operand };
        Ok(if links.is_empty() { first } else { Node::Chain { first: Box::new(first), links } })
    }
}
