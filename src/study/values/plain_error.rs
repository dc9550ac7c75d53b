//! Bounds the rounding error of plain f64 all over a box.

use std::convert::Infallible;

use crate::base::{Interval, Region, Watch};
use crate::formula::Program;
use crate::search::{BestFirst, Cell, Effort, Inquiry, Search, Step};

const MOST_SPLITS: u64 = 31;

/// Halves the piece with the largest bound, until that is `negligible`.
pub fn plain_error(program: &Program, whole: &[Interval], negligible: f64) -> f64 {
    let mut effort = Effort::new(MOST_SPLITS, &Watch::default());
    let Ok(worst) =
        Search::new(BestFirst::new(), &mut effort).run_over(Region::new(whole), &mut Rounding { program, negligible });
    worst.map_or(0.0, |cell| cell.urgency)
}

struct Rounding<'a> {
    program: &'a Program,
    negligible: f64,
}

impl Inquiry for Rounding<'_> {
    type Notes = ();
    type Error = Infallible;

    fn examine(&mut self, cell: Cell<()>, _: &mut Effort) -> Option<Cell<()>> {
        Some(Cell { urgency: self.program.rounding_over(&cell.region), ..cell })
    }

    fn choose(&mut self, cell: &Cell<()>, effort: &mut Effort) -> Result<Step, Infallible> {
        effort.spend(1);
        let axis = cell.depth as usize % cell.region.len();
        Ok(if cell.urgency <= self.negligible { Step::Stop } else { Step::Halve { axis } })
    }
}
