//! One module for each part of the window.

pub mod caption;
mod domain_editor;
pub mod formula;
pub mod header;
pub mod inspector;
mod parameters;
pub mod plots;
pub mod problem;
mod reading;
pub mod results;
pub mod slides;
pub mod status;
pub mod table;
pub mod toolbar;
pub mod transport;

use crate::record::Position;

/// How much of a run the table and the plots may show.
#[derive(Clone, Copy)]
pub struct Reach {
    pub position: Position,
    pub is_whole_run: bool,
}
