//! A label with an arrow, on the picture of a slide.

use glam::Vec2;

use crate::base::Choice;

/// What a callout points at. It is found in the run, so it stays right when the problem changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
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
}

impl Choice for Anchor {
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
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Callout {
    pub at: Anchor,
    pub text: String,
    /// From the anchor to the middle of the label, rightward and upward, in shares of the picture's height.
    pub offset: Vec2,
}
