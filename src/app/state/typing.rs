//! What typing a formula, or changing its sense or a parameter, does to the rest of the problem.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::Session;
use super::editing::{Reading, is_builtin, usual_box};
use crate::base::number;
use crate::domain::Shape;
use crate::figure::typeset::Typeset;
use crate::formula::{self, Formula, FormulaError, Given, Kind, Mend, Parameter, Sense};
use crate::lesson::{DEFAULT_RANGE, Goal, Landscape, Problem};
use crate::record::Position;
use crate::solver::Acceleration;
use crate::study::Subject;

/// Whether `text` still begins and ends with half of `original`.
fn is_variation(text: &str, original: &str) -> bool {
    let same_start = text.bytes().zip(original.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = text.bytes().rev().zip(original.bytes().rev()).take_while(|(a, b)| a == b).count();
    2 * (same_start + same_end) >= original.len()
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

impl Session {
    /// `None` while the formula is refused.
    pub fn reading(&mut self) -> Option<Arc<Reading>> {
        let problem = &self.lesson.problem;
        let landscape = problem.landscape();
        // The shape can only be a cause of refusal, so dragging it reads nothing again.
        let is_current = |(known, shape, reading): &(Landscape, Shape, Option<Arc<Reading>>)| {
            *known == landscape && (reading.is_some() || *shape == problem.shape)
        };
        if !self.editing.read.as_ref().is_some_and(is_current) {
            let reading = Subject::read(problem)
                .ok()
                .map(|subject| Arc::new(Reading { typeset: Typeset::expression(&subject), subject }));
            self.editing.read = Some((landscape, problem.shape.clone(), reading));
        }
        self.editing.read.as_ref().and_then(|(.., reading)| reading.clone())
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

    /// Lists the formula as recent, if it was typed and can be read.
    pub fn finish_typing(&mut self) {
        if self.editing.is_typed && self.reading().is_some() {
            self.editing.is_typed = false;
            self.recent.add(self.lesson.problem.goal.text());
        }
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
            (lesson.title, lesson.notes) = Default::default();
        }
        self.editing.has_restarted = true;
        let problem = &mut lesson.problem;
        (problem.slope, problem.acceleration) = (None, Acceleration::Legible);
        if !self.editing.keeps_eps {
            problem.eps = None;
        }
        problem.rival = problem.rival.filter(|rival| rival.slope.is_none());
        problem.probes.clear();
        (lesson.position, lesson.query) = (Some(Position::end_of(0)), None);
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
