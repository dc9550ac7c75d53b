//! The built-in typeface, and those borrowed from the system for Chinese, Japanese and Korean.

use std::sync::LazyLock;

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::OutlineGlyphCollection;
use skrifa::{FontRef, MetadataProvider};

use crate::platform::fonts;

pub struct Face {
    pub characters: Charmap<'static>,
    pub metrics: GlyphMetrics<'static>,
    pub outlines: OutlineGlyphCollection<'static>,
    pub units_per_em: f32,
}

pub fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

pub static BUILT_IN: LazyLock<Face> = LazyLock::new(|| Face::new(bytes(), 0).expect("the built-in font is valid"));

/// Looked for only once a text needs one.
static BORROWED: LazyLock<Vec<Face>> =
    LazyLock::new(|| fonts::borrowed().into_iter().filter_map(|(bytes, index)| Face::new(bytes, index)).collect());

impl Face {
    fn new(bytes: &'static [u8], index: u32) -> Option<Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        Some(Self {
            characters: font.charmap(),
            metrics: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
            outlines: font.outline_glyphs(),
            units_per_em: font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into(),
        })
    }

    pub fn has(&self, c: char) -> bool {
        self.characters.map(c).is_some_and(|glyph| self.outlines.get(glyph).is_some())
    }

    /// The system's face for a letter that is not built in. Other scripts join or reorder their letters,
    /// which figures cannot do, so they get none.
    pub fn borrowed_for(c: char) -> Option<&'static Self> {
        let is_wanted = (is_ideographic(c) || is_hangul(c)) && !BUILT_IN.has(c);
        is_wanted.then(|| BORROWED.iter().find(|face| face.has(c)))?
    }
}

/// Whether it belongs to Chinese or Japanese writing, which has no spaces.
pub fn is_ideographic(c: char) -> bool {
    matches!(u32::from(c), 0x2e80..=0x9fff | 0xf900..=0xfaff | 0xff00..=0xffef | 0x2_0000..=0x3_ffff)
}

fn is_hangul(c: char) -> bool {
    ('가'..='힣').contains(&c)
}
