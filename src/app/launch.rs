//! Opens the window, and answers what the platform asks of it.

use std::path::PathBuf;

use super::widgets::notice::Notice;
use super::{App, Command};
use crate::base::Watch;
use crate::export::json;
use crate::lecture::{Document, link};
use crate::lesson::load;
use crate::platform::{Guest, Request, Source, window};
use crate::study::Study;

/// `document` was read from `file`, if that is given.
pub fn launch(document: Option<Document>, file: Option<PathBuf>) -> Result<(), String> {
    window::open(move |ctx| {
        let (first, fault) = match window::first_source().as_ref().map(read) {
            Some(Ok((document, fault))) => (Some(document), fault),
            Some(Err(error)) => (None, Some(error)),
            None => (None, None),
        };
        let mut app = App::new(ctx, document.or(first), file, window::data_folder());
        app.notice = fault.map(|fault| Notice::of(Err(fault))).or(app.notice.take());
        app
    })
}

/// A lecture is taken even with a slide that cannot be run, and comes with the reason.
fn read(source: &Source) -> Result<(Document, Option<String>), String> {
    match source {
        Source::File(path) => Document::load_draft(path),
        Source::Link(text) => link::read(text).map(|document| (document, None)),
        Source::Toml(text) => Document::draft_from_toml(&load::source_in(text.as_bytes())?),
    }
}

impl App {
    pub(super) fn open_from(&mut self, source: Source) -> Result<(), String> {
        let (document, fault) = read(&source)?;
        let file = if let Source::File(path) = source { Some(path) } else { None };
        self.commands.push(match document {
            Document::Lesson(lesson) => Command::Open(lesson),
            Document::Lecture(lecture) => Command::OpenLecture(lecture, file),
        });
        self.notice = fault.map(|fault| Notice::of(Err(fault)));
        Ok(())
    }
}

impl Guest for App {
    fn receive(&mut self, request: Request) -> Result<(), String> {
        let outcome = match request {
            Request::Open(source) => self.open_from(source),
            Request::Report(error) => Err(error),
            Request::LeaveFullScreen => {
                self.commands.push(Command::Present(false));
                Ok(())
            }
        };
        outcome.inspect_err(|error| self.tell(Err(error.clone())))
    }

    fn lesson(&self) -> String {
        self.lesson_in_hand().to_toml()
    }

    fn is_drawn(&self) -> bool {
        let shows_it = |serial: u64| self.canvas.picture.serial == serial || self.has_no_picture();
        self.commands.is_empty()
            && self.session.has_arrived()
            && (self.session.refusal.is_some() || self.session.shown.iter().all(|shown| shows_it(shown.serial)))
    }

    fn has_unsaved_work(&self) -> bool {
        self.has_unsaved_lesson() || self.talk.is_unsaved()
    }

    fn solve(lesson: String, watch: &Watch) -> Result<String, String> {
        let problem = match Document::from_toml(&load::source_in(lesson.as_bytes())?)? {
            Document::Lesson(lesson) => lesson.problem,
            Document::Lecture(mut lecture) => lecture.slides.swap_remove(0).lesson.problem,
        };
        let study = Study::solve(&problem, watch).map_err(|refusal| refusal.to_string())?;
        let mut text: Vec<u8> = Vec::new();
        json::write(&study, false, &mut text).map_err(|error| error.to_string())?;
        String::from_utf8(text).map_err(|error| error.to_string())
    }
}
