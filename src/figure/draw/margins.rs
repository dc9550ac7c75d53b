//! The room round a plot for its numbers and its colour bar.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margins {
    pub left: f32,
    pub bottom: f32,
    pub bar: f32,
    /// Whether the page is short of room, as on paper, so that nothing is spent on air.
    pub is_tight: bool,
    /// Whether the axes across and up have numbers. Panels that share an axis number it once.
    pub is_numbered: [bool; 2],
}

impl Margins {
    /// Fixed, so that a picture in motion does not jump when its labels grow.
    pub const ROOMY: Self = Self { left: 50.0, bottom: 22.0, bar: 72.0, is_tight: false, is_numbered: [true; 2] };

    /// The least that there can be. Drawing shows how much more is needed.
    pub const TIGHT: Self = Self { left: 20.0, bottom: 16.0, bar: 26.0, is_tight: true, is_numbered: [true; 2] };

    /// For a plot that is given its very rectangle, and whose numbers, if it has them, stand outside that.
    pub fn none(is_numbered: [bool; 2]) -> Self {
        Self { left: 0.0, bottom: 0.0, bar: 0.0, is_tight: true, is_numbered }
    }
}
