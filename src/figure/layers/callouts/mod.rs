//! Labels with arrows. Each view says where it sees what they point at, and the page then draws them over all.

mod anchors;
mod faces;
mod gauges;
mod room;

use glam::Vec2;

use super::{Frame, Locate};
use crate::figure::draw::{Align, Label, Pen, Rect, SMALL_TEXT, Shape, Stroke, font};
use crate::lesson::callout::{Anchor, Callout, Landmark};
use room::Ink;

const SIZE: f32 = 17.0;
/// In units of the size of its letters.
const WIDEST: f32 = 14.7;

/// Notes where this view has each thing that a label points at, unless an earlier view had it.
pub fn sight(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    sight_some(pen, frame, rect, locate, |_| true);
}

pub fn sight_some(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>, wanted: fn(Anchor) -> bool) {
    let is_hexagon = frame.study.n() == 2 && frame.study.record.domain.is_standard();
    for (index, callout) in frame.callouts().filter(|(_, callout)| wanted(callout.at)) {
        let is_elsewhere = (callout.at == Anchor::Named(Landmark::Rival)) != frame.is_rival;
        if is_elsewhere || pen.figure.labels.iter().any(|label| label.index == index) {
            continue;
        }
        let target = match callout.at {
            Anchor::Named(Landmark::Slope) if frame.study.n() == 1 => gauges::slope(pen, frame, locate),
            Anchor::Named(Landmark::Gaps) if frame.study.n() == 1 => gauges::gaps(pen, frame, locate),
            Anchor::Named(Landmark::Tolerance) if frame.study.n() == 1 => gauges::tolerance(pen, frame, locate),
            Anchor::Named(Landmark::Face) if is_hexagon => faces::one(pen, frame, locate),
            Anchor::Named(Landmark::Faces) if is_hexagon => faces::all(pen, frame, locate),
            anchor => anchors::sample_of(frame, anchor).as_ref().and_then(locate),
        };
        if target.is_some() {
            pen.figure.labels.push(laid_out(pen, index, callout, target, rect));
        }
    }
}

/// A label whose target is out of sight keeps its words, and loses its arrow.
pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &Rect) {
    let unseen = frame.callouts().filter(|(index, _)| pen.figure.labels.iter().all(|label| label.index != *index));
    let wanted = unseen.filter(|(_, callout)| callout.stays || anchors::sample_of(frame, callout.at).is_some());
    let first_pane = pen.figure.panes.first().map_or(*area, |pane| pane.rect);
    let arrowless: Vec<Label> =
        wanted.map(|(index, callout)| laid_out(pen, index, callout, None, &first_pane)).collect();
    let mut labels = [std::mem::take(&mut pen.figure.labels), arrowless].concat();
    // Those that were given a place have the first claim on it.
    labels.sort_by_key(|label| (frame.callouts[label.index].offset.is_none(), label.index));
    let targets: Vec<Vec2> = labels.iter().filter_map(|label| label.target).collect();
    let (mut ink, mut settled): (Option<Ink>, Vec<Label>) = (None, Vec::new());
    for mut label in labels {
        let callout = &frame.callouts[label.index];
        if callout.offset.is_none() && (frame.progress < 1.0 || frame.roll < 1.0 || frame.camera != frame.target) {
            // It would dart about while the picture moves.
            continue;
        } else if callout.offset.is_none() || room::covered(&label.plate, &settled, &targets) > 0 {
            let ink = ink.get_or_insert_with(|| Ink::of(pen));
            label.plate = ink.place(&label, &settled, &targets, area);
        }
        settled.push(label);
    }
    // They come in as the step's own movement ends.
    let arriving = (4.0 * frame.progress as f32 - 3.0).max(0.0);
    for label in &settled {
        let callout = &frame.callouts[label.index];
        paint(pen, callout, label, if callout.stays { 1.0 } else { arriving });
    }
    settled.sort_by_key(|label| label.index);
    pen.figure.labels = settled;
}

fn text_size(pen: &Pen<'_>) -> f32 {
    if pen.margins.is_tight { SMALL_TEXT } else { (pen.figure.size.min_element() / 26.0).clamp(SMALL_TEXT, SIZE) }
}

fn lines_of(callout: &Callout, size: f32, pane: &Rect) -> Vec<String> {
    font::balanced(&callout.text, size, (WIDEST * size).min(0.8 * pane.size().x))
}

fn laid_out(pen: &Pen<'_>, index: usize, callout: &Callout, target: Option<Vec2>, pane: &Rect) -> Label {
    let letters = text_size(pen);
    let lines = lines_of(callout, letters, pane);
    let widest = lines.iter().map(|line| font::width(line, letters)).fold(letters, f32::max);
    let size = Vec2::new(widest + 1.18 * letters, letters * (1.25 * lines.len() as f32 + 0.7));
    let offset = callout.offset.unwrap_or_default() * Vec2::new(1.0, -1.0) * pane.size().y;
    Label { index, plate: room::kept_within(target.unwrap_or(pane.centre()) + offset, size, pane), target, pane: *pane }
}

fn paint(pen: &mut Pen<'_>, callout: &Callout, label: &Label, opacity: f32) {
    let (size, plate) = (text_size(pen), label.plate);
    let (ink, paper) = (pen.palette.text.faded(opacity), pen.palette.paper.faded(opacity));
    // On paper, a solid plate would outweigh the picture.
    let (fill, letters, weight) = if pen.margins.is_tight { (paper, ink, 0.55) } else { (ink, paper, 1.0) };
    if let Some(target) = label.target.filter(|target| !plate.contains(*target)) {
        let start = target.clamp(plate.min, plate.max).lerp(plate.centre(), 0.3);
        let along = weight * (target - start).normalize_or_zero();
        let (tip, neck) = (target - 8.0 * along, target - 19.0 * along);
        let head = [tip, neck + 5.0 * along.perp(), neck - 5.0 * along.perp()];
        pen.rule(start, neck, 2.0 * weight, ink);
        pen.add(Shape::Polygon(head.to_vec(), ink));
        pen.add(Shape::Line([&head[..], &[tip]].concat(), Stroke::solid(weight, ink)));
    }
    pen.fill_rect(&plate, fill);
    pen.outline_rect(&plate, Stroke::solid(0.7, ink));
    for (row, line) in lines_of(callout, size, &label.pane).iter().enumerate() {
        let at = plate.min + size * Vec2::new(0.59, 0.35 + 1.25 * (row as f32 + 0.5));
        pen.text(at, Align::Left, line, size, letters);
    }
}
