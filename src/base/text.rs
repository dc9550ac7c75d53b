//! Users' text, where only one line of it fits or only its letters matter.

/// A space for a line break, a tab or any other control character.
pub fn printable(c: char) -> char {
    if c.is_control() { ' ' } else { c }
}

pub fn one_line(text: &str) -> String {
    text.chars().map(printable).collect()
}

/// As one line, with "…" for whatever follows the first `most` characters.
pub fn abridged(text: &str, most: usize) -> String {
    text.chars().take(most).map(printable).chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// A name as the program spells it: in lower case, with hyphens between its words.
pub fn as_name(typed: &str) -> String {
    typed.trim().to_lowercase().replace(['_', ' '], "-")
}
