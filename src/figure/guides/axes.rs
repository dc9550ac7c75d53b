//! The frame around a plot, its ticks, and the colour bar.

use glam::{DVec2, Vec2};

use crate::base::{Interval, number};
use crate::figure::draw::{Align, Pen, Rect, SMALL_TEXT, Stroke, Viewport, font};
use crate::figure::landscape::Field;
use crate::lesson::{Layer, Layers};

/// The margins are fixed, so that the picture does not jump when its labels grow.
pub const LEFT_MARGIN: f32 = 54.0;
pub const BOTTOM_MARGIN: f32 = 22.0;
pub const BAR_MARGIN: f32 = 78.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Whole,
    /// The coordinate is the logarithm of what is labelled.
    Logarithmic,
}

pub struct Tick {
    pub at: f64,
    pub label: String,
}

/// The least of 1, 2 or 5 times a power of ten that is at least `wanted`.
fn round_step(wanted: f64) -> f64 {
    let decade = number::power_of_ten_below(wanted);
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade).find(|step| *step >= wanted).unwrap_or(10.0 * decade)
}

pub fn ticks(range: Interval, most: f32, scale: Scale) -> Vec<Tick> {
    let step = round_step(range.width() / f64::from(most.max(2.0))).max(if scale == Scale::Linear { 0.0 } else { 1.0 });
    let first = (range.lo / step).ceil();
    let places = (0..40).map(|k| (first + f64::from(k)) * step).take_while(|at| *at <= range.hi);
    places.map(|at| Tick { at, label: tick_label(at, scale, step) }).collect()
}

pub fn tick_label(at: f64, scale: Scale, step: f64) -> String {
    if scale == Scale::Logarithmic { power_of_ten(at) } else { number::resolved(at, 1.001 * step) }
}

fn power_of_ten(exponent: f64) -> String {
    number::typeset(&if exponent > 4.5 {
        format!("1e{exponent:.0}")
    } else {
        number::significant(10f64.powf(exponent), 1)
    })
}

/// What is left of `area` for the plot itself.
pub fn plot_rect(area: Rect, layers: Layers, has_bar: bool) -> Rect {
    let ticks = if layers.shows(Layer::Ticks) { 1.0 } else { 0.0 };
    area.inset(ticks * LEFT_MARGIN + 1.0, 1.0, if has_bar { BAR_MARGIN } else { 1.0 }, ticks * BOTTOM_MARGIN + 1.0)
}

/// Draws a label, in smaller type if it is wider than `room`.
fn squeezed(pen: &mut Pen<'_>, at: Vec2, align: Align, text: &str, room: f32) {
    pen.text(at, align, text, SMALL_TEXT * (room / font::width(text, SMALL_TEXT)).min(1.0), pen.palette.faint);
}

pub struct Axis<'a> {
    pub name: &'a str,
    pub scale: Scale,
}

pub fn draw_across(pen: &mut Pen<'_>, viewport: &Viewport, axis: &Axis<'_>, layers: Layers) {
    let (rect, range) = (viewport.rect, viewport.camera.range(0));
    let widest = ticks(range, rect.size().x / 64.0, axis.scale)
        .iter()
        .map(|tick| font::width(&tick.label, SMALL_TEXT))
        .fold(44.0, f32::max);
    let name_starts = rect.max.x - font::width(axis.name, 13.0) - 8.0;
    for tick in ticks(range, rect.size().x / (widest + 20.0), axis.scale) {
        let at = Vec2::new(viewport.place(DVec2::splat(tick.at)).x as f32, rect.max.y);
        if layers.shows(Layer::Axes) {
            pen.rule(at, at + 4.0 * Vec2::Y, 1.0, pen.palette.faint);
        }
        if layers.shows(Layer::Ticks) && at.x + 0.5 * font::width(&tick.label, SMALL_TEXT) < name_starts {
            pen.small(at + 13.0 * Vec2::Y, Align::Centre, &tick.label);
        }
    }
    if layers.shows(Layer::Ticks) {
        pen.text(rect.max + 13.0 * Vec2::Y, Align::Right, axis.name, 13.0, pen.palette.text);
    }
}

pub fn draw(pen: &mut Pen<'_>, viewport: &Viewport, [across, up]: [Axis<'_>; 2], layers: Layers) {
    let rect = viewport.rect;
    if layers.shows(Layer::Axes) {
        pen.outline_rect(&rect, Stroke::solid(1.0, pen.palette.rule.mixed(pen.palette.faint, 0.4)));
    }
    draw_across(pen, viewport, &across, layers);
    let name_ends = rect.min.y + if up.name.is_empty() { 4.0 } else { 24.0 };
    for tick in ticks(viewport.camera.range(1), rect.size().y / 40.0, up.scale) {
        let at = Vec2::new(rect.min.x, viewport.place(DVec2::splat(tick.at)).y as f32);
        if layers.shows(Layer::Axes) {
            pen.rule(at, at - 4.0 * Vec2::X, 1.0, pen.palette.faint);
        }
        if layers.shows(Layer::Ticks) && at.y > name_ends {
            squeezed(pen, at - 7.0 * Vec2::X, Align::Right, &tick.label, LEFT_MARGIN - 7.0);
        }
    }
    if layers.shows(Layer::Ticks) {
        pen.text(rect.min + Vec2::new(-7.0, 7.0), Align::Right, up.name, 13.0, pen.palette.text);
    }
}

/// The bands are equally tall, so the labels show how the levels are spaced.
pub fn colour_bar(pen: &mut Pen<'_>, plot: &Rect, field: &Field, name: &str, passes: [f32; 2]) {
    let bar = Rect::new(Vec2::new(plot.max.x + 10.0, plot.min.y + 20.0), Vec2::new(plot.max.x + 22.0, plot.max.y));
    let bands = field.levels.len() + 1;
    let label_every = (16.0 * bands as f32 / bar.size().y).ceil() as usize;
    for band in 0..bands {
        let cell = bar.cell(bands - 1 - band, 1, bands, 0.0);
        let clear: f32 = passes.iter().map(|strength| 1.0 - strength * Field::opacity_above(band)).product();
        pen.fill_rect(&cell, pen.palette.landscape.faded(1.0 - clear));
        if band > 0 && band % label_every.max(1) == 0 {
            let label = number::typeset(&number::exact(field.levels[band - 1]));
            squeezed(pen, cell.max + 5.0 * Vec2::X, Align::Left, &label, BAR_MARGIN - 28.0);
        }
    }
    pen.outline_rect(&bar, Stroke::solid(1.0, pen.palette.rule));
    pen.text(Vec2::new(bar.centre().x, plot.min.y + 7.0), Align::Centre, name, 13.0, pen.palette.text);
}
