//! What the window knows, apart from how it is shown.

mod editing;
mod history;
mod player;
pub mod remembered;
pub mod resume;
mod session;
mod slides;
mod solving;
mod talk;
mod turn;
mod typing;

pub use editing::Reading;
pub use history::{Activity, History};
pub use player::{Player, SPEEDS, eased};
pub use session::{Session, Shown};
pub use slides::SlideEdit;

pub use talk::Talk;
