//! Boxes around parts of a scene.

use glam::DVec3;

use crate::base::{Interval, Point, Sample};
use crate::figure::scene::{Piece, Scene};
use crate::lesson::Camera;
use crate::study::Study;

/// In a view narrower than this share of its coordinates, f64 cannot place a pixel. The camera's own moves stop well short.
pub const CLOSEST_VIEW: f64 = 1e-12;
pub const CLOSEST_MOVE: f64 = 10.0 * CLOSEST_VIEW;
/// Heights that differ by less than this share of their size may differ by rounding alone.
pub const FINEST_SHARE: f64 = 1e-13;
/// A view is no smaller than this, so that its scale does not overflow.
pub const SMALLEST_VIEW: f64 = 1e-200;

/// A box along the scene's three axes.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub min: DVec3,
    pub max: DVec3,
}

impl Extent {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    pub fn around(centre: DVec3, half: DVec3) -> Self {
        Self { min: centre - half, max: centre + half }
    }

    pub fn with(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn centre(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    pub fn half(&self) -> DVec3 {
        0.5 * (self.max - self.min)
    }

    pub fn size(&self) -> f64 {
        self.half().max_element()
    }

    pub fn camera(&self) -> Camera {
        Camera { centre: self.centre().truncate(), half: self.half().truncate() }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self::around(self.centre(), factor * self.half())
    }
}

/// The box around the tops of `pieces`, at the level that `top` picks.
pub fn tops(study: &Study, scene: &Scene, pieces: impl Iterator<Item = Piece>, top: fn(&Piece) -> f64) -> Extent {
    let cone = &study.record.cone;
    let unit =
        cone.directions.iter().map(|u| Extent::at(scene.along_axes(u) / cone.slope)).fold(Extent::EMPTY, Extent::with);
    let of = |piece: Piece| match study.n() {
        0 => Extent { min: piece.floor * DVec3::X, max: top(&piece) * DVec3::X },
        _ => {
            let height = (top(&piece) - piece.floor).max(0.0);
            Extent { min: piece.at + height * unit.min, max: piece.at + height * unit.max }
        }
    };
    pieces.map(of).fold(Extent::EMPTY, Extent::with)
}

/// The box around the section at height `floor` of the cone that hangs from `tip`.
pub fn cone_section(study: &Study, scene: &Scene, tip: &Sample, floor: f64) -> Extent {
    let radius = (tip.f - floor).max(0.0) / study.record.cone.slope;
    let corners = study.record.cone.directions.iter().map(|u| Extent::at(scene.along_axes(&tip.x.moved(u, -radius))));
    corners.fold(Extent::EMPTY, Extent::with)
}

pub fn extent_of(scene: &Scene, ranges: &[Interval]) -> Extent {
    let end = |pick: fn(&Interval) -> f64| scene.along_axes(&Point::from_fn(ranges.len(), |axis| pick(&ranges[axis])));
    Extent { min: end(|range| range.lo), max: end(|range| range.hi) }
}
