//! The warnings that a run carries, and the plain account of how it ended.

use serde::{Deserialize, Serialize};

use super::{Study, Subject};
use crate::base::{Choice, Interval, Point, number};
use crate::domain::Shape;
use crate::lesson::typed_ranges;
use crate::record::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Code {
    MTooSmall,
    MUnproved,
    SlopeUnbounded,
    /// Assumption 4.1 fails.
    OutsideDomain,
    NotAdmissible,
    /// The lowest point of a set lies beyond the heights searched.
    HeightRange,
    /// A set rises above the heights searched, away from its lowest point.
    HeightRangeLow,
    EpsRaised,
    /// f falls without limit.
    NoMinimum,
    /// Rounding swamps the values of f, or the bounds on its slope.
    LosesDigits,
    /// The independent proof found a lower point than the run did.
    LowerPoint,
    /// The text was more likely meant in another way, which the subject's formula has.
    AmbiguousReading,
    /// The formula's own domain has no end, and only part of it was searched.
    DomainCut,
    /// The memory held fewer simplexes than the budget allows.
    Memory,
    /// Part of the text has no say in the problem.
    UnusedText,
    /// The answer is on an edge of a box that the program chose.
    OnChosenEdge,
    /// The answer is on the edge of a constraint with < or >.
    OnStrictEdge,
}

impl Choice for Code {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("m-too-small", Self::MTooSmall),
        ("m-unproved", Self::MUnproved),
        ("slope-unbounded", Self::SlopeUnbounded),
        ("assumption-4.1", Self::OutsideDomain),
        ("not-admissible", Self::NotAdmissible),
        ("height-range", Self::HeightRange),
        ("height-range-partial", Self::HeightRangeLow),
        ("eps-raised", Self::EpsRaised),
        ("no-minimum", Self::NoMinimum),
        ("loses-digits", Self::LosesDigits),
        ("lower-point", Self::LowerPoint),
        ("ambiguous-reading", Self::AmbiguousReading),
        ("domain-cut", Self::DomainCut),
        ("memory", Self::Memory),
        ("unused-text", Self::UnusedText),
        ("on-chosen-edge", Self::OnChosenEdge),
        ("on-strict-edge", Self::OnStrictEdge),
    ];
}

impl Code {
    pub fn withdraws_guarantee(self) -> bool {
        !matches!(
            self,
            Self::HeightRangeLow
                | Self::EpsRaised
                | Self::AmbiguousReading
                | Self::DomainCut
                | Self::Memory
                | Self::UnusedText
                | Self::OnChosenEdge
                | Self::OnStrictEdge
        )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub code: Code,
    pub message: String,
    /// A point that shows the cause.
    pub witness: Option<Point>,
    /// A box to try instead.
    pub offer: Option<Vec<Interval>>,
}

impl Warning {
    pub fn new(code: Code, message: String) -> Self {
        Self { code, message, witness: None, offer: None }
    }

    pub(super) fn at(self, witness: Point) -> Self {
        Self { witness: Some(witness), ..self }
    }

    pub(super) fn loses_digits(subject: &Subject, x: Point, resolution: f64) -> Self {
        let place = if subject.n == 0 { String::new() } else { format!(" near {}", subject.place(&x, resolution)) };
        let message = format!("The formula loses its digits to rounding{place}, so the brackets are not guaranteed.");
        Self::new(Code::LosesDigits, message).at(x)
    }
}

impl Subject {
    /// What the user should check about the reading, before trusting a run on `shape`.
    pub fn doubts(&self, shape: &Shape) -> Vec<Warning> {
        let misread = self.formula.doubt.as_ref().map(|doubt| {
            Warning::new(
                if doubt.is_of_unused { Code::UnusedText } else { Code::AmbiguousReading },
                doubt.message.clone(),
            )
        });
        let (bounds, typed) = (shape.bounds(), typed_ranges(&self.formula, self.n));
        // Ranges with a name are constraints too, if there are any.
        let is_binding = self.is_constrained() && self.formula.ranges.by_position().is_none();
        let is_overridden = !is_binding && bounds.iter().zip(&typed).any(|(side, typed)| side.meet(*typed) != *side);
        let overridden = is_overridden.then(|| {
            let message = format!(
                "The domain, {}, replaces the range in the formula, and goes beyond it.",
                self.box_in_words(&bounds)
            );
            Warning::new(Code::UnusedText, message)
        });
        let cut = (self.formula.ranges.is_open() && !self.is_constrained()).then(|| {
            let message = format!(
                "The domain in the formula has no end, so only {} was searched.",
                self.box_in_words(&shape.bounds())
            );
            Warning::new(Code::DomainCut, message)
        });
        misread.into_iter().chain(overridden).chain(cut).collect()
    }
}

impl Study {
    pub fn warning(&self, code: Code) -> Option<&Warning> {
        self.warnings.iter().find(|warning| warning.code == code)
    }

    /// All that a user should be told: the warnings, and why the run stopped short if it did.
    pub fn remarks(&self) -> Vec<String> {
        let stopped_short = if self.record.status.is_some_and(Status::is_success) { None } else { self.ending() };
        self.warnings.iter().map(|warning| warning.message.clone()).chain(stopped_short).collect()
    }

    /// How the run ended, in a sentence; `None` while it goes on.
    pub fn ending(&self) -> Option<String> {
        let (eps, made) = (number::short(self.eps), number::counted(self.record.last(), "iteration"));
        Some(match self.record.status? {
            _ if self.warning(Code::NoMinimum).is_some() => {
                format!(
                    "Stopped after {made}: there is no {} to close in on.",
                    self.subject.sense.pick("minimum", "maximum")
                )
            }
            _ if self.answer.is_some_and(|answer| answer.is_finished_by_proof) => {
                format!("Stopped after {made}: a check with intervals has brought the gap below ε = {eps}.")
            }
            Status::Converged => format!("Converged after {made}: the gap is below ε = {eps}."),
            Status::IterationLimit => format!("Stopped after {made}, as asked."),
            Status::Budget => format!("Stopped after {made}: the budget is spent before the gap is below ε = {eps}."),
            Status::Precision => format!("Stopped after {made}: rounding errors are too large to reach ε = {eps}."),
            Status::Empty => format!("Stopped after {made}: nothing is left of the bracket, so M is too small."),
        })
    }
}
