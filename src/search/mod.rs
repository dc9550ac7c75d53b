//! One interval branch and bound, and the rules that are plugged into it.
//!
//! A [`Search`] keeps the queue, counts the effort and halves the boxes. An [`Inquiry`] says what a
//! box is worth and when to stop. Those that look for a minimum bound their boxes by a list of [`rules`].

mod case;
mod cell;
pub mod constrained;
pub mod growth;
pub mod rules;
pub mod separate;

pub use case::{Case, Levels, Rule, Ruling};
pub use cell::{BestFirst, Cell, DepthFirst, Queue};

use crate::base::{Region, Watch};
use crate::formula::Program;

/// In the units of [`Program::cost`]: what a box costs besides its runs, and a run on intervals for each on f64.
const BOX_COST: u64 = 200;
/// An evaluation with intervals counts as this many plain ones.
pub const INTERVAL_COST: u64 = 4;

/// What to do with the box whose turn has come.
pub enum Step {
    Halve { axis: usize },
    Drop,
    Stop,
}

/// What a search is for.
pub trait Inquiry {
    /// What is kept with each box.
    type Notes: Clone + Default;
    type Error;

    /// Brings a new box, which comes with its parent's urgency and notes, up to date. `None` discards it.
    fn examine(&mut self, cell: Cell<Self::Notes>, effort: &mut Effort) -> Option<Cell<Self::Notes>>;

    fn choose(&mut self, cell: &Cell<Self::Notes>, effort: &mut Effort) -> Result<Step, Self::Error>;
}

/// Work is counted rather than timed, so that the same input always gives the same result.
pub struct Effort {
    spent: u64,
    limit: u64,
    /// How often `spend_on_runs` has been told of a run of the formula.
    pub runs: usize,
    watch: Watch,
}

impl Effort {
    pub fn new(limit: u64, watch: &Watch) -> Self {
        Self { spent: 0, limit, runs: 0, watch: watch.clone() }
    }

    pub fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    /// For a box on which the formula was run this often.
    pub fn spend_on_runs(&mut self, runs: usize, program: &Program) {
        self.runs += runs;
        self.spend(BOX_COST + INTERVAL_COST * runs as u64 * program.cost());
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    fn has_run_out(&self) -> bool {
        self.spent > self.limit || self.watch.is_cancelled()
    }
}

pub struct Search<'e, Q> {
    pub queue: Q,
    effort: &'e mut Effort,
}

/// The box at which a search stopped or ran out of effort, which has left the queue. `None` if no box was left.
type Ending<I> = Result<Option<Cell<<I as Inquiry>::Notes>>, <I as Inquiry>::Error>;

impl<'e, Q> Search<'e, Q> {
    pub fn new(queue: Q, effort: &'e mut Effort) -> Self {
        Self { queue, effort }
    }

    pub fn run_over<I: Inquiry>(&mut self, whole: Region, inquiry: &mut I) -> Ending<I>
    where
        Q: Queue<I::Notes>,
    {
        self.queue.put([inquiry.examine(Cell::whole(whole), self.effort), None]);
        self.run(inquiry)
    }

    /// Goes on from the boxes in the queue.
    pub fn run<I: Inquiry>(&mut self, inquiry: &mut I) -> Ending<I>
    where
        Q: Queue<I::Notes>,
    {
        while let Some(cell) = self.queue.take() {
            match inquiry.choose(&cell, self.effort)? {
                _ if self.effort.has_run_out() => return Ok(Some(cell)),
                Step::Stop => return Ok(Some(cell)),
                Step::Drop => {}
                Step::Halve { axis } => {
                    self.queue.put(cell.halves(axis).map(|half| inquiry.examine(half, self.effort)));
                }
            }
        }
        Ok(None)
    }
}
