//! From a problem to its finished study.

use std::sync::Arc;

use super::answer::{Evidence, warnings_of_run};
use super::proof::independent::{self, Aim, Finding};
use super::proof::{lipschitz, offer};
use super::values::survey::Survey;
use super::values::{Capped, Evaluator};
use super::wells::polish;
use super::{Code, Refusal, Source, Study, Trial, Warning};
use crate::base::{Watch, number};
use crate::lesson::Problem;
use crate::record::{Record, Status};
use crate::solver::{Acceleration, Method, Settings, SolveError, Solver};

/// How often an estimate of M is raised tenfold when it is shown to be too small.
const MOST_RETRIES: usize = 5;
/// A larger estimate is not raised, since its square would overflow.
const LARGEST_ESTIMATE: f64 = 1e150;
/// The simplexes that a retry is worth, or a run that rounding has left without local bounds.
const SHORT_BUDGET: usize = 200_000;

/// Where the run so far is handed after an iteration, whenever `wanted` says so of its number.
struct Previews<'a> {
    wanted: &'a mut dyn FnMut(usize) -> bool,
    show: &'a mut dyn FnMut(Study),
}

impl Study {
    pub fn solve(problem: &Problem, watch: &Watch) -> Result<Self, Refusal> {
        Self::solve_with_previews(problem, watch, &mut |_| false, &mut |_| ())
    }

    /// After an iteration, hands the run so far to `preview` whenever `wanted` says so of its number.
    pub fn solve_with_previews(
        problem: &Problem,
        watch: &Watch,
        wanted: &mut dyn FnMut(usize) -> bool,
        preview: &mut dyn FnMut(Self),
    ) -> Result<Self, Refusal> {
        // A ball is dropped again and again, and each time a picture without it would flash by.
        let is_plain = problem.rival.is_some_and(|rival| rival.is_plain());
        let mut previews = Previews { wanted: &mut |i| wanted(i) && (!is_plain || i > 0), show: preview };
        let mut study = Self::unsolved(problem)?;
        let first = study.search_region(watch)?;
        let (subject, domain) = (Arc::clone(&study.subject), study.record.domain.clone());
        let undefined = |x| offer::refuse_undefined(&subject, &domain, x, watch);
        let evaluator = Evaluator::new(&subject, &domain).watched_by(watch);
        let mut survey = Survey::take(&evaluator).map_err(undefined)?;
        study.warnings.extend(survey.check_set(&evaluator)?);
        let slope = lipschitz::find(&evaluator, problem, &mut survey, watch).map_err(undefined)?;
        study.warnings.extend(slope.warnings);
        (study.lipschitz, study.cap) = (slope.lipschitz, slope.cap.map(|cap| cap.height));
        if problem.eps.is_none() {
            let (wanted, least) = survey.default_eps(&evaluator, study.cap, study.warning(Code::NoMinimum).is_some());
            study.eps = first.as_ref().map_or(wanted, |first| first.eps);
            if let Some(least) = least.filter(|least| *least > study.eps) {
                study.raise_eps(least);
            }
        }

        let (eps, start) = (study.eps, survey.lowest.map(|lowest| lowest.x));
        let of_region = first.map(|first| first.finding);
        let finding = of_region.or_else(|| {
            (study.lipschitz.source == Source::Estimated && study.admits_independent_proof())
                .then(|| independent::prove(&evaluator.renewed(eps), Aim::Within(0.5 * eps), start, watch))
        });
        let for_run = evaluator.renewed(eps);
        let objective = Capped::new(&for_run, slope.cap, of_region.and_then(|finding| finding.lowest));
        let mut record =
            study.run_with_retries(&objective, finding, watch, &mut previews).map_err(|error| match error {
                SolveError::Undefined(x) => undefined(x),
                SolveError::Invalid(message) => Refusal::Invalid(message),
                SolveError::Cancelled => Refusal::Cancelled,
            })?;
        record.interval_evaluations += of_region.map_or(0, |finding| finding.runs);
        study.record = Arc::new(record);
        if problem.polish {
            study.minimisers = polish::polish(&evaluator.renewed(eps), &study.record, watch);
        }
        let evaluator = evaluator.renewed(eps);
        study.warnings.extend(warnings_of_run(&study, &evaluator));
        let evidence = Evidence { cap: slope.cap, finding, lost_at: objective.lost_at() };
        let status = study.conclude(&evaluator, evidence, watch);
        Arc::make_mut(&mut study.record).status = Some(status);
        study.weigh_constraints(&evaluator);
        study.look_outside(&evaluator);

        // Without a ball or a grid that is nearly ready, the page would be laid out twice.
        if problem.rival.is_some_and(|rival| !rival.is_plain()) && (previews.wanted)(study.record.last()) {
            (previews.show)(study.clone());
        }
        let holds_every_way = || {
            let round = Problem { method: Method::Mladineo, ..problem.clone() };
            problem.slope.is_none()
                || domain.n() == 1
                || lipschitz::find(&evaluator, &round, &mut survey, watch).is_ok_and(|slope| slope.lipschitz.valid)
        };
        study.rival = study.run_rival(&evaluator, holds_every_way, watch)?;
        if watch.is_cancelled() { Err(Refusal::Cancelled) } else { Ok(study) }
    }

    /// An estimated M is raised while the run empties its bracket, or rules out a point that `finding` has.
    fn run_with_retries(
        &mut self,
        objective: &Capped,
        finding: Option<Finding>,
        watch: &Watch,
        previews: &mut Previews,
    ) -> Result<Record, SolveError> {
        // Cones cannot close in on a region that the intervals could not.
        let is_in_vain = self.subject.is_constrained()
            && finding.is_some_and(|finding| finding.lowest.is_none_or(|lowest| lowest.f - finding.floor >= self.eps));
        let budget = if is_in_vain || self.warning(Code::LosesDigits).is_some() { SHORT_BUDGET } else { usize::MAX };
        let mut record = self.run(objective, budget, watch, previews)?;
        let Some(lowest) = finding.and_then(|finding| finding.lowest) else { return Ok(record) };
        for _ in 0..MOST_RETRIES {
            let has_missed =
                record.status == Some(Status::Empty) || record.iterations[record.last()].lower_bound > lowest.f;
            if !has_missed || self.lipschitz.source != Source::Estimated || self.lipschitz.value > LARGEST_ESTIMATE {
                break;
            }
            let before = (self.lipschitz, self.trial);
            self.lipschitz.value = number::rounded(10.0 * self.lipschitz.value, 3);
            let retry = self.run(objective, SHORT_BUDGET, watch, previews)?;
            if matches!(retry.status, Some(Status::Budget | Status::Precision)) {
                (self.lipschitz, self.trial) = before;
                break;
            }
            record = retry;
        }
        Ok(record)
    }

    fn run(
        &mut self,
        objective: &Capped,
        budget: usize,
        watch: &Watch,
        previews: &mut Previews,
    ) -> Result<Record, SolveError> {
        let domain = self.record.domain.clone();
        // The initial system is the same whichever steps follow, so it need not wait for the choice.
        if self.is_choosing_steps() && (previews.wanted)(0) {
            self.preview(&Solver::new(objective, domain.clone(), self.settings(), watch.clone())?, previews);
        }
        if self.problem.acceleration == Acceleration::Legible && self.can_accelerate() {
            self.trial = Some(Trial::make(self, objective, watch)?);
        }
        let budget = self.settings().max_simplexes.min(budget);
        let settings = Settings { max_simplexes: budget.min(watch.room()), ..self.settings() };
        if self.is_manual() {
            self.yardstick = self
                .measure_the_method(objective, watch)
                .or_else(|error| if error == SolveError::Cancelled { Err(error) } else { Ok(None) })?;
        }
        let mut solver = Solver::with_probes(objective, domain, settings, &self.problem.probes, watch.clone())?;
        while solver.step()? {
            if (previews.wanted)(solver.record().last()) {
                self.preview(&solver, previews);
            }
        }
        let record = solver.finish()?;
        self.warnings.retain(|warning| warning.code != Code::Memory);
        if record.status == Some(Status::Budget) && watch.room() < budget {
            let message = format!(
                "The browser's memory holds only about {} simplexes, so the run stopped there. Its bounds are as \
                 true as any, but wider than was asked for.",
                number::count(number::rounded(watch.room() as f64, 2) as usize)
            );
            self.warnings.push(Warning::new(Code::Memory, message));
        }
        Ok(record)
    }

    fn preview(&self, solver: &Solver, previews: &mut Previews) {
        if solver.record().status.is_none() {
            (previews.show)(Self { record: Arc::new(solver.record().clone()), ..self.clone() });
        }
    }
}
