//! The one font of every figure: measuring, wrapping and outlining text.

use std::sync::LazyLock;

use glam::Vec2;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::{OutlineGlyphCollection, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::shape::Text;

pub const FAMILY: &str = "DejaVu Sans Condensed";

pub fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

struct Face {
    characters: Charmap<'static>,
    metrics: GlyphMetrics<'static>,
    outlines: OutlineGlyphCollection<'static>,
    units_per_em: f32,
}

static FACE: LazyLock<Face> = LazyLock::new(|| {
    let font = FontRef::new(bytes()).expect("the built-in font is valid");
    Face {
        characters: font.charmap(),
        metrics: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
        outlines: font.outline_glyphs(),
        units_per_em: font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into(),
    }
});

/// The box that stands for a missing letter, if the font has none for `c`.
pub fn glyph(c: char) -> GlyphId {
    FACE.characters.map(c).unwrap_or_default()
}

pub fn advance(c: char, size: f32) -> f32 {
    FACE.metrics.advance_width(glyph(c)).unwrap_or(0.0) * size / FACE.units_per_em
}

/// A warning, if the font lacks some of the characters in `texts`.
pub fn warn_of_missing<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut missing: Vec<char> = Vec::new();
    for c in texts.into_iter().flat_map(str::chars).filter(|c| !c.is_control() && FACE.characters.map(*c).is_none()) {
        if missing.len() < 8 && !missing.contains(&c) {
            missing.push(c);
        }
    }
    let missing: String = missing.into_iter().collect();
    (!missing.is_empty()).then(|| format!("The font is missing the glyphs for \"{missing}\", so boxes are drawn in their place. It has no Chinese, Japanese or Korean."))
}

/// Traces the letters in page coordinates.
pub fn outline(text: &Text, path: &mut dyn OutlinePen) {
    let mut placed = Placed { path, origin: text.at, scale: text.size / FACE.units_per_em };
    for c in text.text.chars() {
        // A glyph that cannot be traced is left blank.
        let _ = FACE.outlines.get(glyph(c)).map(|letter| letter.draw(Size::unscaled(), &mut placed));
        placed.origin.x += advance(c, text.size);
    }
}

pub fn width(text: &str, size: f32) -> f32 {
    text.chars().map(|c| advance(c, size)).sum()
}

/// The text on one line, cut short with an ellipsis if it is wider than `room`.
pub fn fitted(text: &str, size: f32, room: f32) -> String {
    let line: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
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

/// The text with no-break spaces around each "=", so that no line ends in the middle of "V = 1".
pub fn unbreakable(text: &str) -> String {
    text.replace(" = ", "\u{a0}=\u{a0}")
}

pub fn wrapped(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in unbreakable(text).split(' ').map(|word| word.replace('\u{a0}', " ")) {
        let word = word.as_str();
        match lines.last_mut() {
            Some(line) if width(line, size) + advance(' ', size) + width(word, size) <= room => {
                *line = format!("{line} {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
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
