//! The method's words, each with the explanation that its tooltip gives.

use std::ops::Range;

use crate::base::number;
use crate::figure::Vocabulary;
use crate::formula::Sense;

/// What a word means, if it is a term. It is in lower case, unless it is a symbol.
fn meaning(word: &str, sense: Sense) -> Option<String> {
    let Vocabulary { minimum, well, top, upper_face, pyramid, low, lower, lowest, higher, above, under, down, .. } =
        Vocabulary::of(sense);
    Some(match word.strip_suffix('s').unwrap_or(word) {
        "simplex" | "simplexe" => {
            format!("A triangle for one variable, and {pyramid} for two. The {minimum} is inside one of them.")
        }
        "apex" => format!("The tip of a simplex: as {low} as its cones let f be. A local bound may trim it off."),
        "bracket" => format!("All the simplexes together: every place and height at which the {minimum} can still be."),
        "cone" => format!("The region {under} an evaluated point that f cannot enter without being steeper than M."),
        "M" => "The steepest that f can be: its Lipschitz constant.".to_owned(),
        "gap" => format!(
            "From the best value {down} to the {lowest} point of the bracket. The paper calls it the variation, V."
        ),
        "ε" | "tolerance" => "The run stops once the gap is less than this.".to_owned(),
        "best" => {
            format!("The best value is the {lowest} that any evaluation has given. The {minimum} is no {higher}.")
        }
        "bound" => format!(
            "A local bound is a value that f cannot be {under} anywhere over one simplex, worked out from the formula."
        ),
        "reduction" => {
            format!("Evaluate f, and cut the cone {under} the value out of the bracket. R counts the simplexes then.")
        }
        "elimination" => format!("Slice off all that is {above} the best value. E counts the simplexes then."),
        "tile" => "One of the hexagons, or their like, that cover the domain. Each starts with a simplex of its own."
            .to_owned(),
        noun if noun == top => {
            format!("The flat {upper_face} of a simplex, at the height of the best value. The map shows the {top}s.")
        }
        noun if noun == well => {
            format!(
                "A local {minimum}: {lower} than all around it. The method cannot see {well}s; they are marked for you."
            )
        }
        _ => return None,
    })
}

/// Whether a word of the method is used in its everyday sense, as in "the top of the screen" or "as well".
fn is_everyday(before: &str, word: &str, after: &[String]) -> bool {
    let (next, rest) = after.split_first().map_or(("", &[][..]), |(next, rest)| (next.as_str(), rest));
    let is_ours = |noun: &String| ["simplex", "triangle", "pyramid", "bracket"].iter().any(|own| noun.starts_with(own));
    match word {
        "top" | "base" | "bottom" if next == "of" => !rest.iter().any(is_ours),
        "top" | "base" | "bottom" => {
            !["its", "each", "a", "one", "no", "first", "deepest", "last"].contains(&before) && !before.ends_with("'s")
        }
        "best" => !next.starts_with("value") && !next.starts_with("point"),
        "bound" | "bounds" => before != "local",
        "well" => {
            [
                "as", "very", "quite", "so", "how", "too", "work", "works", "do", "does", "go", "goes", "may", "might",
                "is",
            ]
            .contains(&before)
                || ["known", "done", "enough", "below", "above", "within"].contains(&next)
        }
        _ => false,
    }
}

/// The words of `text` that are terms, each with its meaning. The name of a well is none, even if it is M.
pub fn find(text: &str, sense: Sense) -> Vec<Term> {
    let (mut terms, mut wells): (Vec<Term>, Vec<&str>) = (Vec::new(), Vec::new());
    let (mut start, mut before, mut lists_wells) = (0, "", false);
    for word in text.split_inclusive(char::is_whitespace) {
        let bare = word.trim_matches(|c: char| !c.is_alphabetic());
        let is_name = number::rank_of_letter(bare).is_some() && bare.chars().all(char::is_uppercase);
        if is_name && (lists_wells || (before == "at" && wells.contains(&bare))) {
            wells.push(bare);
        } else if let Some(meaning) =
            meaning(&if bare.chars().count() > 1 { bare.to_lowercase() } else { bare.to_owned() }, sense)
            && !is_everyday(&before.to_lowercase(), &bare.to_lowercase(), &words_after(&text[start + word.len()..]))
        {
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

fn words_after(rest: &str) -> Vec<String> {
    rest.split_whitespace().take(4).map(|word| word.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase()).collect()
}

/// A term where it stands in a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// In bytes.
    pub span: Range<usize>,
    pub meaning: String,
}
