//! Folds the many Unicode spellings of a formula into lower-case ASCII, keeping positions.

use unicode_normalization::char::decompose_compatible;

/// A folded character and the index of the typed character that it came from.
#[derive(Clone, Copy, Debug)]
pub struct Character {
    pub value: char,
    pub at: usize,
}

pub fn normalise(text: &str) -> Vec<Character> {
    let mut folded: Vec<Character> = Vec::new();
    let mut typed = text.chars().enumerate().peekable();
    let mut raised = false;
    while let Some((at, c)) = typed.next() {
        let mut push = |text: &str| folded.extend(text.chars().map(|value| Character { value, at }));
        if is_superscript(c) && !raised {
            push("^(");
        }
        raised = is_superscript(c);
        push(&fold(c));
        if raised && !typed.peek().is_some_and(|(_, next)| is_superscript(*next)) {
            push(")");
        }
    }
    folded
}

fn is_superscript(c: char) -> bool {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸᶻʷ".contains(c)
}

fn fold(c: char) -> String {
    match c {
        _ if c.is_ascii() => return sign(c.to_ascii_lowercase()),
        '¼'..='¾' | '⅐'..='⅞' => return format!("({})", decomposed(c)),
        // Subscripts are digits that join the name before them.
        '₀'..='₉' => return format!("_{}", decomposed(c)),
        _ => {}
    }
    decomposed(c)
}

fn decomposed(c: char) -> String {
    let mut text = String::new();
    decompose_compatible(c, |part| text.extend(part.to_lowercase().map(sign)));
    text
}

fn sign(c: char) -> String {
    match c {
        '−' | '–' | '—' | '‐' | '‒' => "-",
        '×' | '·' | '⋅' | '∙' | '∗' | '•' | '\u{2062}' => "*",
        '÷' | '∕' | '⁄' => "/",
        'ˆ' | '∧' => "^",
        '∣' | '│' | '‖' => "|",
        '≥' | '⩾' | '≧' => ">=",
        '≤' | '⩽' | '≦' => "<=",
        '≔' => "=",
        'π' => " pi ",
        'τ' => " tau ",
        '$' | '~' | '`' => " ",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' | '\u{ad}' => "",
        _ if c.is_whitespace() => " ",
        _ => return c.to_string(),
    }
    .to_owned()
}
