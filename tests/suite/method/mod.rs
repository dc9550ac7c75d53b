//! The solver and what it claims.

mod api;
mod guarantees;
mod paper;
mod problems;
mod properties;
