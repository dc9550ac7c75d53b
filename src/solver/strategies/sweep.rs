//! Definition 4.3, system reduction: every simplex, in every iteration.

use crate::record::SimplexId;
use crate::solver::system::{Census, System};
use crate::solver::{Method, SolveError, Strategy};

pub struct Sweep {
    live: Vec<SimplexId>,
    spare: Vec<SimplexId>,
}

impl Sweep {
    pub fn new(live: Vec<SimplexId>) -> Self {
        Self { live, spare: Vec::new() }
    }
}

impl Strategy for Sweep {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if !system.has_room_for(self.live.len()) {
            return Ok(None);
        }
        std::mem::swap(&mut self.live, &mut self.spare);
        for id in self.spare.drain(..) {
            match system.settings.method {
                Method::Midpoint => system.reduce_at_midpoint(id, &mut self.live)?,
                _ => system.reduce(id, &mut self.live)?,
            }
        }
        Ok(Some(system.eliminate(&mut self.live)))
    }
}
