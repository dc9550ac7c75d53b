//! Chooses the box of a function, from the ranges that a flag or its own text gives.

use super::defined;
pub use super::defined::DEFAULT_RANGE;
use crate::base::{Interval, MAX_N};
use crate::domain::check_dimension;
use crate::formula::{Formula, Given, Kind, Ranges};

/// The ranges `over` override those in the text. A text that cannot be read gets some box, and is
/// refused later, with its place marked.
pub fn box_of(text: &str, given: Given<'_>, over: Option<&Ranges>) -> Result<Vec<Interval>, String> {
    let read = |n: Option<usize>| Formula::read(text, Kind::Function, Given { n, ..given }).ok();
    if over.is_some_and(Ranges::is_open) {
        return Err("every range of the box needs two ends, as in 0<=x<=3".to_owned());
    }
    // A flag with a range for each place leaves the text no say, so it need not be read.
    let is_complete = over.and_then(Ranges::by_position).is_some_and(|all| all.len() > 1);
    let unsized_formula = if is_complete { None } else { read(None) };
    let own = unsized_formula.as_ref().map_or(Ranges::default(), |formula| formula.ranges.clone());
    let ranges = over.unwrap_or(&own);
    let n = match ranges.by_position().as_deref() {
        Some([]) if over.is_none() => {
            return Ok(unsized_formula.map_or(vec![DEFAULT_RANGE], |formula| defined::default_box(&formula)));
        }
        Some([only]) => return Ok(vec![closed(*only); served_by_one_range(unsized_formula, &read, over.is_some())]),
        Some(all) => return check_dimension(all.len()).map(|()| all.iter().copied().map(closed).collect()),
        None => ranges.sides.len(),
    };
    check_dimension(n)?;
    let serves_all = |formula: &&Formula| {
        ranges.sides.iter().flat_map(|side| &side.variable).any(|key| formula.is_every_variable(key))
    };
    let Some(formula) =
        unsized_formula.as_ref().filter(serves_all).cloned().or_else(|| read(Some(n))).or(unsized_formula)
    else {
        return Ok(ranges.sides.iter().map(|side| closed(side.range)).collect());
    };
    let mut sides = [None; MAX_N];
    for layer in [&own, ranges] {
        lay(layer, &formula, &mut sides)?;
    }
    let n = sides.iter().rposition(Option::is_some).map_or(1, |last| last + 1).max(formula.arity());
    let side = |axis: usize| match sides[axis] {
        Some(range) => Ok(closed(range)),
        None if over.is_none() || !formula.uses(axis) => Ok(DEFAULT_RANGE),
        None => Err(format!("{} has no range; the box names only other variables", formula.variable_name(axis, n))),
    };
    (0..n).map(side).collect()
}

/// How many variables a lone range is for.
fn served_by_one_range(
    whole: Option<Formula>,
    read: &dyn Fn(Option<usize>) -> Option<Formula>,
    is_flag: bool,
) -> usize {
    if whole.as_ref().is_some_and(|formula| formula.arity() == 1) {
        return 1;
    }
    // A sum up to n has no number of its own.
    let least = if is_flag { 1 } else { whole.as_ref().map_or(1, |formula| formula.count_used().max(1)) };
    let fits = |n: &usize| read(Some(*n)).is_some_and(|formula| formula.arity() == *n && formula.count_used() == *n);
    // `x3 - x2` has more likely lost its powers than it has three variables.
    let numbered = whole.as_ref().filter(|formula| formula.uses(0)).map_or(1, Formula::arity);
    (least..=whole.map_or(0, |formula| formula.arity())).find(fits).unwrap_or(numbered)
}

/// Puts each range on its axis.
fn lay(ranges: &Ranges, formula: &Formula, sides: &mut [Option<Interval>; MAX_N]) -> Result<(), String> {
    let every = 0..formula.arity().max(1);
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
fn closed(range: Interval) -> Interval {
    let width = |end: f64| DEFAULT_RANGE.width().max(end.abs());
    match (range.lo.is_finite(), range.hi.is_finite()) {
        (true, true) => range,
        (true, false) => Interval::new(range.lo, range.lo + width(range.lo)),
        (false, true) => Interval::new(range.hi - width(range.hi), range.hi),
        (false, false) => DEFAULT_RANGE,
    }
}
