//! The text of every figure: measuring, wrapping and outlining it.

use glam::Vec2;
use skrifa::GlyphId;
use skrifa::instance::Size;
use skrifa::outline::OutlinePen;

pub use super::face::bytes;
use super::face::{BUILT_IN, Face, is_ideographic};
use super::shape::Text;
use crate::base::text::one_line;

pub const FAMILY: &str = "DejaVu Sans Condensed";

/// No line begins with one of these.
const CLOSING_MARKS: &str = "、。，．：；！？」』）】〉》ー";

/// The box that stands for a missing letter, if no face has `c`.
fn letter(c: char) -> (&'static Face, GlyphId) {
    let face = Face::borrowed_for(c).unwrap_or(&BUILT_IN);
    (face, face.characters.map(c).unwrap_or_default())
}

/// Whether `c` is drawn from a font of the system.
pub fn is_borrowed(c: char) -> bool {
    Face::borrowed_for(c).is_some()
}

/// The glyph in the built-in font, which is a blank for a borrowed letter.
pub fn built_in_glyph(c: char) -> GlyphId {
    letter(if is_borrowed(c) { ' ' } else { c }).1
}

pub fn advance(c: char, size: f32) -> f32 {
    let (face, glyph) = letter(c);
    face.metrics.advance_width(glyph).unwrap_or(0.0) * size / face.units_per_em
}

/// A warning, if no font has some of the characters in `texts`.
pub fn warn_of_missing<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut missing: Vec<char> = Vec::new();
    for c in texts.into_iter().flat_map(str::chars).filter(|c| !c.is_control() && letter(*c).1 == GlyphId::NOTDEF) {
        if missing.len() < 8 && !missing.contains(&c) {
            missing.push(c);
        }
    }
    let missing: String = missing.into_iter().collect();
    (!missing.is_empty()).then(|| {
        format!(
            "The font is missing the glyphs for \"{missing}\", so figures have boxes in their place. Chinese, \
             Japanese and Korean need an installed font, such as Noto Sans CJK."
        )
    })
}

/// Traces the wanted letters in page coordinates.
pub fn outline(text: &Text, is_wanted: impl Fn(char) -> bool, path: &mut dyn OutlinePen) {
    let mut origin = text.at;
    for c in text.text.chars() {
        let (face, glyph) = letter(c);
        let mut placed = Placed { path, origin, scale: text.size / face.units_per_em };
        if is_wanted(c)
            && let Some(shape) = face.outlines.get(glyph)
        {
            // A glyph that cannot be traced is left blank.
            let _ = shape.draw(Size::unscaled(), &mut placed);
        }
        origin.x += advance(c, text.size);
    }
}

pub fn width(text: &str, size: f32) -> f32 {
    text.chars().map(|c| advance(c, size)).sum()
}

/// The text on one line, cut short with an ellipsis if it is wider than `room`.
pub fn fitted(text: &str, size: f32, room: f32) -> String {
    let line = one_line(text);
    if width(&line, size) <= room {
        return line;
    }
    let mut used = advance('…', size);
    let fits = |c: &char| {
        used += advance(*c, size);
        used <= room
    };
    line.chars().take_while(fits).chain(['…']).collect()
}

/// The text with no-break spaces around each "=", "≥" and "≤", so that no line ends in the middle of "V = 1".
pub fn unbreakable(text: &str) -> String {
    ['=', '≥', '≤']
        .iter()
        .fold(text.to_owned(), |text, sign| text.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}")))
}

pub fn wrapped(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in unbreakable(text).split(' ') {
        for (index, part) in parts(word).into_iter().enumerate() {
            let (gap, part) = (if index == 0 { " " } else { "" }, part.replace('\u{a0}', " "));
            match lines.last_mut() {
                Some(line) if width(line, size) + width(gap, size) + width(&part, size) <= room => {
                    *line = format!("{line}{gap}{part}")
                }
                _ => lines.push(part),
            }
        }
    }
    lines
}

/// A word, cut wherever a line may break inside it: after an ideograph.
fn parts(word: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (before, (at, c)) in word.chars().zip(word.char_indices().skip(1)) {
        if is_ideographic(before) && !CLOSING_MARKS.contains(c) {
            parts.push(&word[std::mem::replace(&mut start, at)..at]);
        }
    }
    parts.push(&word[start..]);
    parts
}

/// On as few lines as `wrapped` needs, but of even length, so that no word is left alone on the last.
pub fn balanced(text: &str, size: f32, room: f32) -> Vec<String> {
    let fewest = wrapped(text, size, room);
    let narrower = (1..12).map(|step| wrapped(text, size, room * (1.0 - 0.04 * step as f32)));
    narrower.take_while(|lines| lines.len() == fewest.len()).last().unwrap_or(fewest)
}

struct Placed<'a> {
    path: &'a mut dyn OutlinePen,
    origin: Vec2,
    scale: f32,
}

impl Placed<'_> {
    fn at(&self, x: f32, y: f32) -> Vec2 {
        self.origin + self.scale * Vec2::new(x, -y)
    }
}

impl OutlinePen for Placed<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.path.move_to(to.x, to.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.path.line_to(to.x, to.y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (control, to) = (self.at(x1, y1), self.at(x, y));
        self.path.quad_to(control.x, control.y, to.x, to.y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (first, second, to) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.path.curve_to(first.x, first.y, second.x, second.y, to.x, to.y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
