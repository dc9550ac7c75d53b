//! Mladineo's method (Section 8): evaluate where the envelope of round cones is lowest.
//!
//! The lowest point is found in a tree of boxes. A cone is lowest over a box at the farthest corner,
//! so the highest such value among the cones is a true lower bound there.

use crate::base::{Interval, Point, Sample};
use crate::domain::{distance_to_box, middle_of_box};
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy};

/// The envelope at the chosen point is within this share of the gap of its least value.
const TOLERANCE: f64 = 0.02;
const CELL_COST: usize = 40;

struct Cell {
    region: [Interval; 2],
    /// A lower bound on the envelope over the region; infinite outside the domain.
    floor: f64,
    /// The index of the first of two halves.
    halves: Option<usize>,
    /// The evaluations whose cones may be the highest somewhere in an undivided cell.
    cones: Vec<u32>,
}

pub struct Envelope {
    cells: Vec<Cell>,
    tips: Vec<Sample>,
    slope: f64,
}

impl Envelope {
    pub fn start(system: &mut System<'_>) -> Result<(Self, Census), SolveError> {
        let domain = system.record.domain.clone();
        let root = Cell {
            region: [domain.bounds[0], domain.bounds[1]],
            floor: f64::NEG_INFINITY,
            halves: None,
            cones: Vec::new(),
        };
        let mut envelope = Self { cells: vec![root], tips: Vec::new(), slope: system.settings.slope };
        envelope.evaluate(system, domain.cover.centre)?;
        let census = envelope.census(system)?;
        Ok((envelope, census))
    }

    fn evaluate(&mut self, system: &mut System<'_>, x: Point) -> Result<(), SolveError> {
        self.tips.push(Sample { x, f: system.sample(x, 0)? });
        let visited = self.raise(0, self.tips.len() as u32 - 1, system.best + system.margin());
        system.spend(visited * CELL_COST)
    }

    /// The lowest and the highest that a cone is over a region.
    fn heights(&self, cone: u32, region: &[Interval; 2]) -> Interval {
        let tip = &self.tips[cone as usize];
        let reach = |axis: usize| (tip.x[axis] - region[axis].lo).max(region[axis].hi - tip.x[axis]);
        let farthest = (reach(0).powi(2) + reach(1).powi(2)).sqrt();
        Interval::new(tip.f - self.slope * farthest, tip.f - self.slope * distance_to_box(&tip.x, region))
    }

    /// Adds a cone to the cells that it may raise. Returns how many it looked at.
    fn raise(&mut self, index: usize, cone: u32, level: f64) -> usize {
        let heights = self.heights(cone, &self.cells[index].region);
        let cell = &mut self.cells[index];
        if heights.hi <= cell.floor || cell.floor > level {
            return 1;
        }
        cell.floor = cell.floor.max(heights.lo);
        let Some(first) = cell.halves.filter(|_| cell.floor <= level) else {
            cell.cones.push(cone);
            return 1;
        };
        let visited = 1 + self.raise(first, cone, level) + self.raise(first + 1, cone, level);
        self.gather(index, first);
        visited
    }

    fn gather(&mut self, index: usize, first_half: usize) {
        let lower_half = self.cells[first_half].floor.min(self.cells[first_half + 1].floor);
        self.cells[index].floor = self.cells[index].floor.max(lower_half);
    }

    fn divide(&mut self, index: usize, system: &mut System<'_>) -> Result<(), SolveError> {
        let first = self.cells.len();
        let cones = std::mem::take(&mut self.cells[index].cones);
        let whole = self.cells[index].region;
        let axis = usize::from(whole[1].width() > whole[0].width());
        for half in whole[axis].halves() {
            let mut region = whole;
            region[axis] = half;
            let middle = middle_of_box(&region);
            let is_outside = nearest_inside(system, middle).distance(&middle) > 0.5 * diagonal(&region);
            let floors = cones.iter().map(|cone| self.heights(*cone, &region).lo);
            let floor = if is_outside { f64::INFINITY } else { floors.fold(self.cells[index].floor, f64::max) };
            let relevant = cones.iter().copied().filter(|cone| self.heights(*cone, &region).hi >= floor);
            self.cells.push(Cell { region, floor, halves: None, cones: relevant.collect() });
        }
        self.cells[index].halves = Some(first);
        system.spend((4 * cones.len() + 8) * CELL_COST)
    }

    /// Divides the lowest cell until it is small enough to stand for its middle, and returns it.
    fn lowest_cell(&mut self, system: &mut System<'_>) -> Result<usize, SolveError> {
        let mut path: Vec<usize> = vec![0];
        loop {
            let index = path[path.len() - 1];
            if let Some(first) = self.cells[index].halves {
                path.push(first + usize::from(self.cells[first + 1].floor < self.cells[first].floor));
                continue;
            }
            let cell = &self.cells[index];
            let allowed = (TOLERANCE * (system.best - cell.floor)).max(system.margin());
            if 0.5 * self.slope * diagonal(&cell.region) <= allowed
                || cell.floor > system.best
                || !self.has_room(system)
            {
                return Ok(index);
            }
            self.divide(index, system)?;
            for ancestor in path.drain(..).rev() {
                self.gather(ancestor, self.cells[ancestor].halves.unwrap_or_default());
            }
            path.push(0);
        }
    }

    /// Cells take the place of simplexes in the budget.
    fn has_room(&self, system: &System<'_>) -> bool {
        self.cells.len() + 2 <= system.settings.max_simplexes && system.has_room_for(1)
    }

    /// R and E both count the cones, of which none is ever dropped.
    fn census(&mut self, system: &mut System<'_>) -> Result<Census, SolveError> {
        self.lowest_cell(system)?;
        let lowest = self.cells[0].floor;
        let kept = if lowest > system.best + system.margin() { 0 } else { self.tips.len() };
        Ok(system.census(self.tips.len(), kept, lowest))
    }
}

impl Strategy for Envelope {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if !self.has_room(system) {
            return Ok(None);
        }
        let lowest = self.lowest_cell(system)?;
        self.evaluate(system, nearest_inside(system, middle_of_box(&self.cells[lowest].region)))?;
        self.census(system).map(Some)
    }
}

fn diagonal(region: &[Interval; 2]) -> f64 {
    region[0].width().hypot(region[1].width())
}

fn nearest_inside(system: &System<'_>, x: Point) -> Point {
    system.record.domain.nearest(x).unwrap_or(x)
}
