//! A lecture: slides that one clicker goes through, each a lesson with a number of presses to spend on it.

pub mod builtin;
pub mod link;
mod read;
mod write;

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::Watch;
use crate::figure::scene::reason::next_loss_after;
use crate::lesson::{self, Lesson, Problem, Query};
use crate::record::Position;
use crate::study::{Refusal, Study};

pub const MAX_SLIDES: usize = 200;
/// No slide takes more presses than this.
const MOST_STEPS: usize = 5_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lecture {
    pub title: String,
    /// A lecture that is read from a file has at least one.
    pub slides: Vec<Slide>,
}

impl Lecture {
    /// Takes it even with a slide that cannot be run.
    pub fn load_draft(path: &Path) -> Result<Self, String> {
        match Document::load_draft(path)? {
            (Document::Lecture(lecture), _) => Ok(lecture),
            (Document::Lesson(_), _) => Err(format!("{} has no slides", path.display())),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    pub lesson: Lesson,
    /// The presses spent here after the slide appears; without it, to the end of the run.
    pub steps: Option<usize>,
}

/// What one press of the clicker shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Press {
    pub position: Position,
    pub query: Option<Query>,
    /// In a turn, whether the landscape is shown.
    pub is_revealed: bool,
}

impl Press {
    /// Sorts the presses of one run by time.
    pub fn time(self) -> impl Ord {
        (self.position.time(), self.is_revealed)
    }
}

impl From<Lesson> for Slide {
    fn from(mut lesson: Lesson) -> Self {
        // In a lesson, every label is there at every step.
        lesson.callouts.iter_mut().for_each(|callout| callout.stays = true);
        Self { lesson, steps: None }
    }
}

impl Slide {
    /// What the clicker shows here, in order. The press after a question answers it, and a turn that is still
    /// veiled at its end takes one more to reveal.
    pub fn presses(&self, study: &Study) -> Vec<Press> {
        let view = &self.lesson.view;
        let mut presses: Vec<Press> = self
            .positions(study)
            .into_iter()
            .map(|position| Press { position, query: None, is_revealed: view.is_revealed })
            .collect();
        presses[0].query = self.lesson.query;
        if self.lesson.query == Some(Query::NextWell)
            && let Some((position, rank)) = next_loss_after(study, presses[0].position)
        {
            let answer = Press { position, query: Some(Query::Well(rank)), ..presses[0] };
            presses.splice(1..presses.partition_point(|press| press.time() <= answer.time()), [answer]);
        }
        let veiled = presses.last().copied().filter(|last| study.is_veiled(view, last.position));
        presses.extend(veiled.map(|last| Press { is_revealed: true, ..last }));
        presses
    }

    /// How many presses lead from its first picture to `position`, or to the last one before it.
    pub fn steps_to(&self, position: Position, study: &Study) -> usize {
        let all = Self { steps: None, ..self.clone() }.positions(study);
        all.partition_point(|at| at.time() <= position.time()).saturating_sub(1)
    }

    /// The steps of the run that it shows. There is always one.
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

/// What a file or a built-in name holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    Lesson(Box<Lesson>),
    Lecture(Lecture),
}

impl Document {
    /// A lecture is refused if one of its slides cannot be run.
    pub fn from_toml(source: &str) -> Result<Self, String> {
        let (document, fault) = Self::draft_from_toml(source)?;
        fault.map_or(Ok(document), Err)
    }

    pub fn load(path: &Path) -> Result<Self, String> {
        lesson::load::read_with(path, Self::from_toml)
    }

    /// Opens a lecture even with a slide that cannot be run, so that it can be mended, and says which that is.
    pub fn load_draft(path: &Path) -> Result<(Self, Option<String>), String> {
        lesson::load::read_with(path, Self::draft_from_toml)
    }

    pub fn draft_from_toml(source: &str) -> Result<(Self, Option<String>), String> {
        match read::lecture(source) {
            Some(reading) => reading.map(|reading| (Self::Lecture(reading.lecture), reading.fault)),
            None => Lesson::from_toml(source).map(|lesson| (lesson.into(), None)),
        }
    }
}

impl From<Lesson> for Document {
    fn from(lesson: Lesson) -> Self {
        Self::Lesson(Box::new(lesson))
    }
}
