//! What interval arithmetic can show of f over a whole domain.

pub mod lipschitz;
pub mod offer;
mod slope;
