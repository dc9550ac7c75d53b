//! Definition 6.1: the initial system.

use super::SolveError;
use super::system::System;
use crate::base::{Point, Sample};
use crate::record::{Outcome, Probe, SimplexId, Tick};

impl System<'_> {
    /// One simplex for each tile, whose k-th facet passes through the evaluation at dual vertex k.
    pub fn initial_system(&mut self) -> Result<Vec<SimplexId>, SolveError> {
        if self.n() == 0 {
            return self.initial_interval().map(|interval| vec![interval]);
        }
        let tiles = self.record.domain.tiles().to_vec();
        let mut live: Vec<SimplexId> = Vec::new();
        for (tile, domain) in (0..).zip(tiles) {
            let mut facets = Point::zero(self.n() + 1);
            for (k, facet) in facets.iter_mut().enumerate() {
                let x = domain.dual_vertex(k);
                let f = self.sample(x, tile)?;
                *facet = self.record.cone.facets(Sample { x, f })[k];
            }
            live.push(self.record.add_simplex(&facets, SimplexId::NONE, tile, Tick(0)));
        }
        Ok(live)
    }

    /// Section 1: over a domain of one point, the bracket is an interval of heights.
    fn initial_interval(&mut self) -> Result<SimplexId, SolveError> {
        let heights =
            self.objective.heights().ok_or(SolveError::Invalid("a function needs at least one variable".to_owned()))?;
        for (height, outcome) in [(heights.lo, Outcome::NotAdmissible), (heights.hi, Outcome::Admissible)] {
            self.note(&[], Probe { height, target: SimplexId::NONE, tile: 0, outcome });
        }
        Ok(self.record.add_simplex(&[heights.lo], SimplexId::NONE, 0, Tick(0)))
    }
}
