//! The boxes of a search, and the orders in which they take their turns.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::base::Region;

#[derive(Clone)]
pub struct Cell<N> {
    /// Boxed, since a heap moves its cells about.
    pub region: Box<Region>,
    pub urgency: f64,
    /// How many halvings made it.
    pub depth: u32,
    pub notes: N,
}

impl<N: Clone + Default> Cell<N> {
    pub(super) fn whole(region: Region) -> Self {
        Self { region: Box::new(region), urgency: f64::INFINITY, depth: 0, notes: N::default() }
    }

    pub(super) fn halves(mut self, axis: usize) -> [Self; 2] {
        self.depth += 1;
        let mut upper = self.clone();
        [self.region[axis], upper.region[axis]] = self.region[axis].halves();
        [self, upper]
    }
}

pub trait Queue<N> {
    fn take(&mut self) -> Option<Cell<N>>;

    /// Adds what is left of the halves of the box last taken.
    fn put(&mut self, halves: [Option<Cell<N>>; 2]);
}

/// Gives the most urgent box. Among equals the deepest comes first, so that a sum of squares is
/// followed to a zero, and a pole is reached, without spreading out.
pub type BestFirst<N> = BinaryHeap<Cell<N>>;

impl<N> Queue<N> for BestFirst<N> {
    fn take(&mut self) -> Option<Cell<N>> {
        self.pop()
    }

    fn put(&mut self, halves: [Option<Cell<N>>; 2]) {
        self.extend(halves.into_iter().flatten());
    }
}

/// Finishes the more urgent half of a box before it begins the other.
pub type DepthFirst<N> = Vec<Cell<N>>;

impl<N> Queue<N> for DepthFirst<N> {
    fn take(&mut self) -> Option<Cell<N>> {
        self.pop()
    }

    fn put(&mut self, mut halves: [Option<Cell<N>>; 2]) {
        if matches!(&halves, [Some(lower), Some(upper)] if lower.urgency > upper.urgency) {
            halves.reverse();
        }
        self.extend(halves.into_iter().flatten());
    }
}

impl<N> Ord for Cell<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.urgency.total_cmp(&other.urgency).then(self.depth.cmp(&other.depth))
    }
}

impl<N> PartialOrd for Cell<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Cell<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N> Eq for Cell<N> {}
