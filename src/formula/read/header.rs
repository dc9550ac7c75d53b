//! Strips what surrounds a formula: `f(x, y) =`, `lambda x:`, `@(x)`, and closing punctuation.

use super::characters::Character;
use crate::formula::{Kind, names};

/// The formula itself, and the parameter names that its header declared.
pub struct Body<'a> {
    pub characters: &'a [Character],
    pub parameters: Vec<String>,
}

pub fn strip(characters: &[Character], kind: Kind) -> Body<'_> {
    let mut body = Body { characters, parameters: Vec::new() };
    body.trim();
    if kind == Kind::Function {
        while body.strip_one_header() {
            body.trim();
        }
    }
    body
}

impl Body<'_> {
    fn trim(&mut self) {
        while let [first, rest @ ..] = self.characters
            && first.value == ' '
        {
            self.characters = rest;
        }
        while let [rest @ .., last] = self.characters
            && " ;,.".contains(last.value)
        {
            self.characters = rest;
        }
    }

    fn strip_one_header(&mut self) -> bool {
        const LONGEST: usize = 120;
        let text: String = self.characters.iter().take(LONGEST).map(|c| c.value).collect();
        let Some((rest, parameters)) = header(&text) else { return false };
        let length = text[..text.len() - rest.len()].chars().count();
        let names: Vec<String> = parameters.split(',').map(|name| name.trim().replace('\\', "")).collect();
        if names.iter().all(|name| !name.is_empty() && name.chars().all(char::is_alphabetic)) {
            self.parameters = names;
        }
        self.characters = &self.characters[length..];
        true
    }
}

/// The text after a header, and the header's parameter list.
fn header(text: &str) -> Option<(&str, &str)> {
    if let Some(rest) = text.strip_prefix("return ") {
        return Some((rest, ""));
    }
    if let Some(rest) = text.strip_prefix("lambda ") {
        return rest.split_once(':').map(|(parameters, rest)| (rest, parameters));
    }
    if let Some(rest) = text.strip_prefix("@(").or_else(|| text.strip_prefix("@ (")) {
        return rest.split_once(')').map(|(parameters, rest)| (rest, parameters));
    }
    let (left, rest) = match text.strip_prefix("def ") {
        Some(definition) => definition.split_once(':')?,
        None => text.split_once('=')?,
    };
    let left = left.trim_start_matches("\\[").trim_start_matches("\\(").trim_end_matches([':', ' ', '&']);
    let (name, parameters) = match left.split_once('(') {
        Some((name, list)) => (name.trim_end_matches("\\left"), list.strip_suffix(')')?.trim_end_matches("\\right")),
        None => (left, ""),
    };
    let is_name = |text: &str| text.trim().chars().all(|c| c.is_alphanumeric() || "_{}\\".contains(c));
    // `sin(x) = 0` is an equation, not a definition.
    let defines = name.trim().starts_with(|c: char| !c.is_numeric()) && names::function(name.trim()).is_none();
    (defines && is_name(name) && parameters.split(',').all(is_name)).then_some((rest, parameters))
}
