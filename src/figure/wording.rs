//! The method minimises, and every text is written for that. A user who maximises gets its mirror image.

use crate::formula::Sense;

/// A phrase comes before any that it begins with.
const MIRROR: [(&str, &str); 26] = [
    ("an upturned pyramid", "a pyramid"),
    ("at least", "at most"),
    ("comes down", "goes up"),
    ("down to", "up to"),
    ("runs down", "climbs"),
    ("lower bound", "upper bound"),
    ("upper face", "lower face"),
    ("minimum", "maximum"),
    ("minimiser", "maximiser"),
    ("well", "peak"),
    ("top", "base"),
    ("lowest", "highest"),
    ("lower", "higher"),
    ("low", "high"),
    ("higher", "lower"),
    ("high", "low"),
    ("deepest", "tallest"),
    ("deep", "tall"),
    ("depth", "height"),
    ("under", "above"),
    ("below", "above"),
    ("above", "below"),
    ("fallen", "risen"),
    ("fall", "rise"),
    ("hangs", "rises"),
    ("bottom", "top"),
];

/// `text` as it applies to the user's own f.
pub fn own_words(sense: Sense, text: &str) -> String {
    if sense == Sense::Minimise {
        return text.to_owned();
    }
    let (mut mirrored, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let begins = |phrase: &str| {
            let after = rest.get(phrase.len()..).filter(|_| rest[..phrase.len()].eq_ignore_ascii_case(phrase));
            after.is_some_and(|after| !after.strip_prefix('s').unwrap_or(after).starts_with(char::is_alphabetic))
        };
        match MIRROR.iter().find(|(phrase, _)| !mirrored.ends_with(char::is_alphabetic) && begins(phrase)) {
            Some((phrase, image)) => {
                mirrored +=
                    &if first.is_uppercase() { image[..1].to_uppercase() + &image[1..] } else { (*image).to_owned() };
                rest = &rest[phrase.len()..];
            }
            None => {
                mirrored.push(first);
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    mirrored
}
