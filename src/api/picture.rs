//! One step of a run as SVG or PNG, drawn by the same job as the `export` command's.

use std::fmt;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::Error;
use crate::base::Watch;
use crate::export::{Format, Job, Selection, Sides, Size, Stages};
use crate::figure::landscape::Immediate;
use crate::lesson::Lesson;
use crate::record::{Stage, StepSize};
use crate::study::Study;

/// What an answer keeps for its pictures.
#[derive(Clone)]
pub(super) struct Run {
    study: Study,
    /// Only a picture needs the wells, and finding them can take longer than the run.
    with_wells: OnceLock<Study>,
}

impl Run {
    pub fn new(study: Study) -> Self {
        Self { study, with_wells: OnceLock::new() }
    }

    fn with_wells(&self) -> &Study {
        self.with_wells.get_or_init(|| {
            let mut study = self.study.clone();
            study.find_minima(&Watch::default());
            study
        })
    }
}

/// A record may have millions of simplexes.
impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Run").finish_non_exhaustive()
    }
}

/// One step of an [`Answer`](crate::Answer), ready to be drawn. No display is needed. Once saved, a
/// picture opens in the window as a lesson.
///
/// ```
/// let answer = multibisect::Problem::new("sin 3x + x^2/4 on [-3, 3]").solve()?;
///
/// let first = answer.picture(1).svg()?;
/// assert!(first.contains("<svg"));
///
/// let last = answer.picture(answer.steps.len() - 1).size(640, 360).png()?;
/// assert!(last.starts_with(b"\x89PNG"));
/// # Ok::<(), multibisect::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture<'a> {
    run: &'a Run,
    step: usize,
    sides: Sides,
}

impl<'a> Picture<'a> {
    pub(super) fn new(run: &'a Run, step: usize) -> Self {
        Self { run, step, sides: Sides::Pixels(Size::USUAL.width, Size::USUAL.height) }
    }

    /// In pixels, from 1 to 16,384 a side. The default is 1920 by 1080.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { sides: Sides::Pixels(width, height), ..self }
    }

    /// The text of an SVG file.
    ///
    /// # Errors
    /// If there is no such step, or the size is out of range.
    pub fn svg(&self) -> Result<String, Error> {
        Ok(String::from_utf8_lossy(&self.draw(Format::Svg)?).into_owned())
    }

    /// The bytes of a PNG file.
    ///
    /// # Errors
    /// If there is no such step, or the size is out of range.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        self.draw(Format::Png)
    }

    fn draw(&self, format: Format) -> Result<Vec<u8>, Error> {
        let job = self.job(format).map_err(Error::Invalid)?;
        let figure = job.figure(self.run.with_wells(), 0, &mut Immediate::default());
        let mut bytes: Vec<u8> = Vec::new();
        job.write_picture(0, &figure, &mut bytes).map_err(|error| Error::Invalid(error.to_string()))?;
        Ok(bytes)
    }

    fn job(&self, format: Format) -> Result<Job, String> {
        let study = &self.run.study;
        if self.step > study.record.last() {
            return Err(format!("there is no step {}; this answer has steps 0 to {}", self.step, study.record.last()));
        }
        // Sides are checked as they are parsed.
        let size = Size::asked(self.sides.to_string().parse()?, None, None)?;
        Ok(Job {
            lesson: Lesson { step: StepSize::Iteration, ..Lesson::new(study.problem.clone()) },
            positions: Selection::only(self.step).positions(study, Stages::One(Stage::Eliminated))?,
            path: PathBuf::new(),
            caption_path: None,
            format,
            size,
            is_transparent: false,
            is_sheet: false,
            is_numbered: false,
            seconds_per_frame: 0.0,
        })
    }
}
