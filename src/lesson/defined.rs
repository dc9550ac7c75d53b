//! The box of a function that is given none: -5:5 each, or else one with round ends on which it is defined.

use crate::base::{Interval, number};
use crate::formula::Formula;
use crate::search::growth;

/// The range of a variable that is given none.
pub const DEFAULT_RANGE: Interval = Interval::new(-5.0, 5.0);

/// In the units of `Program::cost`; a few milliseconds, since the window asks at every key.
const EFFORT: u64 = 12_000_000;

/// How far from the origin to look, in turn, for somewhere that f is defined.
const REACHES: [f64; 5] = [DEFAULT_RANGE.hi, 0.5, 50.0, 500.0, 5000.0];

/// The values, as shares of the reach, that the variables of a seed take.
const SEEDS: [f64; 9] = [0.2, 0.0, 0.1, 0.6, 0.98, 0.4, -0.2, -0.6, -0.98];

/// The samples that judge a whole box, and a slab that is added to one.
const SAMPLES_OF_BOX: usize = 3_000;
const SAMPLES_OF_SLAB: usize = 80;

/// A box that is chosen for the user keeps f below this.
const LARGEST_VALUE: f64 = 1e100;

/// f may be undefined on the very edge, as x ln x is at 0, so samples keep this share inside.
const INSET: f64 = 1e-9;

pub fn default_box(formula: &Formula) -> Vec<Interval> {
    let usual = vec![DEFAULT_RANGE; formula.arity().max(1)];
    let mut sampler =
        Sampler { formula, ceiling: f64::INFINITY, samples_left: (EFFORT / formula.program.cost().max(20)) as usize };
    // For most formulas, one run with intervals spares the samples.
    let whole = formula.program.range(&usual);
    if (whole.flaw.is_none() && whole.value.abs().hi < LARGEST_VALUE) || sampler.is_defined(&usual, SAMPLES_OF_BOX) {
        return usual;
    }
    sampler.ceiling = LARGEST_VALUE;
    REACHES.into_iter().find_map(|reach| sampler.largest_within(reach, usual.len())).unwrap_or(usual)
}

/// Whether samples find f defined, and of a moderate size, all over the box.
pub fn is_tame_on(formula: &Formula, sides: &[Interval]) -> bool {
    let samples_left = (EFFORT / 8 / formula.program.cost().max(20)).max(64) as usize;
    Sampler { formula, ceiling: LARGEST_VALUE, samples_left }.is_defined(sides, SAMPLES_OF_BOX / 4)
}

struct Sampler<'a> {
    formula: &'a Formula,
    /// A value of this size counts as an overflow.
    ceiling: f64,
    samples_left: usize,
}

impl Sampler<'_> {
    fn largest_within(&mut self, reach: f64, n: usize) -> Option<Vec<Interval>> {
        // On the diagonal, and with the first variable apart, as sqrt(x - y) needs.
        let mut pairs: Vec<(&f64, &f64)> = SEEDS.iter().zip(&SEEDS).collect();
        if n > 1 {
            pairs.extend(SEEDS.iter().zip(SEEDS.iter().rev()));
        }
        let (bounds, scales) = (vec![Interval::new(-reach, reach); n], vec![reach; n]);
        let mut found: Vec<Vec<Interval>> = Vec::new();
        for (first, others) in pairs {
            let seed: Vec<f64> =
                (0..n).map(|axis| number::rounded(reach * if axis == 0 { first } else { others }, 3)).collect();
            let is_known = found.iter().any(|ranges| ranges.iter().zip(&seed).all(|(range, at)| range.contains(*at)));
            if !is_known && self.formula.program.value(&seed).is_finite() {
                let ranges = growth::grown(&seed, &bounds, &scales, |slab| self.is_defined(slab, SAMPLES_OF_SLAB));
                if growth::is_solid(&ranges) && self.is_defined(&ranges, SAMPLES_OF_BOX) {
                    found.push(ranges);
                }
            }
        }
        // A gap between pieces is a mistake to point out, and not an edge to stop at.
        if found.len() > 1 && self.formula.may_have_gap() {
            return Some(vec![DEFAULT_RANGE; n]);
        }
        // Of equal boxes the first wins, which is the one on the positive side.
        growth::largest(found)
    }

    /// Judged on a grid of about `count` points, whose inner ones avoid round numbers and diagonals.
    fn is_defined(&mut self, ranges: &[Interval], count: usize) -> bool {
        let n = ranges.len();
        let count = count.min(self.samples_left) as f64;
        let side = (libm::pow(count, 1.0 / n as f64) as usize).max(2);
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
