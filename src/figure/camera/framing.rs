//! Where the camera looks when it follows the bracket.

use glam::DVec3;

use crate::base::{Interval, Point, Sample};
use crate::figure::scene::{Piece, Role, Scene};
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
    /// How far down cones are drawn: to the apex that they cut, or for the first ones to where they touch.
    pub cone_floor: f64,
    /// What a magnifier would show.
    pub detail: Option<Camera>,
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

/// The box around the section at height `floor` of the cone that hangs from `tip`.
fn cone_section(study: &Study, scene: &Scene, tip: &Sample, floor: f64) -> Extent {
    let radius = (tip.f - floor).max(0.0) / study.record.cone.slope;
    let corners = study.record.cone.directions.iter().map(|u| Extent::at(scene.along_axes(&tip.x.moved(u, -radius))));
    corners.fold(Extent::EMPTY, Extent::with)
}

fn cone_in_focus(study: &Study, scene: &Scene) -> Extent {
    scene.focus.filter(|_| study.n() > 0).map_or(Extent::EMPTY, |[apex, tip]| cone_section(study, scene, &tip, apex.f))
}

/// The last steps of the local finish, or else the tops around the best point.
fn detail(study: &Study, scene: &Scene) -> Option<Extent> {
    let best = scene.along_axes(&scene.best.filter(|_| study.n() > 1 && scene.focus.is_none())?.x);
    let extent = if scene.position.stage == Stage::Polished {
        let path = study.minimisers.first()?.path.iter().map(|step| Extent::at(scene.along_axes(&step.x)));
        path.fold(Extent::EMPTY, Extent::with).scaled(1.4)
    } else if scene.count(Role::Kept) > 600 {
        // Magnified, a crowd is one flat colour.
        return None;
    } else {
        let tallest = scene.pieces_where(Role::is_alive).map(|piece| piece.height(1.0)).fold(0.0, f64::max);
        Extent::around(best, DVec3::splat(2.6 * tallest / study.record.cone.slope))
    };
    // Closer than this, f64 cannot place a pixel.
    Some(extent).filter(|extent| {
        extent.half().truncate().max_element() > 1e-11 * best.abs().max_element().max(study.record.domain.size())
    })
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
        let cone_floor = match scene.focus {
            _ if study.has_round_cones() => heights.lo,
            Some([apex, _]) => apex.f,
            None if scene.position.iteration > 0 => heights.lo,
            None => heights.lo.max(heights.hi - record.cone.slope * record.domain.tiles()[0].radius),
        };
        if scene.position.stage == Stage::Cones
            && study.n() > 1
            && record.domain.tiling.is_none()
            && !study.has_round_cones()
        {
            start =
                scene.cones.iter().map(|tip| cone_section(study, scene, tip, cone_floor)).fold(domain, Extent::with);
        }
        let wanted = if scene.position.iteration == 0 { start } else { followed(study, scene, domain) };
        let least = 1e-12 * domain.size().max(wanted.centre().abs().max_element());
        let mut framing =
            Self::showing(Extent::around(wanted.centre(), (PADDING * wanted.half()).max(DVec3::splat(least))), heights);
        framing.whole = Self::showing(domain.scaled(1.08), heights).follow;
        framing.cone_floor = cone_floor;
        framing.detail = detail(study, scene).map(|extent| Self::showing(extent, heights).follow);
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
        let extent = tops(study, scene, pieces, |piece| piece.top).with(cone_in_focus(study, scene));
        let least = 1e-12 * study.record.domain.size().max(extent.centre().abs().max_element());
        let mut framing =
            Self::showing(Extent::around(extent.centre(), (1.05 * extent.half()).max(DVec3::splat(least))), heights);
        if study.n() == 1 {
            framing.follow = from_the_side(study, framing.follow.range(0), heights, 0.0);
        }
        framing.cone_floor = scene.focus.map_or(heights.lo, |[apex, _]| apex.f);
        framing
    }

    fn showing(extent: Extent, heights: Interval) -> Self {
        let follow = Camera { centre: extent.centre().truncate(), half: extent.half().truncate() };
        Self {
            follow,
            whole: follow,
            depth: Interval::new(extent.min.z, extent.max.z),
            heights,
            cone_floor: heights.lo,
            detail: None,
        }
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
    if scene.dwells && scene.position.stage == Stage::Eliminated {
        let minima = study.minima.iter().flat_map(|minima| &minima.found);
        let dying = minima.filter(|minimum| minimum.eliminated_at == Some(scene.position.iteration));
        extent = dying.map(|minimum| at(&minimum.at.x)).fold(extent, Extent::with);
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
        let near = cut.scaled(2.5).with(cone_in_focus(study, scene));
        if cut.size() > 0.0 && 2.5 * near.size() < extent.size() {
            return near;
        }
    }
    match extent.size() {
        _ if study.n() == 0 => extent.scaled(1.3),
        _ if (extent.half() - 0.45 * domain.half()).min_element() >= 0.0 && extent.size() > 0.6 * domain.size() => {
            extent.with(domain)
        }
        size if size > 0.6 * domain.size() => extent,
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
    let heights = match skipped {
        1.. if !heights.is_empty() && range.width() > 0.0 => {
            heights.confined(Interval::around(range.middle(), 1.5 * range.width()))
        }
        _ => heights,
    };
    if heights.width() > 0.0 {
        range = Interval::new(range.lo.min(heights.hi), range.hi.min(heights.hi + headroom * heights.width()));
    }
    range = range.hull(heights);
    let range = if range.is_empty() { Interval::UNIT } else { range };
    let half = if range.width() > 0.0 { 0.6 * range.width() } else { range.abs().hi.max(1.0) };
    Camera::spanning(across, Interval::around(range.middle(), half.max(1e-14 * range.abs().hi)))
}
