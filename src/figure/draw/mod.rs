//! The means of drawing: shapes, the pen that adds them to a figure, the font and the colours.

mod colour;
mod face;
mod figure;
pub mod font;
pub mod geometry;
mod ground;
mod handle;
mod margins;
mod palette;
mod pen;
mod rect;
mod shape;
mod viewport;

pub use colour::{Colour, Stroke};
pub use figure::{Figure, Grip, Label, Pane, PaneKind, Spot, Target};
pub use ground::{Ground, Polygons, Ramp};
pub use handle::Handle;
pub use margins::Margins;
pub use palette::{Look, Palette};
pub use pen::{Align, Marker, Pen, SMALL_TEXT};
pub use rect::Rect;
pub use shape::{Shape, Text};
pub use viewport::Viewport;
