//! Letters, signs and functions as LaTeX writes them, with no package.

use crate::formula::names::GREEK;

/// The functions that LaTeX has a command for.
const OPERATORS: [&str; 14] =
    ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "coth", "exp", "ln", "min", "max"];
/// The other Greek capitals look like Latin ones, and have no command.
const CAPITALS: &str = "ΓΔΘΛΞΣΥΦΨΩ";
const SIGNS: [(char, &str); 13] = [
    ('π', "\\pi"),
    ('Π', "\\Pi"),
    ('ε', "\\varepsilon"),
    ('−', "-"),
    ('≥', "\\geq"),
    ('≤', "\\leq"),
    ('≠', "\\neq"),
    ('≈', "\\approx"),
    ('∞', "\\infty"),
    ('√', "\\surd"),
    ('∑', "\\sum"),
    ('∈', "\\in"),
    ('∇', "\\nabla"),
];

/// A character that pdfLaTeX knows only as mathematics.
pub fn latex_sign(sign: char) -> Option<String> {
    if let Some((_, command)) = SIGNS.iter().find(|(known, _)| *known == sign) {
        return Some((*command).to_owned());
    }
    let small = sign.to_lowercase().next().filter(|small| !small.is_ascii())?;
    let (name, _) = GREEK.iter().find(|(_, letter)| *letter == small)?;
    if small == sign {
        return Some(format!("\\{name}"));
    }
    CAPITALS.contains(sign).then(|| format!("\\{}{}", name[..1].to_uppercase(), &name[1..]))
}

/// A name such as `θ`, `x1` or `rate_a`, for use in mathematics.
pub fn latex_name(name: &str) -> String {
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (stem, subscript) = name.split_once('_').unwrap_or(name.split_at(digits));
    if subscript.is_empty() { word(stem) } else { format!("{}_{{{}}}", word(stem), word(subscript)) }
}

fn word(letters: &str) -> String {
    let spell = |c: char| match latex_sign(c) {
        Some(command) => format!("{{{command}}}"),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None if c.is_alphanumeric() => format!("\\mbox{{{c}}}"),
        None => "\\,".to_owned(),
    };
    let spelt: String = letters.chars().map(spell).collect();
    if letters.chars().filter(|c| c.is_alphabetic()).count() > 1 { format!("\\mathit{{{spelt}}}") } else { spelt }
}

/// A function of arguments that are already LaTeX.
pub fn call(name: &str, arguments: &[String]) -> String {
    match (name, arguments) {
        ("abs", [inside]) => format!("\\left|{inside}\\right|"),
        ("sqrt", [inside]) => format!("\\sqrt{{{inside}}}"),
        ("floor", [inside]) => format!("\\lfloor {inside} \\rfloor"),
        ("ceil", [inside]) => format!("\\lceil {inside} \\rceil"),
        ("gamma", [inside]) => format!("\\Gamma({inside})"),
        ("log", [inside]) => format!("\\ln({inside})"),
        ("log", [inside, base]) => format!("\\log_{{{base}}}({inside})"),
        ("asin" | "acos" | "atan", [inside]) => format!("\\arc{}({inside})", &name[1..]),
        _ if OPERATORS.contains(&name) => format!("\\{name}({})", arguments.join(", ")),
        _ => format!("\\mathop{{\\mathrm{{{name}}}}}({})", arguments.join(", ")),
    }
}
