//! Words and mathematics, as plain text or as LaTeX.

use std::path::Path;

use crate::base::text::one_line;
use crate::formula::{latex_name, latex_sign};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Latex,
}

impl Markup {
    pub fn of(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tex")) {
            Self::Latex
        } else {
            Self::Plain
        }
    }

    /// Words, which stay words whoever wrote them.
    pub fn text(self, text: &str) -> String {
        match self {
            Self::Plain => one_line(text),
            Self::Latex => escape_latex(text),
        }
    }

    /// Numbers, letters and signs as the program writes them, such as "ε = 1e−5" or "(1.5, −2)".
    pub fn maths(self, maths: &str) -> String {
        if self == Self::Plain {
            return maths.to_owned();
        }
        let mut latex = String::new();
        for word in maths.replace('−', "-").split_inclusive([' ', ',', '(', ')', '[', ']']) {
            let bare = word.trim_end_matches([' ', ',', '(', ')', '[', ']']);
            latex += &match bare.split_once('e') {
                Some((digits, power)) if bare.parse::<f64>().is_ok() => format!("{digits} \\times 10^{{{power}}}"),
                _ if bare.starts_with(char::is_alphabetic) => latex_name(bare),
                _ => bare.replace('×', "\\times"),
            };
            latex += &word[bare.len()..];
        }
        format!("${latex}$")
    }
}

/// Escaped even in a comment, so that it stays text when someone moves it into a caption.
pub fn escape_latex(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        _ if let Some(sign) = latex_sign(c) => format!("${sign}$"),
        _ if c.is_control() || c.is_whitespace() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
