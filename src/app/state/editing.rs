//! What typing a formula, or changing its sense or a parameter, does to the rest of the problem.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::Session;
use super::history::History;
use crate::base::{MAX_N, number};
use crate::domain::Shape;
use crate::figure::typeset::Typeset;
use crate::formula::{self, Formula, FormulaError, Given, Kind, Mend, Parameter, Sense};
use crate::lesson::{self, DEFAULT_RANGE, Goal, Lesson, Problem, builtin};
use crate::record::Position;
use crate::solver::Acceleration;
use crate::study::Subject;

/// The problem's formula as it was read, which is known before its run is.
pub struct Reading {
    pub subject: Subject,
    pub typeset: Typeset,
}

pub struct Editing {
    /// Whether ε was typed here. A lesson's own was chosen for its function, and goes with it.
    pub keeps_eps: bool,
    pub(super) history: History,
    /// Whether the formula has been typed in since it was last listed as recent.
    pub(super) is_typed: bool,
    /// The user's last domain of each dimension, since typing a formula passes through lower ones.
    shapes: [Option<Shape>; MAX_N + 1],
    /// The last domain that came from a formula, and may go with it.
    chosen: Option<Shape>,
    /// The problem of the built-in lesson that was opened, whose domain and settings suit only its own function.
    borrowed: Option<Problem>,
    read: Option<(Problem, Option<Arc<Reading>>)>,
}

pub(super) fn is_builtin(lesson: &Lesson) -> bool {
    builtin::all().iter().any(|builtin| builtin.lesson.title == lesson.title && builtin.lesson.notes == lesson.notes)
}

/// Whether `text` still begins and ends with half of `original`.
fn is_variation(text: &str, original: &str) -> bool {
    let same_start = text.bytes().zip(original.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = text.bytes().rev().zip(original.bytes().rev()).take_while(|(a, b)| a == b).count();
    2 * (same_start + same_end) >= original.len()
}

fn usual_box(n: usize) -> Shape {
    Shape::Box(vec![DEFAULT_RANGE; n])
}

/// `text` with these characters replaced.
fn spliced(text: &str, span: Range<usize>, replacement: &str) -> String {
    text.chars().take(span.start).chain(replacement.chars()).chain(text.chars().skip(span.end)).collect()
}

/// Reads with the number of variables left to the text. A letter that awaits its value is given one.
fn read_freely(text: &str, kind: Kind, parameters: &BTreeMap<String, f64>) -> Result<Formula, FormulaError> {
    let read = |parameters| Formula::read(text, kind, Given { parameters: Some(parameters), ..Given::default() });
    let error = match read(parameters) {
        Ok(formula) => return Ok(formula),
        Err(error) => error,
    };
    let Some(Mend::Parameters(names)) = &error.mend else { return Err(error) };
    let mut more = parameters.clone();
    more.extend(names.iter().map(|name| (name.clone(), 1.0)));
    Formula::read(text, kind, Given { parameters: Some(&more), ..Given::default() }).or(Err(error))
}

/// Whether the text is a function or a set. While it is neither, it is whichever reads further.
fn kind_of(text: &str, problem: &Problem) -> (Kind, Option<Formula>) {
    let read = |kind| read_freely(text, kind, &problem.parameters);
    let as_function = match read(Kind::Function) {
        Ok(function) => return (Kind::Function, Some(function)),
        Err(error) => error,
    };
    match read(Kind::Set) {
        Ok(set) => (Kind::Set, Some(set)),
        Err(as_set) if text.contains(['<', '>', '≤', '≥']) && as_set.span.start >= as_function.span.start => {
            (Kind::Set, None)
        }
        Err(_) => (Kind::Function, None),
    }
}

impl Editing {
    pub fn of(lesson: &Lesson) -> Self {
        Self {
            keeps_eps: false,
            history: History::of(lesson),
            is_typed: false,
            shapes: Default::default(),
            chosen: None,
            borrowed: is_builtin(lesson).then(|| lesson.problem.clone()),
            read: None,
        }
    }

    /// Gives the problem the formula's own domain if that has changed, and else one of its dimension.
    fn fit_domain(&mut self, problem: &mut Problem, formula: &Formula, before: Option<&Formula>) {
        let old_n = problem.shape.n();
        let is_users = problem.shape != usual_box(old_n) && self.chosen.as_ref() != Some(&problem.shape);
        let suited = match &problem.goal {
            Goal::Set { .. } => usual_box(formula.arity() - 1),
            Goal::Function(_) if formula.arity() == 0 && formula.ranges.is_empty() => usual_box(old_n.max(1)),
            Goal::Function(text) => match lesson::box_of(text, Given { n: None, ..problem.given() }, None) {
                Ok(ranges) if ranges.len() >= formula.arity() => Shape::Box(ranges),
                _ => usual_box(formula.arity().max(1)),
            },
        };
        let n = suited.n().min(MAX_N);
        let has_new_domain = !formula.ranges.is_empty() && before.is_none_or(|before| before.ranges != formula.ranges);
        if is_users && n == old_n && !has_new_domain {
            return;
        }
        self.shapes[old_n] = is_users.then(|| problem.shape.clone()).or(self.shapes[old_n].take());
        let users = self.shapes[n].take_if(|_| formula.ranges.is_empty());
        self.chosen = users.is_none().then(|| suited.clone());
        let shape = users.unwrap_or(suited);
        if shape != problem.shape {
            problem.reshape(shape);
        }
    }
}

impl Session {
    /// `None` while the formula is refused.
    pub fn reading(&mut self) -> Option<Arc<Reading>> {
        let problem = &self.lesson.problem;
        let is_current = |(known, reading): &(Problem, Option<Arc<Reading>>)| {
            known.has_same_landscape(problem)
                && known.shape.n() == problem.shape.n()
                && (reading.is_some() || known.shape == problem.shape)
        };
        if !self.editing.read.as_ref().is_some_and(is_current) {
            let reading = Subject::read(problem)
                .ok()
                .map(|subject| Arc::new(Reading { typeset: Typeset::expression(&subject), subject }));
            self.editing.read = Some((problem.clone(), reading));
        }
        self.editing.read.as_ref().and_then(|(_, reading)| reading.clone())
    }

    /// Takes a new formula: n follows its variables, and M and the choice of steps go back to automatic.
    pub fn edit_formula(&mut self, text: String) {
        let (lesson, editing) = (&mut self.lesson, &mut self.editing);
        let problem = &mut lesson.problem;
        if let Some(borrowed) = editing.borrowed.take_if(|borrowed| !is_variation(&text, borrowed.goal.text())) {
            let shape =
                if problem.shape == borrowed.shape { usual_box(problem.shape.n()) } else { problem.shape.clone() };
            *problem = Problem {
                eps: problem.eps,
                max_simplexes: problem.max_simplexes,
                ..Problem::new(Goal::Function(String::new()), shape)
            };
        }
        editing.is_typed = true;
        self.change_problem(|problem| {
            let (kind, formula) = kind_of(&text, problem);
            problem.goal = match kind {
                Kind::Function => Goal::Function(text),
                Kind::Set => Goal::Set { text, heights: problem.goal.heights().unwrap_or(DEFAULT_RANGE) },
            };
            if kind == Kind::Set || formula.as_ref().is_some_and(|formula| formula.sense_words.is_some()) {
                problem.sense = Sense::Minimise;
            }
            // A value that the text now gives, or has no letter for, is forgotten.
            let is_wanted = |formula: &Formula, name: &str| {
                formula.parameters.iter().any(|known| formula::is_same_name(&known.name, name) && known.place.is_none())
            };
            problem.parameters.retain(|name, _| formula.as_ref().is_none_or(|formula| is_wanted(formula, name)));
        });
        self.start_afresh();
    }

    /// Makes a change that the formula reads, and has the domain follow it.
    fn change_problem(&mut self, change: impl FnOnce(&mut Problem)) {
        let before = self.reading();
        let problem = &mut self.lesson.problem;
        change(problem);
        if let Ok(formula) = read_freely(problem.goal.text(), problem.goal.kind(), &problem.parameters) {
            self.editing.fit_domain(problem, &formula, before.as_ref().map(|before| &before.subject.formula));
        }
    }

    /// Drops what suited only the landscape that was there before.
    fn start_afresh(&mut self) {
        let lesson = &mut self.lesson;
        if is_builtin(lesson) {
            (lesson.title, lesson.notes, self.saved_notes) = Default::default();
        }
        let problem = &mut lesson.problem;
        (problem.slope, problem.acceleration) = (None, Acceleration::Legible);
        problem.eps = problem.eps.filter(|_| self.editing.keeps_eps);
        problem.rival = problem.rival.filter(|rival| rival.slope.is_none());
        problem.probes.clear();
        lesson.position = Some(Position::end_of(0));
        (lesson.view.is_mystery, lesson.view.is_revealed) = (false, false);
        (lesson.view.camera, lesson.view.slice, lesson.view.section) = (None, None, None);
    }

    /// A formula that says which it wants is reworded.
    pub fn set_sense(&mut self, sense: Sense) {
        let words = self.reading().and_then(|reading| reading.subject.formula.sense_words.clone());
        let problem = &mut self.lesson.problem;
        problem.sense = if words.is_some() { Sense::Minimise } else { sense };
        if let Some(words) = words {
            problem.goal = Goal::Function(spliced(problem.goal.text(), words, sense.pick("minimise", "maximise")));
        }
        self.start_afresh();
    }

    pub fn add_parameters(&mut self, names: &[String]) {
        self.change_problem(|problem| problem.parameters.extend(names.iter().map(|name| (name.clone(), 1.0))));
    }

    /// The step and the view stay as they are. A value in the text is changed there.
    pub fn set_parameter(&mut self, parameter: &Parameter, value: f64) {
        self.change_problem(|problem| {
            problem.parameters.retain(|name, _| !formula::is_same_name(name, &parameter.name));
            match (&parameter.place, &mut problem.goal) {
                (Some(place), Goal::Function(text) | Goal::Set { text, .. }) => {
                    *text = spliced(text, place.clone(), &number::exact(value))
                }
                (None, _) => drop(problem.parameters.insert(parameter.name.clone(), value)),
            }
        });
    }
}
