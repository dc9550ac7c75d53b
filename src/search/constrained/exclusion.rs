//! Proves that a box, which need have no ends, holds no point of the region, or none that is low enough.

use std::convert::Infallible;

use super::Constrained;
use crate::base::{Extremes, Interval, Region, Watch};
use crate::search::{Case, Cell, DepthFirst, Effort, Inquiry, Levels, Rule, Ruling, Search, Step};

/// In the units of `Program::cost`, for each box that is to be ruled out.
const EFFORT: u64 = 4_000_000;
const MOST_DEPTH: u32 = 80;
const NARROWINGS: usize = 4;
/// The ends of a box were rounded, so a sliver of this share of it beyond each counts as inside.
const SLIVER: f64 = 8.0 * f64::EPSILON;

struct Exclusion<'a> {
    constrained: &'a Constrained<'a>,
    /// Those for any box, and those for one with ends.
    rules: [Vec<Rule<'a>>; 2],
    ceiling: f64,
}

impl Inquiry for Exclusion<'_> {
    type Notes = ();
    type Error = Infallible;

    fn examine(&mut self, mut cell: Cell<()>, effort: &mut Effort) -> Option<Cell<()>> {
        let mut case =
            Case::new(*cell.region, f64::NEG_INFINITY, Levels { ceiling: self.ceiling, enough: f64::INFINITY });
        let [for_any, for_finite] = &mut self.rules;
        let survives = case.survives(for_any) && (!has_ends(&case.region) || case.survives(for_finite));
        effort.spend(500 + 16 * self.constrained.cost());
        *cell.region = case.region;
        survives.then_some(Cell { urgency: -case.floor, ..cell })
    }

    fn choose(&mut self, cell: &Cell<()>, _: &mut Effort) -> Result<Step, Infallible> {
        let (constrained, middle) = (self.constrained, cell.region.middle());
        let is_refuted =
            has_ends(&cell.region) && constrained.allows(&middle) && constrained.f.value(&middle) <= self.ceiling;
        // Far sides count for less, so that each is halved in its turn.
        let seen = |axis: usize| {
            let [lo, hi] = [cell.region[axis].lo, cell.region[axis].hi].map(|end| {
                let end = (end / constrained.whole[axis].width()).clamp(-f64::MAX, f64::MAX);
                end / (1.0 + end.abs())
            });
            hi - lo
        };
        let axis = (0..cell.region.len()).greatest_by(|axis| seen(*axis));
        Ok(match axis {
            Some(axis) if !is_refuted && cell.depth < MOST_DEPTH => Step::Halve { axis },
            _ => Step::Stop,
        })
    }
}

fn has_ends(region: &[Interval]) -> bool {
    region.iter().all(|side| side.is_finite())
}

impl Constrained<'_> {
    /// Whether f is proved to be above `ceiling` at each point of the region in these boxes.
    fn rules_out(&self, boxes: &[Region], ceiling: f64, effort: u64) -> bool {
        let squares = ceiling.is_finite().then(|| self.f.with_squares_completed()).flatten();
        let forms = [ceiling.is_finite().then_some(self.f), squares.as_ref()];
        let under_ceiling: Rule = Box::new(|case| {
            let allowed = Interval::new(f64::NEG_INFINITY, ceiling);
            let has_room =
                forms.iter().flatten().all(|form| form.narrow_where_defined(&mut case.region, allowed).is_some());
            if has_room { Ruling::Keep } else { Ruling::Discard }
        });
        let mut exclusion =
            Exclusion { constrained: self, rules: [vec![self.within_limits(), under_ceiling], self.rules()], ceiling };
        boxes.iter().all(|region| {
            let mut effort = Effort::new(effort, &Watch::default());
            matches!(Search::new(DepthFirst::new(), &mut effort).run_over(*region, &mut exclusion), Ok(None))
        })
    }

    /// Whether the region is proved to have no point in `sides`.
    pub fn is_empty_in(&self, sides: &[Interval]) -> bool {
        self.rules_out(&[Region::new(sides)], f64::INFINITY, EFFORT)
    }

    /// Whether f is proved to be above `floor` wherever the limits hold outside the box, but within `sides`.
    pub fn is_higher_outside(&self, sides: &[Interval], floor: f64) -> bool {
        let beyond = |axis: usize| {
            let side = self.whole[axis];
            let sliver = SLIVER * side.abs().hi;
            [Interval::new(f64::NEG_INFINITY, side.lo - sliver), Interval::new(side.hi + sliver, f64::INFINITY)].map(
                |part| {
                    let mut slab = Region::new(sides);
                    slab[axis] = slab[axis].meet(part);
                    slab
                },
            )
        };
        let slabs: Vec<Region> =
            (0..self.n()).flat_map(beyond).filter(|slab| slab.iter().all(|side| !side.is_empty())).collect();
        self.rules_out(&slabs, floor, EFFORT / 16)
    }

    /// A box within `sides` round the points at which the limits hold and f is defined. `None` if there are none.
    pub fn hull_within(&self, sides: &[Interval]) -> Option<Region> {
        let mut case =
            Case::new(Region::new(sides), f64::NEG_INFINITY, Levels { ceiling: f64::INFINITY, enough: f64::INFINITY });
        for _ in 0..NARROWINGS {
            self.f.narrow_where_defined(&mut case.region, Interval::ENTIRE)?;
            if !case.survives(&mut [self.within_limits()]) {
                return None;
            }
        }
        Some(case.region)
    }
}
