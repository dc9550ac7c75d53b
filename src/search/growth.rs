//! Grows a box with round ends from a point, for as long as each new slab passes a test.

use crate::base::{Extremes, Interval, Region, number};

/// Boxes grow in steps of these shares of their scale.
const STEPS: [f64; 4] = [0.2, 0.1, 0.02, 0.002];

/// Rounding to this many digits takes the binary error out of a multiple of a step.
const DIGITS: usize = 14;

/// The box stays within `bounds`. Along each axis, its ends are multiples of a 500th of that axis's scale.
pub fn grown(
    seed: &[f64],
    bounds: &[Interval],
    scales: &[f64],
    mut passes: impl FnMut(&[Interval]) -> bool,
) -> Vec<Interval> {
    let mut ranges = Region::at(seed);
    for share in STEPS {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (axis, sign) in (0..ranges.len()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
                let (from, step) = (if sign < 0.0 { ranges[axis].lo } else { ranges[axis].hi }, share * scales[axis]);
                let to = bounds[axis].clamp(number::rounded((from / step + sign).round() * step, DIGITS)) + 0.0;
                let mut slab = ranges;
                slab[axis] = Interval::spanning([from, to]);
                if !ranges[axis].contains(to) && passes(&slab) {
                    ranges[axis] = ranges[axis].hull(slab[axis]);
                    grew = true;
                }
            }
        }
    }
    ranges.to_vec()
}

/// Whether the box has grown along every axis.
pub fn is_solid(ranges: &[Interval]) -> bool {
    ranges.iter().all(|range| range.width() > 0.0)
}

/// The box of the greatest volume, and the first of equals.
pub fn largest(boxes: Vec<Vec<Interval>>) -> Option<Vec<Interval>> {
    let volume = |ranges: &[Interval]| ranges.iter().map(|range| range.width()).product::<f64>();
    boxes.into_iter().rev().greatest_by(|sides| volume(sides))
}
