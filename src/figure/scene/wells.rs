//! The local minima at one step: how much room is left under each.

use super::snapshot::Snapshot;
use crate::base::{Point, Sample};
use crate::record::Position;
use crate::study::{LocalMinimum, Study};

/// What the bracket allows at a well.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Room {
    /// There is no bracket yet.
    Unlimited,
    DownTo(f64),
    None,
}

#[derive(Clone, Copy, Debug)]
pub struct Well {
    /// From the lowest, which is 0.
    pub rank: usize,
    pub at: Sample,
    pub room: Room,
    /// At the step before.
    pub had: Room,
}

impl Well {
    pub fn is_left(&self) -> bool {
        self.room != Room::None
    }

    pub fn goes_now(&self) -> bool {
        self.room == Room::None && self.had != Room::None
    }
}

/// The height over `x` of the cone that hangs from `tip`.
pub fn cone_over(study: &Study, tip: &Sample, x: Point) -> f64 {
    let (cone, offset) = (&study.record.cone, x.minus(&tip.x));
    if study.has_round_cones() {
        tip.f - cone.slope * tip.x.distance(&x)
    } else {
        tip.f - cone.facet_slope() * cone.directions.iter().map(|u| u.dot(&offset)).fold(0.0, f64::max)
    }
}

/// At the end of an iteration this agrees with `eliminated_at`, whatever rounding does.
pub(super) fn room(study: &Study, minimum: &LocalMinimum, position: Position) -> Room {
    let Some(snapshot) = Snapshot::at(study, position) else { return Room::Unlimited };
    match minimum.eliminated_at {
        Some(i) if i < position.iteration + usize::from(position.is_complete()) => Room::None,
        Some(i) if i == position.iteration => snapshot.floor_at(minimum.at.x).map_or(Room::None, Room::DownTo),
        _ => Room::DownTo(snapshot.floor_at(minimum.at.x).unwrap_or(snapshot.level())),
    }
}

pub(super) fn wells(study: &Study, position: Position, before: Position) -> Vec<Well> {
    let minima = study.wells().iter();
    let well = |(rank, minimum): (usize, &LocalMinimum)| Well {
        rank,
        at: minimum.at,
        room: room(study, minimum, position),
        had: room(study, minimum, before),
    };
    minima.enumerate().map(well).collect()
}
