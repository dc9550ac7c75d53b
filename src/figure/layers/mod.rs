//! The parts that several views draw alike.

pub mod callouts;
pub mod domain;
mod frame;
pub mod inset;
pub mod marks;
pub mod profile;
pub mod reason;
pub mod region;
pub mod rival;
pub mod spotlight;
pub mod stencil;
pub mod wells;

pub use frame::{Frame, Locate};
