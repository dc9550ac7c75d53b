//! The values of f over what is in view, and its contours.

mod field;
mod pixels;

pub use field::{Field, GRID_SPACING, Immediate, LINE_WIDTH, Patch, Purpose, Terrain};

pub use pixels::Shade;
