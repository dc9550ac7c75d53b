//! Edits to a lecture. The slide on screen is edited in place, through the session's lesson.

use super::{Session, Talk};
use crate::lecture::{MAX_SLIDES, Slide};
use crate::lesson::Lesson;

/// What can be done to the slide on screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlideEdit {
    Duplicate,
    MoveUp,
    MoveDown,
    Delete,
    /// Make the step on screen its first picture.
    StartHere,
    /// Make the step on screen its last press.
    EndHere,
}

impl Talk {
    /// Copies the session's edits into the slide. Stepping through it, or playing its turn, is no edit.
    pub fn keep_edits(&mut self, session: &mut Session) {
        let has_restarted = std::mem::take(&mut session.editing.has_restarted);
        let Some(slide) = self.current.and_then(|index| self.lecture.slides.get_mut(index)) else { return };
        let mut edited = session.lesson.clone();
        // The window takes a slide's theme for its own.
        edited.view.theme = slide.lesson.view.theme;
        if !has_restarted {
            edited.take_progress_from(&slide.lesson);
        }
        slide.lesson = edited;
    }

    /// Undoes what was done to the picture while presenting, but for the step that was reached.
    pub fn drop_edits(&self, session: &mut Session) {
        if let Some(slide) = self.slide() {
            let presented = std::mem::replace(&mut session.lesson, slide.lesson.clone());
            session.lesson.take_progress_from(&presented);
        }
    }

    /// Makes a slide of the picture on screen. One that follows a slide starts without that one's words.
    pub fn add(&mut self, session: &mut Session) -> Result<(), String> {
        let mut lesson = Lesson { position: Some(session.position()), ..session.lesson.clone() };
        if self.current.is_some() {
            (lesson.title, lesson.notes, lesson.callouts) = Default::default();
        }
        self.insert(Slide::from(lesson), session)
    }

    fn insert(&mut self, slide: Slide, session: &mut Session) -> Result<(), String> {
        let slides = &mut self.lecture.slides;
        if slides.len() == MAX_SLIDES {
            return Err(format!("a lecture has at most {MAX_SLIDES} slides"));
        }
        let index = self.current.map_or(slides.len(), |current| current + 1);
        slides.insert(index, slide);
        self.go_to(index, session);
        Ok(())
    }

    pub fn edit(&mut self, edit: SlideEdit, session: &mut Session) -> Result<(), String> {
        let Some(index) = self.current else { return Ok(()) };
        let (slides, here) = (&mut self.lecture.slides, session.position());
        match edit {
            SlideEdit::Duplicate => {
                let copy = slides[index].clone();
                return self.insert(copy, session);
            }
            SlideEdit::MoveUp | SlideEdit::MoveDown => {
                let other =
                    if edit == SlideEdit::MoveUp { index.saturating_sub(1) } else { (index + 1).min(slides.len() - 1) };
                slides.swap(index, other);
                self.current = Some(other);
            }
            SlideEdit::Delete => {
                slides.remove(index);
                let neighbour = index.min(slides.len().saturating_sub(1));
                self.current = None;
                self.go_to(neighbour, session);
            }
            SlideEdit::StartHere => {
                slides[index].lesson.take_progress_from(&session.lesson);
                slides[index].lesson.position = Some(here);
            }
            SlideEdit::EndHere => {
                if let Some(study) = session.finished_run() {
                    slides[index].steps = Some(slides[index].steps_to(here, study));
                }
            }
        }
        Ok(())
    }
}
