//! Shapes named in words: `the unit disc`, `the circle of radius 2 centred at (1, -1)`, `the triangle with vertices …`.

use crate::formula::read::scan::{after_word, after_words, closing, outside, split, word_at};
use crate::formula::shapes::Figure;
use crate::formula::tree::Relation;

const MOST_CORNERS: usize = 50;

const ADJECTIVES: [&str; 12] =
    ["the", "a", "an", "closed", "open", "solid", "filled", "regular", "convex", "right", "points", "of"];
const LINKS: [&str; 12] =
    ["of", "with", "and", "whose", "having", "the", "its", "at", "are", "is", "given by", "region"];
const CENTRING: [&str; 6] = ["centred", "centered", "centre", "center", "about", "around"];

/// Each noun, its figure, and what it means with no word for a side.
const NOUNS: [(&[&str], Figure, Relation); 5] = [
    (&["disc", "disk"], Figure::Round { is_solid: false }, Relation::AtMost),
    (&["circle"], Figure::Round { is_solid: false }, Relation::Equal),
    (&["ball"], Figure::Round { is_solid: true }, Relation::AtMost),
    (&["sphere"], Figure::Round { is_solid: true }, Relation::Equal),
    (
        &[
            "triangle",
            "triangular",
            "polygon",
            "quadrilateral",
            "square",
            "rectangle",
            "parallelogram",
            "trapezoid",
            "trapezium",
            "pentagon",
            "hexagon",
        ],
        Figure::Polygon,
        Relation::AtMost,
    ),
];

/// Before its equation, such a word says nothing more.
pub const DESCRIPTIONS: [&str; 24] = [
    "disc",
    "disk",
    "circle",
    "ball",
    "sphere",
    "triangle",
    "ellipse",
    "ellipsoid",
    "parabola",
    "hyperbola",
    "line",
    "plane",
    "curve",
    "surface",
    "cylinder",
    "cone",
    "annulus",
    "ring",
    "set",
    "constraint",
    "constraints",
    "condition",
    "conditions",
    "unit",
];

/// Whether another clause begins at this offset.
type BeginsClause = fn(&str, usize) -> bool;

#[derive(Clone)]
pub struct ShapeText<'a> {
    pub figure: Figure,
    pub side: Relation,
    /// As `NamedShape` has them.
    pub parts: Vec<&'a str>,
}

/// The side of a shape's edge that a word before it asks for.
pub fn side_of(word: &str) -> Option<Relation> {
    match word {
        "in" | "inside" | "within" => Some(Relation::AtMost),
        "outside" => Some(Relation::AtLeast),
        "along" => Some(Relation::Equal),
        _ => None,
    }
}

/// The shape with which `text` begins, and what follows. `opener` is the word before it.
pub fn leading<'a>(text: &'a str, opener: &str, begins_clause: BeginsClause) -> Option<(ShapeText<'a>, &'a str)> {
    let (mut side, mut rest) = (side_of(opener), text.trim_start());
    loop {
        rest = after_words(rest, &ADJECTIVES);
        let (after, meant) = match after_word(rest, &["boundary", "edge", "surface", "circumference", "rim"]) {
            Some(after) => (after, Relation::Equal),
            None if let Some(after) = after_word(rest, &["in", "inside", "interior", "and inside", "or inside"]) => {
                (after, Relation::AtMost)
            }
            None if let Some(after) = after_word(rest, &["outside", "exterior"]) => (after, Relation::AtLeast),
            None => break,
        };
        (side, rest) = (Some(meant), after);
    }
    let is_unit = word_at(rest, 0, "unit");
    rest = after_words(rest, &["unit"]);
    let (figure, usual, rest) =
        NOUNS.iter().find_map(|(nouns, figure, usual)| Some((*figure, *usual, after_word(rest, nouns)?)))?;
    let (parts, rest) = match figure {
        Figure::Polygon if is_unit && word_at(text.trim_start().rsplit_once("unit ")?.1, 0, "square") => {
            (vec!["0", "0", "1", "0", "1", "1", "0", "1"], rest)
        }
        Figure::Polygon => corners(rest)?,
        Figure::Round { .. } => measures(rest, is_unit.then_some("1"), begins_clause)?,
    };
    Some((ShapeText { figure, side: side.unwrap_or(usual), parts }, rest))
}

fn after_links(text: &str) -> &str {
    after_words(text.trim_start_matches([' ', ',', ':']), &LINKS).trim_start_matches([' ', ':', '='])
}

fn corners(text: &str) -> Option<(Vec<&str>, &str)> {
    let mut rest = after_words(after_links(text), &["vertices", "corners", "vertexes"]);
    let mut parts: Vec<&str> = Vec::new();
    while parts.len() <= 2 * MOST_CORNERS
        && let Some((inside, after)) = closing(after_links(rest))
        && let [x, y] = split(inside, ",;")[..]
    {
        parts.extend([x, y]);
        rest = after;
    }
    (!parts.is_empty()).then_some((parts, rest))
}

/// The radius, and then any centre.
fn measures<'a>(
    mut rest: &'a str,
    mut radius: Option<&'a str>,
    begins_clause: BeginsClause,
) -> Option<(Vec<&'a str>, &'a str)> {
    let mut centre: Option<Vec<&str>> = None;
    loop {
        if radius.is_none()
            && let Some(after) = after_word(after_links(rest), &["radius"])
        {
            let after = after_links(after);
            let ends = |at: usize| {
                LINKS.iter().chain(&CENTRING).any(|word| word_at(after, at, word)) || begins_clause(after, at)
            };
            let end = outside(after).find(|(at, c)| ",;".contains(*c) || ends(*at)).map_or(after.len(), |(at, _)| at);
            (radius, rest) = (Some(after[..end].trim()), &after[end..]);
        } else if centre.is_none()
            && let Some(after) = after_word(after_links(rest), &CENTRING)
        {
            let after = after_links(after_words(after, &["on"]));
            (centre, rest) = match closing(after) {
                Some((inside, after)) => (Some(split(inside, ",;")), after),
                None => (Some(Vec::new()), after_word(after, &["origin"])?),
            };
        } else {
            return Some(([radius?].into_iter().chain(centre.unwrap_or_default()).collect(), rest));
        }
    }
}
