//! The window, driven with no display.

mod driver;
mod files;
mod lectures;
mod monkey;
mod stepping;
mod story;
mod typing;
