//! A lecture as one PDF, with a page for each press of the clicker.

use std::io;
use std::path::Path;

use super::Size;
use super::pdf::{Binder, Sheet};
use super::request::MOST_FRAMES;
use crate::base::{Watch, number};
use crate::figure::draw::font;
use crate::figure::landscape::Immediate;
use crate::figure::{Caption, Moment, Page};
use crate::lecture::{Lecture, solve};
use crate::lesson::{View, ViewKind};
use crate::platform::files::{self, Staged};
use crate::study::Study;

/// Why there is no deck.
#[derive(Debug, thiserror::Error)]
pub enum DeckError {
    #[error("{0}")]
    Lecture(String),
    #[error("{0}")]
    File(String),
}

/// What the user should know of the pages.
pub fn warning(lecture: &Lecture) -> Option<String> {
    let words = lecture.slides.iter().flat_map(|slide| {
        [&slide.lesson.title, &slide.lesson.notes]
            .into_iter()
            .chain(slide.lesson.callouts.iter().map(|callout| &callout.text))
    });
    font::warn_of_missing(words.map(String::as_str))
}

/// Returns the number of pages. The watch counts slides.
pub fn write(lecture: &Lecture, path: &Path, size: Size, watch: &Watch) -> Result<usize, DeckError> {
    let (mut binder, mut pages) = (Binder::new(size), 0);
    let mut solved: Option<Study> = None;
    for (index, slide) in lecture.slides.iter().enumerate() {
        let (lesson, refused) =
            (&slide.lesson, |cause: String| DeckError::Lecture(format!("slide {}: {cause}", index + 1)));
        let study = match solved.take().filter(|study| study.problem == lesson.problem) {
            Some(study) => study,
            None => solve(&lesson.problem, watch).map_err(|refusal| refused(refusal.to_string()))?,
        };
        let presses = slide.presses(&study);
        pages += presses.len();
        if pages > MOST_FRAMES {
            return Err(refused(format!(
                "the deck would pass the limit of {} pages; give the slide fewer steps",
                number::count(MOST_FRAMES)
            )));
        }
        // As the window shows it.
        let view = lesson.view.in_dimension(study.n());
        let view = View { kind: view.kind.or(Some(ViewKind::Story)), ..view };
        let mut own_words = Caption::of_lesson(lesson).map(|words| Caption { heading: String::new(), ..words });
        let mut terrain = Immediate::default();
        for (count, press) in presses.into_iter().enumerate().take_while(|_| !watch.is_cancelled()) {
            let (moment, is_opening) =
                (Moment::asked(&study, press.position, view.axes, lesson.step, press.query), count == 0);
            // Only the first page has them.
            let caption = own_words.take();
            let view = View { is_revealed: press.is_revealed, ..view };
            let page = Page {
                title: &lesson.title,
                caption: caption.as_ref(),
                callouts: &lesson.callouts,
                is_opening,
                is_for_print: size.keeps_lettering(),
                ..Page::still(&study, &moment, view, view.theme.unwrap_or_default())
            };
            binder.add(Sheet::new(&page.draw(size.page(), &mut terrain), size));
        }
        if watch.is_cancelled() {
            return Err(DeckError::File("the export was cancelled".to_owned()));
        }
        watch.report(index + 1);
        solved = Some(study);
    }
    let staged =
        Staged::write(path, |file| file.write_all(&binder.finish(&lecture.title, "").map_err(io::Error::other)?));
    staged.and_then(|file| files::commit(vec![file])).map(|()| pages).map_err(DeckError::File)
}
