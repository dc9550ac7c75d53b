//! The values of f at points, and how far they can be trusted.

mod ceiling;
mod evaluator;
mod objective;
mod plain_error;
mod set;
pub mod survey;

pub use evaluator::{Evaluator, LARGEST_VALUE, Reading, beside};
pub use objective::{Cap, Capped};
