//! The key to the colours and markers. It is the same all through a run, so the picture holds still.

use glam::Vec2;

use crate::figure::draw::{Align, Colour, Look, Marker, Palette, Pen, Rect, SMALL_TEXT, Shape, Stroke, font};
use crate::lesson::{Layer, Layers};
use crate::solver::Method;
use crate::study::Study;

const ROW: f32 = 19.0;
const SYMBOL: f32 = 21.0;
const GAP: f32 = 14.0;

pub enum Symbol {
    Top(Look),
    Area(Colour),
    Line(Stroke),
    Marker(Marker),
}

pub struct Key {
    symbol: Symbol,
    name: String,
}

impl Key {
    pub fn new(symbol: Symbol, name: &str) -> Self {
        Self { symbol, name: name.to_owned() }
    }

    fn width(&self) -> f32 {
        SYMBOL + font::width(&self.name, SMALL_TEXT)
    }

    fn draw(&self, pen: &mut Pen<'_>, left: Vec2) {
        let centre = left + 8.0 * Vec2::X;
        match self.symbol {
            Symbol::Top(look) => pen.swatch(
                [Vec2::new(0.0, -6.5), Vec2::new(7.5, 6.0), Vec2::new(-7.5, 6.0)].map(|corner| centre + corner),
                look,
            ),
            Symbol::Area(colour) => pen.fill_rect(&Rect::sized(centre - 6.5, Vec2::splat(13.0)), colour),
            Symbol::Line(stroke) => {
                pen.add(Shape::Segment([left, left + 16.0 * Vec2::X], stroke.dashed(stroke.dash.min(3.2))))
            }
            Symbol::Marker(marker) => pen.marker(
                centre,
                marker,
                match marker {
                    Marker::Best => 6.5,
                    Marker::Evaluation | Marker::Miss => 3.4,
                    _ => 4.8,
                },
            ),
        }
        pen.text(left + SYMBOL * Vec2::X, Align::Left, &self.name, SMALL_TEXT, pen.palette.text);
    }
}

pub fn keys(study: &Study, layers: Layers, palette: &Palette) -> Vec<Key> {
    let runs = || std::iter::once(study).chain(study.rival.as_deref());
    let has_simplexes = runs().any(|run| !run.has_round_cones());
    let accelerates = runs().any(|run| run.record.first_accelerated().is_some());
    let asks_midpoints = runs().any(|run| run.method() == Method::Midpoint);
    let (n, removed) = (study.n(), layers.shows(Layer::Removed));
    let (bracket, evaluations) = (layers.shows(Layer::Bracket), layers.shows(Layer::Evaluations));
    let minima = n > 0 && layers.shows(Layer::Minima);
    let pale = palette.removed();
    let is_tiled = study.record.domain.tiling.is_some();
    let keys = [
        (
            bracket,
            if has_simplexes && n > 0 { Symbol::Top(palette.kept) } else { Symbol::Area(palette.kept.fill) },
            "bracket",
        ),
        (bracket && accelerates, Symbol::Top(palette.settled), "settled"),
        (
            removed && has_simplexes,
            if n > 0 { Symbol::Top(palette.cut) } else { Symbol::Area(palette.cut.fill) },
            "cut away",
        ),
        (removed && has_simplexes && n > 0, Symbol::Top(palette.discarded), "discarded"),
        (removed && accelerates, Symbol::Top(palette.bounded), "discarded by a local bound"),
        (removed && n == 1, Symbol::Area(pale), "removed cones"),
        (runs().any(Study::has_round_cones), Symbol::Area(pale), "excluded discs"),
        (is_tiled && n <= 2, Symbol::Area(palette.discarded.edge.faded(0.35)), "dead tile"),
        (
            n > 0 && has_simplexes && !is_tiled && layers.shows(Layer::Domain),
            Symbol::Marker(Marker::DualVertex),
            "dual vertex",
        ),
        (evaluations, Symbol::Marker(Marker::Evaluation), if asks_midpoints { "in the set" } else { "evaluation" }),
        (evaluations && asks_midpoints, Symbol::Marker(Marker::Miss), "not in the set"),
        (n > 0, Symbol::Marker(Marker::Best), "best point"),
        (n == 1, Symbol::Line(Stroke::solid(1.3, palette.best).dashed(6.0)), "best value"),
        (minima, Symbol::Marker(Marker::Minimum), "local minimum"),
        (minima, Symbol::Marker(Marker::DeadMinimum), "eliminated"),
    ];
    keys.into_iter().filter(|(is_used, ..)| *is_used).map(|(_, symbol, name)| Key::new(symbol, name)).collect()
}

/// Takes as many rows from the bottom of `area` as the keys need, and draws them centred.
pub fn draw_below(pen: &mut Pen<'_>, keys: &[Key], area: &mut Rect) {
    let width = |row: &[Key]| row.iter().map(|key| key.width() + GAP).sum::<f32>() - GAP;
    let per_row = |rows: usize| keys.len().div_ceil(rows).max(1);
    let rows = (1..=4).find(|rows| keys.chunks(per_row(*rows)).all(|row| width(row) <= area.size().x));
    let Some(rows) = rows else { return };
    let strip = area.take_bottom(ROW * rows as f32 + 3.0);
    for (index, row) in keys.chunks(per_row(rows)).enumerate() {
        let mut left = Vec2::new(strip.centre().x - 0.5 * width(row), strip.min.y + 3.0 + ROW * (index as f32 + 0.5));
        for key in row {
            key.draw(pen, left);
            left.x += key.width() + GAP;
        }
    }
}

/// A column of keys in a corner of `rect`, from (0, 0) at the top left to (1, 1).
pub fn draw_boxed(pen: &mut Pen<'_>, keys: &[Key], rect: &Rect, corner: Vec2) {
    let size = Vec2::new(keys.iter().map(Key::width).fold(0.0, f32::max) + 12.0, ROW * keys.len() as f32 + 4.0);
    let plate = Rect::sized(rect.min + 6.0 + corner * (rect.size() - size - 12.0), size);
    pen.fill_rect(&plate, pen.palette.paper.faded(0.85));
    for (index, key) in keys.iter().enumerate() {
        key.draw(pen, plate.min + Vec2::new(6.0, 2.0 + ROW * (index as f32 + 0.5)));
    }
}
