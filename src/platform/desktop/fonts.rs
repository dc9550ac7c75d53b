//! The system's fonts for Chinese, Japanese and Korean.

use std::sync::LazyLock;

use fontique::{Collection, CollectionOptions, FallbackKey, Language, QueryFont, QueryStatus, Script, SourceCache};

/// Looked for only once a text needs one.
static FONTS: LazyLock<Vec<QueryFont>> = LazyLock::new(|| search_quietly().unwrap_or_default());

/// The bytes of each font's file, and its index in that.
pub fn borrowed() -> Vec<(&'static [u8], u32)> {
    FONTS.iter().map(|font| (font.blob.as_ref(), font.index)).collect()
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
