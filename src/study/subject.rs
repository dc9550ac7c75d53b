//! What is to be minimised, read and named: a function, or a set known by its inequality.

use super::Refusal;
use crate::base::{Interval, number};
use crate::domain::{Shape, check_range};
use crate::formula::{Formula, FormulaError, Kind, Program, Sense, Walls, latex_name};
use crate::lesson::{Landscape, Problem};
use crate::solver::Objective;

#[derive(Debug)]
pub struct Subject {
    pub formula: Formula,
    /// With constraints, once their region has been searched: the walls round it, and f with those walls.
    walled: Option<(Walls, Program)>,
    pub n: usize,
    /// When maximising, `program` and every height of the run are those of −f.
    pub sense: Sense,
    /// What all the rest was read from.
    pub(super) landscape: Landscape,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.landscape == other.landscape && self.walls() == other.walls()
    }
}

impl Subject {
    pub(super) fn of(landscape: Landscape) -> Result<Self, FormulaError> {
        let formula = landscape.formula()?;
        Ok(Self { sense: formula.sense, formula, walled: None, n: landscape.n, landscape })
    }

    pub(super) fn walled(&self, walls: Walls) -> Result<Self, FormulaError> {
        let program = self.formula.walled(&walls)?;
        Ok(Self {
            formula: self.formula.clone(),
            walled: Some((walls, program)),
            landscape: self.landscape.clone(),
            ..*self
        })
    }

    pub fn walls(&self) -> Option<&Walls> {
        self.walled.as_ref().map(|(walls, _)| walls)
    }

    pub fn is_constrained(&self) -> bool {
        !self.formula.constraints.is_empty()
    }

    pub fn pretty_constraint(&self, index: usize) -> String {
        self.formula.pretty_constraint(&self.formula.constraints[index], self.variables())
    }

    pub fn read(problem: &Problem) -> Result<Self, Refusal> {
        let landscape = problem.landscape();
        let heights = landscape.goal.heights();
        if heights.is_some() && problem.sense == Sense::Maximise {
            return Err(Refusal::Invalid(
                "a set has a lowest point to find, but no maximum; maximise a function".to_owned(),
            ));
        }
        let subject = Self::of(landscape)?;
        let (given, needed) = (subject.variables(), subject.formula.arity().max(1));
        if needed > given {
            let missing = (given..needed).find(|axis| subject.formula.uses(*axis)).unwrap_or(given);
            let name = subject.formula.variable_name(missing, needed);
            let doubt = subject.formula.doubt.as_ref().map_or(String::new(), |doubt| format!(". {}", doubt.message));
            return Err(Refusal::Invalid(format!(
                "{name} has no range: the formula needs {needed} variables and the domain gives {given}{doubt}"
            )));
        }
        if let Shape::Box(ranges) = &problem.shape {
            for (axis, range) in ranges.iter().enumerate() {
                check_range(&subject.variable_name(axis), *range).map_err(Refusal::Invalid)?;
            }
        }
        if let Some(heights) = heights {
            check_range(&subject.height_name(), heights).map_err(Refusal::Invalid)?;
            if heights.abs().hi > 1e100 {
                return Err(Refusal::Invalid("the range of the height is too large; keep it within 1e100".to_owned()));
            }
        }
        Ok(subject)
    }

    /// What the run is made on.
    pub fn program(&self) -> &Program {
        self.walled.as_ref().map_or(&self.formula.program, |(_, program)| program)
    }

    pub fn kind(&self) -> Kind {
        self.landscape.goal.kind()
    }

    /// How many variables the formula may use: the domain's, and a set's height.
    pub fn variables(&self) -> usize {
        self.landscape.variables()
    }

    pub fn variable_name(&self, axis: usize) -> String {
        self.formula.variable_name(axis, self.variables())
    }

    pub fn height_name(&self) -> String {
        self.kind().pick("f".to_owned(), self.variable_name(self.n))
    }

    /// "t = 2" or "(1, 2)", with each coordinate down to the decade of `resolution`.
    pub fn place(&self, x: &[f64], resolution: f64) -> String {
        match x {
            [only] => format!("{} = {}", self.variable_name(0), number::resolved(*only, resolution)),
            _ => number::place(x, resolution),
        }
    }

    /// "0 <= x <= 3, -1 <= y <= 1".
    pub fn box_in_words(&self, ranges: &[Interval]) -> String {
        let side = |(axis, range): (usize, &Interval)| {
            let [lo, hi] = [range.lo, range.hi].map(|end| number::significant(end, 9));
            format!("{lo} <= {} <= {hi}", self.variable_name(axis))
        };
        ranges.iter().enumerate().map(side).collect::<Vec<String>>().join(", ")
    }

    /// The refusal to give if f is undefined at `x` because no piece applies there.
    pub fn gap_at(&self, x: &[f64], resolution: f64) -> Option<Refusal> {
        self.function()?;
        let span = self.formula.gap_at(x)?;
        let message = format!(
            "these pieces leave a gap: f is undefined at {}; add a piece for otherwise, or narrow the domain",
            self.place(x, resolution)
        );
        Some(FormulaError { span, message, mend: None }.into())
    }

    pub fn plain(&self) -> String {
        self.formula.plain(self.variables())
    }

    pub fn pretty(&self) -> String {
        self.formula.pretty(self.variables())
    }

    /// "f(x, y) =", with each variable spelt in this way. A set has none.
    fn signature_with(&self, spell: impl Fn(usize) -> String) -> Option<String> {
        let names: Vec<String> = (0..self.n).map(spell).collect();
        self.function().map(|_| format!("f({}) =", names.join(", ")))
    }

    pub fn signature(&self) -> Option<String> {
        self.signature_with(|axis| self.variable_name(axis))
    }

    /// "f(x) = x²", or the inequality.
    pub fn statement(&self) -> String {
        self.signature().map_or_else(|| self.pretty(), |lead| format!("{lead} {}", self.pretty()))
    }

    /// The same, for LaTeX's mathematics mode.
    pub fn latex_statement(&self) -> String {
        let (formula, count) = (&self.formula, self.variables());
        let lead = self.signature_with(|axis| latex_name(&formula.symbol(axis, count)));
        lead.map_or_else(|| formula.latex(count), |lead| format!("{lead} {}", formula.latex(count)))
    }
}
