//! The ways of choosing what one iteration reduces.

pub mod accelerated;
pub mod deepest;
pub mod manual;
pub mod mladineo;
pub mod sweep;
