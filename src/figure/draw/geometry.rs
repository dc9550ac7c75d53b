//! Plane geometry in f64. Shapes are clipped here before they become f32, since the bracket
//! shrinks far beyond what f32 can place.

use glam::{DVec2, Vec2};

use super::Rect;
use crate::base::Interval;

/// A corner that turns by less than this many radians is none.
const STRAIGHT: f64 = 1e-9;

/// Of a rectangle, anticlockwise.
pub fn corners(x: Interval, y: Interval) -> [DVec2; 4] {
    [DVec2::new(x.lo, y.lo), DVec2::new(x.hi, y.lo), DVec2::new(x.hi, y.hi), DVec2::new(x.lo, y.hi)]
}

/// The part of a convex polygon where `side`, an affine function, is at least 0.
pub fn keep_side(polygon: &[DVec2], side: impl Fn(DVec2) -> f64) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = Vec::with_capacity(polygon.len() + 1);
    for [from, to] in edges(polygon) {
        let (a, b) = (side(from), side(to));
        kept.extend((a >= 0.0).then_some(from));
        if (a >= 0.0) != (b >= 0.0) {
            // From the nearer end, or its digits would be lost against a very distant one.
            kept.push(if a.abs() < b.abs() { from.lerp(to, a / (a - b)) } else { to.lerp(from, b / (b - a)) });
        }
    }
    kept
}

/// The part of a convex polygon inside another, whose corners turn from the x axis to the y axis.
pub fn clip_polygon(polygon: &[DVec2], window: &[DVec2]) -> Vec<DVec2> {
    edges(window)
        .fold(polygon.to_vec(), |part, [from, to]| keep_side(&part, |point| (to - from).perp_dot(point - from)))
}

pub fn clip_segment([from, to]: [DVec2; 2], rect: &Rect) -> Option<[Vec2; 2]> {
    if rect.contains(from.as_vec2()) && rect.contains(to.as_vec2()) {
        return Some([from.as_vec2(), to.as_vec2()]);
    }
    let (min, max, step) = (rect.min.as_dvec2(), rect.max.as_dvec2(), to - from);
    let crossing = |axis: usize| Interval::new(min[axis], max[axis]).crossing(from[axis], step[axis]);
    let inside = Interval::new(0.0, 1.0).meet(crossing(0)).meet(crossing(1));
    (!inside.is_empty() && step.is_finite())
        .then(|| [inside.lo, inside.hi].map(|t| (from + t * step).clamp(min, max).as_vec2()))
}

pub fn edges<T: Copy>(polygon: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..polygon.len()).map(|index| [polygon[index], polygon[(index + 1) % polygon.len()]])
}

/// The corners of the convex hull, anticlockwise.
pub fn hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let chain = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while let [.., before, last] = chain[..]
                && (last - before).normalize_or_zero().perp_dot((point - last).normalize_or_zero()) <= STRAIGHT
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

pub fn circle(centre: DVec2, radius: f64, corners: usize) -> Vec<DVec2> {
    (0..corners)
        .map(|k| centre + radius * DVec2::from_angle(std::f64::consts::TAU * k as f64 / corners as f64))
        .collect()
}

/// Remembers the largest thing drawn in each small cell of a rectangle, so that the thousands of
/// others that would look the same can be left out.
pub struct Occupancy {
    origin: Vec2,
    cells_per_unit: f32,
    columns: usize,
    sizes: Vec<u8>,
}

impl Occupancy {
    pub fn new(rect: &Rect, cell: f32) -> Self {
        let counts = rect.size() / cell + 1.0;
        Self {
            origin: rect.min,
            cells_per_unit: 1.0 / cell,
            columns: counts.x as usize,
            sizes: vec![0; counts.x as usize * counts.y as usize],
        }
    }

    /// Whether a thing of this size adds to what is at its place.
    #[inline]
    pub fn admits(&mut self, at: Vec2, size: f32) -> bool {
        let (cell, size) = ((at - self.origin) * self.cells_per_unit, size * self.cells_per_unit + 1.0);
        if cell.min_element() < 0.0 || cell.x as usize >= self.columns || size >= 255.0 {
            return true;
        }
        let Some(largest) =
            self.sizes.get_mut((cell.y as usize).saturating_mul(self.columns).saturating_add(cell.x as usize))
        else {
            return true;
        };
        let is_larger = size as u8 > *largest;
        *largest = (*largest).max(size as u8);
        is_larger
    }
}
