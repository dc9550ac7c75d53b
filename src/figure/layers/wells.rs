//! The wells as every view marks them: a ring with a letter, which becomes a cross.

use std::sync::Arc;

use glam::Vec2;

use super::{Frame, Locate};
use crate::base::number::letter;
use crate::base::{Interval, Point, Sample};
use crate::figure::draw::geometry::Occupancy;
use crate::figure::draw::{Align, Colour, Marker, Pen, Ramp, Rect, SMALL_TEXT, Shape, Spot, Stroke, Target, font};
use crate::figure::landscape::Field;
use crate::figure::scene::wells::Well;
use crate::lesson::Layer;
use crate::study::Floor;

/// From a well's ring to the one that singles it out.
const HALO: f32 = 8.0;
/// With more wells in view, only those in the news have their letters beside them.
const MOST_LETTERED: usize = 26;
const MOST_IN_THE_NEWS: usize = 4;
const LETTER_SIZE: f32 = 14.0;
/// Letters would hide a picture that is smaller than this both ways.
pub const LEAST_LETTERED: f32 = 160.0;
/// Beyond this many, marks are too small for letters to have to keep off them.
const MOST_RESERVED: usize = 150;

fn radius(rect: &Rect, count: usize) -> f32 {
    rect.weight() * (7.4 - 2.0 * (count as f32).log10()).clamp(1.2, 5.2)
}

/// Returns those that may have a letter, with their places.
pub fn draw<'a>(
    pen: &mut Pen<'_>,
    frame: &Frame<'a>,
    rect: &Rect,
    locate: Locate<'_>,
    scale: f32,
) -> Vec<(&'a Well, Vec2)> {
    for (well, minimum) in frame.scene.wells.iter().zip(frame.study.wells()) {
        minimum.floor.iter().for_each(|floor| draw_floor(pen, frame, well, floor, rect, locate));
    }
    let placed = frame.scene.wells.iter().filter_map(|well| Some((well, locate(&well.at)?)));
    let (elsewhere, mut placed): (Vec<_>, Vec<_>) = placed.partition(|(well, _)| frame.is_off_slice(&well.at.x));
    let radius = scale * radius(rect, placed.len());
    for &(well, at) in &placed {
        mark(pen, frame, well, at, radius);
        pen.figure.spots.push(Spot { at, target: Target::Well(well.rank) });
        if placed.len() <= MOST_RESERVED {
            pen.reserve(at, 0.75 * radius);
        }
    }
    // Off the slice, a well that is long gone is of no interest, and several may cast one shadow.
    let mut shadows: Vec<Vec2> = Vec::new();
    for (well, at) in elsewhere {
        let is_hovered = frame.hovered == Some(well.rank);
        let is_hidden = shadows.iter().any(|other| other.distance(at) < 2.0 * radius);
        if !is_hovered && (is_hidden || !well.is_left() || shadows.len() > MOST_RESERVED) {
            continue;
        }
        pen.marker(at, Marker::MinimumElsewhere, if is_hovered { 2.4 } else { 1.5 } * radius);
        pen.figure.spots.push(Spot { at, target: Target::Well(well.rank) });
        shadows.push(at);
        placed.extend(is_hovered.then_some((well, at)));
    }
    placed
}

/// A curve as a line, and an area or a surface as a stipple.
fn draw_floor(pen: &mut Pen<'_>, frame: &Frame<'_>, well: &Well, floor: &Floor, rect: &Rect, locate: Locate<'_>) {
    let place = |x: &Point| locate(&Sample { x: *x, ..well.at });
    let is_off = |x: &Point| frame.is_sliced && frame.slice.distance_to(x) > 0.5 * floor.pitch.largest_magnitude();
    let (colour, width) = match (letter_colour(pen, frame, well), rect.weight()) {
        (colour, weight) if well.is_left() || frame.hovered == Some(well.rank) => (colour, 2.0 * weight),
        (colour, weight) => (colour.faded(0.7), 0.9 * weight.sqrt()),
    };
    let mut spots = Occupancy::new(rect, if floor.is_curve() { 6.0 } else { 7.0 * rect.weight() });
    let near = floor.points.iter().filter(|x| !is_off(x)).filter_map(place);
    let dots: Vec<Vec2> = near.filter(|at| spots.admits(*at, 0.0)).collect();
    if floor.is_curve() {
        for ends in &floor.links {
            let stroke = if is_off(&ends[0]) {
                Stroke::solid(0.5 * width, colour.faded(0.4))
            } else {
                Stroke::solid(width, colour)
            };
            pen.figure
                .shapes
                .extend(place(&ends[0]).zip(place(&ends[1])).map(|(from, to)| Shape::Segment([from, to], stroke)));
        }
    } else {
        dots.iter().for_each(|centre| pen.disc(*centre, 0.65 * width, colour));
    }
    pen.figure.spots.extend(dots.into_iter().map(|at| Spot { at, target: Target::Well(well.rank) }));
}

pub fn draw_letters(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, placed: &[(&Well, Vec2)]) {
    if !frame.shows(Layer::Legend) || rect.size().max_element() < LEAST_LETTERED {
        return;
    }
    let (size, air) =
        if pen.margins.is_tight { (SMALL_TEXT, Vec2::new(2.0, -1.0)) } else { (LETTER_SIZE, Vec2::new(3.0, 0.0)) };
    let clearance = 0.75 * radius(rect, placed.len()) + 1.5;
    let across = Interval::spanning(placed.iter().map(|(_, at)| f64::from(at.x)));
    let field = pen.figure.shapes.iter().find_map(|shape| match shape {
        Shape::Ground(ground) if ground.rect.meets(rect) => Some(Arc::clone(&ground.field)),
        _ => None,
    });
    for (well, at) in in_order_of_interest(frame, placed) {
        let (name, colour) = (letter(well.rank), letter_colour(pen, frame, well));
        let room = Vec2::new(font::width(&name, size), size) + air;
        let clearance = clearance + if frame.hovered == Some(well.rank) { 0.7 * HALO } else { 0.0 };
        // Inward first, since the outermost wells are often at the domain's edge.
        let is_inward = |spot: &Rect| rect.holds(spot) && across.contains(spot.centre().x.into());
        let inward = pen.place_where(at, clearance, room, is_inward);
        let Some(spot) = inward.or_else(|| pen.place_beside(at, clearance, room, rect)) else { continue };
        // A slip of paper may hide the last tops of its well, so it is thin, and only where the letter would be lost.
        if well.is_left() && field.as_ref().is_some_and(|field| is_faint_on(colour, pen.palette.lit, field, well.at.f))
        {
            pen.disc(spot.centre(), 0.6 * size, pen.palette.paper.faded(0.45));
        }
        pen.text(spot.centre(), Align::Centre, &name, size, colour);
    }
}

/// On a map's ground at this height. It is judged by green, which carries most of the lightness.
fn is_faint_on(ink: Colour, ramp: Ramp, field: &Field, height: f64) -> bool {
    const LEAST_CONTRAST: u8 = 110;
    let band = field.levels.partition_point(|level| *level <= height);
    // Under a light letter, a dark slip would pass for a hole in the bracket.
    ramp.of_band(band as f32, field).rgb[1].checked_sub(ink.rgb[1]).is_some_and(|contrast| contrast < LEAST_CONTRAST)
}

/// The wells that deserve a letter: the one pointed at, those that go now, and then the rest if they are few.
pub fn in_order_of_interest<'a>(
    frame: &Frame<'_>,
    placed: &'a [(&'a Well, Vec2)],
) -> impl Iterator<Item = (&'a Well, Vec2)> {
    let hovered = frame.hovered;
    let left = placed.iter().filter(|(well, _)| well.is_left()).count();
    let rank_of_interest = move |well: &Well| match well {
        _ if hovered == Some(well.rank) => 0,
        _ if well.goes_now() => 1,
        _ if well.is_left() => 2,
        _ => 3,
    };
    let quotas = [
        1,
        if placed.len() <= MOST_LETTERED { placed.len() } else { MOST_IN_THE_NEWS },
        if left <= MOST_LETTERED { left } else { 1 },
        if placed.len() <= MOST_LETTERED { placed.len() } else { 0 },
    ];
    let of_interest = move |(interest, quota): (usize, usize)| {
        placed.iter().filter(move |(well, _)| rank_of_interest(well) == interest).take(quota)
    };
    quotas.into_iter().enumerate().flat_map(of_interest).copied()
}

pub fn letter_colour(pen: &Pen<'_>, frame: &Frame<'_>, well: &Well) -> Colour {
    match well {
        _ if frame.hovered == Some(well.rank) => pen.palette.evaluated,
        _ if well.is_left() || well.goes_now() => pen.palette.text,
        _ => pen.palette.faint.mixed(pen.palette.paper, 0.2),
    }
}

/// As a well goes, its ring spreads and fades, and a bold cross takes its place.
pub fn mark(pen: &mut Pen<'_>, frame: &Frame<'_>, well: &Well, centre: Vec2, radius: f32) {
    let (palette, progress) = (pen.palette, frame.progress as f32);
    if frame.hovered == Some(well.rank) {
        pen.ring(centre, radius + HALO, Stroke::solid(2.0, palette.evaluated));
    }
    if radius < 1.6 {
        // Among thousands, a well is a speck that is there or not.
        let colour =
            if well.is_left() { palette.text } else { palette.faint.faded(if well.goes_now() { 0.7 } else { 0.2 }) };
        pen.add(Shape::Patch(Rect::sized(centre - 0.7 * radius, Vec2::splat(1.4 * radius)).corners().to_vec(), colour));
    } else if well.is_left() {
        pen.marker(centre, Marker::Minimum, radius);
    } else if well.goes_now() {
        // Where marks are small they are many, and their rings fade right away.
        let lingers = if radius < 4.6 { 0.0 } else { 0.35 };
        let ripple =
            Stroke::solid(0.3 * radius + 2.0 * (1.0 - progress), palette.text.faded(1.0 - (1.0 - lingers) * progress));
        let spread = radius * (1.0 + 1.2 * progress + 7.0 * progress * (1.0 - progress));
        if ripple.colour.alpha > 0 {
            pen.ring(centre, spread, ripple);
        }
        pen.cross(centre, 1.3 * radius * progress.max(0.05), palette.text);
    } else {
        pen.marker(centre, Marker::DeadMinimum, 0.85 * radius);
    }
}
