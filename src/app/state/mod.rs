//! What the window knows, apart from how it is shown.

mod editing;
mod history;
mod player;
pub mod remembered;
mod session;
mod talk;
pub mod task;
mod turn;

pub use editing::Reading;
pub use history::Activity;
pub use player::{Player, SPEEDS, eased};
pub use session::{Session, Shown};

pub use talk::Talk;
