//! Which version of the file format a lesson needs. A file is written in the oldest that can hold it.

use crate::formula::Sense;
use crate::lesson::callout::{Anchor, Callout, Landmark};
use crate::lesson::{Contender, DEFAULT_RANGE, Lesson, ViewKind};
use crate::solver::{Acceleration, Method};

/// The newest that this program reads.
pub const FORMAT: i64 = 3;

/// The format that first held something, and whether a lesson has that.
type Feature = (i64, fn(&Lesson) -> bool);

/// All that an earlier release would refuse, or read in another way. The reader has the rows for a formula's text.
const FEATURES: [Feature; 13] = [
    (2, |lesson| lesson.problem.acceleration == Acceleration::Legible),
    (2, |lesson| lesson.problem.sense == Sense::Maximise),
    (2, |lesson| !lesson.problem.parameters.is_empty()),
    (2, |Lesson { problem, .. }| {
        problem.method == Method::Manual
            || problem.rival.is_some_and(|rival| rival.method == Some(Contender::Method(Method::Manual)))
    }),
    (2, |lesson| lesson.view.is_revealed || lesson.view.is_mystery),
    (2, |lesson| {
        matches!(lesson.view.kind, Some(ViewKind::Section | ViewKind::Wells | ViewKind::Story | ViewKind::Reduction))
    }),
    (2, |lesson| lesson.view.section.is_some()),
    (2, |Lesson { problem, .. }| {
        problem.is_box_chosen && problem.shape.bounds().iter().any(|side| *side != DEFAULT_RANGE)
    }),
    (3, |Lesson { problem, .. }| problem.is_box_chosen && !problem.has_default_box()),
    (3, |lesson| lesson.callouts.iter().any(|Callout { at, stays, .. }| *stays || !matches!(at, Anchor::Named(_)))),
    (3, |lesson| {
        let newer = [Landmark::Rival, Landmark::Face, Landmark::Faces].map(Anchor::Named);
        lesson.callouts.iter().any(|callout| newer.contains(&callout.at))
    }),
    (3, |lesson| lesson.problem.rival.is_some_and(|rival| rival.is_plain()) || lesson.view.shows_starts),
    (3, |lesson| lesson.query.is_some()),
];

impl Lesson {
    /// As a file of its own. Before format 3, only a slide had callouts.
    pub fn format(&self) -> i64 {
        if self.callouts.is_empty() { self.format_from(1) } else { self.format_from(3) }
    }

    /// As a slide. Lectures began with format 2.
    pub fn format_as_slide(&self) -> i64 {
        self.format_from(2)
    }

    fn format_from(&self, oldest: i64) -> i64 {
        let of_text = self.problem.formula().map_or(oldest, |formula| formula.format.into());
        let needed = FEATURES.iter().filter(|(_, has)| has(self)).map(|(format, _)| *format);
        needed.fold(oldest.max(of_text), i64::max)
    }
}
