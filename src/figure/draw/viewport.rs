//! From a problem's coordinates to the page, and back.

use glam::{DVec2, Vec2};

use super::Rect;

use crate::formula::Sense;
use crate::lesson::Camera;

/// Maps a camera's rectangle onto a rectangle of the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub rect: Rect,
    pub camera: Camera,
    /// When maximising, heights are those of −f, and are drawn downward so that f is the right way up.
    pub sense: Sense,
}

impl Viewport {
    pub fn new(rect: Rect, camera: Camera) -> Self {
        Self { rect, camera, sense: Sense::Minimise }
    }

    /// Widens the camera one way, so that both axes have the same scale.
    pub fn equal_aspect(rect: Rect, camera: Camera) -> Self {
        let size = rect.size().as_dvec2();
        Self::new(rect, Camera { half: size * (camera.half / size).max_element(), ..camera })
    }

    /// Page units for each unit of data; negative upward.
    #[inline]
    pub fn scale(&self) -> DVec2 {
        DVec2::new(0.5, self.sense.pick(-0.5, 0.5)) * self.rect.size().as_dvec2() / self.camera.half
    }

    #[inline]
    pub fn place(&self, data: DVec2) -> DVec2 {
        self.rect.centre().as_dvec2() + (data - self.camera.centre) * self.scale()
    }

    /// The place on the page, if it is in view.
    #[inline]
    pub fn visible(&self, data: DVec2) -> Option<Vec2> {
        Some(self.place(data).as_vec2()).filter(|at| self.rect.grown(0.5).contains(*at))
    }

    pub fn data_at(&self, page: Vec2) -> DVec2 {
        self.camera.centre + (page - self.rect.centre()).as_dvec2() / self.scale()
    }

    pub fn rect_of(&self, window: &Camera) -> Rect {
        let corner = |sign: f64| self.place(window.centre + sign * DVec2::new(window.half.x, -window.half.y)).as_vec2();
        Rect { min: corner(-1.0), max: corner(1.0) }
    }
}
