//! Reading, computing and printing formulas.

mod dialects;
mod reading;
