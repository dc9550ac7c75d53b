//! The solver and what it claims.

mod api;
mod constraints;
mod guarantees;
mod legible;
mod manual;
mod paper;
mod problems;
mod proofs;
mod properties;
mod ranges;
mod rivals;
mod sieve;
mod soundness;
