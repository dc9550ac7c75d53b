//! Small types that every stage of the pipeline shares.

pub mod choice;
mod directed;
pub mod interval;
pub mod library;
pub mod number;
pub mod order;
pub mod outward;
mod packed;
pub mod point;
mod region;
pub mod text;
pub mod watch;
mod wave;

pub use choice::Choice;
pub use interval::Interval;
pub use order::{Extremes, Sorted, first_where};
pub use outward::Way;
pub use packed::Packed;
pub use point::{LARGEST_VALUE, MAX_N, Point, Sample};
pub use region::Region;
pub use watch::Watch;
