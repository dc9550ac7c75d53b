//! A lecture: slides that one clicker goes through, each a lesson with a number of presses to spend on it.

pub mod builtin;
mod read;
mod write;

use std::path::Path;

use crate::base::Watch;
use crate::lesson::callout::Callout;
use crate::lesson::{self, Lesson, Problem};
use crate::record::{Position, Stage};
use crate::study::{Refusal, Study};

pub const MAX_SLIDES: usize = 200;
/// No slide takes more presses than this.
const MOST_STEPS: usize = 5_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lecture {
    pub title: String,
    /// A lecture that is read from a file has at least one.
    pub slides: Vec<Slide>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    pub lesson: Lesson,
    /// The presses spent here after the slide appears; without it, to the end of the run.
    pub steps: Option<usize>,
    /// Shown with the slide's first picture.
    pub callouts: Vec<Callout>,
}

impl From<Lesson> for Slide {
    fn from(lesson: Lesson) -> Self {
        Self { lesson, steps: None, callouts: Vec::new() }
    }
}

impl Slide {
    /// What the clicker shows here, in order. There is always one.
    pub fn positions(&self, study: &Study) -> Vec<Position> {
        let next = |at: &Position| {
            Some(at.next(self.lesson.step, &study.record, study.is_polished())).filter(|next| next != at)
        };
        let first = study.position_within(self.lesson.position.unwrap_or_default());
        std::iter::successors(Some(first), next).take(1 + self.steps.unwrap_or(MOST_STEPS).min(MOST_STEPS)).collect()
    }
}

/// A slide's run, with all that its pictures need.
pub fn solve(problem: &Problem, watch: &Watch) -> Result<Study, Refusal> {
    let mut study = Study::solve(problem, watch)?;
    study.find_minima(watch);
    Ok(study)
}

/// Sorts the positions of one run by time.
pub fn time_of(position: Position) -> impl Ord {
    let within = match position.stage {
        Stage::Domain => (0, 0),
        Stage::Vertices => (0, 1),
        Stage::Cones => (0, 2),
        Stage::Evaluate(index) => (index + 1, 0),
        Stage::DropCone(index) => (index + 1, 1),
        Stage::Keep(index) => (index + 1, 2),
        Stage::Reduced => (usize::MAX, 0),
        Stage::Eliminated => (usize::MAX, 1),
        Stage::Polished => (usize::MAX, 2),
    };
    (position.iteration, within)
}

/// What a file or a built-in name holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    Lesson(Box<Lesson>),
    Lecture(Lecture),
}

impl Document {
    pub fn from_toml(source: &str) -> Result<Self, String> {
        match read::lecture(source) {
            Some(lecture) => lecture.map(Self::Lecture),
            None => Lesson::from_toml(source).map(Self::from),
        }
    }

    pub fn load(path: &Path) -> Result<Self, String> {
        lesson::load::read_with(path, Self::from_toml)
    }
}

impl From<Lesson> for Document {
    fn from(lesson: Lesson) -> Self {
        Self::Lesson(Box::new(lesson))
    }
}
