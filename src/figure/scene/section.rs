//! The line along which the section is cut.

use glam::DVec2;

use super::Scene;
use super::slice::Slice;
use super::track::Track;
use crate::base::{Extremes, Interval, Point};
use crate::domain::Domain;
use crate::lesson::{Camera, Query};
use crate::study::Study;

/// A point is in the slice if the way to it rises out of that by less than this slope.
const IN_THE_SLICE: f64 = 1e-3;
/// Between points that differ by less than this share of their size, rounding would choose the direction.
const SAME_POINT: f64 = 1e-13;

/// A line through the domain, on which a place is named by its coordinate along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub through: Point,
    /// Its component along `axis` is 1.
    pub along: Point,
    pub axis: usize,
}

/// What a section is cut along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course<'a> {
    Straight(Line),
    Curved(&'a Track),
}

impl Course<'_> {
    /// `None` between the pieces of a curve.
    pub fn at(&self, place: f64) -> Option<Point> {
        match self {
            Self::Straight(line) => Some(line.at(place)),
            Self::Curved(track) => track.at(place),
        }
    }

    pub fn place_of(&self, x: &Point) -> f64 {
        match self {
            Self::Straight(line) => x[line.axis],
            Self::Curved(track) => track.place_of(x),
        }
    }

    /// The place of `x`, if it is no further from there than `within`.
    pub fn place_near(&self, x: &Point, within: f64) -> Option<f64> {
        let place = self.place_of(x);
        (x.distance(&self.at(place)?) <= within).then_some(place)
    }
}

impl Line {
    /// Along `usual` if the two points are the same. That axis names its places unless the line is steep.
    pub fn joining(from: Point, to: Point, usual: usize) -> Self {
        let step = to.minus(&from);
        let lean = |axis: usize| step[axis].abs() * if axis == usual { 1.5 } else { 1.0 };
        match (0..step.len()).greatest_by(|axis| lean(*axis)) {
            Some(axis) if step[axis].abs() > SAME_POINT * from.largest_magnitude() => {
                Self { through: from, along: Point::from_fn(step.len(), |other| step[other] / step[axis]), axis }
            }
            _ => Self { through: from, along: Point::unit(step.len(), usual), axis: usual },
        }
    }

    /// Through the evaluation in hand, or else the best point and the well that goes next. It lies in the slice.
    pub fn following(study: &Study, scene: &Scene, slice: &Slice, shows_wells: bool) -> Self {
        if study.n() > 2 {
            return Self::in_slice(scene, slice, shows_wells);
        }
        if let Some(case) = &scene.case {
            return Self::joining(case.at.x, scene.culprit().or(scene.best).unwrap_or(case.at).x, scene.axes[0]);
        }
        let minima = study.wells();
        let in_play = || scene.wells.iter().filter(|well| shows_wells && (well.is_left() || well.goes_now()));
        // While the class is asked which goes next, the line must not tell.
        let turns = in_play()
            .take(if scene.query == Some(Query::NextWell) { 0 } else { usize::MAX })
            .filter_map(|well| Some(((well.is_left(), minima[well.rank].eliminated_at?), well.at.x)));
        let next = turns.min_by_key(|(turn, _)| *turn).map(|(_, x)| x);
        let start = scene
            .best
            .map(|best| best.x)
            .or(in_play().next().map(|well| well.at.x))
            .unwrap_or(study.record.domain.cover.centre);
        // Of several equally deep wells, the furthest gives the longest cut.
        let other = in_play().map(|well| well.at.x).greatest_by(|x| x.distance(&start));
        let other = if in_play().count() > 1 { other } else { None };
        match scene.focus {
            Some([_, tip]) => Self::joining(tip.x, tip.x, scene.axes[0]),
            None if study.is_manual()
                && let Some(latest) = scene.dots.last() =>
            {
                Self::joining(latest.sample.x, start, scene.axes[0])
            }
            None => Self::joining(start, next.or(other).unwrap_or(start), scene.axes[0]),
        }
    }

    /// Through what the step is about, and the furthest other thing of note in the slice.
    fn in_slice(scene: &Scene, slice: &Slice, shows_wells: bool) -> Self {
        let wells = scene.wells.iter().filter(|well| shows_wells && (well.is_left() || well.goes_now()));
        let others = scene.best.iter().chain(wells.map(|well| &well.at)).map(|sample| sample.x);
        let steepness = |x: &Point| slice.distance_to(x) / slice.shadow_of(x).distance(&slice.through);
        let level =
            others.filter(|x| scene.focus.is_none() && steepness(x) < IN_THE_SLICE).map(|x| slice.shadow_of(&x));
        let furthest = level.greatest_by(|x| x.distance(&slice.through));
        Self::joining(slice.through, furthest.unwrap_or(slice.through), slice.axes[0])
    }

    /// Through two points of the map.
    pub fn across_map(ends: [DVec2; 2], Slice { through, axes, .. }: Slice) -> Self {
        let [from, to] = ends.map(|end| {
            let mut x = through;
            (x[axes[0]], x[axes[1]]) = (end.x, end.y);
            x
        });
        Self::joining(from, to, axes[0])
    }

    pub fn at(&self, place: f64) -> Point {
        self.through.moved(&self.along, place - self.through[self.axis])
    }

    /// The places at which the coordinate along `axis` is in `range`.
    fn places_with(&self, axis: usize, range: Interval) -> Interval {
        let steps = range.crossing(self.through[axis], self.along[axis]);
        Interval::new(self.through[self.axis] + steps.lo, self.through[self.axis] + steps.hi)
    }

    /// The places that are in the domain and in view; `None` if the line misses them.
    pub fn span(&self, domain: &Domain, camera: &Camera, axes: [usize; 2]) -> Option<Interval> {
        const STEPS: usize = 200;
        let in_view = self.places_with(axes[0], camera.range(0)).meet(self.places_with(axes[1], camera.range(1)));
        let span = domain
            .reach()
            .iter()
            .enumerate()
            .fold(in_view, |span, (axis, range)| span.meet(self.places_with(axis, *range)));
        if !span.is_finite() || span.width() <= 0.0 {
            return None;
        }
        let places = span.places(STEPS);
        let inside = Interval::spanning(places.filter(|place| domain.contains(self.at(*place))));
        // The method also evaluates outside a standard domain.
        let own = Interval::around(self.through[self.axis], 0.05 * span.width());
        Some(if domain.is_standard() { inside.hull(own).meet(span) } else { inside }).filter(|span| span.width() > 0.0)
    }
}
