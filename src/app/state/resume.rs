//! Decides what a new window shows: what it was asked for, or else what the last one was left with.

use std::path::PathBuf;

use super::remembered::{Kept, Preferences, Remembered};
use super::{Session, Talk};
use crate::lecture::{self, Document, Lecture};
use crate::lesson::{Lesson, Words, builtin};
use crate::platform::IS_PAGE;

pub struct Start {
    pub session: Session,
    pub talk: Talk,
    /// Where work has been put that could not be taken up.
    pub notices: Vec<String>,
}

impl Start {
    /// `document` was read from `file`, if that is given. A first launch opens the tour.
    pub fn new(
        document: Option<Document>,
        file: Option<PathBuf>,
        store: Option<&Remembered>,
        last: &Preferences,
    ) -> Self {
        let mut start = Self { session: Session::new(builtin::opening()), talk: Talk::default(), notices: Vec::new() };
        let lesson = store.and_then(|store| start.readable(store, Kept::Lesson, store.lesson()?));
        let lecture = store.and_then(|store| start.readable(store, Kept::Lecture, store.lecture()?));
        let talk = lecture.map(|lecture| resumed(lecture, last));
        if last.unsaved_notes
            && document.is_some()
            && lesson.is_some()
            && let Some(store) = store
        {
            start.set_aside(store, Kept::Lesson, "had unsaved notes or labels");
        }
        match (document, talk) {
            (Some(Document::Lesson(asked)), talk) => {
                start.session.open(*asked);
                start.talk = talk.filter(Talk::is_unsaved).unwrap_or_default();
            }
            (Some(Document::Lecture(_)), Some(talk)) if file.is_some() && talk.file == file => {
                start.take_up(talk, last.lecture.slide.or(Some(1)), lesson);
            }
            (Some(Document::Lecture(asked)), talk) => {
                if let Some(store) = store
                    && talk.is_some_and(|talk| talk.is_unsaved())
                {
                    start.set_aside(store, Kept::Lecture, "had unsaved changes");
                }
                start.take_up(Talk::new(asked, file), Some(1), None);
            }
            (None, None) if store.is_some() && lesson.is_none() && start.notices.is_empty() => {
                start.take_up(Talk::new(lecture::builtin::tour().clone(), None), Some(1), None);
            }
            (None, talk) => {
                start.take_up(talk.unwrap_or_default(), last.lecture.slide, lesson);
                if last.unsaved_notes {
                    start.session.saved_words = Words::default();
                }
            }
        }
        start
    }

    fn readable<T>(&mut self, store: &Remembered, kept: Kept, read: Result<T, String>) -> Option<T> {
        if read.is_err() {
            self.set_aside(store, kept, "could not be read");
        }
        read.ok()
    }

    fn set_aside(&mut self, store: &Remembered, kept: Kept, why: &str) {
        let notice = |path: PathBuf| {
            let place = if IS_PAGE { ", under File ▸ Open." } else { "" };
            let name = if IS_PAGE { path.file_name().unwrap_or_default() } else { path.as_os_str() };
            format!("The last {} {why}. It is kept as {}{place}", kept.noun(), name.display())
        };
        self.notices.extend(store.set_aside(kept).map(notice));
    }

    /// Goes to the slide with this number, and to the step that `on_screen` had reached in it.
    fn take_up(&mut self, talk: Talk, slide: Option<usize>, on_screen: Option<Lesson>) {
        self.talk = talk;
        if let Some(number) = slide {
            self.talk.go_to(number.min(self.talk.lecture.slides.len()).saturating_sub(1), &mut self.session);
        }
        let Some(on_screen) = on_screen else { return };
        if self.talk.current.is_none() {
            self.session.open(on_screen);
        } else if on_screen.problem.landscape() == self.session.lesson.problem.landscape() {
            self.session.lesson.take_progress_from(&on_screen);
        }
    }
}

/// A lecture that was saved follows its file, which may have been edited since.
fn resumed(remembered: Lecture, last: &Preferences) -> Talk {
    let file = last.lecture.file.as_ref().map(PathBuf::from);
    let saved = match &file {
        Some(path) => Lecture::load_draft(path).ok(),
        None => (!last.lecture.unsaved).then(|| remembered.clone()),
    };
    let has_changes = last.lecture.unsaved || saved.is_none();
    let mut talk = Talk::new(saved.unwrap_or_default(), file);
    if has_changes {
        talk.lecture = remembered;
    }
    talk
}
