//! Which part of a scene is in view. It reads a scene; a scene never reads it.

mod framing;
mod moment;

pub use framing::Framing;
pub use moment::Moment;
