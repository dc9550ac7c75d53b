//! Gives panels all the room that a tight page has, with its legend below them or beside them.

use glam::Vec2;

use super::Page;
use crate::base::Extremes;
use crate::figure::draw::{Margins, Pen, Rect};
use crate::figure::guides::legend::Legend;
use crate::figure::views::map;
use crate::lesson::Layer;

const GAP: f32 = 7.0;
/// The width for its height at which a panel of no fixed shape is most use.
const USUAL_ASPECT: f32 = 1.3;
/// A legend is left out rather than leave the panels less than this share of their side.
const LEAST_SHARE_LEFT: f32 = 0.72;

/// What the panels have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sharing {
    /// Each has its own axes, or several plots.
    Nothing,
    Axes,
    /// They are maps of this width for their height.
    Map(f32),
}

pub struct Grid {
    pub sharing: Sharing,
    count: usize,
    columns: usize,
    panel: Vec2,
    pitch: Vec2,
    /// Round all the panels.
    block: Rect,
    has_bar: bool,
    legend: Option<(Legend, Rect)>,
}

impl Grid {
    /// The arrangement with the largest panels. Each has `heading` of room above it.
    pub fn best(pen: &Pen<'_>, page: &Page<'_>, area: Rect, count: usize, heading: f32, sharing: Sharing) -> Self {
        let with = |legend: Option<&Legend>| {
            let grids =
                (1..=count).map(|columns| Self::new(pen, page, area, [count, columns], heading, sharing, legend));
            grids.greatest_by(|grid| grid.merit())
        };
        let bare = with(None).unwrap_or_else(|| Self::new(pen, page, area, [1, 1], heading, sharing, None));
        // The first is the most legible, and is taken unless another gains something.
        let better = |best: Self, next: Self| if next.merit() > 1.02 * best.merit() { next } else { best };
        let keyed = Legend::arrangements(&page.keys(pen), area.size())
            .iter()
            .filter_map(|legend| with(Some(legend)))
            .reduce(better);
        keyed.filter(|keyed| keyed.merit() >= LEAST_SHARE_LEFT * bare.merit()).unwrap_or(bare)
    }

    fn new(
        pen: &Pen<'_>,
        page: &Page<'_>,
        area: Rect,
        [count, columns]: [usize; 2],
        heading: f32,
        sharing: Sharing,
        legend: Option<&Legend>,
    ) -> Self {
        let (margins, has_bar) = (pen.margins, page.has_colour_bar());
        let is_numbered = sharing != Sharing::Nothing && page.view.layers.shows(Layer::Ticks);
        let [left, bottom] = if is_numbered { [margins.left, margins.bottom] } else { [0.0; 2] };
        let for_legend = legend.map_or(Vec2::ZERO, Legend::room);
        let (before, after) =
            (Vec2::new(left, heading), Vec2::new(if has_bar { margins.bar } else { 1.0 }, bottom) + for_legend);
        let counts = Vec2::new(columns as f32, count.div_ceil(columns) as f32);
        let between = Vec2::new(GAP, heading + 0.5 * GAP);
        let mut panel = ((area.size() - before - after - (counts - 1.0) * between) / counts).max(Vec2::ONE);
        if let Sharing::Map(aspect) = sharing {
            panel = panel.min(Vec2::new(aspect * panel.y, panel.x / aspect));
        }
        let size = counts * (panel + between) - between;
        let block = Rect::sized(area.centre() - 0.5 * (size + before + after) + before, size);
        let place = |legend: &Legend| {
            if legend.is_column() {
                Rect::sized(
                    Vec2::new(block.max.x + after.x - for_legend.x, area.min.y),
                    Vec2::new(for_legend.x, block.min.y + block.max.y - 2.0 * area.min.y),
                )
            } else {
                Rect::sized(Vec2::new(area.min.x, block.max.y + bottom), Vec2::new(area.size().x, for_legend.y))
            }
        };
        let legend = legend.map(|legend| (legend.clone(), place(legend)));
        Self { sharing, count, columns, panel, pitch: panel + between, block, has_bar, legend }
    }

    /// The height of a panel, as far as its width lets that be of use.
    fn merit(&self) -> f32 {
        let aspect = if let Sharing::Map(aspect) = self.sharing { aspect } else { USUAL_ASPECT };
        self.panel.y.min(self.panel.x / aspect)
    }

    /// Hands `draw` the panel's rectangle, and a pen that numbers only the outer axes.
    pub fn draw_panel(&self, pen: &mut Pen<'_>, index: usize, draw: impl FnOnce(&mut Pen<'_>, Rect)) {
        let (column, row, margins) = (index % self.columns, index / self.columns, pen.margins);
        if self.sharing != Sharing::Nothing {
            pen.margins = Margins::none([index + self.columns >= self.count, column == 0]);
        }
        draw(pen, Rect::sized(self.block.min + self.pitch * Vec2::new(column as f32, row as f32), self.panel));
        pen.margins = margins;
    }

    /// The colour bar and the legend, once the panels are drawn.
    pub fn draw_keys(&self, pen: &mut Pen<'_>, page: &Page<'_>) {
        if self.has_bar {
            map::draw_colour_bar(pen, page.study, &self.block);
        }
        self.legend.iter().for_each(|(legend, rect)| legend.draw(pen, rect));
    }
}
