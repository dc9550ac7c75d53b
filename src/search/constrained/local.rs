//! Local searches in plain f64, which prove nothing: onto the region, and downhill within it.

use serde::{Deserialize, Serialize};

use super::linear::{self, Row};
use super::{Constrained, is_finite, slope_at};
use crate::base::{Interval, Point, Region, Sample};
use crate::domain::nearest_in_box;

const MOST_PROJECTIONS: usize = 50;
/// A projection is given up after this many steps that bring it no nearer.
const MOST_IDLE_STEPS: usize = 6;
/// In the units of a coordinate: how far inside a projection aims, and how far outside it may end.
pub(super) const LEAST_MARGIN: f64 = 4e-15;
const ON_THE_EDGE: f64 = 1e-12;
/// The share of each side by which to step off a point where a limit has no slope.
const NUDGE: f64 = 1e-3;

/// A descent ends when a step is this share of the box.
const LAST_STEP: f64 = 1e-12;
const MOST_SHORTENINGS: usize = 10;
/// Powell's damping keeps this share of the curvature believed so far.
const LEAST_CURVATURE: f64 = 0.2;

/// A limit is active within this share of the box.
const ACTIVE_SHARE: f64 = 1e-7;
/// Multipliers must balance the slope of f to this share of its size over `NEARBY` of the box.
const BALANCE: f64 = 1e-4;
const NEARBY: f64 = 1e-2;
/// Larger multipliers, for slopes of equal length, are those of a cusp, where there are none.
const LARGEST_MULTIPLIER: f64 = 1e4;

/// How a limit bears on a minimiser.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bearing {
    pub is_active: bool,
    /// The λ of ∇f + Σ λ ∇g = 0.
    pub multiplier: Option<f64>,
}

impl Constrained<'_> {
    /// A point of the region near `x`, by Newton's method.
    pub fn project(&self, x: Point) -> Option<Point> {
        self.move_inside(x, None)
    }

    /// With a `margin`, in the units of a coordinate, it keeps that far from every inequality and face.
    pub fn move_inside(&self, start: Point, margin: Option<f64>) -> Option<Point> {
        let (n, mut x) = (self.n(), nearest_in_box(&start, &self.whole));
        let mut is_watched: Vec<bool> = self.limits.iter().map(|limit| limit.is_equality || margin.is_some()).collect();
        let (mut least_violation, mut idle_steps) = (f64::INFINITY, 0);
        for round in 0..MOST_PROJECTIONS {
            let values: Vec<f64> = self.limits.iter().map(|limit| limit.program.value(&x)).collect();
            let violation: f64 = self.limits.iter().zip(&values).map(|(limit, value)| limit.excess(*value)).sum();
            if margin.is_none() && violation == 0.0 {
                return Some(x);
            }
            let units = self.units_at(&x);
            let (mut rows, mut distance) = (Vec::new(), 0.0_f64);
            for ((limit, value), is_watched) in self.limits.iter().zip(values).zip(&mut is_watched) {
                *is_watched |= limit.excess(value) > 0.0;
                if !value.is_finite() {
                    return None;
                } else if *is_watched {
                    let slope = slope_at(&limit.program, &x);
                    let rise = Point::from_fn(n, |axis| slope[axis] * units[axis]).length();
                    let room = if limit.is_equality { -value } else { -value - margin.unwrap_or(LEAST_MARGIN) * rise };
                    let [upper, lower] = Row::between(self.scaled(&slope), room, room);
                    rows.extend([Some(upper), limit.is_equality.then_some(lower)].into_iter().flatten());
                    if limit.excess(value) > 0.0 {
                        distance =
                            distance.max(if rise.is_finite() { limit.excess(value) / rise } else { f64::INFINITY });
                    }
                }
            }
            for (axis, side) in self.whole.iter().enumerate() {
                let clearance = margin.unwrap_or(0.0) * units[axis];
                rows.extend(Row::between(
                    self.scaled(&Point::unit(n, axis)),
                    side.lo + clearance - x[axis],
                    side.hi - clearance - x[axis],
                ));
            }
            let step = if distance == f64::INFINITY {
                let inward = |axis: usize| (self.whole[axis].middle() - x[axis]).signum();
                Point::from_fn(n, |axis| inward(axis) * NUDGE / (1.0 + 0.377 * axis as f64))
            } else {
                linear::nearest(Point::zero(n), &rows).point
            };
            x = nearest_in_box(&x.moved(&self.scaled(&step), 1.0), &self.whole);
            // This last step has squared what error there was.
            if distance <= ON_THE_EDGE && (round > 0 || margin.is_none()) {
                return Some(x);
            }
            idle_steps = if violation < 0.9 * least_violation { 0 } else { idle_steps + 1 };
            least_violation = least_violation.min(violation);
            if idle_steps > MOST_IDLE_STEPS {
                break;
            }
        }
        None
    }

    /// The same, if f has a value there.
    pub fn sample_near(&self, x: Point) -> Option<Sample> {
        self.project(x).map(|x| Sample { x, f: self.f.value(&x) }).filter(|sample| sample.f.is_finite())
    }

    /// The slopes of the limits, and then that of f.
    fn slopes_at(&self, x: &Point) -> Vec<Point> {
        self.limits.iter().map(|limit| &limit.program).chain([self.f]).map(|program| slope_at(program, x)).collect()
    }

    /// Sequential quadratic programming that stays in the region, with steps of at most `reach` of the box.
    pub fn descend(&self, start: Point, reach: f64, most_steps: usize) -> Option<Sample> {
        let (n, mut here) = (self.n(), self.sample_near(start)?);
        let mut slopes = self.slopes_at(&here.x);
        let first = (reach.min(0.1) / self.scaled(&slopes[self.limits.len()]).length()).sqrt();
        // Along these, the Lagrangian is believed to be a round bowl.
        let mut basis: Vec<Point> = (0..n).map(|axis| self.scaled(&Point::unit(n, axis)).times(first)).collect();
        for _ in 0..most_steps {
            let in_basis = |slope: &Point| Point::from_fn(n, |k| basis[k].dot(slope));
            let downhill = in_basis(&slopes[self.limits.len()]).times(-1.0);
            let mut rows: Vec<Row> = Vec::new();
            for (limit, slope) in self.limits.iter().zip(&slopes) {
                let (allowed, value) = (limit.allowed(), limit.program.value(&here.x));
                rows.extend(Row::between(in_basis(slope), allowed.lo - value, allowed.hi - value));
            }
            for (axis, side) in self.whole.iter().enumerate() {
                rows.extend(Row::between(
                    in_basis(&Point::unit(n, axis)),
                    side.lo - here.x[axis],
                    side.hi - here.x[axis],
                ));
            }
            let linear::Nearest { point: wanted, weights } = linear::nearest(downhill, &rows);
            let step =
                basis.iter().zip(wanted.iter()).fold(Point::zero(n), |step, (vector, part)| step.moved(vector, *part));
            let size = self.share_between(&step, &Point::zero(n));
            let shares = std::iter::successors(Some((reach / size).min(1.0)), |share| Some(0.25 * share));
            let mut trials =
                shares.take(MOST_SHORTENINGS).take_while(|share| is_finite(&step) && share * size > LAST_STEP);
            let lower = |share: f64| {
                Some((share, self.sample_near(here.x.moved(&step, share)).filter(|next| next.f < here.f)?))
            };
            let Some((share, next)) = trials.find_map(lower) else { break };
            let later = self.slopes_at(&next.x);
            let multipliers = weights.chunks(2).take(self.limits.len()).map(|pair| pair[0] - pair[1]).chain([1.0]);
            let changes = later.iter().zip(&slopes).zip(multipliers).filter(|(_, multiplier)| *multiplier != 0.0);
            let change = changes
                .fold(Point::zero(n), |sum, ((after, before), multiplier)| sum.moved(&after.minus(before), multiplier));
            let change = in_basis(&change);
            learn_curvature(&mut basis, wanted.times(share), &step.times(share), change);
            (here, slopes) = (next, later);
        }
        Some(here)
    }

    /// Whether multipliers make the slopes cancel at `x`.
    pub fn is_balanced(&self, x: &Point) -> bool {
        self.balance(x).1
    }

    /// Of each limit, at a minimiser.
    pub fn bearings(&self, x: &Point) -> Vec<Bearing> {
        self.balance(x).0
    }

    fn balance(&self, x: &Point) -> (Vec<Bearing>, bool) {
        let (n, slopes) = (self.n(), self.slopes_at(x).iter().map(|slope| self.scaled(slope)).collect::<Vec<Point>>());
        let around = |share: f64| -> Region {
            (0..n)
                .map(|axis| Interval::around(x[axis], share * self.whole[axis].width()).meet(self.whole[axis]))
                .collect()
        };
        let is_active: Vec<bool> = self
            .limits
            .iter()
            .map(|limit| limit.is_equality || limit.program.range(&around(ACTIVE_SHARE)).value.hi >= 0.0)
            .collect();
        let end = |is_held: bool, side: f64| if is_held { 0.0 } else { side * f64::INFINITY };
        let mut rows: Vec<Row> = Vec::new();
        for ((limit, slope), is_active) in self.limits.iter().zip(&slopes).zip(&is_active) {
            rows.extend(Row::between(*slope, end(limit.is_equality, -1.0), end(*is_active, 1.0)));
        }
        let downhill = slopes[self.limits.len()].times(-1.0);
        let nearby = self.f.gradient(&around(NEARBY)).slopes;
        let usual = self.scaled(&Point::from_fn(n, |axis| nearby[axis].abs().hi)).length();
        let allowed = BALANCE * if usual.is_finite() { usual } else { downhill.length() };
        // A face of the box takes a share only if the limits cannot balance f without it.
        let mut balance = linear::nearest(downhill, &rows);
        if balance.point.length() > allowed {
            for (axis, (near, side)) in around(ACTIVE_SHARE).iter().zip(self.whole.iter()).enumerate() {
                rows.extend(Row::between(
                    Point::unit(n, axis),
                    end(near.lo == side.lo, -1.0),
                    end(near.hi == side.hi, 1.0),
                ));
            }
            balance = linear::nearest(downhill, &rows);
        }
        let multipliers: Vec<f64> =
            balance.weights.chunks(2).take(self.limits.len()).map(|pair| pair[0] - pair[1]).collect();
        let is_moderate = |(multiplier, slope): (&f64, &Point)| {
            *multiplier == 0.0 || multiplier.abs() * slope.length() <= LARGEST_MULTIPLIER * downhill.length()
        };
        let exist = is_finite(&downhill)
            && balance.point.length() <= allowed
            && multipliers.iter().zip(&slopes).all(is_moderate);
        let bearing = |(is_active, multiplier): (bool, f64)| Bearing {
            is_active,
            multiplier: (exist || !is_active).then_some(multiplier + 0.0),
        };
        (is_active.into_iter().zip(multipliers).map(bearing).collect(), exist)
    }
}

/// The BFGS update in product form, after a `step` that was `taken` in the basis and made this `change` of slope in it.
fn learn_curvature(basis: &mut [Point], taken: Point, step: &Point, mut change: Point) {
    let (believed, seen) = (taken.dot(&taken), taken.dot(&change));
    if seen < LEAST_CURVATURE * believed {
        change = taken.towards(&change, (1.0 - LEAST_CURVATURE) * believed / (believed - seen));
    }
    let seen = taken.dot(&change);
    let shares = change.times(1.0 / seen).moved(&taken, -1.0 / (seen * believed).sqrt());
    if is_finite(&shares) {
        basis.iter_mut().zip(shares.iter()).for_each(|(vector, share)| *vector = vector.moved(step, -share));
    }
}
