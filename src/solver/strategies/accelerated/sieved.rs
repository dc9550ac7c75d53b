//! System reduction that keeps only enough simplexes to hold the sieve's boxes.
//!
//! Every global minimiser is in a box, and in one of the simplexes that have that box in their care.
//! A cut hands each box to one child that is sure to hold it, or failing that to every child that
//! meets it. A child that is handed nothing goes.

use super::sieve::{FINE_SHARE, Sifted};
use super::{bound_top, eliminate, is_settled, tolerance};
use crate::base::{Interval, Point};
use crate::record::{Fate, SimplexId};
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy};

/// A simplex settles when the ball inside its top has a radius of this many widths of its boxes.
/// Smaller ones would mostly share their boxes, and so multiply.
const SETTLING_WIDTHS: f64 = 2.0;
/// With more simplexes than this, all settle.
const MOST_SIMPLEXES: usize = 1_000;
/// Of a simplex and a box, to be compared at the start.
const MOST_PAIRS: usize = 50_000_000;

/// A box, as the facet coordinates of the points over it that may be minima.
struct Patch {
    /// The least of each coordinate, at the box's floor.
    least: Point,
    /// The greatest of each, at height 0.
    greatest: Point,
    floor: f64,
    width: f64,
}

/// A simplex, and the patches in its care.
struct Keeper {
    id: SimplexId,
    patches: Vec<u32>,
}

pub struct Sieved {
    patches: Vec<Patch>,
    open: Vec<Keeper>,
    /// Every simplex that was alive at the last elimination, or has been made since.
    members: Vec<SimplexId>,
    /// Those that go at the next elimination, since they have no box.
    idle: Vec<SimplexId>,
}

impl Strategy for Sieved {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if !system.has_room_for(self.open.len()) {
            return Ok(None);
        }
        let mut fresh: Vec<Keeper> = Vec::new();
        for keeper in std::mem::take(&mut self.open) {
            let mut children: Vec<SimplexId> = Vec::new();
            system.reduce(keeper.id, &mut children)?;
            system.spend(10 * children.len() as u64 * keeper.patches.len() as u64)?;
            for child in &children {
                system.record.set_local_bound(*child, system.record.local_bound(keeper.id));
            }
            let parent = Point::new(system.record.facets(keeper.id));
            fresh.extend(self.hand_out(system, keeper.patches, &children, Some(parent)));
        }
        let is_crowded = fresh.len() > MOST_SIMPLEXES;
        for keeper in fresh {
            if self.stays_open(system, &keeper, is_crowded)? {
                self.open.push(keeper);
            }
        }
        let idle = self.idle.len();
        for id in self.idle.drain(..) {
            system.record.retire(id, Fate::Sieved, system.now().next());
        }
        let census = eliminate(system, &mut self.members);
        self.open.retain(|keeper| system.record.life(keeper.id).fate == Fate::Alive);
        Ok(Some(Census { reduced: census.reduced + idle, can_shrink: !self.open.is_empty(), ..census }))
    }
}

impl Sieved {
    /// Takes over the last system. `None` if there are too many simplexes and boxes to match, or
    /// the budget has no room to cut those that are needed.
    pub fn start(system: &mut System<'_>, cells: &[Sifted]) -> Option<Self> {
        let live: Vec<SimplexId> = system.record.system(system.record.last()).collect();
        if live.len().saturating_mul(cells.len()) > MOST_PAIRS {
            return None;
        }
        let patches: Vec<Patch> = cells.iter().map(|cell| Patch::of(system, cell)).collect();
        let mut sieved = Self { patches, open: Vec::new(), members: Vec::new(), idle: Vec::new() };
        // A simplex answers only for its own tile, so with tiles none can stand in for another.
        let anywhere = Point::from_fn(system.n() + 1, |_| f64::NEG_INFINITY);
        let parent = system.record.domain.tiling.is_none().then_some(anywhere);
        sieved.open = sieved.hand_out(system, (0..cells.len() as u32).collect(), &live, parent);
        system.has_room_for(sieved.open.len()).then(|| {
            system.record.first_sieved = Some(system.record.iterations.len());
            sieved
        })
    }

    /// Shares `patches` among `heirs`, which between them hold every minimum in the facets `parent`.
    /// With no parent, each heir gets all that it meets.
    fn hand_out(
        &mut self,
        system: &System<'_>,
        mut patches: Vec<u32>,
        heirs: &[SimplexId],
        parent: Option<Point>,
    ) -> Vec<Keeper> {
        let (record, margin, ceiling) = (&system.record, system.margin(), system.best + system.noise);
        patches.retain(|patch| self.patches[*patch as usize].floor <= ceiling);
        let meets = |id: SimplexId, patch: &u32| {
            let greatest = &self.patches[*patch as usize].greatest;
            record.facets(id).iter().zip(greatest.iter()).all(|(facet, most)| most + ceiling + 2.0 * margin >= *facet)
        };
        let holds = |id: SimplexId, patch: &u32| {
            let least = &self.patches[*patch as usize].least;
            let is_clear = |parent: &Point, k: usize, facet: f64| facet <= parent[k] || least[k] - margin >= facet;
            parent.as_ref().is_some_and(|parent| {
                record.facets(id).iter().enumerate().all(|(k, facet)| is_clear(parent, k, *facet))
            })
        };
        // Those that hold most choose first, so that few are needed.
        let mut order: Vec<SimplexId> = heirs.to_vec();
        order.sort_by_cached_key(|id| patches.iter().filter(|patch| !holds(*id, patch)).count());
        let choose = |id: SimplexId| Keeper { id, patches: patches.extract_if(.., |patch| holds(id, patch)).collect() };
        let mut keepers: Vec<Keeper> = order.into_iter().map(choose).collect();
        for keeper in &mut keepers {
            keeper.patches.extend(patches.iter().filter(|patch| meets(keeper.id, patch)));
        }
        self.idle.extend(keepers.extract_if(.., |keeper| keeper.patches.is_empty()).map(|keeper| keeper.id));
        self.members.extend(keepers.iter().map(|keeper| keeper.id));
        keepers
    }

    /// Finds a new simplex's local bound, and returns whether it is to be cut again.
    fn stays_open(&self, system: &mut System<'_>, keeper: &Keeper, is_crowded: bool) -> Result<bool, SolveError> {
        let (id, inherited) = (keeper.id, system.record.local_bound(keeper.id));
        let patches = || keeper.patches.iter().map(|patch| &self.patches[*patch as usize]);
        let width = patches().map(|patch| patch.width).fold(FINE_SHARE * system.record.domain.narrowest(), f64::max);
        let inradius = (system.best - system.record.apex_height(id)) / system.record.cone.facet_slope();
        let bound = bound_top(system, id)?;
        if is_crowded
            || inradius <= SETTLING_WIDTHS * width
            || is_settled(system, id)
            || bound > system.best + system.noise
        {
            let floor = patches().map(|patch| patch.floor).fold(f64::INFINITY, f64::min);
            system.record.set_local_bound(id, floor.max(bound).max(inherited));
            return Ok(false);
        }
        // A bound that would end the run is held back until the bracket has closed in on the minimisers.
        if system.best - bound > 2.0 * tolerance(system) {
            system.record.set_local_bound(id, bound.max(inherited));
        }
        Ok(true)
    }
}

impl Patch {
    fn of(system: &System<'_>, cell: &Sifted) -> Self {
        let (cone, sides) = (&system.record.cone, &cell.region);
        let coordinate = |k: usize| {
            let term =
                |axis: usize| (sides[axis] - Interval::point(cone.origin[axis])).scaled(cone.directions[k][axis]);
            (0..sides.len()).map(term).fold(Interval::ZERO, Interval::rough_sum).scaled(cone.facet_slope())
        };
        let coordinates: Vec<Interval> = (0..=sides.len()).map(coordinate).collect();
        Self {
            least: Point::from_fn(coordinates.len(), |k| cell.notes.floor + coordinates[k].lo),
            greatest: Point::from_fn(coordinates.len(), |k| coordinates[k].hi),
            floor: cell.notes.floor,
            width: sides.iter().map(|side| side.width()).fold(0.0, f64::max),
        }
    }
}
