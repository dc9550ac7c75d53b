//! Reading, computing and printing formulas.

mod commands;
mod dialects;
mod fuzz;
mod pieces;
mod reading;
mod round_trip;
mod typeset;
