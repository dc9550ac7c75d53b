//! What the camera shows of a scene when the user is not holding it.

use glam::DVec3;

use super::extent::{CLOSEST_MOVE, CLOSEST_VIEW, Extent, FINEST_SHARE, cone_section, tops};
use super::station::{Station, system};
use crate::base::{Interval, LARGEST_VALUE, Sorted};
use crate::figure::scene::{Role, Scene};
use crate::lesson::Camera;
use crate::record::Stage;
use crate::solver::Objective;
use crate::study::Study;

#[derive(Clone, Copy, Debug)]
pub struct Framing {
    /// For n = 1 it looks from the side, and for n = 0 the heights run across.
    pub follow: Camera,
    /// The whole domain.
    pub whole: Camera,
    /// With room for the first tops whole: for the map beside a close-up, and for 3D when n = 3.
    pub solid: Camera,
    /// What the 3D view shows along the third axis.
    pub depth: Interval,
    /// The heights that the bracket spans.
    pub heights: Interval,
    /// The heights that it spanned when the camera came to stand here.
    pub first_heights: Interval,
    /// How far down cones are drawn: to the apex that they cut, or for the first ones to where they touch.
    pub cone_floor: f64,
    /// What a magnifier would show.
    pub detail: Option<Camera>,
}

fn cone_in_focus(study: &Study, scene: &Scene) -> Extent {
    match scene.focus {
        Some([apex, tip]) if study.n() > 0 => cone_section(study, scene, &tip, apex.f),
        _ => Extent::EMPTY,
    }
}

/// The simplex in hand, the last steps of the local finish, or else the tops around the best point.
fn detail(study: &Study, scene: &Scene) -> Option<Camera> {
    let best = scene.along_axes(&scene.best?.x);
    let extent = if scene.focus.is_some() {
        tops(study, scene, scene.pieces_where(|role| !role.is_alive()).copied(), |piece| piece.was).scaled(1.8)
    } else if scene.position.stage == Stage::Polished {
        let path = study.minimisers.first()?.path.iter().map(|step| Extent::at(scene.along_axes(&step.x)));
        path.fold(Extent::EMPTY, Extent::with).scaled(1.4)
    } else if scene.count(Role::Kept) > 600 {
        // Magnified, a crowd is one flat colour.
        return None;
    } else {
        let tallest = scene.pieces_where(Role::is_alive).map(|piece| piece.height(1.0)).fold(0.0, f64::max);
        Extent::around(best, DVec3::splat(2.6 * tallest / study.record.cone.slope))
    };
    let least = CLOSEST_MOVE * best.abs().max_element().max(study.record.domain.size());
    Some(extent.camera()).filter(|camera| camera.half.max_element() > least)
}

fn bracket_heights(study: &Study, i: usize) -> Interval {
    let row = study.record.iterations.get(i);
    row.map_or(Interval::EMPTY, |row| Interval::spanning([row.top - study.gap_after(i), row.top]))
}

/// The lowest that the bracket reaches for more than a step: local bounds at once lift the first floor far.
pub fn first_floor(study: &Study) -> f64 {
    bracket_heights(study, usize::from(study.record.first_accelerated() == Some(1))).lo
}

impl Framing {
    pub(super) fn new(study: &Study, scene: &Scene) -> Self {
        let (record, i) = (&study.record, scene.position.iteration);
        let in_question = |role: Role| role.is_alive() || !scene.position.is_complete();
        let floors = scene.pieces_where(in_question).map(|piece| piece.bound.min(piece.top));
        let mut heights = Interval::spanning(floors.chain(scene.level(1.0)));
        if study.has_round_cones() || (i == 0 && !matches!(scene.position.stage, Stage::Domain | Stage::Vertices)) {
            heights = heights.hull(bracket_heights(study, i));
        }
        heights = heights
            .hull(Interval::spanning(scene.focus.map(|[_, tip]| tip.f.min(heights.hi + 10.0 * heights.width()))));
        let cone_floor = match scene.focus {
            _ if study.has_round_cones() => heights.lo,
            Some([apex, _]) => apex.f,
            None if i > 0 => heights.lo,
            None => heights.lo.max(heights.hi - record.cone.slope * record.domain.tiles()[0].radius),
        };

        let Station { view, whole, since } = Station::of(study, scene);
        let start = Interval::new(first_floor(study), bracket_heights(study, 0).hi);
        let first_heights = since.checked_sub(1).map_or(start, |before| bracket_heights(study, before));
        // The first top is many times the size of a box, and only its part over the box is drawn.
        let is_drawn_whole = record.domain.is_standard() || study.n() > 2;
        let solid = if i <= 2 && since == 0 && is_drawn_whole { whole.with(system(study, scene, 0)) } else { view };
        let flat = |extent: Extent, heights: Interval| match study.n() {
            1 => from_the_side(study, extent.camera().range(0), heights),
            _ => extent.camera(),
        };
        Self {
            follow: flat(view, first_heights),
            whole: flat(whole, start),
            solid: solid.camera(),
            depth: Interval::new(solid.min.z, solid.max.z),
            heights,
            first_heights,
            cone_floor,
            detail: if study.n() > 1 { detail(study, scene) } else { None },
        }
    }

    pub(super) fn close_up(study: &Study, scene: &Scene) -> Self {
        let pieces = scene.pieces_where(|_| true).copied();
        let own = Interval::spanning(pieces.clone().flat_map(|piece| [piece.floor, piece.top]));
        let heights = own.hull(Interval::spanning(scene.focus.map(|[_, tip]| tip.f)));
        let extent = tops(study, scene, pieces, |piece| piece.top).with(cone_in_focus(study, scene));
        let least = CLOSEST_VIEW * study.record.domain.size().max(extent.centre().abs().max_element());
        let extent = Extent::around(extent.centre(), (1.05 * extent.half()).max(DVec3::splat(least)));
        let follow =
            if study.n() == 1 { Camera::spanning(extent.camera().range(0), padded(heights)) } else { extent.camera() };
        Self {
            follow,
            whole: follow,
            solid: follow,
            depth: Interval::new(extent.min.z, extent.max.z),
            heights,
            first_heights: heights,
            cone_floor: scene.focus.map_or(heights.lo, |[apex, _]| apex.f),
            detail: None,
        }
    }
}

fn from_the_side(study: &Study, across: Interval, bracket: Interval) -> Camera {
    let samples = (3_000_000 / study.subject.cost()).clamp(8, 400) as usize;
    let inside = across.confined(study.record.domain.bounds[0]);
    let places: Vec<f64> = inside.places(samples).collect();
    let has_pole = study.subject.function().is_some_and(|f| !f.range(&[inside]).value.is_finite());
    let wells = study.wells().iter().filter(|well| across.contains(well.at.x[0]));
    let wells = Interval::spanning(wells.map(|well| well.at.f));
    let values = capped(study, study.subject.values(&places, 1));
    Camera::spanning(across, heights_for_curve(&values, wells, bracket, has_pole && study.cap.is_none()))
}

/// The values as the method sees them.
pub fn capped(study: &Study, mut values: Vec<f64>) -> Vec<f64> {
    let cap = study.cap.unwrap_or(f64::INFINITY);
    values.iter_mut().filter(|value| **value > cap).for_each(|value| *value = cap);
    values
}

/// The heights that show a curve, the values in `wanted`, and as much of `bracket` as leaves the
/// curve room. With `trims`, walls that would flatten the rest are left out.
pub fn heights_for_curve(values: &[f64], wanted: Interval, bracket: Interval, trims: bool) -> Interval {
    let sorted = Sorted::new(values.iter().copied().filter(|value| value.abs() < LARGEST_VALUE));
    let mut curve = sorted.bulk(0.0);
    if trims && let (Some(low), Some(high)) = (sorted.quantile(0.05), sorted.quantile(0.8)) {
        let most = Interval::new(low, high);
        curve =
            if most.width() > 0.0 { curve.meet(Interval::around(most.middle(), 1.6 * most.width())) } else { curve };
    }
    let curve = curve.hull(wanted);
    if curve.is_empty() || curve.width() <= FINEST_SHARE * curve.abs().hi {
        return padded(curve.hull(bracket));
    }
    // A bracket that cannot be shown down to its apex gains little by more room.
    let fits = bracket.lo >= curve.lo - 0.8 * curve.width();
    padded(Interval::new(
        if fits { bracket.lo.min(curve.lo - 0.12 * curve.width()) } else { curve.lo - 0.3 * curve.width() },
        curve.hi,
    ))
}

fn padded(range: Interval) -> Interval {
    let range = if range.is_empty() { Interval::UNIT } else { range };
    let half = if range.width() > 0.0 { 0.56 * range.width() } else { range.abs().hi.max(1.0) };
    Interval::around(range.middle(), half.max(0.1 * FINEST_SHARE * range.abs().hi))
}
