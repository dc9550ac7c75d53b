//! Finds the local minima on the domain, to mark them. They prove nothing: a grid can miss one.

use crate::base::{Interval, Point, Sample, Watch};
use crate::domain::{Domain, grid_node};
use crate::record::Record;
use crate::solver::{Objective, descent::descend};
use crate::study::Subject;
use crate::study::values::Evaluator;
use crate::study::values::survey::grid_side;

const MOST_MINIMA: usize = 2_000;
const GRID_EFFORT: usize = 30_000_000;
const DESCENT_EFFORT: usize = 400_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocalMinimum {
    pub at: Sample,
    /// Whether it stands for a whole curve or area of equally low points.
    pub is_flat: bool,
    /// The first iteration in which no top covers it.
    pub eliminated_at: Option<usize>,
}

/// The local minima, lowest first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Minima {
    pub found: Vec<LocalMinimum>,
    /// Whether there were too many to follow them all.
    pub is_partial: bool,
}

impl Minima {
    pub(in crate::study) fn traced_through(&self, record: &Record, watch: &Watch) -> Self {
        let wanted = self.found.iter().take_while(|_| !watch.is_cancelled());
        let found = wanted.map(|minimum| LocalMinimum { eliminated_at: record.uncovered_at(minimum.at.x), ..*minimum });
        Self { found: found.collect(), is_partial: self.is_partial }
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

pub fn find(subject: &Subject, record: &Record, watch: &Watch) -> Minima {
    let (domain, n) = (&record.domain, record.n());
    if n == 0 {
        return Minima::default();
    }
    let nodes = if n == 1 {
        16_400
    } else if n == 2 {
        66_100
    } else {
        250_000
    };
    let side = grid_side(nodes.min(GRID_EFFORT / subject.cost()), n);
    let cell = Point::from_fn(n, |axis| domain.bounds[axis].width() / (side - 1) as f64);
    let mut finder =
        Finder { evaluator: Evaluator::new(subject, domain), subject, domain, cell, effort_left: DESCENT_EFFORT };
    let (mut seeds, range) = low_nodes(subject, domain, side);
    // The run may have found a well too narrow for the grid.
    let best = (!record.iterations.is_empty()).then(|| record.best(record.last()).x);
    seeds.splice(0..0, best.filter(|x| domain.contains(*x)));

    let mut minima = Minima::default();
    for seed in seeds {
        minima.is_partial = minima.found.len() == MOST_MINIMA || finder.effort_left == 0 || watch.is_cancelled();
        if minima.is_partial {
            break;
        }
        let at = finder.descend_from(seed);
        let is_new = !minima.found.iter().any(|known| finder.cells_between(&known.at.x, &at.x) < 0.25);
        if is_new && at.f.is_finite() && !finder.is_bottomless(at) {
            minima.found.push(LocalMinimum { at, is_flat: false, eliminated_at: None });
        }
    }
    minima.found.sort_by(|a, b| a.at.f.total_cmp(&b.at.f));
    let tolerance = 1e-9 * range.width();
    let levels = minima.found.chunk_by(|a, b| b.at.f - a.at.f <= tolerance);
    minima.found = levels.flat_map(|level| finder.merge_if_flat(level, tolerance, best)).collect();
    minima
}

/// The nodes that no neighbour is lower than, lowest first, and the range of all the nodes' values.
fn low_nodes(subject: &Subject, domain: &Domain, side: usize) -> (Vec<Point>, Interval) {
    let n = domain.n();
    let node = |index: usize| grid_node(&domain.bounds, side, index);
    let inside: Vec<usize> = (0..side.pow(n as u32)).filter(|index| domain.contains(node(*index))).collect();
    let points: Vec<f64> = inside
        .iter()
        .flat_map(|index| {
            let x = domain.within_reach(node(*index));
            (0..n).map(move |axis| x[axis])
        })
        .collect();
    let mut values = vec![f64::NAN; side.pow(n as u32)];
    inside.iter().zip(subject.values(&points, n)).for_each(|(index, value)| values[*index] = value);

    let neighbours = |index: usize, axis: usize| {
        let (stride, place) = (side.pow(axis as u32), index / side.pow(axis as u32) % side);
        [(place > 0).then(|| index - stride), (place + 1 < side).then_some(index + stride)].into_iter().flatten()
    };
    let is_low = |index: &usize| {
        let straight = || (0..n).flat_map(|axis| neighbours(*index, axis));
        let diagonal =
            (n == 2).then(|| neighbours(*index, 0).flat_map(|next| neighbours(next, 1))).into_iter().flatten();
        let is_plateau = straight().all(|other| values[other] == values[*index] || values[other].is_nan());
        values[*index].is_finite()
            && !straight().chain(diagonal).any(|other| values[other] < values[*index])
            && !is_plateau
    };
    let mut low: Vec<usize> = inside.iter().copied().filter(is_low).collect();
    low.sort_by(|a, b| values[*a].total_cmp(&values[*b]));
    (low.into_iter().map(node).collect(), Interval::spanning(values))
}

struct Finder<'a> {
    evaluator: Evaluator<'a>,
    subject: &'a Subject,
    domain: &'a Domain,
    cell: Point,
    effort_left: usize,
}

impl Finder<'_> {
    fn descend_from(&mut self, x: Point) -> Sample {
        let x = self.domain.nearest(x).unwrap_or(x);
        let start = Sample { x, f: self.evaluator.measure(&x) };
        let steps = Point::zero(x.len()).moved(&self.cell, 0.5);
        let cost = 50 + self.subject.cost() * if self.evaluator.trusted_error().is_some() { 1 } else { 4 };
        let path = descend(
            start,
            steps,
            1e-7,
            |x| self.domain.nearest(x),
            |x| {
                self.effort_left = self.effort_left.saturating_sub(cost);
                self.evaluator.measure(x)
            },
        );
        path[path.len() - 1]
    }

    fn cells_between(&self, a: &Point, b: &Point) -> f64 {
        Point::from_fn(a.len(), |axis| (a[axis] - b[axis]) / self.cell[axis]).largest_magnitude()
    }

    /// A descent into a pole ends only because its steps run out.
    fn is_bottomless(&self, at: Sample) -> bool {
        let around: Vec<Interval> =
            (0..at.x.len()).map(|axis| Interval::around(at.x[axis], 1e-5 * self.cell[axis])).collect();
        let falls_away = || {
            let near = (0..at.x.len()).filter_map(|axis| {
                self.domain.nearest(Point::from_fn(at.x.len(), |other| {
                    at.x[other] + f64::from(other == axis) * 1e-3 * self.cell[axis]
                }))
            });
            near.map(|x| self.subject.value(&x)).any(|value| (value - at.f).abs() > 0.1 * at.f.abs())
        };
        self.subject.heights.is_none()
            && self.subject.program().range(&around).value.lo == f64::NEG_INFINITY
            && falls_away()
    }

    /// Equally low minima count as one if there is another between the closest two.
    fn merge_if_flat(&mut self, level: &[LocalMinimum], tolerance: f64, best: Option<Point>) -> Vec<LocalMinimum> {
        let first = level[0].at;
        let pairs =
            level.iter().take(8).flat_map(|a| level.iter().filter(move |b| *b != a).map(move |b| (a.at.x, b.at.x)));
        let closest = pairs.min_by(|a, b| self.cells_between(&a.0, &a.1).total_cmp(&self.cells_between(&b.0, &b.1)));
        let is_flat = closest.is_some_and(|(a, b)| {
            let between = self.descend_from(a.towards(&b, 0.5));
            let apart = self.cells_between(&between.x, &a).min(self.cells_between(&between.x, &b));
            (between.f - first.f).abs() <= tolerance && apart > 0.25 * self.cells_between(&a, &b)
        });
        let from_best = |minimum: &&LocalMinimum| best.map_or(0.0, |best| minimum.at.x.distance(&best));
        match level.iter().min_by(|a, b| from_best(a).total_cmp(&from_best(b))) {
            Some(one) if is_flat => vec![LocalMinimum { is_flat, ..*one }],
            _ => level.to_vec(),
        }
    }
}
