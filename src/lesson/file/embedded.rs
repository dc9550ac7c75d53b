//! Finds the lesson that an exported picture or web page carries.

use std::io::Cursor;
use std::ops::Range;

use super::MAX_BYTES;

/// The keyword of the PNG text chunk, and the id of the SVG's `metadata` element and of the page's `script`.
pub const LABEL: &str = "multibisect-lesson";

const ABSENT: &str = "this picture carries no lesson; only a PNG or SVG exported by Multibisect does";

pub(super) fn in_png(bytes: &[u8]) -> Result<String, String> {
    let damaged = |error: png::DecodingError| format!("this PNG is damaged: {error}");
    let reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(damaged)?;
    let mut chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == LABEL).ok_or(ABSENT)?.clone();
    chunk.decompress_text_with_limit(MAX_BYTES).map_err(damaged)?;
    chunk.get_text().map_err(damaged)
}

/// Where the web page has its lesson: a JSON string, or null.
pub fn place_in_page(page: &str) -> Option<Range<usize>> {
    let opening = format!("<script id=\"{LABEL}\" type=\"application/json\">");
    let start = page.find(&opening)? + opening.len();
    Some(start..start + page[start..].find("</script>")?)
}

pub(super) fn in_page(json: &str) -> Result<String, String> {
    let lesson: Option<String> = serde_json::from_str(json).map_err(|_| "the lesson in this web page is damaged")?;
    lesson.ok_or_else(|| "this is the web page with no lesson saved in it".to_owned())
}

/// Parses only the one element, since the picture around it may be large.
pub(super) fn in_svg(svg: &str) -> Result<String, String> {
    let damaged = "the lesson in this SVG is damaged";
    let after_id = ['"', '\''].into_iter().find_map(|quote| svg.split_once(&format!("id={quote}{LABEL}{quote}")));
    let content =
        after_id.ok_or(ABSENT)?.1.split_once('>').and_then(|(_, rest)| rest.split_once('<')).ok_or(damaged)?.0;
    let element = format!("<lesson>{content}</lesson>");
    let document = roxmltree::Document::parse(&element).map_err(|error| format!("{damaged}: {error}"))?;
    Ok(document.root_element().text().unwrap_or_default().to_owned())
}
