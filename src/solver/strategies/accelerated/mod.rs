//! Acceleration, which is not in the paper.
//!
//! A few simplexes are cut by `complete` reduction and bounded one by one. Where they would pile up,
//! a `sieve` first finds the boxes in which a minimiser may lie, and the `sieved` run keeps only
//! enough simplexes to hold those.

mod complete;
mod sieve;
mod sieved;

use crate::base::{Interval, MAX_N, Point};
use crate::record::{Fate, SimplexId};
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy, descent};
use complete::Complete;
use sieved::Sieved;

/// With two variables the wells are there to be watched, so the sieve waits for this many simplexes.
const CROWDED_MAP: usize = 1_000;
/// A local search begins with steps of this share of the domain, and ends when they have shrunk by `LAST_STEP`.
const FIRST_STEP: f64 = 0.01;
const LAST_STEP: f64 = 1e-6;

#[derive(Default)]
pub struct Accelerated {
    complete: Complete,
    sieved: Option<Sieved>,
    has_tried_sieve: bool,
}

impl Strategy for Accelerated {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if !system.has_room_for(1) {
            return Ok(None);
        }
        let is_crowded = system.record.iterations.last().is_some_and(|row| row.accelerated && row.kept > CROWDED_MAP);
        if !self.has_tried_sieve && (system.n() > 2 || (system.n() == 2 && is_crowded)) {
            self.has_tried_sieve = true;
            self.sieved = sieve::sieve(system)?.and_then(|boxes| Sieved::start(system, &boxes));
        }
        match &mut self.sieved {
            Some(sieved) => sieved.iterate(system),
            None => self.complete.iterate(system),
        }
    }
}

/// Keeps the `members` that survive elimination. They are bounded by their apexes and their local bounds.
fn eliminate(system: &mut System<'_>, members: &mut Vec<SimplexId>) -> Census {
    members.retain(|id| system.record.life(*id).fate == Fate::Alive);
    let reduced = members.len();
    members.retain(|id| system.survives(*id));
    let lowest_with = |margin: f64| {
        let floor = |id: &SimplexId| (system.record.apex_height(*id) - margin).max(system.record.local_bound(*id));
        members.iter().map(floor).fold(f64::INFINITY, f64::min)
    };
    let (lowest, lower_bound) = (lowest_with(0.0), lowest_with(system.margin()));
    Census { reduced, kept: members.len(), lowest, lower_bound, can_shrink: true }
}

/// A lower bound that is less than this under the best value needs no more work.
fn tolerance(system: &System<'_>) -> f64 {
    (system.settings.eps - system.noise).max(4.0 * system.noise)
}

fn is_settled(system: &System<'_>, id: SimplexId) -> bool {
    let tallness = system.best - system.record.apex_height(id);
    let gap = (tallness + system.margin()).min(system.best - system.record.local_bound(id));
    gap < tolerance(system) || tallness <= system.least_height()
}

/// A lower bound on f over the top; minus infinity if the objective has none.
fn bound_top(system: &mut System<'_>, id: SimplexId) -> Result<f64, SolveError> {
    let region = top_bounds(system, id);
    let Some(bound) = system.objective.local_bound(&region[..system.n()], system.best + system.noise) else {
        return Ok(f64::NEG_INFINITY);
    };
    system.record.interval_evaluations += bound.evaluations;
    system.spend(bound.work)?;
    Ok(bound.value)
}

/// A box around the part of the top that may hold a minimiser.
fn top_bounds(system: &System<'_>, id: SimplexId) -> [Interval; MAX_N] {
    let (record, apex) = (&system.record, system.record.apex(id));
    let tile = record.domain.tiling.as_ref().map(|tiling| tiling.chosen[usize::from(record.life(id).tile)].bounds());
    let mut region = [Interval::ZERO; MAX_N];
    for (axis, range) in region.iter_mut().enumerate().take(record.n()) {
        *range = record.cone.extent(&apex, system.best + 2.0 * system.margin(), axis);
        if let Some(tile) = &tile {
            *range = range.confined(tile[axis]);
        }
        if !record.domain.is_standard() {
            *range = range.confined(record.domain.bounds[axis]);
        }
    }
    region
}

/// On a long thin box or in a narrow valley the best value lags, and nothing settles. A local
/// search mends that; its evaluations are counted like any others. With constraints, one has been made already.
fn search_from_best(system: &mut System<'_>) -> Result<(), SolveError> {
    if let Some(known) = system.objective.lowest_known() {
        return if known.f < system.best { system.sample(known.x, 0).map(drop) } else { Ok(()) };
    }
    let start = system.best_point();
    let tile = system.record.probes[system.best_evaluation()].tile;
    let domain = system.record.domain.clone();
    let steps = Point::from_fn(domain.n(), |axis| FIRST_STEP * domain.bounds[axis].width());
    let mut failure: Option<SolveError> = None;
    let value = |x: &Point| match failure {
        Some(_) => f64::INFINITY,
        None => system.sample(*x, tile).unwrap_or_else(|error| {
            failure = Some(error);
            f64::INFINITY
        }),
    };
    descent::descend(start, steps, LAST_STEP, |x| Some(domain.site(domain.within_reach(x), tile.into())), value);
    failure.map_or(Ok(()), Err)
}
