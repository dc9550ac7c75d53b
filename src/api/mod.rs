//! The public interface. A typed problem is solved, proved and drawn; a closure is only solved.

mod answer;
mod closure;
mod error;
mod picture;
mod problem;

pub use answer::{Answer, Step, Verdict};
pub use closure::{Domain, Options, Simplex, Solution, lowest_point, minimise};
pub use error::Error;
pub use picture::Picture;
pub use problem::Problem;
