//! A finished figure: its shapes, and the places in it that answer to the pointer.

use glam::Vec2;

use super::{Colour, Handle, Rect, Shape, Viewport};
use crate::figure::scene::Chart;
use crate::study::LocalMinimum;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub size: Vec2,
    /// `None` for transparent.
    pub background: Option<Colour>,
    pub shapes: Vec<Shape>,
    pub panes: Vec<Pane>,
    pub spots: Vec<Spot>,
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
    Minimum(LocalMinimum),
    Handle(Handle),
}
