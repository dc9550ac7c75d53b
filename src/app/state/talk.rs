//! A lecture that is being given or built.

use std::sync::Arc;

use super::task::{self, Task};
use super::{Player, Session};
use crate::lecture::{Lecture, MAX_SLIDES, Slide, builtin, solve, time_of};
use crate::lesson::{Lesson, Problem};
use crate::record::Position;
use crate::study::Study;

/// The runs of this many slides on either side are kept ready.
const NEAR: usize = 2;

#[derive(Default)]
pub struct Talk {
    pub lecture: Lecture,
    /// The slide on screen; `None` while something else is.
    pub current: Option<usize>,
    /// The lecture as it was last opened or saved.
    saved: Lecture,
    ready: Vec<Arc<Study>>,
    /// Those that could not be solved, which the session reports when their turn comes.
    refused: Vec<Problem>,
    preparing: Option<Task<Result<Study, Box<Problem>>>>,
    /// Whether the slide was come to from the one after it, and is still to go to its last press.
    lands_at_end: bool,
}

impl Talk {
    pub fn new(lecture: Lecture) -> Self {
        Self { saved: lecture.clone(), lecture, ..Self::default() }
    }

    pub fn is_tour(&self) -> bool {
        self.current.is_some() && self.lecture == *builtin::tour()
    }

    pub fn is_unsaved(&self) -> bool {
        self.lecture != self.saved && !self.lecture.slides.is_empty()
    }

    pub fn mark_saved(&mut self) {
        self.saved.clone_from(&self.lecture);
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
                && shown.moment.scene.position == shown.study.position_within(slide.lesson.position.unwrap_or_default())
        })
    }

    pub fn go_to(&mut self, index: usize, session: &mut Session) {
        let Some(slide) = self.lecture.slides.get(index) else { return };
        let on_screen = session.study().filter(|study| study.minima.is_some());
        let study = self.ready.iter().chain(on_screen).find(|study| study.problem == slide.lesson.problem).cloned();
        session.open(slide.lesson.clone());
        study.into_iter().for_each(|study| session.adopt(study));
        (self.current, self.lands_at_end) = (Some(index), false);
    }

    /// The presses of this slide; `None` until its run is at hand. A run that was refused has none.
    fn positions(&self, session: &Session) -> Option<Vec<Position>> {
        let slide = self.slide()?;
        match session.finished_run() {
            _ if session.refusal.is_some() || slide.steps == Some(0) => Some(Vec::new()),
            run => run.map(|study| {
                Slide { lesson: Lesson { step: session.lesson.step, ..slide.lesson.clone() }, ..slide.clone() }
                    .positions(study)
            }),
        }
    }

    /// Whether a press must wait for the slide's run.
    pub fn is_waiting(&self, session: &Session) -> bool {
        self.current.is_some() && (self.lands_at_end || self.positions(session).is_none())
    }

    /// One press of the clicker. Returns false at the end of the lecture.
    pub fn forward(&mut self, session: &mut Session, player: &mut Player, now: f64) -> bool {
        let here = session.lesson.position.unwrap_or_default();
        let next =
            self.positions(session).unwrap_or_default().into_iter().find(|position| time_of(*position) > time_of(here));
        match (next, self.current.map(|index| index + 1).filter(|next| *next < self.lecture.slides.len())) {
            (Some(position), _) => session.lesson.position = Some(position),
            (None, Some(index)) => self.go_to(index, session),
            (None, None) => return false,
        }
        player.animate(session, now);
        true
    }

    pub fn back(&mut self, session: &mut Session, player: &mut Player) {
        let here = session
            .finished_run()
            .map_or(Position::default(), |study| study.position_within(session.lesson.position.unwrap_or_default()));
        let earlier = self
            .positions(session)
            .unwrap_or_default()
            .into_iter()
            .rfind(|position| time_of(*position) < time_of(here));
        match (earlier, self.current.and_then(|index| index.checked_sub(1))) {
            (Some(position), _) => session.lesson.position = Some(position),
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
        if let Some(positions) = self.positions(session).filter(|_| self.lands_at_end) {
            session.lesson.position = positions.last().copied().or(session.lesson.position);
            self.lands_at_end = false;
        }
    }

    /// Solves the slides around this one in the background, so that the clicker never waits.
    pub fn prepare(&mut self, ctx: &egui::Context, session: &mut Session) {
        self.land(session);
        match task::latest(&mut self.preparing) {
            Some(Ok(study)) => self.ready.push(Arc::new(study)),
            Some(Err(problem)) => self.refused.push(*problem),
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
        let on_screen = session.finished_run().filter(|study| {
            study.minima.is_some() && near.contains(&&study.problem) && !is_ready(&self.ready, &study.problem)
        });
        self.ready.extend(on_screen.cloned());
        let wanted =
            near.into_iter().find(|problem| !is_ready(&self.ready, problem) && !self.refused.contains(problem));
        if let Some(problem) = wanted.filter(|_| self.preparing.is_none() && !session.is_busy()).cloned() {
            self.preparing =
                Some(Task::compute(ctx, move |watch| solve(&problem, watch).map_err(|_| Box::new(problem))));
        }
    }

    /// Adds a slide at the end, and hands the step keys back to the run.
    pub fn add(&mut self, slide: Slide) -> Result<(), String> {
        if self.lecture.slides.len() == MAX_SLIDES {
            return Err(format!("a lecture has at most {MAX_SLIDES} slides"));
        }
        self.lecture.slides.push(slide);
        self.current = None;
        Ok(())
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        self.lecture.slides.swap(a, b);
        self.current = self.current.map(|index| {
            if index == a {
                b
            } else if index == b {
                a
            } else {
                index
            }
        });
    }

    pub fn remove(&mut self, index: usize) {
        self.lecture.slides.remove(index);
        self.current =
            self.current.filter(|current| *current != index).map(|current| current - usize::from(current > index));
    }
}
