//! Ordinary bisection (n = 0), drawn both ways as in the paper's Figure 1.

use glam::{DVec2, Vec2};

use super::graph;
use crate::base::{Interval, number};
use crate::figure::camera::SMALLEST_VIEW;
use crate::figure::draw::geometry::corners;
use crate::figure::draw::{Align, Marker, Pane, PaneKind, Pen, Rect, Shape, Stroke, Viewport, font};
use crate::figure::guides::axes::{self, Axis};
use crate::figure::landscape::{Purpose, Terrain};
use crate::figure::layers::{Frame, callouts};
use crate::figure::scene::Role;
use crate::lesson::{Camera, Layer};
use crate::solver::Objective;

/// With less height, only the paper's view is drawn.
const ROOM_FOR_BOTH: f32 = 230.0;
/// The share of the paper's view that the bracket takes, from top to bottom.
const BAND: f64 = 0.17;
/// A label tells apart places that differ by this share of half the view, which is about a pixel.
const TOLD_APART: f64 = 1e-3;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect, terrain: &mut dyn Terrain) {
    let whole = axes::plot_rect(pen, area, frame.view.layers);
    let (mut rest, has_both) = (whole, whole.size().y >= ROOM_FOR_BOTH);
    if has_both {
        let mut upper = rest.take_top(0.6 * whole.size().y);
        upper.take_bottom(34.0);
        heading(pen, frame, &mut upper, Some("(a) The usual view"), "Which half holds the root m?");
        usual_view(pen, frame, upper, terrain);
    }
    heading(pen, frame, &mut rest, has_both.then_some("(b) The paper's view"), "Is the midpoint in A = [m, ∞)?");
    papers_view(pen, frame, rest);
    let kind = PaneKind::Flat(Viewport::new(whole, frame.camera));
    pen.figure.panes.push(Pane { rect: whole, kind, is_rival: frame.is_rival });
}

fn heading(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &mut Rect, name: Option<&str>, question: &str) {
    const SIZE: f32 = 13.5;
    let strip = area.take_top(24.0);
    let in_full = name.map(|name| format!("{name}. {question}"));
    let text = in_full.filter(|text| font::width(text, SIZE) <= strip.size().x);
    let text = text.unwrap_or_else(|| font::fitted(question, SIZE, strip.size().x));
    if !frame.is_close_up {
        pen.text(strip.min + 10.0 * Vec2::Y, Align::Left, &text, SIZE, pen.palette.text);
    }
}

fn usual_view(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: Rect, terrain: &mut dyn Terrain) {
    let (across, palette, subject) = (frame.camera.range(0), pen.palette, &frame.study.subject);
    let line = Viewport::new(rect, Camera::spanning(across, Interval::UNIT));
    let field = graph::sample(frame, &line, frame.target, Purpose::Main, terrain);
    let in_view = field.iter().flat_map(|field| {
        field.values.iter().enumerate().filter(|(column, _)| across.contains(field.patch.node(*column as f64, 0.0).x))
    });
    let values = Interval::spanning(in_view.map(|(_, value)| *value).chain([0.0]));
    let up = Interval::around(values.middle(), (0.6 * values.width()).max(SMALLEST_VIEW));
    let graph = Viewport::new(rect, Camera::spanning(across, up));

    pen.add(Shape::Clip(Some(rect)));
    bands(pen, frame, &graph, graph.camera.range(1));
    pen.line(&graph, &[DVec2::new(across.lo, 0.0), DVec2::new(across.hi, 0.0)], Stroke::solid(1.2, palette.faint));
    for stretch in field.iter().flat_map(|field| graph::stretches(&graph, field, Vec::new())) {
        pen.line_placed(stretch, &rect, Stroke::solid(2.2, palette.curve));
    }
    let height = |x| subject.program().value(&[x]);
    points(pen, frame, &graph, subject.value(&[]), &height, ["left of m", "at or right of m"], 0.0);
    pen.add(Shape::Clip(None));

    let name = subject.height_name();
    axes::draw(pen, &graph, [&name, ""].map(Axis::linear), frame.view.layers);
}

fn papers_view(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: Rect) {
    let (across, palette, subject) = (frame.camera.range(0), pen.palette, &frame.study.subject);
    let (line, root) = (Viewport::new(rect, Camera::spanning(across, Interval::UNIT)), subject.value(&[]));

    pen.add(Shape::Clip(Some(rect)));
    let set = [DVec2::new(root, -0.7), DVec2::new(root.max(across.hi), -0.7)];
    pen.fill(&line, &corners(Interval::new(root, set[1].x), Interval::UNIT), palette.landscape.faded(0.16));
    pen.line(&line, &set, Stroke::solid(5.0, palette.curve));
    pen.text(Vec2::new(rect.max.x - 10.0, line.place(set[0]).y as f32 - 14.0), Align::Right, "A", 15.0, palette.curve);
    pen.line(&line, &[DVec2::new(across.lo, 0.0), DVec2::new(across.hi, 0.0)], Stroke::solid(1.2, palette.faint));
    bands(pen, frame, &line, Interval::around(0.0, BAND));
    points(pen, frame, &line, root, &|_| 0.0, ["not in A", "in A"], 0.5 * BAND as f32 * rect.size().y);
    callouts::sight(pen, frame, &rect, &|sample| line.visible(DVec2::new(sample.f, 0.0)));
    pen.add(Shape::Clip(None));
    axes::draw_across(pen, &line, &Axis::linear(&subject.height_name()), frame.view.layers);
    if frame.shows(Layer::Axes) {
        pen.outline_rect(&rect, Stroke::solid(1.0, palette.rule.mixed(palette.faint, 0.4)));
    }
}

/// The bracket, and the half that this step removes.
fn bands(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, up: Interval) {
    let is_shown = |role: Role| frame.shows(if role.is_alive() { Layer::Bracket } else { Layer::Removed });
    for (role, pieces) in frame.scene.pieces.iter().filter(|(role, _)| is_shown(**role)) {
        let look = pen.palette.look(*role);
        for piece in pieces {
            let band = corners(Interval::new(piece.floor, piece.floor + piece.height(frame.progress)), up);
            pen.fill(viewport, &band, look.fill.mixed(pen.palette.paper, 0.2));
            pen.outline(viewport, &band, Stroke::solid(1.3, look.edge).dashed(look.dash));
        }
    }
}

fn points(
    pen: &mut Pen<'_>,
    frame: &Frame<'_>,
    viewport: &Viewport,
    root: f64,
    height: &dyn Fn(f64) -> f64,
    answers: [&str; 2],
    clearance: f32,
) {
    if let Some(at) = viewport.visible(DVec2::new(root, 0.0)) {
        pen.marker(at, Marker::Minimum, 5.0);
        pen.text(at + (clearance + 10.0).max(16.0) * Vec2::Y, Align::Centre, "m", 14.0, pen.palette.text);
    }
    if !frame.shows(Layer::Evaluations) {
        return;
    }
    for dot in &frame.scene.dots {
        let Some(at) = viewport.visible(DVec2::new(dot.sample.f, height(dot.sample.f))) else { continue };
        let marker = if dot.is_admissible { Marker::Evaluation } else { Marker::Miss };
        pen.marker(at, marker, if dot.is_fresh { 5.0 } else { 3.0 });
        if dot.is_fresh {
            let place = number::resolved(dot.sample.f, TOLD_APART * viewport.camera.half.x);
            let words = format!("{place}: {}", answers[usize::from(dot.is_admissible)]);
            pen.label(at - clearance * Vec2::Y, &words, pen.palette.evaluated, &viewport.rect);
        }
    }
}
