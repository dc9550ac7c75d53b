//! The local minima at one step: how much room is left under each, and why one goes.

use super::snapshot::Snapshot;
use super::{Role, Scene, cone_tip};
use crate::base::{Point, Sample};
use crate::record::{Fate, Position, Stage, StepSize};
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

/// Why a well went, with a value that f cannot be below there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    BestFell(f64),
    Cone(f64),
    LocalBound(f64),
    /// The last top over it missed its tile or the domain.
    Uncovered,
}

impl Well {
    pub fn is_left(&self) -> bool {
        self.room != Room::None
    }

    pub fn goes_now(&self) -> bool {
        self.room == Room::None && self.had != Room::None
    }

    pub fn reason(&self, study: &Study, scene: &Scene) -> Reason {
        let (record, x, i) = (&study.record, self.at.x, scene.position.iteration);
        let best = scene.best.map_or(f64::INFINITY, |best| best.f);
        let discarded = scene.pieces_where(|role| role == Role::Gone(Fate::LocalBound));
        let over_it = discarded.filter(|piece| record.cone.floor_at(record.facets(piece.id), x) <= best);
        let local_bound = over_it.map(|piece| record.local_bound(piece.id)).reduce(f64::min);
        // Acceleration begins by replaying every cone.
        let first = if record.first_accelerated() == Some(i) { 0 } else { record.iterations[i].evaluations.start };
        // With tiles switched off, a cone holds only within its own tile.
        let tips = if record.domain.patchwork().is_some() { 0..0 } else { first..scene.position.evaluations(record) };
        let highest_cone =
            tips.filter_map(|index| cone_tip(record, index)).map(|tip| cone_over(study, &tip, x)).reduce(f64::max);
        match (self.had, local_bound, highest_cone) {
            (Room::DownTo(floor), ..) if floor > best => Reason::BestFell(floor),
            (_, Some(bound), _) => Reason::LocalBound(bound),
            (.., Some(cone)) if cone > best => Reason::Cone(cone),
            _ => Reason::Uncovered,
        }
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
fn room(study: &Study, minimum: &LocalMinimum, position: Position) -> Room {
    let Some(snapshot) = Snapshot::at(study, position) else { return Room::Unlimited };
    match minimum.eliminated_at {
        Some(i) if i < position.iteration + usize::from(position.is_complete()) => Room::None,
        Some(i) if i == position.iteration => snapshot.floor_at(minimum.at.x).map_or(Room::None, Room::DownTo),
        _ => Room::DownTo(snapshot.floor_at(minimum.at.x).unwrap_or(snapshot.level())),
    }
}

pub(super) fn wells(study: &Study, position: Position, before: Position) -> Vec<Well> {
    let minima = study.minima.iter().flat_map(|minima| &minima.found);
    let well = |(rank, minimum): (usize, &LocalMinimum)| Well {
        rank,
        at: minimum.at,
        room: room(study, minimum, position),
        had: room(study, minimum, before),
    };
    minima.enumerate().map(well).collect()
}

/// The next step of this size, after `scene`, at which a well goes.
pub fn next_loss(study: &Study, scene: &Scene) -> Option<Position> {
    let minima = &study.minima.as_ref()?.found;
    let left = || scene.wells.iter().filter(|well| well.is_left()).map(|well| &minima[well.rank]);
    let i = left().filter_map(|minimum| minimum.eliminated_at).min()?;
    let has_lost = |position: &Position| {
        left().any(|minimum| minimum.eliminated_at == Some(i) && room(study, minimum, *position) == Room::None)
    };
    let within = match scene.step {
        StepSize::Stage if i > 0 => Some(Position::new(i, Stage::Reduced)).filter(has_lost),
        StepSize::Simplex if i > 0 => {
            let steps: Vec<Position> = (0..study.record.iterations[i].evaluations.len())
                .map(|index| Position::new(i, Stage::Keep(index)))
                .collect();
            steps.get(steps.partition_point(|position| !has_lost(position))).copied()
        }
        _ => None,
    };
    Some(within.unwrap_or(Position::end_of(i)))
}
