//! Evaluations at points that someone has chosen, one an iteration. Each cone cuts every simplex that it reaches.

use std::vec::IntoIter;

use super::system::{Census, System};
use super::{SolveError, Strategy};
use crate::base::{Point, Sample};
use crate::record::{Fate, SimplexId};

pub struct Manual {
    live: Vec<SimplexId>,
    probes: IntoIter<Point>,
}

impl Manual {
    pub fn new(live: Vec<SimplexId>, probes: Vec<Point>) -> Self {
        Self { live, probes: probes.into_iter() }
    }
}

impl Strategy for Manual {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        let Some(x) = self.probes.next().filter(|_| system.has_room_for(self.live.len())) else { return Ok(None) };
        let (top, tiles) = (system.top(), system.record.domain.tiles());
        let tile = tiles.iter().position(|tile| tile.nearest(x) == x).unwrap_or(0) as u16;
        let f = system.sample(x, tile)?;
        let (tip, now) = (system.record.cone.facets(Sample { x, f }), system.now());
        system.spend(10 * self.live.len())?;

        let mut fresh: Vec<SimplexId> = Vec::new();
        self.live.retain(|&id| {
            let facets = Point::new(system.record.facets(id));
            let is_reached = facets.iter().zip(tip.iter()).all(|(facet, tip)| facet < tip);
            if is_reached {
                for k in 0..tip.len() {
                    let mut child = facets;
                    child[k] = tip[k];
                    fresh.push(system.record.add_simplex(&child, id, system.record.life(id).tile, now));
                }
                system.record.retire(id, Fate::Reduced, now);
            }
            !is_reached
        });
        let reduced = self.live.len() + fresh.len();
        if system.best < top {
            self.live.retain(|id| system.survives(*id));
        }
        fresh.retain(|id| system.survives(*id));
        // One cone cuts many simplexes alike, so most of the parts lie in each other.
        system.drop_nested(&mut fresh);
        self.live.extend(fresh);
        let lowest = self.live.iter().map(|id| system.record.apex_height(*id)).fold(f64::INFINITY, f64::min);
        Ok(Some(system.census(reduced, self.live.len(), lowest)))
    }
}
