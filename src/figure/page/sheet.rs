//! Several moments on one page, as lettered panels with one legend and one colour bar.

use glam::Vec2;

use super::Page;
use super::grid::{Grid, Sharing};
use crate::base::number;
use crate::figure::draw::{Align, Figure, Pen, Rect, SMALL_TEXT, font};
use crate::figure::landscape::Terrain;
use crate::figure::scene::slice::Slice;
use crate::figure::{Caption, Moment};
use crate::lesson::{Camera, Layer, View};
use crate::record::Position;

/// The least side of a panel that has room for every label.
const ROOMY_PANEL: f32 = 210.0;
const HEADING: f32 = 15.0;

/// What a sheet does when its panels are too small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crowding {
    ShrinkText,
    DropLabels,
}

/// "(a)".
pub fn panel_name(index: usize) -> String {
    format!("({})", number::letter(index).to_lowercase())
}

pub fn contact_sheet(
    page: &Page<'_>,
    positions: &[Position],
    size: Vec2,
    crowding: Crowding,
    terrain: &mut dyn Terrain,
) -> Figure {
    let side = |columns: usize| (size.x / columns as f32 / 1.15).min(size.y / positions.len().div_ceil(columns) as f32);
    let shortfall = (ROOMY_PANEL / (1..=positions.len()).map(side).fold(0.0, f32::max)).clamp(1.0, 4.0);
    let size = if crowding == Crowding::ShrinkText { shortfall * size } else { size };
    let moment_at = |position: Position| Moment::new(page.study, position, page.view.axes, page.moment.scene.step);
    // One camera and one slice for all, or their axes and their colours could not be shared.
    let camera = positions
        .iter()
        .map(|position| moment_at(*position).camera(&View { camera: None, ..page.view }))
        .reduce(Camera::hull);
    let slice = positions.last().map(|last| Slice::of_run(page.study, &moment_at(*last).scene, &page.view));
    let page = Page { slice, ..*page };
    page.with_tight_margins(size, |pen, mut area| {
        page.draw_title(pen, &mut area, &page.sheet_remarks(pen, positions));
        let is_bare = crowding == Crowding::DropLabels && shortfall > 1.2;
        let grid =
            Grid::best(pen, &page, area, positions.len(), HEADING, page.sharing(area.size() / shortfall.max(1.5)));
        let hidden: &[Layer] = match grid.sharing {
            Sharing::Nothing if is_bare => &[Layer::Legend, Layer::ColourBar, Layer::Ticks, Layer::Overview],
            _ => &[Layer::Legend, Layer::ColourBar],
        };
        let view = View { layers: page.view.layers.without(hidden), ..page.view };
        for (index, position) in positions.iter().enumerate() {
            let mut moment = moment_at(*position);
            camera.into_iter().for_each(|camera| moment.stand_at(camera));
            // A label would only be in the way if it were said again on every panel.
            let callouts = if index == 0 { page.callouts } else { &[] };
            let panel = Page { moment: &moment, view, callouts, ..page };
            grid.draw_panel(pen, index, |pen, rect| {
                panel.head_panel(pen, index, rect);
                panel.draw_views(pen, rect, false, terrain);
            });
        }
        grid.draw_keys(pen, &page);
    })
}

impl Page<'_> {
    fn head_panel(&self, pen: &mut Pen<'_>, index: usize, rect: Rect) {
        let briefs =
            if self.view.layers.shows(Layer::Caption) { Caption::briefs(self.study, self.moment) } else { Vec::new() };
        let left = rect.min.x + if self.view.layers.shows(Layer::Ticks) { pen.margins.left } else { 0.0 };
        let name = panel_name(index);
        let fits = |text: &String| left + font::width(text, SMALL_TEXT) <= rect.max.x + 2.0;
        let heading = briefs.iter().map(|brief| format!("{name} {brief}")).chain([name.clone()]).find(fits);
        if let Some(heading) = heading {
            pen.text(Vec2::new(left, rect.min.y - 0.5 * HEADING), Align::Left, &heading, SMALL_TEXT, pen.palette.text);
        }
    }

    /// What holds for every panel.
    fn sheet_remarks(&self, pen: &Pen<'_>, positions: &[Position]) -> Vec<super::Remark> {
        let first = self.study.record.first_accelerated();
        let pace = match first.filter(|first| positions.iter().any(|position| position.iteration >= *first)) {
            Some(1) => "With local bounds".to_owned(),
            Some(first) => format!("Local bounds from iteration {first}"),
            None => String::new(),
        };
        let slice = match self.slice {
            Some(slice) if self.has_slice() => slice.in_words(self.study),
            _ => String::new(),
        };
        vec![(pace, pen.palette.bounded.edge), (slice, pen.palette.faint)]
    }
}
