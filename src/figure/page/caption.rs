//! The caption at the foot of a page.

use glam::Vec2;

use super::Page;
use crate::figure::Caption;
use crate::figure::caption::Standing;
use crate::figure::draw::{Align, Pen, Rect, SMALL_TEXT, font};
use crate::lesson::Layer;

const CAPTION_SIZE: f32 = 15.5;
/// About the most characters in the caption of a step.
const LONGEST: f32 = 220.0;

impl Page<'_> {
    /// The answer on one line of this width, if this step has it.
    fn answer_within(&self, size: f32, width: f32) -> Option<String> {
        let standing = Standing::of_answer(self.study, &self.moment.scene)?;
        let wording = standing.wordings().find(|wording| font::width(wording, size) <= width);
        Some(wording.unwrap_or_else(|| font::fitted(&standing.bounds, size, width)))
    }

    /// For a page with room for one line: writes the answer if there is one, and returns the name of the step.
    pub(super) fn draw_brief_caption(&self, pen: &mut Pen<'_>, area: &mut Rect) -> String {
        if !self.view.layers.shows(Layer::Caption) {
            return String::new();
        }
        let own = self.caption.map(|caption| font::fitted(&caption.text, SMALL_TEXT, area.size().x));
        if let Some(line) = own.or_else(|| self.answer_within(SMALL_TEXT, area.size().x)) {
            let at = area.take_bottom(1.25 * SMALL_TEXT).min + 0.7 * SMALL_TEXT * Vec2::Y;
            pen.text(at, Align::Left, &line, SMALL_TEXT, pen.palette.text);
        }
        Caption::step_name(self.study, self.moment)
    }

    /// It takes the same room on every page of a run. Where the text does not fit, the answer or the heading stands alone.
    pub(super) fn draw_caption(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        let caption = self.caption.cloned().unwrap_or_else(|| Caption::new(self.study, self.moment, self.view.layers));
        let (size, share) = if self.is_small(pen.figure.size) { (SMALL_TEXT, 0.14) } else { (CAPTION_SIZE, 0.25) };
        let (pitch, width) = (1.33 * size, area.size().x);
        let lines_needed = (LONGEST * 0.47 * size / width).ceil().max(2.0);
        let lines = if (lines_needed + 1.0) * pitch <= share * area.size().y { lines_needed } else { 0.0 };
        let mut strip = area.take_bottom((lines + 1.4) * pitch);
        strip.take_top(0.4 * pitch);
        if lines == 0.0
            && let Some(answer) = self.answer_within(size, width)
        {
            return pen.text(strip.min + 0.5 * pitch * Vec2::Y, Align::Left, &answer, size, pen.palette.text);
        } else if !caption.heading.is_empty() {
            let at = strip.take_top(pitch).min + 0.5 * pitch * Vec2::Y;
            pen.text(at, Align::Left, &font::fitted(&caption.heading, size, width), size, pen.palette.text);
            let after = font::width(&caption.heading, size) + 12.0;
            if after + font::width(caption.source, SMALL_TEXT) <= width {
                pen.small(at + Vec2::new(after, 0.35 * (size - SMALL_TEXT)), Align::Left, caption.source);
            }
        }
        let room = (strip.size().y / pitch + 0.01) as usize;
        let mut text = font::wrapped(&caption.text, size, width);
        if text.len() > room && room > 0 {
            let rest = text.split_off(room - 1).join(" ");
            text.push(font::fitted(&rest, size, width));
        }
        for (index, line) in text.iter().take(room).enumerate() {
            pen.text(strip.min + pitch * (index as f32 + 0.5) * Vec2::Y, Align::Left, line, size, pen.palette.text);
        }
    }
}
