//! `multibisect export`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::args::ExportArguments;
use super::{Failure, judge, print, remark, remark_on_warnings};
use crate::base::number;
use crate::base::{Choice, Watch};
use crate::export::deck::{self, DeckError};
use crate::export::{Format, Job, Selection, Sides, Size, Stages, page};
use crate::figure::scene::reason::{brink_after, moment_of_loss};
use crate::lecture::{Document, Lecture};
use crate::lesson::Query;
use crate::platform;
use crate::record::{Position, Stage, StepSize};
use crate::study::Study;

pub fn run(arguments: ExportArguments) -> Result<(), Failure> {
    let format = Format::of(&arguments.output)?;
    let sides = arguments.size.unwrap_or(Sides::Pixels(Size::USUAL.width, Size::USUAL.height));
    let size = Size::asked(sides, arguments.dpi, arguments.font_size)?;
    platform::tidy_up_on_interrupt();
    if arguments.deck {
        return run_deck(arguments, format, size);
    }
    if arguments.caption.is_some() && !format.is_picture() {
        return Err("--caption is for a picture: a PNG, SVG, PDF or GIF".into());
    } else if arguments.caption.as_ref() == Some(&arguments.output) {
        return Err("the caption needs a file of its own".into());
    }
    if format == Format::WebPage
        && arguments.problem.slide.is_none()
        && let Some(Document::Lecture(_)) = arguments.problem.document()?
    {
        if arguments.iteration.is_some() || arguments.stage.is_some() {
            return Err("a step belongs to one slide; choose it with --slide".into());
        }
        let path = arguments.output.clone();
        page::write(&whole_lecture(arguments)?.to_toml(), &path).map_err(Failure::Fault)?;
        return print(|out| writeln!(out, "{}", path.display()));
    }
    let mut lesson = arguments.problem.into_slide()?.lesson;
    let n = lesson.problem.shape.n();
    if let Some(kind) = arguments.view.filter(|kind| !kind.exists_for(n)) {
        let needed = match [1, 3].map(|n| kind.exists_for(n)) {
            [true, _] => "at least 1 variable",
            [_, true] => "2 or 3 variables",
            _ => "2 variables",
        };
        return Err(Failure::BadInput(format!("the {} view needs {needed}, and this problem has {n}", kind.name())));
    }
    if arguments.iteration.is_some() || arguments.stage.is_some() {
        lesson.step = arguments.stage.map_or(StepSize::Iteration, Stages::step_size);
    }
    lesson.title = arguments.title.unwrap_or(lesson.title);
    lesson.view.kind = arguments.view.or(lesson.view.kind);
    lesson.view.theme = arguments.theme.or(lesson.view.theme);
    lesson.view.layers = lesson.view.layers.without(&arguments.hide);

    lesson.view.shows_starts |= arguments.starts;

    let mut study = super::study(&lesson)?;
    // Even hidden wells hold the camera still.
    if format.is_picture() || arguments.well.is_some() {
        study.find_minima(&Watch::default());
    }
    // A page is there to be stepped through.
    let usual = if format == Format::WebPage { Position::default() } else { Position::END };
    let saved = study.position_within(lesson.position.unwrap_or(usual));
    let positions = match (&arguments.iteration, arguments.stage) {
        (None, None) => Ok(vec![saved]),
        (chosen, stages) => chosen
            .as_ref()
            .unwrap_or(&Selection::only(saved.iteration))
            .positions(&study, stages.unwrap_or(Stages::One(Stage::Eliminated))),
    };
    let mut positions = positions?;
    lesson.query = arguments.well.or(if positions == [saved] { lesson.query } else { None });
    if let (Some(Query::NextWell), [position]) = (arguments.well, &mut positions[..]) {
        let from = if arguments.iteration.is_some() { *position } else { Position::end_of(0) };
        *position = brink_after(&study, from).ok_or("no well is left to lose")?;
    } else if let Some(Query::Well(rank)) = arguments.well {
        let wells = study.wells();
        let missing =
            || format!("there is no well {}, only {}", number::letter(rank), number::counted(wells.len(), "well"));
        let loss = moment_of_loss(&study, wells.get(rank).ok_or_else(missing)?);
        // At a step that is asked for, a well that is still there is shown as it stands.
        if let ([position], Some(loss)) = (&mut positions[..], loss)
            && (arguments.iteration.is_none() || loss.time() <= position.time())
        {
            *position = loss;
        }
    }
    lesson.callouts.retain(|callout| callout.stays || positions == [saved]);
    let job = Job {
        lesson,
        positions,
        caption_path: arguments.caption,
        path: arguments.output,
        format,
        size,
        is_transparent: arguments.transparent,
        is_sheet: arguments.sheet,
        is_numbered: arguments.iteration.as_ref().is_some_and(Selection::is_several),
        seconds_per_frame: arguments.delay,
    };
    job.check()?;
    let paths = with_progress_bar(&job, &study).map_err(Failure::Fault)?;
    print(|out: &mut dyn Write| paths.iter().try_for_each(|path| writeln!(out, "{}", path.display())))?;
    job.warning()
        .into_iter()
        .chain(job.stray_labels(&study))
        .for_each(|warning| remark(&format!("warning: {warning}")));
    remark_on_warnings(&study);
    judge(&study)
}

fn run_deck(arguments: ExportArguments, format: Format, size: Size) -> Result<(), Failure> {
    if format != Format::Pdf {
        return Err("a deck is a PDF; end the file's name with .pdf".into());
    }
    let path = arguments.output.clone();
    let lecture = whole_lecture(arguments)?;
    deck::warning(&lecture).iter().for_each(|warning| remark(&format!("warning: {warning}")));
    match deck::write(&lecture, &path, size, &Watch::default()) {
        Ok(_) => print(|out| writeln!(out, "{}", path.display())),
        Err(DeckError::Lecture(message)) => Err(Failure::BadInput(message)),
        Err(DeckError::File(message)) => Err(Failure::Fault(message)),
    }
}

/// The lecture, or a lesson as a lecture of one slide, with the look that the flags ask for.
fn whole_lecture(arguments: ExportArguments) -> Result<Lecture, Failure> {
    let problem = arguments.problem;
    let mut lecture = match problem.document()? {
        Some(Document::Lecture(_)) if problem.slide.is_none() && problem.has_overrides() => {
            return Err("flags that change the problem apply to one slide; choose it with --slide".into());
        }
        Some(Document::Lecture(lecture)) if problem.slide.is_none() => lecture,
        _ => {
            let slide = problem.into_slide()?;
            Lecture { title: slide.lesson.title.clone(), slides: vec![slide] }
        }
    };
    lecture.title = arguments.title.unwrap_or(lecture.title);
    for view in lecture.slides.iter_mut().map(|slide| &mut slide.lesson.view) {
        (view.kind, view.theme) = (arguments.view.or(view.kind), arguments.theme.or(view.theme));
        view.layers = view.layers.without(&arguments.hide);
    }
    Ok(lecture)
}

/// The bar is drawn only if standard error is a terminal.
fn with_progress_bar(job: &Job, study: &Study) -> Result<Vec<PathBuf>, String> {
    let style =
        ProgressStyle::with_template("{bar:40} {pos}/{len} pictures").unwrap_or_else(|_| ProgressStyle::default_bar());
    let (bar, watch) = (ProgressBar::new(job.frames() as u64).with_style(style), Watch::default());
    let (sender, finished) = std::sync::mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        let (bar, watch) = (&bar, &watch);
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(80)) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                bar.set_position(watch.done() as u64);
            }
        });
        let _finishes_when_dropped = sender;
        job.run(study, watch)
    });
    bar.finish_and_clear();
    result
}
