//! Local searches, which prove nothing: the wells to mark, and the local finish.

pub mod floor;
pub mod minima;
pub mod polish;
pub mod sites;
mod wider;
