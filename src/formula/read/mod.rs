//! From typed text to a problem of trees, in four stages:
//!
//! | Stage | Takes | Gives |
//! |---|---|---|
//! | `source` | What was typed | [`SourceText`]: one spelling for each character, and no markup |
//! | `outline` | That text | [`Outline`]: heads, the expression and statements, as slices of it |
//! | `lexer` | One expression | `Tokens` |
//! | `grammar` | Those tokens | A tree |
//!
//! The trees make a [`PosedProblem`], whose `letters` are then given their roles. `doubts`, `mends` and
//! `format` only look at what the stages gave.

mod doubts;
mod format;
mod grammar;
mod letters;
mod lexer;
mod lexicon;
pub mod mends;
mod outline;
mod problem;
mod scan;
mod source;
mod token;

pub use letters::Roles;
pub use mends::Slip;
pub use problem::{Bounds, PosedProblem};

use super::names::INDICES;
use super::tree::{Definition, Letter, Node};
use super::{FormulaError, Given, Kind};
use format::{Expression, Outputs};

use lexicon::Lexicon;
use outline::{Assignment, Outline, RangeText, Statement};
use source::SourceText;

/// All that a text says.
pub struct Interpretation {
    pub problem: PosedProblem,
    pub roles: Roles,
    pub slips: Vec<Slip>,
    /// The oldest format of lesson files in which the text means this.
    pub format: u8,
}

pub fn read(text: &str, kind: Kind, given: Given<'_>) -> Result<Interpretation, FormulaError> {
    let source = SourceText::new(text, kind)?;
    let outline = Outline::of(&source, kind)?;
    let lexicon = Lexicon::of(&source, &outline, given);
    let mut trees = TreeMaker { source: &source, lexicon, n: given.n, expressions: Vec::new() };
    let mut problem = trees.problem(&outline, kind)?;
    problem.override_values(given, source.whole())?;
    let roles = letters::assign(&mut problem, kind, given.n)?;

    let TreeMaker { lexicon, expressions, .. } = &trees;
    let slips = expressions.iter().flat_map(|read| doubts::find(&read.tokens, lexicon, &source.typed)).collect();
    let outputs =
        Outputs { source: &source, outline: &outline, lexicon, expressions, problem: &problem, roles: &roles };
    Ok(Interpretation { format: outputs.oldest_format(), problem, roles, slips })
}

/// Reads text that is only a domain.
pub fn read_bounds(text: &str) -> Result<Vec<Bounds>, FormulaError> {
    let source = SourceText::new(text, Kind::Function)?;
    let mut trees = TreeMaker { source: &source, lexicon: Lexicon::default(), n: None, expressions: Vec::new() };
    let mut all: Vec<Bounds> = Vec::new();
    for statement in outline::statements_alone(&source)? {
        match statement {
            Statement::Assignment(assignment) => return Err(source.error(assignment.value, "a range needs two ends")),
            Statement::Range(range) => all.extend(trees.bounds(&range)?),
        }
    }
    Ok(all)
}

/// Takes each expression of an outline through the last two stages.
struct TreeMaker<'a> {
    source: &'a SourceText,
    lexicon: Lexicon,
    n: Option<usize>,
    /// Those read so far.
    expressions: Vec<Expression<'a>>,
}

impl<'a> TreeMaker<'a> {
    fn problem(&mut self, outline: &Outline<'a>, kind: Kind) -> Result<PosedProblem, FormulaError> {
        let arguments = outline.arguments().into_iter().map(|name| self.key(name)).collect();
        let tree = self.tree(outline.expression, kind)?;
        let (mut definitions, mut bounds) = (Vec::new(), Vec::new());
        for statement in &outline.statements {
            match statement {
                Statement::Assignment(assignment) => definitions.push(self.definition(assignment)?),
                Statement::Range(range) => bounds.extend(self.bounds(range)?),
            }
        }
        let names = self.lexicon.names.clone();
        Ok(PosedProblem { sense: outline.sense.clone(), arguments, tree, definitions, bounds, names })
    }

    fn key(&mut self, name: &str) -> String {
        let id = self.lexicon.names.enter(&self.source.cased(name));
        self.lexicon.names.key(id).to_owned()
    }

    fn tree(&mut self, text: &'a str, kind: Kind) -> Result<Node, FormulaError> {
        let tokens = lexer::tokens(self.source, text, &mut self.lexicon, kind)?;
        let (tree, shorthand) = grammar::parse(&tokens, &self.lexicon, kind, self.n)?;
        self.expressions.push(Expression { tokens, shorthand });
        Ok(tree)
    }

    /// The tree of part of a statement.
    fn value(&mut self, text: &'a str) -> Result<Node, FormulaError> {
        match self.tree(text, Kind::Function) {
            Err(error) if error.span.is_empty() => {
                Err(self.source.error(text, "a value is missing here; add one, as in a = 2"))
            }
            result => result,
        }
    }

    fn definition(&mut self, assignment: &Assignment<'a>) -> Result<Definition, FormulaError> {
        let value = match assignment.entries() {
            Some(entries) => Node::List(entries.into_iter().map(|entry| self.value(entry)).collect::<Result<_, _>>()?),
            None => self.value(assignment.value)?,
        };
        let name = Letter { key: self.key(assignment.name), span: self.source.span(assignment.name) };
        let index = assignment.index.map(|index| self.key(index));
        Ok(Definition { name, index, value, place: Some(self.source.span(assignment.value)) })
    }

    fn bounds(&mut self, range: &RangeText<'a>) -> Result<Option<Bounds>, FormulaError> {
        let variable = range.variable.map(|name| self.key(name));
        // `1 <= i <= n` only says that a range serves every variable.
        if variable.as_deref().is_some_and(|key| INDICES.contains(&key)) && self.source.text.contains(['_', '∑', '∏'])
        {
            return Ok(None);
        }
        let hi = range.hi.map(|end| self.value(end)).transpose()?;
        let lo = range.lo.map(|end| self.value(end)).transpose()?;
        let lo = if range.is_symmetric { hi.clone().map(Node::negated) } else { lo };
        let spans = [range.lo, range.variable, range.hi].into_iter().flatten().map(|part| self.source.span(part));
        let span = spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end)).unwrap_or_default();
        Ok(Some(Bounds { variable, lo, hi, span }))
    }
}
