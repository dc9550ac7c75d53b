//! The solver and what it claims.

mod api;
mod guarantees;
mod legible;
mod manual;
mod paper;
mod problems;
mod proofs;
mod properties;
mod sieve;
mod soundness;
