//! The window, driven with no display.

mod documents;
mod driver;
mod files;
mod labels;
mod lectures;
mod monkey;
mod small;
mod stepping;
mod story;
mod truth;
mod typing;
