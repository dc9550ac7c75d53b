//! The local finish that Section 7 calls for: a local search in each region that survives.

use serde::{Deserialize, Serialize};

use crate::base::{Extremes, Point, Sample, Watch};
use crate::record::{Record, SimplexId};
use crate::solver::{Objective, descent::descend, regions};
use crate::study::values::Evaluator;

/// Larger systems are thinned evenly to this many simplexes.
const MOST_SIMPLEXES: usize = 6_000;
const MOST_MINIMISERS: usize = 200;
const EFFORT: u64 = 500_000_000;
/// A search begins with steps of this share of the domain, and ends when they have shrunk by `LAST_STEP`.
const FIRST_STEP: f64 = 1e-3;
const LAST_STEP: f64 = 1e-9;
/// A rise under this share of the heights about it does not part two wells.
const LEAST_HILL: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Minimiser {
    /// Ever lower points, from where the search began.
    pub path: Vec<Sample>,
}

impl Minimiser {
    pub fn end(&self) -> Sample {
        self.path[self.path.len() - 1]
    }
}

#[derive(Clone, Copy)]
struct Start {
    at: Sample,
    /// `None` for a point that belongs to no region.
    region: Option<usize>,
}

/// The distinct minimisers, lowest first.
pub fn polish(evaluator: &Evaluator, record: &Record, watch: &Watch) -> Vec<Minimiser> {
    let domain = &record.domain;
    if record.n() == 0 {
        return Vec::new();
    }
    let steps = Point::from_fn(record.n(), |axis| FIRST_STEP * domain.bounds[axis].width());
    let mut effort_left = EFFORT;
    let mut value = |x: &Point| {
        effort_left = effort_left.saturating_sub(evaluator.subject.cost() + 50);
        if effort_left == 0 || watch.is_cancelled() { f64::INFINITY } else { evaluator.measure(x) }
    };
    let rounding = |x: Point| Some(2.0 * evaluator.read(x).error()).filter(|error| error.is_finite()).unwrap_or(0.0);
    let mut searched_regions: Vec<usize> = Vec::new();
    let mut found: Vec<Minimiser> = Vec::new();
    for start in starts(evaluator, record) {
        let nearest =
            |x: &Point, found: &[Minimiser]| found.iter().map(Minimiser::end).least_by(|end| end.x.distance(x));
        let mut hill_between = |a: Sample, b: Sample| {
            let level = a.f.max(b.f)
                + 4.0 * rounding(a.x)
                + LEAST_HILL * record.iterations[0].variation.min(a.f.abs().max(1.0));
            [0.5, 0.1, 0.9, 0.29, 0.73]
                .into_iter()
                .any(|t| evaluator.admit(a.x.towards(&b.x, t)).is_none_or(|x| value(&x) > level))
        };
        // One region may hold several wells, so a start behind a hill is followed too.
        let new_region = start.region.filter(|region| !searched_regions.contains(region));
        if new_region.is_none() && nearest(&start.at.x, &found).is_some_and(|known| !hill_between(start.at, known)) {
            continue;
        }
        searched_regions.extend(new_region);
        let minimiser = Minimiser { path: descend(start.at, steps, LAST_STEP, |x| evaluator.admit(x), &mut value) };
        let end = minimiser.end();
        let is_known = nearest(&end.x, &found).is_some_and(|known| {
            let apart =
                Point::from_fn(end.x.len(), |axis| (end.x[axis] - known.x[axis]) / steps[axis]).largest_magnitude();
            let middle = evaluator.admit(end.x.towards(&known.x, 0.5));
            apart < 0.01
                || (apart < 20.0 && middle.is_some_and(|x| value(&x) <= end.f.max(known.f) + 4.0 * rounding(x)))
        });
        // An unfinished search has found no minimiser.
        if value(&end.x) == f64::INFINITY || found.len() == MOST_MINIMISERS {
            break;
        } else if !is_known {
            found.push(minimiser);
        }
    }
    found.sort_by(|a, b| a.end().f.total_cmp(&b.end().f));
    found
}

/// The points of the domain nearest the best point and the apexes, lowest first.
fn starts(evaluator: &Evaluator, record: &Record) -> Vec<Start> {
    let last = &record.iterations[record.last()];
    let mut places: Vec<(Point, Option<usize>)> = vec![(record.best(record.last()).x, None)];
    if record.lives.is_empty() {
        // Round cones leave no simplexes; the evaluations that came close stand in for them.
        let close = (0..record.probes.len())
            .map(|index| record.evaluation(index))
            .filter(|sample| sample.f <= last.top + last.variation);
        places.extend(close.take(MOST_SIMPLEXES).map(|sample| (sample.x, None)));
    } else {
        let system: Vec<SimplexId> = record.system(record.last()).step_by(last.kept / MOST_SIMPLEXES + 1).collect();
        let connected = regions::connected(record, &system, last.top + record.margin);
        for (region, members) in connected.members.iter().enumerate() {
            places.extend(members.iter().map(|id| (record.apex(*id).x, Some(region))));
        }
    }
    let inside = places.into_iter().filter_map(|(x, region)| Some((evaluator.admit(x)?, region)));
    let mut starts: Vec<Start> =
        inside.map(|(x, region)| Start { at: Sample { x, f: evaluator.measure(&x) }, region }).collect();
    starts.retain(|start| start.at.f.is_finite());
    starts.sort_by(|a, b| a.at.f.total_cmp(&b.at.f));
    starts
}
