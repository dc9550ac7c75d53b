//! Undo and redo, of edits to the lesson and to the lecture alike.

use std::sync::Arc;

use super::{Session, Talk};
use crate::lecture::Lecture;
use crate::lesson::{Lesson, View};

const MOST_EDITS: usize = 200;
/// A burst is over once it has paused for this many seconds.
const PAUSE: f64 = 1.0;

/// What the user is in the middle of, which one undo should take back whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Dragging,
    /// Typing in this field, or turning the wheel.
    Burst(egui::Id),
    Idle,
}

/// All that the user is working on.
#[derive(Clone)]
struct Work {
    lesson: Lesson,
    lecture: Arc<Lecture>,
    slide: Option<usize>,
}

impl Work {
    /// Stepping, looking about and going to another slide are no edits.
    fn is_edit_of(&self, earlier: &Self) -> bool {
        let (new, old) = (&self.lesson, &earlier.lesson);
        self.lecture != earlier.lecture || new.problem != old.problem || new.words() != old.words()
    }
}

struct Edit {
    before: Work,
    after: Work,
}

pub struct History {
    past: Vec<Edit>,
    future: Vec<Edit>,
    latest: Work,
    /// The session's count of lessons opened, as it was for `latest`.
    openings: u64,
    /// How things stood before the edit under way.
    before: Option<Work>,
    activity: Activity,
    edited_at: f64,
}

impl History {
    pub fn new(session: &Session, talk: &Talk) -> Self {
        Self {
            past: Vec::new(),
            future: Vec::new(),
            latest: Work {
                lesson: session.lesson.clone(),
                lecture: Arc::new(talk.lecture.clone()),
                slide: talk.current,
            },
            openings: session.openings,
            before: None,
            activity: Activity::Idle,
            edited_at: 0.0,
        }
    }

    /// Takes note of whatever has changed since it was last called.
    pub fn track(&mut self, session: &Session, talk: &Talk, activity: Activity, now: f64) {
        let has_moved = std::mem::replace(&mut self.openings, session.openings) != session.openings;
        let is_new_burst = activity != self.activity || now - self.edited_at > PAUSE;
        if has_moved || (matches!(self.activity, Activity::Burst(_)) && is_new_burst) {
            self.settle();
        }
        let is_same_lecture = *self.latest.lecture == talk.lecture;
        if !is_same_lecture || self.latest.lesson != session.lesson || self.latest.slide != talk.current {
            let lecture =
                if is_same_lecture { Arc::clone(&self.latest.lecture) } else { Arc::new(talk.lecture.clone()) };
            let work = Work { lesson: session.lesson.clone(), lecture, slide: talk.current };
            let earlier = std::mem::replace(&mut self.latest, work);
            if !is_same_lecture || (!has_moved && self.latest.is_edit_of(&earlier)) {
                self.before.get_or_insert(earlier);
                self.edited_at = now;
            }
        }
        self.activity = activity;
        if activity == Activity::Idle {
            self.settle();
        }
    }

    fn settle(&mut self) {
        if let Some(before) = self.before.take().filter(|before| self.latest.is_edit_of(before)) {
            self.past.push(Edit { before, after: self.latest.clone() });
            self.past.drain(..self.past.len().saturating_sub(MOST_EDITS));
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        self.before.is_some() || !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        self.before.is_none() && !self.future.is_empty()
    }

    pub fn undo(&mut self, session: &mut Session, talk: &mut Talk) {
        self.settle();
        if let Some(edit) = self.past.pop() {
            self.restore(&edit.before, session, talk);
            self.future.push(edit);
        }
    }

    pub fn redo(&mut self, session: &mut Session, talk: &mut Talk) {
        self.settle();
        if let Some(edit) = self.future.pop() {
            self.restore(&edit.after, session, talk);
            self.past.push(edit);
        }
    }

    /// Goes to the slide and the step at which the edit was made, so that it is seen to be undone.
    fn restore(&mut self, work: &Work, session: &mut Session, talk: &mut Talk) {
        let (mut lesson, seen) = (work.lesson.clone(), session.lesson.view);
        if work.slide.is_none() && talk.current.is_none() {
            // Outside a slide, the choice of view is no part of the work.
            lesson.view = View { kind: seen.kind, layers: seen.layers, orbit: seen.orbit, ..lesson.view };
            session.lesson = lesson;
        } else {
            talk.show(lesson, session);
        }
        (talk.lecture, talk.current) = ((*work.lecture).clone(), work.slide);
        (self.latest, self.openings) = (Work { lesson: session.lesson.clone(), ..work.clone() }, session.openings);
    }
}
