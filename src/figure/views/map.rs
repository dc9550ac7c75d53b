//! The view from above, for two or more variables: contours, the domain and the tops.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::base::Interval;
use crate::domain::Shape as DomainShape;
use crate::figure::camera::ROOM_ROUND_DOMAIN;
use crate::figure::draw::geometry::clip_polygon;
use crate::figure::draw::{Grip, Pane, PaneKind, Pen, Rect, Shape, Spot, Stroke, Target, Viewport};
use crate::figure::guides::axes::{self, Axis};
use crate::figure::guides::colour_bar;
use crate::figure::landscape::{Field, GRID_SPACING, Patch, Purpose, Terrain};
use crate::figure::layers::inset::Inset;
use crate::figure::layers::{Frame, domain, marks, reason, region, spotlight, stencil};
use crate::figure::scene::section::Course;
use crate::figure::scene::track::Track;
use crate::lesson::{Camera, Layer};
use crate::record::Stage;
use crate::study::Study;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect, terrain: &mut dyn Terrain) {
    let frame = &Frame { is_sliced: frame.study.n() > 2, ..*frame };
    let has_bar =
        frame.shows(Layer::ColourBar) && frame.shows(Layer::Landscape) && area.size().x >= 4.2 * pen.margins.bar;
    let rect =
        axes::plot_rect(pen, area, frame.view.layers).inset(0.0, 0.0, if has_bar { pen.margins.bar } else { 0.0 }, 0.0);
    // On paper the frame is the box itself, and marks on its edge may stand out of it.
    let is_flush = pen.margins.is_tight
        && frame.camera == frame.framing.whole
        && matches!(frame.study.problem.shape, DomainShape::Box(_));
    let closer = if is_flush { 1.0 / ROOM_ROUND_DOMAIN } else { 1.0 };
    let [viewport, settled] =
        [frame.camera, frame.target].map(|camera| Viewport::equal_aspect(rect, camera.scaled(closer)));
    let window = if frame.view.camera.is_some() { with_room_to_pan(settled.camera) } else { settled.camera };
    let field = landscape(frame, &viewport, window, Purpose::Main, terrain);

    pen.add(Shape::Clip(Some(rect)));
    ground(pen, frame, &viewport, field.as_ref());
    field.iter().for_each(|field| region::touching_contour(pen, frame, &viewport, field));
    cones(pen, frame, &viewport);
    if frame.shows(Layer::Domain) {
        domain::draw(pen, frame, &viewport);
    }
    section_line(pen, frame, &viewport);
    reason::from_above(pen, frame, &viewport);
    if is_flush {
        pen.add(Shape::Clip(Some(rect.grown(5.0))));
    }
    marks::draw_flat(pen, frame, &viewport);
    field.iter().for_each(|field| region::names_from_above(pen, frame, &viewport, field));
    if let Some(inset) = Inset::choose(frame, &viewport) {
        let field = landscape(frame, &inset.viewport, inset.viewport.camera, Purpose::Overview, terrain);
        inset.draw(pen, frame, |pen| {
            ground(pen, frame, &inset.viewport, field.as_ref());
            pen.outline(&inset.viewport, &domain::of_domain(frame), Stroke::solid(1.0, pen.palette.text));
        });
    }
    pen.add(Shape::Clip(None));

    let names = [0, 1].map(|side| frame.study.subject.variable_name(frame.scene.axes[side]));
    axes::draw(pen, &viewport, names.each_ref().map(Axis::linear), frame.view.layers);
    if has_bar {
        draw_colour_bar(pen, frame.study, &rect);
    }
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Flat(viewport), is_rival: frame.is_rival });
}

/// The landscape, the bracket on it, and what constraints forbid.
fn ground(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: Option<&Arc<Field>>) {
    let landscape = if frame.shows(Layer::Landscape) { field } else { None };
    spotlight::draw(pen, frame, viewport, landscape);
    landscape.iter().for_each(|field| hatch(pen, viewport, field));
    if let (Some(field), true) = (field, frame.study.subject.is_constrained()) {
        region::from_above(pen, frame, viewport, field);
    }
}

/// The key to the first map of the page, to the right of `plots`.
pub fn draw_colour_bar(pen: &mut Pen<'_>, study: &Study, plots: &Rect) {
    let first =
        pen.figure.shapes.iter().find_map(|shape| if let Shape::Ground(ground) = shape { Some(ground) } else { None });
    let Some(field) = first.map(|ground| Arc::clone(&ground.field)) else { return };
    // The bottom of a well lies between the nodes of the grid.
    let wells = study.wells().iter().map(|well| well.at);
    let in_view = wells.filter(|at| study.n() == 2 && field.patch.focus.contains(DVec2::from_slice(&at.x)));
    let range = field.range.hull(Interval::spanning(in_view.map(|at| at.f)));
    colour_bar::draw(pen, plots, &field, range, &study.subject.height_name(), study.subject.sense);
}

fn section_line(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let line = match frame.section {
        None => return,
        Some(Course::Curved(track)) => return start_of_track(pen, viewport, track),
        Some(Course::Straight(line)) => line,
    };
    let Some(span) = line.span(&frame.study.record.domain, &frame.camera, frame.view.axes) else { return };
    let at = |share: f64| frame.scene.along_axes(&line.at(span.at(share))).truncate();
    // The strip of paper under it makes it show on light ground and dark.
    pen.line(viewport, &[at(0.0), at(1.0)], Stroke::solid(3.2, pen.palette.paper.faded(0.6)));
    pen.line(viewport, &[at(0.0), at(1.0)], Stroke::solid(1.4, pen.palette.text).dashed(2.5));
    let ends = [at(0.06), at(0.94)];
    if !frame.has_handles || ends[0] == ends[1] {
        return;
    }
    let middles: Vec<Vec2> = (8..=52).filter_map(|step| viewport.visible(at(f64::from(step) / 60.0))).collect();
    pen.figure.spots.extend(middles.into_iter().map(|at| Spot { at, target: Target::Section(Grip::Middle, ends) }));
    for (end, centre) in (0..2).filter_map(|end| Some((end, viewport.visible(ends[end])?))) {
        pen.disc(centre, 5.0, pen.palette.paper);
        pen.ring(centre, 5.0, Stroke::solid(1.6, pen.palette.evaluated));
        pen.figure.spots.push(Spot { at: centre, target: Target::Section(Grip::End(end), ends) });
    }
}

/// An arrowhead shows where the section begins, and which way it goes.
fn start_of_track(pen: &mut Pen<'_>, viewport: &Viewport, track: &Track) {
    let piece = &track.pieces[0];
    let [start, ahead] = [0, 4].map(|index| viewport.place(piece[index.min(piece.len() - 1)].1).as_vec2());
    let along = 7.0 * viewport.rect.weight() * (ahead - start).normalize_or_zero();
    pen.add(Shape::Polygon(
        vec![start + 1.8 * along, start + 0.8 * along.perp(), start - 0.8 * along.perp()],
        pen.palette.constraint,
    ));
}

/// A little more than `camera`, on a grid of places, so that one field serves many frames of a pan.
fn with_room_to_pan(camera: Camera) -> Camera {
    let step = (0.18 * camera.half).map(|length| (4.0 * length.log2()).floor() / 4.0).map(f64::exp2);
    Camera { centre: (camera.centre / step).round() * step, half: 1.14 * camera.half }
}

fn landscape(
    frame: &Frame<'_>,
    viewport: &Viewport,
    window: Camera,
    purpose: Purpose,
    terrain: &mut dyn Terrain,
) -> Option<Arc<Field>> {
    if !frame.shows(Layer::Landscape) && !frame.study.subject.is_constrained() {
        return None;
    }
    let spacing = GRID_SPACING * 2.0 * window.half / viewport.rect.size().as_dvec2();
    let patch = Patch::new(frame.study, window, spacing, frame.view.axes, frame.slice.through)?;
    let focus =
        if purpose == Purpose::Main && frame.view.camera.is_some() { window.scaled(1.0 / 1.14) } else { window };
    terrain.field(purpose, Patch { focus, has_walls: false, ..patch }, &viewport.camera)
}

/// Diagonal lines through the nodes at which f is undefined.
fn hatch(pen: &mut Pen<'_>, viewport: &Viewport, field: &Field) {
    for ends in field.diagonals(4, |node| field.values[node].is_nan()) {
        pen.line(viewport, &ends, Stroke::solid(1.0, pen.palette.faint.faded(0.7)));
    }
}

/// Each cone from above: its sections at a few heights, and the edges that run down from its tip.
fn cones(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    const SECTIONS: u8 = 4;
    let scene = frame.scene;
    let is_shown = matches!(scene.position.stage, Stage::Cones | Stage::DropCone(_)) || frame.is_close_up;
    if !is_shown || !frame.shows(Layer::Removed) {
        return;
    }
    let is_round = frame.study.has_round_cones();
    let unit = stencil::unit_cone(frame.study, scene);
    let (look, floor, is_crowd) = (pen.palette.cut, frame.framing.cone_floor, scene.cones.len() > 8 && !is_round);
    let bounds = (!frame.study.record.domain.is_standard() && !frame.is_close_up).then(|| domain::of_domain(frame));
    let clipped =
        |polygon: Vec<DVec2>| bounds.as_ref().map_or(polygon.clone(), |bounds| clip_polygon(&polygon, bounds));
    for tip in scene.cones.iter().rev().take(if is_round { 1 } else { usize::MAX }) {
        let centre = scene.along_axes(&tip.x).truncate();
        let section = |depth: f64| {
            unit.iter().map(|corner| centre - frame.progress * depth.max(0.0) * *corner).collect::<Vec<DVec2>>()
        };
        // In a crowd only the tips are drawn, or the cones would cover everything many times over.
        let depth = if is_crowd { 0.45 * (frame.framing.heights.hi - floor) } else { tip.f - floor };
        for step in 1..=SECTIONS {
            pen.fill(viewport, &clipped(section(depth * f64::from(step) / f64::from(SECTIONS))), look.edge.faded(0.1));
        }
        let base = section(depth);
        pen.outline(viewport, &clipped(base.clone()), Stroke::solid(1.3, look.edge).dashed(look.dash));
        if !is_round {
            for corner in base {
                pen.line(viewport, &clipped(vec![centre, corner]), Stroke::solid(0.9, look.edge));
            }
        }
    }
}
