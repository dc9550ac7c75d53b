//! Reading, computing and printing formulas.

mod reading;
