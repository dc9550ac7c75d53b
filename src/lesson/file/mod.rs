//! A lesson as TOML: on its own, pasted, or carried by a picture.

pub mod embedded;
mod format;
pub mod load;
mod paste;
mod read;
pub mod section;
mod write;

pub use format::FORMAT;
pub use load::load;
pub use paste::tidied;
pub use read::syntax_error;

pub const MAX_BYTES: usize = 1 << 20;

/// Nothing is saved that could not be opened again. `what` is a lesson or a lecture.
pub fn check_size(bytes: usize, what: &str) -> Result<(), String> {
    if bytes > MAX_BYTES {
        Err(format!("the {what} would be over the limit of 1 MB; shorten its notes"))
    } else {
        Ok(())
    }
}
