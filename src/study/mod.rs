//! A problem, worked through: read, checked, given an M and an ε, solved, and judged.

mod legible;
mod proof;
mod subject;
mod values;
mod verdict;
mod warning;
mod wells;

use std::sync::Arc;

pub use legible::Trial;
pub use proof::lipschitz::{Lipschitz, Source};
pub use subject::Subject;
pub use verdict::{Strength, Verdict};
pub use warning::{Code, Warning};
pub use wells::minima::{LocalMinimum, Minima};
pub use wells::polish::Minimiser;

use crate::base::{Interval, Sample, Watch, number};
use crate::domain::Domain;
use crate::formula::FormulaError;
use crate::lesson::Problem;
use crate::record::{Position, Record, Status};
use crate::solver::{Acceleration, DEFAULT_BUDGET, Method, Settings, SolveError, Solver};
use proof::{lipschitz, offer};
use values::survey::{self, Survey};
use wells::{minima, polish};

/// How often an estimate of M is raised tenfold when the run shows it too small.
const MOST_RETRIES: usize = 5;

/// Why a problem has no run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error("{0}")]
    Invalid(String),
    /// With a box on which f is defined, if one was found.
    #[error("{message}")]
    Undefined { message: String, offer: Option<Vec<Interval>> },
    #[error("the run was cancelled")]
    Cancelled,
}

#[derive(Clone, Debug)]
pub struct Study {
    pub problem: Problem,
    pub subject: Arc<Subject>,
    pub lipschitz: Lipschitz,
    /// The run is on the lower of f and this height, which keeps a pole or a cusp out of it.
    pub cap: Option<f64>,
    pub eps: f64,
    /// What [`Acceleration::Legible`] went by.
    pub trial: Option<Trial>,
    pub record: Arc<Record>,
    pub warnings: Vec<Warning>,
    /// `None` until they are looked for. The solver never sees them.
    pub minima: Option<Minima>,
    /// What the local finish found, lowest first.
    pub minimisers: Vec<Minimiser>,
    pub rival: Option<Box<Study>>,
}

impl Study {
    pub fn solve(problem: &Problem, watch: &Watch) -> Result<Self, Refusal> {
        Self::solve_with_previews(problem, watch, &mut || false, &mut |_| ())
    }

    /// Between iterations, hands the run so far to `preview` whenever `wanted` says so.
    pub fn solve_with_previews(
        problem: &Problem,
        watch: &Watch,
        wanted: &mut dyn FnMut() -> bool,
        preview: &mut dyn FnMut(Self),
    ) -> Result<Self, Refusal> {
        let mut study = Self::unsolved(problem)?;
        let (subject, domain) = (Arc::clone(&study.subject), study.record.domain.clone());
        let undefined = |x| offer::refuse_undefined(&subject, &domain, x, watch);
        let mut survey = Survey::take(&subject, &domain).map_err(undefined)?;
        study.warnings = survey.check_set(&subject, &domain)?;
        let (lipschitz, doubts) = lipschitz::find(&subject, &domain, problem, &mut survey, watch).map_err(undefined)?;
        study.warnings.extend(doubts);
        study.lipschitz = lipschitz;
        study.eps = problem.eps.unwrap_or_else(|| survey.default_eps(&subject, &domain));

        let refuse = |error: SolveError| match error {
            SolveError::Undefined(x) => undefined(x),
            SolveError::Invalid(message) => Refusal::Invalid(message),
            SolveError::Cancelled => Refusal::Cancelled,
        };
        let objective = subject.for_solver(&domain);
        let mut retries = if lipschitz.source == Source::Estimated { MOST_RETRIES } else { 0 };
        let mut record = loop {
            if problem.acceleration == Acceleration::Legible && study.can_accelerate() {
                study.trial =
                    Some(Trial::make(&subject, &objective, &domain, study.settings(), watch).map_err(refuse)?);
            }
            let mut solver =
                Solver::new(&objective, domain.clone(), study.settings(), watch.clone()).map_err(refuse)?;
            while solver.step().map_err(refuse)? {
                if wanted() {
                    preview(Self { record: Arc::new(solver.record().clone()), ..study.clone() });
                }
            }
            let record = solver.finish().map_err(refuse)?;
            if retries == 0 || !lipschitz::is_worth_raising(&subject, &record, study.eps) {
                break record;
            }
            retries -= 1;
            study.lipschitz.value = number::rounded(10.0 * study.lipschitz.value, 3);
        };
        study.relax_automatic_eps(&mut record);
        study.record = Arc::new(record);
        if problem.polish {
            study.minimisers = polish::polish(&subject, &study.record, watch);
        }
        study.warnings.extend(warning::from_run(&study));
        if let Some(rival) = problem.rival_problem() {
            if wanted() {
                preview(study.clone());
            }
            study.rival = Some(Box::new(Self::solve(&rival, watch)?));
        }
        if watch.is_cancelled() { Err(Refusal::Cancelled) } else { Ok(study) }
    }

    /// The problem read and checked, with no run: enough to draw its landscape and its domain.
    pub fn unsolved(problem: &Problem) -> Result<Self, Refusal> {
        let subject = Subject::read(problem)?;
        let domain =
            Domain::new(problem.shape.clone(), problem.tile_radius, &problem.tiles_off).map_err(Refusal::Invalid)?;
        let study = Self {
            problem: problem.clone(),
            subject: Arc::new(subject),
            lipschitz: Lipschitz::unchecked(problem.slope),
            cap: None,
            eps: problem.eps.unwrap_or(survey::USUAL_EPS),
            record: Arc::new(Record::new(domain, problem.slope.unwrap_or(1.0))),
            warnings: Vec::new(),
            minima: None,
            trial: None,
            minimisers: Vec::new(),
            rival: None,
        };
        study.settings().check(&study.record.domain).map_err(Refusal::Invalid)?;
        Ok(study)
    }

    fn settings(&self) -> Settings {
        Settings {
            slope: self.lipschitz.value,
            eps: self.eps,
            method: self.method(),
            acceleration: self.trial.map_or(self.problem.acceleration, Trial::acceleration),
            drop_nested: self.problem.drop_nested,
            max_iterations: self.problem.max_iterations,
            max_simplexes: self.problem.max_simplexes.unwrap_or(DEFAULT_BUDGET),
        }
    }

    /// Only the run can show how finely f64 resolves f near its minimum.
    fn relax_automatic_eps(&mut self, record: &mut Record) {
        let last = &record.iterations[record.last()];
        let gap = last.top - last.lower_bound;
        // Without local bounds, a wide gap is the fault of steep cones rather than of f64.
        let is_limit_of_f64 = last.accelerated || gap < 1e-9 * last.top.abs();
        if record.status == Some(Status::Precision)
            && self.problem.eps.is_none()
            && self.lipschitz.valid
            && is_limit_of_f64
        {
            self.eps = number::rounded_up(1.01 * gap, 1);
            record.status = Some(Status::Converged);
            let message =
                format!("Rounding allows no finer answer here, so ε was raised to {}.", number::short(self.eps));
            self.warnings.push(Warning::new(Code::EpsRaised, message));
        }
    }

    pub fn find_minima(&mut self, watch: &Watch) {
        self.trace_minima(&minima::find(&self.subject, &self.record, watch), watch);
    }

    /// Takes over the minima of `other`, if it has the same landscape. Returns whether it has.
    pub fn reuse_minima(&mut self, other: &Self, watch: &Watch) -> bool {
        let is_same = self.problem.has_same_landscape(&other.problem) && self.record.domain == other.record.domain;
        // A run that does better may have found a well that the other never saw.
        let known = other.minima.as_ref().filter(|minima| {
            is_same && minima.found.first().is_some_and(|lowest| lowest.at.f <= self.best().f + self.eps)
        });
        known.inspect(|minima| self.trace_minima(minima, watch)).is_some()
    }

    fn trace_minima(&mut self, found: &Minima, watch: &Watch) {
        if let Some(rival) = &mut self.rival {
            rival.minima = Some(found.traced_through(&rival.record, watch));
        }
        self.minima = Some(found.traced_through(&self.record, watch));
    }

    pub fn n(&self) -> usize {
        self.record.n()
    }

    pub fn method(&self) -> Method {
        self.problem.method.in_dimension(self.n())
    }

    /// Whether the cones are round, so that there are no simplexes.
    pub fn has_round_cones(&self) -> bool {
        self.method() == Method::Mladineo && self.n() > 1
    }

    pub fn is_polished(&self) -> bool {
        !self.minimisers.is_empty()
    }

    pub fn position_within(&self, position: Position) -> Position {
        position.within(&self.record, self.is_polished())
    }

    /// The answer of a finished run, after any local finish.
    pub fn best(&self) -> Sample {
        let found = self.record.best(self.record.last());
        let polished = self.minimisers.first().map(Minimiser::end);
        polished.filter(|end| end.f <= found.f || !self.record.domain.contains(found.x)).unwrap_or(found)
    }

    pub fn lower_bound(&self) -> f64 {
        self.record.iterations.last().map_or(f64::NEG_INFINITY, |row| row.lower_bound)
    }

    /// Whether the value is proved, and every minimiser is in every bracket.
    pub fn is_guaranteed(&self) -> bool {
        self.record.status.is_some()
            && self.lipschitz.valid
            && !self.warnings.iter().any(|warning| warning.code.withdraws_guarantee())
    }

    /// Whether the minimum is proved to lie between the lower bound and the best value.
    pub fn is_value_proved(&self) -> bool {
        self.is_guaranteed()
    }

    /// The finest difference of position worth printing.
    pub fn x_resolution(&self) -> f64 {
        let narrowest = self.record.domain.narrowest();
        (1e-3 * narrowest).min(self.eps / self.lipschitz.value).max(1e-6 * narrowest)
    }
}
