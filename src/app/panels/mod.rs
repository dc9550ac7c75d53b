//! One module for each part of the window.

pub mod caption;
pub mod header;
pub mod presenter;
pub mod problem;
pub mod results;
pub mod slides;
pub mod status;
pub mod toolbar;
pub mod transport;
