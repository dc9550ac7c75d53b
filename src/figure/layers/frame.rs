//! What every layer and view is given to draw from.

use glam::{DVec2, Vec2};

use crate::base::{Point, Sample};
use crate::figure::Vocabulary;
use crate::figure::camera::Framing;
use crate::figure::draw::{Rect, Viewport};
use crate::figure::scene::section::Course;
use crate::figure::scene::slice::Slice;
use crate::figure::scene::{Change, Piece, Scene};
use crate::formula::Sense;
use crate::lesson::callout::Callout;
use crate::lesson::{Camera, Layer, View};
use crate::record::{SimplexId, Stage};
use crate::study::{RivalRun, Study};

/// A point is in the slice if it is no further off than this share of the view: a few pixels.
const SLICE_THICKNESS: f64 = 0.006;

/// Where a view puts a sample, if it is in view.
pub type Locate<'a> = &'a dyn Fn(&Sample) -> Option<Vec2>;

/// All that a view of one run needs.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub study: &'a Study,
    pub scene: &'a Scene,
    pub framing: &'a Framing,
    pub view: View,
    /// Where the camera is, and where it is heading.
    pub camera: Camera,
    pub target: Camera,
    /// How far the step's animation has got, from 0 to 1.
    pub progress: f64,
    pub selected: Option<SimplexId>,
    /// The rank of the well under the pointer.
    pub hovered: Option<usize>,
    pub slice: Slice,
    /// Whether the view in hand shows only the slice, so that some marks are off it.
    pub is_sliced: bool,
    /// The line of a section that is on the same page.
    pub section: Option<Course<'a>>,
    pub callouts: &'a [Callout],
    pub is_opening: bool,
    pub hides_future: bool,
    pub has_handles: bool,
    /// False where the page has said above the view what its heading would.
    pub has_heading: bool,
    pub is_rival: bool,
    /// The ball or the grid, in its own view; and how far the ball has rolled, from 0 to 1.
    pub contender: Option<&'a RivalRun>,
    pub roll: f64,
    pub is_close_up: bool,
}

impl<'a> Frame<'a> {
    /// Those that this step shows, each with its index.
    pub fn callouts(&self) -> impl Iterator<Item = (usize, &'a Callout)> + use<'a> {
        let is_opening = self.is_opening;
        self.callouts.iter().enumerate().filter(move |(_, callout)| callout.stays || is_opening)
    }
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

    pub fn words(&self) -> Vocabulary {
        Vocabulary::of(self.sense())
    }

    /// A viewport whose upright axis is the height.
    pub fn side_on(&self, rect: Rect, camera: Camera) -> Viewport {
        Viewport { rect, camera, sense: self.sense() }
    }

    /// The simplexes that are on their way from the step before; none at rest.
    pub fn changes(&self) -> Option<&[Change]> {
        Some(&self.scene.changes[..]).filter(|changes| self.progress < 1.0 && !changes.is_empty())
    }

    /// A sample as the flat views place it: from the side for one variable, from above for more.
    #[inline]
    pub fn flat(&self, sample: &Sample) -> DVec2 {
        let at = self.scene.along_axes(&sample.x).truncate();
        if self.study.n() == 1 { at.with_y(sample.f) } else { at }
    }

    /// Whether the view shows only the shadow of `x`.
    pub fn is_off_slice(&self, x: &Point) -> bool {
        self.is_sliced && self.slice.distance_to(x) > SLICE_THICKNESS * 2.0 * self.target.half.max_element()
    }
}
