//! What helps to read a plot: its axes, its legend and its named lines.

pub mod axes;
pub mod colour_bar;
pub mod legend;
pub mod series;
