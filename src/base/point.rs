//! A point of a few dimensions that needs no allocation.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

/// The largest number of variables.
pub const MAX_N: usize = 6;

/// A larger value counts as an overflow, since sums of heights would be one.
pub const LARGEST_VALUE: f64 = 1e280;

/// Up to `MAX_N + 1` coordinates: a point of the domain, with room for a height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    coordinates: [f64; MAX_N + 1],
    len: usize,
}

impl Point {
    #[inline(always)]
    pub fn from_fn(len: usize, mut coordinate: impl FnMut(usize) -> f64) -> Self {
        let mut coordinates = [0.0; MAX_N + 1];
        for (axis, slot) in coordinates[..len].iter_mut().enumerate() {
            *slot = coordinate(axis);
        }
        Self { coordinates, len }
    }

    #[inline]
    pub fn new(coordinates: &[f64]) -> Self {
        // The usual lengths are copied without a loop or a call.
        match *coordinates {
            [a] => Self { coordinates: [a, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], len: 1 },
            [a, b] => Self { coordinates: [a, b, 0.0, 0.0, 0.0, 0.0, 0.0], len: 2 },
            [a, b, c] => Self { coordinates: [a, b, c, 0.0, 0.0, 0.0, 0.0], len: 3 },
            _ => Self::from_fn(coordinates.len(), |axis| coordinates[axis]),
        }
    }

    pub fn zero(len: usize) -> Self {
        Self::from_fn(len, |_| 0.0)
    }

    /// The step of 1 along `axis`.
    pub fn unit(len: usize, axis: usize) -> Self {
        Self::from_fn(len, |other| f64::from(other == axis))
    }

    /// This point with one more coordinate.
    pub fn extended(mut self, last: f64) -> Self {
        self.coordinates[self.len] = last;
        self.len += 1;
        self
    }

    #[inline]
    pub fn dot(&self, other: &[f64]) -> f64 {
        self.iter().zip(other).map(|(a, b)| a * b).sum()
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::from_fn(self.len, |axis| factor * self[axis])
    }

    /// Without overflow or underflow on the way.
    pub fn length(&self) -> f64 {
        let largest = self.largest_magnitude();
        let squares = self.iter().map(|part| (part / largest) * (part / largest));
        if largest > 0.0 { largest * squares.sum::<f64>().sqrt() } else { largest }
    }

    /// `self + scale * direction`.
    #[inline]
    pub fn moved(&self, direction: &[f64], scale: f64) -> Self {
        Self::from_fn(self.len, |axis| self[axis] + scale * direction[axis])
    }

    pub fn shifted(mut self, axis: usize, by: f64) -> Self {
        self[axis] += by;
        self
    }

    pub fn minus(&self, other: &[f64]) -> Self {
        self.moved(other, -1.0)
    }

    /// The point a fraction `t` of the way to `other`.
    pub fn towards(&self, other: &[f64], t: f64) -> Self {
        Self::from_fn(self.len, |axis| self[axis] + t * (other[axis] - self[axis]))
    }

    pub fn distance(&self, other: &[f64]) -> f64 {
        let gap = self.minus(other);
        gap.dot(&gap).sqrt()
    }

    pub fn largest_magnitude(&self) -> f64 {
        self.iter().fold(0.0, |most, value| most.max(value.abs()))
    }
}

impl Deref for Point {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.coordinates[..self.len]
    }
}

impl DerefMut for Point {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.coordinates[..self.len]
    }
}

/// A point of the domain and a height above it, usually the value of f there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub x: Point,
    pub f: f64,
}
