//! The frame around a plot, and its ticks.

use glam::{DVec2, Vec2};

use crate::base::{Interval, number};
use crate::figure::draw::{Align, Colour, Margins, Pen, Rect, SMALL_TEXT, Stroke, Viewport, font};
use crate::lesson::{Layer, Layers};

pub const HEADING_SIZE: f32 = 13.5;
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
pub fn plot_rect(pen: &Pen<'_>, area: Rect, layers: Layers) -> Rect {
    let ticks = if layers.shows(Layer::Ticks) { 1.0 } else { 0.0 };
    let rim = if pen.margins.is_tight { 0.0 } else { 1.0 };
    area.inset(ticks * pen.margins.left + rim, rim, rim, ticks * pen.margins.bottom + rim)
}

/// How long a tick is, and how far from the frame its number stands.
fn tick_lengths(pen: &Pen<'_>) -> [f32; 2] {
    if pen.margins.is_tight { [2.5, 4.0] } else { [4.0, 7.0] }
}

/// Where along an axis its name fits between two numbers, as near the end as can be. `places` rise toward that end.
fn gap_for_name(places: &[f32], room: impl Fn(usize) -> f32) -> Option<f32> {
    let last = places.len().checked_sub(1).filter(|last| *last > 0)?;
    ((places[last] - places[last - 1]).abs() >= room(last)).then(|| places[last].midpoint(places[last - 1]))
}

/// Without their labels, the marks have no margin to stand in.
fn has_marks(layers: Layers) -> bool {
    layers.shows(Layer::Axes) && layers.shows(Layer::Ticks)
}

pub struct Axis<'a> {
    pub name: &'a str,
    pub scale: Scale,
}

impl<'a> Axis<'a> {
    pub fn linear(name: &'a (impl AsRef<str> + ?Sized)) -> Self {
        Self { name: name.as_ref(), scale: Scale::Linear }
    }
}

/// A round number to take from every label, when they would otherwise be too long for a margin.
pub fn offset_for(range: Interval, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Option<f64> {
    let is_long = labels.into_iter().any(|label| font::width(label.as_ref(), SMALL_TEXT) > Margins::ROOMY.left - 7.0);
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
    let (Scale::Linear, Some(offset)) = (scale, offset_for(range, plain.iter().map(|tick| &tick.label))) else {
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

fn pitch_across(length: f32) -> f32 {
    (length / 5.0).clamp(44.0, 68.0)
}

pub fn draw_across(pen: &mut Pen<'_>, viewport: &Viewport, axis: &Axis<'_>, layers: Layers) {
    let rect = viewport.rect;
    let pitch = pitch_across(rect.size().x);
    let range = viewport.camera.range(0);
    let most = tick_count(range, rect.size().x, pitch, axis.scale, |label| font::width(label, SMALL_TEXT) + 16.0);
    let (ticks, offset) = ruler(range, most, axis.scale);
    let name = offset.map_or(axis.name.to_owned(), |offset| name_less(axis.name, offset));
    let ([length, distance], name_width) = (tick_lengths(pen), font::width(&name, 13.0));
    let (is_numbered, y) = (layers.shows(Layer::Ticks) && pen.margins.is_numbered[0], rect.max.y + distance + 6.0);
    let places: Vec<f32> = ticks.iter().map(|tick| viewport.place(DVec2::splat(tick.at)).x as f32).collect();
    let room = |last: usize| name_width + 1.5 * font::width(&ticks[last].label, SMALL_TEXT) + 14.0;
    // A tight page cannot spare its last number for the name, unless nothing else will do.
    let between = gap_for_name(&places, room).filter(|at| pen.margins.is_tight && rect.max.x - at < pitch);
    let name_starts = if between.is_some() { f32::INFINITY } else { rect.max.x - name_width - 8.0 };
    for (tick, x) in ticks.iter().zip(places) {
        if has_marks(layers) {
            pen.rule(Vec2::new(x, rect.max.y), Vec2::new(x, rect.max.y + length), 0.25 * length, pen.palette.faint);
        }
        let half = 0.5 * font::width(&tick.label, SMALL_TEXT);
        if is_numbered && x + half < name_starts {
            // The next panel's numbers begin only a little further on.
            let x = if pen.margins.is_tight { x.min(rect.max.x + 1.0 - half).max(rect.min.x - 1.0 + half) } else { x };
            pen.small(Vec2::new(x, y), Align::Centre, &tick.label);
        }
    }
    if is_numbered {
        pen.text(
            Vec2::new(between.unwrap_or(rect.max.x - 0.5 * name_width), y),
            Align::Centre,
            &name,
            13.0,
            pen.palette.text,
        );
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
    let ([length, distance], is_numbered) =
        (tick_lengths(pen), layers.shows(Layer::Ticks) && pen.margins.is_numbered[1]);
    let mut ticks: Vec<(f32, String)> =
        ticks.into_iter().map(|tick| (viewport.place(DVec2::splat(tick.at)).y as f32, tick.label)).collect();
    ticks.sort_by(|a, b| b.0.total_cmp(&a.0));
    let places: Vec<f32> = ticks.iter().map(|(y, _)| *y).collect();
    let between = if pen.margins.is_tight { gap_for_name(&places, |_| 2.6 * SMALL_TEXT) } else { None };
    let name_ends =
        rect.min.y + if name.is_empty() || offset.is_some() || between.is_some() { -1.0 } else { NAME_ROOM };
    let in_margin = |pen: &mut Pen<'_>, y: f32, text: &str, size: f32, colour: Colour| {
        pen.needed.left = pen.needed.left.max((distance + font::width(text, size)).ceil());
        pen.text(Vec2::new(rect.min.x - distance, y.max(rect.min.y + 3.0)), Align::Right, text, size, colour);
    };
    for (y, label) in &ticks {
        if has_marks(layers) {
            pen.rule(Vec2::new(rect.min.x, *y), Vec2::new(rect.min.x - length, *y), 0.25 * length, pen.palette.faint);
        }
        if is_numbered && *y > name_ends {
            in_margin(pen, *y, label, SMALL_TEXT, pen.palette.faint);
        }
    }
    match offset {
        _ if !is_numbered => {}
        Some(offset) => drop(pen.plate(rect.min + 2.0, &name_less(name, offset), 13.0, pen.palette.text)),
        None => in_margin(pen, between.unwrap_or(rect.min.y + 7.0), name, 13.0, pen.palette.text),
    }
}

pub fn draw(pen: &mut Pen<'_>, viewport: &Viewport, [across, up]: [Axis<'_>; 2], layers: Layers) {
    let heights = viewport.camera.range(1);
    let (range, length) = (viewport.sense.pick(heights, -heights), viewport.rect.size().y);
    // A map on paper has the same numbers up as across.
    let pitch = if pen.margins.is_tight { pitch_across(length) } else { (length / 5.0).clamp(20.0, 36.0) };
    let most = tick_count(range, length, pitch, up.scale, |_| SMALL_TEXT + 3.0);
    let (mut ticks, offset) = ruler(range, most, up.scale);
    ticks.iter_mut().for_each(|tick| tick.at = viewport.sense.own(tick.at));
    draw_up(pen, viewport, up.name, (ticks, offset), layers);
    draw_across(pen, viewport, &across, layers);
}

/// Takes a line from the top of `area`, and writes as many of `parts` in it as fit.
pub fn heading(pen: &mut Pen<'_>, area: &mut Rect, layers: Layers, parts: &[(&str, Colour)]) {
    let (size, height) = if pen.margins.is_tight { (SMALL_TEXT, 17.0) } else { (HEADING_SIZE, 22.0) };
    let strip = plot_rect(pen, area.take_top(height), layers);
    let mut at = strip.min + 0.41 * height * Vec2::Y;
    for (index, (text, colour)) in parts.iter().enumerate().filter(|(_, (text, _))| !text.is_empty()) {
        if index == 0 || at.x + font::width(text, size) <= strip.max.x {
            pen.text(at, Align::Left, &font::fitted(text, size, strip.size().x), size, *colour);
            at.x += font::width(text, size) + 14.0;
        }
    }
}
