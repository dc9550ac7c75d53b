//! The method's words, each with the explanation that its tooltip gives.

use std::ops::Range;

use crate::base::number;
use crate::figure::own_words;
use crate::formula::Sense;

/// The spellings of a term, in lower case unless it is a symbol, and what it means.
const TERMS: [(&[&str], &str); 14] = [
    (
        &["simplex", "simplexes"],
        "A triangle for one variable, and an upturned pyramid for two. The minimum is inside one of them.",
    ),
    (&["apex"], "The tip of a simplex: as low as its cones let f be. A local bound may trim it off."),
    (&["top", "tops"], "The flat upper face of a simplex, at the height of the best value. The map shows the tops."),
    (&["bracket"], "All the simplexes together: every place and height at which the minimum can still be."),
    (&["cone", "cones"], "The region under an evaluated point that f cannot enter without being steeper than M."),
    (&["M"], "The steepest that f can be: its Lipschitz constant."),
    (&["gap"], "From the best value down to the lowest point of the bracket. The paper calls it the variation, V."),
    (&["ε", "tolerance"], "The run stops once the gap is less than this."),
    (&["best"], "The best value is the lowest that any evaluation has given. The minimum is no higher."),
    (
        &["well", "wells"],
        "A local minimum: lower than all around it. The method cannot see wells; they are marked for you.",
    ),
    (
        &["bound", "bounds"],
        "A local bound is a value that f cannot be below anywhere over one simplex, worked out from the formula.",
    ),
    (&["reduction"], "Evaluate f, and cut the cone under the value out of the bracket. R counts the simplexes then."),
    (&["elimination"], "Slice off all that is above the best value. E counts the simplexes then."),
    (
        &["tile", "tiles"],
        "One of the hexagons, or their like, that cover the domain. Each starts with a simplex of its own.",
    ),
];

/// The words of `text` that are terms, each with its meaning. The name of a well is none, even if it is M.
pub fn find(text: &str, sense: Sense) -> Vec<Term> {
    let (mut terms, mut wells): (Vec<Term>, Vec<&str>) = (Vec::new(), Vec::new());
    let (mut start, mut before, mut lists_wells) = (0, "", false);
    for word in text.split_inclusive(char::is_whitespace) {
        let bare = word.trim_matches(|c: char| !c.is_alphabetic());
        let is_name = number::rank_of_letter(bare).is_some() && bare.chars().all(char::is_uppercase);
        if is_name && (lists_wells || (before == "at" && wells.contains(&bare))) {
            wells.push(bare);
        } else if let Some(meaning) = meaning(bare, sense) {
            let first = start + word.find(bare).unwrap_or(0);
            terms.push(Term { span: first..first + bare.len(), meaning });
        }
        let begins_list = ["well", "wells", "peak", "peaks"].iter().any(|noun| noun.eq_ignore_ascii_case(word.trim()));
        lists_wells =
            begins_list || (lists_wells && (is_name || bare == "and") && !word.contains(['.', ':', ';', '?']));
        (start, before) = (start + word.len(), bare);
    }
    terms
}

/// A term where it stands in a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// In bytes.
    pub span: Range<usize>,
    pub meaning: String,
}

fn meaning(bare: &str, sense: Sense) -> Option<String> {
    let is_spelt = |spelling: &&str| {
        *spelling == bare || (bare.chars().count() > 1 && own_words(sense, spelling).eq_ignore_ascii_case(bare))
    };
    TERMS.iter().find(|(spellings, _)| spellings.iter().any(is_spelt)).map(|(_, meaning)| own_words(sense, meaning))
}
