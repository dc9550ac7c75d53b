//! The built-in typeface, and those borrowed from the system for Chinese, Japanese and Korean.

use std::sync::LazyLock;

use fontique::{Collection, CollectionOptions, FallbackKey, Language, QueryFont, QueryStatus, Script, SourceCache};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::OutlineGlyphCollection;
use skrifa::{FontRef, MetadataProvider};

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
static FONTS: LazyLock<Vec<QueryFont>> = LazyLock::new(|| search_quietly().unwrap_or_default());
static BORROWED: LazyLock<Vec<Face>> =
    LazyLock::new(|| FONTS.iter().filter_map(|font| Face::new(font.blob.as_ref(), font.index)).collect());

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

pub fn system_has_fonts() -> bool {
    !FONTS.is_empty()
}

/// fontique panics where fontconfig knows of no font at all, which here is no fault.
fn search_quietly() -> Option<Vec<QueryFont>> {
    const THREAD: &str = "font search";
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() != Some(THREAD) {
            usual_hook(panic);
        }
    }));
    std::thread::Builder::new().name(THREAD.to_owned()).spawn(system_fonts).ok()?.join().ok()
}

/// The user's own choice for ideographs comes first.
fn system_fonts() -> Vec<QueryFont> {
    let mut collection = Collection::new(CollectionOptions { shared: false, system_fonts: true });
    let (mut sources, mut fonts) = (SourceCache::default(), Vec::<QueryFont>::new());
    let wanted = [(b"Hani", ""), (b"Hira", ""), (b"Hang", ""), (b"Hani", "zh-SG"), (b"Hani", "zh-TW")];
    for (script, locale) in wanted {
        let mut query = collection.query(&mut sources);
        query.set_fallbacks(FallbackKey::new(Script::from_bytes(*script), Language::parse(locale).ok().as_ref()));
        query.matches_with(|font| {
            fonts.push(font.clone());
            QueryStatus::Stop
        });
    }
    fonts
}
