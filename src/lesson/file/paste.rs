//! Mends a lesson that was copied from a web page or a chat.

/// The text as TOML wants it, with every line where it was. Valid TOML only has its line ends changed.
pub fn tidied(source: &str) -> String {
    let source = source.replace("\r\n", "\n").replace('\r', "\n");
    if source.parse::<toml::Table>().is_ok() { source } else { with_plain_spaces(&unfenced(&source)) }
}

/// Blanks all but what stands inside a Markdown fence, if there is one.
fn unfenced(source: &str) -> String {
    let lines: Vec<&str> = source.lines().collect();
    let is_fence = |line: &&str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
    // A fence that comes after the first key is within the notes.
    let Some(first) =
        lines.iter().position(is_fence).filter(|first| !lines[..*first].iter().any(|line| line.contains('=')))
    else {
        return source.to_owned();
    };
    let last = lines.iter().rposition(is_fence).filter(|last| *last > first).unwrap_or(lines.len());
    format!("{}{}\n", "\n".repeat(first + 1), lines[first + 1..last].join("\n"))
}

/// Replaces no-break and other unusual spaces, except within quotes.
fn with_plain_spaces(source: &str) -> String {
    let (mut plain, mut rest) = (String::new(), source);
    while let Some(c) = rest.chars().next() {
        let opening = ["\"\"\"", "'''", "\"", "'", "#"].into_iter().find(|mark| rest.starts_with(mark));
        let length = opening.map_or(c.len_utf8(), |mark| mark.len() + enclosed_length(&rest[mark.len()..], mark));
        let is_odd_space = (c.is_whitespace() && !c.is_ascii()) || matches!(c, '\u{200b}' | '\u{feff}');
        plain += if is_odd_space { " " } else { &rest[..length] };
        rest = &rest[length..];
    }
    plain
}

/// How much of `text` belongs to the string or the comment that `mark` has opened, with its end.
fn enclosed_length(text: &str, mark: &str) -> usize {
    let (closing, mut is_escaped) = (if mark == "#" { "\n" } else { mark }, false);
    for (at, c) in text.char_indices() {
        if !is_escaped && text[at..].starts_with(closing) {
            return at + closing.len();
        }
        is_escaped = !is_escaped && c == '\\' && mark.starts_with('"');
    }
    text.len()
}
