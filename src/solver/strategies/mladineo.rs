//! Mladineo's method (Section 8): evaluate where the envelope of round cones is lowest.
//!
//! The lowest point is found in a tree of boxes. A cone is lowest over a box at the farthest corner,
//! so the highest such value among the cones is a true lower bound there.

use std::convert::Infallible;

use crate::base::{Interval, Point, Region, Sample};
use crate::domain::distance_to_box;
use crate::search::{Cell, Effort, Inquiry, Queue, Search, Step};
use crate::solver::system::{Census, System};
use crate::solver::{SolveError, Strategy};

/// The envelope at the chosen point is within this share of the gap of its least value.
const TOLERANCE: f64 = 0.02;
const CELL_COST: u64 = 40;

/// The evaluations whose cones may be the highest somewhere in a box.
type Cones = Vec<u32>;

struct Node {
    region: [Interval; 2],
    /// A lower bound on the envelope over the region; infinite outside the domain.
    floor: f64,
    /// The index of the first of two halves.
    halves: Option<usize>,
    /// Only until it is halved.
    cones: Cones,
}

/// A queue that keeps the boxes it has halved, so that a new cone need visit only those that it raises.
struct Tree {
    nodes: Vec<Node>,
    /// From the root to the box last taken.
    path: Vec<usize>,
}

impl Queue<Cones> for &mut Tree {
    fn take(&mut self) -> Option<Cell<Cones>> {
        let mut index = 0;
        self.path = vec![index];
        while let Some(first) = self.nodes[index].halves {
            index = first + usize::from(self.nodes[first + 1].floor < self.nodes[first].floor);
            self.path.push(index);
        }
        let (Node { region, floor, cones, .. }, depth) = (&self.nodes[index], self.path.len() as u32 - 1);
        Some(Cell { region: Box::new(Region::new(region)), urgency: -floor, depth, notes: cones.clone() })
    }

    fn put(&mut self, halves: [Option<Cell<Cones>>; 2]) {
        let (first, parent) = (self.nodes.len(), self.path[self.path.len() - 1]);
        (self.nodes[parent].halves, self.nodes[parent].cones) = (Some(first), Vec::new());
        self.nodes.extend(halves.map(|half| match half {
            Some(Cell { region, urgency, notes, .. }) => Node::new(&region, -urgency, notes),
            None => Node::new(&[Interval::ZERO; 2], f64::INFINITY, Vec::new()),
        }));
        while let Some(ancestor) = self.path.pop() {
            self.gather(ancestor);
        }
    }
}

impl Node {
    fn new(region: &[Interval], floor: f64, cones: Cones) -> Self {
        Self { region: [region[0], region[1]], floor, halves: None, cones }
    }
}

impl Tree {
    /// Adds a cone to the boxes under `level` that it may raise. Returns how many it looked at.
    fn raise(&mut self, index: usize, cone: u32, heights: &impl Fn(&[Interval]) -> Interval, level: f64) -> usize {
        let node = &mut self.nodes[index];
        let over = heights(&node.region);
        if over.hi <= node.floor || node.floor > level {
            return 1;
        }
        node.floor = node.floor.max(over.lo);
        match node.halves {
            Some(first) if node.floor <= level => {
                let visited = self.raise(first, cone, heights, level) + self.raise(first + 1, cone, heights, level);
                self.gather(index);
                visited + 1
            }
            _ => {
                node.cones.push(cone);
                1
            }
        }
    }

    fn gather(&mut self, index: usize) {
        if let Some(first) = self.nodes[index].halves {
            let lower_half = self.nodes[first].floor.min(self.nodes[first + 1].floor);
            self.nodes[index].floor = self.nodes[index].floor.max(lower_half);
        }
    }
}

/// Halves the lowest box until it is small enough to stand for its middle.
struct Refinement<'s, 'a> {
    system: &'s System<'a>,
    tips: &'s [Sample],
    /// How many more boxes the budget has room for.
    room: usize,
}

impl Inquiry for Refinement<'_, '_> {
    type Notes = Cones;
    type Error = Infallible;

    fn examine(&mut self, mut cell: Cell<Cones>, effort: &mut Effort) -> Option<Cell<Cones>> {
        effort.spend((2 * cell.notes.len() + 4) as u64 * CELL_COST);
        self.room -= 1;
        let middle = cell.region.middle();
        if nearest_inside(self.system, middle).distance(&middle) > 0.5 * diagonal(&cell.region) {
            return None;
        }
        let heights = |cone: &u32| heights(&self.tips[*cone as usize], self.system.settings.slope, &cell.region);
        let floor = cell.notes.iter().map(|cone| heights(cone).lo).fold(-cell.urgency, f64::max);
        cell.notes.retain(|cone| heights(cone).hi >= floor);
        Some(Cell { urgency: -floor, ..cell })
    }

    fn choose(&mut self, cell: &Cell<Cones>, _: &mut Effort) -> Result<Step, Infallible> {
        let (system, floor) = (self.system, -cell.urgency);
        let allowed = (TOLERANCE * (system.best - floor)).max(system.margin());
        let is_small = 0.5 * system.settings.slope * diagonal(&cell.region) <= allowed;
        let axis = usize::from(cell.region[1].width() > cell.region[0].width());
        Ok(if is_small || floor > system.best || self.room < 2 { Step::Stop } else { Step::Halve { axis } })
    }
}

pub struct Envelope {
    tree: Tree,
    tips: Vec<Sample>,
    /// Where the envelope is lowest.
    next: Point,
}

impl Envelope {
    pub fn start(system: &mut System<'_>) -> Result<(Self, Census), SolveError> {
        let domain = &system.record.domain;
        let tree = Tree { nodes: vec![Node::new(&domain.bounds, f64::NEG_INFINITY, Vec::new())], path: Vec::new() };
        let mut envelope = Self { tree, tips: Vec::new(), next: domain.cover.centre };
        let census = envelope.evaluate(system)?;
        Ok((envelope, census))
    }

    /// Adds a cone, and finds the place for the next. R and E both count the cones, of which none is ever dropped.
    fn evaluate(&mut self, system: &mut System<'_>) -> Result<Census, SolveError> {
        let tip = Sample { x: self.next, f: system.sample(self.next, 0)? };
        let (slope, level) = (system.settings.slope, system.best + system.margin());
        let visited = self.tree.raise(0, self.tips.len() as u32, &|region| heights(&tip, slope, region), level);
        system.spend(visited as u64 * CELL_COST)?;
        self.tips.push(tip);

        let mut lowering = Refinement { system, tips: &self.tips, room: self.room(system) };
        let mut effort = system.effort(u64::MAX);
        let Ok(cell) = Search::new(&mut self.tree, &mut effort).run(&mut lowering);
        system.pay_for(&effort)?;
        self.next = cell.map_or(self.next, |cell| nearest_inside(system, cell.region.middle()));
        let lowest = self.tree.nodes[0].floor;
        Ok(system.census(self.tips.len(), if lowest > level { 0 } else { self.tips.len() }, lowest))
    }

    /// Boxes take the place of simplexes in the budget.
    fn room(&self, system: &System<'_>) -> usize {
        if system.has_room_for(1) { system.settings.max_simplexes.saturating_sub(self.tree.nodes.len()) } else { 0 }
    }
}

impl Strategy for Envelope {
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError> {
        if self.room(system) < 2 { Ok(None) } else { self.evaluate(system).map(Some) }
    }
}

/// The lowest and the highest that the cone under `tip` is over a region.
fn heights(tip: &Sample, slope: f64, region: &[Interval]) -> Interval {
    let reach = |axis: usize| (tip.x[axis] - region[axis].lo).max(region[axis].hi - tip.x[axis]);
    let farthest = (reach(0) * reach(0) + reach(1) * reach(1)).sqrt();
    Interval::new(tip.f - slope * farthest, tip.f - slope * distance_to_box(&tip.x, region))
}

fn diagonal(region: &[Interval]) -> f64 {
    libm::hypot(region[0].width(), region[1].width())
}

fn nearest_inside(system: &System<'_>, x: Point) -> Point {
    system.record.domain.nearest(x).unwrap_or(x)
}
