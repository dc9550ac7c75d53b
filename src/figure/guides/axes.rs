//! The frame around a plot, and its ticks.

use glam::{DVec2, Vec2};

use crate::base::{Interval, number};
use crate::figure::draw::{Align, Colour, Pen, Rect, SMALL_TEXT, Stroke, Viewport, font};
use crate::lesson::{Layer, Layers};

/// The margins are fixed, so that the picture does not jump when its labels grow.
pub const LEFT_MARGIN: f32 = 50.0;
pub const BOTTOM_MARGIN: f32 = 22.0;
pub const BAR_MARGIN: f32 = 72.0;
/// What an axis's name takes from its upper end.
const NAME_ROOM: f32 = 22.0;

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
pub fn round_step(wanted: f64) -> f64 {
    let decade = number::power_of_ten_below(wanted);
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade).find(|step| *step >= wanted).unwrap_or(10.0 * decade)
}

pub fn ticks(range: Interval, most: f32, scale: Scale) -> Vec<Tick> {
    let step = round_step(range.width() / f64::from(most.max(2.0))).max(if scale == Scale::Linear { 0.0 } else { 1.0 });
    let first = (range.lo / step).ceil();
    let mut places: Vec<f64> =
        (0..40).map(|k| (first + f64::from(k)) * step).take_while(|at| *at <= range.hi).collect();
    if scale == Scale::Logarithmic && places.len() < 2 && range.width() < 2.0 {
        places = between_decades(range, 0.7 * range.width() / f64::from(most.max(2.0)));
    }
    places.into_iter().map(|at| Tick { at, label: tick_label(at, scale, step) }).collect()
}

/// The logarithms in a short `range` of numbers with one digit, the roundest first, that keep `apart`.
fn between_decades(range: Interval, apart: f64) -> Vec<f64> {
    let mut places: Vec<f64> = Vec::new();
    for digit in [1.0, 5.0, 2.0, 3.0, 7.0, 4.0, 8.0, 6.0, 9.0_f64] {
        for at in [0.0, 1.0, 2.0].map(|decade| range.lo.floor() + decade + digit.log10()) {
            if range.contains(at) && places.iter().all(|other| (at - other).abs() >= apart) {
                places.push(at);
            }
        }
    }
    places
}

pub fn tick_label(at: f64, scale: Scale, step: f64) -> String {
    if scale == Scale::Logarithmic { power_of_ten(at) } else { number::resolved(at, 1.001 * step) }
}

fn power_of_ten(exponent: f64) -> String {
    number::typeset(&if exponent >= 5.0 {
        format!("{:.0}e{}", 10f64.powf(exponent.fract()), exponent.floor())
    } else {
        number::significant(10f64.powf(exponent), 1)
    })
}

/// What is left of `area` for the plot itself.
pub fn plot_rect(area: Rect, layers: Layers, has_bar: bool) -> Rect {
    let ticks = if layers.shows(Layer::Ticks) { 1.0 } else { 0.0 };
    area.inset(ticks * LEFT_MARGIN + 1.0, 1.0, if has_bar { BAR_MARGIN } else { 1.0 }, ticks * BOTTOM_MARGIN + 1.0)
}

/// Without their labels, the marks have no margin to stand in.
fn has_marks(layers: Layers) -> bool {
    layers.shows(Layer::Axes) && layers.shows(Layer::Ticks)
}

pub struct Axis<'a> {
    pub name: &'a str,
    pub scale: Scale,
}

/// A round number to take from every label, when they would otherwise be too long for a margin.
pub fn offset_for(range: Interval, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Option<f64> {
    let is_long = labels.into_iter().any(|label| font::width(label.as_ref(), SMALL_TEXT) > LEFT_MARGIN - 7.0);
    (is_long && range.abs().lo > 3.0 * range.width()).then(|| number::rounded_to(range.middle(), range.width()))
}

/// "x − 0.653", for an axis whose labels are counted from `offset`.
pub fn name_less(name: &str, offset: f64) -> String {
    format!("{name} {} {}", if offset < 0.0 { '+' } else { '−' }, number::typeset(&number::exact(offset.abs())))
        .trim()
        .to_owned()
}

/// The ticks of an axis, and the offset from which their labels count.
fn ruler(range: Interval, most: f32, scale: Scale) -> (Vec<Tick>, Option<f64>) {
    let plain = ticks(range, most, scale);
    let Some(offset) = offset_for(range, plain.iter().map(|tick| &tick.label)).filter(|_| scale == Scale::Linear)
    else {
        return (plain, None);
    };
    let near = ticks(Interval::new(range.lo - offset, range.hi - offset), most, scale);
    (near.into_iter().map(|tick| Tick { at: tick.at + offset, ..tick }).collect(), Some(offset))
}

/// How many ticks to ask for. One label alone gives no scale, so then they crowd as close as `least_pitch`.
fn tick_count(range: Interval, length: f32, pitch: f32, scale: Scale, least_pitch: impl Fn(&str) -> f32) -> f32 {
    let (usual, name_starts) = (length / pitch, range.hi - range.width() * f64::from(NAME_ROOM / length));
    let ticks = ticks(range, usual, scale);
    if ticks.iter().filter(|tick| tick.at < name_starts).count() >= 2 {
        return usual;
    }
    let least = ticks.iter().map(|tick| least_pitch(&tick.label)).fold(least_pitch("00"), f32::max);
    (length / least).min(2.0 * usual).max(usual)
}

pub fn draw_across(pen: &mut Pen<'_>, viewport: &Viewport, axis: &Axis<'_>, layers: Layers) {
    let rect = viewport.rect;
    let pitch = (rect.size().x / 5.0).clamp(44.0, 68.0);
    let range = viewport.camera.range(0);
    let most = tick_count(range, rect.size().x, pitch, axis.scale, |label| font::width(label, SMALL_TEXT) + 16.0);
    let (ticks, offset) = ruler(range, most, axis.scale);
    let name = offset.map_or(axis.name.to_owned(), |offset| name_less(axis.name, offset));
    let name_starts = rect.max.x - font::width(&name, 13.0) - 8.0;
    for tick in ticks {
        let at = Vec2::new(viewport.place(DVec2::splat(tick.at)).x as f32, rect.max.y);
        if has_marks(layers) {
            pen.rule(at, at + 4.0 * Vec2::Y, 1.0, pen.palette.faint);
        }
        if layers.shows(Layer::Ticks) && at.x + 0.5 * font::width(&tick.label, SMALL_TEXT) < name_starts {
            pen.small(at + 13.0 * Vec2::Y, Align::Centre, &tick.label);
        }
    }
    if layers.shows(Layer::Ticks) {
        pen.text(rect.max + 13.0 * Vec2::Y, Align::Right, &name, 13.0, pen.palette.text);
    }
}

/// The upright axis, with its ticks at these heights of the data.
pub fn draw_up(
    pen: &mut Pen<'_>,
    viewport: &Viewport,
    name: &str,
    (ticks, offset): (Vec<Tick>, Option<f64>),
    layers: Layers,
) {
    let rect = viewport.rect;
    if layers.shows(Layer::Axes) {
        pen.outline_rect(&rect, Stroke::solid(1.0, pen.palette.rule.mixed(pen.palette.faint, 0.4)));
    }
    let name_ends = rect.min.y + if name.is_empty() || offset.is_some() { 4.0 } else { NAME_ROOM };
    for tick in ticks {
        let at = Vec2::new(rect.min.x, viewport.place(DVec2::splat(tick.at)).y as f32);
        if has_marks(layers) {
            pen.rule(at, at - 4.0 * Vec2::X, 1.0, pen.palette.faint);
        }
        if layers.shows(Layer::Ticks) && at.y > name_ends {
            pen.small(at - 7.0 * Vec2::X, Align::Right, &tick.label);
        }
    }
    match offset {
        _ if !layers.shows(Layer::Ticks) => {}
        Some(offset) => drop(pen.plate(rect.min + 2.0, &name_less(name, offset), 13.0, pen.palette.text)),
        None => pen.text(rect.min + Vec2::new(-7.0, 7.0), Align::Right, name, 13.0, pen.palette.text),
    }
}

pub fn draw(pen: &mut Pen<'_>, viewport: &Viewport, [across, up]: [Axis<'_>; 2], layers: Layers) {
    let heights = viewport.camera.range(1);
    let (range, length) = (viewport.sense.pick(heights, -heights), viewport.rect.size().y);
    let most = tick_count(range, length, (length / 5.0).clamp(20.0, 36.0), up.scale, |_| SMALL_TEXT + 3.0);
    let (mut ticks, offset) = ruler(range, most, up.scale);
    ticks.iter_mut().for_each(|tick| tick.at = viewport.sense.own(tick.at));
    draw_up(pen, viewport, up.name, (ticks, offset), layers);
    draw_across(pen, viewport, &across, layers);
}

/// Takes a line from the top of `area`, and writes as many of `parts` in it as fit.
pub fn heading(pen: &mut Pen<'_>, area: &mut Rect, layers: Layers, parts: &[(String, Colour)]) {
    const SIZE: f32 = 13.5;
    let strip = plot_rect(area.take_top(22.0), layers, false);
    let mut at = strip.min + 9.0 * Vec2::Y;
    for (index, (text, colour)) in parts.iter().enumerate().filter(|(_, (text, _))| !text.is_empty()) {
        if index == 0 || at.x + font::width(text, SIZE) <= strip.max.x {
            pen.text(at, Align::Left, &font::fitted(text, SIZE, strip.size().x), SIZE, *colour);
            at.x += font::width(text, SIZE) + 14.0;
        }
    }
}
