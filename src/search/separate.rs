//! Narrows a box along an axis whose variable stands apart from the others in a sum.
//!
//! Such a variable is best in the same places whatever the others are, so a search along one line
//! finds them. In the whole box, its wells would multiply with those of every other axis.

use std::convert::Infallible;

use super::{BestFirst, Case, Cell, Effort, Inquiry, Levels, Rule, Search, Step};
use crate::base::{Interval, Region};
use crate::formula::Program;

/// A piece of the line is left whole once it is this share of it. A halving here saves one along every axis later.
const FINE_SHARE: f64 = 1.0 / 65_536.0;
/// A plateau would fill any number.
const MOST_SPLITS: u32 = 100;

/// Halves the piece with the lowest floor, which is minus its urgency.
struct LineSearch<'s, 'a> {
    program: &'s Program,
    rules: &'s mut [Rule<'a>],
    whole: &'s [Interval],
    /// f is no higher at some point of the line.
    ceiling: f64,
    /// Round the pieces that are left whole.
    kept: Interval,
    axis: usize,
    splits: u32,
}

/// The part of the box `whole` that holds every minimiser on it. None lies on a face that has moved.
pub fn narrowed(program: &Program, rules: &mut [Rule], whole: Region, effort: &mut Effort) -> Region {
    let mut region = whole;
    for axis in program.separate_axes() {
        let mut line = Region::at(&whole.middle());
        line[axis] = whole[axis];
        let mut search = LineSearch {
            program,
            rules,
            whole: &whole,
            ceiling: f64::INFINITY,
            kept: Interval::EMPTY,
            axis,
            splits: 0,
        };
        let Ok(None) = Search::new(BestFirst::new(), effort).run_over(line, &mut search) else { break };
        region[axis] = whole[axis].meet(search.kept.widened());
    }
    region
}

impl Inquiry for LineSearch<'_, '_> {
    type Notes = ();
    type Error = Infallible;

    fn examine(&mut self, mut cell: Cell<()>, effort: &mut Effort) -> Option<Cell<()>> {
        let mut case = Case::new(*cell.region, -cell.urgency, Levels { ceiling: self.ceiling, enough: self.ceiling });
        let survives = case.survives(self.rules);
        effort.spend_on_runs(case.runs, self.program);
        *cell.region = case.region;
        survives.then_some(Cell { urgency: -case.floor, ..cell })
    }

    fn choose(&mut self, cell: &Cell<()>, effort: &mut Effort) -> Result<Step, Infallible> {
        if -cell.urgency > self.ceiling {
            return Ok(Step::Drop);
        }
        self.ceiling = self.ceiling.min(self.program.sure_range(&Region::at(&cell.region.middle())).hi);
        effort.spend_on_runs(1, self.program);
        if self.splits < MOST_SPLITS
            && let Some(axis) = cell.region.widest(self.whole, FINE_SHARE, |_| true)
        {
            self.splits += 1;
            return Ok(Step::Halve { axis });
        }
        self.kept = self.kept.hull(cell.region[self.axis]);
        Ok(Step::Drop)
    }
}
