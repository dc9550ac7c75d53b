//! Evaluations at points that someone has chosen, one an iteration. Each cone cuts every simplex that it reaches.

use std::vec::IntoIter;

use crate::base::{Point, Sample};
use crate::record::{Fate, Record, SimplexId};
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy};

/// This share of a distance from the domain is given up to rounding.
const BLUR: f64 = 1e-6;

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
        if !system.has_room_for(self.live.len()) {
            return Ok(None);
        }
        let Some(x) = self.probes.next() else { return Ok(None) };
        let (top, tiles) = (system.top(), system.record.domain.tiles());
        let tile = tiles.iter().position(|tile| tile.nearest(x) == x).unwrap_or(0) as u16;
        let f = system.sample(x, tile)?;
        let (tip, now) = (system.record.cone.facets(Sample { x, f }), system.now());
        system.spend(60 * self.live.len() as u64)?;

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
        let mut lowest = f64::INFINITY;
        self.live.retain(|id| {
            let floor = floor_in_domain(&system.record, *id);
            let stays = floor <= system.best + system.margin();
            if stays {
                lowest = lowest.min(floor)
            } else {
                system.record.retire(*id, Fate::Outside, now.next())
            }
            stays
        });
        Ok(Some(system.census(reduced, self.live.len(), lowest)))
    }
}

/// How low a simplex reaches over the domain. No one can click on an apex outside it, so that must not hold the gap open.
fn floor_in_domain(record: &Record, id: SimplexId) -> f64 {
    let (apex, domain) = (record.apex(id), &record.domain);
    if domain.patchwork().is_some() {
        return apex.f;
    }
    let inward = domain.nearest(apex.x).unwrap_or(apex.x).minus(&apex.x);
    // The domain is convex, so it lies beyond the plane through its nearest point.
    let fastest = record.cone.directions.iter().map(|u| u.dot(&inward)).fold(0.0, f64::max);
    let is_clear = fastest > BLUR * domain.size();
    apex.f + if is_clear { (1.0 - BLUR) * record.cone.slope * inward.dot(&inward) / fastest } else { 0.0 }
}
