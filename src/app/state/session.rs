//! The lesson being edited, and the run that belongs to it.

use std::sync::Arc;

use super::editing::{Editing, Recent, is_builtin};
use super::solving::{self, Order, Update};
use crate::domain::Shape;
use crate::figure::{Caption, Moment};
use crate::formula::Sense;
use crate::lesson::{Layer, Layers, Lesson, Problem, View, ViewKind, Words};
use crate::platform::task::{self, Task};
use crate::record::{Position, SimplexId};
use crate::study::{Refusal, Study};

/// A scene of an iteration with fewer simplexes than this, and few wells, is built within a frame.
const QUICK_SIMPLEXES: usize = 20_000;

/// What is on screen. It is replaced whole, so its parts always belong together.
pub struct Shown {
    pub study: Arc<Study>,
    pub moment: Moment,
    /// With the wells spoken of, and without.
    captions: [Caption; 2],
    /// Differs from that of everything shown before.
    pub serial: u64,
}

impl Shown {
    pub fn caption(&self, view: View) -> &Caption {
        let layers = self.study.visible(view, self.moment.scene.position).layers;
        &self.captions[usize::from(!layers.shows(Layer::Minima))]
    }
}

pub struct Session {
    pub lesson: Lesson,
    /// Stays as it was while the lesson has an error.
    pub shown: Option<Shown>,
    pub refusal: Option<Refusal>,
    pub selected: Option<SimplexId>,
    /// As they were last opened or saved.
    pub saved_words: Words,
    /// How many lessons have been opened, which tells going to another from editing this one.
    pub openings: u64,
    pub editing: Editing,
    pub recent: Recent,
    /// A domain with wells to lose, where the lesson's has none.
    pub wider: Option<Shape>,
    requested: Option<Problem>,
    task: Option<Task<Update>>,
    /// The newest run, which is shown as soon as its moment is built.
    latest: Option<Arc<Study>>,
    staging: Option<Task<Shown>>,
    is_answered: bool,
    /// Whether the user has stopped the run that was requested.
    is_stopped: bool,
    serial: u64,
}

impl Session {
    pub fn new(lesson: Lesson) -> Self {
        Self {
            saved_words: lesson.words(),
            openings: 0,
            editing: Editing::of(&lesson),
            recent: Recent::default(),
            lesson,
            shown: None,
            refusal: None,
            selected: None,
            wider: None,
            requested: None,
            task: None,
            latest: None,
            staging: None,
            is_answered: false,
            is_stopped: false,
            serial: 0,
        }
    }

    pub fn open(&mut self, lesson: Lesson) {
        *self = Self {
            shown: self.shown.take(),
            serial: self.serial,
            openings: self.openings + 1,
            recent: std::mem::take(&mut self.recent),
            ..Self::new(lesson)
        };
    }

    /// Takes a run of the lesson's problem that was made beforehand.
    pub fn adopt(&mut self, study: Arc<Study>) {
        (self.requested, self.latest, self.is_answered) = (Some(study.problem.clone()), Some(study), true);
    }

    /// The run of the lesson's own problem, once it is over or stopped. It may not be on screen yet.
    pub fn finished_run(&self) -> Option<&Arc<Study>> {
        let is_over = |study: &Study| study.record.status.is_some() || self.is_stopped;
        self.latest.as_ref().filter(|study| study.problem == self.lesson.problem && is_over(study))
    }

    /// Whether a run is under way that has not reached its end. The search for its wells is not counted.
    pub fn is_running(&self) -> bool {
        let is_over = |study: &Arc<Study>| study.problem.rival.is_some() == study.rival.is_some();
        self.task.is_some() && !self.finished_run().is_some_and(is_over)
    }

    /// Leaves the run as far as it has been shown.
    pub fn stop(&mut self) {
        self.is_stopped |= self.task.take().is_some();
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped && !self.needs_run()
    }

    pub fn run_again(&mut self) {
        self.requested = None;
    }

    /// Whether the lesson's run has come as far as its position, or never will.
    pub fn has_arrived(&self) -> bool {
        let has_it = |study: &Arc<Study>| {
            study.problem == self.lesson.problem
                && (study.record.status.is_some() || study.record.last() >= self.wanted().iteration)
                && !self.is_behind(study)
        };
        !self.is_busy() || self.latest.as_ref().is_some_and(has_it)
    }

    /// The lesson's position, which its run may not have.
    pub fn wanted(&self) -> Position {
        self.lesson.position.unwrap_or_default()
    }

    pub fn study(&self) -> Option<&Arc<Study>> {
        self.shown.as_ref().map(|shown| &shown.study)
    }

    /// The view, less whatever the run on screen does not have.
    pub fn view(&self) -> View {
        let view = self.lesson.view.in_dimension(self.study().map_or(2, |study| study.n()));
        View { kind: view.kind.or(Some(ViewKind::Story)), ..view }
    }

    pub fn sense(&self) -> Sense {
        self.study().map_or_else(Sense::default, |study| study.subject.sense)
    }

    pub fn position(&self) -> Position {
        self.study().map_or(self.wanted(), |study| study.position_within(self.wanted()))
    }

    /// The lesson that brings back what is on screen.
    pub fn shown_lesson(&self) -> Lesson {
        let problem = self.study().map_or(&self.lesson.problem, |study| &study.problem).clone();
        Lesson { problem, position: Some(self.position()), view: self.view(), ..self.lesson.clone() }
    }

    /// Whether the user has written something that is in no file.
    pub fn has_unsaved_words(&self) -> bool {
        let (lesson, words) = (&self.lesson, self.lesson.words());
        words != self.saved_words && words != Words::default() && !(is_builtin(lesson) && lesson.callouts.is_empty())
    }

    pub fn needs_run(&self) -> bool {
        self.requested.as_ref() != Some(&self.lesson.problem)
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.staging.is_some() || self.needs_run()
    }

    /// How many simplexes the run under way has made.
    pub fn progress(&self) -> Option<usize> {
        self.task.as_ref().map(|task| task.watch.done())
    }

    /// Whether the screen has yet to show `study`, or the wanted moment of it.
    fn is_behind(&self, study: &Arc<Study>) -> bool {
        let Some(shown) = self.shown.as_ref().filter(|shown| Arc::ptr_eq(&shown.study, study)) else { return true };
        // Until a new run answers, the old picture stays just as it is.
        let may_move = self.refusal.is_some() || study.problem == self.lesson.problem;
        let scene = &shown.moment.scene;
        may_move
            && (scene.position != self.position()
                || scene.axes[..2] != self.view().axes
                || scene.query != self.lesson.query
                || scene.step != self.lesson.step)
    }

    /// Builds the wanted moment: at once if that is quick, and otherwise on another thread.
    fn stage(&mut self, ctx: &egui::Context, study: Arc<Study>) {
        let (position, step, query) = (self.wanted(), self.lesson.step, self.lesson.query);
        let axes = self.lesson.view.in_dimension(study.n()).axes;
        let row = study.record.iterations.get(study.position_within(position).iteration);
        let wells = study.wells().len();
        let is_quick = row.map_or(0, |row| row.simplexes.len()) * (1 + wells / 40) < QUICK_SIMPLEXES;
        self.serial += 1;
        let serial = self.serial;
        let build = move || {
            let moment = Moment::asked(&study, position, axes, step, query);
            let captions = [&[][..], &[Layer::Minima, Layer::Landscape]]
                .map(|hidden| Caption::new(&study, &moment, Layers::default().without(hidden)));
            Shown { captions, study, moment, serial }
        };
        if is_quick { self.show(build()) } else { self.staging = Some(Task::nearby(ctx, build)) }
    }

    fn show(&mut self, shown: Shown) {
        let is_same_run =
            |old: &Arc<Study>| old.problem == shown.study.problem && old.lipschitz == shown.study.lipschitz;
        if !self.study().is_some_and(is_same_run) {
            self.selected = None;
        }
        self.shown = Some(shown);
    }

    /// Starts the run that the lesson asks for, and takes in what has arrived.
    ///
    /// While something is dragged each run is allowed one answer and its picture, or none would ever be seen.
    pub fn sync(&mut self, ctx: &egui::Context, is_dragging: bool, is_drawn: bool) {
        let is_current = !self.needs_run();
        let (update, fault) = task::news(&mut self.task);
        if let Some(update) = update
            && (is_current || is_dragging)
        {
            (self.refusal, self.wider, self.is_answered) = (update.refusal, update.wider, true);
            self.latest = update.study.or(self.latest.take());
        }
        if let Some(fault) = fault
            && is_current
        {
            (self.refusal, self.is_answered) = (Some(Refusal::Invalid(fault.to_string())), true);
        }
        if let Some(shown) = task::latest(&mut self.staging) {
            self.staging = None;
            self.show(shown);
        }
        if let Some(study) = self.latest.clone().filter(|study| self.staging.is_none() && self.is_behind(study)) {
            self.stage(ctx, study);
        }
        if !is_current && (!is_dragging || (is_drawn && (self.is_answered || self.task.is_none()))) {
            let problem = self.lesson.problem.clone();
            (self.requested, self.is_answered, self.is_stopped) = (Some(problem.clone()), false, false);
            let known_wells = self.study().and_then(|study| study.known_wells());
            let order = Order { problem, known_wells, wanted_iteration: self.wanted().iteration, is_dragging };
            self.task = Some(Task::spawn(ctx, order, solving::solve));
        }
    }
}
