//! Picking and sorting by a number, which `Ord` leaves out. NaN counts as beyond infinity.

use std::ops::{Deref, Range};

use super::Interval;

pub trait Extremes: Iterator + Sized {
    /// The first of several that tie.
    fn least_by<K: Into<f64>>(self, key: impl Fn(&Self::Item) -> K) -> Option<Self::Item> {
        self.map(|item| (key(&item).into(), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
    }

    /// The last of several that tie.
    fn greatest_by<K: Into<f64>>(self, key: impl Fn(&Self::Item) -> K) -> Option<Self::Item> {
        self.map(|item| (key(&item).into(), item)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
    }
}

impl<I: Iterator> Extremes for I {}

/// Numbers in rising order.
pub struct Sorted(Vec<f64>);

impl Sorted {
    pub fn new(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        Self(values)
    }

    /// The one with about this share of the others before it.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        self.get((share * self.len() as f64) as usize).copied()
    }

    /// Their range, but for this share of the highest and of the lowest.
    pub fn bulk(&self, tail: f64) -> Interval {
        let tail = (tail * self.len() as f64) as usize;
        Interval::spanning(self[tail..self.len() - tail].iter().copied())
    }
}

impl Deref for Sorted {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

/// The first of `range` to pass a test that all later ones pass too, or else its end.
pub fn first_where(mut range: Range<usize>, passes: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if passes(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.start
}
