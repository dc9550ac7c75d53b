//! Linux, macOS and Windows: threads, files and a window.

pub mod files;
pub mod fonts;
#[cfg(feature = "gui")]
mod later;
#[cfg(all(target_os = "macos", feature = "gui"))]
mod macos;
#[cfg(feature = "gui")]
mod opening;
#[cfg(feature = "gui")]
pub mod tasks;
#[cfg(unix)]
mod unix;
#[cfg(feature = "gui")]
pub mod window;
#[cfg(windows)]
mod windows;

#[cfg(feature = "gui")]
pub use later::Later;
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

use super::interface::Role;

pub const IS_PAGE: bool = false;

pub fn start() -> Role {
    #[cfg(windows)]
    windows::join_terminal();
    Role::Program
}

/// Makes Ctrl+C, and a request to terminate, leave no temporary file behind.
pub fn tidy_up_on_interrupt() {
    system::on_interrupt(|| {
        let _no_new_ones = files::remove_temporaries();
        std::process::exit(130);
    });
}

/// For `#[serde(with)]` on a list that may be very long. Threads share theirs, so here it is a list like any other.
pub mod bulk {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        items.serialize(serializer)
    }

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
        Vec::deserialize(deserializer)
    }
}
