//! Finds the local minima on the domain, to mark them. They prove nothing: a grid can miss one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::floor::{Floor, Tracer};
use crate::base::{Extremes, Interval, Point, Sample, Watch};
use crate::domain::{Domain, Grid};
use crate::record::Record;
use crate::search::constrained::Constrained;
use crate::solver::{Objective, descent::descend};
use crate::study::Subject;
use crate::study::values::Evaluator;

const MOST_MINIMA: usize = 2_000;
const GRID_EFFORT: u64 = 30_000_000;
const DESCENT_EFFORT: u64 = 400_000_000;
const TRACING_EFFORT: u64 = 200_000_000;
/// The points of all floors together whose fate in a run is looked up.
const MOST_WATCHED: usize = 3_000;
/// Heights that differ by less than this share of f's range may be one level.
const SAME_LEVEL: f64 = 1e-6;
/// Descents that end closer than this share of a cell have found one well.
const SAME_PLACE: f64 = 0.25;
/// A floor is tested by descents from this many of its points. On a level one, none goes this many cells.
const PROBES_OF_FLOOR: usize = 5;
const FAR_DOWNHILL: f64 = 8.0;
/// A descent ends when its steps have shrunk by this factor, and one into a pole ends within `AT_POLE` cells of it.
const LAST_STEP: f64 = 1e-7;
const AT_POLE: f64 = 1e-5;
/// One that follows slopes costs about as much as this many values.
const STEPS_OF_DESCENT: u64 = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LocalMinimum {
    /// On a floor, the part that goes last, or else that nearest the best point.
    pub at: Sample,
    /// The curve or area of equally low points, if it is no single point.
    pub floor: Option<Arc<Floor>>,
    /// The first iteration in which no top covers any of it.
    pub eliminated_at: Option<usize>,
}

/// The local minima, lowest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Minima {
    pub found: Vec<LocalMinimum>,
    /// Whether there were too many to follow them all.
    pub is_partial: bool,
}

/// The wells that a grid shows. They depend on the subject and the domain alone, so runs can share them.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wells {
    found: Vec<LocalMinimum>,
    is_partial: bool,
    /// Of the grid's values.
    spread: f64,
}

impl LocalMinimum {
    fn traced_through(&self, record: &Record, most_points: usize) -> Self {
        let Some(floor) = &self.floor else {
            return Self { eliminated_at: record.uncovered_at(self.at.x), ..self.clone() };
        };
        let watched = floor.points.iter().step_by(floor.points.len() / most_points + 1).chain([&self.at.x]);
        let fates = watched.map(|x| (record.uncovered_at(*x), *x));
        // Of equals the last is taken, which is the point in hand.
        let (eliminated_at, x) = fates.max_by_key(|(gone, _)| gone.unwrap_or(usize::MAX)).unwrap_or((None, self.at.x));
        Self { at: Sample { x, ..self.at }, floor: self.floor.clone(), eliminated_at }
    }
}

impl Minima {
    pub(in crate::study) fn traced_through(&self, record: &Record, watch: &Watch) -> Self {
        let floors = self.found.iter().filter(|well| well.floor.is_some()).count();
        let most_points = MOST_WATCHED / floors.max(1) + 8;
        let wanted = self.found.iter().take_while(|_| !watch.is_cancelled());
        let found = wanted.map(|minimum| minimum.traced_through(record, most_points)).collect();
        Self { found, is_partial: self.is_partial }
    }

    /// How many go in the run, or would since they are more than `eps` above the lowest.
    pub fn to_lose(&self, eps: f64) -> usize {
        let is_lost = |well: &&LocalMinimum| well.eliminated_at.is_some() || well.at.f > self.found[0].at.f + eps;
        self.found.iter().filter(is_lost).count()
    }

    /// The iterations in which wells go, each as often as one does.
    pub fn losses(&self) -> impl Iterator<Item = usize> {
        self.found.iter().filter_map(|well| well.eliminated_at)
    }

    /// How many are still covered once `completed` iterations, counting iteration 0, are over.
    pub fn left_after(&self, completed: usize) -> usize {
        self.found.iter().filter(|minimum| minimum.eliminated_at.is_none_or(|i| i >= completed)).count()
    }
}

pub fn survey(subject: &Subject, domain: &Domain, watch: &Watch) -> Wells {
    if domain.n() == 0 {
        return Wells::default();
    }
    let mut finder = WellFinder::new(subject, domain, watch);
    let (seeds, range) = low_nodes(&finder.evaluator, &finder.grid);
    let mut wells = Wells { spread: range.width(), ..Wells::default() };
    for seed in seeds {
        wells.is_partial = wells.found.len() == MOST_MINIMA || finder.effort_left == 0 || watch.is_cancelled();
        if wells.is_partial {
            break;
        }
        // On a map a cell is small, and a node in one that a floor crosses can only lead down to that.
        if domain.n() > 2 || !wells.found.iter().flat_map(|well| &well.floor).any(|floor| floor.passes_near(&seed)) {
            finder.add_well_under(seed, &mut wells.found, wells.spread);
        }
    }
    wells
}

/// The run may have found a well too narrow for the grid.
pub fn with_best_point(surveyed: &Wells, subject: &Subject, record: &Record, watch: &Watch) -> Minima {
    let mut found = surveyed.found.clone();
    if record.n() > 0 && !record.iterations.is_empty() {
        let best = record.best(record.last()).x;
        if record.domain.contains(best) {
            WellFinder::new(subject, &record.domain, watch).add_well_under(best, &mut found, surveyed.spread);
        }
        for well in &mut found {
            let points = well.floor.iter().flat_map(|floor| &floor.points);
            well.at.x = points.least_by(|x| x.distance(&best)).map_or(well.at.x, |x| *x);
        }
    }
    found.sort_by(|a, b| a.at.f.total_cmp(&b.at.f));
    let is_partial = surveyed.is_partial || found.len() > MOST_MINIMA;
    found.truncate(MOST_MINIMA);
    Minima { found, is_partial }
}

/// The nodes that no neighbour is lower than, lowest first, and the range of all the nodes' values.
fn low_nodes(evaluator: &Evaluator, grid: &Grid) -> (Vec<Point>, Interval) {
    let (subject, domain, n) = (evaluator.subject, evaluator.domain, evaluator.domain.n());
    let nodes = grid.coordinates(1);
    let node = |index: usize| &nodes[n * index..][..n];
    let inside: Vec<usize> = (0..grid.count()).filter(|index| domain.contains(Point::new(node(*index)))).collect();
    let mut points: Vec<f64> = Vec::with_capacity(n * inside.len());
    inside.iter().for_each(|index| points.extend(node(*index)));
    let mut values = vec![f64::NAN; grid.count()];
    let found = subject.values(&domain.all_within_reach(points), n);
    inside.iter().zip(found).for_each(|(index, value)| values[*index] = value);
    if let Some(constrained) = &evaluator.constrained {
        keep_to_region(constrained, grid, &mut values);
    }
    let is_low = |index: &usize| {
        let straight = || (0..n).flat_map(|axis| grid.neighbours(*index, axis));
        let diagonal = (n == 2)
            .then(|| grid.neighbours(*index, 0).flat_map(|next| grid.neighbours(next, 1)))
            .into_iter()
            .flatten();
        values[*index].is_finite()
            && !straight().chain(diagonal).any(|other| values[other] < values[*index])
            // Nor is it on a plateau.
            && straight().any(|other| values[other] > values[*index])
    };
    let mut low: Vec<usize> = inside.iter().copied().filter(is_low).collect();
    low.sort_by(|a, b| values[*a].total_cmp(&values[*b]));
    (low.into_iter().map(|index| grid.node(index)).collect(), Interval::spanning(values))
}

/// A node next to the region takes the value at its edge, and one further out has none.
fn keep_to_region(constrained: &Constrained, grid: &Grid, values: &mut [f64]) {
    let n = constrained.whole.len();
    let points = grid.coordinates(1);
    let mut is_near = vec![true; values.len()];
    for limit in &constrained.limits {
        let levels = limit.program.values(&points, n);
        for (index, is_near) in is_near.iter_mut().enumerate() {
            let steps = (0..n).map(|axis| {
                grid.neighbours(index, axis).map(|other| (levels[other] - levels[index]).abs()).fold(0.0, f64::max)
            });
            *is_near =
                *is_near && (limit.excess(levels[index]) == 0.0 || limit.excess(levels[index]) <= steps.sum::<f64>());
        }
    }
    for (index, value) in values.iter_mut().enumerate() {
        let (node, reach) = (grid.node(index), 2.0 / (grid.side - 1) as f64);
        let allowed = if is_near[index] { constrained.project(node) } else { None };
        *value = allowed
            .filter(|x| constrained.share_between(x, &node) <= reach)
            .map_or(f64::NAN, |x| constrained.f.value(&x));
    }
}

struct WellFinder<'a> {
    evaluator: Evaluator<'a>,
    subject: &'a Subject,
    domain: &'a Domain,
    grid: Grid,
    cell: Point,
    effort_left: u64,
    tracer: Tracer<'a>,
}

impl<'a> WellFinder<'a> {
    fn new(subject: &'a Subject, domain: &'a Domain, watch: &Watch) -> Self {
        // The nodes of the grid, and how many of its cells make one of the lattice in which a floor is followed.
        let (nodes, stride) = match domain.n() {
            1 => (16_400, 16.0),
            2 => (66_100, 1.0),
            3 => (250_000, 3.0),
            _ => (250_000, 2.0),
        };
        // Each node near an edge of the region has to be brought onto it.
        let nodes = if subject.is_constrained() && domain.n() > 2 { nodes / 10 } else { nodes };
        let grid = Grid::with_at_most(nodes.min(watch.allows(GRID_EFFORT) / subject.cost()), &domain.bounds);
        let cell = grid.cell();
        let tracer = Tracer::new(subject, domain, cell.times(stride), watch.allows(TRACING_EFFORT));
        let evaluator = Evaluator::new(subject, domain).watched_by(watch);
        Self { evaluator, subject, domain, grid, cell, effort_left: watch.allows(DESCENT_EFFORT), tracer }
    }

    /// Goes down from `seed`, and adds the well there unless it is known.
    fn add_well_under(&mut self, seed: Point, known: &mut Vec<LocalMinimum>, spread: f64) {
        let (at, tolerance) = (self.descend_from(seed), SAME_LEVEL * spread);
        let is_it = |well: &LocalMinimum| match &well.floor {
            Some(floor) => floor.holds(&at, tolerance),
            None => self.cells_between(&well.at.x, &at.x) < SAME_PLACE,
        };
        match known.iter().position(is_it) {
            Some(index) if at.f < known[index].at.f - tolerance => known[index].at = at,
            None if at.f.is_finite() && !self.is_bottomless(at) => {
                let floor = self.tracer.floor_through(at.x).filter(|floor| !self.is_sloping(at.x, floor)).map(Arc::new);
                // Where a floor ends in a point, that may have been taken for a well of its own.
                known.retain(|well| floor.as_ref().is_none_or(|floor| !floor.holds(&well.at, tolerance)));
                known.push(LocalMinimum { at, floor, eliminated_at: None });
            }
            _ => {}
        }
    }
    /// The bottom of a valley may slope too gently to be told from a floor, except by walking down it.
    fn is_sloping(&mut self, bottom: Point, floor: &Floor) -> bool {
        let probes = floor.points.iter().rev().step_by(floor.points.len() / PROBES_OF_FLOOR + 1);
        probes.filter(|x| **x != bottom).any(|x| {
            let end = self.descend_from(*x).x;
            end.distance(&bottom) < SAME_PLACE * x.distance(&bottom) || self.cells_between(x, &end) > FAR_DOWNHILL
        })
    }

    fn descend_from(&mut self, x: Point) -> Sample {
        let x = match self.evaluator.admit(x) {
            None if self.subject.is_constrained() => return Sample { x, f: f64::NAN },
            admitted => admitted.unwrap_or(x),
        };
        let share = 0.5 / (self.grid.side - 1) as f64;
        let (start, is_bottom) = self.evaluator.along_constraints(Sample { x, f: self.evaluator.measure(&x) }, share);
        let steps = self.cell.times(0.5);
        let cost = 50 + self.subject.cost() * if self.evaluator.trusted_error().is_some() { 1 } else { 4 };
        if is_bottom {
            self.effort_left = self.effort_left.saturating_sub(STEPS_OF_DESCENT * cost);
            return start;
        }
        let measure = |x: &Point| {
            self.effort_left = self.effort_left.saturating_sub(cost);
            self.evaluator.measure(x)
        };
        descend(start, steps, LAST_STEP, |x| self.evaluator.admit(x), measure).pop().unwrap_or(start)
    }

    fn cells_between(&self, a: &Point, b: &Point) -> f64 {
        Point::from_fn(a.len(), |axis| (a[axis] - b[axis]) / self.cell[axis]).largest_magnitude()
    }

    /// A descent into a pole ends only because its steps run out.
    fn is_bottomless(&self, at: Sample) -> bool {
        let around = |axis: usize| Interval::around(at.x[axis], AT_POLE * self.cell[axis]);
        let around: Vec<Interval> = (0..at.x.len()).map(around).collect();
        let falls_away = |axis: usize| {
            let beside = self.domain.nearest(at.x.shifted(axis, 100.0 * AT_POLE * self.cell[axis]));
            beside.is_some_and(|x| (self.subject.value(&x) - at.f).abs() > 0.1 * at.f.abs())
        };
        self.subject.function().is_some_and(|f| f.range(&around).value.lo == f64::NEG_INFINITY)
            && (0..at.x.len()).any(falls_away)
    }
}
