//! From typed text to trees: `text` and `lexer` make tokens of whatever people type, `rewrite` turns
//! them into meval's syntax, and `parse` has meval read that. `doubts` and `mends` find the other
//! readings of text that is ambiguous or refused.

mod doubts;
mod lexer;
pub mod mends;
mod parse;
mod rewrite;
mod text;

use std::ops::Range;

pub use doubts::Slip;
pub use lexer::Name;

use super::tree::{Definition, Letter, Node, Operator, Relation};
use super::{FormulaError, Given, Kind, MAX_LENGTH, Sense};
use lexer::Lexicon;
use text::{Clauses, Extent, Source, Statement};

/// A range whose ends are still trees, since they may use parameters.
pub struct Bounds {
    pub variable: Option<String>,
    pub lo: Option<Node>,
    pub hi: Option<Node>,
    pub span: Range<usize>,
}

/// All that a text says, before its letters are given their roles.
pub struct Reading {
    pub tree: Node,
    /// The keys of the variables that a head lists.
    pub arguments: Vec<String>,
    pub definitions: Vec<Definition>,
    pub bounds: Vec<Bounds>,
    pub sense: Option<(Sense, Range<usize>)>,
    pub names: Vec<Name>,
    pub slips: Vec<Slip>,
    /// Whether lesson format 1 lacks some of its syntax.
    pub is_new: bool,
}

pub(super) fn read(text: &str, kind: Kind, given: Given<'_>) -> Result<Reading, FormulaError> {
    let source = source(text, kind)?;
    let statement = Statement::new(&source, kind);
    let (expression, clauses) = Clauses::of(&statement, &source, kind)?;
    let mut reader = Reader::new(text, &source, given);
    statement.arguments.iter().for_each(|name| reader.lexicon.arguments.push(source.cased(name)));
    clauses.definitions.iter().for_each(|definition| reader.lexicon.declare(&source.cased(definition.name)));
    reader.lexicon.learn(&source.text, expression, given);
    let arguments = statement.arguments.iter().map(|name| reader.key(name)).collect();
    let mut tree = reader.tree(expression, kind)?;
    if kind == Kind::Set {
        include_boundary(&mut tree);
    }
    let mut definitions: Vec<Definition> = Vec::new();
    for definition in &clauses.definitions {
        let value = match definition.entries() {
            Some(entries) => {
                Node::List(entries.into_iter().map(|entry| reader.value(entry)).collect::<Result<_, _>>()?)
            }
            None => reader.value(definition.value)?,
        };
        let name = Letter { key: reader.key(definition.name), span: source.span(definition.name) };
        let index = definition.index.map(|index| reader.key(index));
        definitions.push(Definition { name, index, value, place: Some(source.span(definition.value)) });
    }
    let bounds = reader.bounds(&clauses.extents)?;
    let Reader { lexicon, slips, .. } = reader;
    let (names, is_new) = (lexicon.names().to_vec(), source.is_new());
    Ok(Reading { tree, arguments, definitions, bounds, sense: statement.sense, names, slips, is_new })
}

/// A set is closed. The conditions of pieces within its inequalities stay as they were typed.
fn include_boundary(set: &mut Node) {
    let Node::Chain { first, links } = set else { return };
    for link in links {
        match &mut link.operator {
            Operator::Compare(relation @ Relation::Above) => *relation = Relation::AtLeast,
            Operator::Compare(relation @ Relation::Below) => *relation = Relation::AtMost,
            Operator::And | Operator::Or => include_boundary(&mut link.operand),
            _ => {}
        }
    }
    include_boundary(first);
}

/// Reads text that is only a domain.
pub(super) fn read_bounds(text: &str) -> Result<Vec<Bounds>, FormulaError> {
    let source = source(text, Kind::Function)?;
    let clauses = Clauses::alone(&source)?;
    if let Some(definition) = clauses.definitions.first() {
        return Err(source.error(definition.value, "a range needs two ends"));
    }
    Reader::new(text, &source, Given::default()).bounds(&clauses.extents)
}

fn source(text: &str, kind: Kind) -> Result<Source, FormulaError> {
    let length = text.chars().count();
    if length > MAX_LENGTH {
        let message = format!("the formula is too long: {length} characters, and the limit is 10,000");
        return Err(FormulaError::new(MAX_LENGTH..length, message));
    }
    Ok(Source::new(text, kind))
}

/// Makes trees of the parts of one text.
struct Reader<'a> {
    typed: Vec<char>,
    source: &'a Source,
    lexicon: Lexicon,
    n: Option<usize>,
    slips: Vec<Slip>,
}

impl<'a> Reader<'a> {
    fn new(text: &str, source: &'a Source, given: Given<'_>) -> Self {
        Self { typed: text.chars().collect(), source, lexicon: Lexicon::default(), n: given.n, slips: Vec::new() }
    }

    fn key(&mut self, name: &str) -> String {
        let id = self.lexicon.enter(Name::new(&self.source.cased(name)));
        self.lexicon.key(id).to_owned()
    }

    fn tree(&mut self, part: &str, kind: Kind) -> Result<Node, FormulaError> {
        let tokens = lexer::tokens(self.source, part, &mut self.lexicon, kind)?;
        let rewritten = rewrite::rewrite(&tokens, self.source, &self.lexicon, kind, self.n)?;
        self.slips.extend(doubts::find(&tokens, &self.lexicon, &self.typed));
        parse::parse(&rewritten).map_err(|message| self.source.error(part, message))
    }

    /// The tree of part of a clause.
    fn value(&mut self, part: &str) -> Result<Node, FormulaError> {
        self.tree(part, Kind::Function).map_err(|error| match error.span.is_empty() {
            true => self.source.error(part, "a value is missing here; add one, as in a = 2"),
            false => error,
        })
    }

    fn bounds(&mut self, extents: &[Extent<'_>]) -> Result<Vec<Bounds>, FormulaError> {
        let mut all: Vec<Bounds> = Vec::new();
        for extent in extents {
            let variable = extent.variable.map(|name| self.key(name));
            // `1 <= i <= n` only says that a range serves every variable.
            if variable.as_deref().is_some_and(|key| ["i", "j", "k"].contains(&key))
                && self.source.text.contains(['_', '∑', '∏'])
            {
                continue;
            }
            let hi = extent.hi.map(|end| self.value(end)).transpose()?;
            let lo = match extent.is_symmetric {
                true => hi.clone().map(|end| Node::Negate(Box::new(end))),
                false => extent.lo.map(|end| self.value(end)).transpose()?,
            };
            let spans =
                || [extent.lo, extent.variable, extent.hi].into_iter().flatten().map(|part| self.source.span(part));
            let span =
                spans().map(|span| span.start).min().unwrap_or(0)..spans().map(|span| span.end).max().unwrap_or(0);
            all.push(Bounds { variable, lo, hi, span });
        }
        Ok(all)
    }
}
