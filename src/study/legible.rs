//! Chooses between the paper's steps and local bounds, by trying the paper's first.
//!
//! With one M for the whole domain, tops often cover everything until they are tiny, and then all
//! the wells go together. Such a run is right, but there is nothing in it to watch.

use serde::{Deserialize, Serialize};

use super::{LocalMinimum, Study};
use crate::base::number::{count, counted};
use crate::base::{Choice, Watch};
use crate::record::{Record, Status};
use crate::solver::{Acceleration, Method, Objective, SWITCH_SIZE, Settings, SolveError, Solver};

/// The most simplexes that can be told apart while wells are going.
const FOLLOWABLE: usize = 400;
/// With this many wells to lose, the eye has them to follow as well, and can take fewer simplexes.
const MANY_WELLS: usize = 8;
const FOLLOWABLE_AMONG_MANY: usize = 150;
const TRIAL_SIMPLEXES: usize = 60_000;
/// In the units of `Objective::cost`.
const TRIAL_EFFORT: u64 = 200_000_000;

/// What a trial of the paper's steps showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trial {
    Followable,
    /// A system grew to this many simplexes.
    Crowded(usize),
    /// This many wells went in one iteration.
    Sudden(usize),
}

impl Trial {
    pub(super) fn make(study: &mut Study, objective: &dyn Objective, watch: &Watch) -> Result<Self, SolveError> {
        let (settings, domain) = (study.settings(), study.record.domain.clone());
        let max_simplexes =
            ((watch.allows(TRIAL_EFFORT) / study.subject.cost()) as usize).clamp(FOLLOWABLE, TRIAL_SIMPLEXES);
        let plain = Settings { acceleration: Acceleration::Off, max_iterations: None, max_simplexes, ..settings };
        let mut solver = Solver::new(objective, domain.clone(), plain, watch.clone())?;
        while largest_system(solver.record(), usize::MAX) <= SWITCH_SIZE && solver.step()? {}
        let record = solver.record();
        let is_cut_short = matches!(record.status, None | Some(Status::Budget));
        // On a line simplexes never overlap, so a crowd after the wells have gone hides nothing.
        if is_cut_short && domain.n() > 1 {
            return Ok(Self::Crowded(largest_system(record, usize::MAX)));
        }
        // A curve of minima is judged by one of its points, as saved lessons were.
        let fate = |well: LocalMinimum| LocalMinimum { eliminated_at: record.uncovered_at(well.at.x), ..well };
        let wells: Vec<LocalMinimum> = study.wells_of(record, watch).found.into_iter().map(fate).collect();
        let best = record.iterations[record.last()].top;
        let is_to_lose =
            |well: &&LocalMinimum| well.eliminated_at.is_some() || (is_cut_short && well.at.f > best + settings.eps);
        let mut losses: Vec<usize> =
            wells.iter().filter(is_to_lose).map(|well| well.eliminated_at.unwrap_or(usize::MAX)).collect();
        losses.sort_unstable();
        let crowd = largest_system(record, losses.last().copied().unwrap_or(0));
        let at_once = losses.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0);
        let is_busy_map = domain.n() > 1 && losses.len() >= MANY_WELLS;
        let followable = if is_busy_map { FOLLOWABLE_AMONG_MANY } else { FOLLOWABLE };
        Ok(if crowd > followable {
            Self::Crowded(crowd)
        } else if is_busy_map && 2 * at_once > losses.len() {
            Self::Sudden(at_once)
        } else {
            Self::Followable
        })
    }

    pub(super) fn acceleration(self) -> Acceleration {
        if self == Self::Followable { Acceleration::Auto } else { Acceleration::On }
    }
}

/// The most simplexes kept in any iteration up to `last`.
fn largest_system(record: &Record, last: usize) -> usize {
    record.iterations.iter().take(last.saturating_add(1)).map(|row| row.kept).max().unwrap_or(0)
}

impl Study {
    /// Whether there is a choice between the paper's steps and local bounds.
    pub fn can_accelerate(&self) -> bool {
        self.method() == Method::Bisection
    }

    /// Whether that choice is the program's, and is still to be made.
    pub fn is_choosing_steps(&self) -> bool {
        self.problem.acceleration == Acceleration::Legible && self.can_accelerate() && self.trial.is_none()
    }

    pub fn starts_with_local_bounds(&self) -> bool {
        self.can_accelerate() && self.settings().acceleration == Acceleration::On
    }

    /// Why the run takes the steps that it does, in one line.
    pub fn reason_for_steps(&self) -> String {
        match (self.trial, self.problem.acceleration) {
            _ if !self.can_accelerate() => format!("The {} method has no local bounds.", self.method().name()),
            (Some(Trial::Followable), _) => "Here the paper's own steps can be followed by eye.".to_owned(),
            (Some(Trial::Crowded(size)), _) => {
                format!("With one M for the whole domain, the paper's steps pile up {} here.", counted(size, "simplex"))
            }
            (Some(Trial::Sudden(wells)), _) => {
                format!("The paper's steps would rule out {} wells at one stroke here.", count(wells))
            }
            (None, Acceleration::On) => "As set: each simplex gets its own bound on f, from the formula.".to_owned(),
            (None, Acceleration::Off) => "As set: one M for the whole domain, to the end.".to_owned(),
            (None, _) => format!("As set: one M for the whole domain, until {} simplexes pile up.", count(SWITCH_SIZE)),
        }
    }
}
