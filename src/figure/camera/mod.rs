//! Which part of a scene is in view. It reads a scene; a scene never reads it.

mod extent;
mod framing;
mod moment;
mod station;

pub use extent::{FINEST_SHARE, SMALLEST_VIEW};
pub use framing::{Framing, capped, first_floor, heights_for_curve};
pub use moment::Moment;
pub use station::ROOM_ROUND_DOMAIN;
