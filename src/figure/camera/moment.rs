//! A scene together with the camera's framing of it.

use glam::DVec2;

use super::Framing;
use super::extent::{CLOSEST_VIEW, SMALLEST_VIEW};
use crate::figure::scene::Scene;
use crate::lesson::{Camera, Query, View};
use crate::record::{Position, SimplexId, StepSize};
use crate::study::{RivalRun, Study};

/// A user's camera goes no further out, or away, than this many times the domain.
const WIDEST_VIEW: f64 = 1e3;

/// The scene of a run, and that of its rival after as many evaluations.
#[derive(Debug)]
pub struct Moment {
    pub scene: Scene,
    pub framing: Framing,
    pub rival: Option<Box<Self>>,
    pub is_close_up: bool,
    is_from_the_side: bool,
}

impl Moment {
    /// What is shown as having just changed depends on the size of the step that led here.
    pub fn new(study: &Study, position: Position, axes: [usize; 2], step: StepSize) -> Self {
        Self::asked(study, position, axes, step, None)
    }

    pub fn asked(study: &Study, position: Position, axes: [usize; 2], step: StepSize, query: Option<Query>) -> Self {
        let scene = Scene::asked(study, position, axes, step, query);
        let rival = study.rival.as_ref().map(|rival| match rival {
            RivalRun::Method(rival) if scene.has_bracket() => Self::new(
                rival,
                Position::after_evaluations(scene.position.evaluations(&study.record), &rival.record),
                axes,
                step,
            ),
            RivalRun::Method(rival) => Self::new(rival, scene.position, axes, step),
            // A ball or a grid has only the landscape under it.
            _ => Self::alone(study, Scene::new(study, Position::default(), axes, step)),
        });
        Self { rival: rival.map(Box::new), ..Self::alone(study, scene) }
    }

    fn alone(study: &Study, scene: Scene) -> Self {
        Self {
            framing: Framing::new(study, &scene),
            scene,
            rival: None,
            is_close_up: false,
            is_from_the_side: study.n() == 1,
        }
    }

    pub fn close_up(study: &Study, id: SimplexId, axes: [usize; 2]) -> Self {
        let scene = Scene::close_up(study, id, axes);
        let (framing, is_from_the_side) = (Framing::close_up(study, &scene), study.n() == 1);
        Self { scene, framing, rival: None, is_close_up: true, is_from_the_side }
    }

    /// Has the camera stand here, wherever the step would have put it.
    pub fn stand_at(&mut self, camera: Camera) {
        self.framing.follow = camera;
        self.rival.iter_mut().for_each(|rival| rival.stand_at(camera));
    }

    /// The user's camera, or one that follows the bracket.
    pub fn camera(&self, view: &View) -> Camera {
        let own = self.framing.follow;

        let follow = self.rival.as_ref().map_or(own, |rival| own.hull(rival.framing.follow));
        view.camera.map_or(follow, |camera| self.limited(camera))
    }

    /// Not so far out that the domain is lost, nor so far in that f64 cannot place a pixel.
    pub fn limited(&self, camera: Camera) -> Camera {
        let whole = self.framing.whole;
        let size = whole.half.max(self.framing.follow.half).max(DVec2::splat(SMALLEST_VIEW));
        let size = if !self.is_from_the_side { DVec2::splat(size.max_element()) } else { size };
        let centre = camera.centre.clamp(whole.centre - WIDEST_VIEW * size, whole.centre + WIDEST_VIEW * size);
        let least = CLOSEST_VIEW * centre.abs().max(0.1 * size);
        let factor = (least / camera.half).max_element().max(1.0).min((WIDEST_VIEW * size / camera.half).min_element());
        Camera { centre, half: (factor * camera.half).max(least).min(WIDEST_VIEW * size) }
    }
}
