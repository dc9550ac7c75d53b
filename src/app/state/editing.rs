//! What typing a formula does to the rest of the problem.

use super::Session;
use crate::base::MAX_N;
use crate::domain::Shape;
use crate::formula::Formula;
use crate::lesson::{DEFAULT_RANGE, Goal, Lesson, Problem, builtin};
use crate::record::Position;
use crate::solver::Acceleration;

#[derive(Default)]
pub struct Editing {
    /// Whether ε was typed here. A lesson's own was chosen for its function, and goes with it.
    pub keeps_eps: bool,
    /// The last domain of each dimension, since typing a formula passes through lower ones.
    shapes: [Option<Shape>; MAX_N + 1],
    /// The problem of the built-in lesson that was opened, whose domain and settings suit only its own function.
    borrowed: Option<Problem>,
}

fn is_builtin(lesson: &Lesson) -> bool {
    builtin::all().iter().any(|builtin| builtin.lesson.title == lesson.title && builtin.lesson.notes == lesson.notes)
}

/// Whether `text` still begins and ends with half of `original`.
fn is_variation(text: &str, original: &str) -> bool {
    let same_start = text.bytes().zip(original.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = text.bytes().rev().zip(original.bytes().rev()).take_while(|(a, b)| a == b).count();
    2 * (same_start + same_end) >= original.len()
}

impl Editing {
    pub fn of(lesson: &Lesson) -> Self {
        Self { borrowed: is_builtin(lesson).then(|| lesson.problem.clone()), ..Self::default() }
    }
}

impl Session {
    /// Takes a new formula: n follows its variables, and M and the choice of steps go back to automatic.
    pub fn edit_formula(&mut self, text: String) {
        let (lesson, editing) = (&mut self.lesson, &mut self.editing);
        if is_builtin(lesson) {
            (lesson.title, lesson.notes, self.saved_notes) = Default::default();
        }
        let problem = &mut lesson.problem;
        let old_n = problem.shape.n();
        if let Some(borrowed) = editing.borrowed.take_if(|borrowed| !is_variation(&text, borrowed.goal.text())) {
            let shape = if problem.shape == borrowed.shape {
                Shape::Box(vec![DEFAULT_RANGE; old_n])
            } else {
                problem.shape.clone()
            };
            *problem = Problem {
                eps: problem.eps,
                max_simplexes: problem.max_simplexes,
                ..Problem::new(Goal::Function(String::new()), shape)
            };
        }
        let is_set = text.contains(['<', '>', '≤', '≥']) || Formula::set(&text, None).is_ok();
        let n = match is_set {
            true => Formula::set(&text, None).map_or(old_n, |formula| formula.arity() - 1),
            false => {
                Formula::function(&text).map(|formula| formula.arity()).ok().filter(|n| *n > 0).unwrap_or(old_n.max(1))
            }
        };
        problem.goal = if is_set {
            Goal::Set { text, heights: problem.goal.heights().unwrap_or(DEFAULT_RANGE) }
        } else {
            Goal::Function(text)
        };
        if n != old_n && n <= MAX_N {
            editing.shapes[old_n] = Some(problem.shape.clone());
            problem.reshape(editing.shapes[n].take().unwrap_or_else(|| Shape::Box(vec![DEFAULT_RANGE; n])));
        }
        (problem.slope, problem.acceleration) = (None, Acceleration::Legible);
        problem.eps = problem.eps.filter(|_| editing.keeps_eps);
        problem.rival = problem.rival.filter(|rival| rival.slope.is_none());
        lesson.position = Some(Position::end_of(0));
        (lesson.view.camera, lesson.view.slice, lesson.view.section) = (None, None, None);
    }
}
