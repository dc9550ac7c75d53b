//! What to export: the format and the steps.

use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::{Choice, number};
use crate::record::{Position, Stage, StepSize};
use crate::study::Study;

pub const MOST_FRAMES: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Gif,
    Csv,
    Latex,
    Lesson,
    WebPage,
}

/// The names are the extensions.
impl Choice for Format {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("png", Self::Png),
        ("svg", Self::Svg),
        ("pdf", Self::Pdf),
        ("gif", Self::Gif),
        ("csv", Self::Csv),
        ("tex", Self::Latex),
        ("toml", Self::Lesson),
        ("html", Self::WebPage),
    ];
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        Self::parse(&extension)
            .map_err(|cause| format!("the extension of {} picks the format, but {cause}", path.display()))
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Png | Self::Svg | Self::Pdf | Self::Gif)
    }
}

/// Iterations as typed: `8`, `0..8` (both ends included), `0,5,8`, `last` or `all`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection(Vec<RangeInclusive<usize>>);

const LAST: usize = usize::MAX;

impl FromStr for Selection {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let end = |text: &str| if text.trim() == "last" { Some(LAST) } else { text.trim().parse().ok() };
        let range = |part: &str| match part.split_once("..=").or(part.split_once("..")).or(part.split_once('-')) {
            _ if part.trim() == "all" => Some(0..=LAST),
            Some((first, last)) => Some(end(first)?..=if last.trim().is_empty() { LAST } else { end(last)? }),
            None => end(part).map(|only| only..=only),
        };
        let ranges: Option<Vec<RangeInclusive<usize>>> = text.to_lowercase().split(',').map(range).collect();
        match ranges {
            Some(ranges) if ranges.iter().any(RangeInclusive::is_empty) => {
                Err("a range of iterations is reversed".to_owned())
            }
            ranges => ranges.map(Self).ok_or_else(|| "write iterations as 8, 0..8, 0,5,8, last or all".to_owned()),
        }
    }
}

/// Which moments of each chosen iteration are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stages {
    One(Stage),
    /// Every step of this size.
    Steps(StepSize),
}

impl Stages {
    /// The size of step that visits these stages.
    pub fn step_size(self) -> StepSize {
        match self {
            Self::Steps(size) => size,
            Self::One(Stage::Eliminated) => StepSize::Iteration,
            Self::One(stage) if stage.evaluation().is_some() => StepSize::Simplex,
            Self::One(_) => StepSize::Stage,
        }
    }
}

impl Selection {
    pub fn only(iteration: usize) -> Self {
        Self(vec![iteration..=iteration])
    }

    pub fn is_several(&self) -> bool {
        !matches!(&self.0[..], [only] if only.start() == only.end())
    }

    pub fn positions(&self, study: &Study, stages: Stages) -> Result<Vec<Position>, String> {
        let (record, last) = (&study.record, study.record.last());
        let resolve = |i: usize| match i {
            LAST => Ok(last),
            _ if i <= last => Ok(i),
            _ => Err(format!("there is no iteration {i}; this run has iterations 0 to {last}")),
        };
        let mut positions: Vec<Position> = Vec::new();
        for range in &self.0 {
            for i in resolve(*range.start())?..=resolve(*range.end())? {
                let room = MOST_FRAMES + 1 - positions.len();
                match stages {
                    // The end of a polished run is its local finish.
                    Stages::One(Stage::Eliminated) if *range.start() == LAST => {
                        positions.push(study.position_within(Position::END))
                    }
                    Stages::One(stage) => positions.push(study.position_within(Position::new(i, stage))),
                    Stages::Steps(size) => {
                        let next = |position: &Position| {
                            Some(position.next(size, record, study.is_polished()))
                                .filter(|next| next != position && next.iteration == i)
                        };
                        let first = i
                            .checked_sub(1)
                            .map_or(Some(Position::default()), |before| next(&Position::end_of(before)));
                        positions.extend(std::iter::successors(first, next).take(room));
                    }
                }
                if positions.len() > MOST_FRAMES {
                    return Err(format!(
                        "that is more than the limit of {} pictures; choose fewer iterations",
                        number::count(MOST_FRAMES)
                    ));
                }
            }
        }
        let mut seen: Vec<Position> = Vec::new();
        positions.retain(|position| {
            !seen.contains(position) && {
                seen.push(*position);
                true
            }
        });
        Ok(positions)
    }
}
