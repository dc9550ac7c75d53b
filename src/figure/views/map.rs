//! The view from above, for two or more variables: contours, the domain and the tops.

use std::sync::Arc;

use glam::DVec2;

use crate::base::Sample;
use crate::figure::draw::geometry::{circle, clip_polygon};
use crate::figure::draw::{Ink, Pane, PaneKind, Pen, Rect, Shape, Stroke, Viewport};
use crate::figure::guides::axes::{self, Axis, Scale};
use crate::figure::landscape::{Field, GRID_SPACING, Patch, Purpose, Terrain};
use crate::figure::layers::inset::Inset;
use crate::figure::layers::{Frame, bracket, domain, marks};
use crate::figure::scene::Role;
use crate::lesson::{Camera, Layer};
use crate::record::{Fate, Stage};

/// The landscape is inked twice: under the bracket, and faintly over it. That makes the whole
/// bracket evenly translucent, however its tops overlap.
const PASSES: [f32; 2] = [0.78, 0.38];

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect, terrain: &mut dyn Terrain) {
    let has_bar = frame.shows(Layer::ColourBar) && frame.shows(Layer::Landscape);
    let rect = axes::plot_rect(area, frame.view.layers, has_bar);
    let viewport = Viewport::equal_aspect(rect, frame.camera);
    let field = landscape(
        frame,
        &viewport,
        with_room_to_pan(Viewport::equal_aspect(rect, frame.target).camera),
        Purpose::Main,
        terrain,
    );

    pen.add(Shape::Clip(Some(rect)));
    layers(pen, frame, &viewport, field.as_ref());
    cones(pen, frame, &viewport);
    if frame.shows(Layer::Domain) {
        domain::draw(pen, frame, &viewport);
    }
    marks::draw_flat(pen, frame, &viewport);
    if let Some(inset) = Inset::choose(frame, &viewport) {
        let field = landscape(frame, &inset.viewport, inset.viewport.camera, Purpose::Overview, terrain);
        inset.draw(pen, frame, |pen| {
            layers(pen, frame, &inset.viewport, field.as_ref());
            pen.outline(&inset.viewport, &domain::of_domain(frame), Stroke::solid(1.0, pen.palette.text));
        });
    }
    pen.add(Shape::Clip(None));

    let names = [0, 1].map(|side| frame.study.subject.variable_name(frame.scene.axes[side]));
    axes::draw(pen, &viewport, [0, 1].map(|side| Axis { name: &names[side], scale: Scale::Linear }), frame.view.layers);
    if let Some(field) = field.filter(|_| has_bar) {
        axes::colour_bar(pen, &rect, &field, &frame.study.subject.height_name(), PASSES);
    }

    pen.figure.panes.push(Pane { rect, kind: PaneKind::Flat(viewport), is_rival: frame.is_rival });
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
    let spacing = GRID_SPACING * 2.0 * window.half / viewport.rect.size().as_dvec2();
    let patch = Patch::new(frame.study, window, spacing, frame.view.axes, frame.slice_point())
        .filter(|_| frame.shows(Layer::Landscape))?;
    terrain.field(frame.study, purpose, patch, &viewport.camera)
}

fn layers(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: Option<&Arc<Field>>) {
    let ink = |pen: &mut Pen<'_>, strength: f32| {
        let Some(field) = field else { return };
        let colour = pen.palette.landscape.faded(strength);
        pen.add(Shape::Ink(Box::new(Ink {
            field: Arc::clone(field),
            rect: viewport.rect_of(&field.patch.window),
            colour,
        })));
    };
    // What covers wide areas goes under all the ink, so that the landscape stays readable.
    let is_wide = |role: Role| role == Role::Gone(Fate::LocalBound);

    bracket::draw(pen, frame, viewport, is_wide);
    ink(pen, PASSES[0]);
    bracket::draw(pen, frame, viewport, |role| !is_wide(role));
    if frame.study.has_round_cones() {
        discs(pen, frame, viewport);
    }
    ink(pen, PASSES[1]);
    field.into_iter().for_each(|field| hatch(pen, viewport, field));
}

/// Diagonal lines through the nodes at which f is undefined.
fn hatch(pen: &mut Pen<'_>, viewport: &Viewport, field: &Field) {
    let (columns, rows) = (field.patch.columns, field.patch.rows);
    if !field.values.iter().any(|value| value.is_nan()) {
        return;
    }
    for diagonal in (0..columns + rows).step_by(4) {
        let nodes: Vec<(usize, usize)> = (0..rows)
            .filter_map(|row| Some(((diagonal + row).checked_sub(rows).filter(|column| *column < columns)?, row)))
            .collect();
        let is_undefined = |node: &(usize, usize)| field.value(node.0, node.1).is_nan();
        for run in nodes
            .chunk_by(|a, b| is_undefined(a) == is_undefined(b))
            .filter(|run| run.len() > 1 && is_undefined(&run[0]))
        {
            let ends = [run[0], run[run.len() - 1]].map(|(column, row)| field.patch.node(column as f64, row as f64));
            pen.line(viewport, &ends, Stroke::solid(1.0, pen.palette.best.faded(0.55)));
        }
    }
}

/// Mladineo's method: the domain, less the disc that each round cone excludes at the best level.
fn discs(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let Some(level) = frame.scene.level(frame.progress).filter(|_| frame.shows(Layer::Bracket)) else { return };
    let (domain, palette) = (domain::of_domain(frame), pen.palette);
    pen.fill(viewport, &domain, palette.kept.fill);
    let count = frame.scene.cones.len();
    let disc = |(index, tip): (usize, &Sample)| {
        let growth = if index + 1 == count && !frame.scene.position.is_complete() { frame.progress } else { 1.0 };
        let (centre, radius) =
            (DVec2::new(tip.x[0], tip.x[1]), growth * (tip.f - level) / frame.study.record.cone.slope);
        let size = radius * viewport.scale().x;
        let is_in_view =
            size > 0.3 && Camera { half: viewport.camera.half + radius, ..viewport.camera }.contains(centre);
        is_in_view.then(|| (index, circle(centre, radius, (6.0 * size.sqrt()).clamp(10.0, 400.0) as usize)))
    };
    let discs: Vec<(usize, Vec<DVec2>)> = frame
        .scene
        .cones
        .iter()
        .enumerate()
        .filter_map(disc)
        .map(|(index, disc)| (index, clip_polygon(&disc, &domain)))
        .collect();
    let excluded = palette.removed();
    discs.iter().for_each(|(_, disc)| pen.fill(viewport, disc, excluded));
    for (index, disc) in discs.iter().rev().take(1_500) {
        let is_latest = index + 1 == count;
        pen.outline(
            viewport,
            disc,
            if is_latest {
                Stroke::solid(2.0, palette.cut.edge)
            } else {
                Stroke::solid(0.7, palette.cut.edge.mixed(excluded, 0.45))
            },
        );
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
    let unit = if is_round {
        circle(DVec2::ZERO, 1.0 / frame.study.record.cone.slope, 90)
    } else {
        bracket::unit_top(frame.study, scene)
    };
    let (look, floor, is_crowd) = (pen.palette.cut, frame.framing.cone_floor, scene.cones.len() > 8 && !is_round);
    for tip in scene.cones.iter().rev().take(if is_round { 1 } else { usize::MAX }) {
        let centre = scene.along_axes(&tip.x).truncate();
        let section = |depth: f64| {
            unit.iter().map(|corner| centre - frame.progress * depth.max(0.0) * *corner).collect::<Vec<DVec2>>()
        };
        // In a crowd only the tips are drawn, or the cones would cover everything many times over.
        let depth = if is_crowd { 0.45 * (frame.framing.heights.hi - floor) } else { tip.f - floor };
        for step in 1..=SECTIONS {
            pen.fill(viewport, &section(depth * f64::from(step) / f64::from(SECTIONS)), look.edge.faded(0.1));
        }
        let base = section(depth);
        pen.outline(viewport, &base, Stroke::solid(1.3, look.edge).dashed(look.dash));
        base.iter()
            .filter(|_| !is_round)
            .for_each(|corner| pen.line(viewport, &[centre, *corner], Stroke::solid(0.9, look.edge)));
    }
}
