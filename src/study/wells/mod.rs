//! Local searches, which prove nothing: the wells to mark, and the local finish.

pub mod minima;
pub mod polish;
mod wider;
