//! One module for each way of looking at a run.

pub mod convergence;
pub mod counter;
pub mod graph;
pub mod map;
pub mod number_line;
pub mod section;
pub mod solid;
pub mod wells_chart;
