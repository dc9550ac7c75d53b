//! What interval arithmetic can show of f over a whole domain.

mod cap;
mod fall;
pub mod independent;
pub mod lipschitz;
pub mod offer;
mod slope;
