//! Finds words, brackets and intervals in folded text. Every result is a slice of the text given.

/// The characters outside all brackets, with their offsets. An outermost bracket counts as outside.
pub fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0usize;
    text.char_indices().filter(move |(_, c)| {
        depth -= usize::from(depth > 0 && matches!(c, ')' | ']' | '}'));
        let is_outside = depth == 0;
        depth += usize::from(matches!(c, '(' | '[' | '{'));
        is_outside
    })
}

/// What is inside the bracket with which `text` begins, and what follows. As in `[0, 1)`, any
/// bracket closes any other.
pub fn closing(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix(['(', '[', '{'])?;
    let (end, _) = outside(text).nth(1)?;
    Some((&rest[..end - 1], &rest[end..]))
}

/// What is inside, if all of `text` is in one pair of brackets.
pub fn enclosed(text: &str) -> Option<&str> {
    closing(text.trim()).filter(|(_, after)| after.is_empty()).map(|(inside, _)| inside.trim())
}

/// Likewise, for braces alone.
pub fn in_braces(text: &str) -> Option<&str> {
    if text.starts_with('{') { enclosed(text) } else { None }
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
    if !text.contains(mark) {
        return None;
    }
    let is_word = mark.starts_with(char::is_alphabetic);
    let is_here = |at: usize| if is_word { word_at(text, at, mark) } else { begins(&text[at..], mark) };
    let (at, _) = outside(text).find(|(at, _)| is_here(*at))?;
    Some((text[..at].trim(), text[at + mark.len()..].trim()))
}

/// As `starts_with`, but much quicker to say no, which it does for nearly every row of a table.
#[inline]
pub fn begins(text: &str, start: &str) -> bool {
    start.bytes().next().is_none_or(|first| text.as_bytes().first() == Some(&first)) && text.starts_with(start)
}

/// The first of `words` that stands at `at`, as a whole word.
#[inline]
pub fn keyword_at<'a>(text: &'a str, at: usize, words: &[&str]) -> Option<&'a str> {
    let (before, rest) = text.split_at(at);
    let word = words.iter().find(|word| begins(rest, word) && !rest[word.len()..].starts_with(char::is_alphabetic))?;
    (!before.ends_with(|c: char| c.is_alphabetic() || "\\_".contains(c))).then(|| &rest[..word.len()])
}

#[inline]
pub fn word_at(text: &str, at: usize, word: &str) -> bool {
    keyword_at(text, at, &[word]).is_some()
}

/// What follows the first of `words` with which `text` begins.
pub fn after_word<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    keyword_at(text, 0, words).map(|word| text[word.len()..].trim_start())
}

/// What follows all those of `words` with which `text` begins.
pub fn after_words<'a>(mut text: &'a str, words: &[&str]) -> &'a str {
    while let Some(rest) = after_word(text, words) {
        text = rest;
    }
    text
}

/// The characters of this kind with which `text` begins, and what follows.
pub fn leading(text: &str, is_wanted: fn(&char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c: char| !is_wanted(&c)).unwrap_or(text.len()))
}

pub fn leading_letters(text: &str) -> &str {
    leading(text, |c| c.is_alphabetic()).0
}

/// Whether `word` is in a list that is parted by spaces.
pub fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

pub fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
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

/// The ends of `0..3`, `0:3`, `0 to 3` or `[0, 3]`.
pub fn ends(text: &str) -> Option<(&str, &str)> {
    let bare = ["...", "..", ":", "to"].iter().find_map(|mark| split_once(text, mark));
    bare.or_else(|| interval(enclosed(text)?)).filter(|(lo, hi)| !lo.is_empty() && !hi.is_empty())
}

/// The ends of what is inside an interval's brackets. With a semicolon, commas are decimal.
pub fn interval(inside: &str) -> Option<(&str, &str)> {
    let pair = |signs: &str| <[&str; 2]>::try_from(split(inside, signs)).ok().map(Into::into);
    let spaced = split_once(inside, ", ").filter(|(_, hi)| !hi.contains(", "));
    let ends = pair(";").or(pair(",")).or(spaced).or(split_once(inside, "..")).or(split_once(inside, ":"));
    ends.filter(|(lo, hi)| !lo.is_empty() && !hi.is_empty())
}
