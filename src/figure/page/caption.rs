//! The caption at the foot of a page.

use glam::Vec2;

use super::Page;
use crate::figure::Caption;
use crate::figure::draw::{Align, Pen, Rect, font};

const CAPTION_SIZE: f32 = 15.5;
const CAPTION_HEIGHT: f32 = 68.0;

impl Page<'_> {
    pub(super) fn draw_caption(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        let caption = self.caption.cloned().unwrap_or_else(|| Caption::new(self.study, self.moment, self.view.layers));
        let mut strip = area.take_bottom(CAPTION_HEIGHT);
        strip.take_top(8.0);
        let heading = strip.take_top(1.45 * CAPTION_SIZE);
        pen.text(
            Vec2::new(heading.min.x, heading.centre().y),
            Align::Left,
            &font::fitted(&caption.heading, 16.0, strip.size().x),
            16.0,
            pen.palette.text,
        );
        let source_starts = heading.min.x + font::width(&caption.heading, 16.0) + 12.0;
        pen.small(
            Vec2::new(source_starts, heading.centre().y + 1.0),
            Align::Left,
            &font::fitted(caption.source, 12.0, heading.max.x - source_starts),
        );
        // Smaller type rather than more lines, so that the picture is the same size on every page.
        let mut sizes = (0..12).map(|step| CAPTION_SIZE * 0.93f32.powi(step));
        let size = sizes
            .find(|size| {
                1.33 * size * font::wrapped(&caption.text, *size, strip.size().x).len() as f32 <= strip.size().y + 4.0
            })
            .unwrap_or(6.0);
        for (index, line) in font::wrapped(&caption.text, size, strip.size().x).iter().enumerate() {
            pen.text(
                strip.min + Vec2::new(0.0, 1.33 * size * (index as f32 + 0.55)),
                Align::Left,
                line,
                size,
                pen.palette.text,
            );
        }
    }
}
