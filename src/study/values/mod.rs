//! The values of f at points, and how far they can be trusted.

pub mod objective;
pub mod survey;
