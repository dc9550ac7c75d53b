//! Figures and tables as files. Nothing here needs a display, and the same input gives the same bytes.

pub mod bitmap;
pub mod caption;
pub mod deck;
mod job;
pub mod json;
mod markup;
pub mod page;
mod pdf;
pub mod raster;
mod request;
mod size;
mod svg;
pub mod table;

pub use job::Job;
pub use markup::Markup;
pub use request::{Format, Selection, Stages};
pub use size::{Sides, Size, parse_dpi, parse_font_size};
