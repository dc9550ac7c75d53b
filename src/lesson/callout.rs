//! A label with an arrow, on the picture.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::base::{Choice, Point, number, text::printable};

pub const MOST_CALLOUTS: usize = 12;
/// In characters.
pub const LONGEST_TEXT: usize = 200;
/// A label is at most this many heights of the picture from what it points at.
const FURTHEST: f32 = 9.0;

/// What a callout points at.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Anchor {
    Named(Landmark),
    /// By its rank from the lowest, which is A.
    Well(usize),
    /// Its coordinates, which may be followed by a value of f.
    Place(Point),
}

impl Anchor {
    /// Reads "well B", or the name of a landmark.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (noun, name) = text.trim().split_once([' ', '-', '_']).unwrap_or_default();
        let is_well = ["well", "peak"].iter().any(|known| known.eq_ignore_ascii_case(noun));
        match number::rank_of_letter(name.trim()) {
            Some(rank) if is_well => Ok(Self::Well(rank)),
            _ => Landmark::parse(text)
                .map(Self::Named)
                .map_err(|cause| format!("{cause}, nor a well such as \"well B\", nor a place such as [1.5, -0.5]")),
        }
    }

    /// Whether it belongs to the landscape, rather than to the simplex in hand.
    pub fn is_on_the_ground(self) -> bool {
        use Landmark::{Domain, Face, Faces, Minimum, Top, Well};
        matches!(self, Self::Well(_) | Self::Place(_) | Self::Named(Domain | Top | Minimum | Well | Face | Faces))
    }
}

/// Something that is found in the run, so that a label stays right when the problem changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Landmark {
    /// The deepest well.
    Minimum,
    /// The first well that this step rules out, and the place under it where the bracket was.
    Well,
    UnderWell,
    Best,
    /// The line of the best value.
    Level,
    Evaluation,
    Apex,
    Cone,
    Bracket,
    /// What this step has ruled out.
    Removed,
    /// On the map: the lower edge of the domain, and the upper corner of the deepest top.
    Domain,
    Top,
    /// For one variable, these three draw what they point at: the slope M where f is steepest;
    /// the gap of each iteration so far; and the gap beside ε.
    Slope,
    Gaps,
    Tolerance,
    /// On the map of a hexagon, these two do: the inner face of one first cone, and of all three.
    Face,
    Faces,
    /// In the picture of a rival: the ball, the middle of the grid, or the bracket.
    Rival,
}

impl Choice for Landmark {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("minimum", Self::Minimum),
        ("well", Self::Well),
        ("under-well", Self::UnderWell),
        ("best", Self::Best),
        ("level", Self::Level),
        ("evaluation", Self::Evaluation),
        ("apex", Self::Apex),
        ("cone", Self::Cone),
        ("bracket", Self::Bracket),
        ("removed", Self::Removed),
        ("domain", Self::Domain),
        ("top", Self::Top),
        ("slope", Self::Slope),
        ("gaps", Self::Gaps),
        ("tolerance", Self::Tolerance),
        ("face", Self::Face),
        ("faces", Self::Faces),
        ("rival", Self::Rival),
    ];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Callout {
    pub at: Anchor,
    pub text: String,
    /// From the anchor to the middle of the label, rightward and upward, in shares of the picture's height.
    /// Without one, the label finds its own place.
    pub offset: Option<Vec2>,
    /// On a slide, whether it is shown after the first picture too. A lesson shows all its labels at every step.
    pub stays: bool,
}

impl Callout {
    pub fn new(at: Anchor, text: &str) -> Self {
        let text = text.chars().map(printable).take(LONGEST_TEXT).collect();
        Self { at, text, offset: None, stays: Self::stays_unless_told(at) }
    }

    /// A landmark may be elsewhere, or gone, at the next step.
    pub fn stays_unless_told(at: Anchor) -> bool {
        !matches!(at, Anchor::Named(_))
    }

    /// Rounded to what a file keeps.
    pub fn set_offset(&mut self, offset: Vec2) {
        self.offset = Some(offset.map(|share| number::rounded(share.clamp(-FURTHEST, FURTHEST).into(), 4) as f32));
    }
}
