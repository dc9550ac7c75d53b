//! The box of a function that is given none: -5:5 each, or else one with round ends on which it is defined.

use super::fit::DEFAULT_RANGE;
use crate::base::{Interval, number};
use crate::formula::Formula;

/// In the units of `Program::cost`; a few milliseconds, since the window asks at every key.
const EFFORT: usize = 12_000_000;

/// How far from the origin to look, in turn, for somewhere that f is defined.
const REACHES: [f64; 5] = [DEFAULT_RANGE.hi, 0.5, 50.0, 500.0, 5000.0];

/// The values, as shares of the reach, that the variables of a seed take.
const SEEDS: [f64; 9] = [0.2, 0.0, 0.1, 0.6, 0.98, 0.4, -0.2, -0.6, -0.98];

/// Boxes grow in steps of these shares of the reach.
const STEPS: [f64; 4] = [0.2, 0.1, 0.02, 0.002];

/// f may be undefined on the very edge, as x ln x is at 0, so samples keep this share inside.
const INSET: f64 = 1e-9;

pub fn default_box(formula: &Formula) -> Vec<Interval> {
    let usual = vec![DEFAULT_RANGE; formula.arity().max(1)];
    let mut search = Search { formula, ceiling: f64::INFINITY, samples_left: EFFORT / formula.program.cost().max(20) };
    if search.is_defined(&usual, 3000) {
        return usual;
    }
    search.ceiling = 1e100;
    REACHES.into_iter().find_map(|reach| search.largest_within(reach, usual.len())).unwrap_or(usual)
}

struct Search<'a> {
    formula: &'a Formula,
    /// A value of this size counts as an overflow.
    ceiling: f64,
    samples_left: usize,
}

impl Search<'_> {
    fn largest_within(&mut self, reach: f64, n: usize) -> Option<Vec<Interval>> {
        // On the diagonal, and with the first variable apart, as sqrt(x - y) needs.
        let pairs =
            SEEDS.iter().map(|share| (share, share)).chain(SEEDS.iter().zip(SEEDS.iter().rev()).filter(|_| n > 1));
        let mut found: Vec<Vec<Interval>> = Vec::new();
        for (first, others) in pairs {
            let seed: Vec<f64> =
                (0..n).map(|axis| number::rounded(reach * if axis == 0 { first } else { others }, 3)).collect();
            let is_known = found.iter().any(|ranges| ranges.iter().zip(&seed).all(|(range, at)| range.contains(*at)));
            if !is_known && self.formula.program.value(&seed).is_finite() {
                let ranges = self.grown(Interval::box_at(&seed), reach);
                found.extend((volume(&ranges) > 0.0 && self.is_defined(&ranges, 3000)).then_some(ranges));
            }
        }
        // A gap between pieces is a mistake to point out, and not an edge to stop at.
        if found.len() > 1 && self.formula.may_have_gap() {
            return Some(vec![DEFAULT_RANGE; n]);
        }
        // Of equal boxes the first wins, which is the one on the positive side.
        found.into_iter().rev().max_by(|a, b| volume(a).total_cmp(&volume(b)))
    }

    fn grown(&mut self, mut ranges: Vec<Interval>, reach: f64) -> Vec<Interval> {
        for step in STEPS.map(|share| share * reach) {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for (axis, sign) in (0..ranges.len()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
                    let from = if sign < 0.0 { ranges[axis].lo } else { ranges[axis].hi };
                    let to = number::rounded((from / step + sign).round() * step, 6).clamp(-reach, reach) + 0.0;
                    let mut slab = ranges.clone();
                    slab[axis] = Interval::spanning([from, to]);
                    if to != from && self.is_defined(&slab, 80) {
                        ranges[axis] = ranges[axis].hull(slab[axis]);
                        grew = true;
                    }
                }
            }
        }
        ranges
    }

    /// Judged on a grid of about `count` points, whose inner ones avoid round numbers and diagonals.
    fn is_defined(&mut self, ranges: &[Interval], count: usize) -> bool {
        let n = ranges.len();
        let count = count.min(self.samples_left) as f64;
        let side = (count.powf(1.0 / n as f64) as usize).max(2);
        let total = side.pow(n as u32);
        if total > self.samples_left {
            return false;
        }
        self.samples_left -= total;
        let mut x = vec![0.0; n];
        (0..total).all(|index| {
            for (axis, range) in ranges.iter().enumerate() {
                let (place, skew) = (index / side.pow(axis as u32) % side, 1.0 + 0.377 * axis as f64);
                let share = (place as f64 + 0.137 / skew) / (side - 1) as f64;
                x[axis] = range.at(if place == 0 { INSET * skew } else { share.min(1.0 - INSET * skew) });
            }
            self.formula.program.value(&x).abs() < self.ceiling
        })
    }
}

fn volume(ranges: &[Interval]) -> f64 {
    ranges.iter().map(|range| range.width()).product()
}
