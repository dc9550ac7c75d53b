//! Moves the position: by steps, by jumps, and by the timer.

use super::session::Session;
use crate::figure::scene::wells::next_loss;
use crate::lesson::ViewKind;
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
        self.seconds = 0.0;
    }

    pub fn forward(&mut self, session: &mut Session, size: StepSize, now: f64) {
        self.move_on(session, next(session, size), now);
    }

    /// Goes to the next step at which a well goes, if there is one.
    pub fn next_well(&mut self, session: &mut Session, now: f64) {
        if let Some(position) = session.shown.as_ref().and_then(|shown| next_loss(&shown.study, &shown.moment.scene)) {
            self.move_on(session, position, now);
        }
    }

    fn move_on(&mut self, session: &mut Session, position: Position, now: f64) {
        if position != session.position() {
            self.jump(session, position);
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
