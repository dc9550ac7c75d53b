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
    let (mut source, mut plain) = (SourceText::default(), String::new());
    for (at, &c) in characters.iter().enumerate().skip(skipped) {
        let before = at.checked_sub(1).map_or(' ', |at| characters[at]);
        let after = characters.get(at + 1).copied().unwrap_or(' ');
        plain.clear();
        match c {
            '≠' => plain.push(c),
            _ => decompose_compatible(c, |part| plain.push(part)),
        }
        let (level, text) = (Level::of(c), &mut source.text);
        let [open, close] = if matches!(c, '¼'..='¾' | '⅐'..='⅞') { ["(", ")"] } else { level.brackets() };
        let stands_alone = level == Level::Normal;
        if is_raised_again(before, c) {
            text.push('^');
        } else if stands_alone || Level::of(before) != level {
            *text += open;
        }
        match plain.as_str() {
            "Σ" => text.push('∑'),
            "Π" if "_(".contains(after) || Level::of(after) == Level::Lowered => text.push('∏'),
            "Γ" => *text += "\\gamma ",
            _ => plain.chars().flat_map(char::to_lowercase).for_each(|c| push_sign(c, text)),
        }
        let origin = Origin { start: at, end: at + 1, is_capital: plain.starts_with(char::is_uppercase) };
        source.push(if stands_alone || Level::of(after) != level { close } else { "" }, origin);
    }
    source
}

fn push_sign(c: char, text: &mut String) {
    *text += match c {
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
        _ => return text.push(c),
    };
}
