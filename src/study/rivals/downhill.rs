//! The first rival: a ball that rolls into the well that it starts in, and stays there.

use serde::{Deserialize, Serialize};

use crate::base::{Interval, Point, Sample, Watch};
use crate::domain::{Grid, scattered};
use crate::search::constrained::PROJECTION_COST;
use crate::solver::Objective;
use crate::solver::descent::descend;
use crate::study::Study;
use crate::study::values::Evaluator;

/// Shares of the domain: that over which a slope is measured, the first and least stride, and the longest.
const NUDGE: f64 = 1e-7;
const LEAST_STRIDE: f64 = 2e-4;
const LONGEST_STRIDE: f64 = 0.04;
/// A stride is taken if f falls by this share of what its slope promised, which over a ridge it would not.
const KEPT_PROMISE: f64 = 0.5;
const MOST_STRIDES: usize = 100;
/// Where strides stall, at a kink or in a valley, a search with no slopes goes on within this share of the domain.
const LEASH: f64 = 0.01;
const LAST_STEP: f64 = 1e-4;
const MOST_LEASHES: usize = 120;
/// In the units of `Objective::cost`: for the ball, and for all the other starts together.
const EFFORT: u64 = 150_000_000;
const EVALUATIONS_PER_START: u64 = 500;
const FEWEST_STARTS: u64 = 16;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Descent {
    /// Ever lower points, from the start.
    pub path: Vec<Sample>,
    /// Until it came within ε of where it ends, since that is all that the method is asked for too.
    pub evaluations: usize,
    /// Spread evenly over the domain.
    pub starts: Vec<Start>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Start {
    pub at: Sample,
    /// Whether a ball from here comes within ε of the best value.
    pub succeeds: bool,
}

impl Descent {
    pub(super) fn new(study: &Study, evaluator: &Evaluator, start: Option<Point>, watch: &Watch) -> Self {
        let (domain, best) = (evaluator.domain, study.best());
        let cost = (50 + evaluator.subject.cost()) * if evaluator.constrained.is_some() { PROJECTION_COST } else { 1 };
        let allowance = (EFFORT / cost).max(EVALUATIONS_PER_START) as usize;
        let roll = |x: Point, allowance: usize, enough: f64| Ball::roll(evaluator, x, allowance, enough, watch);
        // A start that is forbidden, or where f is undefined, is moved until it is not.
        let start = start.unwrap_or(domain.shape.centre());
        let ways = [0.0, NUDGE, LEASH, 0.1, 0.3, 0.6, 1.0].map(|share| start.towards(&best.x, share));
        let steps = ways.into_iter().find_map(|x| roll(x, allowance, f64::NEG_INFINITY)).unwrap_or(vec![(best, 1)]);
        let end = steps[steps.len() - 1].0;
        let evaluations = steps.iter().find(|(at, _)| at.f <= end.f + study.eps).map_or(1, |(_, made)| *made);

        let enough = best.f.min(end.f) + study.eps;
        let places = places(&domain.bounds, (EFFORT / (cost * EVALUATIONS_PER_START)).max(FEWEST_STARTS));
        let tried = |x: Point| {
            let steps = roll(x, 8 * EVALUATIONS_PER_START as usize, enough)?;
            Some(Start { at: steps.first()?.0, succeeds: steps.last()?.0.f <= enough })
        };
        let starts = places.into_iter().filter(|x| domain.contains(*x)).filter_map(tried).collect();
        Self { path: steps.into_iter().map(|(at, _)| at).collect(), evaluations, starts }
    }

    pub fn end(&self) -> Sample {
        self.path[self.path.len() - 1]
    }

    /// Of the starts that succeed.
    pub fn share(&self) -> f64 {
        self.starts.iter().filter(|start| start.succeeds).count() as f64 / self.starts.len().max(1) as f64
    }
}

/// At most `most`: the middles of cells where they can be drawn, and otherwise scattered points.
fn places(bounds: &[Interval], most: u64) -> Vec<Point> {
    let wanted = most.min(if bounds.len() == 1 { 60 } else { 576 });
    if bounds.len() > 2 {
        return scattered(bounds).take(wanted as usize).collect();
    }
    let side = Grid::with_at_most(wanted, bounds).side;
    let inner = |range: &Interval| Interval::around(range.middle(), 0.5 * range.width() * (1.0 - 1.0 / side as f64));
    Grid::new(&bounds.iter().map(inner).collect::<Vec<Interval>>(), side).nodes(1).collect()
}

struct Ball<'a> {
    evaluator: &'a Evaluator<'a>,
    watch: &'a Watch,
    size: f64,
    made: usize,
    allowance: usize,
    /// Each lower point, with the evaluations that had been made by then.
    steps: Vec<(Sample, usize)>,
}

impl<'a> Ball<'a> {
    /// It stops early at a value of `enough`. `None` if it cannot start at `x`.
    fn roll(
        evaluator: &'a Evaluator<'a>,
        x: Point,
        allowance: usize,
        enough: f64,
        watch: &'a Watch,
    ) -> Option<Vec<(Sample, usize)>> {
        let size = evaluator.domain.size();
        let mut ball = Self { evaluator, watch, size, made: 0, allowance, steps: Vec::new() };
        let start = ball.probe(x)?;
        ball.steps.push((start, 1));
        for _ in 0..MOST_LEASHES {
            ball.follow_slope();
            if ball.at().f <= enough || !ball.search_nearby() {
                break;
            }
        }
        Some(ball.steps)
    }

    fn at(&self) -> Sample {
        self.steps[self.steps.len() - 1].0
    }

    fn value(&mut self, x: &Point) -> f64 {
        self.made += 1;
        if self.made > self.allowance || self.watch.is_cancelled() { f64::NAN } else { self.evaluator.measure(x) }
    }

    fn probe(&mut self, x: Point) -> Option<Sample> {
        let x = self.evaluator.admit(x)?;
        Some(Sample { x, f: self.value(&x) }).filter(|sample| sample.f.is_finite())
    }

    /// Each part is measured toward the middle of the domain, where there is sure to be room.
    fn slope(&mut self) -> Point {
        let (at, bounds) = (self.at(), &self.evaluator.domain.bounds);
        Point::from_fn(at.x.len(), |axis| {
            let nudge = (NUDGE * bounds[axis].width()).copysign(bounds[axis].middle() - at.x[axis]);
            self.probe(at.x.shifted(axis, nudge)).map_or(0.0, |beside| (beside.f - at.f) / nudge)
        })
    }

    fn follow_slope(&mut self) {
        let mut stride = 4.0 * LEAST_STRIDE;
        for _ in 0..MOST_STRIDES {
            let (at, slope) = (self.at(), self.slope());
            let steepness = slope.dot(&slope).sqrt();
            let is_kept =
                |next: &Sample| next.f < at.f && at.f - next.f >= KEPT_PROMISE * slope.dot(&at.x.minus(&next.x));
            loop {
                if stride < LEAST_STRIDE || !steepness.is_normal() {
                    return;
                } else if let Some(next) =
                    self.probe(at.x.moved(&slope, -stride * self.size / steepness)).filter(is_kept)
                {
                    self.steps.push((next, self.made));
                    break;
                }
                stride *= 0.4;
            }
            stride = (2.0 * stride).min(LONGEST_STRIDE);
        }
    }

    /// Returns whether it has gone far enough for there to be more to find.
    fn search_nearby(&mut self) -> bool {
        let (from, evaluator) = (self.at(), self.evaluator);
        let reach = LEASH * self.size;
        let steps = Point::from_fn(from.x.len(), |axis| LEAST_STRIDE * evaluator.domain.bounds[axis].width());
        let admit = |x: Point| evaluator.admit(x).filter(|x| x.distance(&from.x) <= reach);
        descend(from, steps, LAST_STEP, admit, |x| {
            let f = self.value(x);
            if f.is_finite() && f < self.at().f {
                self.steps.push((Sample { x: *x, f }, self.made));
            }
            f
        });
        self.at().x.distance(&from.x) > 0.5 * reach
    }
}
