//! Reading, computing and printing formulas.

mod code;
mod commands;
mod dialects;
mod formats;
mod fuzz;
mod imports;
mod pieces;
mod reading;
mod round_trip;
mod typeset;
mod whole_text;
