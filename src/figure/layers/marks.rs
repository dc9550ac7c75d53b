//! The points that every view marks: evaluations, wells, the best point and search paths.

use glam::Vec2;

use super::{Frame, Locate, callouts, domain, rival, stencil, wells};
use crate::base::{Sample, number};
use crate::figure::draw::geometry::Occupancy;
use crate::figure::draw::{Marker, Pen, Rect, Shape, Stroke, Viewport};
use crate::lesson::Layer;
use crate::record::Stage;
use crate::solver::{Method, Objective};
use crate::study::Code;

/// All that lies over a flat view: the selection, the domain's handles, and then the marks.
pub fn draw_flat(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    stencil::draw_selected(pen, frame, viewport);
    domain::handles(pen, frame, viewport);
    let locate = |sample: &Sample| viewport.visible(frame.flat(sample));
    draw(pen, frame, &viewport.rect, &locate);
    callouts::sight(pen, frame, &viewport.rect, &locate);
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    if frame.shows(Layer::Evaluations) {
        evaluations(pen, frame, rect, locate);
    }
    let wells = if frame.shows(Layer::Minima) { wells::draw(pen, frame, rect, locate, 1.0) } else { Vec::new() };
    paths(pen, frame, locate);
    rival::draw(pen, frame, rect, locate);
    best_point(pen, frame, locate, 8.0 * rect.weight());
    if frame.shows(Layer::Evaluations) && !frame.is_close_up {
        values(pen, frame, rect, locate);
    }
    wells::draw_letters(pen, frame, rect, &wells);
}

pub fn best_point(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>, radius: f32) {
    let Some((best, at)) = frame.scene.best.and_then(|best| Some((best, locate(&best)?))) else { return };
    pen.marker(at, if frame.is_off_slice(&best.x) { Marker::BestElsewhere } else { Marker::Best }, radius);
    pen.reserve(at, 0.6 * radius);
}

fn evaluations(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    // Of those off the slice, only this step's are worth a trace.
    let elsewhere = frame.scene.dots.iter().filter(|dot| dot.is_fresh && frame.is_off_slice(&dot.sample.x));
    let stroke = Stroke::solid(0.9, pen.palette.evaluated.faded(0.6));
    let ring = |centre: Vec2| Shape::Ring { centre, radius: 2.4 * rect.weight(), stroke };
    pen.figure.shapes.extend(elsewhere.filter_map(|dot| locate(&dot.sample)).map(ring));
    for is_fresh in [false, true] {
        let mut occupancy = Occupancy::new(rect, 3.0);
        let dots = frame.scene.dots.iter().filter(|dot| dot.is_fresh == is_fresh && !frame.is_off_slice(&dot.sample.x));
        let placed: Vec<(Vec2, bool)> = dots
            .filter_map(|dot| Some((locate(&dot.sample)?, dot.is_admissible)))
            .filter(|(at, _)| occupancy.admits(*at, 0.0))
            .collect();
        // The more there are the smaller they get, or they would hide the bracket that they made.
        let radius = rect.weight()
            * (4.2 - 1.45 * (placed.len() as f32).log10())
                .clamp(1.0, if frame.scene.position.is_complete() && !frame.study.is_manual() { 2.6 } else { 4.2 });
        let is_new_here = is_fresh
            && !frame.scene.position.is_complete()
            && !matches!(frame.scene.position.stage, Stage::Cones | Stage::DropCone(_) | Stage::Keep(_));
        for &(at, is_admissible) in placed.iter().step_by(placed.len() / 1_000 + 1) {
            let marker = if is_admissible { Marker::Evaluation } else { Marker::Miss };
            if is_fresh {
                let growth = if is_new_here { (2.0 * frame.progress as f32).clamp(0.3, 1.0) } else { 1.0 };
                pen.marker(at, marker, growth * radius);
            } else if !is_admissible && radius > 2.0 {
                pen.marker(at, marker, 0.6 * radius);
            } else {
                let colour = pen.palette.evaluated.faded((0.22 * radius).min(0.6));
                pen.disc(at, (0.65 * radius).max(0.9 * rect.weight().sqrt()), colour);
            }
        }
    }
}

pub fn paths(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) {
    if frame.scene.position.stage != Stage::Polished {
        return;
    }
    for found in &frame.study.minimisers {
        let path: Vec<Vec2> = found.path.iter().filter_map(locate).collect();
        let Some(&start) = path.first() else { continue };
        for (width, colour) in [(4.0, pen.palette.paper), (2.0, pen.palette.best)] {
            pen.add(Shape::Line(path.clone(), Stroke::solid(width, colour)));
        }
        pen.marker(start, Marker::Evaluation, 3.5);
        if let Some(end) = locate(&found.end()) {
            pen.marker(end, Marker::Best, 6.5);
        }
    }
}

/// Labels the evaluations of a step that makes only a few, and the witness to a warning.
fn values(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    let (scene, study) = (frame.scene, frame.study);
    let fresh: Vec<_> = scene.dots.iter().filter(|dot| dot.is_fresh).take(5).collect();
    if fresh.len() <= 4
        && rect.size().max_element() >= wells::LEAST_LETTERED
        && (matches!(scene.position.stage, Stage::Vertices | Stage::Cones)
            || (scene.focus.is_some() && scene.case.is_none())
            || study.is_manual())
    {
        let is_height = study.method() == Method::Midpoint && scene.position.iteration > 0;
        let name = if is_height { "height".to_owned() } else { study.subject.height_name() };
        for sample in fresh.iter().map(|dot| dot.sample) {
            let Some(at) = locate(&sample) else { continue };
            let colour = if frame.is_off_slice(&sample.x) { pen.palette.faint } else { pen.palette.evaluated };
            pen.label(at, &format!("{name} = {}", number::short(frame.sense().own(sample.f))), colour, rect);
        }
    }
    if scene.position.stage == Stage::Domain
        && let Some(x) = study.warning(Code::MTooSmall).and_then(|warning| warning.witness)
        && let Some(at) = locate(&Sample { x, f: study.subject.value(&x) })
    {
        pen.marker(at, Marker::Witness, 6.0);
        pen.label(at, "steeper than M here", pen.palette.text, rect);
    }
}
