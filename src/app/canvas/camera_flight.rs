//! The camera on its way to where it should be.

use crate::app::state::eased;
use crate::lesson::Camera;

const SECONDS: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Flight {
    from: Camera,
    to: Camera,
    leaves_at: f64,
}

impl Flight {
    pub fn landed(at: Camera) -> Self {
        Self { from: at, to: at, leaves_at: f64::NEG_INFINITY }
    }

    pub fn camera(&self, now: f64) -> Camera {
        match eased((now - self.leaves_at) / SECONDS) {
            1.0 => self.to,
            t => self.from.towards(self.to, t),
        }
    }

    /// Turns toward `target` from wherever it is, so flights never queue.
    pub fn head_for(&mut self, target: Camera, now: f64) {
        if target != self.to {
            let from = self.camera(now);
            // One that is already moving keeps some speed, or a held key would leave it standing.
            let head_start = if from != self.to { 0.25 * SECONDS } else { 0.0 };
            *self = Self { from, to: target, leaves_at: now - head_start };
        }
    }
}
