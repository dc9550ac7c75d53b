//! The parts that several views draw alike.

pub mod bracket;
pub mod domain;
mod frame;
pub mod inset;
pub mod marks;

pub use frame::Frame;
