//! One simplex as it is seen, and the part that it plays in a step.

use glam::DVec3;

use crate::record::{Fate, SimplexId};

/// In drawing order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Gone(Fate),
    Cut,
    Settled,
    Kept,
}

impl Role {
    pub fn is_alive(self) -> bool {
        matches!(self, Self::Kept | Self::Settled)
    }
}

/// One simplex.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub id: SimplexId,
    /// The apex, along the scene's axes.
    pub at: DVec3,
    /// The height of the apex.
    pub floor: f64,
    /// How low it lets f be: the same, or higher where a local bound trims it.
    pub bound: f64,
    pub top: f64,
    /// Its top before this step.
    pub was: f64,
}

impl Piece {
    /// Its height when the step is this far done.
    #[inline]
    pub fn height(&self, progress: f64) -> f64 {
        (self.top + (1.0 - progress) * (self.was - self.top) - self.floor).max(0.0)
    }
}
