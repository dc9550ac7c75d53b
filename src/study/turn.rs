//! A run whose points the user chooses, and how it compares with the method's own.

use super::{PLACE_SHARES, Refusal, Study};
use crate::base::{Watch, number};
use crate::domain::Domain;
use crate::lesson::{Layer, Problem, View};
use crate::record::{Position, Status};
use crate::solver::{Acceleration, Method, Objective, Settings, SolveError, Solver};

pub const MAX_PROBES: usize = 10_000;
const YARDSTICK_BUDGET: usize = 200_000;

pub(super) fn check_probes(problem: &Problem, domain: &Domain) -> Result<(), Refusal> {
    let (n, probes) = (domain.n(), &problem.probes);
    let refuse = |cause: String| Err(Refusal::Invalid(cause));
    if probes.len() > MAX_PROBES {
        return refuse(format!("there are {} probes, and the limit is 10,000", number::count(probes.len())));
    } else if problem.method != Method::Manual {
        return Ok(());
    }
    for (number, x) in (1..).zip(probes) {
        if x.len() != n {
            let (given, needed) = (number::counted(x.len(), "coordinate"), number::counted(n, "variable"));
            return refuse(format!("probe {number} has {given}, and the problem has {needed}"));
        } else if !domain.contains(*x) {
            let place = number::place(x, PLACE_SHARES.lo * domain.size());
            return refuse(format!("probe {number}, {place}, is outside the domain"));
        }
    }
    Ok(())
}

impl Study {
    pub fn is_manual(&self) -> bool {
        self.method() == Method::Manual
    }

    /// How many evaluations bisection takes to the same ε; `None` if it does not get there soon.
    pub(super) fn measure_the_method(
        &self,
        objective: &dyn Objective,
        watch: &Watch,
    ) -> Result<Option<usize>, SolveError> {
        let settings = Settings {
            method: Method::Bisection,
            acceleration: Acceleration::Auto,
            max_iterations: None,
            max_simplexes: YARDSTICK_BUDGET,
            ..self.settings()
        };
        let record = Solver::new(objective, self.record.domain.clone(), settings, watch.clone())?.finish()?;
        Ok((record.status == Some(Status::Converged)).then_some(record.probes.len()))
    }

    /// In a turn, nothing is shown that the method cannot see, until the gap is closed or the user asks.
    pub fn is_veiled(&self, view: &View, position: Position) -> bool {
        let is_won = self.record.status == Some(Status::Converged)
            && position.is_complete()
            && position.iteration == self.record.last();
        self.is_manual() && !view.is_revealed && !is_won
    }

    /// `view`, less what is veiled.
    pub fn visible(&self, view: View, position: Position) -> View {
        let veiled: &[Layer] = if self.is_veiled(&view, position) { &[Layer::Landscape, Layer::Minima] } else { &[] };
        View { layers: view.layers.without(veiled), ..view }
    }
}
