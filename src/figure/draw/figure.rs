//! A finished figure: its shapes, and the places in it that answer to the pointer.

use glam::{DVec2, Vec2};

use super::{Colour, Handle, Rect, Shape, Viewport};
use crate::figure::scene::Chart;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub size: Vec2,
    /// `None` for transparent.
    pub background: Option<Colour>,
    pub shapes: Vec<Shape>,
    pub panes: Vec<Pane>,
    pub spots: Vec<Spot>,
    pub labels: Vec<Label>,
}

/// Where a callout is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    /// Among the lesson's callouts.
    pub index: usize,
    pub plate: Rect,
    /// What its arrow points at; `None` if that is out of sight.
    pub target: Option<Vec2>,
    /// The view that it is on. Its offset is in shares of this one's height.
    pub pane: Rect,
}

/// One view within a figure, for the window to hit with the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pane {
    pub rect: Rect,
    pub kind: PaneKind,
    pub is_rival: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaneKind {
    Flat(Viewport),
    Solid,
    Section,
    /// The chart of this many wells, each in a column.
    Wells(usize),
    Chart(Chart, Viewport),
}

/// A point that answers to the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub at: Vec2,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// A local minimum, by its rank from the lowest.
    Well(usize),
    /// The section's line, which passes through these two points of the map.
    Section(Grip, [DVec2; 2]),
    Handle(Handle),
}

/// Where the section's line is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    /// It turns about the other end.
    End(usize),
    Middle,
}
