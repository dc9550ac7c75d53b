//! The state that every method shares: the record, the best point, the budget and the stopping rule.

use super::lineage::Lineage;
use super::{Acceleration, DEFAULT_BUDGET, Method, Objective, SWITCH_SIZE, Settings, SolveError};
use crate::base::{Point, Sample, Watch};
use crate::domain::Domain;
use crate::record::{Fate, Iteration, Outcome, Probe, Record, SimplexId, Status, Tick};
use crate::search::Effort;
use crate::search::constrained::PROJECTION_COST;

/// The units of `Objective::cost` allowed for each simplex of the budget.
const WORK_PER_SIMPLEX: u64 = 6_000;
/// Progress is reported, and a cancellation noticed, after this much work.
const WORK_BETWEEN_LOOKS: u64 = 200_000;
/// A value of this size counts as an overflow, since sums of heights would.
const OVERFLOW: f64 = 1e300;
/// The simplexes of a usual run in two variables.
const SMALL_RUN: usize = 2_048;

/// The counts and the depth of a system at the end of an iteration.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    pub reduced: usize,
    pub kept: usize,
    /// The lowest height at which a minimum may still lie.
    pub lowest: f64,
    /// The same, allowing for rounding.
    pub lower_bound: f64,
    /// Whether another iteration could make progress.
    pub can_shrink: bool,
}

pub struct System<'a> {
    pub objective: &'a dyn Objective,
    pub settings: Settings,
    pub record: Record,
    pub lineage: Lineage,
    /// The lowest admissible height seen.
    pub best: f64,
    /// How far rounding may have moved the best value.
    pub noise: f64,
    pub accelerated: bool,
    /// Effort spent so far, in the units of `Objective::cost`.
    pub work: u64,
    pub watch: Watch,
    best_evaluation: usize,
    /// How far rounding may move a facet.
    geometric_margin: f64,
    /// How far rounding may have raised the tip of a cone.
    overstatement: f64,
    evaluation_cost: u64,
    next_look_at_watch: u64,
    /// No older simplex is alive.
    oldest: u32,
}

impl<'a> System<'a> {
    pub fn new(objective: &'a dyn Objective, domain: Domain, settings: Settings, watch: Watch) -> Self {
        let n = domain.n() as f64;
        let radius = domain.cover.radius.max(domain.tiles()[0].radius);
        // The first term also absorbs the tolerance with which an exact M is accepted.
        let length = 64.0 * n * (n + 1.0) * radius + 4.0 * n * domain.cover.centre.largest_magnitude();
        let geometric_margin = f64::EPSILON * settings.slope * length;
        let mut record = Record::new(domain, settings.slope);
        record.reserve(SMALL_RUN);
        record.is_constrained = objective.constrained().is_some();
        Self {
            objective,
            settings,
            record,
            lineage: Lineage::default(),
            best: f64::INFINITY,
            noise: 0.0,
            accelerated: false,
            work: 0,
            best_evaluation: 0,
            geometric_margin,
            overstatement: 0.0,
            evaluation_cost: objective.cost() + 50,
            next_look_at_watch: 0,
            oldest: 0,
            watch,
        }
    }

    #[inline]
    pub fn n(&self) -> usize {
        self.record.n()
    }

    /// Every test that discards allows this much for rounding, and so errs toward keeping.
    #[inline]
    pub fn margin(&self) -> f64 {
        self.geometric_margin + self.overstatement + self.noise
    }

    /// A simplex no taller than this cannot be told from a point.
    pub fn least_height(&self) -> f64 {
        4.0 * self.margin()
    }

    /// The level of the tops when this iteration began.
    #[inline]
    pub fn top(&self) -> f64 {
        self.record.iterations.last().map_or(self.best, |row| row.top)
    }

    /// The tick of the latest evaluation.
    #[inline]
    pub fn now(&self) -> Tick {
        Tick::after(self.record.probes.len(), self.record.iterations.len())
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), SolveError> {
        self.work += work;
        if self.work >= self.next_look_at_watch {
            self.next_look_at_watch = self.work + WORK_BETWEEN_LOOKS;
            self.watch.report(self.record.lives.len());
            if self.watch.is_cancelled() {
                return Err(SolveError::Cancelled);
            }
        }
        Ok(())
    }

    fn work_limit(&self) -> u64 {
        WORK_PER_SIMPLEX * self.settings.max_simplexes.max(DEFAULT_BUDGET) as u64
    }

    /// What a search may spend: `wanted`, or else all that is left of the budget.
    pub fn effort(&self, wanted: u64) -> Effort {
        Effort::new(wanted.min(self.work_limit().saturating_sub(self.work)), &self.watch)
    }

    /// Counts what a search has spent.
    pub fn pay_for(&mut self, effort: &Effort) -> Result<(), SolveError> {
        self.work += effort.spent();
        self.record.interval_evaluations += effort.runs;
        self.spend(0)
    }

    /// Whether the budget allows this many more reductions.
    pub fn has_room_for(&self, reductions: usize) -> bool {
        self.record.lives.len() + reductions * (self.n() + 1) <= self.settings.max_simplexes
            && self.work + reductions as u64 * self.evaluation_cost <= self.work_limit()
    }

    /// The value of f on behalf of `x`.
    #[inline]
    pub fn value(&mut self, x: Point, tile: u16) -> Result<f64, SolveError> {
        self.spend(self.evaluation_cost)?;
        let site = self.record.domain.site(x, tile.into());
        let value = self.objective.value(&site);
        self.overstatement = self.objective.overstatement();
        if value.abs() < OVERFLOW { Ok(value) } else { Err(SolveError::Undefined(site)) }
    }

    pub fn admits(&mut self, x: Point, height: f64, tile: u16) -> Result<bool, SolveError> {
        self.spend(self.evaluation_cost)?;
        let site = self.record.domain.site(x, tile.into());
        let answer = self.objective.admits(&site, height);
        self.overstatement = self.objective.overstatement();
        answer.ok_or(SolveError::Undefined(site))
    }

    /// Evaluates f at a point that is no simplex's apex.
    pub fn sample(&mut self, x: Point, tile: u16) -> Result<f64, SolveError> {
        let height = self.value(x, tile)?;
        self.note(&x, Probe { height, target: SimplexId::NONE, tile, outcome: Outcome::Value });
        Ok(height)
    }

    /// Records an evaluation, and takes it as the best if it is.
    #[inline]
    pub fn note(&mut self, x: &[f64], probe: Probe) {
        self.record.add_probe(x, probe);
        if probe.height < self.best && probe.outcome != Outcome::NotAdmissible {
            let evaluation = self.record.probes.len() - 1;
            let Some(best) = self.allowed_near(self.record.evaluation(evaluation)) else { return };
            (self.best, self.best_evaluation) = (best.f, evaluation);
            self.noise = self.objective.rounding(&best.x) + 4.0 * f64::EPSILON * self.best.abs();
        }
    }

    /// With constraints, a low value counts only if it leads to a point that is proved to be allowed, and is lower too.
    fn allowed_near(&mut self, low: Sample) -> Option<Sample> {
        let Some(constrained) = self.objective.constrained() else { return Some(low) };
        self.work += PROJECTION_COST * self.evaluation_cost;
        let near = constrained.project(low.x).filter(|x| constrained.f.value(x) < self.best);
        let stand_in = if self.best.is_finite() { None } else { self.objective.lowest_known() };
        let found = near.and_then(|x| constrained.proved_near(x)).or(stand_in).filter(|found| found.f < self.best)?;
        self.record.interval_evaluations += 1 + constrained.limits.len();
        self.record.add_allowed(found);
        Some(found)
    }

    pub fn best_point(&self) -> Sample {
        self.record.candidate(self.best_evaluation).unwrap_or_else(|| self.record.evaluation(self.best_evaluation))
    }

    pub fn best_evaluation(&self) -> usize {
        self.best_evaluation
    }

    /// The census of a system whose deepest apex is at `lowest`.
    pub fn census(&self, reduced: usize, kept: usize, lowest: f64) -> Census {
        let can_shrink = self.best - lowest > self.least_height();
        // With n = 0 the bracket's ends are answers to yes-or-no questions, and need no margin.
        let lower_bound = if self.n() == 0 { lowest } else { lowest - self.margin() };
        Census { reduced, kept, lowest, lower_bound, can_shrink }
    }

    fn may_accelerate(&self) -> bool {
        !self.accelerated
            && self.settings.method == Method::Bisection
            && self.settings.acceleration != Acceleration::Off
    }

    pub fn should_accelerate(&self) -> bool {
        // Local bounds also go on working where rounding has stopped the cones.
        let due = |row: &Iteration| row.kept > SWITCH_SIZE || row.variation <= self.least_height();
        self.may_accelerate()
            && (self.settings.acceleration == Acceleration::On || self.record.iterations.last().is_some_and(due))
    }

    /// Writes the iteration's row, and applies the stopping rule.
    pub fn close_iteration(&mut self, census: Census) {
        let previous = self.record.iterations.last();
        let earlier_bound = previous.map_or(f64::NEG_INFINITY, |row| row.lower_bound);
        let is_empty = census.kept == 0;
        let lower_bound =
            if is_empty && previous.is_some() { earlier_bound } else { census.lower_bound.max(earlier_bound) };
        let row = Iteration {
            evaluations: previous.map_or(0, |row| row.evaluations.end)..self.record.probes.len(),
            simplexes: self.oldest..self.record.lives.len() as u32,
            reduced: census.reduced,
            kept: census.kept,
            top: self.best,
            variation: (self.best - census.lowest).max(0.0),
            lower_bound: lower_bound.min(self.best),
            best: self.best_evaluation,
            accelerated: self.accelerated,
        };
        while self.record.lives.get(self.oldest as usize).is_some_and(|life| life.fate != Fate::Alive) {
            self.oldest += 1;
        }
        self.record.margin = self.margin();
        self.record.status = if is_empty {
            Some(Status::Empty)
        } else if row.top + self.noise - row.lower_bound < self.settings.eps {
            Some(Status::Converged)
        } else if self.settings.max_iterations.is_some_and(|most| self.record.iterations.len() >= most) {
            Some(Status::IterationLimit)
        } else if !census.can_shrink && !self.may_accelerate() {
            Some(Status::Precision)
        } else {
            None
        };
        self.record.iterations.push(row);
    }
}
