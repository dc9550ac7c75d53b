//! The relatives of Section 8 that reduce only the deepest simplex: of the whole system
//! (Piyavskii-Shubert), or of each connected region (Basso).

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::record::{Record, SimplexId};
use crate::solver::system::{Census, System};
use crate::solver::{Method, SolveError, Strategy, regions};

/// A region up to this size is looked at for splits in every iteration.
const ALWAYS_REGROUPED: usize = 200;

/// Grouping compares overlapping pairs, which for more simplexes than this would take seconds.
const NEVER_REGROUPED: usize = 30_000;

/// Ordered so that a heap gives the lowest apex first, and the older of equals.
#[derive(Clone, Copy, PartialEq)]
pub struct ByDepth {
    pub height: f64,
    pub id: SimplexId,
}

impl ByDepth {
    pub fn new(record: &Record, id: SimplexId) -> Self {
        Self { height: record.apex_height(id), id }
    }
}

impl Eq for ByDepth {}

impl Ord for ByDepth {
    fn cmp(&self, other: &Self) -> Ordering {
        other.height.total_cmp(&self.height).then(other.id.cmp(&self.id))
    }
}

impl PartialOrd for ByDepth {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

struct Region {
    simplexes: BinaryHeap<ByDepth>,
    /// The children of this iteration's reduction.
    fresh: Vec<SimplexId>,
    reductions_since_grouped: usize,
}

impl Region {
    fn new(record: &Record, members: &[SimplexId]) -> Self {
        let simplexes = members.iter().map(|id| ByDepth::new(record, *id)).collect();
        Self { simplexes, fresh: Vec::new(), reductions_since_grouped: 0 }
    }

    /// Tops only shrink, so regions split and never join. A large one is looked at again only once
    /// a quarter of it has changed, which keeps the run from being quadratic.
    fn is_due_for_grouping(&self) -> bool {
        match self.simplexes.len() {
            ..=1 | NEVER_REGROUPED.. => false,
            ..=ALWAYS_REGROUPED => true,
            size => 4 * self.reductions_since_grouped >= size,
        }
    }
}

pub struct Deepest {
    regions: Vec<Region>,
}

impl Deepest {
    pub fn new(system: &System<'_>, live: &[SimplexId]) -> Self {
        Self { regions: vec![Region::new(&system.record, live)] }
    }

    fn regroup(&mut self, system: &mut System<'_>) -> Result<(), SolveError> {
        for region in std::mem::take(&mut self.regions) {
            if !region.is_due_for_grouping() {
                self.regions.push(region);
                continue;
            }
            let members: Vec<SimplexId> = region.simplexes.iter().map(|entry| entry.id).collect();
            let parts = regions::connected(&system.record, &members, system.best + system.margin());
            system.spend(parts.work)?;
            self.regions.extend(parts.members.iter().map(|part| Region::new(&system.record, part)));
        }
        Ok(())
    }

    fn count(&self) -> usize {
        self.regions.iter().map(|region| region.simplexes.len() + region.fresh.len()).sum()
    }
}

impl Strategy for Deepest {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if system.settings.method == Method::Basso {
            self.regroup(system)?;
        }
        if !system.has_room_for(self.regions.len()) {
            return Ok(None);
        }
        let (top, least_height) = (system.top(), system.least_height());
        for region in &mut self.regions {
            if let Some(deepest) = region.simplexes.peek().copied().filter(|entry| top - entry.height > least_height) {
                region.simplexes.pop();
                region.reductions_since_grouped += 1;
                system.reduce(deepest.id, &mut region.fresh)?;
            }
        }
        let reduced = self.count();
        system.spend(20 * if system.best < top { reduced } else { self.regions.len() } as u64)?;
        for region in &mut self.regions {
            if system.best < top {
                region.simplexes.retain(|entry| system.survives(entry.id));
            }
            system.eliminate(&mut region.fresh);
            region.simplexes.extend(region.fresh.drain(..).map(|id| ByDepth::new(&system.record, id)));
        }
        self.regions.retain(|region| !region.simplexes.is_empty());
        let depths = self.regions.iter().filter_map(|region| region.simplexes.peek()).map(|entry| entry.height);
        Ok(Some(system.census(reduced, self.count(), depths.fold(f64::INFINITY, f64::min))))
    }
}
