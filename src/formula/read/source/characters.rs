//! Folds the many Unicode spellings of a formula into lower-case ASCII, keeping positions.

use unicode_normalization::char::decompose_compatible;

use super::{Origin, SourceText};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸᶻʷᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛᴺᴰᶿ";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌ᵢⱼₖₙₘ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Raised,
    Normal,
    Lowered,
}

impl Level {
    fn of(c: char) -> Self {
        match c {
            _ if c.is_ascii() => Self::Normal,
            _ if SUPERSCRIPTS.contains(c) => Self::Raised,
            _ if SUBSCRIPTS.contains(c) => Self::Lowered,
            _ => Self::Normal,
        }
    }

    /// What stands before and after a run of characters at this level.
    fn brackets(self) -> [&'static str; 2] {
        match self {
            Self::Raised => ["^(", ")"],
            Self::Normal => ["", ""],
            Self::Lowered => ["_{", "}"],
        }
    }
}

/// In `e⁻ˣ²` the 2 would be raised twice, if Unicode could.
pub fn is_raised_again(before: char, c: char) -> bool {
    [before, c].map(Level::of) == [Level::Raised; 2] && before.is_alphabetic() && c.is_numeric()
}

pub fn fold(characters: &[char], skipped: usize) -> SourceText {
    let mut source = SourceText::default();
    for (at, &c) in characters.iter().enumerate().skip(skipped) {
        let before = at.checked_sub(1).map_or(' ', |at| characters[at]);
        let after = characters.get(at + 1).copied().unwrap_or(' ');
        let (level, mut plain) = (Level::of(c), String::new());
        match c {
            '≠' => plain.push(c),
            _ => decompose_compatible(c, |part| plain.push(part)),
        }
        let origin = Origin { start: at, end: at + 1, is_capital: plain.starts_with(char::is_uppercase) };
        source.push(if is_raised_again(before, c) { "^" } else { "" }, origin);
        source.push(if Level::of(before) == level { "" } else { level.brackets()[0] }, origin);
        let folded = match plain.as_str() {
            "Σ" => "∑".to_owned(),
            "Π" if "_(".contains(after) || Level::of(after) == Level::Lowered => "∏".to_owned(),
            "Γ" => "\\gamma ".to_owned(),
            _ => plain.chars().flat_map(char::to_lowercase).map(sign).collect(),
        };
        let is_fraction = matches!(c, '¼'..='¾' | '⅐'..='⅞');
        source.push(&if is_fraction { format!("({folded})") } else { folded }, origin);
        source.push(if Level::of(after) == level { "" } else { level.brackets()[1] }, origin);
    }
    source
}

fn sign(c: char) -> String {
    match c {
        '−' | '–' | '—' | '‐' | '‒' => "-",
        '×' | '·' | '⋅' | '∙' | '∗' | '•' | '\u{2062}' => "*",
        '÷' | '∕' | '⁄' => "/",
        'ˆ' | '∧' => "^",
        '∣' | '│' => "|",
        '∥' => "‖",
        '≥' | '⩾' | '≧' => ">=",
        '≤' | '⩽' | '≦' => "<=",
        '≠' => "!=",
        '≔' | '≡' => "=",
        '→' | '↦' | '⟼' => "->",
        '⇒' => "=>",
        '←' => "<-",
        '∊' => "∈",
        '∨' => " or ",
        '∀' => " for all ",
        '⋯' => "...",
        'π' => " pi ",
        'τ' => " tau ",
        '$' | '~' | '`' => " ",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' | '\u{ad}' => "",
        _ if c.is_whitespace() => " ",
        _ => return c.to_string(),
    }
    .to_owned()
}
