//! A picture as plain shapes, with no toolkit in it. The window and every export draw the same one.

pub mod axes;
mod badges;
mod bracket;
mod caption;
pub mod charts;
mod convergence;
pub mod field;
pub mod font;
mod framing;
mod ink;
mod inset;
mod interval_view;
mod legend;
mod map;
mod marks;
mod outline;
mod page;
mod palette;
mod pen;
mod plane;
mod profile;
pub mod scene;
pub mod shape;
pub mod solid;
mod thinning;

use glam::{DVec2, Vec2};

pub use bracket::Stencil;
pub use caption::{Caption, fate_in_words};
pub use outline::Handle;
pub use page::{Moment, Page, contact_sheet};
pub use palette::Palette;
pub use plane::Viewport;

use crate::base::{Point, Sample};
use crate::lesson::{Camera, Layer, Theme, View};
use crate::record::{SimplexId, Stage};
use crate::study::{LocalMinimum, Study};
use charts::Chart;
use scene::{Piece, Scene};
use shape::{Colour, Rect, Shape};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub size: Vec2,
    /// `None` for transparent.
    pub background: Option<Colour>,
    pub shapes: Vec<Shape>,
    pub panes: Vec<Pane>,
    pub spots: Vec<Spot>,
}

/// One view within a figure, for the window to hit with the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pane {
    pub rect: Rect,
    pub kind: PaneKind,
    pub is_rival: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaneKind {
    Flat(Viewport),
    Solid,
    Chart(Chart, Viewport),
}

/// A point that answers to the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub at: Vec2,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Minimum(LocalMinimum),
    Handle(Handle),
}

/// All that a view of one run needs.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    study: &'a Study,
    scene: &'a Scene,
    view: View,
    theme: Theme,
    /// Where the camera is, and where it is heading.
    camera: Camera,
    target: Camera,
    /// How far the step's animation has got, from 0 to 1.
    progress: f64,
    selected: Option<SimplexId>,
    has_handles: bool,
    is_rival: bool,
    is_close_up: bool,
}

impl Frame<'_> {
    fn shows(&self, layer: Layer) -> bool {
        self.view.layers.shows(layer)
    }

    /// The height to draw a simplex with: tops come down, and children grow out of their apexes.
    #[inline]
    fn height_of(&self, piece: &Piece) -> f64 {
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

    /// A sample as the flat views place it: from the side for one variable, from above for more.
    #[inline]
    fn flat(&self, sample: &Sample) -> DVec2 {
        let at = self.scene.along_axes(&sample.x).truncate();
        if self.study.n() == 1 { at.with_y(sample.f) } else { at }
    }

    /// The point through which contours are taken when there are more than two variables.
    fn slice_point(&self) -> Point {
        let mut through = self.scene.best.map_or(self.study.record.domain.cover.centre, |best| best.x);
        if let (3, Some(height)) = (self.study.n(), self.view.slice) {
            through[self.scene.axes[2]] = self.study.record.domain.bounds[self.scene.axes[2]].clamp(height);
        }
        through
    }
}
