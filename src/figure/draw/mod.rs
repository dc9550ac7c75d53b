//! The means of drawing: shapes, the pen that adds them to a figure, the font and the colours.

mod figure;
pub mod font;
pub mod geometry;
mod handle;
mod outlines;
mod palette;
mod pen;
mod shape;
mod viewport;

pub use figure::{Figure, Pane, PaneKind, Spot, Target};
pub use handle::Handle;
pub use palette::{Look, Palette};
pub use pen::{Align, Marker, Pen, SMALL_TEXT};
pub use shape::{Colour, Ink, Rect, Shape, Stroke, Text};
pub use viewport::Viewport;
