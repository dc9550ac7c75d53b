//! Labels with arrows. Each view says where it sees what they point at, and the page then draws them over all.

mod anchors;
mod gauges;

use glam::Vec2;

use super::{Frame, Locate};
use crate::figure::draw::{Align, Label, Pen, Rect, SMALL_TEXT, Shape, Stroke, font};
use crate::lesson::callout::{Anchor, Callout, Landmark};

const SIZE: f32 = 17.0;
/// In units of the size of its letters.
const WIDEST: f32 = 14.7;

/// Notes where this view has each thing that a label points at, unless an earlier view had it.
pub fn sight(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    sight_some(pen, frame, rect, locate, |_| true);
}

pub fn sight_some(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>, wanted: fn(Anchor) -> bool) {
    for (index, callout) in frame.callouts().filter(|(_, callout)| wanted(callout.at)) {
        if pen.figure.labels.iter().any(|label| label.index == index) {
            continue;
        }
        let target = match callout.at {
            Anchor::Named(Landmark::Slope) if frame.study.n() == 1 => gauges::slope(pen, frame, locate),
            Anchor::Named(Landmark::Gaps) if frame.study.n() == 1 => gauges::gaps(pen, frame, locate),
            Anchor::Named(Landmark::Tolerance) if frame.study.n() == 1 => gauges::tolerance(pen, frame, locate),
            anchor => anchors::sample_of(frame, anchor).as_ref().and_then(locate),
        };
        if target.is_some() {
            pen.figure.labels.push(laid_out(pen, index, callout, target, rect));
        }
    }
}

/// A label whose target is out of sight keeps its words, and loses its arrow.
pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &Rect) {
    // They come in as the step's own movement ends.
    let arriving = (4.0 * frame.progress as f32 - 3.0).max(0.0);
    for (index, callout) in frame.callouts() {
        let seen = pen.figure.labels.iter().find(|label| label.index == index).copied();
        let label = match seen {
            Some(label) => label,
            None if callout.stays || anchors::sample_of(frame, callout.at).is_some() => {
                let rect = pen.figure.panes.first().map_or(*area, |pane| pane.rect);
                let label = clear_of_others(pen, laid_out(pen, index, callout, None, &rect), &rect);
                pen.figure.labels.push(label);
                label
            }
            None => continue,
        };
        paint(pen, callout, &label, if callout.stays { 1.0 } else { arriving });
    }
}

fn text_size(pen: &Pen<'_>) -> f32 {
    if pen.margins.is_tight { SMALL_TEXT } else { SIZE }
}

fn lines_of(callout: &Callout, size: f32, pane: &Rect) -> Vec<String> {
    font::balanced(&callout.text, size, (WIDEST * size).min(0.8 * pane.size().x))
}

fn laid_out(pen: &Pen<'_>, index: usize, callout: &Callout, target: Option<Vec2>, pane: &Rect) -> Label {
    let letters = text_size(pen);
    let lines = lines_of(callout, letters, pane);
    let widest = lines.iter().map(|line| font::width(line, letters)).fold(letters, f32::max);
    let size = Vec2::new(widest + 1.18 * letters, letters * (1.25 * lines.len() as f32 + 0.7));
    let middle = target.unwrap_or(pane.centre()) + callout.offset * Vec2::new(1.0, -1.0) * pane.size().y;
    let plate = Rect::sized((middle - 0.5 * size).min(pane.max - size - 5.0).max(pane.min + 5.0), size);
    Label { index, plate, target, pane: *pane }
}

/// Labels with no arrow would otherwise pile up in the middle.
fn clear_of_others(pen: &Pen<'_>, label: Label, pane: &Rect) -> Label {
    let size = label.plate.size();
    let shifts = (0..12).flat_map(|rows| [rows, -rows]).map(|rows| rows as f32 * (size.y + 3.0) * Vec2::Y);
    let is_clear = |plate: &Rect| pane.holds(plate) && !pen.figure.labels.iter().any(|other| other.plate.meets(plate));
    let plate = shifts.map(|shift| Rect::sized(label.plate.min + shift, size)).find(is_clear);
    Label { plate: plate.unwrap_or(label.plate), ..label }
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
