//! A problem, worked through: read, checked, given an M and an ε, solved, and judged.

mod answer;
pub mod as_text;
mod legible;
mod outside;
mod proof;
mod region;
mod rivals;
mod solve;
mod subject;
mod turn;
mod values;
mod verdict;
mod warning;
mod wells;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use legible::Trial;
pub use proof::lipschitz::{Lipschitz, Source};
pub use rivals::{Descent, EvenGrid, RivalRun};
pub use subject::Subject;
pub use turn::MAX_PROBES;
pub use verdict::{Strength, Verdict};
pub use warning::{Code, Warning};
pub use wells::floor::Floor;
pub use wells::minima::{LocalMinimum, Minima};
pub use wells::polish::Minimiser;
pub use wells::sites::{EQUALLY_DEEP, Site};

use crate::base::{Interval, Watch};
use crate::domain::Domain;
use crate::formula::FormulaError;
use crate::lesson::{Landscape, Problem};
use crate::record::{Position, Record};
use crate::search::constrained::Bearing;
use crate::solver::{DEFAULT_BUDGET, Method, Settings, USUAL_EPS};
use wells::minima;

/// Positions are printed to between these shares of the domain.
const PLACE_SHARES: Interval = Interval::new(1e-6, 1e-3);

/// Why a problem has no run.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize)]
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Study {
    pub problem: Problem,
    #[serde(with = "as_text")]
    pub subject: Arc<Subject>,
    pub lipschitz: Lipschitz,
    /// The run is on the lower of f and this height, which keeps a pole or a cusp out of it.
    pub cap: Option<f64>,
    pub eps: f64,
    /// What [`Acceleration::Legible`] went by.
    pub trial: Option<Trial>,
    /// For a manual run, the evaluations that bisection needs.
    pub yardstick: Option<usize>,
    pub record: Arc<Record>,
    pub warnings: Vec<Warning>,
    /// `None` until they are looked for. The solver never sees them.
    pub minima: Option<Minima>,
    /// What the local finish found, lowest first.
    pub minimisers: Vec<Minimiser>,
    pub rival: Option<RivalRun>,
    /// For each constraint, once the run is over.
    pub bearings: Vec<Bearing>,
    /// Whether the answer is proved to hold beyond a box that the program chose, too.
    pub is_best_anywhere: bool,
    /// `None` until the run is over.
    answer: Option<answer::Conclusion>,
    /// The wells before the run had its say, once a trial or the minima have needed them.
    surveyed: Option<Arc<minima::Wells>>,
}

/// The wells of one run, for any other on the same landscape and domain.
#[derive(Serialize, Deserialize)]
pub struct KnownWells {
    landscape: Landscape,
    domain: Domain,
    wells: Arc<minima::Wells>,
}

impl Study {
    /// The problem read and checked, with no run: enough to draw its landscape and its domain.
    pub fn unsolved(problem: &Problem) -> Result<Self, Refusal> {
        let subject = Subject::read(problem)?;
        let domain =
            Domain::new(problem.shape.clone(), problem.tile_radius, &problem.tiles_off).map_err(Refusal::Invalid)?;
        turn::check_probes(problem, &domain)?;
        rivals::check(problem, &domain)?;
        let study = Self {
            problem: problem.clone(),
            subject: Arc::new(subject),
            lipschitz: Lipschitz::unchecked(problem.slope),
            cap: None,
            eps: problem.eps.unwrap_or(USUAL_EPS),
            record: Arc::new(Record::new(domain, problem.slope.unwrap_or(1.0))),
            warnings: Vec::new(),
            minima: None,
            trial: None,
            yardstick: None,
            minimisers: Vec::new(),
            rival: None,
            bearings: Vec::new(),
            is_best_anywhere: false,
            answer: None,
            surveyed: None,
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

    pub fn find_minima(&mut self, watch: &Watch) {
        let found = self.wells_of(&Arc::clone(&self.record), watch);
        if let Some(RivalRun::Method(rival)) = &mut self.rival {
            rival.minima = Some(found.traced_through(&rival.record, watch));
        }
        self.minima = Some(found.traced_through(&self.record, watch));
    }

    /// For any run on this study's landscape and domain.
    fn wells_of(&mut self, record: &Record, watch: &Watch) -> Minima {
        let survey = || Arc::new(minima::survey(&self.subject, &record.domain, watch));
        minima::with_best_point(self.surveyed.get_or_insert_with(survey), &self.subject, record, watch)
    }

    /// Lowest first. There are none until they are looked for.
    pub fn wells(&self) -> &[LocalMinimum] {
        self.minima.as_ref().map_or(&[], |minima| &minima.found)
    }

    pub fn known_wells(&self) -> Option<KnownWells> {
        let wells = self.surveyed.clone()?;
        Some(KnownWells { landscape: self.subject.landscape.clone(), domain: self.record.domain.clone(), wells })
    }

    /// Takes over wells that were surveyed for another run, if they are this study's too. Returns whether they are.
    pub fn reuse_minima(&mut self, known: KnownWells, watch: &Watch) -> bool {
        let are_own = self.subject.landscape == known.landscape && self.record.domain == known.domain;
        if are_own {
            self.surveyed = Some(known.wells);
            self.find_minima(watch);
        }
        are_own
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

    /// Whether there is a run, and its cones rest on an M that is not proved.
    pub fn has_unproved_cones(&self) -> bool {
        !self.lipschitz.valid && !self.record.iterations.is_empty()
    }

    pub fn is_polished(&self) -> bool {
        !self.minimisers.is_empty()
    }

    pub fn position_within(&self, position: Position) -> Position {
        position.within(&self.record, self.is_polished())
    }

    /// The finest difference of position worth printing.
    pub fn x_resolution(&self) -> f64 {
        let narrowest = self.record.domain.narrowest();
        (PLACE_SHARES.hi * narrowest).min(self.eps / self.lipschitz.value).max(PLACE_SHARES.lo * narrowest)
    }
}
