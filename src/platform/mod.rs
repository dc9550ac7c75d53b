//! All that differs between platforms. `desktop` and `web` have the same modules with the same functions, and
//! the rest of the source knows them only by the names given here.

#[cfg(not(target_family = "wasm"))]
mod desktop;
mod interface;
#[cfg(feature = "gui")]
pub mod task;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(not(target_family = "wasm"))]
use desktop as host;
#[cfg(target_family = "wasm")]
use web as host;

pub use host::{IS_PAGE, bulk, files, fonts, start, tidy_up_on_interrupt};
#[cfg(feature = "gui")]
pub use host::{Later, window};
pub use interface::Role;
#[cfg(feature = "gui")]
pub use interface::{Browsed, Guest, OPENABLE, Request, Source, folder_of};
pub use web_time::{Instant, SystemTime};
