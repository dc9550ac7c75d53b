//! Chooses the box of a function, from the ranges that a flag or its own text gives.

use super::auto::auto_box;
use super::defined;
pub use super::defined::DEFAULT_RANGE;
use super::typed::{closed, lay, typed_ranges};
use crate::base::{Interval, MAX_N};
use crate::domain::check_dimension;
use crate::formula::{Formula, Given, Kind, Ranges};

/// What a flag or a file says of the box.
#[derive(Clone, Debug, PartialEq)]
pub enum BoxRequest {
    /// One that holds the region and the optimum.
    Auto,
    /// These override the ranges in the text.
    Ranges(Ranges),
}

pub struct FittedBox {
    pub sides: Vec<Interval>,
    /// Whether it has an end that nobody typed.
    pub is_chosen: bool,
}

/// A text that cannot be read gets some box, and is refused later, with its place marked.
pub fn box_of(text: &str, given: Given<'_>, request: Option<&BoxRequest>) -> Result<FittedBox, String> {
    if let Some(BoxRequest::Ranges(ranges)) = request {
        return plain_box(text, given, Some(ranges)).map(|sides| FittedBox { sides, is_chosen: false });
    }
    let sides = plain_box(text, given, None)?;
    let n = sides.len();
    let formula = Formula::read(text, Kind::Function, Given { n: Some(n), ..given }).ok();
    let Some(formula) = formula.filter(|formula| formula.arity() <= n) else {
        return Ok(FittedBox { sides, is_chosen: false });
    };
    let is_chosen = typed_ranges(&formula, n).iter().any(|side| !side.is_finite());
    let is_auto = (request.is_some() && is_chosen) || !formula.constraints.is_empty();
    Ok(FittedBox { sides: if is_auto { auto_box(&formula, n) } else { sides }, is_chosen })
}

fn plain_box(text: &str, given: Given<'_>, over: Option<&Ranges>) -> Result<Vec<Interval>, String> {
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
    // With constraints, only some of the variables may have a range.
    let n = unsized_formula
        .iter()
        .filter(|formula| !formula.constraints.is_empty())
        .fold(n, |n, formula| n.max(formula.arity()));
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
        lay(layer, &formula, formula.arity().max(1), &mut sides)?;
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
