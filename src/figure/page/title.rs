//! The title of a page: the lesson's or else the formula, and the facts of the run under it.

use glam::Vec2;

use super::{Page, Remark};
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
    /// `remarks` follow it, and are there even if the title is hidden.
    pub(super) fn draw_title(&self, pen: &mut Pen<'_>, area: &mut Rect, remarks: &[Remark]) {
        let is_small = self.is_small(pen.figure.size);
        let (large, small) = if is_small { (SMALL_TEXT, SMALL_TEXT) } else { (LARGE, SMALL) };
        let facts = if self.view.layers.shows(Layer::Title) {
            self.draw_names(pen, area, [large, small])
        } else {
            String::new()
        };
        let facts = (facts, pen.palette.faint);
        let (width, pitch) = (area.size().x, if is_small { 1.25 * small } else { 1.5 * small });
        // Where the next would begin, on the last line that was taken.
        let mut next: Option<Vec2> = None;
        for (text, colour) in remarks.iter().chain([&facts]).filter(|(text, _)| !text.is_empty()) {
            let text = font::fitted(text, small, width);
            let wide = font::width(&text, small);
            let at = next
                .filter(|at| at.x + wide <= area.max.x)
                .unwrap_or_else(|| area.take_top(pitch).min + 0.55 * small * Vec2::Y);
            pen.text(at, Align::Left, &text, small, *colour);
            next = Some(at + (wide + 0.9 * small) * Vec2::X);
        }
        if self.view.layers.shows(Layer::Title) && !pen.margins.is_tight {
            area.take_top(4.0);
        }
    }

    /// The title and the formula. Returns the facts of the run, unless there was room for them beside one of those.
    fn draw_names(&self, pen: &mut Pen<'_>, area: &mut Rect, [large, small]: [f32; 2]) -> String {
        let (palette, room, air) =
            (Palette::of(self.theme), area.size(), if pen.margins.is_tight { 0.2 } else { 0.45 });
        let is_secret = self.view.is_mystery && self.study.is_veiled(&self.view, self.moment.scene.position);
        let title = if is_secret && self.title.is_empty() { "A mystery function" } else { self.title };
        let mut ends: Vec<Vec2> = Vec::new();
        if !title.is_empty() {
            let (at, title) = (area.take_top((1.05 + air) * large).min, font::fitted(title, large, room.x));
            pen.text(at + 0.55 * large * Vec2::Y, Align::Left, &title, large, palette.text);
            ends.push(at + Vec2::new(font::width(&title, large), 0.9 * large));
        }
        if !is_secret {
            let (size, share) = if title.is_empty() { (large, FORMULA_SHARE) } else { (small, 0.6 * FORMULA_SHARE) };
            let formula = Typeset::statement(&self.study.subject);
            let formula = formula.fitted_down_to(size, SMALL_TEXT, room.with_y((share * room.y).max(2.7 * size)));
            let corner = area.take_top(formula.size().y + air * size).min;
            formula.draw(pen, corner, palette.text);
            ends.push(corner + Vec2::new(formula.size().x, formula.baseline()));
        }
        let facts = self.facts();
        let starts = ends.into_iter().rev().map(|end| end + small * Vec2::new(2.0, -0.35));
        match starts.into_iter().find(|at| at.x + font::width(&facts, small) <= area.max.x) {
            Some(at) => {
                pen.text(at, Align::Left, &facts, small, palette.faint);
                String::new()
            }
            None => facts,
        }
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
