//! The title of a page: the lesson's or else the formula, and the facts of the run under it.

use glam::Vec2;

use super::Page;
use crate::base::number;
use crate::figure::draw::{Align, Palette, Pen, Rect, font};
use crate::figure::typeset::Typeset;
use crate::lesson::Layer;

const LARGE: f32 = 19.0;
const SMALL: f32 = 13.0;

/// The most of the page's height that a formula may take.
const FORMULA_SHARE: f32 = 0.2;

impl Page<'_> {
    pub(super) fn draw_title(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        if !self.view.layers.shows(Layer::Title) {
            return;
        }
        let (palette, facts, room) = (Palette::of(self.theme), self.facts(), area.size());
        let formula = Typeset::statement(&self.study.subject);
        let line = |pen: &mut Pen<'_>, area: &mut Rect, text: &str, size: f32, colour| {
            let at = area.take_top(1.5 * size).min + Vec2::new(0.0, 0.55 * size);
            pen.text(at, Align::Left, &font::fitted(text, size, room.x), size, colour);
        };
        if self.title.is_empty() {
            let formula = formula.fitted(LARGE, room.with_y((FORMULA_SHARE * room.y).max(1.5 * LARGE)));
            formula.draw(pen, area.take_top(formula.size().y + 0.45 * LARGE).min, palette.text);
            line(pen, area, &facts, SMALL, palette.faint);
        } else {
            line(pen, area, self.title, LARGE, palette.text);
            let gap = 2.0 * SMALL;
            let beside = (room.x - gap - font::width(&facts, SMALL)).max(0.5 * room.x);
            let formula = formula.fitted(SMALL, Vec2::new(beside, (0.6 * FORMULA_SHARE * room.y).max(1.5 * SMALL)));
            let corner = area.take_top(formula.size().y + 0.45 * SMALL).min;
            formula.draw(pen, corner, palette.text);
            let offset = Vec2::new(formula.size().x + gap, formula.baseline() - 0.35 * SMALL);
            pen.text(
                corner + offset,
                Align::Left,
                &font::fitted(&facts, SMALL, room.x - offset.x),
                SMALL,
                palette.faint,
            );
        }
        area.take_top(4.0);
    }

    fn facts(&self) -> String {
        let slope = if self.study.n() == 0 {
            String::new()
        } else {
            format!("M = {}, ", number::short(self.study.lipschitz.value))
        };
        let guarantee = if self.study.is_guaranteed() { "" } else { ", no guarantee" };
        format!("{slope}ε = {}{guarantee}", number::short(self.study.eps))
    }
}
