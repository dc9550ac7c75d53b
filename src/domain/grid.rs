//! An even grid over a box, on which f is first looked at.

use crate::base::{Interval, Point};

/// Points that spread evenly over a box however many are taken, and avoid its round numbers and diagonals.
pub fn scattered(region: &[Interval]) -> impl Iterator<Item = Point> {
    (1..).map(|index: u32| {
        let share = |axis: usize| (f64::from(index) * [2f64, 3.0, 5.0, 7.0, 11.0, 13.0][axis].sqrt()).fract();
        Point::from_fn(region.len(), |axis| region[axis].at(share(axis)))
    })
}

/// Its nodes are numbered with the first axis running fastest, and include the box's corners.
#[derive(Clone, Debug)]
pub struct Grid {
    region: Vec<Interval>,
    /// The nodes along each axis.
    pub side: usize,
}

impl Grid {
    pub fn new(region: &[Interval], side: usize) -> Self {
        Self { region: region.to_vec(), side }
    }

    /// With about this many nodes or fewer. Its side is odd, so that the middle is one.
    pub fn with_at_most(nodes: u64, region: &[Interval]) -> Self {
        let side = libm::pow(nodes as f64, 1.0 / region.len().max(1) as f64) as usize;
        Self::new(region, (side.max(3) - 1) | 1)
    }

    pub fn count(&self) -> usize {
        self.side.pow(self.region.len() as u32)
    }

    #[inline]
    pub fn node(&self, mut index: usize) -> Point {
        Point::from_fn(self.region.len(), |axis| {
            let place = index % self.side;
            index /= self.side;
            self.region[axis].at(place as f64 / (self.side - 1) as f64)
        })
    }

    /// One in every `stride`.
    pub fn nodes(&self, stride: usize) -> impl Iterator<Item = Point> {
        (0..self.count()).step_by(stride).map(|index| self.node(index))
    }

    /// The same, end to end, as a batch of values takes them.
    pub fn coordinates(&self, stride: usize) -> Vec<f64> {
        let (n, count) = (self.region.len(), self.count().div_ceil(stride));
        let mut coordinates = vec![0.0; n * count];
        let mut period = 1;
        for (axis, range) in self.region.iter().enumerate() {
            for (taken, x) in coordinates.chunks_exact_mut(n).enumerate() {
                // In 32 bits, which divide faster.
                let place = (taken * stride) as u32 / period % self.side as u32;
                x[axis] = range.at(f64::from(place) / (self.side - 1) as f64);
            }
            period *= self.side as u32;
        }
        coordinates
    }

    /// The nodes on either side of this one, along `axis`.
    pub fn neighbours(&self, index: usize, axis: usize) -> impl Iterator<Item = usize> {
        let stride = self.side.pow(axis as u32);
        let place = index / stride % self.side;
        [(place > 0).then(|| index - stride), (place + 1 < self.side).then_some(index + stride)].into_iter().flatten()
    }

    /// The sides of a cell.
    pub fn cell(&self) -> Point {
        Point::from_fn(self.region.len(), |axis| self.region[axis].width() / (self.side - 1) as f64)
    }
}
