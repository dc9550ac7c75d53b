//! From typed text to a tree: `characters`, `header` and `lexer` make tokens of whatever people type,
//! `rewrite` turns them into meval's syntax, and `parse` has meval read that.

mod characters;
mod header;
mod lexer;
mod parse;
mod rewrite;

use super::tree::Node;
use super::{FormulaError, Kind, MAX_LENGTH};

pub(super) fn read(text: &str, kind: Kind) -> Result<Node, FormulaError> {
    let length = text.chars().count();
    if length > MAX_LENGTH {
        let message = format!("the formula is too long: {length} characters, and the limit is 10,000");
        return Err(FormulaError::new(MAX_LENGTH..length, message));
    }
    let characters = characters::normalise(text);
    let body = header::strip(&characters, kind);
    let tokens = lexer::tokens(&body, kind)?;
    let rewritten = rewrite::rewrite(&tokens, kind)?;
    parse::parse(&rewritten).map_err(|message| FormulaError::whole(text, message))
}
