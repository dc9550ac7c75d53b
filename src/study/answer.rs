//! The bounds that a finished run reports, with every number in them checked.

use serde::{Deserialize, Serialize};

use super::proof::independent::{self, Aim, Finding};
use super::values::{Cap, Evaluator};
use super::wells::polish::Minimiser;
use super::{Code, Source, Study, Warning};
use crate::base::{Extremes, Interval, Point, Sample, Watch, number};
use crate::record::Status;

/// An independent floor is lowered by this share of ε, since the ends of a box were rounded when typed.
const FLOOR_SLACK: f64 = 1e-6;
/// A gap under this share of the value is as narrow as the margins for rounding leave it.
const ROUNDING_SHARE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Conclusion {
    best: Sample,
    lower_bound: f64,
    /// Whether the independent proof vouches for both.
    is_confirmed: bool,
    /// Whether the run stopped short, and the independent proof closed the gap.
    pub is_finished_by_proof: bool,
}

/// What was learnt beside the run itself.
pub struct Evidence {
    pub cap: Option<Cap>,
    /// Made before a run with an estimated M.
    pub finding: Option<Finding>,
    /// Where the run met a value with too few digits.
    pub lost_at: Option<Point>,
}

impl Study {
    /// The answer of a finished run, after any local finish. f is sure to be no higher there,
    /// if the value is proved.
    pub fn best(&self) -> Sample {
        self.answer.map_or_else(|| self.best_of_run(), |answer| answer.best)
    }

    fn best_of_run(&self) -> Sample {
        let found = self.record.best(self.record.last());
        let polished = self.minimisers.first().map(Minimiser::end);
        polished.filter(|end| end.f <= found.f || !self.record.domain.contains(found.x)).unwrap_or(found)
    }

    pub fn lower_bound(&self) -> f64 {
        let of_run = || self.record.iterations.last().map_or(f64::NEG_INFINITY, |row| row.lower_bound);
        self.answer.map_or_else(of_run, |answer| answer.lower_bound)
    }

    /// The bounds on the minimum after iteration `i`, allowing for rounding. The last are the answer's.
    pub fn bounds_after(&self, i: usize) -> Interval {
        let row = &self.record.iterations[i];
        match self.answer {
            Some(answer) if i == self.record.last() => Interval::new(answer.lower_bound, answer.best.f),
            _ => Interval::new(row.lower_bound, row.top.max(self.best().f)),
        }
    }

    /// V, or less where the bounds are known to be closer.
    pub fn gap_after(&self, i: usize) -> f64 {
        self.record.iterations[i].variation.min(self.bounds_after(i).width())
    }

    /// Whether the value is proved, and every minimiser is in every bracket.
    pub fn is_guaranteed(&self) -> bool {
        self.answer.is_some()
            && self.lipschitz.valid
            && !self.warnings.iter().any(|warning| warning.code.withdraws_guarantee())
    }

    /// Whether the minimum is proved to lie between the lower bound and the best value.
    pub fn is_value_proved(&self) -> bool {
        self.is_guaranteed() || self.answer.is_some_and(|answer| answer.is_confirmed)
    }

    /// Whether a proof without M is worth trying.
    pub(super) fn admits_independent_proof(&self) -> bool {
        let rules_it_out = |warning: &Warning| {
            matches!(warning.code, Code::NoMinimum | Code::OutsideDomain | Code::NotAdmissible | Code::HeightRange)
        };
        self.n() > 0 && !self.warnings.iter().any(rules_it_out)
    }

    /// Checks the best value, lets the independent proof have its say, and gives the run its last status.
    pub(super) fn conclude(&mut self, evaluator: &Evaluator, evidence: Evidence, watch: &Watch) -> Status {
        let (mut status, found) = (self.record.status.unwrap_or(Status::Budget), self.best_of_run());
        let sure = match evidence.cap {
            _ if self.subject.is_constrained() => Some(self.best_allowed(evaluator, evidence.finding)),
            Some(cap) if found.f >= cap.height => evaluator.ceiling_at(cap.under),
            _ => evaluator.confirm(found),
        };
        if let Some(x) = evidence.lost_at.or(sure.is_none().then_some(found.x))
            && self.warning(Code::NoMinimum).is_none()
            && self.warning(Code::LosesDigits).is_none()
        {
            self.warnings.push(Warning::loses_digits(self.subject.as_ref(), x, self.x_resolution()));
        }
        let (best, lower_bound) = (sure.unwrap_or(found), self.lower_bound());
        let mut answer =
            Conclusion { best, lower_bound: lower_bound.min(best.f), is_confirmed: false, is_finished_by_proof: false };
        self.answer = Some(answer);

        let has_stalled = self.subject.is_constrained() && !status.is_success() && self.problem.max_simplexes.is_none();
        if (!self.is_guaranteed() || has_stalled) && self.admits_independent_proof() {
            let slack = FLOOR_SLACK * self.eps;
            let check = || independent::prove(evaluator, Aim::Above(answer.lower_bound + slack), Some(best.x), watch);
            let Finding { floor, lowest, .. } = evidence.finding.unwrap_or_else(check);
            // A run with a given M is left as it ended: that it can go wrong is the lesson.
            let is_own_slope = self.lipschitz.source == Source::Estimated || (has_stalled && self.lipschitz.valid);
            let may_correct = is_own_slope && status != Status::IterationLimit;
            let lower = lowest.filter(|lowest| lowest.f < answer.lower_bound || (may_correct && sure.is_none()));
            let is_worth_taking =
                |lowest: &Sample| lowest.f < best.f && best.f - floor.min(lowest.f) + slack >= self.eps;
            let correction = if may_correct { lower.or(lowest.filter(is_worth_taking)) } else { None };
            if let Some(lower) = lower.filter(|lower| lower.f < best.f - self.eps) {
                self.warnings.push(self.lower_point(lower, may_correct));
            }
            answer.best = correction.unwrap_or(best);
            let floor = floor - slack;
            let is_close = answer.best.f - floor < self.eps;
            let is_cut_short = status == Status::IterationLimit && floor.is_finite();
            answer.is_confirmed = (sure.is_some() || correction.is_some())
                && ((floor >= answer.lower_bound && (status.is_success() || !may_correct))
                    || (evidence.finding.is_some() && (is_close || is_cut_short)));
            if answer.is_confirmed && is_close && may_correct {
                answer.is_finished_by_proof = status != Status::Converged;
                status = Status::Converged;
                let is_run_close = answer.best.f - answer.lower_bound < self.eps;
                answer.lower_bound = if is_run_close { answer.lower_bound.min(floor) } else { floor };
            } else if answer.is_confirmed {
                answer.lower_bound = answer.lower_bound.min(floor);
            } else if answer.best.f < answer.lower_bound {
                answer.lower_bound = answer.best.f - (best.f - answer.lower_bound);
            }
            self.answer = Some(answer);
        }
        self.with_gap_checked(status)
    }

    /// The run's best point, or a lower one that is proved to be allowed too. Multipliers need the very bottom of the well.
    fn best_allowed(&self, evaluator: &Evaluator, first: Option<Finding>) -> Sample {
        let of_run = self.record.best(self.record.last());
        let polished = self.minimisers.first().and_then(|found| evaluator.ceiling_at(found.end().x));
        let is_as_asked = self.record.status != Some(Status::IterationLimit)
            && (self.lipschitz.valid || self.problem.slope.is_none());
        let known = if is_as_asked { first.and_then(|first| first.lowest) } else { None };
        known.into_iter().chain(polished).chain([of_run]).least_by(|sample| sample.f).unwrap_or(of_run)
    }

    /// Only the run can show how finely f64 resolves f near its minimum.
    fn with_gap_checked(&mut self, status: Status) -> Status {
        let (last, gap) = (&self.record.iterations[self.record.last()], self.best().f - self.lower_bound());
        let is_short = status == Status::Precision || (status == Status::Converged && gap >= self.eps);
        // Without local bounds, a wide gap is the fault of steep cones rather than of f64.
        let is_limit_of_f64 = last.accelerated || gap < ROUNDING_SHARE * last.top.abs() || status == Status::Converged;
        if !is_short || (status == Status::Converged && !self.is_value_proved()) {
            status
        } else if self.problem.eps.is_none() && self.is_value_proved() && is_limit_of_f64 {
            self.raise_eps(number::rounded_up(1.01 * gap, 1).max(self.eps));
            Status::Converged
        } else {
            Status::Precision
        }
    }

    pub(super) fn raise_eps(&mut self, eps: f64) {
        self.eps = eps;
        self.warnings.retain(|warning| warning.code != Code::EpsRaised);
        let message = format!("Rounding allows no finer answer here, so ε was raised to {}.", number::short(eps));
        self.warnings.push(Warning::new(Code::EpsRaised, message));
    }

    fn lower_point(&self, lower: Sample, is_taken: bool) -> Warning {
        let sense = self.subject.sense;
        let message = format!(
            "A check with intervals found a {} point than the run did: {} at {}.{}",
            sense.pick("lower", "higher"),
            self.height_in_words(sense.own(lower.f), self.eps),
            self.subject.place(&lower.x, self.x_resolution()),
            if is_taken { " It is given as the answer." } else { "" }
        );
        Warning::new(Code::LowerPoint, message).at(lower.x)
    }
}

/// What only the run itself can show.
pub(super) fn warnings_of_run(study: &Study, evaluator: &Evaluator) -> Vec<Warning> {
    let (record, sense) = (&study.record, study.subject.sense);
    let best = record.best(record.last());
    let place = |x: &Point| study.subject.place(x, study.x_resolution());
    let mut warnings = study.subject.doubts(&record.domain.shape);

    let is_known = study.warnings.iter().any(|warning| matches!(warning.code, Code::MTooSmall | Code::NoMinimum));
    if !is_known && let Some(x) = record.point_below_the_cones() {
        let m = number::short(study.lipschitz.value);
        let message = format!(
            "M = {m} is too small: at {}, f lies {} than the other evaluations allow.",
            place(&x),
            sense.pick("lower", "higher")
        );
        warnings.push(Warning::new(Code::MTooSmall, message).at(x));
    }
    if record.domain.is_standard() && !record.domain.contains(best.x) {
        let message = format!(
            "Assumption 4.1 fails: the best point, {}, lies outside the standard domain, so the \
             {} inside may have been eliminated. Use a box to stay inside.",
            place(&best.x),
            sense.pick("minimum", "maximum")
        );
        warnings.push(Warning::new(Code::OutsideDomain, message).at(best.x));
    }
    if evaluator.is_unbracketed_at(best) {
        let message = "The height range does not bracket the set's lowest point; widen it.".to_owned();
        warnings.push(Warning::new(Code::HeightRange, message));
    }
    warnings
}
