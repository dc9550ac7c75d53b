//! Finds words and brackets in folded text. Every result is a slice of the text given.

/// The characters outside all brackets, with their offsets. An outermost bracket counts as outside.
pub fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0usize;
    text.char_indices().filter(move |(_, c)| {
        depth -= usize::from(depth > 0 && ")]}".contains(*c));
        let is_outside = depth == 0;
        depth += usize::from("([{".contains(*c));
        is_outside
    })
}

/// What is inside the bracket with which `text` begins, and what follows. As in `[0, 1)`, any
/// bracket closes any other.
pub fn closing(text: &str) -> Option<(&str, &str)> {
    let (end, _) = outside(text).nth(1).filter(|_| text.starts_with(['(', '[', '{']))?;
    Some((&text[1..end], &text[end + 1..]))
}

/// What is inside, if all of `text` is in one pair of brackets.
pub fn enclosed(text: &str) -> Option<&str> {
    closing(text.trim()).filter(|(_, after)| after.is_empty()).map(|(inside, _)| inside.trim())
}

pub fn has_outside(text: &str, signs: &str) -> bool {
    outside(text).any(|(_, c)| signs.contains(c))
}

/// Splits at each of `signs` that is outside brackets.
pub fn split<'a>(text: &'a str, signs: &str) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, sign) in outside(text).filter(|(_, c)| signs.contains(*c)) {
        parts.push(text[start..at].trim());
        start = at + sign.len_utf8();
    }
    parts.push(text[start..].trim());
    parts
}

/// Splits at the first `mark` outside brackets. One made of letters must be a whole word.
pub fn split_once<'a>(text: &'a str, mark: &str) -> Option<(&'a str, &'a str)> {
    let is_word = mark.starts_with(char::is_alphabetic);
    let is_here = |at: usize| if is_word { word_at(text, at, mark) } else { text[at..].starts_with(mark) };
    let (at, _) = outside(text).find(|(at, _)| is_here(*at))?;
    Some((text[..at].trim(), text[at + mark.len()..].trim()))
}

pub fn word_at(text: &str, at: usize, word: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || "\\_".contains(c);
    text[at..].strip_prefix(word).is_some_and(|after| !after.starts_with(char::is_alphabetic))
        && !text[..at].ends_with(is_letter)
}

/// What follows the first of `words` with which `text` begins.
pub fn after_word<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().find(|word| word_at(text, 0, word)).map(|word| text[word.len()..].trim_start())
}

pub fn leading_letters(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len())]
}

/// The letters and digits with which `text` ends.
pub fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(char::is_alphanumeric).len()..]
}

/// Whether `text` is one name, such as `a`, `rate`, `\theta` or `x_{1}`.
pub fn is_name(text: &str) -> bool {
    text.trim_start_matches('\\').starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_{}\\".contains(c))
        && text.matches('{').count() == text.matches('}').count()
}
