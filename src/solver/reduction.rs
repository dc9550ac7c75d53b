//! Definition 4.2, simplex reduction, and its midpoint form from Section 5.

use super::SolveError;
use super::system::System;
use crate::base::Point;
use crate::record::{Fate, Outcome, Probe, SimplexId};

/// An evaluation above an apex.
#[derive(Clone, Copy)]
pub struct Finding {
    /// How far above the apex it is.
    pub rise: f64,
    pub outcome: Outcome,
}

impl System<'_> {
    /// Evaluates f above the apex of a simplex whose top is at `top`.
    #[inline]
    pub fn evaluate_above(&mut self, target: SimplexId, top: f64) -> Result<Finding, SolveError> {
        let apex = self.record.apex(target);
        let tile = self.record.life(target).tile;
        let height = self.value(apex.x, tile)?;
        let (rise, tallness) = (height - apex.f, top - apex.f);
        let outcome = if rise < -self.margin() {
            Outcome::BelowApex
        } else if rise > (self.n() + 1) as f64 * (tallness + self.margin()) {
            Outcome::Emptied
        } else if rise < tallness {
            Outcome::Lower
        } else {
            Outcome::Upper
        };
        self.note(&apex.x, Probe { height, target, tile, outcome });
        Ok(Finding { rise, outcome })
    }

    /// Definition 4.2. Upper and lower reduction leave the same apexes, and differ only in the top.
    #[inline]
    pub fn reduce(&mut self, id: SimplexId, children: &mut Vec<SimplexId>) -> Result<(), SolveError> {
        let Finding { rise, outcome } = self.evaluate_above(id, self.top())?;
        match outcome {
            Outcome::BelowApex | Outcome::Emptied => self.record.retire(id, Fate::Emptied, self.now()),
            // The graph touches the apex, so the n + 1 children are one and the same.
            _ if rise <= self.margin() => self.truncate(id, children),
            _ => self.remove_cone(id, rise, children),
        }
        Ok(())
    }

    /// Section 5: truncate at an admissible midpoint, or remove the cone below one that is not.
    pub fn reduce_at_midpoint(&mut self, target: SimplexId, children: &mut Vec<SimplexId>) -> Result<(), SolveError> {
        let apex = self.record.apex(target);
        let tile = self.record.life(target).tile;
        let height = apex.f.midpoint(self.top());
        let admissible = self.admits(apex.x, height, tile)?;
        let outcome = if admissible { Outcome::Admissible } else { Outcome::NotAdmissible };
        self.note(&apex.x, Probe { height, target, tile, outcome });
        if admissible || height <= apex.f {
            self.truncate(target, children);
        } else {
            self.remove_cone(target, height - apex.f, children);
        }
        Ok(())
    }

    fn truncate(&mut self, id: SimplexId, children: &mut Vec<SimplexId>) {
        let facets = Point::new(self.record.facets(id));
        children.push(self.record.add_simplex(&facets, id, self.record.life(id).tile, self.now()));
        self.record.retire(id, Fate::Reduced, self.now());
    }

    /// Child k has facet k moved up to the tip of the cone.
    #[inline]
    fn remove_cone(&mut self, id: SimplexId, rise: f64, children: &mut Vec<SimplexId>) {
        let (tile, now) = (self.record.life(id).tile, self.now());
        let mut facets = Point::new(self.record.facets(id));
        for k in 0..facets.len() {
            let before = facets[k];
            facets[k] += rise;
            children.push(self.record.add_simplex(&facets, id, tile, now));
            facets[k] = before;
        }
        self.record.retire(id, Fate::Reduced, now);
    }
}
