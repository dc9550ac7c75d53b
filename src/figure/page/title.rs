//! The title of a page: the lesson's or else the formula, and the facts of the run under it.

use glam::Vec2;

use super::Page;
use crate::base::number;
use crate::figure::draw::{Align, Palette, Pen, Rect, SMALL_TEXT, font};
use crate::figure::typeset::Typeset;
use crate::lesson::Layer;
use crate::study::Strength;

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
        let is_secret = self.view.is_mystery && self.study.is_veiled(&self.view, self.moment.scene.position);
        let (large, small) = if self.is_small(pen.figure.size) { (SMALL_TEXT, SMALL_TEXT) } else { (LARGE, SMALL) };
        let line = |pen: &mut Pen<'_>, area: &mut Rect, text: &str, size: f32, colour| {
            let at = area.take_top(1.5 * size).min + Vec2::new(0.0, 0.55 * size);
            pen.text(at, Align::Left, &font::fitted(text, size, room.x), size, colour);
        };
        let title = if is_secret && self.title.is_empty() { "A mystery function" } else { self.title };
        if !title.is_empty() {
            line(pen, area, title, large, palette.text);
        }
        let (size, share) = if title.is_empty() { (large, FORMULA_SHARE) } else { (small, 0.6 * FORMULA_SHARE) };
        let mut facts_are_beside = false;
        if !is_secret {
            let formula = Typeset::statement(&self.study.subject);
            let formula = formula.fitted_down_to(size, SMALL_TEXT, room.with_y((share * room.y).max(2.7 * size)));
            let corner = area.take_top(formula.size().y + 0.45 * size).min;
            formula.draw(pen, corner, palette.text);
            let offset = Vec2::new(formula.size().x + 2.0 * small, formula.baseline() - 0.35 * small);
            facts_are_beside = offset.x + font::width(&facts, small) <= room.x;
            if facts_are_beside {
                pen.text(corner + offset, Align::Left, &facts, small, palette.faint);
            }
        }
        if !facts_are_beside {
            line(pen, area, &facts, small, palette.faint);
        }
        area.take_top(4.0);
    }

    /// A picture may be seen with nothing else, so it says what its run falls short of.
    fn facts(&self) -> String {
        let (study, verdict) = (self.study, self.study.verdict());
        let slope =
            (study.n() > 0).then(|| format!("M = {}{}", number::short(study.lipschitz.value), study.cap_note()));
        let eps = study.raised_eps_note().unwrap_or_else(|| format!("ε = {}", number::short(study.eps)));
        let doubt = match verdict.strength {
            Strength::Guaranteed => None,
            Strength::ValueProved => Some("value proved, but no guarantee for the steps".to_owned()),
            Strength::Unproved => Some("no guarantee".to_owned()),
            Strength::NoMinimum => Some(verdict.headline.to_lowercase()),
        };
        [slope, Some(eps), doubt].into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}
