//! What a run is compared with, and how the two fare.

mod downhill;
mod grid;

use serde::{Deserialize, Serialize};

pub use downhill::Descent;
pub use grid::EvenGrid;

use super::values::Evaluator;
use super::{Refusal, Study};
use crate::base::{Choice, Sample, Watch, number};
use crate::domain::Domain;
use crate::lesson::{Contender, Problem};
use crate::record::Status;
use crate::search::INTERVAL_COST;

/// Costs within this factor of each other are called the same.
const EVEN: f64 = 1.1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum RivalRun {
    Method(Box<Study>),
    Downhill(Descent),
    Grid(EvenGrid),
}

/// What one side has spent by its end. A grid's count may pass any whole number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    pub plain: f64,
    pub intervals: f64,
}

impl Cost {
    /// In plain evaluations.
    pub fn total(self) -> f64 {
        self.plain + INTERVAL_COST as f64 * self.intervals
    }

    /// "120 evaluations + 30 interval bounds, each costing 4".
    pub fn in_words(self) -> String {
        let plain = format!("{} evaluation{}", number::amount(self.plain), if self.plain == 1.0 { "" } else { "s" });
        if self.intervals == 0.0 {
            plain
        } else {
            format!("{plain} + {} interval bounds, each costing {INTERVAL_COST}", number::amount(self.intervals))
        }
    }
}

impl RivalRun {
    pub fn contender(&self) -> Contender {
        match self {
            Self::Method(study) => Contender::Method(study.method()),
            Self::Downhill(_) => Contender::Downhill,
            Self::Grid(_) => Contender::Grid,
        }
    }

    pub fn cost(&self) -> Cost {
        match self {
            Self::Method(study) => study.cost(),
            Self::Downhill(descent) => Cost { plain: descent.evaluations as f64, intervals: 0.0 },
            Self::Grid(grid) => Cost { plain: grid.count, intervals: 0.0 },
        }
    }

    /// `None` for a grid that is only counted.
    pub fn best(&self) -> Option<Sample> {
        match self {
            Self::Method(study) => Some(study.best()),
            Self::Downhill(descent) => Some(descent.end()),
            Self::Grid(grid) => grid.best,
        }
    }

    pub fn is_guaranteed(&self) -> bool {
        match self {
            Self::Method(study) => study.is_guaranteed(),
            Self::Downhill(_) => false,
            Self::Grid(grid) => grid.is_guaranteed,
        }
    }
}

pub(super) fn check(problem: &Problem, domain: &Domain) -> Result<(), Refusal> {
    let Some(rival) = problem.rival.filter(|rival| rival.is_plain()) else { return Ok(()) };
    let (n, name) = (domain.n(), rival.method.map_or("", Choice::name));
    Err(Refusal::Invalid(match rival.start {
        _ if n == 0 => format!("{name} can only be compared where there is a variable"),
        _ if rival.slope.is_some() => format!("{name} takes no M of its own"),
        Some(start) if start.len() != n => format!("the start needs {}", number::counted(n, "coordinate")),
        Some(start) if !domain.contains(start) => "the start is outside the domain".to_owned(),
        _ => return Ok(()),
    }))
}

impl Study {
    /// The rival, if it is a run of the method too.
    pub fn second_run(&self) -> Option<&Self> {
        if let Some(RivalRun::Method(study)) = &self.rival { Some(study) } else { None }
    }

    pub fn has_grid(&self) -> bool {
        matches!(self.rival, Some(RivalRun::Grid(_)))
    }

    pub fn cost(&self) -> Cost {
        Cost { plain: self.record.probes.len() as f64, intervals: self.record.interval_evaluations as f64 }
    }

    /// `holds_every_way` says whether M is proved for every direction, and not only for those of the cones.
    pub(super) fn run_rival(
        &self,
        evaluator: &Evaluator,
        holds_every_way: impl FnOnce() -> bool,
        watch: &Watch,
    ) -> Result<Option<RivalRun>, Refusal> {
        let Some(rival) = self.problem.rival else { return Ok(None) };
        Ok(Some(match rival.method.unwrap_or(Contender::Method(self.problem.method)) {
            Contender::Method(method) => {
                RivalRun::Method(Box::new(Self::solve(&self.problem.second(method, rival.slope), watch)?))
            }
            Contender::Downhill => RivalRun::Downhill(Descent::new(self, evaluator, rival.start, watch)),
            Contender::Grid => {
                RivalRun::Grid(EvenGrid::new(self, evaluator, self.is_guaranteed() && holds_every_way(), watch))
            }
        }))
    }

    /// Who wins, in a sentence.
    pub fn rivalry_in_words(&self) -> Option<String> {
        let (rival, sense) = (self.rival.as_ref()?, self.subject.sense);
        let ratio = rival.cost().total() / self.cost().total();
        let times = |ratio: f64| {
            if ratio < 10.0 { number::significant(ratio, 2) } else { number::amount(number::rounded(ratio, 2)) }
        };
        let value = |sample: Sample| number::resolved(sense.own(sample.f), self.eps.max(1e-3 * sample.f.abs()));
        let (best, is_closed) = (self.best(), |study: &Self| study.record.status == Some(Status::Converged));
        let who = match rival {
            RivalRun::Downhill(descent) => {
                return Some(match descent.end() {
                    end if end.f > best.f + self.eps => {
                        format!("Downhill is stuck at {}, and cannot tell that {} exists.", value(end), value(best))
                    }
                    end if end.f < best.f - self.eps => {
                        format!("Downhill wins: it reaches {}, and the method only {}.", value(end), value(best))
                    }
                    _ if ratio < 1.0 => "From this start downhill wins on cost, but it proves nothing.".to_owned(),
                    _ => "From this start downhill gets there too, but it proves nothing.".to_owned(),
                });
            }
            _ if !is_closed(self) || self.second_run().is_some_and(|second| !is_closed(second)) => {
                return Some("A run stopped short of ε, so these costs are for different gaps.".to_owned());
            }
            RivalRun::Grid(_) => "the grid",
            RivalRun::Method(_) => "the second run",
        };
        let aim = format!("For ε = {}", number::short(self.eps));
        Some(if ratio > EVEN {
            format!("{aim}, {who} costs {} times as much.", times(ratio))
        } else if ratio < 1.0 / EVEN {
            format!("{aim}, {who} wins: the other costs {} times as much.", times(1.0 / ratio))
        } else {
            format!("{aim}, the two cost about the same.")
        })
    }
}
