//! A lecture that is being given or built.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Player, Session};
use crate::lecture::{Lecture, Press, Slide, builtin, solve};
use crate::lesson::{Lesson, Problem, Query};
use crate::platform::task::{self, Task};

use crate::study::Study;

/// The runs of this many slides on either side are kept ready.
const NEAR: usize = 2;

#[derive(Default)]
pub struct Talk {
    pub lecture: Lecture,
    /// The slide on screen; `None` while something else is.
    pub current: Option<usize>,
    /// Where Save writes it.
    pub file: Option<PathBuf>,
    /// The lecture as it was last opened or saved.
    saved: Lecture,
    ready: Vec<Arc<Study>>,
    /// Those that could not be solved, which the session reports when their turn comes.
    refused: Vec<Problem>,
    preparing: Option<Task<Result<Study, String>>>,
    /// What that is solving.
    prepared: Option<Problem>,
    /// Whether the slide was come to from the one after it, and is still to go to its last press.
    lands_at_end: bool,
}

impl Talk {
    pub fn new(lecture: Lecture, file: Option<PathBuf>) -> Self {
        Self { saved: lecture.clone(), lecture, file, ..Self::default() }
    }

    pub fn is_tour(&self) -> bool {
        self.current.is_some() && self.file.is_none() && self.lecture == *builtin::tour()
    }

    /// Its title, or else the name of its file.
    pub fn name(&self) -> String {
        match self.file.as_ref().and_then(|file| file.file_name()) {
            Some(name) if self.lecture.title.is_empty() => name.to_string_lossy().into_owned(),
            _ => self.lecture.title.clone(),
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.lecture != self.saved && !self.lecture.slides.is_empty()
    }

    pub fn mark_saved(&mut self, file: PathBuf) {
        self.saved.clone_from(&self.lecture);
        self.file = Some(file);
    }

    /// Goes back to the lecture as it was last opened or saved.
    pub fn revert(&mut self, session: &mut Session) {
        self.lecture.clone_from(&self.saved);
        if let Some(index) = self.current.take() {
            self.go_to(index.min(self.lecture.slides.len().saturating_sub(1)), session);
            session.saved_words = session.lesson.words();
        }
    }

    #[cfg(feature = "internals")]
    pub fn is_busy(&self) -> bool {
        self.preparing.is_some()
    }

    pub fn slide(&self) -> Option<&Slide> {
        self.lecture.slides.get(self.current?)
    }

    /// The slide, if the screen shows its first picture.
    pub fn opening_slide(&self, session: &Session) -> Option<&Slide> {
        let shown = session.shown.as_ref()?;
        self.slide().filter(|slide| {
            shown.study.problem == slide.lesson.problem
                && shown.moment.scene.query == slide.lesson.query
                && shown.moment.scene.position == shown.study.position_within(slide.lesson.position.unwrap_or_default())
        })
    }

    pub fn go_to(&mut self, index: usize, session: &mut Session) {
        if let Some(slide) = self.lecture.slides.get(index) {
            self.show(slide.lesson.clone(), session);
            self.current = Some(index);
        }
    }

    /// Opens a lesson, with its run if that is at hand.
    pub(super) fn show(&mut self, lesson: Lesson, session: &mut Session) {
        let on_screen = session.study().filter(|study| study.minima.is_some());
        let study = self.ready.iter().chain(on_screen).find(|study| study.problem == lesson.problem).cloned();
        session.open(lesson);
        study.into_iter().for_each(|study| session.adopt(study));
        self.lands_at_end = false;
    }

    /// The presses of this slide; `None` until its run is at hand. A run that was refused has none.
    fn presses(&self, session: &Session) -> Option<Vec<Press>> {
        let slide = self.slide()?;
        let has_no_run = session.refusal.is_some() || (session.is_stopped() && session.finished_run().is_none());
        if has_no_run || (slide.steps == Some(0) && !session.is_turn() && slide.lesson.query != Some(Query::NextWell)) {
            return Some(Vec::new());
        }
        // Each point that the class has chosen is a press too.
        let is_played = slide.lesson.problem.probes != session.lesson.problem.probes;
        let steps = if is_played { None } else { slide.steps };
        // The answer to a question must wait for the wells.
        let study = session
            .finished_run()
            .filter(|study| slide.lesson.query.is_none() || study.minima.is_some() || !session.is_busy())?;
        Some(Slide { steps, ..slide.clone() }.presses(study))
    }

    /// Whether a press must wait for the slide's run.
    pub fn is_waiting(&self, session: &Session) -> bool {
        self.current.is_some() && (self.lands_at_end || self.presses(session).is_none())
    }

    /// One press of the clicker. Returns false at the end of the lecture.
    pub fn forward(&mut self, session: &mut Session, player: &mut Player, now: f64) -> bool {
        let here = on_screen(session);
        let next = self.presses(session).unwrap_or_default().into_iter().find(|press| press.time() > here.time());
        match (next, self.current.map(|index| index + 1).filter(|next| *next < self.lecture.slides.len())) {
            (Some(press), _) => make(Press { is_revealed: press.is_revealed || here.is_revealed, ..press }, session),
            (None, Some(index)) => self.go_to(index, session),
            (None, None) => return false,
        }
        // A reveal shows the same step again.
        if next.is_some_and(|press| press.position == here.position) {
            player.rest()
        } else {
            player.animate(session, now)
        }
        true
    }

    pub fn back(&mut self, session: &mut Session, player: &mut Player) {
        let here = on_screen(session);
        let earlier = self.presses(session).unwrap_or_default().into_iter().rfind(|press| press.time() < here.time());
        match (earlier, self.current.and_then(|index| index.checked_sub(1))) {
            (Some(press), _) => make(press, session),
            (None, Some(index)) => {
                self.go_to(index, session);
                self.lands_at_end = true;
                self.land(session);
            }
            (None, None) => {}
        }
        player.rest();
    }

    fn land(&mut self, session: &mut Session) {
        if self.lands_at_end
            && let Some(presses) = self.presses(session)
        {
            presses.last().into_iter().for_each(|last| make(*last, session));
            self.lands_at_end = false;
        }
    }

    /// Solves the slides around this one in the background, so that the clicker never waits.
    pub fn prepare(&mut self, ctx: &egui::Context, session: &mut Session) {
        self.land(session);
        match task::outcome(&mut self.preparing) {
            Some(Ok(study)) => self.ready.push(Arc::new(study)),
            Some(Err(_)) => self.refused.extend(self.prepared.take()),
            None => {}
        }
        let Some(current) = self.current else { return self.ready.clear() };
        let around = (1..=NEAR)
            .flat_map(|distance| [Some(current + distance), current.checked_sub(distance)])
            .chain([Some(current)]);
        let near: Vec<&Problem> =
            around.filter_map(|index| Some(&self.lecture.slides.get(index?)?.lesson.problem)).collect();
        let is_ready = |ready: &[Arc<Study>], problem: &Problem| ready.iter().any(|study| study.problem == *problem);
        self.ready.retain(|study| near.contains(&&study.problem));
        self.refused.retain(|problem| near.contains(&problem));
        let on_screen = session.finished_run().filter(|study| {
            study.minima.is_some() && near.contains(&&study.problem) && !is_ready(&self.ready, &study.problem)
        });
        self.ready.extend(on_screen.cloned());
        // The session solves the problem on screen.
        let wanted = near.into_iter().find(|problem| {
            **problem != session.lesson.problem && !is_ready(&self.ready, problem) && !self.refused.contains(problem)
        });
        if self.preparing.is_none()
            && !session.is_busy()
            && let Some(problem) = wanted.cloned()
        {
            self.prepared = Some(problem.clone());
            self.preparing = Some(Task::compute(ctx, problem, |problem, watch| {
                solve(&problem, watch).map_err(|refusal| refusal.to_string())
            }));
        }
    }
}

fn on_screen(session: &Session) -> Press {
    let wanted = session.lesson.position.unwrap_or_default();
    let position = session.finished_run().map_or(wanted, |study| study.position_within(wanted));
    Press { position, query: session.lesson.query, is_revealed: session.lesson.view.is_revealed }
}

fn make(press: Press, session: &mut Session) {
    (session.lesson.position, session.lesson.view.is_revealed) = (Some(press.position), press.is_revealed);
    session.lesson.query = press.query;
}
