//! The few places at which the camera stands in the course of a run.
//!
//! It shows the whole domain while a well is left to lose. After that it closes in on the answer,
//! threefold at a time, whenever all that is left fits in the closer view.

use glam::DVec3;

use super::extent::{CLOSEST_MOVE, Extent, extent_of, tops};
use crate::base::{Point, first_where};
use crate::figure::scene::{Piece, Scene};
use crate::record::SimplexId;
use crate::solver::Objective;
use crate::study::Study;

const ZOOM: f64 = 3.0;
/// How much wider than a box or a disc the first view is.
pub const ROOM_ROUND_DOMAIN: f64 = 1.04;

pub struct Station {
    pub view: Extent,
    /// The view from the first station.
    pub whole: Extent,
    /// The first iteration seen from here.
    pub since: usize,
}

struct Route<'a> {
    study: &'a Study,
    scene: &'a Scene,
    whole: Extent,
    goal: DVec3,
}

impl Station {
    pub fn of(study: &Study, scene: &Scene) -> Self {
        let (whole, i) = (whole(study, scene), scene.position.iteration);
        // Until the wells have been looked for, there may be some to lose.
        let held = study
            .minima
            .as_ref()
            .map_or(if study.n() == 0 { 0 } else { usize::MAX }, |minima| minima.losses().max().unwrap_or(0));
        // Whoever chooses the points needs the whole domain to choose from, and from close up a boundary has no shape.
        if i <= held || study.is_manual() || (study.subject.is_constrained() && study.n() > 1) {
            return Self { view: whole, whole, since: 0 };
        }
        let route = Route { study, scene, whole, goal: goal(study, scene) };
        let jumps = route.jumps_by(i);
        let since = if jumps == 0 { 0 } else { first_where(held + 1..i, |earlier| route.jumps_by(earlier) >= jumps) };
        Self { view: route.view_after(jumps), whole, since }
    }
}

/// The box around the tops at the end of iteration `i`.
pub fn system(study: &Study, scene: &Scene, i: usize) -> Extent {
    let record = &study.record;
    let piece = |id: SimplexId| {
        let (apex, top) = (record.apex(id), record.iterations[i].top);
        Piece { id, at: scene.along_axes(&apex.x), floor: apex.f, bound: apex.f, top, was: top }
    };
    if record.iterations.is_empty() {
        Extent::EMPTY
    } else {
        tops(study, scene, record.system(i).map(piece), |piece| piece.top)
    }
}

fn whole(study: &Study, scene: &Scene) -> Extent {
    let (record, domain) = (&study.record, &study.record.domain);
    let bounds = extent_of(scene, &domain.bounds);
    match study.n() {
        0 => extent_of(scene, study.subject.heights().as_slice()).scaled(1.1),
        1 => bounds.scaled(ROOM_ROUND_DOMAIN),
        _ if !domain.is_standard() || record.iterations.is_empty() => bounds.scaled(ROOM_ROUND_DOMAIN),
        // The first top sticks far out of a standard domain. It is shown whole if nothing else needs the room.
        2 if (study.has_no_well_to_lose() && !study.is_manual()) || !domain.contains(record.best(record.last()).x) => {
            bounds.with(system(study, scene, 0)).scaled(1.06)
        }
        _ => bounds.scaled(1.1),
    }
}

/// The middle of what survives the run.
fn goal(study: &Study, scene: &Scene) -> DVec3 {
    let best = study.record.best(study.record.last());
    let survivors = study.wells().iter().filter(|well| well.eliminated_at.is_none());
    let places = survivors.map(|well| well.at.x).chain([if study.n() == 0 { Point::new(&[best.f]) } else { best.x }]);
    places.map(|x| Extent::at(scene.along_axes(&x))).fold(Extent::EMPTY, Extent::with).centre()
}

impl Route<'_> {
    fn view_after(&self, jumps: i32) -> Extent {
        let half = self.whole.half().min(DVec3::splat(self.whole.size() / ZOOM.powi(jumps)));
        Extent::around(self.goal.max(self.whole.min + half).min(self.whole.max - half), half)
    }

    /// What iteration `i` starts from, so that all it rules out is seen to go.
    fn in_play(&self, i: usize) -> Extent {
        let record = &self.study.record;
        if !self.study.has_round_cones() {
            return system(self.study, self.scene, i - 1);
        }
        // There are no tops, but later evaluations keep returning to all that is not yet excluded.
        let later = i.min(2 * record.probes.len() / 3)..record.probes.len();
        later
            .map(|index| Extent::at(self.scene.along_axes(&record.tip(index).x)))
            .fold(Extent::EMPTY, Extent::with)
            .scaled(1.3)
    }

    fn jumps_by(&self, i: usize) -> i32 {
        let (whole, in_play) = (self.whole, self.in_play(i));
        let (min, max) = (in_play.min.max(whole.min), in_play.max.min(whole.max));
        let least = CLOSEST_MOVE * whole.size().max(self.goal.abs().max_element());
        let fits = |view: Extent| {
            let roomy = view.scaled(1.001);
            view.size() > least && roomy.min.cmple(min).all() && max.cmple(roomy.max).all()
        };
        (1..).take_while(|jumps| in_play.size() > least && fits(self.view_after(*jumps))).count() as i32
    }
}
