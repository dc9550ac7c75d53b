//! The dialogs that open over the window.

pub mod export;
pub mod export_options;
pub mod help;
pub mod open_and_save;
mod path_field;
