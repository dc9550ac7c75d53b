//! The key to a map's colours.

use glam::Vec2;

use super::axes::{name_less, offset_for};
use crate::base::{Interval, number};
use crate::figure::draw::{Align, Pen, Rect, SMALL_TEXT, Stroke, font};
use crate::figure::landscape::Field;
use crate::formula::Sense;

/// The bands are equally tall, so the labels show how the levels are spaced. The ends are those of `range`.
pub fn draw(pen: &mut Pen<'_>, plot: &Rect, field: &Field, range: Interval, name: &str, sense: Sense) {
    if range.is_empty() {
        return;
    }
    // The gap before it, its width, the gap before its numbers, and the room for its name.
    let [gap, width, pad, head] = if pen.margins.is_tight { [5.0, 7.0, 2.5, 18.0] } else { [9.0, 11.0, 4.0, 24.0] };
    let foot = plot.max.y - if pen.margins.is_tight { 0.0 } else { 4.0 };
    let bar = Rect::new(Vec2::new(plot.max.x + gap, plot.min.y + head), Vec2::new(plot.max.x + gap + width, foot));
    let bands = field.levels.len() + 1;
    for band in 0..bands {
        pen.fill_rect(
            &bar.cell(sense.pick(bands - 1 - band, band), 1, bands, 0.0),
            pen.palette.lit.of_band(band as f32, field),
        );
    }
    pen.outline_rect(&bar, Stroke::solid(1.0, pen.palette.rule));

    let heights = [range.lo].into_iter().chain(field.levels.iter().copied()).chain([range.hi]);
    let mut edges: Vec<f64> = heights.map(|height| sense.own(height)).collect();
    edges.sort_by(f64::total_cmp);
    let labels_from = |offset: f64| {
        let label = |index: usize| {
            let gaps = edges[index.saturating_sub(1)..]
                .windows(2)
                .take(if index == 0 { 1 } else { 2 })
                .map(|pair| pair[1] - pair[0]);
            match gaps.fold(f64::INFINITY, f64::min) {
                gap if gap > 0.0 => number::resolved(edges[index] - offset, 0.7 * gap),
                _ => number::short(edges[index] - offset),
            }
        };
        (0..edges.len()).map(label).collect::<Vec<String>>()
    };
    let offset = offset_for(sense.pick(range, -range), labels_from(0.0));
    let stride = (17.0 * bands as f32 / bar.size().y).ceil().max(1.0) as usize;
    let mut labels = labels_from(offset.unwrap_or(0.0));
    if field.cap.is_some() {
        labels[sense.pick(bands, 0)] = "capped".to_owned();
    }
    for (index, label) in labels.iter().enumerate() {
        if index == bands || (index % stride == 0 && index + stride <= bands) {
            pen.needed.bar = pen.needed.bar.max((gap + width + pad + font::width(label, SMALL_TEXT)).ceil());
            pen.small(
                Vec2::new(bar.max.x + pad, bar.max.y - bar.size().y * index as f32 / bands as f32),
                Align::Left,
                label,
            );
        }
    }
    match offset.map(|offset| name_less(name, offset)) {
        Some(name) => {
            let width = font::width(&name, 13.0) + 12.0;
            pen.plate(
                Vec2::new(plot.max.x + pen.margins.bar - 4.0 - width, plot.min.y - 3.0),
                &name,
                13.0,
                pen.palette.text,
            );
        }
        None => {
            pen.text(Vec2::new(bar.centre().x, bar.min.y - 0.6 * head), Align::Centre, name, 13.0, pen.palette.text)
        }
    }
}
