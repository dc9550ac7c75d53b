//! Lays views, the legend, the title and the caption out on a page.

mod caption;
mod grid;
mod panes;
mod sheet;
mod title;

use glam::Vec2;
pub use sheet::{Crowding, contact_sheet, panel_name};

use super::camera::Moment;
use super::draw::{Colour, Figure, Margins, Palette, Pen, Rect};
use super::guides::legend::{self, Key};
use super::landscape::Terrain;
use super::layers::{Frame, callouts};
use super::scene::slice::Slice;
use super::{Caption, caption::wells::label};
use crate::lesson::callout::{Anchor, Callout};
use crate::lesson::{Camera, Layer, Theme, View, ViewKind};
use crate::record::{SimplexId, StepSize};
use crate::study::Study;

use grid::{Grid, Sharing};

/// A few words over a picture, in their colour.
type Remark = (String, Colour);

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
    /// False after the first picture of a slide, when only the callouts that stay are shown.
    pub is_opening: bool,
    /// Without one, the slice goes where the step is.
    pub slice: Option<Slice>,
    /// Where a moving camera has got to.
    pub camera: Option<Camera>,
    /// How far the step's animation has got, from 0 to 1.
    pub progress: f64,
    /// The same for a rival's ball.
    pub roll: f64,
    pub selected: Option<SimplexId>,
    /// The rank of the well under the pointer.
    pub hovered: Option<usize>,
    pub has_handles: bool,
    /// Whether plots stop at this moment.
    pub hides_future: bool,
    /// Whether it is read from the back of a room.
    pub is_projected: bool,
    /// Whether its lettering has a size on paper, so that a small page must make the most of its room.
    pub is_for_print: bool,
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
            is_opening: true,
            slice: None,
            camera: None,
            progress: 1.0,
            roll: 1.0,
            selected: None,
            hovered: None,
            has_handles: false,
            hides_future: false,
            is_projected: false,
            is_for_print: false,
        }
    }

    /// A page as small as a journal's column drops detail, and keeps its words at the size of its labels.
    fn is_small(&self, size: Vec2) -> bool {
        !self.is_projected && (size.x < 560.0 || size.y < 450.0)
    }

    /// Draws a page in an area that `draw` is given. Returns it with the margins that its numbers turned out to need.
    fn sketch(&self, size: Vec2, margins: Margins, draw: &mut dyn FnMut(&mut Pen<'_>, Rect)) -> (Figure, Margins) {
        let palette = Palette::of(self.theme);
        let mut figure =
            Figure { size, background: (!self.is_transparent).then_some(palette.paper), ..Figure::default() };
        let has_words = self.view.layers.shows(Layer::Title) || self.view.layers.shows(Layer::Caption);
        let is_small = self.is_small(size);
        let border = if is_small && margins.is_tight {
            3.0
        } else if has_words && !is_small {
            14.0
        } else {
            6.0
        };
        let mut pen = Pen::new(&mut figure, palette, margins);
        draw(&mut pen, Rect::sized(Vec2::ZERO, size).grown(-border));
        let needed = pen.needed;
        (figure, needed)
    }

    /// Widens the margins until the numbers fit, which only drawing them can show.
    fn with_tight_margins(&self, size: Vec2, mut draw: impl FnMut(&mut Pen<'_>, Rect)) -> Figure {
        let mut margins = Margins::TIGHT;
        for _ in 0..3 {
            match self.sketch(size, margins, &mut draw) {
                (figure, needed) if needed == margins => return figure,
                (_, needed) => margins = needed,
            }
        }
        self.sketch(size, margins, &mut draw).0
    }

    pub fn draw(&self, size: Vec2, terrain: &mut dyn Terrain) -> Figure {
        if !(self.is_for_print && self.is_small(size)) {
            return self.sketch(size, Margins::ROOMY, &mut |pen, area| self.draw_in_rows(pen, area, terrain)).0;
        }
        self.with_tight_margins(size, |pen, area| match self.sharing(area.size()) {
            Sharing::Nothing => self.draw_in_rows(pen, area, terrain),
            sharing => self.draw_one_panel(pen, area, sharing, terrain),
        })
    }

    fn draw_in_rows(&self, pen: &mut Pen<'_>, mut area: Rect, terrain: &mut dyn Terrain) {
        self.draw_title(pen, &mut area, &[]);
        if self.view.layers.shows(Layer::Caption) {
            self.draw_caption(pen, &mut area);
        }
        legend::draw_below(pen, &self.keys(pen), &mut area);
        self.draw_views(pen, area, true, terrain);
    }

    /// The words share as few lines as they can, and the plot has the rest.
    fn draw_one_panel(&self, pen: &mut Pen<'_>, mut area: Rect, sharing: Sharing, terrain: &mut dyn Terrain) {
        let step = self.draw_brief_caption(pen, &mut area);
        let remarks = [vec![(step, pen.palette.text)], panes::remarks(&self.frame(), pen.palette)].concat();
        self.draw_title(pen, &mut area, &remarks);
        let grid = Grid::best(pen, self, area, 1, 4.0, sharing);
        let panel = Page { view: View { layers: self.view.layers.without(&[Layer::ColourBar]), ..self.view }, ..*self };
        grid.draw_panel(pen, 0, |pen, rect| panel.draw_views(pen, rect, false, terrain));
        grid.draw_keys(pen, self);
    }

    /// What panels of this page would have in common, if each had this much room.
    fn sharing(&self, room: Vec2) -> Sharing {
        let is_one_plot = match self.view.kind.unwrap_or_default() {
            ViewKind::Map => true,
            ViewKind::Section => self.study.n() == 1,
            ViewKind::Story => !panes::has_room_for_story(room),
            _ => false,
        };
        let half = self.moment.camera(&self.view).half;
        match self.study.n() {
            _ if !is_one_plot || self.study.rival.is_some() => Sharing::Nothing,
            0 => Sharing::Nothing,
            1 => Sharing::Axes,
            _ => Sharing::Map((half.x / half.y).clamp(0.5, 2.5) as f32),
        }
    }

    fn has_map(&self) -> bool {
        self.study.n() > 1 && self.view.kind.unwrap_or_default().has_map()
    }

    fn has_slice(&self) -> bool {
        self.has_map() && self.study.n() > 2
    }

    fn has_colour_bar(&self) -> bool {
        self.has_map() && self.view.layers.shows(Layer::ColourBar) && self.view.layers.shows(Layer::Landscape)
    }

    fn keys(&self, pen: &Pen<'_>) -> Vec<Key> {
        let mut view = self.view;
        if pen.margins.is_tight && self.sharing(pen.figure.size) != Sharing::Nothing {
            view.kind = None;
        }
        let is_keyed = view.layers.shows(Layer::Legend) && view.kind != Some(ViewKind::Convergence);
        // The picture of a well's reason may show an elimination alone, whatever the size of a step.
        let step = if self.moment.scene.case.is_some() { StepSize::Stage } else { self.moment.scene.step };
        if is_keyed { legend::keys(self.study, &view, step, pen.palette) } else { Vec::new() }
    }

    fn frame(&self) -> Frame<'a> {
        let target = self.moment.camera(&self.view);
        Frame {
            study: self.study,
            scene: &self.moment.scene,
            framing: &self.moment.framing,
            view: self.view,
            camera: self.camera.unwrap_or(target),
            target,
            progress: self.progress,
            selected: self.selected,
            hovered: self.hovered.or(self.moment.scene.case.as_ref().map(|case| case.rank)),
            slice: self.slice.unwrap_or_else(|| Slice::following(self.study, &self.moment.scene, &self.view)),
            is_sliced: false,
            section: None,
            callouts: self.callouts,
            is_opening: self.is_opening,
            hides_future: self.hides_future,
            has_handles: self.has_handles,
            has_heading: true,
            is_rival: false,
            contender: None,
            roll: self.roll,
            is_close_up: self.moment.is_close_up,
        }
    }

    fn draw_views(&self, pen: &mut Pen<'_>, area: Rect, has_heading: bool, terrain: &mut dyn Terrain) {
        let scene = &self.moment.scene;
        let of_case = scene.case.as_ref().zip(label(self.study, scene));
        let of_case = of_case.map(|(case, text)| Callout::new(Anchor::Well(case.rank), &text));
        let all: Vec<Callout> = self.callouts.iter().cloned().chain(of_case).collect();
        let mut frame = Frame { has_heading, callouts: &all, ..self.frame() };
        // A panel that shares its axes is one plot, however large.
        frame.view.kind.take_if(|kind| *kind == ViewKind::Story && pen.margins.left == 0.0);
        match self.moment.rival.as_deref() {
            Some(theirs) if self.view.kind != Some(ViewKind::Convergence) => {
                let scene = &theirs.scene;
                let framing = if self.study.second_run().is_some() { &theirs.framing } else { frame.framing };
                let (study, contender) =
                    self.study.second_run().map_or((self.study, self.study.rival.as_ref()), |second| (second, None));
                let rival = Frame { study, scene, framing, contender, selected: None, is_rival: true, ..frame };
                panes::compare(pen, [frame, rival], area, terrain);
            }
            _ => panes::draw(pen, &frame, area, terrain),
        }
        callouts::draw(pen, &frame, &area);
        // Only the lesson's own can be taken hold of.
        pen.figure.labels.retain(|label| label.index < self.callouts.len());
    }
}
