//! The title of a page, and the facts of the run under it.

use glam::Vec2;

use super::Page;
use crate::base::number;
use crate::figure::draw::{Align, Palette, Pen, Rect, font};
use crate::lesson::Layer;

impl Page<'_> {
    pub(super) fn draw_title(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        if !self.view.layers.shows(Layer::Title) {
            return;
        }
        let mut line = |text: &str, size: f32, colour| {
            let strip = area.take_top(1.5 * size);
            pen.text(
                Vec2::new(strip.min.x, strip.min.y + 0.55 * size),
                Align::Left,
                &font::fitted(text, size, strip.size().x),
                size,
                colour,
            );
        };
        let palette = Palette::of(self.theme);
        let slope = if self.study.n() == 0 {
            String::new()
        } else {
            format!("M = {}, ", number::short(self.study.lipschitz.value))
        };
        let guarantee = if self.study.is_guaranteed() { "" } else { ", no guarantee" };
        let facts = format!("{slope}ε = {}{guarantee}", number::short(self.study.eps));
        let statement = self.study.subject.statement();
        if self.title.is_empty() {
            line(&statement, 19.0, palette.text);
            line(&facts, 13.0, palette.faint);
        } else {
            line(self.title, 19.0, palette.text);
            line(&format!("{}     {facts}", font::fitted(&statement, 13.0, 720.0)), 13.0, palette.faint);
        }
        area.take_top(4.0);
    }
}
