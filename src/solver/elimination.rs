//! Definition 4.4, system elimination, and the further grounds that a box or a tile gives.

use super::system::{Census, System};
use crate::base::Point;
use crate::domain::{Shape, StandardDomain};
use crate::record::{Fate, SimplexId};

impl System<'_> {
    /// Truncates at the best value and drops what is then empty.
    pub fn eliminate(&mut self, live: &mut Vec<SimplexId>) -> Census {
        let reduced = live.len();
        let mut lowest = f64::INFINITY;
        live.retain(|id| {
            let stays = self.survives(*id);
            if stays {
                lowest = lowest.min(self.record.apex_height(*id));
            }
            stays
        });
        if self.settings.drop_nested {
            self.drop_nested(live);
        }
        self.census(reduced, live.len(), lowest)
    }

    /// Retires the simplex at this iteration's elimination, if there is a reason to.
    #[inline]
    pub fn survives(&mut self, id: SimplexId) -> bool {
        let reason = self.reason_to_discard(id);
        if let Some(fate) = reason {
            self.record.retire(id, fate, self.now().next());
        }
        reason.is_none()
    }

    #[inline]
    pub fn reason_to_discard(&self, id: SimplexId) -> Option<Fate> {
        if self.record.apex_height(id) > self.best + self.margin() {
            Some(Fate::AboveBest)
        } else if !self.record.domain.is_standard() && self.misses_domain(id) {
            Some(Fate::Outside)
        } else if self.record.local_bound(id) > self.best + self.noise {
            Some(if self.record.local_bound(id) == f64::INFINITY { Fate::Forbidden } else { Fate::LocalBound })
        } else {
            None
        }
    }

    /// Looks for a plane between the top and the domain, among the faces of either.
    fn misses_domain(&self, id: SimplexId) -> bool {
        let (cone, domain) = (&self.record.cone, &self.record.domain);
        let level = self.best + self.margin();
        let facets = self.record.facets(id);
        if facets.iter().enumerate().any(|(k, facet)| level + cone.facet_slope() * domain.support(k) < *facet) {
            return true;
        }
        let apex = cone.apex(facets);
        let is_in_bounds = domain.bounds.iter().zip(apex.x.iter()).all(|(range, at)| range.contains(*at));
        if is_in_bounds && domain.tiling.is_none() && domain.fills_bounds() {
            return false;
        }
        let radius = (level - apex.f).max(0.0) / cone.slope;
        let beyond = |normal: &Point, centre: &Point, support: f64| {
            let nearest_corner = cone.directions.iter().map(|u| u.dot(normal)).fold(0.0, f64::min);
            normal.dot(&apex.x.minus(centre)) + radius * nearest_corner > support
        };
        let misses_shape = match &domain.shape {
            Shape::Disc { centre, radius } => beyond(&apex.x.minus(centre), centre, radius * apex.x.distance(centre)),
            _ => domain.bounds.iter().enumerate().any(|(axis, range)| {
                !range.contains(apex.x[axis]) && cone.extent(&apex, level, axis).meet(*range).is_empty()
            }),
        };
        let misses_tile = |tile: &StandardDomain| {
            let normal = apex.x.minus(&tile.nearest(apex.x));
            beyond(&normal, &tile.centre, tile.support(&normal))
        };
        misses_shape
            || (domain.tiling.is_some() && misses_tile(&domain.tiles()[usize::from(self.record.life(id).tile)]))
    }

    /// Drops each of `candidates` that lies in another live simplex of its tile.
    ///
    /// Copies made by different routes differ by rounding, so the test has a margin, and the
    /// simplex that stays is widened to hold the one that goes.
    pub fn drop_nested(&mut self, candidates: &mut Vec<SimplexId>) {
        for &id in candidates.iter().rev() {
            if self.spend(0).is_err() || !self.has_room_for(0) {
                break;
            }
            let facets = self.record.facets(id);
            let apex = Point::from_fn(facets.len(), |k| facets[k] + self.margin());
            let root = SimplexId(self.record.life(id).tile.into());
            let mut container: Option<SimplexId> = None;
            let work = self.lineage.visit_containers(&self.record, root, &apex, |other| {
                container = (other != id).then_some(other);
                container.is_none()
            });
            self.work += work as u64;
            if let Some(container) = container {
                self.record.widen(container, id);
                self.record.retire(id, Fate::Nested, self.now().next());
            }
        }
        candidates.retain(|id| self.record.life(*id).fate == Fate::Alive);
    }
}
