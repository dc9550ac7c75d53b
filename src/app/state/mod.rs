//! What the window knows, apart from how it is shown.

mod editing;
mod player;
pub mod remembered;
mod session;
pub mod task;

pub use player::{Player, SPEEDS, eased};
pub use session::{Session, Shown};
