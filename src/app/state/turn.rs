//! Your turn: the class chooses where to evaluate.

use super::Session;
use crate::base::{Point, number};
use crate::record::{Position, StepSize};
use crate::solver::Method;
use crate::study::MAX_PROBES;

impl Session {
    pub fn is_turn(&self) -> bool {
        self.lesson.problem.method == Method::Manual && matches!(self.lesson.problem.shape.n(), 1 | 2)
    }

    pub fn is_veiled(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.study.is_veiled(&self.lesson.view, shown.moment.scene.position))
    }

    /// Whether the step on screen is the latest of a turn.
    pub fn is_at_end_of_turn(&self) -> bool {
        self.is_turn() && self.study().is_some_and(|study| self.position() == Position::end_of(study.record.last()))
    }

    /// Hands the problem on screen to the class, with an ε that a few dozen clicks can reach.
    pub fn begin_turn(&mut self) {
        let first_gap = self
            .study()
            .and_then(|study| Some(study.record.iterations.first()?.variation))
            .filter(|gap| gap.is_normal());
        let (problem, view) = (&mut self.lesson.problem, &mut self.lesson.view);
        let share = if problem.shape.n() == 1 { 0.03 } else { 0.15 };
        (problem.method, problem.rival, problem.polish, problem.max_iterations) = (Method::Manual, None, false, None);
        problem.eps = first_gap.map(|gap| number::rounded(share * gap, 1)).or(problem.eps);
        problem.probes.clear();
        self.lesson.query = None;
        (view.kind, view.is_revealed, self.editing.has_restarted) = (None, false, true);
        (self.lesson.position, self.lesson.step) = (Some(Position::end_of(0)), StepSize::Iteration);
    }

    /// Evaluates at the point of the domain nearest to `x`, if that is near. Whatever came after the step on screen goes.
    pub fn probe(&mut self, x: Point, resolution: f64) -> bool {
        // The picture may still be of the last problem, while a new one is being solved or is refused.
        let on_screen = self.study().filter(|study| study.problem.shape == self.lesson.problem.shape);
        let Some(domain) = on_screen.map(|study| &study.record.domain) else { return false };
        let rounded = Point::from_fn(x.len(), |axis| number::rounded_to(x[axis], resolution));
        let Some(x) = domain.nearest(rounded).filter(|inside| inside.distance(&x) <= 12.0 * resolution) else {
            return false;
        };
        let kept = self.lesson.position.unwrap_or_default().iteration.min(MAX_PROBES - 1);
        let probes = &mut self.lesson.problem.probes;
        probes.truncate(kept);
        probes.push(x);
        (self.lesson.position, self.lesson.query) = (Some(Position::end_of(probes.len())), None);
        true
    }

    pub fn take_back(&mut self) {
        let probes = &mut self.lesson.problem.probes;
        if probes.pop().is_some() {
            self.lesson.position = Some(Position::end_of(probes.len()));
        }
    }
}
