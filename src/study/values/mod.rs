//! The values of f at points, and how far they can be trusted.

mod capped;
mod ceiling;
mod evaluator;
mod plain_error;
mod set;
mod surface;
pub mod survey;

pub use capped::{Cap, Capped};
pub use evaluator::{Evaluator, Reading, beside};
pub use surface::Surface;
