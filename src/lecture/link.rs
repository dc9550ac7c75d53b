//! A lesson in an address: `#lesson=wells` or `#f=sin(x)` as a person writes it, or packed whole.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;

use super::{Document, builtin};
use crate::base::number;
use crate::lesson::{self, Draft, Lesson, MAX_BYTES};
use crate::study::Study;

/// In characters.
const LONGEST: usize = 100_000;
const PACKED: &str = "z=";

/// What follows the #.
pub fn write(lesson: &Lesson) -> Result<String, String> {
    let text = lesson.to_toml();
    let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9));
    if PACKED.len() + packed.len() > LONGEST || text.len() > MAX_BYTES {
        return Err("this lesson is too long for a link; save it as a web page instead".to_owned());
    }
    Ok(format!("{PACKED}{packed}"))
}

pub fn read(link: &str) -> Result<Document, String> {
    let document = match link.strip_prefix(PACKED) {
        _ if link.len() > LONGEST => Err(format!("it is over the limit of {} characters", number::count(LONGEST))),
        Some(packed) => unpacked(packed),
        None => spelt_out(link),
    };
    document.map_err(|cause| format!("this link cannot be opened: {cause}"))
}

fn unpacked(packed: &str) -> Result<Document, String> {
    let damaged = "it is damaged, or was cut short when it was copied";
    let bytes = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged)?;
    let text = decompress_to_vec_zlib_with_limit(&bytes, MAX_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => "it unpacks to more than the limit of 1 MB",
        _ => damaged,
    })?;
    Document::from_toml(str::from_utf8(&text).map_err(|_| damaged)?)
}

/// A plus sign stays one, since formulas are full of them.
fn spelt_out(link: &str) -> Result<Document, String> {
    let (mut named, mut draft): (Option<Document>, Option<Draft>) = (None, None);
    for part in link.split('&').filter(|part| !part.is_empty()) {
        let (key, value) = part.split_once('=').ok_or("write it as #lesson=wells or #f=sin(x)")?;
        let value = percent_decode_str(value).decode_utf8().map_err(|_| "it is damaged")?.into_owned();
        match key {
            "lesson" => named = Some(builtin::named(&value)?),
            "f" => draft.get_or_insert_default().function = Some(value),
            "box" => draft.get_or_insert_default().ranges = Some(lesson::parse_box(&value)?),
            _ => return Err(format!("it has \"{key:.40}\", and a link knows only lesson, f and box")),
        }
    }
    match (named, draft) {
        (Some(document), None) => Ok(document),
        (Some(_), Some(_)) => Err("it names a lesson, which has its own function and box".to_owned()),
        (None, draft) => {
            let problem = draft.unwrap_or_default().complete(None)?;
            Study::unsolved(&problem).map_err(|refusal| refusal.to_string())?;
            Ok(Lesson::new(problem).into())
        }
    }
}
