//! Draws the simplexes flat: triangles from the side for n = 1, tops from above for more.
//!
//! Fills are opaque and outlines come after them, so overlapping tops stay one clean colour.

use glam::{DVec2, Vec2};

use super::frame::Frame;
use crate::figure::draw::geometry::{Occupancy, clip_segment, edges, hull};
use crate::figure::draw::{Colour, Look, Pen, Shape, Stroke, Viewport};
use crate::figure::scene::{Piece, Role, Scene};
use crate::lesson::Layer;
use crate::record::{SimplexId, Stage};
use crate::study::Study;

/// No top is drawn smaller than this, or the end of a run would be invisible.
const LEAST_RADIUS: f64 = 2.6;

/// Beyond this many tops, outlines would be a solid mass.
const MOST_OUTLINES: usize = 4_000;

/// In a crowd, only the largest top with its apex in each cell of this many page units is drawn,
/// and at least large enough to stand for the others.
const CROWDED_CELL: f64 = 4.0;

/// Every simplex is one polygon, moved and scaled.
pub struct Stencil {
    viewport: Viewport,
    from_the_side: bool,
    /// The corners for height 1, on the page, relative to the apex.
    corners: Vec<DVec2>,
    radius: f64,
}

/// A stencil's place and scale.
#[derive(Clone, Copy)]
struct Stamp {
    at: DVec2,
    height: f64,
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
    fn stamps(&self, pieces: &[Piece], merges: bool, height: impl Fn(&Piece) -> f64) -> Vec<Stamp> {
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

    fn polygon(&self, stamp: Stamp) -> Vec<DVec2> {
        self.corners.iter().map(|corner| stamp.at + stamp.height * *corner).collect()
    }

    fn fill(&self, pen: &mut Pen<'_>, stamps: &[Stamp], look: Look) {
        pen.figure.shapes.reserve(stamps.len());
        // A speck is too small for an outline, so it takes some of the outline's colour.
        let speck: Colour = look.fill.mixed(look.edge, if stamps.len() <= MOST_OUTLINES { 0.35 } else { 0.0 });
        for stamp in stamps {
            let radius = stamp.height * self.radius;
            let colour = if radius <= 1.01 * LEAST_RADIUS { speck } else { look.fill };
            match self.corners[..] {
                [a, b, c] if radius < 2_000.0 => pen
                    .add(Shape::Triangle([a, b, c].map(|corner| (stamp.at + stamp.height * corner).as_vec2()), colour)),
                _ => pen.fill_placed(&self.polygon(*stamp), &self.viewport.rect, colour),
            }
        }
    }

    fn outline(&self, pen: &mut Pen<'_>, stamps: &[Stamp], stroke: Stroke) {
        let within = self.viewport.rect.grown(4.0);
        for stamp in stamps.iter().filter(|stamp| stamp.height * self.radius > 1.01 * LEAST_RADIUS) {
            let sides = edges(&self.corners)
                .filter_map(|side| clip_segment(side.map(|corner| stamp.at + stamp.height * corner), &within));
            pen.figure.shapes.extend(sides.map(|side| Shape::Segment(side, stroke)));
        }
    }

    fn draw(&self, pen: &mut Pen<'_>, stamps: &[Stamp], look: Look) {
        self.fill(pen, stamps, look);
        // Lines grow fainter as they crowd, which is when they overlap on the page, not merely when many.
        let ink: f64 = stamps.iter().map(|stamp| 5.0 * (stamp.height * self.radius).min(600.0)).sum();
        let crowding = (ink / f64::from(self.viewport.rect.size().element_product())) as f32;
        let width = (1.4 - 0.2 * (stamps.len() as f32).log10() - 1.5 * crowding).max(0.55);
        let colour = look.edge.mixed(look.fill, (1.2 * crowding).min(0.68));
        if stamps.len() <= MOST_OUTLINES {
            self.outline(
                pen,
                stamps,
                Stroke::solid(width, colour).dashed(if stamps.len() <= 400 { look.dash } else { 0.0 }),
            );
        }
    }

    /// Rings the few places where a bracket has shrunk to specks, which markers would hide.
    fn halo(&self, pen: &mut Pen<'_>, stamps: &[Stamp], look: Look) {
        const MOST_HALOS: usize = 40;
        let radius = (0.03 * self.viewport.rect.size().y).min(12.0);
        let mut centres: Vec<Vec2> = Vec::new();
        for stamp in stamps {
            let at = stamp.at.as_vec2();
            let nearest = centres.iter().map(|centre| centre.distance(at)).fold(f32::INFINITY, f32::min);
            let is_spread_out = (0.8 * radius..2.0 * radius).contains(&nearest);
            if stamp.height * self.radius > 0.6 * f64::from(radius) || is_spread_out || centres.len() > MOST_HALOS {
                return;
            }
            centres.extend((nearest > radius).then_some(at));
        }
        for centre in centres {
            pen.add(Shape::Disc { centre, radius, colour: look.fill.faded(0.75) });
            pen.add(Shape::Ring { centre, radius, stroke: Stroke::solid(1.0, look.edge) });
        }
    }

    /// The live simplex under a point of the page whose middle is nearest; failing that, a removed one.
    pub fn pick(&self, scene: &Scene, at: Vec2) -> Option<SimplexId> {
        let middle = self.corners.iter().sum::<DVec2>() / self.corners.len() as f64;
        let distance = |piece: &Piece| {
            let stamp = *self
                .stamps(&[*piece], false, |piece| piece.height(1.0).max(2.0 * LEAST_RADIUS / self.radius))
                .first()?;
            let is_inside =
                edges(&self.polygon(stamp)).all(|[from, to]| (to - from).perp_dot(at.as_dvec2() - from) <= 0.0);
            is_inside.then(|| ((stamp.at + stamp.height * middle).distance(at.as_dvec2()), piece.id))
        };
        let nearest = |alive: bool| {
            scene
                .pieces_where(move |role| role.is_alive() == alive)
                .filter_map(distance)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        nearest(true).or_else(|| nearest(false)).map(|(_, id)| id)
    }
}

/// Draws the simplexes whose roles are `wanted`.
pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, wanted: impl Fn(Role) -> bool) {
    let (scene, palette, progress) = (frame.scene, pen.palette, frame.progress);
    let stencil = Stencil::new(frame.study, scene, viewport);
    let shows_removed = frame.shows(Layer::Removed);
    // A camera on a short flight uses the thinning of its target, rather than a new one every few frames.
    let zoom =
        if viewport.camera.centre == frame.camera.centre { frame.camera.half.x / frame.target.half.x } else { 1.0 };
    let scale = viewport.scale().x * if (0.6..1.7).contains(&zoom) { zoom } else { 1.0 };
    let stamps_of = |role: Role, pieces: &[Piece], height: fn(&Frame<'_>, &Piece) -> f64| {
        // What is being removed lies mostly under what is kept, so it can be coarser.
        let cell = if role.is_alive() { CROWDED_CELL } else { 1.4 * CROWDED_CELL };
        match scene.thinning.thinned(role, pieces, cell / scale) {
            Some(few) => stencil.stamps(&few, false, |piece| height(frame, piece).max(0.9 * cell / stencil.radius)),
            None => stencil.stamps(pieces, pieces.len() > 64, |piece| height(frame, piece)),
        }
    };
    // What the tops have just lost by coming down.
    if shows_removed && scene.levels.is_some_and(|[before, after]| (before - after) * stencil.radius > 0.5) {
        for (&role, pieces) in scene.pieces.iter().filter(|(role, _)| role.is_alive() && wanted(**role)) {
            stencil.fill(pen, &stamps_of(role, pieces, |_, piece| piece.height(0.0)), palette.discarded);
        }
    }
    // What is being cut is in front until it has been cut.
    let is_cut_in_front = matches!(scene.position.stage, Stage::Evaluate(_) | Stage::DropCone(_));
    let mut roles: Vec<(&Role, &Vec<Piece>)> = scene.pieces.iter().filter(|(role, _)| wanted(**role)).collect();
    roles.sort_by_key(|(role, _)| is_cut_in_front && **role == Role::Cut);
    for (&role, pieces) in roles {
        if !(if role.is_alive() || is_cut_in_front { frame.shows(Layer::Bracket) } else { shows_removed }) {
            continue;
        }
        let is_changing = !matches!(scene.position.stage, Stage::DropCone(_) | Stage::Keep(_)) && !role.is_alive();
        let look =
            if is_changing { palette.kept.towards(palette.look(role), progress as f32) } else { palette.look(role) };
        let stamps = stamps_of(role, pieces, |frame, piece| frame.height_of(piece));
        if role.is_alive() {
            stencil.halo(pen, &stamps, look);
        }
        stencil.draw(pen, &stamps, look);
    }
}

pub fn draw_selected(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let Some(selected) = frame.selected else { return };
    let stencil = Stencil::new(frame.study, frame.scene, viewport);
    let piece = frame.scene.pieces_where(|_| true).find(|piece| piece.id == selected);
    let stamps = stencil
        .stamps(piece.copied().as_slice(), false, |piece| piece.height(1.0).max(2.0 * LEAST_RADIUS / stencil.radius));
    stencil.outline(pen, &stamps, Stroke::solid(4.5, pen.palette.paper));
    stencil.outline(pen, &stamps, Stroke::solid(2.2, pen.palette.text));
}
