//! The web page, with a lesson or a lecture inside.

use std::path::Path;

use crate::lesson::{check_size, embedded};
use crate::platform::files;

pub fn write(toml: &str, path: &Path) -> Result<(), String> {
    check_size(toml.len(), "lesson")?;
    let page = files::page()?;
    let place = embedded::place_in_page(&page).ok_or("the multibisect.html beside the program is not its page")?;
    // With no < in it, nothing that it says can end its element.
    let text = serde_json::Value::from(toml).to_string().replace('<', "\\u003c");
    files::write(path, [&page[..place.start], &text, &page[place.end..]].concat().as_bytes())
}
