//! Multidimensional bisection, for any n and any objective.
//!
//! G. R. Wood, "The bisection method in higher dimensions", Mathematical Programming 55 (1992).
//! `system` holds what every method shares; a [`Strategy`] only chooses what to reduce.

pub mod descent;
mod elimination;
mod initial;
mod lineage;
mod objective;
mod reduction;
pub mod regions;
mod settings;
mod strategies;
mod system;

pub use objective::{AdmissibleSet, LocalBound, Objective};
pub use settings::{Acceleration, DEFAULT_BUDGET, Method, SWITCH_SIZE, Settings, USUAL_EPS};

use crate::base::{Point, Watch, number};
use crate::domain::Domain;
use crate::record::{Record, Status};
use strategies::{accelerated, deepest, manual, mladineo, sweep};
use system::{Census, System};

/// A message places a point to this share of its size.
const PLACE_SHARE: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error("f is undefined or overflows at {}", number::place(.0, (PLACE_SHARE * .0.largest_magnitude()).max(f64::MIN_POSITIVE)))]
    Undefined(Point),
    #[error("{0}")]
    Invalid(String),
    #[error("the run was cancelled")]
    Cancelled,
}

/// How one iteration chooses and reduces simplexes.
trait Strategy {
    /// Reduces, then eliminates. `None` if the budget has no room for another iteration.
    fn iterate(&mut self, system: &mut System<'_>) -> Result<Option<Census>, SolveError>;
}

/// Algorithm 3.1 as explicit state: construction is the initial step, `step` the iterative one.
pub struct Solver<'a> {
    system: System<'a>,
    strategy: Box<dyn Strategy>,
}

impl<'a> Solver<'a> {
    pub fn new(
        objective: &'a dyn Objective,
        domain: Domain,
        settings: Settings,
        watch: Watch,
    ) -> Result<Self, SolveError> {
        Self::with_probes(objective, domain, settings, &[], watch)
    }

    /// `probes` are where [`Method::Manual`] evaluates. Running out of them ends its run.
    pub fn with_probes(
        objective: &'a dyn Objective,
        domain: Domain,
        mut settings: Settings,
        probes: &[Point],
        watch: Watch,
    ) -> Result<Self, SolveError> {
        settings.method = settings.method.in_dimension(domain.n());
        if settings.method == Method::Manual {
            settings.max_iterations = Some(settings.max_iterations.map_or(probes.len(), |most| most.min(probes.len())));
        }
        settings.check(&domain).map_err(SolveError::Invalid)?;
        let mut system = System::new(objective, domain, settings, watch);
        let (strategy, census): (Box<dyn Strategy>, Census) = if settings.method == Method::Mladineo && system.n() > 1 {
            let (envelope, census) = mladineo::Envelope::start(&mut system)?;
            (Box::new(envelope), census)
        } else {
            let mut live = system.initial_system()?;
            let census = system.eliminate(&mut live);
            match settings.method {
                Method::Bisection | Method::Midpoint => (Box::new(sweep::Sweep::new(live)), census),
                Method::Manual => (Box::new(manual::Manual::new(live, probes.to_vec())), census),
                // On a line, round cones are the triangles themselves.
                Method::Deepest | Method::Basso | Method::Mladineo => {
                    (Box::new(deepest::Deepest::new(&system, &live)), census)
                }
            }
        };
        system.close_iteration(census);
        Ok(Self { system, strategy })
    }

    /// Makes one iteration, unless the run has stopped. Returns whether it goes on.
    pub fn step(&mut self) -> Result<bool, SolveError> {
        if self.system.record.status.is_none() {
            if self.system.should_accelerate() {
                self.system.accelerated = true;
                self.strategy = Box::new(accelerated::Accelerated::default());
            }
            match self.strategy.iterate(&mut self.system)? {
                Some(census) => self.system.close_iteration(census),
                None => self.system.record.status = Some(Status::Budget),
            }
        }
        Ok(self.system.record.status.is_none())
    }

    pub fn record(&self) -> &Record {
        &self.system.record
    }

    pub fn finish(mut self) -> Result<Record, SolveError> {
        while self.step()? {}
        Ok(self.system.record)
    }
}
