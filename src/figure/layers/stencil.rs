//! Places simplexes flat on the page: triangles from the side for n = 1, tops from above for more.

use glam::{DVec2, Vec2};

use super::Frame;
use crate::base::Extremes;
use crate::figure::draw::geometry::{Occupancy, circle, edges, hull};
use crate::figure::draw::{Pen, Stroke, Viewport};
use crate::figure::scene::{Piece, Scene};
use crate::record::SimplexId;
use crate::study::Study;

/// No top is drawn smaller than this, or the end of a run would be invisible.
const LEAST_RADIUS: f64 = 2.2;

/// Every simplex is one polygon, moved and scaled.
pub struct Stencil {
    viewport: Viewport,
    from_the_side: bool,
    /// The corners for height 1, on the page, relative to the apex.
    corners: Vec<DVec2>,
    pub radius: f64,
}

/// A stencil's place and scale.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub at: DVec2,
    pub height: f64,
}

/// The outline of a cone at a depth of 1 under its tip, turned half round.
pub fn unit_cone(study: &Study, scene: &Scene) -> Vec<DVec2> {
    if study.has_round_cones() {
        circle(DVec2::ZERO, 1.0 / study.record.cone.slope, 90)
    } else {
        unit_top(study, scene)
    }
}

/// The top of the simplex of height 1 with its apex at the origin, along the scene's first two axes.
pub fn unit_top(study: &Study, scene: &Scene) -> Vec<DVec2> {
    let cone = &study.record.cone;
    hull(cone.directions.iter().map(|u| scene.along_axes(u).truncate()).collect())
        .iter()
        .map(|corner| *corner / cone.slope)
        .collect()
}

impl Stencil {
    pub fn new(study: &Study, scene: &Scene, viewport: &Viewport) -> Self {
        let from_the_side = study.n() == 1;
        let run = 1.0 / study.record.cone.slope;
        let unit = if from_the_side {
            vec![DVec2::ZERO, DVec2::new(run, 1.0), DVec2::new(-run, 1.0)]
        } else {
            unit_top(study, scene)
        };
        let corners: Vec<DVec2> = unit.iter().map(|corner| *corner * viewport.scale()).collect();
        let radius = corners.iter().map(|corner| corner.abs().max_element()).fold(0.0, f64::max);
        Self { viewport: *viewport, from_the_side, corners, radius }
    }

    /// Those of `pieces` that are in view; if `merges`, less any that another at the same place hides.
    pub fn stamps(&self, pieces: &[Piece], merges: bool, height: impl Fn(&Piece) -> f64) -> Vec<Stamp> {
        let rect = self.viewport.rect;
        let (middle, half, scale) = (rect.centre().as_dvec2(), 0.5 * rect.size().as_dvec2(), self.viewport.scale());
        let mut occupancy = merges.then(|| Occupancy::new(&rect, 1.0));
        let least = LEAST_RADIUS / self.radius;
        let mut stamps: Vec<Stamp> = Vec::with_capacity(pieces.len().min(50_000));
        for piece in pieces {
            let apex = if self.from_the_side { DVec2::new(piece.at.x, piece.floor) } else { piece.at.truncate() };
            let (offset, height) = ((apex - self.viewport.camera.centre) * scale, height(piece).max(least));
            let radius = height * self.radius;
            if (offset.abs() - half).max_element() <= radius
                && occupancy.as_mut().is_none_or(|cells| cells.admits((middle + offset).as_vec2(), radius as f32))
            {
                stamps.push(Stamp { at: middle + offset, height });
            }
        }
        stamps
    }

    #[inline]
    pub fn polygon(&self, stamp: Stamp) -> impl Iterator<Item = DVec2> {
        self.corners.iter().map(move |corner| stamp.at + stamp.height * *corner)
    }

    /// The live simplex under a point of the page whose middle is nearest; failing that, a removed one.
    pub fn pick(&self, scene: &Scene, at: Vec2) -> Option<SimplexId> {
        let middle = self.corners.iter().sum::<DVec2>() / self.corners.len() as f64;
        let distance = |piece: &Piece| {
            let stamp = *self
                .stamps(&[*piece], false, |piece| piece.height(1.0).max(2.0 * LEAST_RADIUS / self.radius))
                .first()?;
            let turn = self.viewport.scale().y.signum();
            let is_inside = edges(&self.polygon(stamp).collect::<Vec<DVec2>>())
                .all(|[from, to]| turn * (to - from).perp_dot(at.as_dvec2() - from) >= 0.0);
            is_inside.then(|| ((stamp.at + stamp.height * middle).distance(at.as_dvec2()), piece.id))
        };
        let nearest = |alive: bool| {
            scene
                .pieces_where(move |role| role.is_alive() == alive)
                .filter_map(distance)
                .least_by(|(distance, ..)| *distance)
        };
        nearest(true).or_else(|| nearest(false)).map(|(_, id)| id)
    }
}

pub fn draw_selected(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let Some(selected) = frame.selected else { return };
    let stencil = Stencil::new(frame.study, frame.scene, viewport);
    let piece = frame.scene.pieces_where(|_| true).find(|piece| piece.id == selected);
    for stamp in stencil
        .stamps(piece.copied().as_slice(), false, |piece| piece.height(1.0).max(2.0 * LEAST_RADIUS / stencil.radius))
    {
        for stroke in [Stroke::solid(4.5, pen.palette.paper), Stroke::solid(2.2, pen.palette.evaluated)] {
            pen.line_placed(stencil.polygon(stamp).chain(stencil.polygon(stamp).take(1)), &viewport.rect, stroke);
        }
    }
}
