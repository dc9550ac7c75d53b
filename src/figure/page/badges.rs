//! The line above a view: the count of local minima, and whatever makes this picture other than the paper's.

use glam::Vec2;

use crate::base::number;
use crate::figure::draw::{Align, Pen, Rect, font};
use crate::figure::guides::axes;
use crate::figure::layers::Frame;
use crate::lesson::Layer;

const SIZE: f32 = 13.5;
const GAP: f32 = 18.0;

/// Takes its line from the top of `area`, the same all through a run.
pub fn draw_above(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &mut Rect) {
    let (record, has_legend) = (&frame.study.record, frame.shows(Layer::Legend));
    if frame.is_close_up || frame.study.n() == 0 || !(has_legend || record.first_accelerated().is_some()) {
        return;
    }
    let strip = axes::plot_rect(area.take_top(21.0), frame.view.layers, false);
    let is_accelerated = record.iterations.get(frame.scene.position.iteration).is_some_and(|row| row.accelerated);
    let badges = [
        (counter(frame).filter(|_| has_legend), pen.palette.text),
        (is_accelerated.then(|| "Accelerated: not the paper's step".to_owned()), pen.palette.bounded.edge),
        (slice(frame).filter(|_| has_legend), pen.palette.faint),
    ];
    let badges: Vec<_> = badges.into_iter().filter_map(|(text, colour)| Some((text?, colour))).collect();
    let width: f32 = badges.iter().map(|(text, _)| font::width(text, SIZE) + GAP).sum();
    let (shrink, mut at) = ((strip.size().x / width).min(1.0), strip.min + 9.0 * Vec2::Y);
    for (text, colour) in badges {
        pen.text(at, Align::Left, &text, shrink * SIZE, colour);
        at.x += shrink * (font::width(&text, SIZE) + GAP);
    }
}

fn counter(frame: &Frame<'_>) -> Option<String> {
    let minima = frame.study.minima.as_ref().filter(|minima| !minima.found.is_empty() && frame.shows(Layer::Minima))?;
    let [left, all] = [minima.left_after(frame.scene.completed), minima.found.len()].map(number::count);
    let remark = match minima.found.iter().any(|minimum| minimum.is_flat) {
        _ if minima.is_partial => " or more",
        true => " (a curve or an area counts once)",
        false => "",
    };
    Some(format!("Local minima left: {left} of {all}{remark}"))
}

fn slice(frame: &Frame<'_>) -> Option<String> {
    let (study, through) = (frame.study, frame.slice_point());
    let fixed = |axis: usize| {
        format!(
            "{} = {}",
            study.subject.variable_name(axis),
            number::resolved(through[axis], 10.0 * study.x_resolution())
        )
    };
    let others: Vec<String> = (0..study.n()).filter(|axis| !frame.view.axes.contains(axis)).map(fixed).collect();
    (!others.is_empty() && frame.shows(Layer::Landscape)).then(|| format!("Contours at {}", others.join(", ")))
}
