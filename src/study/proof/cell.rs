//! The boxes into which the proofs cut a domain.

use std::cmp::Ordering;

use crate::base::{Interval, MAX_N, Point};
use crate::domain::{Domain, Shape};

/// The sides of a box, with room for a set's heights.
pub type Region = [Interval; MAX_N + 1];

pub fn region_of(sides: impl IntoIterator<Item = Interval>) -> Region {
    let mut region = Region::default();
    region.iter_mut().zip(sides).for_each(|(slot, side)| *slot = side);
    region
}

pub fn halves(region: Region, axis: usize) -> [Region; 2] {
    region[axis].halves().map(|half| {
        let mut part = region;
        part[axis] = half;
        part
    })
}

/// Of `axes`, the one along which `region` has the most of `whole`, if that is over `least_share`
/// and f64 can halve it.
pub fn widest(
    region: &Region,
    whole: &[Interval],
    axes: impl Iterator<Item = usize>,
    least_share: f64,
) -> Option<usize> {
    let share = |axis: &usize| region[*axis].width() / whole[*axis].width();
    let is_divisible = |axis: &usize| {
        share(axis) > least_share && region[*axis].width() > 16.0 * f64::EPSILON * region[*axis].abs().hi
    };
    axes.filter(is_divisible).max_by(|a, b| share(a).total_cmp(&share(b)))
}

/// Whether the box may hold a point of the domain. Errs toward yes.
pub fn meets_domain(domain: &Domain, sides: &[Interval]) -> bool {
    let middle = Point::from_fn(sides.len(), |axis| sides[axis].middle());
    let radius = 0.5 * Point::from_fn(sides.len(), |axis| sides[axis].width()).distance(&Point::zero(sides.len()));
    let slack = 1e-12 * (domain.size() + middle.largest_magnitude());
    let is_near = |nearest: Point| nearest.distance(&middle) <= radius + slack;
    domain.reaches(sides)
        && (!matches!(domain.shape, Shape::Standard { .. }) || is_near(domain.cover.nearest(middle)))
        && domain.patchwork().is_none_or(|tiling| tiling.chosen.iter().any(|tile| is_near(tile.nearest(middle))))
}

/// For a heap that gives the greatest `urgency` first. Among equals the deepest comes first, so
/// that a pole is reached without spreading out.
pub struct Cell<T> {
    /// Boxed, since a heap moves its cells about.
    pub region: Box<Region>,
    pub urgency: f64,
    pub depth: u32,
    pub notes: T,
}

impl<T> Ord for Cell<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.urgency.total_cmp(&other.urgency).then(self.depth.cmp(&other.depth))
    }
}

impl<T> PartialOrd for Cell<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Cell<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Cell<T> {}
