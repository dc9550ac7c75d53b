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
