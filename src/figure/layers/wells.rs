//! The wells as every view marks them: a ring with a letter, which becomes a cross.

use glam::Vec2;

use super::Frame;
use super::marks::Locate;
use crate::figure::draw::{Align, Colour, Marker, Pen, Rect, Shape, Spot, Stroke, Target, font};
use crate::figure::scene::wells::{Well, letter};
use crate::lesson::Layer;

/// With more wells in view, only those in the news have their letters beside them.
const MOST_LETTERED: usize = 26;
const MOST_IN_THE_NEWS: usize = 4;
const LETTER_SIZE: f32 = 12.5;
/// Letters would hide a picture that is smaller than this both ways.
const LEAST_LETTERED: f32 = 160.0;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>, scale: f32) {
    let placed: Vec<(&Well, Vec2)> =
        frame.scene.wells.iter().filter_map(|well| Some((well, locate(&well.at)?))).collect();
    let radius = scale * rect.weight().sqrt() * (7.4 - 2.0 * (placed.len() as f32).log10()).clamp(1.2, 5.2);
    for &(well, at) in &placed {
        mark(pen, frame, well, at, radius);
        pen.figure.spots.push(Spot { at, target: Target::Well(well.rank) });
    }
    let mut taken: Vec<Rect> = Vec::new();
    let has_letters = scale >= 1.0 && frame.shows(Layer::Legend) && rect.size().max_element() >= LEAST_LETTERED;
    for (well, at) in in_order_of_interest(frame, &placed).filter(|_| has_letters) {
        let size = Vec2::new(font::width(&letter(well.rank), LETTER_SIZE) + 7.0, 1.25 * LETTER_SIZE);
        let beside = |side: Vec2| Rect::sized(at + side * (0.5 * size + 0.75 * radius + 1.5) - 0.5 * size, size);
        let is_free = |spot: &Rect| {
            let overlaps = |other: &Rect| spot.min.cmplt(other.max).all() && other.min.cmplt(spot.max).all();
            rect.contains(spot.min) && rect.contains(spot.max) && !taken.iter().any(overlaps)
        };
        if let Some(spot) =
            [Vec2::new(1.0, -1.0), Vec2::NEG_ONE, Vec2::ONE, Vec2::new(-1.0, 1.0)].map(beside).into_iter().find(is_free)
        {
            taken.push(spot);
            let colour = letter_colour(pen, frame, well);
            if well.is_left() || well.goes_now() || frame.hovered == Some(well.rank) {
                pen.tag(spot.centre(), Align::Centre, &letter(well.rank), LETTER_SIZE, colour);
            } else {
                pen.text(spot.centre(), Align::Centre, &letter(well.rank), LETTER_SIZE, colour);
            }
        }
    }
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
        pen.add(Shape::Disc { centre, radius: radius + 8.0, colour: palette.evaluated.faded(0.25) });
        pen.add(Shape::Ring { centre, radius: radius + 8.0, stroke: Stroke::solid(2.0, palette.evaluated) });
    }
    if radius < 2.0 {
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
        pen.figure.shapes.extend((ripple.colour.alpha > 0).then_some(Shape::Ring {
            centre,
            radius: spread,
            stroke: ripple,
        }));
        pen.cross(centre, 1.3 * radius * progress.max(0.05), palette.text);
    } else {
        pen.marker(centre, Marker::DeadMinimum, 0.85 * radius);
    }
}
