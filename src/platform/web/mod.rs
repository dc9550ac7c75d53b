//! The web page: workers, downloads and a canvas. The scripts of this folder are its other half, and
//! `.ci/pack` puts them into `page.html` with the compiled program.

pub mod bulk;
pub mod files;
mod host;
#[cfg(feature = "gui")]
mod later;
#[cfg(feature = "gui")]
mod output;
#[cfg(feature = "gui")]
pub mod tasks;
#[cfg(feature = "gui")]
pub mod window;

#[cfg(feature = "gui")]
pub use later::Later;

use super::interface::Role;

pub const IS_PAGE: bool = true;

pub fn start() -> Role {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
    if host::is_worker() { Role::Worker } else { Role::Page }
}

/// A page has no temporary files.
pub fn tidy_up_on_interrupt() {}

pub mod fonts {
    /// A page may not read the system's fonts.
    pub fn borrowed() -> Vec<(&'static [u8], u32)> {
        Vec::new()
    }
}
