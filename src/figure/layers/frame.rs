//! What every layer and view is given to draw from.

use glam::DVec2;

use crate::base::{Point, Sample};
use crate::figure::camera::Framing;
use crate::figure::draw::{Rect, Viewport};
use crate::figure::scene::section::Line;
use crate::figure::scene::{Change, Piece, Role, Scene};
use crate::formula::Sense;
use crate::lesson::callout::Callout;
use crate::lesson::{Camera, Layer, Theme, View};
use crate::record::{SimplexId, Stage};
use crate::study::Study;

/// All that a view of one run needs.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub study: &'a Study,
    pub scene: &'a Scene,
    pub framing: &'a Framing,
    pub view: View,
    pub theme: Theme,
    /// Where the camera is, and where it is heading.
    pub camera: Camera,
    pub target: Camera,
    /// How far the step's animation has got, from 0 to 1.
    pub progress: f64,
    pub selected: Option<SimplexId>,
    /// The rank of the well under the pointer.
    pub hovered: Option<usize>,
    /// The line of a section that is on the same page.
    pub section: Option<Line>,
    pub callouts: &'a [Callout],
    pub hides_future: bool,
    pub has_handles: bool,
    pub is_rival: bool,
    pub is_close_up: bool,
}

impl Frame<'_> {
    pub fn shows(&self, layer: Layer) -> bool {
        self.view.layers.shows(layer)
    }

    /// The height to draw a simplex with: tops come down, and children grow out of their apexes.
    #[inline]
    pub fn height_of(&self, piece: &Piece) -> f64 {
        if self.progress >= 1.0 {
            return piece.height(1.0);
        }
        let (record, position) = (&self.study.record, self.scene.position);
        let born = record.life(piece.id).born;
        let is_new = match position.stage {
            Stage::Reduced => born >= record.opens(position.iteration),
            Stage::Keep(_) => record.evaluation_at(born, position.iteration) == Some(position.evaluations(record) - 1),
            _ => position.iteration == 0,
        };
        piece.height(self.progress) * if is_new { 0.3 + 0.7 * self.progress } else { 1.0 }
    }

    pub fn sense(&self) -> Sense {
        self.study.subject.sense
    }

    /// A viewport whose upright axis is the height.
    pub fn side_on(&self, rect: Rect, camera: Camera) -> Viewport {
        Viewport { rect, camera, sense: self.sense() }
    }

    /// The simplexes that are on their way from the step before; none at rest.
    pub fn changes(&self) -> Option<&[Change]> {
        Some(&self.scene.changes[..]).filter(|changes| self.progress < 1.0 && !changes.is_empty())
    }

    /// Whether simplexes in this role are part of the bracket.
    pub fn holds(&self, role: Role) -> bool {
        role.is_alive() || (role == Role::Cut && self.scene.is_cutting())
    }

    /// A sample as the flat views place it: from the side for one variable, from above for more.
    #[inline]
    pub fn flat(&self, sample: &Sample) -> DVec2 {
        let at = self.scene.along_axes(&sample.x).truncate();
        if self.study.n() == 1 { at.with_y(sample.f) } else { at }
    }

    /// The point through which contours are taken when there are more than two variables.
    pub fn slice_point(&self) -> Point {
        let deepest = self.scene.wells.first().map(|well| well.at.x);
        let mut through = deepest.unwrap_or(self.study.record.domain.cover.centre);
        if let (3, Some(height)) = (self.study.n(), self.view.slice) {
            through[self.scene.axes[2]] = self.study.record.domain.bounds[self.scene.axes[2]].clamp(height);
        }
        through
    }
}
