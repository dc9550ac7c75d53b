//! What is kept from one edit of the formula to the next, so that the domain can follow it.

use std::sync::Arc;

use crate::base::MAX_N;
use crate::domain::Shape;
use crate::figure::typeset::Typeset;
use crate::formula::{Formula, Given};
use crate::lesson::{self, BoxRequest, DEFAULT_RANGE, Goal, Landscape, Lesson, Problem, builtin};
use crate::study::Subject;

const MOST_RECENT: usize = 12;

/// The problem's formula as it was read, which is known before its run is.
pub struct Reading {
    pub subject: Subject,
    pub typeset: Typeset,
}

pub struct Editing {
    /// Whether ε was typed here. A lesson's own was chosen for its function, and goes with it.
    pub keeps_eps: bool,
    /// Whether an edit has sent the run back to its start, which a slide must then follow.
    pub(super) has_restarted: bool,
    /// Whether the formula has been typed in since it was last listed as recent.
    pub(super) is_typed: bool,
    /// The user's last domain of each dimension, since typing a formula passes through lower ones.
    shapes: [Option<Shape>; MAX_N + 1],
    /// The last domain that came from a formula, and may go with it.
    chosen: Option<Shape>,
    /// The problem of the built-in lesson that was opened, whose domain and settings suit only its own function.
    pub(super) borrowed: Option<Problem>,
    pub(super) read: Option<(Landscape, Shape, Option<Arc<Reading>>)>,
}

pub(super) fn is_builtin(lesson: &Lesson) -> bool {
    builtin::all().iter().any(|builtin| builtin.lesson.title == lesson.title && builtin.lesson.notes == lesson.notes)
}

pub(super) fn usual_box(n: usize) -> Shape {
    Shape::Box(vec![DEFAULT_RANGE; n])
}

impl Editing {
    pub fn of(lesson: &Lesson) -> Self {
        Self {
            keeps_eps: false,
            has_restarted: false,
            is_typed: false,
            shapes: Default::default(),
            chosen: None,
            borrowed: is_builtin(lesson).then(|| lesson.problem.clone()),
            read: None,
        }
    }

    /// Gives the problem the formula's own domain if that has changed, and else one of its dimension.
    pub(super) fn fit_domain(&mut self, problem: &mut Problem, formula: &Formula, before: Option<&Formula>) {
        let old_n = problem.shape.n();
        let is_users =
            problem.shape != usual_box(old_n) && self.chosen.as_ref() != Some(&problem.shape) && !problem.is_box_chosen;
        let mut is_chosen = false;
        let suited = match &problem.goal {
            Goal::Set { .. } => usual_box(formula.arity() - 1),
            Goal::Function(_) if formula.arity() == 0 && formula.ranges.is_empty() => usual_box(old_n.max(1)),
            Goal::Function(text) => {
                match lesson::box_of(text, Given { n: None, ..problem.given() }, Some(&BoxRequest::Auto)) {
                    Ok(fitted) if fitted.sides.len() >= formula.arity() => {
                        is_chosen = fitted.is_chosen;
                        Shape::Box(fitted.sides)
                    }
                    _ => usual_box(formula.arity().max(1)),
                }
            }
        };
        let n = suited.n().min(MAX_N);
        let has_new_domain = !formula.ranges.is_empty() && before.is_none_or(|before| before.ranges != formula.ranges);
        if is_users && n == old_n && !has_new_domain {
            return;
        }
        self.shapes[old_n] = is_users.then(|| problem.shape.clone()).or(self.shapes[old_n].take());
        let users = if formula.ranges.is_empty() { self.shapes[n].take() } else { None };
        self.chosen = users.is_none().then(|| suited.clone());
        let (is_chosen, shape) = (is_chosen && users.is_none(), users.unwrap_or(suited));
        if shape != problem.shape {
            problem.reshape(shape);
        }
        problem.is_box_chosen = is_chosen;
    }
}

/// The formulas used lately: newest first, each once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recent(pub Vec<String>);

impl Recent {
    pub fn add(&mut self, text: &str) {
        self.0.retain(|known| known != text);
        self.0.insert(0, text.to_owned());
        self.0.truncate(MOST_RECENT);
    }
}
