//! The little linear algebra that constraints need: at most seven unknowns, many thousand times over.

use crate::base::{Extremes, MAX_N, Point};

/// Added to the diagonal, so that rows which contradict each other get huge weights and not none.
const SOFTNESS: f64 = 1e-13;

/// normal · x ≤ limit.
#[derive(Clone, Copy)]
pub struct Row {
    /// Of length 1, or else 0.
    normal: Point,
    limit: f64,
    /// What the row was divided by.
    length: f64,
}

impl Row {
    pub fn new(normal: Point, limit: f64) -> Self {
        let length = normal.length();
        if length > 0.0 && length.is_finite() && !limit.is_nan() {
            Self { normal: Point::from_fn(normal.len(), |axis| normal[axis] / length), limit: limit / length, length }
        } else {
            Self { normal: Point::zero(normal.len()), limit: f64::INFINITY, length: 1.0 }
        }
    }

    /// The two that keep normal · x between `lo` and `hi`.
    pub fn between(normal: Point, lo: f64, hi: f64) -> [Self; 2] {
        let upper = Self::new(normal, hi);
        let limit = if upper.limit == f64::INFINITY && hi.is_finite() { f64::INFINITY } else { -lo / upper.length };
        [upper, Self { normal: upper.normal.times(-1.0), limit, ..upper }]
    }
}

/// Gauss's elimination. The result is not finite if the matrix is singular.
pub fn solve(rows: &[Point], mut right: Point) -> Point {
    let count = right.len();
    let mut matrix = [Point::zero(count); MAX_N + 1];
    matrix[..count].copy_from_slice(rows);
    for column in 0..count {
        let pivot = (column..count).greatest_by(|row| matrix[*row][column].abs()).unwrap_or(column);
        matrix.swap(column, pivot);
        right.swap(column, pivot);
        for row in column + 1..count {
            let factor = matrix[row][column] / matrix[column][column];
            matrix[row] = matrix[row].moved(&matrix[column], -factor);
            right[row] -= factor * right[column];
        }
    }
    for row in (0..count).rev() {
        let known: f64 = (row + 1..count).map(|column| matrix[row][column] * right[column]).sum();
        right[row] = (right[row] - known) / matrix[row][row];
    }
    right
}

pub struct Nearest {
    pub point: Point,
    /// For each row, at least 0: the target less the point is the weighted sum of their normals.
    pub weights: Vec<f64>,
}

/// The point nearest `target` that the rows allow, by Lawson and Hanson's method on the weights.
///
/// A far target makes this a linear program. No proof rests on the result being right.
pub fn nearest(target: Point, rows: &[Row]) -> Nearest {
    let mut held: Vec<(usize, f64)> = Vec::with_capacity(MAX_N + 1);
    let mut point = target;
    for _ in 0..4 * (target.len() + 2) {
        let noise =
            4.0 * f64::EPSILON * (target.largest_magnitude() + held.iter().map(|(_, weight)| weight).sum::<f64>());
        let free = (0..rows.len()).filter(|index| held.iter().all(|(own, _)| own != index));
        let worst = free
            .map(|index| (index, rows[index].normal.dot(&point) - rows[index].limit))
            .greatest_by(|(_, excess)| *excess);
        match worst {
            Some((index, excess)) if excess > noise && held.len() <= target.len() => held.push((index, 0.0)),
            _ => break,
        }
        while !rebalance(&mut held, &target, rows) {}
        point = held.iter().fold(target, |point, (index, weight)| point.moved(&rows[*index].normal, -weight));
    }
    let mut weights = vec![0.0; rows.len()];
    held.into_iter().for_each(|(index, weight)| weights[index] = weight / rows[index].length);
    Nearest { point, weights }
}

/// Moves the weights toward those that put the point on every held row. If one would turn negative, its row is let
/// go, and this returns false.
fn rebalance(held: &mut Vec<(usize, f64)>, target: &Point, rows: &[Row]) -> bool {
    let (count, row) = (held.len(), |place: usize| &rows[held[place].0]);
    let mut products = [Point::zero(count); MAX_N + 1];
    for (a, products) in products.iter_mut().enumerate().take(count) {
        *products = Point::from_fn(count, |b| row(a).normal.dot(&row(b).normal)).shifted(a, SOFTNESS);
    }
    let wanted =
        solve(&products[..count], Point::from_fn(count, |place| row(place).normal.dot(target) - row(place).limit));
    let share = |place: usize| (held[place].1 / (held[place].1 - wanted[place])).max(0.0);
    let negative = (0..count).filter(|place| !(wanted[*place] > 0.0 && wanted[*place].is_finite()));
    let first = negative.map(|place| (place, share(place))).least_by(|(_, share)| *share);
    let share = first.map_or(1.0, |(_, share)| share);
    for ((_, weight), wanted) in held.iter_mut().zip(wanted.iter()).filter(|(_, wanted)| wanted.is_finite()) {
        *weight = (*weight + share * (wanted - *weight)).max(0.0);
    }
    first.map(|(place, _)| held.remove(place)).is_none()
}
