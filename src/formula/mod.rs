//! From typed text to numbers.
//!
//! `read` makes a `tree` of whatever people type, and `print` writes it back. `expand` writes it out in
//! full for a `program`, which runs on f64 and on intervals with derivatives. `build` joins these.

mod axes;
mod build;
mod composites;
mod constraints;
mod error;
mod expand;
mod names;
mod pieces;
mod program;
mod ranges;
mod read;
mod sense;
mod shapes;
mod spelling;
pub mod tree;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub use build::{Doubt, Parameter};
pub use constraints::{Constraint, Limit, Walls};
pub use error::{FormulaError, Mend};
#[cfg(feature = "internals")]
pub use names::FUNCTIONS;
pub use program::{END_SLIVER, Enclosure, Failure, Flaw, Gradients, Program};
pub use ranges::Ranges;
pub use sense::Sense;
pub use tree::latex::{latex_name, latex_sign};

use crate::base::MAX_N;
use axes::Axes;
use spelling::Names;
use tree::print::{Notation, Printer};
use tree::{Definition, LARGEST_WHOLE, Node};

pub const MAX_LENGTH: usize = 10_000;
/// Pasted code may have 10,000 data values.
pub const MAX_CODE_LENGTH: usize = 200_000;
pub const MAX_CONSTRAINTS: usize = 50;
pub const MAX_NESTING: usize = 200;
pub const MAX_TERMS: usize = 10_000;
pub const MAX_PARAMETERS: usize = 20;

/// What the text describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Set,
}

impl Kind {
    pub fn pick<T>(self, of_function: T, of_set: T) -> T {
        match self {
            Self::Function => of_function,
            Self::Set => of_set,
        }
    }
}

/// What is known of a formula apart from its text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Given<'a> {
    /// How many variables the domain has. A set's last variable becomes the next: the height.
    pub n: Option<usize>,
    /// Values for letters, which override those in the text.
    pub parameters: Option<&'a BTreeMap<String, f64>>,
    /// Maximising overrides a `min` in the text.
    pub sense: Sense,
}

/// A function, or a set as the points where a function is at least 0.
#[derive(Clone, Debug)]
pub struct Formula {
    /// As it was read.
    pub tree: Node,
    /// The values of its letters, in the order typed.
    pub definitions: Vec<Definition>,
    /// The definitions that are numbers.
    pub parameters: Vec<Parameter>,
    /// The domain that the text gives, if any.
    pub ranges: Ranges,
    /// If there are any, the ranges that the text gives by name are among them too.
    pub constraints: Vec<Constraint>,
    pub sense: Sense,
    /// Where the text says to minimise or to maximise.
    pub sense_words: Option<Range<usize>>,
    pub doubt: Option<Doubt>,
    /// The oldest format of lesson files in which the text means this.
    pub format: u8,
    /// When maximising, that of −f.
    pub program: Program,
    axes: Axes,
    names: Names,
    /// The variables that it has.
    used: BTreeSet<usize>,
    /// What the program was made from, if it has constraints, or pieces that may leave a gap.
    expanded: Option<Node>,
}

impl Formula {
    pub fn function(text: &str) -> Result<Self, FormulaError> {
        Self::read(text, Kind::Function, Given::default())
    }

    /// One more than the index of the last variable used.
    pub fn arity(&self) -> usize {
        self.used.last().map_or(0, |last| last + 1)
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.used.contains(&variable)
    }

    pub fn count_used(&self) -> usize {
        self.used.len()
    }

    /// The axis of the variable with this key.
    pub fn axis(&self, key: &str) -> Option<usize> {
        self.axes.axis(key)
    }

    /// Whether a range for this key serves every variable, as one for `x_i` does.
    pub fn is_every_variable(&self, key: &str) -> bool {
        self.axes.serves_all(key)
    }

    /// The name of variable `axis` among `n`, as mathematics: `θ`, `x1`, `a_1`.
    pub fn symbol(&self, axis: usize, n: usize) -> String {
        self.axes.key(axis, n)
    }

    /// The name of variable `axis` among `n`, as it was typed.
    pub fn variable_name(&self, axis: usize, n: usize) -> String {
        self.names.spelling(&self.symbol(axis, n)).to_owned()
    }

    /// As it was read, in ASCII apart from its letters, with the names that `n` variables have.
    pub fn plain(&self, n: usize) -> String {
        self.write(&self.tree, &self.constraints, &self.axes, n, Notation::Plain)
    }

    /// As it was read, with mathematical signs.
    pub fn pretty(&self, n: usize) -> String {
        self.write(&self.tree, &self.constraints, &self.axes, n, Notation::Pretty)
    }

    /// As it was read, for LaTeX's mathematics mode.
    pub fn latex(&self, n: usize) -> String {
        self.write(&self.tree, &self.constraints, &self.axes, n, Notation::Latex)
    }

    /// One of its constraints, as `plain` writes it.
    pub fn plain_constraint(&self, constraint: &Constraint, n: usize) -> String {
        self.printer(&self.axes, n, Notation::Plain).constraint(&constraint.tree)
    }

    /// Likewise, as `pretty` does.
    pub fn pretty_constraint(&self, constraint: &Constraint, n: usize) -> String {
        self.printer(&self.axes, n, Notation::Pretty).constraint(&constraint.tree)
    }

    /// The program with these walls round the region that the constraints allow.
    pub fn walled(&self, walls: &Walls) -> Result<Program, FormulaError> {
        self.expanded.as_ref().map_or_else(|| Ok(self.program.clone()), |f| walls.around(f, &self.constraints))
    }

    /// What the program computes, as text that reads back with its variables in the same order.
    pub fn minimised(&self, n: usize) -> String {
        let tree = self.sense.pick(self.tree.clone(), self.tree.clone().negated());
        let Axes::Own(keys) = &self.axes else { return self.write(&tree, &[], &self.axes, n, Notation::Plain) };
        // Scripts rely on `f(a, b) = a b` coming back as `x*y`.
        if self.format == 1 {
            return self.write(&tree, &[], &Axes::Standard, n, Notation::Plain);
        }
        let text = self.write(&tree, &[], &self.axes, n, Notation::Plain);
        if self.tree.is_condition() || Self::function(&text).is_ok_and(|again| again.axes == self.axes) {
            return text;
        }
        let names: Vec<&str> = keys.iter().take(n).map(|key| self.names.spelling(key)).collect();
        format!("f({}) = {text}", names.join(", "))
    }

    fn spell(&self, key: &str, notation: Notation) -> String {
        if notation == Notation::Latex { latex_name(key) } else { self.names.spelling(key).to_owned() }
    }

    fn printer(&self, axes: &Axes, n: usize, notation: Notation) -> Printer<'_> {
        let variables = (0..self.arity().max(MAX_N + 1)).map(|axis| self.spell(&axes.key(axis, n), notation)).collect();
        Printer { notation, variables, names: &self.names }
    }

    fn write(&self, tree: &Node, constraints: &[Constraint], axes: &Axes, n: usize, notation: Notation) -> String {
        let (spell, printer) = (|key: &str| self.spell(key, notation), self.printer(axes, n, notation));
        let definition = |Definition { name, index, value, .. }: &Definition| {
            let subscript = index.as_ref().map_or(String::new(), |index| format!("_{index}"));
            let name = if notation == Notation::Latex {
                spell(&format!("{}{subscript}", name.key))
            } else {
                spell(&name.key) + &subscript
            };
            format!("{name} = {}", printer.write(value))
        };
        let clause = |words: &str, items: Vec<String>| match notation {
            _ if items.is_empty() => String::new(),
            Notation::Latex => format!(" \\mbox{{ {words} }} {}", items.join(", ")),
            _ => format!(" {words} {}", items.join(", ")),
        };
        printer.write(tree)
            + &clause("subject to", constraints.iter().map(|constraint| printer.constraint(&constraint.tree)).collect())
            + &clause("where", self.definitions.iter().map(definition).collect())
    }

    /// Whether it has pieces with no value for "otherwise".
    pub fn may_have_gap(&self) -> bool {
        self.expanded.as_ref().is_some_and(build::has_gap)
    }

    /// The pieces that leave `x` out, if that is why the formula has no value there.
    pub fn gap_at(&self, x: &[f64]) -> Option<Range<usize>> {
        const MOST_TRIED: usize = 8;
        let gapped = self.expanded.as_ref()?;
        if !self.program.value(x).is_nan() {
            return None;
        }
        let mut places: Vec<Range<usize>> = Vec::new();
        gapped.walk(|node| match node {
            Node::Pieces(pieces) if pieces.otherwise.is_none() && !places.contains(&pieces.span) => {
                places.push(pieces.span.clone())
            }
            _ => {}
        });
        places.truncate(MOST_TRIED);
        // The culprit is the first whose filling, with that of those before it, gives a value.
        let mut filled = gapped.clone();
        places.into_iter().find(|place| {
            filled.visit(&mut |node| match node {
                Node::Pieces(pieces) if pieces.span == *place => drop(pieces.otherwise.get_or_insert(Node::whole(1))),
                _ => {}
            });
            Program::compile(&filled).is_ok_and(|program| !program.value(x).is_nan())
        })
    }
}

/// A finite number, which may be written as a formula such as `2pi`.
pub fn constant(text: &str) -> Result<f64, String> {
    // A longer text has more digits than an f64, or many zeros.
    const LONGEST_PLAIN: usize = 32;
    // Most are written plainly, and reading a formula for each end of a box would take longer than a small run.
    let is_plain = |value: &f64| {
        value.abs() < LARGEST_WHOLE
            && text.len() < LONGEST_PLAIN
            && text.strip_suffix(".0").unwrap_or(text) == value.to_string()
    };
    if let Some(value) = text.parse::<f64>().ok().filter(is_plain) {
        return Ok(value + 0.0);
    }
    let formula = Formula::function(text).map_err(|error| format!("\"{text}\" is not a number: {error}"))?;
    if formula.arity() > 0 {
        return Err(format!("\"{text}\" is not a number: it has a variable"));
    } else if !formula.ranges.is_empty() || formula.sense_words.is_some() {
        return Err(format!("\"{text}\" is not a number"));
    }
    let value = formula.program.value(&[]);
    value.is_finite().then_some(value).ok_or_else(|| format!("\"{text}\" is not a finite number"))
}

/// The name of a parameter that is given apart from the text, if it can be one.
pub fn parameter_name(text: &str) -> Result<String, String> {
    const LONGEST_NAME: usize = 64;
    let name = text.trim();
    let is_word = name.trim_start_matches('\\').starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_{}\\".contains(c))
        && name.len() <= LONGEST_NAME;
    if is_word && (name == "gamma" || names::function(&name.to_lowercase()).is_none()) {
        return Ok(name.to_owned());
    }
    Err(format!("\"{name:.60}\" cannot name a parameter; use a letter or a word"))
}

/// Whether two names are spellings of one letter, as `theta` and `θ` are.
pub fn is_same_name(a: &str, b: &str) -> bool {
    spelling::key(a) == spelling::key(b)
}
