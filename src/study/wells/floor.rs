//! The floor of a flat well: a curve, an area or a surface of equally low points.
//!
//! A lattice is laid round one minimum. Wherever f comes down to that level on a face of a cell, the floor
//! goes on into the next cell. So a ring is followed whatever its size and wherever the grid's nodes fell.

use std::collections::{HashMap, HashSet, VecDeque};

use serde::{Deserialize, Serialize};

use crate::base::{Interval, MAX_N, Point, Region, Sample};
use crate::domain::Domain;
use crate::formula::Limit;
use crate::solver::Objective;
use crate::study::Subject;

/// A search along a line ends at this share of a cell.
const FINEST_STEP: f64 = 1e-7;
/// Heights are equal if they differ by no more than f does over this share of a cell, which no search resolves.
const BLUR: f64 = 2e-6;
/// A face is given up when a sweep of its axes leaves this share of the height above the floor.
const STALLED: f64 = 0.7;
/// Rounding is looked into only for a height that has come this near the floor, as a share of where it began.
const NEAR_MISS: f64 = 1e-2;

/// However much earlier floors took, each gets enough to show that it is one.
const LEAST_EVALUATIONS: u64 = 3_000;
/// Outside the domain, a curve is followed to this many times the domain's size from its centre.
const ROAMING: f64 = 1.5;
/// With more cells than this still to be followed, the floor is an area, and is kept to the domain.
const MOST_LOOSE_ENDS: usize = 32;

type Cell = [i32; MAX_N];

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Floor {
    /// Points of the floor that are in the domain, about a cell apart.
    pub points: Vec<Point>,
    /// Short lines along it, between those points.
    pub links: Vec<[Point; 2]>,
    origin: Sample,
    /// The sides of a cell.
    pub pitch: Point,
    /// Each cell that it reaches, and the point at which it was first seen to.
    cells: HashMap<Cell, Point>,
    /// False if the effort ran out before its end was found.
    is_whole: bool,
}

impl Floor {
    /// Whether `x` is in a cell that the floor passes through.
    pub fn passes_near(&self, x: &Point) -> bool {
        let mut cell: Cell = [0; MAX_N];
        (0..x.len()).for_each(|axis| cell[axis] = ((x[axis] - self.origin.x[axis]) / self.pitch[axis]).round() as i32);
        self.cells.contains_key(&cell)
    }

    /// Whether a minimum is one of the floor's, given how far apart equal heights may seem.
    pub fn holds(&self, minimum: &Sample, tolerance: f64) -> bool {
        let beside = |axis: usize, side: f64| minimum.x.shifted(axis, 0.5 * side * self.pitch[axis]);
        let is_near =
            || (0..minimum.x.len()).any(|axis| [-1.0, 1.0].iter().any(|side| self.passes_near(&beside(axis, *side))));
        (minimum.f - self.origin.f).abs() <= tolerance && (!self.is_whole || is_near())
    }

    /// Whether it is made of lines, and is no area or surface, where links branch in every cell.
    pub fn is_curve(&self) -> bool {
        4 * self.links.len() <= 5 * self.points.len() + 8
    }
}

pub struct Tracer<'a> {
    subject: &'a Subject,
    domain: &'a Domain,
    pitch: Point,
    /// In the units of `Objective::cost`.
    effort_left: u64,
    /// Whether the floor in hand is followed outside the domain too.
    roams: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(subject: &'a Subject, domain: &'a Domain, pitch: Point, effort: u64) -> Self {
        Self { subject, domain, pitch, effort_left: effort, roams: false }
    }

    /// The floor on which `minimum` lies; `None` if it is alone.
    pub fn floor_through(&mut self, minimum: Point) -> Option<Floor> {
        let origin = Sample { x: minimum, f: self.subject.value(&minimum) };
        self.effort_left = self.effort_left.max(LEAST_EVALUATIONS * self.subject.cost());
        // A box may cut a ring into arcs, which are seen to be one curve only by going outside it.
        self.roams = minimum.len() == 2 && self.is_free(origin);
        let (level, pitch) = (Interval::around(origin.f, self.blur_at(origin)), self.pitch);
        let mut floor =
            Floor { points: vec![minimum], links: Vec::new(), origin, pitch, cells: HashMap::new(), is_whole: true };
        floor.cells.insert([0; MAX_N], minimum);
        let mut pending: VecDeque<Cell> = VecDeque::from([[0; MAX_N]]);
        let mut finished: HashSet<Cell> = HashSet::new();
        while let Some(cell) = pending.pop_front() {
            if self.effort_left == 0 {
                floor.is_whole = false;
                break;
            }
            finished.insert(cell);
            self.roams &= pending.len() < MOST_LOOSE_ENDS;
            let entry = floor.cells[&cell];
            for (axis, side) in (0..minimum.len()).flat_map(|axis| [(axis, -1), (axis, 1)]) {
                let mut next = cell;
                next[axis] += side;
                let centre = Point::from_fn(minimum.len(), |k| minimum[k] + f64::from(cell[k]) * pitch[k]);
                let face = centre.shifted(axis, 0.5 * f64::from(side) * pitch[axis]);
                if finished.contains(&next) {
                    continue;
                }
                let Some(exit) = self.touch(face, axis, level) else { continue };
                // Where two fronts meet, the line is joined to the other's end.
                let beyond = *floor.cells.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    exit
                });
                floor.points.extend(Some(exit).filter(|exit| *exit == beyond && self.domain.contains(*exit)));
                floor.links.extend(self.within_domain([entry, beyond]));
            }
        }
        (floor.cells.len() > 1).then_some(floor)
    }

    /// Whether it would be a minimum without the domain's edge.
    fn is_free(&self, at: Sample) -> bool {
        let beside = |axis: usize, side: f64| self.subject.value(&at.x.shifted(axis, 0.01 * side * self.pitch[axis]));
        let least = at.f - self.blur_at(at);
        (0..at.x.len()).all(|axis| beside(axis, -1.0) >= least && beside(axis, 1.0) >= least)
    }

    fn within_domain(&self, ends: [Point; 2]) -> Option<[Point; 2]> {
        match ends.map(|end| self.domain.contains(end)) {
            [false, false] => None,
            _ => Some([self.domain.nearest(ends[0])?, self.domain.nearest(ends[1])?]),
        }
    }

    /// How far from `at.f` a height may be found that is truly the same.
    fn blur_at(&self, at: Sample) -> f64 {
        let rise = |axis: usize, side: f64| {
            (self.subject.value(&at.x.shifted(axis, side * BLUR * self.pitch[axis])) - at.f).abs()
        };
        // At a jump, the gentler side is the floor's.
        let slope = (0..at.x.len()).map(|axis| rise(axis, -1.0).min(rise(axis, 1.0))).fold(0.0, f64::max);
        let rounding = self.subject.function().map(|f| f.sure_range(&Region::at(&at.x)).width());
        let rounding = rounding.filter(|width| width.is_finite());
        slope + 4.0 * rounding.unwrap_or(16.0 * f64::EPSILON * at.f.abs())
    }

    /// Beyond an inequality the walled function may pass through the floor's level too.
    fn is_in_region(&self, x: &Point) -> bool {
        let is_near = |limit: &Limit| {
            let value = limit.program.value(x);
            let rise = |axis: usize| (limit.program.value(&x.shifted(axis, 0.5 * self.pitch[axis])) - value).abs();
            limit.excess(value) == 0.0 || limit.excess(value) <= (0..x.len()).map(rise).sum()
        };
        self.subject.formula.constraints.iter().all(|constraint| is_near(&constraint.limit))
    }

    /// Infinite where the floor is not followed.
    fn height(&mut self, x: Point) -> f64 {
        self.effort_left = self.effort_left.saturating_sub(50 + self.subject.cost());
        let is_allowed = if self.roams {
            x.distance(&self.domain.cover.centre) <= ROAMING * self.domain.size()
        } else {
            self.domain.contains(x)
        };
        let value = if is_allowed && self.is_in_region(&x) { self.subject.value(&x) } else { f64::NAN };
        if value.is_finite() { value } else { f64::INFINITY }
    }

    /// A point at `level` on the face that has this middle and lies across `across`.
    fn touch(&mut self, middle: Point, across: usize, level: Interval) -> Option<Point> {
        let (n, pitch) = (middle.len(), self.pitch);
        let sides: Vec<Interval> = (0..n).map(|axis| Interval::around(middle[axis], 0.5 * pitch[axis])).collect();
        let mut lowest = Sample { x: middle, f: self.height(middle) };
        let first = lowest.f;
        while n > 1 && lowest.f > level.hi {
            let before = lowest;
            for axis in (0..n).filter(|axis| *axis != across) {
                let ends = [sides[axis].lo, sides[axis].hi].map(|end| lowest.x.shifted(axis, end - lowest.x[axis]));
                lowest = self.lowest_between(ends, lowest, level.hi);
            }
            if n == 2 || lowest.f - level.hi >= STALLED * (before.f - level.hi) {
                break;
            }
            // Going on the way that the sweep went keeps it from zigzagging down a slanted valley.
            let onward = before.x.towards(&lowest.x, 8.0);
            let onward = Point::from_fn(n, |axis| sides[axis].clamp(onward[axis]));
            lowest = self.lowest_between([before.x, onward], lowest, level.hi);
        }
        let miss = (lowest.f - level.clamp(lowest.f)).abs();
        let is_level = miss == 0.0 || (miss < NEAR_MISS * (first - level.lo) && miss <= self.blur_at(lowest));
        is_level.then_some(lowest.x)
    }

    /// Golden section round the lowest of a few samples. It stops at `enough`, and does no worse than `known`.
    fn lowest_between(&mut self, [from, to]: [Point; 2], known: Sample, enough: f64) -> Sample {
        const SAMPLES: u8 = 4;
        const GOLDEN: f64 = 0.381_966_011_250_105;
        if known.f <= enough {
            return known;
        }
        let mut height = |t: f64| self.height(from.towards(&to, t));
        let samples = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES)).map(|t| (t, height(t)));
        let (mut t, mut f) = samples.fold((0.0, f64::INFINITY), |low, next| if next.1 < low.1 { next } else { low });
        let mut span = Interval::around(t, 1.0 / f64::from(SAMPLES)).meet(Interval::new(0.0, 1.0));
        // Most faces only slope, and are lowest at an end.
        let is_over = f.is_infinite() || (t.fract() == 0.0 && height((t - BLUR).abs()) >= f);
        while !is_over && f > enough && span.width() > FINEST_STEP {
            let next = t + GOLDEN * if t < span.middle() { span.hi - t } else { span.lo - t };
            let value = height(next);
            let dropped = if value < f { std::mem::replace(&mut t, next) } else { next };
            f = f.min(value);
            span = if dropped < t { Interval::new(dropped, span.hi) } else { Interval::new(span.lo, dropped) };
        }
        if f < known.f { Sample { x: from.towards(&to, t), f } } else { known }
    }
}
