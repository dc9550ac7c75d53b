//! Where the camera looks when it follows the bracket.

use glam::{DVec2, DVec3};

use super::scene::{Piece, Role, Scene};
use crate::base::{Interval, Point};
use crate::lesson::Camera;
use crate::record::{SimplexId, Stage};
use crate::solver::Objective;
use crate::study::Study;

const PADDING: f64 = 1.1;

/// A box along the scene's three axes.
#[derive(Clone, Copy, Debug)]
struct Extent {
    min: DVec3,
    max: DVec3,
}

impl Extent {
    const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    fn around(centre: DVec3, half: DVec3) -> Self {
        Self { min: centre - half, max: centre + half }
    }

    fn with(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn centre(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    fn half(&self) -> DVec3 {
        0.5 * (self.max - self.min)
    }

    fn size(&self) -> f64 {
        self.half().max_element()
    }

    fn scaled(&self, factor: f64) -> Self {
        Self::around(self.centre(), factor * self.half())
    }

    /// On a coarse ladder of sizes and places, so that a small change does not move the camera.
    fn steadied(&self) -> Self {
        let size = ((3.0 * self.size().log2()).ceil() / 3.0).exp2();
        let step = size / 8.0;
        Self { min: (self.min / step).floor() * step, max: (self.max / step).ceil() * step }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Framing {
    /// For n = 1 it looks from the side, and for n = 0 the heights run across.
    pub follow: Camera,
    /// The whole domain.
    pub whole: Camera,
    /// What to follow along the third axis.
    pub depth: Interval,
    /// The heights that the bracket spans.
    pub heights: Interval,
}

impl Default for Framing {
    fn default() -> Self {
        let unit = Camera { centre: DVec2::ZERO, half: DVec2::ONE };
        Self { follow: unit, whole: unit, depth: Interval::UNIT, heights: Interval::EMPTY }
    }
}

/// The box around the tops of `pieces`, at the level that `top` picks.
fn tops<'a>(study: &Study, scene: &Scene, pieces: impl Iterator<Item = &'a Piece>, top: fn(&Piece) -> f64) -> Extent {
    let cone = &study.record.cone;
    let unit =
        cone.directions.iter().map(|u| Extent::at(scene.along_axes(u) / cone.slope)).fold(Extent::EMPTY, Extent::with);
    let of = |piece: &Piece| match study.n() {
        0 => Extent { min: piece.floor * DVec3::X, max: top(piece) * DVec3::X },
        _ => {
            let height = (top(piece) - piece.floor).max(0.0);
            Extent { min: piece.at + height * unit.min, max: piece.at + height * unit.max }
        }
    };
    pieces.map(of).fold(Extent::EMPTY, Extent::with)
}

/// The box around the cone in focus, at the height of the apex that it cuts.
fn cone_section(study: &Study, scene: &Scene) -> Extent {
    let Some([apex, tip]) = scene.focus.filter(|_| study.n() > 0) else { return Extent::EMPTY };
    let radius = (tip.f - apex.f).max(0.0) / study.record.cone.slope;
    let corners = study.record.cone.directions.iter().map(|u| Extent::at(scene.along_axes(&tip.x.moved(u, -radius))));
    corners.fold(Extent::EMPTY, Extent::with)
}

fn extent_of(scene: &Scene, ranges: &[Interval]) -> Extent {
    let end = |pick: fn(&Interval) -> f64| scene.along_axes(&Point::from_fn(ranges.len(), |axis| pick(&ranges[axis])));
    Extent { min: end(|range| range.lo), max: end(|range| range.hi) }
}

impl Framing {
    pub(super) fn new(study: &Study, scene: &Scene) -> Self {
        let record = &study.record;
        let domain = extent_of(
            scene,
            &study
                .subject
                .heights
                .filter(|_| study.n() == 0)
                .map_or(record.domain.bounds.clone(), |heights| vec![heights]),
        );
        let first = record.iterations.first().map(|row| row.top);
        let roots = (0..record.domain.tiles().len().min(record.lives.len()) as u32).map(SimplexId).filter_map(|id| {
            let apex = record.apex(id);
            first.map(|top| Piece { id, at: scene.along_axes(&apex.x), floor: apex.f, top, was: top })
        });
        let roots: Vec<Piece> = roots.collect();
        let in_question = |role: Role| role.is_alive() || !scene.position.is_complete();
        let mut heights = Interval::spanning(
            scene.pieces_where(in_question).map(|piece| piece.floor).chain(scene.levels.map(|levels| levels[1])),
        );
        if scene.position.iteration == 0 && !matches!(scene.position.stage, Stage::Domain | Stage::Vertices) {
            heights = heights.hull(Interval::spanning(roots.iter().flat_map(|root| [root.floor, root.top])));
        }
        if study.has_round_cones() {
            heights = heights
                .hull(Interval::spanning(record.iterations.get(scene.position.iteration).map(|row| row.lower_bound)));
        }
        heights = heights
            .hull(Interval::spanning(scene.focus.map(|[_, tip]| tip.f.min(heights.hi + 10.0 * heights.width()))));

        let is_before_cones = matches!(scene.position.stage, Stage::Domain | Stage::Vertices);
        let mut start = domain.with(tops(study, scene, roots.iter().filter(|_| !is_before_cones), |piece| piece.top));
        if record.domain.tiling.is_none() && study.n() > 0 && !study.has_round_cones() {
            start = start.with(extent_of(scene, &record.domain.cover.bounds()));
        }
        let wanted = if scene.position.iteration == 0 { start } else { followed(study, scene, domain) };
        let least = 1e-12 * domain.size().max(wanted.centre().abs().max_element());
        let mut framing =
            Self::showing(Extent::around(wanted.centre(), (PADDING * wanted.half()).max(DVec3::splat(least))), heights);
        framing.whole = Self::showing(domain.scaled(1.08), heights).follow;
        if study.n() == 1 {
            let is_wide = wanted.size() > 0.5 * domain.size();
            framing.follow =
                from_the_side(study, framing.follow.range(0), heights, if is_wide { f64::INFINITY } else { 2.5 });
            framing.whole = from_the_side(
                study,
                framing.whole.range(0),
                Interval::spanning(scene.best.map(|best| best.f)),
                f64::INFINITY,
            );
        }
        framing
    }

    pub(super) fn close_up(study: &Study, scene: &Scene) -> Self {
        let pieces = scene.pieces_where(|_| true);
        let own = Interval::spanning(pieces.clone().flat_map(|piece| [piece.floor, piece.top]));
        let heights = own.hull(Interval::spanning(scene.focus.map(|[_, tip]| tip.f)));
        let extent = tops(study, scene, pieces, |piece| piece.top).with(cone_section(study, scene));
        let least = 1e-12 * study.record.domain.size().max(extent.centre().abs().max_element());
        let mut framing =
            Self::showing(Extent::around(extent.centre(), (1.05 * extent.half()).max(DVec3::splat(least))), heights);
        if study.n() == 1 {
            framing.follow = from_the_side(study, framing.follow.range(0), heights, 0.0);
        }
        framing
    }

    fn showing(extent: Extent, heights: Interval) -> Self {
        let follow = Camera { centre: extent.centre().truncate(), half: extent.half().truncate() };
        Self { follow, whole: follow, depth: Interval::new(extent.min.z, extent.max.z), heights }
    }
}

fn followed(study: &Study, scene: &Scene, domain: Extent) -> Extent {
    let at = |x: &Point| Extent::at(scene.along_axes(x));
    let everything = || tops(study, scene, scene.pieces_where(|_| true), |piece| piece.was);
    let mut extent = if study.has_round_cones() {
        // There are no tops, but evaluations keep returning to all that is not yet excluded.
        let recent = scene.dots.iter().rev().take((scene.dots.len() / 2).max(24));
        recent
            .map(|dot| at(&dot.sample.x))
            .fold(if scene.dots.len() < 24 { domain } else { Extent::EMPTY }, Extent::with)
    } else if scene.position.is_complete() && study.n() > 0 {
        tops(study, scene, scene.pieces_where(Role::is_alive), |piece| piece.top)
    } else {
        everything()
    };
    // A bracket that is empty, or has shrunk to a point, is shown by what it was.
    if extent.size() <= 8.0 * study.record.margin / study.record.cone.slope {
        extent = everything();
    }
    if extent.size() <= 0.0 {
        return domain;
    }
    if study.n() > 0 {
        extent = scene.best.iter().map(|best| at(&best.x)).fold(extent, Extent::with);
    }
    if scene.position.stage == Stage::Polished {
        extent =
            study.minimisers.iter().flat_map(|found| &found.path).map(|step| at(&step.x)).fold(extent, Extent::with);
    }
    if !study.record.domain.is_standard() && scene.position.iteration >= 2 && study.n() > 0 {
        let near = domain.scaled(1.08);
        extent = Extent { min: extent.min.clamp(near.min, near.max), max: extent.max.clamp(near.min, near.max) };
    }
    if scene.focus.is_some() && study.n() > 0 {
        let cut = tops(study, scene, scene.pieces_where(|role| !role.is_alive()), |piece| piece.was);
        let near = cut.scaled(2.5).with(cone_section(study, scene));
        if cut.size() > 0.0 && 2.5 * near.size() < extent.size() {
            return near;
        }
    }
    match extent.size() {
        _ if study.n() == 0 => extent.scaled(1.3),
        size if size > 0.6 * domain.size() => extent.with(domain),
        size if size > 0.0 => extent.steadied(),
        _ => domain,
    }
}

/// Shows `heights` and the curve, of which no more than `headroom` times their span lies above.
fn from_the_side(study: &Study, across: Interval, heights: Interval, headroom: f64) -> Camera {
    let samples = (3_000_000 / study.subject.cost()).clamp(8, 200);
    let inside = across.confined(study.record.domain.bounds[0]);
    let mut curve: Vec<f64> = (0..=samples)
        .map(|k| study.subject.value(&[inside.at(k as f64 / samples as f64)]))
        .filter(|value| value.abs() < 1e280)
        .collect();
    curve.sort_by(f64::total_cmp);
    // Next to a pole there are values of any size.
    let skipped = if study.subject.heights.is_none() && !study.subject.program().range(&[inside]).value.is_finite() {
        curve.len() / 25
    } else {
        0
    };
    let mut range = Interval::spanning(curve[skipped..curve.len() - skipped].iter().copied());
    if !heights.is_empty() && heights.width() > 0.0 {
        let is_estimate_far_off = skipped > 0 && heights.width() > 20.0 * range.width();
        let shown = if is_estimate_far_off {
            heights.confined(Interval::around(range.middle(), 1.5 * range.width()))
        } else {
            heights
        };
        range = shown.hull(Interval::new(range.lo.min(shown.hi), range.hi.min(shown.hi + headroom * shown.width())));
    } else {
        range = range.hull(heights);
    }
    let range = if range.is_empty() { Interval::UNIT } else { range };
    let half = if range.width() > 0.0 { 0.6 * range.width() } else { range.abs().hi.max(1.0) };
    Camera::spanning(across, Interval::around(range.middle(), half.max(1e-14 * range.abs().hi)))
}
