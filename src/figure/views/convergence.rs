//! Draws the convergence plots as shapes.

use glam::{DVec2, Vec2};

use crate::base::Interval;
use crate::figure::draw::{Align, Pane, PaneKind, Pen, Rect, Shape, Stroke, Viewport, font};
use crate::figure::guides::axes::{self, Axis};
use crate::figure::guides::legend::{self, Key, Symbol};
use crate::figure::layers::Frame;
use crate::figure::scene::Chart;
use crate::lesson::{Camera, Layer};

/// With less, only the first plot is drawn.
const ROOM_FOR_ALL: Vec2 = Vec2::new(480.0, 270.0);

pub fn draw_all(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect) {
    let [first, second, third] = Chart::all_for(frame.study);
    if area.size().cmplt(ROOM_FOR_ALL).any() {
        draw(pen, frame, first, area);
        return;
    }
    let right = area.cell(1, 2, 1, 18.0);
    for (chart, cell) in
        [(first, area.cell(0, 2, 1, 18.0)), (second, right.cell(0, 1, 2, 10.0)), (third, right.cell(1, 1, 2, 10.0))]
    {
        draw(pen, frame, chart, cell);
    }
}

/// Returns a place on each line, for a label to point at.
pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, chart: Chart, mut area: Rect) -> Vec<Option<Vec2>> {
    let (study, palette) = (frame.study, pen.palette);
    let series = chart.series(study, palette, frame.hides_future.then_some(frame.scene.position));
    let heading = axes::plot_rect(pen, area.take_top(24.0), frame.view.layers);
    let rect = axes::plot_rect(pen, area, frame.view.layers);
    let title = font::fitted(chart.title(), 14.0, heading.size().x);
    pen.text(heading.min + 10.0 * Vec2::Y, Align::Left, &title, 14.0, palette.text);
    let range = |axis: usize, padding: f64| {
        let span = Interval::spanning(series.iter().flat_map(|line| &line.points).map(|point| point[axis]));
        let half = if span.width() > 0.0 { padding * span.width() } else { span.abs().hi.max(1.0) };
        if span.is_empty() { Interval::UNIT } else { Interval::around(span.middle(), half) }
    };
    let viewport = Viewport::new(rect, Camera::spanning(range(0, 0.53), range(1, 0.56)));
    let up = viewport.camera.range(1);
    let upright = |x: f64| [DVec2::new(x, up.lo), DVec2::new(x, up.hi)];
    pen.add(Shape::Clip(Some(rect)));
    let mut keys: Vec<Key> = Vec::new();
    if chart != Chart::Gap
        && let Some(first) = study.record.first_accelerated()
        && (first as f64) < viewport.camera.range(0).hi
    {
        let (left, right) = (upright(first as f64 - 0.5), upright(viewport.camera.range(0).hi));
        pen.fill(&viewport, &[left[0], right[0], right[1], left[1]], palette.bounded.fill.faded(0.7));
        keys.push(Key::new(Symbol::Area(palette.bounded.fill), "local bounds"));
    }
    pen.line(&viewport, &upright(chart.place_of(study, frame.scene.position)), Stroke::solid(1.2, palette.faint));
    for line in &series {
        let stroke = Stroke::solid(2.0, line.colour).dashed(if line.is_dashed { 5.0 } else { 0.0 });
        pen.line(&viewport, &line.points, stroke);
        if line.points.len() <= 60 && !line.is_dashed {
            let dots = line.points.iter().filter_map(|point| viewport.visible(*point));
            pen.figure.shapes.extend(dots.map(|centre| Shape::Disc { centre, radius: 2.8, colour: line.colour }));
        }
        keys.push(Key::new(Symbol::Line(stroke), &line.name));
    }
    if frame.shows(Layer::Legend) {
        // The corner that the lines leave free.
        let corner = if matches!(chart, Chart::Variation | Chart::Gap) { Vec2::new(0.0, 1.0) } else { Vec2::ONE };
        legend::draw_boxed(pen, &keys, &rect, corner);
    }
    pen.add(Shape::Clip(None));
    let [across, up] = chart.scales();
    let both = [
        Axis { name: chart.across(), scale: across },
        Axis { name: if chart == Chart::Gap { "gap" } else { "" }, scale: up },
    ];
    axes::draw(pen, &viewport, both, frame.view.layers);
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Chart(chart, viewport), is_rival: false });
    let middle = |points: &[DVec2]| Some(points.get(points.len() / 2)?.midpoint(points[(points.len() - 1) / 2]));
    series.iter().map(|line| viewport.visible(middle(&line.points)?)).collect()
}
