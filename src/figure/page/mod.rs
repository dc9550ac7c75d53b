//! Lays views, the legend, the title and the caption out on a page.

mod badges;

use glam::Vec2;

use super::caption::Caption;
use super::draw::{Align, Figure, Palette, Pen, Rect, font};
use super::guides::legend;
use super::guides::series::run_name;
use super::landscape::Terrain;
use super::layers::Frame;
use super::scene::Chart;
use super::views::{convergence, graph, map, number_line, solid};
use crate::base::number;
use crate::figure::camera::Moment;
use crate::figure::guides::axes;
use crate::lesson::{Camera, Layer, Theme, View, ViewKind};
use crate::record::{Position, SimplexId, StepSize};
use crate::study::Study;

const CAPTION_SIZE: f32 = 14.5;
const CAPTION_HEIGHT: f32 = 76.0;

/// What to draw, and how.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub study: &'a Study,
    pub moment: &'a Moment,
    pub view: View,
    pub theme: Theme,
    pub is_transparent: bool,
    pub title: &'a str,
    /// Where a moving camera has got to.
    pub camera: Option<Camera>,
    /// How far the step's animation has got, from 0 to 1.
    pub progress: f64,
    pub selected: Option<SimplexId>,
    pub has_handles: bool,
}

impl<'a> Page<'a> {
    /// A page at rest, with nothing that belongs to the pointer.
    pub fn still(study: &'a Study, moment: &'a Moment, view: View, theme: Theme) -> Self {
        let view = view.in_dimension(study.n());
        Self {
            study,
            moment,
            view,
            theme,
            is_transparent: false,
            title: "",
            camera: None,
            progress: 1.0,
            selected: None,
            has_handles: false,
        }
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
        let mut area = Rect::sized(Vec2::ZERO, size).grown(if has_words { -14.0 } else { -6.0 });
        self.draw_title(&mut pen, &mut area);
        if self.view.layers.shows(Layer::Caption) {
            self.draw_caption(&mut pen, &mut area);
        }
        self.draw_legend(&mut pen, &mut area);
        self.draw_views(&mut pen, area, terrain);
        figure
    }

    fn draw_title(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        if !self.view.layers.shows(Layer::Title) {
            return;
        }
        let mut line = |text: &str, size: f32, colour| {
            let strip = area.take_top(1.5 * size);
            pen.text(
                Vec2::new(strip.min.x, strip.min.y + 0.55 * size),
                Align::Left,
                &font::fitted(text, size, strip.size().x),
                size,
                colour,
            );
        };
        let palette = Palette::of(self.theme);
        let slope = if self.study.n() == 0 {
            String::new()
        } else {
            format!("M = {}, ", number::short(self.study.lipschitz.value))
        };
        let guarantee = if self.study.is_guaranteed() { "" } else { ", no guarantee" };
        let facts = format!("{slope}ε = {}{guarantee}", number::short(self.study.eps));
        let statement = self.study.subject.statement();
        if self.title.is_empty() {
            line(&statement, 19.0, palette.text);
            line(&facts, 13.0, palette.faint);
        } else {
            line(self.title, 19.0, palette.text);
            line(&format!("{}     {facts}", font::fitted(&statement, 13.0, 720.0)), 13.0, palette.faint);
        }
        area.take_top(4.0);
    }

    fn draw_caption(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        let caption = Caption::new(self.study, self.moment);
        let mut strip = area.take_bottom(CAPTION_HEIGHT);
        strip.take_top(8.0);
        let heading = strip.take_top(1.45 * CAPTION_SIZE);
        pen.text(
            Vec2::new(heading.min.x, heading.centre().y),
            Align::Left,
            &font::fitted(&caption.heading, 16.0, strip.size().x),
            16.0,
            pen.palette.text,
        );
        // Smaller type rather than more lines, so that the picture is the same size on every page.
        let mut sizes = (0..12).map(|step| CAPTION_SIZE * 0.93f32.powi(step));
        let size = sizes
            .find(|size| {
                1.33 * size * font::wrapped(&caption.text, *size, strip.size().x).len() as f32 <= strip.size().y + 4.0
            })
            .unwrap_or(6.0);
        for (index, line) in font::wrapped(&caption.text, size, strip.size().x).iter().enumerate() {
            pen.text(
                strip.min + Vec2::new(0.0, 1.33 * size * (index as f32 + 0.55)),
                Align::Left,
                line,
                size,
                pen.palette.text.mixed(pen.palette.faint, 0.45),
            );
        }
    }

    fn draw_legend(&self, pen: &mut Pen<'_>, area: &mut Rect) {
        if self.view.layers.shows(Layer::Legend) && self.view.kind.unwrap_or_default() != ViewKind::Convergence {
            legend::draw_below(pen, &legend::keys(self.study, self.view.layers, pen.palette), area);
        }
    }

    fn draw_views(&self, pen: &mut Pen<'_>, mut area: Rect, terrain: &mut dyn Terrain) {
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
            has_handles: self.has_handles,
            is_rival: false,
            is_close_up: self.moment.is_close_up,
        };
        let narrow =
            Frame { view: View { layers: self.view.layers.without(&[Layer::ColourBar]), ..self.view }, ..frame };
        match (self.view.kind.unwrap_or_default(), self.study.rival.as_deref().zip(self.moment.rival.as_ref())) {
            (ViewKind::Convergence, _) => convergence::draw_all(pen, &frame, area),
            (_, Some((study, theirs))) => {
                convergence::draw(pen, &frame, Chart::Gap, area.take_bottom(0.33 * area.size().y));
                let rival = Frame {
                    study,
                    scene: &theirs.scene,
                    framing: &theirs.framing,
                    selected: None,
                    is_rival: true,
                    ..narrow
                };
                for (side, frame) in [narrow, rival].iter().enumerate() {
                    let mut half = area.cell(side, 2, 1, 10.0);
                    let heading = axes::plot_rect(half.take_top(22.0), self.view.layers, false);
                    let made = number::counted(frame.scene.position.evaluations(&frame.study.record), "evaluation");
                    let name = font::fitted(&format!("{}: {made}", run_name(frame.study)), 14.0, heading.size().x);
                    pen.text(heading.min + 9.0 * Vec2::Y, Align::Left, &name, 14.0, pen.palette.text);
                    draw_view(pen, frame, half, terrain);
                }
            }
            (ViewKind::Both, None) => {
                badges::draw_above(pen, &frame, &mut area);
                map::draw(pen, &narrow, area.cell(0, 2, 1, 6.0), terrain);
                solid::draw(pen, &frame, area.cell(1, 2, 1, 6.0), terrain);
            }
            _ => draw_view(pen, &frame, area, terrain),
        }
    }
}

fn draw_view(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect, terrain: &mut dyn Terrain) {
    badges::draw_above(pen, frame, &mut area);
    match frame.study.n() {
        _ if frame.view.kind.unwrap_or_default() == ViewKind::Solid => solid::draw(pen, frame, area, terrain),
        0 => number_line::draw(pen, frame, area, terrain),
        1 => graph::draw(pen, frame, area, terrain),
        _ => map::draw(pen, frame, area, terrain),
    }
}

/// Several moments on one page, under the title of `page` and over one legend.
pub fn contact_sheet(page: &Page<'_>, positions: &[Position], size: Vec2, terrain: &mut dyn Terrain) -> Figure {
    // The most columns for which cells are no narrower than they are tall.
    let rows_for = |columns: usize| positions.len().div_ceil(columns);
    let cell_size = |columns: &usize| (size.x / *columns as f32 / 1.15).min(size.y / rows_for(*columns) as f32);
    let columns = (1..=positions.len()).rev().max_by(|a, b| cell_size(a).total_cmp(&cell_size(b))).unwrap_or(1);
    let size = size * (210.0 / cell_size(&columns)).clamp(1.0, 4.0);

    let mut figure = page.blank(size);
    let mut pen = Pen { figure: &mut figure, palette: Palette::of(page.theme) };
    let mut area = Rect::sized(Vec2::ZERO, size).grown(-14.0);
    page.draw_title(&mut pen, &mut area);
    page.draw_legend(&mut pen, &mut area);
    let view = View { layers: page.view.layers.without(&[Layer::Legend, Layer::ColourBar]), ..page.view };
    for (index, position) in positions.iter().enumerate() {
        let moment = Moment::new(page.study, *position, view.axes, StepSize::Iteration);
        let mut cell = area.cell(index, columns, rows_for(columns), 8.0);
        if view.layers.shows(Layer::Caption) {
            let strip = axes::plot_rect(cell.take_top(20.0), view.layers, false);
            let heading = font::fitted(&Caption::brief(page.study, &moment), 13.0, strip.size().x);
            pen.text(strip.min + 9.0 * Vec2::Y, Align::Left, &heading, 13.0, pen.palette.text);
        }
        Page { moment: &moment, view, ..*page }.draw_views(&mut pen, cell, terrain);
    }
    figure
}
