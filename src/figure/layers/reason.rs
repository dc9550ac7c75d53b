//! What ruled out the well that the picture is about, or what it would take.

use glam::{DVec2, Vec2};

use super::{Frame, stencil};
use crate::base::{Interval, Sample};
use crate::figure::draw::geometry::corners;
use crate::figure::draw::{Colour, Marker, Palette, Pen, Shape, Stroke, Viewport};
use crate::figure::scene::reason::Reason;
use crate::figure::scene::section::Course;

/// How far the mark of the floor reaches to either side of the well.
const LEDGE: f32 = 22.0;

fn colour_of(reason: Option<&Reason>, palette: &Palette) -> Colour {
    match reason {
        Some(Reason::Cone(_)) => palette.cut.edge,
        Some(Reason::LocalBound(_)) => palette.bounded.edge,
        Some(Reason::Constraint(_)) => palette.constraint,
        Some(Reason::BestValue) | None => palette.kept.edge,
    }
}

/// The ground over which the cone of `tip` is higher than `level`.
fn footprint(frame: &Frame<'_>, tip: &Sample, level: f64) -> Vec<DVec2> {
    let unit = stencil::unit_cone(frame.study, frame.scene);
    unit.into_iter().map(|corner| frame.flat(tip) - frame.progress * (tip.f - level) * corner).collect()
}

pub fn from_above(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let (scene, palette) = (frame.scene, pen.palette);
    let Some(case) = &scene.case else { return };
    let Some(loss) = &case.loss else {
        if let Some((tip, best)) = scene.cone_that_would_do().zip(scene.best) {
            pen.outline(viewport, &footprint(frame, &tip, best.f), Stroke::solid(2.0, palette.cut.edge).dashed(3.0));
        }
        return;
    };
    let stroke = Stroke::solid(2.4, colour_of(Some(&loss.reason), palette));
    let mut area = |outline: &[DVec2]| {
        pen.fill(viewport, outline, stroke.colour.faded(0.16));
        pen.outline(viewport, outline, stroke);
    };
    match &loss.reason {
        Reason::Cone(tip) => {
            let outline = footprint(frame, tip, loss.best.f);
            area(&outline);
            for corner in outline.iter().take(if frame.study.has_round_cones() { 0 } else { outline.len() }) {
                pen.line(viewport, &[frame.flat(tip), *corner], Stroke { width: 1.0, ..stroke });
            }
            viewport.visible(frame.flat(tip)).into_iter().for_each(|at| pen.marker(at, Marker::Evaluation, 4.5));
        }
        Reason::LocalBound(region) => area(&corners(region[scene.axes[0]], region[scene.axes[1]])),
        Reason::BestValue => {
            let ends = [loss.best, case.at].map(|sample| frame.flat(&sample));
            pen.line(viewport, &ends, Stroke::solid(2.0, palette.best).dashed(5.0));
        }
        Reason::Constraint(_) => {
            let ring = |centre: Vec2| Shape::Ring { centre, radius: 22.0, stroke };
            pen.figure.shapes.extend(viewport.visible(frame.flat(&case.at)).map(ring));
        }
    }
}

/// The two numbers, as a measure that stands at the well.
pub fn from_the_side(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, course: Course<'_>) {
    let (Some(case), Some(numbers)) = (&frame.scene.case, frame.scene.deciding_heights()) else { return };
    let (place, palette) = (course.place_of(&case.at.x), pen.palette);
    let heights: Interval = viewport.camera.scaled(0.94).range(1);
    let [Some(floor), Some(best)] = numbers.map(|height| viewport.visible(DVec2::new(place, heights.clamp(height))))
    else {
        return;
    };
    let colour = colour_of(case.loss.as_ref().map(|loss| &loss.reason), palette);
    pen.rule(floor, best, 2.6, colour);
    viewport.visible(DVec2::new(place, case.at.f)).into_iter().for_each(|at| pen.reserve(at, 12.0));
    let [floor_words, best_words] = frame.words().told_apart(numbers);
    for (at, words, colour) in [
        (floor, format!("f {} {floor_words}", frame.sense().pick("≥", "≤")), colour),
        (best, format!("best {best_words}"), palette.best),
    ] {
        pen.rule(at - LEDGE * Vec2::X, at + LEDGE * Vec2::X, 2.6, colour);
        let side = if at.x < viewport.rect.centre().x { LEDGE } else { -LEDGE };
        pen.label(at + 0.7 * side * Vec2::X, &words, colour, &viewport.rect);
    }
}
