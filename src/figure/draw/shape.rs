//! The plain shapes that a figure is made of, in page units with y downward.

use glam::Vec2;

use super::{Colour, Ground, Rect, Stroke};

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// The left end of the baseline.
    pub at: Vec2,
    pub text: String,
    pub size: f32,
    pub colour: Colour,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Confines the shapes that follow, until the next one of these.
    Clip(Option<Rect>),
    Triangle([Vec2; 3], Colour),
    /// A convex polygon.
    Polygon(Vec<Vec2>, Colour),
    /// A convex polygon that abuts others, so its edges must not be smoothed.
    Patch(Vec<Vec2>, Colour),
    Segment([Vec2; 2], Stroke),
    Line(Vec<Vec2>, Stroke),
    Disc {
        centre: Vec2,
        radius: f32,
        colour: Colour,
    },
    Ring {
        centre: Vec2,
        radius: f32,
        stroke: Stroke,
    },
    Text(Box<Text>),
    Ground(Box<Ground>),
}
