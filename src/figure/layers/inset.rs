//! The small view in a corner: an overview when the camera is close, or a magnifier when it is far.

use glam::{DVec2, Vec2};

use super::frame::Frame;
use super::{callouts, marks, wells};
use crate::base::{Sample, number};
use crate::figure::draw::{Align, Pen, Rect, Shape, Stroke, Viewport};
use crate::figure::scene::Role;
use crate::lesson::{Camera, Layer};
use crate::record::Stage;

pub struct Inset {
    pub viewport: Viewport,
    main: Viewport,
    is_magnifier: bool,
}

impl Inset {
    pub fn choose(frame: &Frame<'_>, main: &Viewport) -> Option<Self> {
        let (framing, size, is_flat) = (frame.framing, main.rect.size(), frame.study.n() > 1);
        let shares = main.camera.half / framing.whole.half;
        let share = if is_flat { shares.min_element() } else { shares.x };
        let magnifier_side = (0.34 * size.y).min(0.32 * size.x);
        let is_worth_it = |detail: &Camera| {
            f64::from(magnifier_side) > 5.0 * detail.half.max_element() * main.scale().x
                && main.camera.contains(detail.centre)
        };
        let detail = framing
            .detail
            .filter(|detail| (share > 0.35 || frame.scene.position.stage == Stage::Polished) && is_worth_it(detail));
        // A ball or a grid has no bracket to magnify, and might be hidden.
        let detail = if frame.contender.is_some() { None } else { detail };
        let side = if detail.is_some() { magnifier_side } else { (0.26 * size.y).min(0.24 * size.x) };
        if !frame.shows(Layer::Overview) || side < 48.0 || (share >= 0.6 && detail.is_none()) {
            return None;
        }
        let rect = emptiest_corner(frame, main, Vec2::new(if is_flat { side } else { 1.5 * side }, side));
        let camera = detail.unwrap_or(framing.whole);
        let viewport = if is_flat { Viewport::equal_aspect(rect, camera) } else { frame.side_on(rect, camera) };
        Some(Self { viewport, main: *main, is_magnifier: detail.is_some() })
    }

    /// Draws `content` and the main marks, and a frame on the wider view around what the closer one shows.
    pub fn draw(&self, pen: &mut Pen<'_>, frame: &Frame<'_>, content: impl FnOnce(&mut Pen<'_>)) {
        let (rect, scale) = (self.viewport.rect, if self.is_magnifier { 0.8 } else { 0.5 });
        if self.is_magnifier {
            frame_around(pen, &self.main, self.viewport.camera);
        }
        pen.fill_rect(&rect.grown(2.0), pen.palette.paper);
        pen.figure.spots.retain(|spot| !rect.contains(spot.at));
        pen.add(Shape::Clip(Some(rect)));
        content(pen);
        let locate = |sample: &Sample| self.viewport.visible(frame.flat(sample));
        if frame.shows(Layer::Minima) {
            wells::draw(pen, frame, &rect, &locate, scale);
        }
        if self.is_magnifier {
            marks::paths(pen, frame, &|sample| {
                Some(self.viewport.place(frame.flat(sample)).as_vec2()).filter(|at| rect.grown(2_000.0).contains(*at))
            });
        }
        marks::best_point(pen, frame, &locate, 8.0 * scale * self.main.rect.weight());
        callouts::sight(pen, frame, &self.main.rect, &locate);
        if self.is_magnifier {
            let times = number::significant(self.viewport.scale().x / self.main.scale().x, 2);
            pen.tag(rect.min + Vec2::new(8.0, 11.0), Align::Left, &format!("× {times}"), 12.0, pen.palette.text);
        } else {
            frame_around(pen, &self.viewport, self.main.camera);
        }
        pen.taken.push(rect);
        pen.add(Shape::Clip(Some(self.main.rect)));
        pen.outline_rect(&rect, Stroke::solid(1.0, pen.palette.faint));
    }
}

fn frame_around(pen: &mut Pen<'_>, viewport: &Viewport, window: Camera) {
    let half = window.half.max(9.0 / viewport.scale().abs());
    let corners = [DVec2::NEG_ONE, DVec2::new(1.0, -1.0), DVec2::ONE, DVec2::new(-1.0, 1.0)]
        .map(|sign| window.centre + sign * half);
    pen.outline(viewport, &corners, Stroke::solid(1.3, pen.palette.text));
}

/// Judged by where the camera is heading, so that the inset does not hop about on the way.
fn emptiest_corner(frame: &Frame<'_>, main: &Viewport, size: Vec2) -> Rect {
    let (scene, is_flat) = (frame.scene, frame.study.n() > 1);
    let settled = if is_flat {
        Viewport::equal_aspect(main.rect, frame.target)
    } else {
        Viewport { camera: frame.target, ..*main }
    };
    let pieces = [Role::Kept, Role::Settled]
        .into_iter()
        .filter_map(|role| scene.pieces.get(&role))
        .flat_map(|pieces| pieces.iter().step_by(pieces.len() / 60 + 1));
    let tops = pieces.map(|piece| if is_flat { piece.at.truncate() } else { DVec2::new(piece.at.x, piece.top) });
    let places: Vec<Vec2> = tops
        .chain(scene.best.iter().flat_map(|best| [frame.flat(best); 20]))
        .filter_map(|at| settled.visible(at))
        .collect();
    let corners = [Vec2::X, Vec2::ZERO, Vec2::ONE, Vec2::Y]
        .map(|corner| Rect::sized(main.rect.min + 8.0 + corner * (main.rect.size() - size - 16.0), size));
    let hidden = |rect: &Rect| places.iter().filter(|at| rect.grown(8.0).contains(**at)).count() / 3;
    corners.into_iter().min_by_key(hidden).unwrap_or(main.rect)
}
