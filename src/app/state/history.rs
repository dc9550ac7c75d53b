//! Undo and redo for edits to the problem, and the formulas used lately.

use super::Session;
use crate::lesson::Lesson;

const MOST_STEPS: usize = 200;
const MOST_RECENT: usize = 12;

/// Typing is one step until it has paused for this many seconds.
const PAUSE: f64 = 1.0;

/// What the user is in the middle of, which one undo should take back whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Dragging,
    Typing,
    Idle,
}

pub struct History {
    past: Vec<Lesson>,
    future: Vec<Lesson>,
    /// As it was before the edit under way.
    settled: Lesson,
    /// The text last seen, and when it changed.
    typed: (String, f64),
}

impl History {
    pub fn of(lesson: &Lesson) -> Self {
        Self { past: Vec::new(), future: Vec::new(), settled: lesson.clone(), typed: (String::new(), 0.0) }
    }
}

/// Newest first, each once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recent(pub Vec<String>);

impl Recent {
    pub fn add(&mut self, text: &str) {
        if self.0.first().is_none_or(|newest| newest != text) {
            self.0.retain(|known| known != text);
            self.0.insert(0, text.to_owned());
            self.0.truncate(MOST_RECENT);
        }
    }
}

impl Session {
    fn is_unsettled(&self) -> bool {
        self.lesson.problem != self.editing.history.settled.problem
    }

    /// Called on every frame, before it can edit anything.
    pub fn track_edits(&mut self, activity: Activity, now: f64) {
        let (typed, text) = (&mut self.editing.history.typed, self.lesson.problem.goal.text());
        if typed.0 != text {
            *typed = (text.to_owned(), now);
        }
        if activity == Activity::Idle
            || (activity == Activity::Typing && now - typed.1 > PAUSE && self.is_formula_unsettled())
        {
            self.settle();
        }
        if activity == Activity::Idle && self.editing.is_typed && self.reading().is_some() {
            self.editing.is_typed = false;
            self.recent.add(self.lesson.problem.goal.text());
        }
    }

    fn is_formula_unsettled(&self) -> bool {
        self.lesson.problem.goal.text() != self.editing.history.settled.problem.goal.text()
    }

    fn settle(&mut self) {
        if !self.is_unsettled() {
            // Undoing comes back to the step and the view that were left.
            (self.editing.history.settled.position, self.editing.history.settled.view) =
                (self.lesson.position, self.lesson.view);
            return;
        }
        let history = &mut self.editing.history;
        history.past.push(std::mem::replace(&mut history.settled, self.lesson.clone()));
        history.past.drain(..history.past.len().saturating_sub(MOST_STEPS));
        history.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        self.is_unsettled() || !self.editing.history.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.is_unsettled() && !self.editing.history.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.settle();
        if let Some(earlier) = self.editing.history.past.pop() {
            self.editing.history.future.push(self.lesson.clone());
            self.restore(earlier);
        }
    }

    pub fn redo(&mut self) {
        self.settle();
        if let Some(later) = self.editing.history.future.pop() {
            self.editing.history.past.push(self.lesson.clone());
            self.restore(later);
        }
    }

    /// Words that the user wrote stay; a built-in lesson's come and go with its function.
    fn restore(&mut self, other: Lesson) {
        let lesson = &mut self.lesson;
        let has_own_words =
            !(super::editing::is_builtin(lesson) || (lesson.title.is_empty() && lesson.notes.is_empty()));
        if !has_own_words && (super::editing::is_builtin(&other) || other.notes.is_empty()) {
            self.saved_notes.clone_from(&other.notes);
            (lesson.title, lesson.notes) = (other.title, other.notes);
        }
        (lesson.problem, lesson.position) = (other.problem, other.position);
        (lesson.view.camera, lesson.view.slice, lesson.view.section) =
            (other.view.camera, other.view.slice, other.view.section);
        self.editing.history.settled = lesson.clone();
    }
}
