//! Small types that every stage of the pipeline shares.

pub mod choice;
mod directed;
pub mod interval;
pub mod number;
pub mod outward;
pub mod point;
pub mod watch;

pub use choice::Choice;
pub use interval::Interval;
pub use outward::Way;
pub use point::{MAX_N, Point, Sample};
pub use watch::Watch;
