//! The 3D view. For n = 2 it shows the graph of f with the simplexes hanging below the best level;
//! for n = 3, the domain with the tops inside it and a contour slice.

pub mod close_up;
pub mod face;
mod space;
mod surface;
mod tetrahedra;

use glam::{DVec2, DVec3};

use crate::base::{Interval, Sample};
use crate::domain::{Grid, Shape as DomainShape, StandardDomain};
use crate::figure::camera::FINEST_SHARE;
use crate::figure::draw::geometry::{circle, edges};
use crate::figure::draw::{Pane, PaneKind, Pen, Rect, Shape, Stroke};
use crate::figure::landscape::{Field, Patch, Purpose, Terrain};
use crate::figure::layers::{Frame, callouts, domain, marks};
use crate::formula::Sense;
use crate::lesson::{Camera, Layer};
use face::{Face, Plane, by_depth, in_exact_order};
use space::Space;

/// With more faces than this they are small, and sorting them whole is right to a pixel or so.
const MOST_EXACT_FACES: usize = 900;
const GRID_CELLS: f64 = 48.0;
/// How much of its colour the surface keeps where the bracket is behind it.
const GLASS: f32 = 0.16;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: Rect, terrain: &mut dyn Terrain) {
    let (study, scene, palette) = (frame.study, frame.scene, pen.palette);
    let is_graph = study.n() == 2;
    let depth = frame.framing.depth;
    let square = |camera: Camera| {
        let side = if frame.view.camera.is_some() {
            camera.half.min_element()
        } else {
            camera.half.max_element().max(if is_graph { 0.0 } else { 0.5 * depth.width() })
        };
        Camera { half: DVec2::splat(side), ..camera }
    };
    let needs_room = !is_graph && frame.view.camera.is_none() && frame.framing.solid != frame.framing.follow;
    let [window, target] =
        [frame.camera, frame.target].map(|camera| square(if needs_room { frame.framing.solid } else { camera }));
    let patch = Patch::new(study, target, 2.0 * target.half / GRID_CELLS, frame.view.axes, frame.slice.through);
    let field = match patch {
        Some(patch) if frame.shows(Layer::Landscape) => terrain.field(Purpose::Surface, patch, &window),
        _ => None,
    };
    let heights =
        if is_graph { heights(frame, field.as_deref()) } else { Interval::around(depth.middle(), window.half.x) };
    let space = Space::new(
        [window.range(0), window.range(1), heights],
        if is_graph { (0.95 * f64::from(rect.size().y / rect.size().x)).clamp(0.45, 0.8) } else { 1.0 },
        frame.view.orbit,
        rect,
        if is_graph { frame.sense() } else { Sense::Minimise },
    );

    // One horizontal plane sorts everything: the best level, or the slice.
    let level = if is_graph { scene.level(frame.progress) } else { Some(frame.slice.through[scene.axes[2]]) };
    let divider = Plane::new(DVec3::Z, space.point(DVec3::new(0.0, 0.0, level.unwrap_or(heights.lo))), space.eye);
    // A disc has many sides, of which a few dozen cut as well as all.
    let outline = domain::of_domain(frame);
    let outline: Vec<DVec2> =
        outline.iter().step_by(outline.len() / 40 + 1).map(|at| space.point(at.extend(0.0)).truncate()).collect();
    let slice = if is_graph { None } else { level };
    let ground = field.iter().flat_map(|field| surface::faces(field, &space, &outline, slice, palette)).collect();
    let mut solids = tetrahedra::faces(frame, &space, palette);
    solids.extend(tetrahedra::cones(frame, &space, palette));
    if !study.record.domain.is_standard() {
        solids = solids
            .into_iter()
            .filter_map(|face| Some(Face { corners: surface::over(face.corners, &outline)?, ..face }))
            .collect();
    }
    let is_exact = solids.len() <= MOST_EXACT_FACES;

    pen.add(Shape::Clip(Some(rect)));
    let names = [0, 1, 2].map(|side| {
        if side == 2 && is_graph { study.subject.height_name() } else { study.subject.variable_name(scene.axes[side]) }
    });
    space.draw_axes(pen, names.each_ref().map(String::as_str), frame.view.layers);
    let wires = wires(frame, level.unwrap_or(heights.lo));
    let wire = Stroke::solid(1.5, palette.text);
    let is_near = |ends: &[DVec3; 2]| {
        (ends[0].midpoint(ends[1]) - scene.along_axes(&study.record.domain.cover.centre)).dot(space.eye) > 0.0
    };

    let draw_sorted = |pen: &mut Pen<'_>, faces: Vec<Face>| {
        by_depth(faces, space.eye).chunks(1).for_each(|face| space.draw(pen, face))
    };
    let draw_solids = |pen: &mut Pen<'_>, faces: Vec<Face>| {
        if is_exact {
            in_exact_order(faces, space.eye).iter().for_each(|group| space.draw(pen, group))
        } else {
            draw_sorted(pen, faces)
        }
    };
    let ([far_ground, flat_ground, near_ground], [far_solids, flat_solids, near_solids]) =
        (divider.divide(ground), divider.divide(solids));
    // Seen through the whole thickness of the surface, live tops would be as dull as dead ones. So it is laid
    // behind them, and only a film of it in front.
    let is_surface_behind = is_graph && space.sense.own(space.eye.z) < 0.0;
    let mut near_ground = by_depth(near_ground, space.eye);
    if !is_surface_behind {
        near_ground.chunks(1).for_each(|face| space.fill(pen, face));
        near_ground.iter_mut().for_each(|face| face.fill = face.fill.faded(GLASS));
    }
    draw_sorted(pen, far_ground);
    draw_solids(pen, far_solids);
    space.draw(pen, &flat_ground);
    space.draw(pen, &flat_solids);
    if is_graph {
        let stroke = if level.is_some() { Stroke::solid(1.5, palette.best).dashed(6.0) } else { wire };
        wires.iter().for_each(|ends| space.segment(pen, *ends, stroke));
        level.into_iter().for_each(|level| draw_level(pen, frame, &space, level));
    }
    if is_surface_behind {
        draw_sorted(pen, near_ground);
        draw_solids(pen, near_solids);
    } else {
        draw_solids(pen, near_solids);
        draw_sorted(pen, near_ground);
    }
    if !is_graph {
        // The domain's far edges are dashed, as hidden edges are in a drawing.
        let hidden = Stroke::solid(0.9, palette.faint).dashed(3.0);
        wires.iter().for_each(|ends| space.segment(pen, *ends, if is_near(ends) { wire } else { hidden }));
    }

    let lift = |sample: &Sample| {
        if is_graph { scene.along_axes(&sample.x).with_z(sample.f) } else { scene.along_axes(&sample.x) }
    };
    if is_graph && let Some(ends) = scene.focus {
        space.segment(pen, ends.each_ref().map(lift), Stroke::solid(1.3, palette.evaluated).dashed(3.0));
    }
    marks::draw(pen, frame, &rect, &|sample| space.visible(lift(sample)));
    callouts::sight(pen, frame, &rect, &|sample| space.visible(lift(sample)));
    pen.add(Shape::Clip(None));
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Solid, is_rival: frame.is_rival });
}

/// The surface, whose highest walls would flatten the rest, and as much of the bracket as
/// leaves the surface room.
fn heights(frame: &Frame<'_>, field: Option<&Field>) -> Interval {
    let (ground, bracket) = (field.map_or(Interval::EMPTY, |field| field.range), frame.framing.heights);
    let most = field.and_then(|field| field.levels.last().copied()).unwrap_or(ground.hi);
    let ground = Interval::new(ground.lo, ground.hi.min(most + 0.6 * (most - ground.lo)));
    let shown = match ground.width() {
        span if span > 0.0 => {
            Interval::new(bracket.lo.clamp(ground.lo - 2.2 * span, ground.lo - 0.2 * span), ground.hi)
        }
        _ => ground.hull(bracket),
    };
    let shown = if shown.is_finite() { shown } else { Interval::UNIT };
    let is_flat = shown.width() <= FINEST_SHARE * shown.abs().hi;
    Interval::around(shown.middle(), if is_flat { shown.abs().hi.max(1.0) } else { 0.51 * shown.width() })
}

/// The discs that round cones cut from the plane of the best value.
fn draw_level(pen: &mut Pen<'_>, frame: &Frame<'_>, space: &Space, level: f64) {
    let stroke = Stroke::solid(0.8, pen.palette.cut.edge);
    for tip in frame.scene.cones.iter().rev().take(300).filter(|tip| frame.study.has_round_cones() && tip.f > level) {
        let ring = circle(DVec2::from_slice(&tip.x), (tip.f - level) / frame.study.record.cone.slope, 28);
        edges(&ring).for_each(|ends| space.segment(pen, ends.map(|end| end.extend(level)), stroke));
    }
}

/// The edges of the domain; for n = 2, at the height `level`.
fn wires(frame: &Frame<'_>, level: f64) -> Vec<[DVec3; 2]> {
    let (domain, scene) = (&frame.study.record.domain, frame.scene);
    if !frame.shows(Layer::Domain) {
        return Vec::new();
    } else if domain.n() == 2 {
        return edges(&domain::of_domain(frame)).map(|ends| ends.map(|end| end.extend(level))).collect();
    }
    // Vertices are numbered by bits, and an edge joins two that differ in one.
    let joined = |bits: usize| {
        (0..1usize << bits).flat_map(move |from| {
            (0..bits).filter(move |bit| from >> bit & 1 == 0).map(move |bit| [from, from | 1 << bit])
        })
    };
    let honeycomb = |cell: StandardDomain| {
        joined(4)
            .filter(|[from, to]| *from != 0 && *to != 15)
            .map(move |ends| ends.map(|subset| scene.along_axes(&cell.vertex(subset))))
    };
    let mut wires: Vec<[DVec3; 2]> = match &domain.shape {
        DomainShape::Standard { .. } => honeycomb(domain.cover).collect(),
        DomainShape::Box(ranges) => {
            let corners = Grid::new(ranges, 2);
            joined(3).map(|ends| ends.map(|bits| scene.along_axes(&corners.node(bits)))).collect()
        }
        DomainShape::Disc { centre, radius } => {
            let ring = circle(DVec2::ZERO, *radius, 64);
            let planes = [[DVec3::X, DVec3::Y], [DVec3::Y, DVec3::Z], [DVec3::Z, DVec3::X]];
            planes
                .iter()
                .flat_map(|[a, b]| {
                    edges(&ring).map(move |ends| ends.map(|end| scene.along_axes(centre) + end.x * *a + end.y * *b))
                })
                .collect()
        }
    };
    let tiles = domain
        .tiling
        .iter()
        .filter(|tiling| tiling.chosen.len() <= 60)
        .flat_map(|tiling| tiling.chosen.iter().zip(&scene.live_tiles));
    wires.extend(tiles.filter(|(_, is_alive)| **is_alive).flat_map(|(tile, _)| honeycomb(*tile)));
    wires
}
