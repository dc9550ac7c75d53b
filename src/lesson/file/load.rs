//! Opens a lesson from a file, in whatever encoding it was saved.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{MAX_BYTES, embedded};
use crate::lesson::Lesson;
use crate::platform::files;

/// An exported picture has its lesson at the front, so no more of a file than this is read.
const MOST_READ: usize = 16 << 20;

pub fn load(path: &Path) -> Result<Lesson, String> {
    read_with(path, Lesson::from_toml)
}

/// Hands the text of a file, or of the lesson that a picture carries, to `parse`.
pub fn read_with<T>(path: &Path, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, String> {
    let read = || parse(&source_in(&files::read(path, MOST_READ)?)?);
    read().map_err(|cause| format!("cannot open {}: {cause}", path.display()))
}

/// Reads a lesson file, or a PNG or SVG that carries one.
#[cfg(feature = "internals")]
pub fn from_bytes(bytes: &[u8]) -> Result<Lesson, String> {
    Lesson::from_toml(&source_in(bytes)?)
}

/// The text of a lesson file, or of the lesson that an export carries.
pub fn source_in(bytes: &[u8]) -> Result<String, String> {
    let (source, size) = if bytes.starts_with(b"\x89PNG") {
        embedded::in_png(bytes).map(with_size)?
    } else if bytes.starts_with(b"%PDF") || bytes.starts_with(b"GIF8") {
        return Err("a PDF or a GIF carries no lesson; open a PNG, an SVG or a .toml file".to_owned());
    } else {
        match decode(bytes)? {
            text if let Some(place) = embedded::place_in_page(&text)
                && text.trim_start().starts_with('<') =>
            {
                embedded::in_page(&text[place]).map(with_size)?
            }
            text if text.trim_start().starts_with('<') => embedded::in_svg(&text).map(with_size)?,
            text => (text, bytes.len()),
        }
    };
    if size > MAX_BYTES {
        return Err("the lesson is too large; the limit is 1 MB".to_owned());
    }
    Ok(source)
}

fn with_size(source: String) -> (String, usize) {
    let size = source.len();
    (source, size)
}

/// A byte-order mark decides; then the zero bytes of UTF-16; then whether it is valid UTF-8.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let guess: &Encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some() || bytes.len() <= MAX_BYTES) => {
            check_code_page(bytes)?;
            WINDOWS_1252
        }
        _ => UTF_8,
    };
    // Old DOS tools end a file with Ctrl+Z, and some editors add a second mark.
    Ok(guess.decode(bytes).0.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']).to_owned())
}

/// Refuses a file in the code page of another script. Which one it is can only be guessed, and a wrong guess would garble it.
fn check_code_page(bytes: &[u8]) -> Result<(), String> {
    if Encoding::for_bom(bytes).is_some() {
        return Ok(());
    }
    let (mut detector, start) = (EncodingDetector::new(Iso2022JpDetection::Deny), &bytes[..bytes.len().min(MAX_BYTES)]);
    detector.feed(start, true);
    let likely = detector.guess(None, Utf8Detection::Deny);
    let letters: Vec<char> = likely.decode(start).0.chars().collect();
    if letters.windows(2).any(|pair| pair.iter().all(|c| c.is_alphabetic() && *c >= '\u{370}')) {
        Err(format!("the file's encoding is not UTF-8 but seems to be {}; save it again as UTF-8", likely.name()))
    } else {
        Ok(())
    }
}
