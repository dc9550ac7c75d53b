//! The window, driven with no display.

mod driver;
mod files;
mod monkey;
mod stepping;
mod story;
mod typing;
