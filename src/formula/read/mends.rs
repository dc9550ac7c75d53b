//! Likely readings of text that was refused. The caller offers the first that can be read.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::formula::names;

const COMBINING_CIRCUMFLEX: char = '\u{302}';

/// A stretch of the typed text, and what was more likely meant by it.
pub struct Slip {
    pub span: Range<usize>,
    pub meant: String,
    pub cause: Cause,
}

pub enum Cause {
    /// Completes "may have been misread: …".
    Misread(String),
    /// The name of something that nothing uses.
    Unused(String),
}

impl Slip {
    pub fn misread(span: Range<usize>, meant: String, cause: &str) -> Self {
        Self { span, meant, cause: Cause::Misread(cause.to_owned()) }
    }

    pub fn unused(span: Range<usize>, name: &str) -> Self {
        Self { span, meant: String::new(), cause: Cause::Unused(name.to_owned()) }
    }
}

pub fn candidates(text: &str) -> impl Iterator<Item = String> {
    let mends: [fn(&str) -> String; 3] = [dead_keys, raised_digits, |text| raised_digits(&dead_keys(text))];
    mends.into_iter().map(move |mend| mend(text)).filter(move |mended| mended != text)
}

/// The text with each slip put right.
pub fn corrected(text: &str, slips: &[Slip]) -> String {
    let typed: Vec<char> = text.chars().collect();
    let mut slips: Vec<&Slip> = slips.iter().collect();
    slips.sort_by_key(|slip| slip.span.start);
    let (mut result, mut done) = (String::new(), 0);
    for slip in slips {
        if let Some(between) = typed.get(done..slip.span.start) {
            result.extend(between);
            result += &slip.meant;
            done = slip.span.end;
        }
    }
    result.extend(typed.get(done..).unwrap_or_default());
    result
}

/// Superscripts as ordinary characters.
pub fn lowered(text: &str) -> String {
    text.nfkc().map(|c| if c == '−' { '-' } else { c }).collect()
}

/// Where ^ is a dead key, it raises only the next sign (`e⁻x`, `e⁽-x)`), sits on a letter (`2ŷ`), or comes twice.
fn dead_keys(text: &str) -> String {
    let mut mended = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let is_lone = !rest.starts_with(|next: char| !next.is_ascii() && next.nfkc().ne([next]));
        match (c, &c.nfd().collect::<Vec<char>>()[..]) {
            ('⁻' | '⁺', _) if is_lone => {
                let (exponent, after) = rest.split_at(exponent_length(rest));
                mended += &format!("^({}{exponent})", lowered(&c.to_string()));
                rest = after;
            }
            ('⁽', _) if is_lone => mended += "^(",
            ('^', _) if rest.starts_with('^') => {}
            (_, [letter, COMBINING_CIRCUMFLEX]) => mended.extend(['^', *letter]),
            _ => mended.push(c),
        }
    }
    mended
}

/// The length of the `2x²` or `(x + 1)` with which `text` begins, up to any function.
fn exponent_length(text: &str) -> usize {
    let mut depth = 0;
    let is_end = |(at, c): &(usize, char)| {
        let is_inside = depth > 0 || *c == '(';
        depth += i32::from(*c == '(') - i32::from(*c == ')');
        let is_function = || names::spellings().any(|(name, _)| text[*at..].starts_with(name));
        !is_inside && (!(c.is_alphanumeric() || ".^".contains(*c)) || is_function())
    };
    text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at)
}

/// `x2 + y2`, pasted from a page that had the digits raised.
fn raised_digits(text: &str) -> String {
    let mut mended = String::new();
    for c in text.chars() {
        let follows_name = || {
            let word = &mended[mended.trim_end_matches(char::is_alphabetic).len()..];
            !word.is_empty() && word != "e" && !names::spellings().any(|(name, _)| word.ends_with(name))
        };
        if ('2'..='9').contains(&c) && follows_name() {
            mended.push('^');
        }
        mended.push(c);
    }
    mended
}
