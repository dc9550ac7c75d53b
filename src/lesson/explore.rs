//! Looks for the optimum, and for the ends of a region, where there is no box yet.

use super::defined::DEFAULT_RANGE;
use crate::base::{Extremes, Interval, Point, Sample, number};
use crate::domain::scattered;
use crate::formula::{Formula, Limit};
use crate::search::constrained::{Constrained, PROJECTION_COST};

/// How far from the origin to look, in turn, as multiples of the usual box.
const SCALES: [f64; 7] = [1.0, 10.0, 100.0, 1e3, 1e4, 1e6, 1e8];
/// A window is at least this share of its distance from the origin.
const LEAST_WINDOW: f64 = 1e-6;
/// In the units of `Program::cost`, at each scale; the window asks at every key.
const EFFORT: u64 = 1_000_000;
const SAMPLES_PER_VARIABLE: u64 = 32;
const STARTS: usize = 2;
const MOST_STEPS: u64 = 60;
/// A farther point is worth a larger box if it is lower by this share of the spread of f in the smaller one, and by more
/// than `ROUNDING` of its value.
const WORTHWHILE: f64 = 0.02;
const ROUNDING: f64 = 1e-9;
/// A point within this share of a side from its end is on the edge.
const EDGE_SHARE: f64 = 0.01;
/// f must have risen again this many times as far out as its optimum. It is no simple fraction, so no period fits it.
const FARTHER: f64 = 1.618;
/// A region ends at a point if it is proved to have none this share of the way there further on.
const BEYOND_END: f64 = 0.1;

/// Outward rounding leaves ends like these where the true ones are 0 and infinite.
const AS_GOOD_AS_ZERO: f64 = 1e-100;
const AS_GOOD_AS_ENDLESS: f64 = 1e100;

pub struct Explorer<'a> {
    pub formula: &'a Formula,
    /// A box round the region, which need have no ends.
    pub hull: &'a [Interval],
}

/// The lowest point found in one window.
#[derive(Clone, Copy)]
struct Sighting {
    at: Sample,
    spread: f64,
    /// Whether only the window's edge stops it.
    is_on_edge: bool,
}

/// A variable that is pinned to one value needs room too.
pub fn solid(sides: impl Iterator<Item = Interval>) -> Vec<Interval> {
    let widened = |side: Interval| Interval::around(side.middle(), side.width().abs() + side.middle().abs().max(1.0));
    sides.map(|side| if side.width() > 0.0 { side } else { widened(side) }).collect()
}

/// Without the widening that intervals add.
pub fn tidied(side: Interval) -> Interval {
    let [lo, hi] = [side.lo, side.hi].map(|end| match end.abs() {
        ..AS_GOOD_AS_ZERO => 0.0,
        AS_GOOD_AS_ENDLESS.. => f64::INFINITY.copysign(end),
        _ => number::rounded(end, 12),
    });
    Interval::new(lo, hi)
}

/// Whether `x` is clear of each end of the box beyond which the `hull` goes on.
pub fn holds_well(sides: &[Interval], x: &Point, hull: &[Interval]) -> bool {
    sides.iter().zip(x.iter()).zip(hull).all(|((side, at), hull)| {
        let (margin, hull) = (EDGE_SHARE * side.width(), tidied(*hull));
        (*at >= side.lo + margin || hull.lo >= side.lo) && (*at <= side.hi - margin || hull.hi <= side.hi)
    })
}

impl Explorer<'_> {
    /// The point of the hull that is nearest the origin.
    pub fn anchor(&self) -> Point {
        Point::from_fn(self.hull.len(), |axis| self.hull[axis].clamp(0.0))
    }

    /// The hull, and where that has no ends its part in `near`.
    fn window(&self, near: impl Iterator<Item = Interval>) -> Vec<Interval> {
        solid(
            self.hull
                .iter()
                .zip(near)
                .map(|(hull, near)| tidied(if hull.is_finite() { *hull } else { near.meet(*hull) })),
        )
    }

    fn look(&self, scale: f64, known: Option<Sample>) -> Option<Sighting> {
        let near = |at: &f64| Interval::around(*at, scale * DEFAULT_RANGE.hi.max(LEAST_WINDOW * at.abs()));
        let window = self.window(self.anchor().iter().map(near));
        let problem = Constrained::on_box(self.formula, &window);
        let values = EFFORT / problem.cost().max(1);
        let count = values / if problem.limits.is_empty() { 1 } else { PROJECTION_COST };
        let places = scattered(&window).take(count.clamp(4, SAMPLES_PER_VARIABLE * window.len() as u64) as usize);
        let mut samples: Vec<Sample> = places.filter_map(|x| problem.sample_near(x)).collect();
        samples.sort_by(|a, b| a.f.total_cmp(&b.f));
        let (starts, steps) =
            (known.iter().chain(samples.iter().take(STARTS)), (values / 4).clamp(8, MOST_STEPS) as usize);
        let at = starts.filter_map(|start| problem.descend(start.x, 1.0, steps)).least_by(|end| end.f)?;
        let spread = samples.get(samples.len() / 2).map_or(0.0, |middling| middling.f - at.f);
        Some(Sighting { at, spread, is_on_edge: !holds_well(&window, &at.x, self.hull) })
    }

    /// If f goes on falling however far one looks, or only levels out, this fails with a point of the region near the anchor.
    pub fn optimum(&self) -> Result<Point, Point> {
        if self.hull.iter().all(|side| side.is_finite()) {
            return self.look(1.0, None).map(|only| only.at.x).ok_or(self.anchor());
        }
        let mut sightings: Vec<Sighting> = Vec::new();
        for scale in SCALES {
            sightings.extend(self.look(scale, sightings.last().map(|last| last.at)));
        }
        let is_final = |index: &usize| {
            let (one, later) = (sightings[*index], &sightings[index + 1..]);
            let enough = one.at.f - WORTHWHILE * one.spread - ROUNDING * one.at.f.abs();
            !one.is_on_edge
                && later.iter().all(|other| other.at.f >= enough)
                && (*index == 0 || self.rises_beyond(&one.at))
        };
        let found = (0..sightings.len().saturating_sub(1)).find(is_final).map(|index| sightings[index].at.x);
        found.ok_or_else(|| {
            let Some(first) = sightings.first().map(|first| first.at.x) else { return self.anchor() };
            let window = self.window(first.iter().map(|at| Interval::around(0.0, at.abs().max(DEFAULT_RANGE.hi))));
            Constrained::on_box(self.formula, &window).project(self.anchor()).unwrap_or(first)
        })
    }

    fn rises_beyond(&self, at: &Sample) -> bool {
        let farther = self.anchor().towards(&at.x, FARTHER);
        let farther = Point::from_fn(farther.len(), |axis| self.hull[axis].clamp(farther[axis]));
        let value = self.formula.program.value(&farther);
        !self.formula.constraints.is_empty() || farther == at.x || value > at.f || value.is_nan()
    }

    /// How far the region goes along each axis, where local searches from `start` come to an end of it within `far`.
    pub fn extents(&self, start: &Point, far: &[Interval]) -> Vec<Interval> {
        let (window, origin) = (self.window(far.iter().copied()), Point::zero(start.len()));
        let problem = Constrained::on_box(self.formula, &window);
        let end = |axis: usize, way: f64| {
            let outward = Limit::half_space(&origin, &origin.shifted(axis, -way), 0.0).program;
            let farthest =
                Constrained { f: &outward, ..problem.clone() }.descend(*start, 1.0, MOST_STEPS as usize)?.x[axis];
            let length =
                (farthest - start[axis]).abs().max(EDGE_SHARE * window[axis].width().min(farthest.abs().max(1.0)));
            let past = farthest + way * BEYOND_END * length;
            let mut beyond = self.hull.to_vec();
            beyond[axis] = beyond[axis].meet(Interval::point(past).hull(Interval::point(way * f64::INFINITY)));
            (window[axis].contains(past) && !beyond[axis].is_empty() && problem.is_empty_in(&beyond))
                .then_some(farthest)
        };
        let extent = |(axis, hull): (usize, &Interval)| {
            tidied(Interval::new(end(axis, -1.0).unwrap_or(hull.lo), end(axis, 1.0).unwrap_or(hull.hi)))
        };
        self.hull.iter().enumerate().map(extent).collect()
    }
}
