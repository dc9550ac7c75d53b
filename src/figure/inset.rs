//! What stands in the corners of a view: the overview, and the badges.

use glam::{DVec2, Vec2};

use super::marks::{self, Locate};
use super::pen::{Marker, Pen};
use super::plane::Viewport;
use super::shape::{Rect, Shape, Stroke};
use super::{Frame, font};
use crate::base::number;
use crate::lesson::Layer;

/// Where the overview goes, once the view is of a small part of the domain.
pub fn rect(frame: &Frame<'_>, main: &Viewport) -> Option<Rect> {
    let (whole, shown) = (frame.scene.framing.whole, main.camera);
    let share =
        if frame.study.n() == 1 { shown.half.x / whole.half.x } else { (shown.half / whole.half).min_element() };
    let side = (0.3 * main.rect.size().y).min(0.26 * main.rect.size().x);
    let size = Vec2::new(if frame.study.n() == 1 { 1.5 * side } else { side }, side);
    let is_wanted = frame.shows(Layer::Overview) && share < 0.6 && side > 48.0;
    is_wanted.then(|| Rect::sized(Vec2::new(main.rect.max.x - size.x - 8.0, main.rect.min.y + 8.0), size))
}

/// The overview: `content`, with the local minima and a frame around what the main view shows.
pub fn draw(
    pen: &mut Pen<'_>,
    frame: &Frame<'_>,
    overview: &Viewport,
    main: &Viewport,
    content: impl FnOnce(&mut Pen<'_>),
    locate: Locate<'_>,
) {
    pen.fill_rect(&overview.rect.grown(2.0), pen.palette.paper);
    pen.figure.spots.retain(|spot| !overview.rect.contains(spot.at));
    pen.add(Shape::Clip(Some(overview.rect)));
    content(pen);
    if frame.shows(Layer::Minima) {
        marks::minima(pen, frame, locate, 0.5);
    }
    if let Some(at) = frame.scene.best.as_ref().and_then(locate) {
        pen.marker(at, Marker::Best, 3.0);
    }
    let mut window = main.camera;
    window.half = window.half.max(7.0 / overview.scale().abs());
    let corners = [DVec2::NEG_ONE, DVec2::new(1.0, -1.0), DVec2::ONE, DVec2::new(-1.0, 1.0)]
        .map(|sign| window.centre + sign * window.half);
    pen.outline(overview, &corners, Stroke::solid(1.4, pen.palette.text));
    pen.add(Shape::Clip(Some(main.rect)));
    pen.outline_rect(&overview.rect, Stroke::solid(1.0, pen.palette.faint));
}

/// The count of local minima, and whatever makes this picture other than the paper's.
pub fn badges(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect) {
    if frame.is_close_up {
        return;
    }
    let (study, scene) = (frame.study, frame.scene);
    let minima = study.minima.as_ref().filter(|minima| {
        !minima.found.is_empty()
            && frame.shows(Layer::Minima)
            && frame.shows(Layer::Legend)
            && !study.record.iterations.is_empty()
    });
    let counter = minima.map(|minima| {
        let more = if minima.is_partial { "+" } else { "" };
        format!(
            "Local minima left: {} of {}{more}",
            number::count(minima.left_after(scene.completed)),
            number::count(minima.found.len())
        )
    });
    let is_accelerated = study.record.iterations.get(scene.position.iteration).is_some_and(|row| row.accelerated);
    let slice = (study.n() > 2 && frame.shows(Layer::Landscape) && frame.shows(Layer::Legend)).then(|| {
        let (through, others) = (frame.slice_point(), (0..study.n()).filter(|axis| !frame.view.axes.contains(axis)));
        let fixed: Vec<String> = others
            .map(|axis| {
                format!(
                    "{} = {}",
                    study.subject.variable_name(axis),
                    number::resolved(through[axis], 10.0 * study.x_resolution())
                )
            })
            .collect();
        format!("Contours at {}", fixed.join(", "))
    });
    let badges = [
        (counter, pen.palette.text),
        (is_accelerated.then(|| "Accelerated: not the paper's step".to_owned()), pen.palette.bounded.edge),
        (slice, pen.palette.faint),
    ];
    let mut corner = rect.min + 8.0;
    for (text, colour) in badges {
        if let Some(text) = text {
            let size = (13.0 * 0.6 * rect.size().x / font::width(&text, 13.0)).min(13.0);
            corner.y = pen.plate(corner, &text, size, colour).max.y + 3.0;
        }
    }
}
