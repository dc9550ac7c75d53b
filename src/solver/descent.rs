//! A local search that needs no derivative: Nelder and Mead's simplex search, restarted until it
//! gains nothing, since a kink or a wall can flatten its simplex short of the minimum.

use crate::base::{Point, Sample, number};

const MOST_RESTARTS: usize = 12;
const MOST_MOVES_PER_VARIABLE: usize = 300;
/// A restart has gained something if it has moved by this many tolerances.
const LEAST_GAIN: f64 = 100.0;
/// A round number is looked for within this many tolerances.
const ROUNDING_REACH: f64 = 1e3;

/// Returns the path of ever lower points, from `start` to the lowest found.
///
/// `steps` sets the scale along each axis, and the search ends at `tolerance` times that.
/// `admit` moves a point into the domain, so `value` never sees one outside.
pub fn descend(
    start: Sample,
    steps: Point,
    tolerance: f64,
    admit: impl Fn(Point) -> Option<Point>,
    value: impl FnMut(&Point) -> f64,
) -> Vec<Sample> {
    let mut walk = Walk { path: vec![start], steps, tolerance, admit, value };
    let mut scale = 1.0;
    let mut idle_restarts = 0;
    for _ in 0..MOST_RESTARTS {
        let before = walk.lowest();
        walk.nelder_mead(scale);
        walk.try_round_numbers();
        walk.along_axes();
        let gained = walk.spread(&before, &walk.lowest()) > LEAST_GAIN * tolerance;
        idle_restarts = if gained { 0 } else { idle_restarts + 1 };
        if idle_restarts == 2 || (idle_restarts == 1 && steps.len() == 1) {
            break;
        }
        scale *= if gained { -0.7 } else { -0.1 };
    }
    walk.path
}

struct Walk<A, V> {
    path: Vec<Sample>,
    steps: Point,
    tolerance: f64,
    admit: A,
    value: V,
}

impl<A: Fn(Point) -> Option<Point>, V: FnMut(&Point) -> f64> Walk<A, V> {
    fn lowest(&self) -> Sample {
        self.path[self.path.len() - 1]
    }

    fn spread(&self, a: &Sample, b: &Sample) -> f64 {
        Point::from_fn(a.x.len(), |axis| (a.x[axis] - b.x[axis]) / self.steps[axis]).largest_magnitude()
    }

    fn probe(&mut self, x: Point) -> Sample {
        let Some(x) = (self.admit)(x) else { return Sample { x, f: f64::INFINITY } };
        let f = (self.value)(&x);
        let sample = Sample { x, f: if f.is_finite() { f } else { f64::INFINITY } };
        if sample.f < self.lowest().f {
            self.path.push(sample);
        }
        sample
    }

    fn shifted(&self, x: Point, axis: usize, scale: f64) -> Point {
        x.shifted(axis, scale * self.steps[axis])
    }

    fn nelder_mead(&mut self, scale: f64) {
        let (start, n) = (self.lowest(), self.steps.len());
        let mut corners = vec![start];
        corners.extend((0..n).map(|axis| self.probe(self.shifted(start.x, axis, scale))));
        for _ in 0..MOST_MOVES_PER_VARIABLE * n {
            corners.sort_by(|a, b| a.f.total_cmp(&b.f));
            let (best, worst) = (corners[0], corners[n]);
            if corners.iter().all(|corner| self.spread(corner, &best) <= self.tolerance) {
                return;
            }
            let centre =
                corners[..n].iter().fold(best.x, |sum, corner| sum.moved(&corner.x.minus(&best.x), 1.0 / n as f64));
            let reflected = self.probe(centre.towards(&worst.x, -1.0));
            if reflected.f < best.f {
                let expanded = self.probe(centre.towards(&worst.x, -2.0));
                corners[n] = if expanded.f < reflected.f { expanded } else { reflected };
            } else if reflected.f < corners[n - 1].f {
                corners[n] = reflected;
            } else {
                let contracted = self.probe(centre.towards(&worst.x, if reflected.f < worst.f { -0.5 } else { 0.5 }));
                if contracted.f < worst.f.min(reflected.f) {
                    corners[n] = contracted;
                } else {
                    corners[1..].iter_mut().for_each(|corner| *corner = self.probe(best.x.towards(&corner.x, 0.5)));
                }
            }
        }
    }

    /// Kinks tend to lie at round numbers, and only landing right on one shows what lies along it.
    fn try_round_numbers(&mut self) {
        for axis in 0..self.steps.len() {
            let mut x = self.lowest().x;
            let unit = number::power_of_ten_below(ROUNDING_REACH * self.tolerance * self.steps[axis]);
            let round = number::rounded_to(x[axis], unit);
            if round != x[axis] {
                x[axis] = round;
                self.probe(x);
            }
        }
    }

    /// Compass search, which slides along a wall or a kink that follows an axis.
    fn along_axes(&mut self) {
        for axis in 0..self.steps.len() {
            let mut scale: f64 = 0.25;
            for _ in 0..MOST_MOVES_PER_VARIABLE {
                let from = self.lowest();
                let gained =
                    [scale, -scale].into_iter().any(|step| self.probe(self.shifted(from.x, axis, step)).f < from.f);
                scale = if gained { (2.0 * scale).min(2.0) } else { 0.125 * scale };
                if scale < self.tolerance {
                    break;
                }
            }
        }
    }
}
