//! Moves the position: by steps, by jumps, and by the timer.

use super::session::Session;
use crate::figure::scene::reason::{brink_after, moment_of_loss, next_loss};
use crate::lesson::{Query, ViewKind};
use crate::record::{Position, StepSize};

/// Steps closer together than this come from a held key, and are not animated.
const HURRIED: f64 = 0.16;
const STEP_SECONDS: f64 = 0.7;

pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.25..=20.0;

pub struct Player {
    /// In steps a second.
    pub speed: f64,
    pub animates: bool,
    /// When the timer steps next, if it is playing.
    due: Option<f64>,
    moved_at: f64,
    /// How long the latest step's animation lasts.
    seconds: f64,
}

impl Player {
    pub fn new(speed: f64, animates: bool) -> Self {
        Self { speed, animates, due: None, moved_at: f64::NEG_INFINITY, seconds: 0.0 }
    }

    pub fn is_playing(&self) -> bool {
        self.due.is_some()
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    pub fn toggle(&mut self, session: &mut Session, now: f64) {
        if self.due.take().is_none() {
            let restarts = next(session, session.lesson.step) == session.position();
            if restarts {
                self.jump(session, Position::default());
            }
            self.due = Some(if restarts { now + 1.0 / self.speed } else { now });
        }
    }

    pub fn jump(&mut self, session: &mut Session, position: Position) {
        session.lesson.position = Some(session.study().map_or(position, |study| study.position_within(position)));
        (session.lesson.query, self.seconds) = (None, 0.0);
    }

    pub fn forward(&mut self, session: &mut Session, size: StepSize, now: f64) {
        let position = next(session, size);
        if session.lesson.query == Some(Query::NextWell) {
            self.next_well(session, now);
        } else if position != session.position() {
            self.jump(session, position);
            self.animate(session, now);
        }
    }

    /// Goes to the moment at which the next well goes, if one does, and shows why.
    pub fn next_well(&mut self, session: &mut Session, now: f64) {
        session.lesson.query.take_if(|query| *query == Query::NextWell);
        if let Some((position, rank)) =
            session.shown.as_ref().and_then(|shown| next_loss(&shown.study, &shown.moment.scene))
        {
            self.show_well(session, position, rank, now);
        }
    }

    /// Stops just short of the next well's going, where the picture holds all that the class needs.
    pub fn ask_which_is_next(&mut self, session: &mut Session) {
        if let Some(brink) = session.study().and_then(|study| brink_after(study, session.position())) {
            self.pause();
            self.jump(session, brink);
            session.lesson.query = Some(Query::NextWell);
        }
    }

    /// Goes back to the moment at which a well went, or shows what it would take. Asked again, it lets the well be.
    pub fn ask_about(&mut self, session: &mut Session, rank: usize, now: f64) {
        let (here, Some(study)) = (session.position(), session.study()) else { return };
        let loss = study.wells().get(rank).and_then(|well| moment_of_loss(study, well));
        match loss.filter(|loss| loss.time() <= here.time()) {
            _ if session.lesson.query == Some(Query::Well(rank)) => session.lesson.query = None,
            Some(position) => self.show_well(session, position, rank, now),
            None => session.lesson.query = Some(Query::Well(rank)),
        }
    }

    fn show_well(&mut self, session: &mut Session, position: Position, rank: usize, now: f64) {
        let moves = position != session.position();
        self.jump(session, position);
        session.lesson.query = Some(Query::Well(rank));
        if moves {
            self.animate(session, now);
        }
    }

    /// Plays the step that has just been made.
    pub fn animate(&mut self, session: &Session, now: f64) {
        // A close-up has far to move, and one thing to watch.
        let whole =
            if session.lesson.view.kind == Some(ViewKind::Reduction) { 2.6 * STEP_SECONDS } else { STEP_SECONDS };
        let usual = if self.is_playing() { whole.min(0.7 / self.speed) } else { whole };
        self.seconds = if self.animates && now - self.moved_at > HURRIED { usual } else { 0.0 };
        self.moved_at = now;
    }

    pub fn rest(&mut self) {
        self.seconds = 0.0;
    }

    pub fn back(&mut self, session: &mut Session, size: StepSize) {
        if let Some(position) = session.study().map(|study| session.position().previous(size, &study.record)) {
            self.jump(session, position);
        }
    }

    pub fn tick(&mut self, ctx: &egui::Context, session: &mut Session, now: f64) {
        if self.due.is_some_and(|due| due <= now) {
            self.forward(session, session.lesson.step, now);
            let goes_on = next(session, session.lesson.step) != session.position() || session.is_busy();
            self.due = goes_on.then_some(now + 1.0 / self.speed);
        }
        if let Some(due) = self.due {
            ctx.request_repaint_after_secs((due - now) as f32);
        }
    }

    /// How far the latest step's animation has got, from 0 to 1.
    pub fn progress(&self, now: f64) -> f64 {
        if self.seconds > 0.0 { eased((now - self.moved_at) / self.seconds) } else { 1.0 }
    }
}

fn next(session: &Session, size: StepSize) -> Position {
    let position = session.position();
    session.study().map_or(position, |study| position.next(size, &study.record, study.is_polished()))
}

pub fn eased(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
