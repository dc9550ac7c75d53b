//! Lays views, the legend, the title and the caption out on a page.

mod caption;
mod panes;
mod sheet;
mod title;

use glam::Vec2;
pub use sheet::{Crowding, contact_sheet};

use super::Caption;
use super::camera::Moment;
use super::draw::{Figure, Palette, Pen, Rect};
use super::guides::legend;
use super::landscape::Terrain;
use super::layers::Frame;
use crate::lesson::callout::Callout;
use crate::lesson::{Camera, Layer, Theme, View, ViewKind};
use crate::record::SimplexId;
use crate::study::Study;

/// What to draw, and how.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub study: &'a Study,
    pub moment: &'a Moment,
    pub view: View,
    pub theme: Theme,
    pub is_transparent: bool,
    pub title: &'a str,
    /// A slide's own words, in place of the step's.
    pub caption: Option<&'a Caption>,
    pub callouts: &'a [Callout],
    /// Where a moving camera has got to.
    pub camera: Option<Camera>,
    /// How far the step's animation has got, from 0 to 1.
    pub progress: f64,
    pub selected: Option<SimplexId>,
    /// The rank of the well under the pointer.
    pub hovered: Option<usize>,
    pub has_handles: bool,
    /// Whether plots stop at this moment.
    pub hides_future: bool,
    /// Whether it is read from the back of a room.
    pub is_projected: bool,
}

impl<'a> Page<'a> {
    /// A page at rest, with nothing that belongs to the pointer.
    pub fn still(study: &'a Study, moment: &'a Moment, view: View, theme: Theme) -> Self {
        let view = study.visible(view.in_dimension(study.n()), moment.scene.position);
        Self {
            study,
            moment,
            view,
            theme,
            is_transparent: false,
            title: "",
            caption: None,
            callouts: &[],
            camera: None,
            progress: 1.0,
            selected: None,
            hovered: None,
            has_handles: false,
            hides_future: false,
            is_projected: false,
        }
    }

    /// A page as small as a journal's column drops detail, and keeps its words at the size of its labels.
    fn is_small(&self, size: Vec2) -> bool {
        !self.is_projected && (size.x < 560.0 || size.y < 450.0)
    }

    fn blank(&self, size: Vec2) -> Figure {
        Figure {
            size,
            background: (!self.is_transparent).then_some(Palette::of(self.theme).paper),
            ..Figure::default()
        }
    }

    pub fn draw(&self, size: Vec2, terrain: &mut dyn Terrain) -> Figure {
        let mut figure = self.blank(size);
        let mut pen = Pen { figure: &mut figure, palette: Palette::of(self.theme) };
        let has_words = self.view.layers.shows(Layer::Title) || self.view.layers.shows(Layer::Caption);
        let mut area =
            Rect::sized(Vec2::ZERO, size).grown(if has_words && !self.is_small(size) { -14.0 } else { -6.0 });
        self.draw_title(&mut pen, &mut area);
        if self.view.layers.shows(Layer::Caption) {
            self.draw_caption(&mut pen, &mut area);
        }
        self.draw_legend(&mut pen, &mut area);
        self.draw_views(&mut pen, area, terrain);
        figure
    }

    fn draw_legend(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        if self.view.layers.shows(Layer::Legend) && self.view.kind.unwrap_or_default() != ViewKind::Convergence {
            legend::draw_below(pen, &legend::keys(self.study, &self.view, self.moment.scene.step, pen.palette), area);
        }
    }

    fn draw_views(&self, pen: &mut Pen<'_>, area: Rect, terrain: &mut dyn Terrain) {
        let target = self.moment.camera(&self.view);
        let frame = Frame {
            study: self.study,
            scene: &self.moment.scene,
            framing: &self.moment.framing,
            view: self.view,
            theme: self.theme,
            camera: self.camera.unwrap_or(target),
            target,
            progress: self.progress,
            selected: self.selected,
            hovered: self.hovered,
            section: None,
            callouts: self.callouts,
            hides_future: self.hides_future,
            has_handles: self.has_handles,
            is_rival: false,
            is_close_up: self.moment.is_close_up,
        };
        match self.study.rival.as_deref().zip(self.moment.rival.as_deref()) {
            Some((study, theirs)) if self.view.kind != Some(ViewKind::Convergence) => {
                let rival = Frame {
                    study,
                    scene: &theirs.scene,
                    framing: &theirs.framing,
                    selected: None,
                    is_rival: true,
                    ..frame
                };
                panes::compare(pen, [frame, rival], area, terrain);
            }
            _ => panes::draw(pen, &frame, area, terrain),
        }
    }
}
