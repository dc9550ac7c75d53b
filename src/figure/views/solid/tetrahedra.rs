//! The tetrahedra of the 3D view: whole simplexes for n = 2, tops for n = 3, and the removal cones.

use glam::DVec3;

use super::face::{Corner, Face};
use super::space::Space;
use crate::base::Sample;
use crate::figure::draw::geometry::{Occupancy, circle, edges};
use crate::figure::draw::{Colour, Look, Palette, Stroke};
use crate::figure::layers::Frame;
use crate::figure::scene::{Piece, Role};
use crate::lesson::Layer;
use crate::lesson::callout::{Anchor, Landmark};
use crate::record::Stage;

const LEAST_RADIUS: f64 = 2.4;

/// In a crowd, only the deepest simplex over each cell of this many page units is drawn.
const CROWDED_CELL: f64 = 7.0;

/// Up to this many removed simplexes are shown whole, like glass; more would hide those that stay.
const MOST_GLASS: usize = 9;

/// Every simplex is this tetrahedron, moved and scaled.
struct Template {
    /// For height 1, relative to the anchor.
    vertices: [DVec3; 4],
    /// The outward normal of the face opposite each vertex.
    normals: [DVec3; 4],
    radius: f64,
}

/// Where a template is put, and its size.
struct Body {
    anchor: DVec3,
    height: f64,
    /// How much of its height a local bound takes off, from the apex.
    trim: f64,
}

impl Template {
    fn new(vertices: [DVec3; 4]) -> Self {
        let radius = vertices.iter().map(|vertex| vertex.abs().max_element()).fold(0.0, f64::max);
        let normals = std::array::from_fn(|opposite| {
            let [a, b, c] = [1, 2, 3].map(|step| vertices[(opposite + step) % 4] / radius);
            let normal = (b - a).cross(c - a).normalize_or(DVec3::Z);
            normal * normal.dot(a - vertices[opposite] / radius).signum()
        });
        Self { vertices, normals, radius }
    }

    fn face(&self, opposite: usize, anchor: DVec3, height: f64, fill: Colour, edge: Stroke) -> Face {
        let corners =
            [1, 2, 3].map(|step| Corner { at: anchor + height * self.vertices[(opposite + step) % 4], has_edge: true });
        Face { corners: corners.to_vec(), normal: self.normals[opposite], fill, edge }
    }

    /// A face, less what is under the trim.
    fn trimmed_face(&self, opposite: usize, body: &Body, fill: Colour, edge: Stroke) -> Option<Face> {
        let face = self.face(opposite, body.anchor, body.height, fill, edge);
        let rise = self.vertices[1].z;
        if body.trim > 0.0 { face.beyond(body.anchor.z + body.trim * rise, rise.signum()) } else { Some(face) }
    }

    /// The underside that the trim leaves.
    fn base(&self, body: &Body, fill: Colour, edge: Stroke) -> Option<Face> {
        (body.trim > 0.0).then(|| Face { normal: -self.normals[0], ..self.face(0, body.anchor, body.trim, fill, edge) })
    }
}

pub fn shaded(look: Look, normal: DVec3, space: &Space) -> Colour {
    let right = DVec3::Z.cross(space.eye).normalize_or(DVec3::X);
    let light = (0.75 * space.eye + 0.8 * DVec3::Z - 0.55 * right).normalize();
    // A colour seen through itself is a deeper one, where black would make it muddy.
    let shadow = look.fill.tinted(look.fill).tinted(Colour::hex(0x999999));
    look.fill.mixed(shadow, 0.5 * (0.85 - normal.dot(light) as f32).clamp(0.0, 1.0))
}

fn template(frame: &Frame<'_>, space: &Space) -> Template {
    let cone = &frame.study.record.cone;
    let edge = |k: usize| frame.scene.along_axes(&cone.directions[k]) / cone.slope;
    Template::new(std::array::from_fn(|k| match cone.n() {
        2 if k == 0 => DVec3::ZERO,
        2 => space.vector(edge(k - 1).with_z(1.0)),
        _ => space.vector(edge(k)),
    }))
}

pub fn faces(frame: &Frame<'_>, space: &Space, palette: &Palette) -> Vec<Face> {
    // Tops stick out of a standard domain, and are shown whole while the camera is far.
    let is_far = frame.study.record.domain.is_standard() && frame.study.n() == 2 && frame.camera == frame.framing.whole;
    let bounds = space.half * if is_far { DVec3::new(3.0, 3.0, 1.0) } else { DVec3::ONE };
    let (template, is_graph) = (template(frame, space), frame.study.n() == 2);
    let least = LEAST_RADIUS / (template.radius * space.magnification);
    let is_being_cut = matches!(frame.scene.position.stage, Stage::Evaluate(_) | Stage::DropCone(_));
    let removed = frame.scene.pieces_where(|role| !role.is_alive()).count();
    let mut faces: Vec<Face> = Vec::new();
    for (&role, pieces) in &frame.scene.pieces {
        let is_solid = role.is_alive() || (is_being_cut && role == Role::Cut);
        if !frame.shows(if is_solid { Layer::Bracket } else { Layer::Removed }) {
            continue;
        }
        let look = palette.look(role);
        let (sides, opacity): (Vec<usize>, f32) = match (is_solid, is_graph) {
            (true, _) if (pieces.len() <= 16 && !is_graph) || (pieces.len() == 1 && role == Role::Cut) => {
                ((0..4).collect(), 0.3)
            }
            (true, _) => ((0..4).filter(|side| template.normals[*side].dot(space.eye) > 0.0).collect(), 1.0),
            (false, _) if removed <= MOST_GLASS => ((0..4).collect(), 0.1 + 0.6 * (1.0 - frame.progress as f32)),
            (false, _) => continue,
        };
        let fills: [Colour; 4] = template.normals.map(|normal| shaded(look, normal, space).faded(opacity));
        let width = (1.3 - 0.25 * (pieces.len() as f32).log10()).max(0.5);
        let edge = Stroke::solid(width, look.edge.faded(if is_solid { 1.0 } else { 0.55 }));
        let anchor = |piece: &Piece| space.point(if is_graph { piece.at.with_z(piece.floor) } else { piece.at });
        let cell = CROWDED_CELL * space.ranges[0].width() / (2.0 * space.magnification);
        let thinned = is_graph.then(|| frame.scene.thinning.thinned(role, pieces, cell)).flatten();
        let body = |piece: &Piece| {
            let height = frame.height_of(piece).max(least);
            // A sliver is left even of a settled simplex, or its sides would vanish.
            let trim = if is_graph { (piece.bound - piece.floor).min(height - 0.4 * least) } else { 0.0 };
            Body { anchor: anchor(piece), height, trim }
        };
        let mut placed: Vec<Body> = thinned.as_deref().unwrap_or(pieces).iter().map(body).collect();
        placed.retain(|body| (body.anchor.abs() - bounds).max_element() <= body.height * template.radius);
        if placed.len() > 1_500 && (thinned.is_none() || placed.len() > 3_000) {
            // Nearest first, so that the one kept at each place is the one that would be seen.
            placed.sort_by_cached_key(|body| -super::face::nearness(body.anchor, space.eye));
            let mut occupancy = Occupancy::new(&space.rect, if pieces.len() > 10_000 { 4.0 } else { 3.0 });
            placed.retain(|body| {
                occupancy.admits(space.place(body.anchor), (body.height * template.radius * space.magnification) as f32)
            });
        }
        // In a crowd, edges around thin simplexes would be all that is seen.
        let breadth = template.vertices[1].distance(template.vertices[2]) * space.magnification;
        let has_edges =
            |height: f64| pieces.len() < 3_000 && height * breadth > if placed.len() > 600 { 14.0 } else { 3.0 };
        let shows_base = sides.len() == 4 || !sides.contains(&0);
        faces.reserve(sides.len() * placed.len());
        for body in &placed {
            let edge = Stroke { width: if has_edges(body.height) { width } else { 0.0 }, ..edge };
            let walls = sides.iter().filter_map(|&side| template.trimmed_face(side, body, fills[side], edge));
            let base = if shows_base { template.base(body, fills[0], edge) } else { None };
            faces.extend(walls.chain(base).filter_map(|face| face.clipped(bounds)));
        }
    }
    faces
}

/// For n = 3, the sections of this step's cones, which are tetrahedra the other way up.
fn cone_sections(frame: &Frame<'_>, space: &Space, palette: &Palette) -> Vec<Face> {
    let (scene, template) = (frame.scene, template(frame, space));
    if !matches!(scene.position.stage, Stage::Cones | Stage::DropCone(_)) || scene.cones.len() > 4 {
        return Vec::new();
    }
    let (fill, edge) = (palette.cut.edge.faded(0.08), Stroke::solid(1.1, palette.cut.edge));
    let sides = scene.cones.iter().flat_map(|tip| (0..4).map(move |side| (tip, side)));
    let face = |(tip, side): (&Sample, usize)| {
        let depth = frame.progress * (tip.f - frame.framing.cone_floor).max(0.0);
        template.face(side, space.point(scene.along_axes(&tip.x)), -depth, fill, edge).clipped(space.half)
    };
    sides.filter_map(face).collect()
}

/// The cones that hang from this step's evaluations.
pub fn cones(frame: &Frame<'_>, space: &Space, palette: &Palette) -> Vec<Face> {
    let (scene, cone) = (frame.scene, &frame.study.record.cone);
    if !frame.shows(Layer::Removed) {
        return Vec::new();
    } else if cone.n() == 3 {
        return cone_sections(frame, space, palette);
    }
    let is_round = frame.study.has_round_cones();
    let shown = match scene.cones.len() {
        count if is_round => count.min(5),
        count @ ..=3 => count,
        _ => 0,
    };
    let section = if is_round {
        circle(glam::DVec2::ZERO, 1.0, 28)
    } else {
        cone.directions.iter().map(|u| -scene.along_axes(u).truncate()).collect()
    };
    let floor = frame.framing.cone_floor.max(space.ranges[2].lo);
    let mut faces: Vec<Face> = Vec::new();
    let (fill, edge) = (palette.cut.edge.faded(0.13), Stroke::solid(1.2, palette.cut.edge));
    let side = (palette.kept.fill.faded(0.85), Stroke::solid(1.6, palette.kept.edge));
    let record = &frame.study.record;
    let is_first = scene.position.stage == Stage::Cones && record.domain.is_standard();
    // Only for a label that speaks of them, since they hide the surface.
    let is_wanted = frame.callouts().any(|(_, callout)| callout.at == Anchor::Named(Landmark::Face));
    let first_apex = if is_first && is_wanted { record.roots().next().map(|root| record.apex(root)) } else { None };
    let first_apex = first_apex.map(|apex| scene.along_axes(&apex.x).with_z(apex.f));
    for tip in scene.cones.iter().rev().take(shown).filter(|tip| frame.progress * (tip.f - floor) > 0.0) {
        let (top, depth) = (scene.along_axes(&tip.x).with_z(tip.f), frame.progress * (tip.f - floor));
        for feet in edges(&section) {
            let (tip, [a, b]) =
                (space.point(top), feet.map(|foot| space.point(top + depth * (foot / cone.slope).extend(-1.0))));
            let mut corners =
                [(tip, !is_round), (a, true), (b, false)].map(|(at, has_edge)| Corner { at, has_edge }).to_vec();
            let normal = (a - tip).cross(b - tip).normalize_or(DVec3::Z);
            // Of each first cone, the face toward the centre will be a side of the first simplex.
            let inward = scene.along_axes(&record.domain.cover.centre) - top;
            let is_side = first_apex.is_some() && (feet[0] + feet[1]).dot(inward.truncate()) > 0.0;
            let (fill, edge) = if is_side { side } else { (fill, edge) };
            if let Some(apex) = first_apex.filter(|apex| is_side && apex.z < top.z - depth) {
                let at = a.midpoint(b).lerp(space.point(apex), frame.progress);
                corners.insert(2, Corner { at, has_edge: true });
                corners[3].has_edge = true;
            }
            faces.extend(Face { corners, normal, fill, edge }.clipped(space.half));
        }
    }
    faces
}
