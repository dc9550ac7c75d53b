//! Finds small boxes that hold every global minimiser, by interval branch and bound.
//!
//! Boxes do not overlap as tops do, and intervals fit them exactly, so this takes far fewer of them.

use std::borrow::Cow;

use super::{search_from_best, tolerance};
use crate::base::{LARGEST_VALUE, Region};
use crate::domain::{Domain, Shape};
use crate::formula::{Limit, Program};
use crate::search::constrained::{Constrained, lagrangian};
use crate::search::{BestFirst, Case, Cell, Effort, Inquiry, Levels, Rule, Search, Step, rules, separate};
use crate::solver::SolveError;
use crate::solver::system::System;

/// Once the value is known, boxes are halved down to this share of the domain, to place the minimisers too.
pub const FINE_SHARE: f64 = 1.0 / 2048.0;
/// That stops at this many boxes, since a curve or a plateau of minimisers fills any number.
const ENOUGH_BOXES: usize = 400;
const MOST_PLACING_SPLITS: usize = 2_000;

/// A local search is tried after this many splits, and again whenever their number has doubled.
const FIRST_SEARCH: usize = 4_096;
const MOST_SPLITS: usize = 1_000_000;
/// In the units of `Objective::cost`.
const EFFORT: u64 = 4_000_000_000;
const SMALLEST_SHARE: f64 = 1e-40;

/// A box that may hold a global minimiser.
pub type Sifted = Cell<Notes>;

#[derive(Clone, Copy)]
pub struct Notes {
    /// f is no lower at any point of the domain in the box.
    pub floor: f64,
    /// The axis to halve next; `None` if none can be.
    axis: Option<usize>,
}

impl Default for Notes {
    fn default() -> Self {
        Self { floor: f64::NEG_INFINITY, axis: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The box with the lowest floor is halved, until that is close enough to the best value.
    Closing,
    /// The coarsest box is halved, until they are small or many.
    Placing,
}

struct Sieve<'s, 'a> {
    system: &'s mut System<'a>,
    domain: &'s Domain,
    program: &'s Program,
    rules: Vec<Rule<'s>>,
    /// A box around every point at which the run may evaluate f.
    whole: Region,
    phase: Phase,
    /// In this phase.
    splits: usize,
    /// How many boxes are in the queue.
    waiting: usize,
    /// The lowest value seen beyond a standard domain.
    lowest_outside: f64,
    searched_from: Option<usize>,
}

/// Boxes that hold every global minimiser, with floors within ε of the best value, which it improves
/// on the way. `None` if there are none to be had.
pub fn sieve(system: &mut System<'_>) -> Result<Option<Vec<Sifted>>, SolveError> {
    let domain = &system.record.domain.clone();
    let (Some(program), None) = (system.objective.function(), domain.patchwork()) else { return Ok(None) };
    let constrained = system.objective.constrained();
    if constrained.is_some() {
        search_from_best(system)?;
    }
    // With constraints a like search has been made already, and one that takes this long was in vain.
    let mut effort = system.effort(if constrained.is_some() { EFFORT / 2 } else { EFFORT });
    let mut sieve = Sieve {
        system,
        domain,
        program,
        rules: constrained
            .map_or_else(|| rules_for(program, domain), |constrained| constrained_rules(constrained, domain)),
        whole: constrained.map_or_else(|| Region::new(&domain.reach()), |constrained| constrained.whole),
        phase: Phase::Closing,
        splits: 0,
        waiting: 0,
        lowest_outside: f64::INFINITY,
        searched_from: None,
    };
    let mut start = sieve.whole;
    if domain.fills_bounds() && constrained.is_none() {
        start = separate::narrowed(program, &mut sieve.rules, start, &mut effort);
    }
    let mut search = Search::new(BestFirst::new(), &mut effort);
    let (lowest, others) = (search.run_over(start, &mut sieve)?, search.queue);
    sieve.system.pay_for(&effort)?;
    let Some(lowest) = lowest.filter(|lowest| lowest.notes.floor >= sieve.enough()) else { return Ok(None) };
    let cells = sieve.place(others.into_iter().chain([lowest]))?;
    // If Assumption 4.1 fails, the run must be free to leave the domain and show it.
    let best = sieve.system.best_point();
    Ok((domain.contains(best.x) && best.f <= sieve.lowest_outside && !cells.is_empty()).then_some(cells))
}

fn rules_for<'a>(program: &'a Program, domain: &'a Domain) -> Vec<Rule<'a>> {
    let mut all = vec![
        rules::only_where(|region| domain.reaches(region)),
        rules::interval_value(program, domain.n()),
        rules::downhill(domain),
        rules::mean_value(program),
        rules::completed_squares(program),
        rules::under_ceiling(program),
    ];
    if let Shape::Disc { centre, radius } = domain.shape {
        all.push(lagrangian(program, [Cow::Owned(Limit::ball(&centre, radius))]));
    }
    all
}

fn constrained_rules<'a>(constrained: &'a Constrained, domain: &'a Domain) -> Vec<Rule<'a>> {
    let mut all = constrained.rules();
    all.extend([
        rules::downhill(domain),
        constrained.no_way_down(),
        rules::completed_squares(constrained.f),
        rules::under_ceiling(constrained.f),
    ]);
    all
}

impl Inquiry for Sieve<'_, '_> {
    type Notes = Notes;
    type Error = SolveError;

    fn examine(&mut self, mut cell: Sifted, effort: &mut Effort) -> Option<Sifted> {
        let ceiling = self.ceiling();
        let mut case = Case::new(*cell.region, cell.notes.floor, Levels { ceiling, enough: ceiling });
        let survives = case.survives(&mut self.rules);
        effort.spend_on_runs(case.runs, self.program);
        if !survives {
            return None;
        }
        self.waiting += 1;
        (*cell.region, cell.notes.floor) = (case.region, case.floor);
        if self.phase == Phase::Placing {
            return Some(self.ranked_by_size(cell));
        }
        let is_plain = case.smooth_gradient().is_some() && !case.is_cut && self.domain.surely_holds(&case.region);
        let steepest = if is_plain { case.steepest_axis(&self.whole, SMALLEST_SHARE, 0.5) } else { None };
        cell.notes.axis = steepest.or_else(|| case.region.widest(&self.whole, SMALLEST_SHARE, |_| true));
        Some(Cell { urgency: -case.floor, ..cell })
    }

    fn choose(&mut self, cell: &Sifted, effort: &mut Effort) -> Result<Step, SolveError> {
        self.waiting -= 1;
        if cell.notes.floor > self.ceiling() {
            return Ok(Step::Drop);
        }
        let is_resolved = self.sample(&cell.region, effort)?;
        let goes_on = match self.phase {
            Phase::Closing => {
                let has_room = self.splits < MOST_SPLITS.min(self.system.settings.max_simplexes);
                cell.notes.floor < self.enough() && is_resolved && has_room
            }
            Phase::Placing => self.waiting < ENOUGH_BOXES && self.splits < MOST_PLACING_SPLITS,
        };
        if !goes_on {
            return Ok(Step::Stop);
        }
        let Some(axis) = cell.notes.axis else { return Ok(Step::Stop) };
        self.splits += 1;
        let is_due = self.splits >= FIRST_SEARCH && self.splits.is_power_of_two();
        if is_due && self.searched_from != Some(self.system.best_evaluation()) {
            search_from_best(self.system)?;
            self.searched_from = Some(self.system.best_evaluation());
        }
        Ok(Step::Halve { axis })
    }
}

impl Sieve<'_, '_> {
    fn ceiling(&self) -> f64 {
        (self.system.best + self.system.noise).min(self.lowest_outside)
    }

    /// A box with this floor is close enough to the minimum.
    fn enough(&self) -> f64 {
        self.system.best.min(self.lowest_outside) - 0.5 * tolerance(self.system)
    }

    fn place(&mut self, cells: impl Iterator<Item = Sifted>) -> Result<Vec<Sifted>, SolveError> {
        let cells = cells.filter(|cell| cell.notes.floor <= self.ceiling());
        let queue: BestFirst<Notes> = cells.map(|cell| self.ranked_by_size(cell)).collect();
        (self.phase, self.splits, self.waiting) = (Phase::Placing, 0, queue.len());
        let mut effort = self.system.effort(EFFORT / 16);
        let mut search = Search::new(queue, &mut effort);
        let (last, others) = (search.run(self)?, search.queue);
        self.system.pay_for(&effort)?;
        Ok(others.into_iter().chain(last).filter(|cell| cell.notes.floor <= self.ceiling()).collect())
    }

    fn ranked_by_size(&self, mut cell: Sifted) -> Sifted {
        cell.notes.axis = cell.region.widest(&self.whole, FINE_SHARE, |_| true);
        Cell { urgency: cell.notes.axis.map_or(0.0, |axis| cell.region.share(&self.whole, axis)), ..cell }
    }

    /// Makes the middle of the box the best point, if it is sure to be better. Returns false if rounding
    /// blurs f there so much that no halving could raise the floor enough.
    fn sample(&mut self, region: &Region, effort: &mut Effort) -> Result<bool, SolveError> {
        let mut x = self.domain.within_reach(region.middle());
        if let Some(constrained) = self.system.objective.constrained() {
            // Only a box that may hold a clearly better point is worth the way to the region.
            let allowed = if self.phase == Phase::Closing { constrained.project(x) } else { None };
            effort.spend_on_runs(4, self.program);
            let Some(allowed) = allowed else { return Ok(true) };
            x = allowed;
        }
        let value = self.program.sure_range(&Region::at(&x));
        effort.spend_on_runs(1, self.program);
        if value.hi < self.system.best && value.abs().hi < LARGEST_VALUE {
            if self.domain.is_standard() && self.domain.nearest(x) != Some(x) {
                self.lowest_outside = self.lowest_outside.min(value.hi);
            } else {
                self.system.sample(x, 0)?;
            }
        }
        Ok(!value.is_finite() || value.lo >= self.enough())
    }
}
