//! A contact sheet.

use glam::Vec2;

use super::Page;
use crate::figure::draw::{Align, Figure, Palette, Pen, Rect, font};
use crate::figure::guides::axes;
use crate::figure::landscape::Terrain;
use crate::figure::{Caption, Moment};
use crate::lesson::{Layer, View};
use crate::record::Position;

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
        let moment = Moment::new(page.study, *position, view.axes, page.moment.scene.step);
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
