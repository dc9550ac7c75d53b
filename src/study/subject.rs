//! What is to be minimised, read and named: a function, or a set known by its inequality.

use super::Refusal;
use crate::base::{Interval, number};
use crate::domain::check_range;
use crate::formula::{Formula, Program, Sense};
use crate::lesson::{Goal, Problem};

#[derive(Debug)]
pub struct Subject {
    pub formula: Formula,
    /// For a set, the range of its last variable.
    pub heights: Option<Interval>,
    pub n: usize,
    /// When maximising, `program` and every height of the run are those of −f.
    pub sense: Sense,
}

impl Subject {
    pub fn read(problem: &Problem) -> Result<Self, Refusal> {
        let (goal, n, sense) = (&problem.goal, problem.shape.n(), problem.sense);
        let heights = goal.heights();
        let formula = match goal {
            Goal::Function(text) => Formula::function(text)?.in_sense(sense),
            Goal::Set { text, .. } => Formula::set(text, Some(n))?,
        };
        let subject = Self { formula, heights, n, sense };
        let (given, needed) = (subject.variables(), subject.formula.arity().max(1));
        if needed > given {
            let missing = (given..needed).find(|axis| subject.formula.uses(*axis)).unwrap_or(given);
            let name = number::variable(missing, needed);
            return Err(Refusal::Invalid(format!(
                "{name} has no range: the formula needs {needed} variables and the domain gives {given}"
            )));
        }
        if let Some(heights) = heights {
            check_range(&subject.height_name(), heights).map_err(Refusal::Invalid)?;
            if heights.abs().hi > 1e100 {
                return Err(Refusal::Invalid("the range of the height is too large; keep it within 1e100".to_owned()));
            }
        }
        Ok(subject)
    }

    pub fn program(&self) -> &Program {
        &self.formula.program
    }

    /// How many variables the formula may use: the domain's, and a set's height.
    pub fn variables(&self) -> usize {
        self.n + usize::from(self.heights.is_some())
    }

    pub fn variable_name(&self, axis: usize) -> String {
        number::variable(axis, self.variables())
    }

    pub fn height_name(&self) -> String {
        if self.heights.is_some() { self.variable_name(self.n) } else { "f".to_owned() }
    }

    pub fn plain(&self) -> String {
        self.formula.plain(self.variables())
    }

    pub fn pretty(&self) -> String {
        self.formula.pretty(self.variables())
    }

    /// "f(x, y) =".
    pub fn signature(&self) -> String {
        let names: Vec<String> = (0..self.n).map(|axis| self.variable_name(axis)).collect();
        format!("f({}) =", names.join(", "))
    }

    /// "f(x) = x²", or the inequality.
    pub fn statement(&self) -> String {
        if self.heights.is_some() { self.pretty() } else { format!("{} {}", self.signature(), self.pretty()) }
    }
}
