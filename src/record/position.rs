//! A moment of a run, and the three sizes of step between moments.

use serde::{Deserialize, Serialize};

use super::Record;
use crate::base::{Choice, Extremes, Sample};

/// A moment within an iteration. The numbers count its evaluations from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stage {
    /// Iteration 0: only the domain.
    #[default]
    Domain,
    /// Iteration 0: the evaluations at the dual vertices.
    Vertices,
    /// Iteration 0: their cones.
    Cones,
    Evaluate(usize),
    DropCone(usize),
    Keep(usize),
    Reduced,
    Eliminated,
    /// After the last iteration: the local finish.
    Polished,
}

impl Choice for Stage {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("reduce", Self::Reduced),
        ("eliminate", Self::Eliminated),
        ("domain", Self::Domain),
        ("vertices", Self::Vertices),
        ("cones", Self::Cones),
        ("evaluate", Self::Evaluate(0)),
        ("cone", Self::DropCone(0)),
        ("keep", Self::Keep(0)),
        ("polish", Self::Polished),
    ];
}

impl Stage {
    pub fn evaluation(self) -> Option<usize> {
        match self {
            Self::Evaluate(index) | Self::DropCone(index) | Self::Keep(index) => Some(index),
            _ => None,
        }
    }

    pub fn with_evaluation(self, index: usize) -> Self {
        match self {
            Self::Evaluate(_) => Self::Evaluate(index),
            Self::DropCone(_) => Self::DropCone(index),
            Self::Keep(_) => Self::Keep(index),
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum StepSize {
    Iteration,
    /// Reduction, then elimination.
    #[default]
    Stage,
    Simplex,
}

impl Choice for StepSize {
    const NAMES: &'static [(&'static str, Self)] =
        &[("iteration", Self::Iteration), ("stage", Self::Stage), ("simplex", Self::Simplex)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub iteration: usize,
    pub stage: Stage,
}

impl Position {
    /// The end of any run.
    pub const END: Self = Self::new(usize::MAX, Stage::Polished);

    pub const fn new(iteration: usize, stage: Stage) -> Self {
        Self { iteration, stage }
    }

    pub const fn end_of(iteration: usize) -> Self {
        Self::new(iteration, Stage::Eliminated)
    }

    /// Whether the iteration's elimination has happened.
    pub fn is_complete(self) -> bool {
        matches!(self.stage, Stage::Eliminated | Stage::Polished)
    }

    /// The nearest moment that the run has.
    pub fn within(self, record: &Record, polished: bool) -> Self {
        let Some(row) = record.iterations.get(self.iteration) else {
            return if record.iterations.is_empty() {
                Self::default()
            } else if self.stage == Stage::Polished && polished {
                Self::new(record.last(), self.stage)
            } else {
                Self::end_of(record.last())
            };
        };
        let stage = match self.stage {
            Stage::Polished if polished && self.iteration == record.last() => Stage::Polished,
            Stage::Polished | Stage::Eliminated => Stage::Eliminated,
            Stage::Domain | Stage::Vertices if self.iteration == 0 => self.stage,
            _ if self.iteration == 0 => Stage::Cones,
            stage if stage.evaluation().is_some_and(|index| index < row.evaluations.len()) => stage,
            _ => Stage::Reduced,
        };
        Self { stage, ..self }
    }

    /// The next moment; this one at the end of the run.
    pub fn next(self, size: StepSize, record: &Record, polished: bool) -> Self {
        let i = self.iteration;
        let next = match (self.stage, size) {
            (Stage::Eliminated | Stage::Polished, _) if i == record.last() => Self::END,
            (Stage::Eliminated, StepSize::Iteration) => Self::end_of(i + 1),
            (Stage::Eliminated, StepSize::Stage) => Self::new(i + 1, Stage::Reduced),
            (Stage::Eliminated, StepSize::Simplex) => Self::new(i + 1, Stage::Evaluate(0)),
            (_, StepSize::Iteration) | (Stage::Cones | Stage::Reduced | Stage::Polished, _) => Self::end_of(i),
            (Stage::Domain, _) => Self::new(i, Stage::Vertices),
            (Stage::Vertices, _) => Self::new(i, Stage::Cones),
            (_, StepSize::Stage) => Self::new(i, Stage::Reduced),
            (Stage::Evaluate(index), _) => Self::new(i, Stage::DropCone(index)),
            (Stage::DropCone(index), _) => Self::new(i, Stage::Keep(index)),
            (Stage::Keep(index), _) => Self::new(i, Stage::Evaluate(index + 1)),
        };
        next.within(record, polished)
    }

    /// The moment before; this one at the start of the run.
    pub fn previous(self, size: StepSize, record: &Record) -> Self {
        let i = self.iteration;
        let before = i.checked_sub(1).map_or_else(Self::default, Self::end_of);
        let count = record.iterations.get(i).map_or(0, |row| row.evaluations.len());
        let previous = match (self.stage, size) {
            (Stage::Polished, _) => Self::end_of(i),
            (_, StepSize::Iteration) | (Stage::Domain | Stage::Vertices | Stage::Evaluate(0), _) => before,
            (Stage::Cones, _) => Self::new(i, Stage::Vertices),
            (Stage::Eliminated, _) => Self::new(i, Stage::Reduced),
            (_, StepSize::Stage) => before,
            (Stage::Reduced, _) => count.checked_sub(1).map_or(before, |last| Self::new(i, Stage::Keep(last))),
            (Stage::Keep(index), _) => Self::new(i, Stage::DropCone(index)),
            (Stage::DropCone(index), _) => Self::new(i, Stage::Evaluate(index)),
            (Stage::Evaluate(index), _) => Self::new(i, Stage::Keep(index - 1)),
        };
        previous.within(record, false)
    }

    /// How many evaluations have been made by now.
    pub fn evaluations(self, record: &Record) -> usize {
        match (record.iterations.get(self.iteration), self.stage) {
            (None, _) | (_, Stage::Domain) => 0,
            (Some(row), stage) => {
                stage.evaluation().map_or(row.evaluations.end, |index| row.evaluations.start + index + 1)
            }
        }
    }

    /// The best point that those evaluations have given.
    pub fn best(self, record: &Record) -> Option<Sample> {
        let earlier = self.iteration.checked_sub(1).map(|before| record.iterations[before].best);
        let offers =
            earlier.into_iter().chain(record.iterations[self.iteration].evaluations.start..self.evaluations(record));
        let heights = offers.filter_map(|index| Some((index, record.offered_height(index)?)));
        record.candidate(heights.least_by(|(_, height)| *height)?.0)
    }

    /// Sorts the positions of one run by time.
    pub fn time(self) -> impl Ord {
        let within = match self.stage {
            Stage::Domain => (0, 0),
            Stage::Vertices => (0, 1),
            Stage::Cones => (0, 2),
            Stage::Evaluate(index) => (index.saturating_add(1), 0),
            Stage::DropCone(index) => (index.saturating_add(1), 1),
            Stage::Keep(index) => (index.saturating_add(1), 2),
            Stage::Reduced => (usize::MAX, 0),
            Stage::Eliminated => (usize::MAX, 1),
            Stage::Polished => (usize::MAX, 2),
        };
        (self.iteration, within)
    }

    /// The moment at which a run has made `count` evaluations, or its end.
    pub fn after_evaluations(count: usize, record: &Record) -> Self {
        let i = record.iterations.partition_point(|row| row.evaluations.end < count);
        match record.iterations.get(i) {
            Some(row) if i > 0 && count < row.evaluations.end => {
                Self::new(i, Stage::Keep(count - row.evaluations.start - 1))
            }
            _ => Self::end_of(i).within(record, false),
        }
    }
}
