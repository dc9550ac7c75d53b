//! One module for each part of the window.

mod domain_editor;
pub mod header;
pub mod inspector;
pub mod plots;
pub mod problem;
pub mod results;
pub mod table;
pub mod toolbar;
pub mod transport;
