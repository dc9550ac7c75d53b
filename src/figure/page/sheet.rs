//! A contact sheet.

use glam::Vec2;

use super::Page;
use crate::figure::draw::{Align, Figure, Palette, Pen, Rect, font};
use crate::figure::guides::axes;
use crate::figure::landscape::Terrain;
use crate::figure::{Caption, Moment};
use crate::lesson::{Layer, View};
use crate::record::Position;

/// The least side of a cell that has room for every label.
const ROOMY_CELL: f32 = 210.0;

/// What a sheet does when its cells are too small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crowding {
    ShrinkText,
    DropLabels,
}

/// Several moments on one page, under the title of `page` and over one legend.
pub fn contact_sheet(
    page: &Page<'_>,
    positions: &[Position],
    size: Vec2,
    crowding: Crowding,
    terrain: &mut dyn Terrain,
) -> Figure {
    // The most columns for which cells are no narrower than they are tall.
    let rows_for = |columns: usize| positions.len().div_ceil(columns);
    let cell_size = |columns: &usize| (size.x / *columns as f32 / 1.15).min(size.y / rows_for(*columns) as f32);
    let columns = (1..=positions.len()).rev().max_by(|a, b| cell_size(a).total_cmp(&cell_size(b))).unwrap_or(1);
    let shortfall = (ROOMY_CELL / cell_size(&columns)).clamp(1.0, 4.0);
    let is_bare = crowding == Crowding::DropLabels && shortfall > 1.2;
    let size = if crowding == Crowding::ShrinkText { shortfall * size } else { size };

    let mut figure = page.blank(size);
    let mut pen = Pen { figure: &mut figure, palette: Palette::of(page.theme) };
    let mut area = Rect::sized(Vec2::ZERO, size).grown(if is_bare { -6.0 } else { -14.0 });
    page.draw_title(&mut pen, &mut area);
    page.draw_legend(&mut pen, &mut area);
    let layers = page.view.layers.without(&[Layer::Legend, Layer::ColourBar]);
    let view =
        View { layers: if is_bare { layers.without(&[Layer::Ticks, Layer::Overview]) } else { layers }, ..page.view };
    for (index, position) in positions.iter().enumerate() {
        let moment = Moment::new(page.study, *position, view.axes, page.moment.scene.step);
        let mut cell = area.cell(index, columns, rows_for(columns), if is_bare { 4.0 } else { 8.0 });
        if view.layers.shows(Layer::Caption) && cell.size().y > 45.0 {
            let strip = axes::plot_rect(cell.take_top(20.0), view.layers, false);
            let (brief, i) = (Caption::brief(page.study, &moment), position.iteration);
            let fits = |text: &String| font::width(text, 13.0) <= strip.size().x;
            let heading = [brief, format!("Iteration {i}")].into_iter().find(fits).unwrap_or_else(|| i.to_string());
            pen.text(strip.min + 9.0 * Vec2::Y, Align::Left, &heading, 13.0, pen.palette.text);
        }
        Page { moment: &moment, view, ..*page }.draw_views(&mut pen, cell, terrain);
    }
    figure
}
