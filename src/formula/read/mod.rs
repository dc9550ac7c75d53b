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
//! `format` only look at what the stages gave. For pasted `code`, statements take the place of the first two stages.

mod code;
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

pub use format::OF_WHOLE_PROBLEMS;
pub use letters::Roles;
pub use mends::Slip;
pub use problem::{Bounds, PosedProblem};

use super::constraints::Condition;
use super::names::{INDICES, STANDARD_LETTERS};
use super::shapes::NamedShape;
use super::tree::{Definition, Letter, Link, Node, Operator, Relation};
use super::{FormulaError, Given, Kind};
use code::{Code, Translation};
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
    let as_formula = || read_formula(text, kind, given, &[]);
    let head = &text[..outline::start_of_constraints(text).unwrap_or(text.len())];
    let code = match if kind == Kind::Function { Code::parse(head) } else { None } {
        None => return as_formula(),
        Some(Err(error)) => return as_formula().map_err(|other| if code::has_function(head) { error } else { other }),
        Some(Ok(code)) => code,
    };
    let as_code = || read_code(&code, text, head.chars().count(), given);
    let as_formula = || {
        let mut read = as_formula()?;
        read.slips.extend(code.whole_divisions());
        Ok(read)
    };
    let blame =
        |of_code: FormulaError, of_formula: FormulaError| if code.is_surely_code() { of_code } else { of_formula };
    if code.is_formula() {
        return as_formula().or_else(|of_formula| as_code().map_err(|of_code| blame(of_code, of_formula)));
    }
    as_code().or_else(|of_code| match as_formula() {
        // Only what an earlier release read is still read as a formula.
        Ok(read) if read.format == OF_WHOLE_PROBLEMS && code.is_surely_code() => Err(of_code),
        read => read.map_err(|of_formula| blame(of_code, of_formula)),
    })
}

/// An `a = b` whose a was typed at one of `equations` is a constraint.
fn read_formula(text: &str, kind: Kind, given: Given<'_>, equations: &[usize]) -> Result<Interpretation, FormulaError> {
    let source = SourceText::new(text, kind)?;
    let outline = Outline::of(&source, kind, equations)?;
    let lexicon = Lexicon::of(&source, &outline, given);
    let mut trees = TreeMaker { source: &source, lexicon, n: given.n, expressions: Vec::new() };
    let mut problem = trees.problem(&outline, kind)?;
    problem.override_values(given, source.whole())?;
    problem.find_conditions_among_bounds();
    let roles = letters::assign(&mut problem, kind, given.n)?;
    let found = equations_among_definitions(&problem, &roles);
    if kind == Kind::Function && equations.is_empty() && !found.is_empty() {
        return read_formula(text, kind, given, &found);
    }

    let TreeMaker { lexicon, expressions, .. } = &trees;
    let slips = trees.slips(&problem);
    let outputs =
        Outputs { source: &source, outline: &outline, lexicon, expressions, problem: &problem, roles: &roles };
    Ok(Interpretation { format: outputs.oldest_format(), problem, roles, slips })
}

/// Where the `xy` of `x + 2y where xy = 8` was typed, or the x of `where x = y^2 - x`.
fn equations_among_definitions(problem: &PosedProblem, roles: &Roles) -> Vec<usize> {
    let unused = problem.unused_definitions();
    let is_equation = |definition: &&Definition| {
        let (key, value) = (&definition.name.key, &definition.value);
        let letters: Vec<String> = key.chars().map(String::from).collect();
        let is_variable = |letter: &String| roles.variables.iter().any(|own| own.eq_ignore_ascii_case(letter));
        let is_standard = |letter: &String| STANDARD_LETTERS.contains(&letter.as_str());
        let is_product = letters.len() > 1 && letters.iter().any(is_variable);
        let is_number = !value.has(|node| matches!(node, Node::Variable(_)));
        (is_product
            && unused.contains(definition)
            && letters.iter().all(|letter| is_variable(letter) || is_standard(letter)))
            || (is_product && is_number && letters.iter().all(is_standard) && letters[0] != letters[1])
            || (is_standard(key) && definition.is_mentioned_in(value))
    };
    problem.definitions.iter().filter(is_equation).map(|definition| definition.name.span.start).collect()
}

/// `code` is the first `length` characters of the text, and constraints may follow it.
fn read_code(code: &Code, text: &str, length: usize, given: Given<'_>) -> Result<Interpretation, FormulaError> {
    let Translation { mut problem, counting, mut slips } = code.translate(given)?;
    let source = SourceText::after_code(text, length, Kind::Function)?;
    let outline = Outline::of_clauses(&source)?;
    let mut lexicon = Lexicon::of(&source, &outline, given);
    problem.names.keys().for_each(|key| lexicon.declare(problem.names.spelling(key)));
    lexicon.names = problem.names.clone();
    let mut trees = TreeMaker { source: &source, lexicon, n: given.n, expressions: Vec::new() };
    trees.statements(&outline, &mut problem)?;
    problem.number_standard_letters();
    problem.override_values(given, source.whole())?;
    problem.find_conditions_among_bounds();
    let mut roles = letters::assign(&mut problem, Kind::Function, given.n)?;
    roles.counting.extend(counting);
    slips.extend(trees.slips(&problem).into_iter().filter(|slip| slip.span.start >= length));
    Ok(Interpretation { problem, roles, slips, format: OF_WHOLE_PROBLEMS })
}

/// Reads text that is only a domain.
pub fn read_bounds(text: &str) -> Result<Vec<Bounds>, FormulaError> {
    let source = SourceText::new(text, Kind::Function)?;
    let mut trees = TreeMaker { source: &source, lexicon: Lexicon::default(), n: None, expressions: Vec::new() };
    let mut all: Vec<Bounds> = Vec::new();
    for statement in Outline::of_clauses(&source)?.statements {
        match statement {
            Statement::Constraint(text, _) | Statement::Shape(text, _) => {
                return Err(source.error(text, "this is a constraint, not a range; give it after \"subject to\""));
            }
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
        let mut problem = PosedProblem { sense: outline.sense.clone(), arguments, ..PosedProblem::of(tree) };
        self.statements(outline, &mut problem)?;
        Ok(problem)
    }

    fn statements(&mut self, outline: &Outline<'a>, problem: &mut PosedProblem) -> Result<(), FormulaError> {
        for statement in &outline.statements {
            match statement {
                Statement::Assignment(assignment) => {
                    let definition = self.definition(assignment)?;
                    // `x1 = x(1)` only says what x1 means anyway.
                    let is_same = matches!(&definition.value, Node::Letter(own) if own.key == definition.name.key);
                    problem
                        .definitions
                        .extend((!is_same || !assignment.value.ends_with([')', ']'])).then_some(definition));
                }
                Statement::Range(range) => problem.bounds.extend(self.bounds(range)?),
                Statement::Constraint(text, side) => problem.conditions.push(self.condition(text, *side)?),
                Statement::Shape(text, shape) => {
                    let parts = shape.parts.iter().map(|part| self.value(part)).collect::<Result<_, _>>()?;
                    problem.shapes.push(NamedShape {
                        figure: shape.figure,
                        side: shape.side,
                        parts,
                        span: self.source.span(text),
                    });
                }
            }
        }
        problem.names = self.lexicon.names.clone();
        Ok(())
    }

    /// `side` is what a word such as `inside` makes of an equation.
    fn condition(&mut self, text: &'a str, side: Option<Relation>) -> Result<Condition, FormulaError> {
        let tokens = lexer::tokens(self.source, text, &mut self.lexicon, Kind::Function)?;
        let (mut tree, shorthand) = grammar::parse_condition(&tokens, &self.lexicon, self.n)?;
        self.expressions.push(Expression { tokens, shorthand });
        if let (Some(side), Node::Chain { links, .. }) = (side, &mut tree)
            && let [Link { operator: Operator::Compare(relation @ Relation::Equal), operand }] = &mut links[..]
        {
            let is_size =
                !operand.has(|node| matches!(node, Node::Letter(letter) if STANDARD_LETTERS.contains(&letter.stem())));
            if side != Relation::Equal && !is_size {
                return Err(self
                    .source
                    .error(text, "it is not clear which side of this is meant; write it with <= or >="));
            }
            *relation = side;
        }
        Ok(Condition { tree, span: self.source.span(text) })
    }

    fn slips(&self, problem: &PosedProblem) -> Vec<Slip> {
        let misread =
            self.expressions.iter().flat_map(|read| doubts::find(&read.tokens, &self.lexicon, &self.source.typed));
        let unused = problem.unused_definitions().into_iter().filter_map(|Definition { name, place, .. }| {
            Some(Slip::unused(name.span.start..place.as_ref()?.end, problem.names.spelling(&name.key)))
        });
        misread.chain(unused).collect()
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
        // The 0 of `positive x` was not typed.
        let typed = [range.lo, range.variable, range.hi]
            .into_iter()
            .flatten()
            .filter(|part| self.source.before(part).len() < self.source.text.len());
        let spans = typed.map(|part| self.source.span(part));
        let span = spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end)).unwrap_or_default();
        Ok(Some(Bounds { variable, lo, hi, is_strict: range.is_strict, is_constraining: range.is_constraining, span }))
    }
}
