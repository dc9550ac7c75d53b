//! Complete reduction, with local bounds.
//!
//! Each evaluation cuts every simplex that its cone reaches, and children that lie in another are
//! never made. A lower bound on f over each top discards the simplex if it is above the best value,
//! and settles it if it is within ε: a settled simplex stays in the bracket and is not cut again.

use std::collections::BinaryHeap;

use super::{bound_top, eliminate, is_settled, search_from_best};
use crate::base::Point;
use crate::record::cone::height_of;
use crate::record::{Fate, Outcome, Record, SimplexId};
use crate::solver::strategies::deepest::ByDepth;
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy};

/// With more open simplexes than this, a better best value is worth a local search.
const CROWDED: usize = 20_000;

#[derive(Default)]
pub struct Complete {
    /// The copy of each tile's initial simplex from which the cuts are replayed.
    roots: Vec<SimplexId>,
    open: BinaryHeap<ByDepth>,
    /// Every simplex that was alive at the last elimination, or has been made since.
    members: Vec<SimplexId>,
    reached: Vec<SimplexId>,
    searched_from: Option<usize>,
}

impl Strategy for Complete {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if self.roots.is_empty() && !self.replay(system)? {
            return Ok(None);
        }
        if self.open.len() > CROWDED && self.searched_from != Some(system.best_evaluation()) {
            search_from_best(system)?;
            self.searched_from = Some(system.best_evaluation());
        }
        let n = system.n() as f64;
        let tallest = self.deepest_open(system).map_or(0.0, |deepest| system.top() - deepest.height);
        while let Some(deepest) = self.deepest_open(system)
            && system.best - deepest.height > tallest * n / (n + 1.0)
            && system.has_room_for(1)
        {
            self.open.pop();
            self.reduce_completely(system, deepest.id)?;
        }
        let census = eliminate(system, &mut self.members);
        Ok(Some(Census { can_shrink: self.deepest_open(system).is_some(), ..census }))
    }
}

impl Complete {
    /// Rebuilds the system by letting every evaluation so far cut all that it reaches.
    /// Returns false, leaving the old system as it was, if the budget runs out on the way.
    fn replay(&mut self, system: &mut System<'_>) -> Result<bool, SolveError> {
        let now = system.now();
        let old: Vec<SimplexId> = system.record.system(system.record.last()).collect();
        for tile in 0..system.record.domain.tiles().len() as u16 {
            let facets = Point::new(system.record.facets(SimplexId(tile.into())));
            let root = system.record.add_simplex(&facets, SimplexId::NONE, tile, now);
            self.roots.push(root);
            self.admit(system, root)?;
        }
        for evaluation in system.record.initial_evaluations()..system.record.probes.len() {
            if !system.has_room_for(1) {
                self.members.iter().for_each(|id| system.record.retire(*id, Fate::Rebuilt, now));
                return Ok(false);
            }
            let probe = system.record.probes[evaluation];
            if let Some(target) = probe.target.some() {
                self.cut(system, target, probe.height - system.record.apex_height(target))?;
            }
        }
        old.into_iter().for_each(|id| system.record.retire(id, Fate::Rebuilt, now));
        Ok(true)
    }

    fn deepest_open(&mut self, system: &mut System<'_>) -> Option<ByDepth> {
        while let Some(&deepest) = self.open.peek() {
            let id = deepest.id;
            if system.record.life(id).fate == Fate::Alive && !system.lineage.is_closed(id) {
                if !is_settled(system, id) {
                    return Some(deepest);
                }
                system.lineage.close(id);
            }
            self.open.pop();
        }
        None
    }

    fn reduce_completely(&mut self, system: &mut System<'_>, target: SimplexId) -> Result<(), SolveError> {
        let finding = system.evaluate_above(target, system.best)?;
        if finding.outcome == Outcome::BelowApex {
            system.record.retire(target, Fate::Emptied, system.now());
        }
        let first_new = self.members.len();
        self.cut(system, target, finding.rise)?;
        // If the graph touches the apex there is nothing to cut, now or later.
        if system.record.life(target).fate == Fate::Alive {
            system.lineage.close(target);
        }
        for id in &self.members[first_new..] {
            if is_settled(system, *id) {
                system.lineage.close(*id);
            }
        }
        Ok(())
    }

    /// Removes the cone whose tip is `rise` above the apex of `target` from every open simplex.
    fn cut(&mut self, system: &mut System<'_>, target: SimplexId, rise: f64) -> Result<(), SolveError> {
        let (tile, now) = (system.record.life(target).tile, system.now());
        let tip = Point::from_fn(system.n() + 1, |k| system.record.facets(target)[k] + rise);
        let mut reached = std::mem::take(&mut self.reached);
        reached.clear();
        let work = system.lineage.visit_containers(&system.record, self.roots[usize::from(tile)], &tip, |id| {
            reached.push(id);
            true
        });
        system.spend(work as u64 + (reached.len() as u64).pow(2) * tip.len() as u64)?;
        for &id in &reached {
            let facets = Point::new(system.record.facets(id));
            // A cut is never owed, so one that the budget cannot pay for is left out.
            if facets.iter().zip(tip.iter()).any(|(facet, tip)| facet >= tip) || !system.has_room_for(1) {
                continue;
            }
            let (mut fate, nested) = (Fate::Emptied, nested_children(&system.record, id, &reached));
            for k in 0..tip.len() {
                let mut child = facets;
                child[k] = tip[k];
                if height_of(&child) <= system.best + system.margin() {
                    fate = Fate::Reduced;
                    if nested >> k & 1 == 0 {
                        let child = system.record.add_simplex(&child, id, tile, now);
                        self.admit(system, child)?;
                    }
                }
            }
            system.record.retire(id, fate, now);
        }
        self.reached = reached;
        Ok(())
    }

    /// Finds a new simplex's local bound, and opens it unless it is already bound to go.
    fn admit(&mut self, system: &mut System<'_>, id: SimplexId) -> Result<(), SolveError> {
        self.members.push(id);
        let inherited = system.record.local_bound(system.record.life(id).parent);
        system.record.set_local_bound(id, inherited);
        if system.reason_to_discard(id).is_none() {
            let mut bound = bound_top(system, id)?;
            // One lucky evaluation would otherwise settle a top that still covers every well.
            if bound <= system.best + system.noise && is_wide(system, id) {
                bound -= 2.0 * system.settings.eps;
            }
            system.record.set_local_bound(id, bound.max(inherited));
            if system.record.local_bound(id) <= system.best + system.noise {
                self.open.push(ByDepth::new(&system.record, id));
                return Ok(());
            }
        }
        system.lineage.close(id);
        Ok(())
    }
}

/// Whether the top takes up much of a graph or a map.
fn is_wide(system: &System<'_>, id: SimplexId) -> bool {
    let record = &system.record;
    matches!(record.n(), 1 | 2)
        && record.cone.extent(&record.apex(id), system.best, 0).width() > record.domain.size() / 16.0
}

/// A bit for each child of `id` that lies in another of the `reached` simplexes, and so in a part of
/// that one after the cut. Of two equal children, that of the older simplex stays.
fn nested_children(record: &Record, id: SimplexId, reached: &[SimplexId]) -> u32 {
    let facets = record.facets(id);
    let mut nested = 0;
    for &other in reached {
        let (mut higher, mut lower) = (0_u32, 0_u32);
        for (k, (theirs, ours)) in record.facets(other).iter().zip(facets).enumerate() {
            higher |= u32::from(theirs > ours) << k;
            lower |= u32::from(theirs < ours) << k;
        }
        // Child k has a new facet k, which is above that of any simplex reached.
        nested |= match higher {
            _ if lower == 0 && other >= id => 0,
            0 if lower.is_power_of_two() && other > id => !lower,
            0 => u32::MAX,
            _ if higher.is_power_of_two() => higher,
            _ => 0,
        };
    }
    nested
}
