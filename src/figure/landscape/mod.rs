//! The values of f over what is in view, and its contours.

mod borders;
mod field;
mod patch;
mod pixels;

pub use borders::{Border, Borders};
pub use field::{Field, GRID_SPACING, Immediate, LINE_WIDTH, Purpose, Terrain};
pub use patch::Patch;
pub use pixels::Shade;
