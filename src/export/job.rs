//! One export, from figures to finished files.

use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::pdf::{Binder, Sheet};
use super::raster::{self, Image};
use super::{Format, Markup, Size, bitmap, caption, page, svg, table};
use crate::base::{Choice, Watch, number};
use crate::figure::draw::font;
use crate::figure::landscape::{Immediate, Terrain};
use crate::figure::{Crowding, Figure, Moment, Page, Palette, contact_sheet};
use crate::lesson::callout::Anchor;

use crate::lesson::Query;
use crate::lesson::{Layer, Lesson, check_size};
use crate::platform::files::{self, Staged};
use crate::record::{Position, Stage};
use crate::study::Study;

/// In bytes. Each picture carries the lesson at its own step.
const ROOM_FOR_A_POSITION: usize = 100;
const MOST_ON_A_SHEET: usize = 100;

/// Pictures are drawn side by side only while they fit in this many pixels together.
const MOST_PIXELS_AT_ONCE: usize = 40_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// Gives the title, the view and the labels, and travels in each PNG and SVG.
    pub lesson: Lesson,
    pub positions: Vec<Position>,
    pub path: PathBuf,
    /// Where to write the figure's caption too.
    pub caption_path: Option<PathBuf>,
    pub format: Format,
    pub size: Size,
    pub is_transparent: bool,
    /// Whether the positions share one page.
    pub is_sheet: bool,
    /// Whether files are numbered, even if there turns out to be only one.
    pub is_numbered: bool,
    pub seconds_per_frame: f64,
}

impl Job {
    pub fn check(&self) -> Result<(), String> {
        if matches!(self.format, Format::Png | Format::Gif) {
            self.size.check_pixels()?;
        }
        if self.is_sheet && self.positions.len() > MOST_ON_A_SHEET {
            return Err(format!("a contact sheet holds at most {MOST_ON_A_SHEET} pictures; choose fewer iterations"));
        }
        check_size(self.lesson.to_toml().len() + ROOM_FOR_A_POSITION, "lesson")
    }

    pub fn caption(&self, study: &Study, markup: Markup) -> String {
        caption::write(&self.lesson, &self.positions, self.is_sheet, study, markup)
    }

    /// What the user should know of the pictures.
    pub fn warning(&self) -> Option<String> {
        let title = self.lesson.view.layers.shows(Layer::Title).then_some(self.lesson.title.as_str());
        let words = title.into_iter().chain(self.lesson.callouts.iter().map(|callout| callout.text.as_str()));
        if self.format.is_picture() { font::warn_of_missing(words) } else { None }
    }

    /// A warning for each label that names what this problem does not have.
    pub fn stray_labels(&self, study: &Study) -> impl Iterator<Item = String> {
        let (wells, n) = (study.minima.as_ref().map_or(usize::MAX, |minima| minima.found.len()), study.n());
        self.lesson.callouts.iter().filter_map(move |callout| {
            let cause = match callout.at {
                Anchor::Well(rank) if rank >= wells => {
                    format!("there is no well {}, only {}", number::letter(rank), number::counted(wells, "well"))
                }
                Anchor::Place(place) if place.len() < n && place.len() != 2 => {
                    format!("its place needs {}", number::counted(n, "coordinate"))
                }
                _ => return None,
            };
            Some(format!("The label \"{}\" has no arrow: {cause}.", callout.text))
        })
    }

    /// How many pictures there are to draw.
    pub fn frames(&self) -> usize {
        if self.is_sheet || !self.format.is_picture() { 1 } else { self.positions.len() }
    }

    /// The files that will be written. They are numbered by iteration if that tells them apart.
    pub fn paths(&self) -> Vec<PathBuf> {
        if !matches!(self.format, Format::Png | Format::Svg)
            || self.is_sheet
            || !(self.is_numbered || self.positions.len() > 1)
        {
            return vec![self.path.clone()];
        }
        let by_iteration = self.positions.windows(2).all(|pair| pair[0].iteration != pair[1].iteration)
            && self
                .positions
                .iter()
                .all(|position| position.stage.evaluation().is_none() && position.stage != Stage::Domain);
        let numbered = |(index, position): (usize, &Position)| {
            let mut name = self.path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{:03}.", if by_iteration { position.iteration } else { index }));
            name.push(self.path.extension().unwrap_or(self.format.name().as_ref()));
            self.path.with_file_name(name)
        };
        self.positions.iter().enumerate().map(numbered).collect()
    }

    pub fn figure(&self, study: &Study, frame: usize, terrain: &mut dyn Terrain) -> Figure {
        let view = self.lesson.view.in_dimension(study.n());
        let moment = Moment::asked(study, self.positions[frame], view.axes, self.lesson.step, self.query());
        let page = Page {
            title: &self.lesson.title,
            callouts: &self.lesson.callouts,
            is_for_print: self.size.keeps_lettering(),
            is_transparent: self.is_transparent,
            ..Page::still(study, &moment, view, view.theme.unwrap_or_default())
        };
        if self.is_sheet {
            let crowding = if self.size.keeps_lettering() { Crowding::DropLabels } else { Crowding::ShrinkText };
            contact_sheet(&page, &self.positions, self.size.page(), crowding, terrain)
        } else {
            page.draw(self.size.page(), terrain)
        }
    }

    pub fn image(&self, study: &Study, size: Size) -> Result<Image, String> {
        raster::paint(&self.figure(study, 0, &mut Immediate::default()), size)
    }

    /// A question about a well belongs to one step.
    fn query(&self) -> Option<Query> {
        if self.positions.len() == 1 { self.lesson.query } else { None }
    }

    fn lesson_at(&self, frame: usize) -> String {
        Lesson { position: Some(self.positions[frame]), query: self.query(), ..self.lesson.clone() }.to_toml()
    }

    /// Writes every file, or none: they are put in place only when all are complete.
    pub fn run(&self, study: &Study, watch: &Watch) -> Result<Vec<PathBuf>, String> {
        self.check()?;
        let mut paths = self.paths();
        let mut staged: Vec<Staged> = Vec::new();
        match self.format {
            Format::Csv => files::write(&self.path, table::csv(study).as_bytes())?,
            Format::Latex => files::write(&self.path, table::latex(study, &self.lesson.title).as_bytes())?,
            Format::Lesson => files::write(&self.path, self.lesson_at(0).as_bytes())?,
            Format::WebPage => page::write(&self.lesson_at(0), &self.path)?,
            Format::Png | Format::Svg => self.each_frame(
                study,
                watch,
                &|frame, figure| Staged::write(&paths[frame], |file| self.write_picture(frame, figure, file)),
                &mut |file| {
                    staged.push(file);
                    Ok(())
                },
            )?,
            Format::Pdf => staged.push(Staged::write(&self.path, |file| {
                let mut binder = Binder::new(self.size);
                let bound =
                    self.each_frame(study, watch, &|_, figure| Ok(Sheet::new(figure, self.size)), &mut |sheet| {
                        binder.add(sheet);
                        Ok(())
                    });
                bound.map_err(io::Error::other)?;
                file.write_all(&binder.finish(&self.lesson.title, &self.lesson.notes).map_err(io::Error::other)?)
            })?),
            Format::Gif => staged.push(Staged::write(&self.path, |file| self.write_gif(study, watch, file))?),
        }
        if let Some(path) = &self.caption_path {
            let text = self.caption(study, Markup::of(path));
            staged.push(Staged::write(path, |file| file.write_all(text.as_bytes()))?);
            paths.push(path.clone());
        }
        files::commit(staged)?;
        Ok(paths)
    }

    /// As SVG or else as PNG, with the lesson in it.
    pub fn write_picture(&self, frame: usize, figure: &Figure, file: &mut dyn io::Write) -> io::Result<()> {
        let lesson = self.lesson_at(frame);
        match self.format {
            Format::Svg => file.write_all(svg::write(figure, self.size, Some(&lesson)).as_bytes()),
            _ => bitmap::write_png(&raster::paint(figure, self.size).map_err(io::Error::other)?, Some(&lesson), file),
        }
    }

    fn write_gif(&self, study: &Study, watch: &Watch, file: &mut dyn io::Write) -> io::Result<()> {
        let mut encoder =
            gif::Encoder::new(file, self.size.width as u16, self.size.height as u16, &[]).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        let encode = |frame: usize, figure: &Figure| {
            let mut image = raster::paint(figure, self.size)?;
            bitmap::flatten(&mut image, Palette::of(self.lesson.view.theme.unwrap_or_default()).paper.rgb);
            // A pause on the last frame shows where the loop ends.
            Ok(bitmap::gif_frame(&image, self.seconds_per_frame * if frame + 1 == self.frames() { 3.0 } else { 1.0 }))
        };
        self.each_frame(study, watch, &encode, &mut |frame| {
            encoder.write_lzw_pre_encoded_frame(&frame).map_err(|error| error.to_string())
        })
        .map_err(io::Error::other)?;
        encoder.into_inner().map(drop).map_err(io::Error::other)
    }

    /// Encodes the frames on every core, and hands them to `collect` in order.
    fn each_frame<T: Send>(
        &self,
        study: &Study,
        watch: &Watch,
        encode: &(dyn Fn(usize, &Figure) -> Result<T, String> + Sync),
        collect: &mut dyn FnMut(T) -> Result<(), String>,
    ) -> Result<(), String> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers = cores.min(self.frames()).min(MOST_PIXELS_AT_ONCE / self.size.pixels()).clamp(1, 8);
        let share_of = |worker: usize| {
            let mut terrain = Immediate::default();
            let frames = (worker..self.frames()).step_by(workers);
            frames.map(move |frame| encode(frame, &self.figure(study, frame, &mut terrain)))
        };
        std::thread::scope(|scope| {
            let mut shares: Vec<Box<dyn Iterator<Item = Result<T, String>>>> = Vec::new();
            if workers == 1 {
                shares.push(Box::new(share_of(0)));
            }
            for worker in shares.len()..workers {
                let (sender, receiver) = std::sync::mpsc::sync_channel(1);
                scope.spawn(move || share_of(worker).try_for_each(|encoded| sender.send(encoded).ok()));
                shares.push(Box::new(receiver.into_iter()));
            }
            for frame in 0..self.frames() {
                let encoded = shares[frame % workers].next().ok_or("a picture could not be drawn")??;
                if watch.is_cancelled() {
                    return Err("the export was cancelled".to_owned());
                }
                collect(encoded)?;
                watch.report(frame + 1);
            }
            Ok(())
        })
    }
}
