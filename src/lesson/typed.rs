//! The ranges that a text or a flag gives, each on its axis.

use super::defined::DEFAULT_RANGE;
use crate::base::{Interval, MAX_N};
use crate::formula::{Formula, Ranges};

/// What the text says of each of `n` variables. An end that it does not give is infinite.
pub fn typed_ranges(formula: &Formula, n: usize) -> Vec<Interval> {
    let mut sides = [None; MAX_N];
    // A range for some other letter has been refused, or overridden.
    let _laid = lay(&formula.ranges, formula, n, &mut sides);
    // Constraints that leave a variable no room are judged with the others.
    let has_room = |side: &Interval| side.width() > 0.0 || formula.constraints.is_empty();
    sides.iter().take(n).map(|side| side.filter(has_room).unwrap_or(Interval::ENTIRE)).collect()
}

/// Puts each range on its axis.
pub fn lay(ranges: &Ranges, formula: &Formula, n: usize, sides: &mut [Option<Interval>; MAX_N]) -> Result<(), String> {
    let every = 0..n;
    for (position, side) in ranges.sides.iter().enumerate() {
        let axes = match &side.variable {
            None if ranges.sides.len() == 1 => every.clone(),
            None => position..position + 1,
            Some(key) if formula.is_every_variable(key) => every.clone(),
            Some(key) => match formula.axis(key).filter(|axis| *axis < MAX_N) {
                Some(axis) => axis..axis + 1,
                None => return Err(format!("there is a range for {key}, which is not a variable of the formula")),
            },
        };
        sides.iter_mut().take(axes.end).skip(axes.start).for_each(|slot| *slot = Some(side.range));
    }
    Ok(())
}

/// A range with a missing end is cut off, at least as wide as the default.
pub fn closed(range: Interval) -> Interval {
    let width = |end: f64| DEFAULT_RANGE.width().max(end.abs());
    match (range.lo.is_finite(), range.hi.is_finite()) {
        (true, true) => range,
        (true, false) => Interval::new(range.lo, range.lo + width(range.lo)),
        (false, true) => Interval::new(range.hi - width(range.hi), range.hi),
        (false, false) => DEFAULT_RANGE,
    }
}
