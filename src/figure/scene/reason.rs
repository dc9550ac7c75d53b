//! When each well goes, and what does it.

use std::cmp::Reverse;

use super::snapshot::Snapshot;
use super::wells::{Room, Well, cone_over, room};
use super::{Scene, cone_tip};
use crate::base::{Extremes, Interval, Point, Region, Sample, first_where};
use crate::record::{Fate, Position, Stage, StepSize};
use crate::search::constrained::Constrained;
use crate::solver::Objective;
use crate::study::{LocalMinimum, Study};

/// No more cones than these, the latest, are gone through for one well.
const MOST_CONES: usize = 20_000;
/// The columns of more wells than this are too narrow to mark.
const MOST_PENDING: usize = 100;
/// A box round a well is halved at most this often in search of a bound.
const MOST_HALVINGS: usize = 40;

/// What ruled a well out.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// With its tip.
    Cone(Sample),
    /// It fell past what was already known of f there.
    BestValue,
    /// With the box over which it holds.
    LocalBound(Vec<Interval>),
    /// By its index. Without it, f could be lower beside the well.
    Constraint(usize),
}

impl Reason {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Cone(_) => "cone",
            Self::BestValue => "best-value",
            Self::LocalBound(_) => "local-bound",
            Self::Constraint(_) => "constraint",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loss {
    /// The first moment at which no top covers the well.
    pub position: Position,
    pub reason: Reason,
    /// f is no lower than this at the well.
    pub floor: f64,
    /// The best point then.
    pub best: Sample,
}

/// The well that a scene is about.
#[derive(Clone, Debug)]
pub struct Case {
    pub rank: usize,
    pub at: Sample,
    /// `None` while it is still there.
    pub loss: Option<Loss>,
    /// The next of those that go at the same moment.
    pub following: Option<usize>,
}

/// The first moment, to a single evaluation, at which a well is gone.
pub fn moment_of_loss(study: &Study, minimum: &LocalMinimum) -> Option<Position> {
    let i = minimum.eliminated_at?;
    let kept = |index: usize| Position::new(i, Stage::Keep(index));
    let count = if i == 0 { 0 } else { study.record.iterations[i].evaluations.len() };
    let first = first_where(0..count, |index| room(study, minimum, kept(index)) == Room::None);
    Some(if first < count { kept(first) } else { Position::end_of(i) })
}

/// The next well to go after `scene`, and when. Of several that go at once, the highest is first.
pub fn next_loss(study: &Study, scene: &Scene) -> Option<(Position, usize)> {
    if let Some(rank) = scene.case.as_ref().and_then(|case| case.following) {
        return Some((scene.position, rank));
    }
    next_loss_after(study, scene.position)
}

pub fn next_loss_after(study: &Study, position: Position) -> Option<(Position, usize)> {
    let minima = study.wells().iter().enumerate();
    let is_left = |minimum: &LocalMinimum| match minimum.eliminated_at {
        Some(i) if i == position.iteration => room(study, minimum, position) != Room::None,
        later => later > Some(position.iteration),
    };
    let left: Vec<(usize, &LocalMinimum)> = minima.filter(|(_, minimum)| is_left(minimum)).collect();
    let i = left.iter().filter_map(|(_, minimum)| minimum.eliminated_at).min();
    let soonest = left.into_iter().filter(|(_, minimum)| minimum.eliminated_at == i);
    let losses = soonest.filter_map(|(rank, minimum)| Some((moment_of_loss(study, minimum)?, rank)));
    losses.min_by_key(|(position, rank)| (position.time(), Reverse(*rank)))
}

/// The last step before the next well goes: the evaluation that does it has been made, and has yet to act.
pub fn brink_after(study: &Study, position: Position) -> Option<Position> {
    let (loss, _) = next_loss_after(study, position)?;
    let stage = loss.stage.evaluation().map_or(Stage::Reduced, Stage::Evaluate);
    Some(study.position_within(Position { stage, ..loss }))
}

/// For each well by its rank, the local bound on which the coming elimination will act.
pub fn pending_bounds(study: &Study, scene: &Scene) -> Vec<(usize, f64)> {
    let (record, position) = (&study.record, scene.position);
    let is_sieved = record.is_sieved_at(position.iteration);
    let (Some(snapshot), Stage::Reduced, false) = (Snapshot::at(study, position), position.stage, is_sieved) else {
        return Vec::new();
    };
    let bound = |x: Point| snapshot.covering(x).into_iter().map(|id| record.local_bound(id)).reduce(f64::min);
    let bounds = scene
        .wells
        .iter()
        .filter(|well| well.is_left())
        .take(MOST_PENDING)
        .filter_map(|well| Some((well.rank, bound(well.at.x)?)));
    bounds.filter(|(_, bound)| bound.is_finite()).collect()
}

impl Scene {
    /// Makes one well the only news.
    pub(super) fn open_case(&mut self, study: &Study, rank: usize) {
        let (Some(&well), Some(minima)) = (self.wells.get(rank), &study.minima) else { return };
        let loss = if well.is_left() { None } else { Loss::of(study, &minima.found[rank]) };
        let lower = &self.wells[..if well.goes_now() { rank } else { 0 }];
        let following = lower.iter().rposition(Well::goes_now);
        for other in self.wells.iter_mut().filter(|other| other.rank != rank && other.goes_now()) {
            other.had = Room::None;
        }
        if let (Some(Loss { reason: Reason::Cone(tip), .. }), false) = (&loss, study.has_round_cones()) {
            self.cones = vec![*tip];
        }
        self.case = Some(Case { rank, at: well.at, loss, following });
    }

    /// At the well in question: how low f is known not to go, and the best value.
    pub fn deciding_heights(&self) -> Option<[f64; 2]> {
        let case = self.case.as_ref()?;
        match (&case.loss, self.wells[case.rank].room) {
            (Some(loss), _) => Some([loss.floor, loss.best.f]),
            (None, Room::DownTo(floor)) => Some([floor, self.best?.f]),
            _ => None,
        }
    }

    /// The tip of a cone that would rule out the well in question, which is still there.
    pub fn cone_that_would_do(&self) -> Option<Sample> {
        let (case, [_, best]) = (self.case.as_ref()?, self.deciding_heights()?);
        (case.loss.is_none() && case.at.f > best).then_some(case.at)
    }

    /// The evaluation, or the best point, that ruled out the well in question.
    pub fn culprit(&self) -> Option<Sample> {
        let loss = self.case.as_ref()?.loss.as_ref()?;
        Some(if let Reason::Cone(tip) = loss.reason { tip } else { loss.best })
    }
}

impl Loss {
    pub fn of(study: &Study, minimum: &LocalMinimum) -> Option<Self> {
        let (record, x, position) = (&*study.record, minimum.at.x, moment_of_loss(study, minimum)?);
        let (best, made) = (position.best(record)?, position.evaluations(record));
        let earlier = Snapshot::at(study, position.previous(StepSize::Simplex, record));
        // With tiles switched off, a cone holds only within its own tile.
        let highest_cone = |latest: usize| {
            let tips = (made.saturating_sub(latest)..made).filter_map(|index| cone_tip(record, index));
            let cones = tips.map(|tip| (Reason::Cone(tip), cone_over(study, &tip, x)));
            cones.take(if record.domain.patchwork().is_some() { 0 } else { latest }).greatest_by(|(_, height)| *height)
        };
        let discarded = || {
            let (earlier, level) = (earlier?, earlier?.level());
            let over = earlier.covering(x).into_iter().filter(|id| record.life(*id).fate == Fate::LocalBound);
            let id = over.least_by(|id| record.local_bound(*id))?;
            let side =
                |axis: usize| record.cone.extent(&record.apex(id), level, axis).meet(record.domain.reach()[axis]);
            Some((Reason::LocalBound((0..x.len()).map(side).collect()), record.local_bound(id)))
        };
        let ways: [&dyn Fn() -> Option<(Reason, f64)>; 5] = [
            &|| highest_cone(position.stage.evaluation().map_or(0, |_| 1)),
            &|| Some((Reason::BestValue, earlier?.floor_at(x)?)),
            // The sieve's bounds are for its boxes, which the well need not be in.
            &|| if record.is_sieved_at(position.iteration) { None } else { discarded() },
            &|| highest_cone(MOST_CONES),
            &|| bound_around(study, x, best.f),
        ];
        let found = ways.into_iter().filter_map(|way| way()).find(|(_, floor)| *floor > best.f);
        let (reason, floor) = found.unwrap_or((Reason::LocalBound(Region::at(&x).to_vec()), minimum.at.f));
        let reason = constraint_behind(study, x, &reason).map_or(reason, Reason::Constraint);
        Some(Self {
            position,
            reason,
            floor: floor.min(if study.is_guaranteed() { minimum.at.f } else { floor }),
            best,
        })
    }
}

/// The sieve keeps no record of the boxes that it drops, so the widest round `x` that it could drop stands in.
fn bound_around(study: &Study, x: Point, best: f64) -> Option<(Reason, f64)> {
    let (f, bounds) = (study.subject.function()?, &study.record.domain.bounds);
    let around = |share: f64| -> Vec<Interval> {
        bounds.iter().zip(x.iter()).map(|(side, at)| Interval::around(*at, share * side.width()).meet(*side)).collect()
    };
    let boxes = std::iter::successors(Some(0.125), |share| Some(0.5 * share)).take(MOST_HALVINGS).map(around);
    let (floor, region) = boxes.map(|region| (f.range(&region).value.lo, region)).find(|(floor, _)| *floor > best)?;
    Some((Reason::LocalBound(region), floor))
}

/// The constraint whose wall a cone hangs from, or which holds f up at a well that a local bound rules out.
fn constraint_behind(study: &Study, x: Point, reason: &Reason) -> Option<usize> {
    let formula = &study.subject.formula;
    let weights: Vec<f64> = match reason {
        Reason::Cone(tip) => {
            let site = study.record.domain.within_reach(tip.x);
            let limits = formula.constraints.iter().map(|constraint| &constraint.limit);
            // Off the curve of an equality is everywhere, so that says nothing of one cone.
            limits.map(|limit| if limit.is_equality { 0.0 } else { limit.excess(limit.program.value(&site)) }).collect()
        }
        Reason::LocalBound(_) => {
            let bearings = Constrained::of(formula, &study.record.domain)?.bearings(&x);
            bearings.iter().take(formula.constraints.len()).map(|one| one.multiplier.unwrap_or(0.0).abs()).collect()
        }
        _ => return None,
    };
    let (index, weight) = weights.into_iter().enumerate().greatest_by(|(_, weight)| *weight)?;
    (weight > 0.0).then_some(index)
}
