//! The key to the colours and markers. It is the same all through a run, so the picture holds still.

use glam::Vec2;

use crate::base::Extremes;
use crate::figure::Vocabulary;
use crate::figure::draw::{Align, Colour, Look, Marker, Palette, Pen, Rect, SMALL_TEXT, Stroke, font};
use crate::lesson::{Layer, View, ViewKind};
use crate::record::StepSize;
use crate::solver::Method;
use crate::study::Study;

const ROW: f32 = 19.0;
const SYMBOL: f32 = 21.0;
const GAP: f32 = 14.0;
/// The same on a tight page.
const TIGHT_ROW: f32 = 14.5;
const TIGHT_SYMBOL: f32 = 17.0;
const TIGHT_GAP: f32 = 8.0;

#[derive(Clone, Copy)]
pub enum Symbol {
    Top(Look),
    Area(Colour),
    /// A top with the landscape in it.
    Lit,
    /// What constraints forbid.
    Hatched,
    Line(Stroke),
    Marker(Marker),
}

#[derive(Clone)]
pub struct Key {
    symbol: Symbol,
    name: String,
    /// For a page that has no room for the name.
    brief: String,
}

impl Key {
    pub fn new(symbol: Symbol, name: &str) -> Self {
        Self { symbol, name: name.to_owned(), brief: name.to_owned() }
    }

    fn width(&self) -> f32 {
        SYMBOL + font::width(&self.name, SMALL_TEXT)
    }

    fn tight_width(&self) -> f32 {
        self.width() + TIGHT_SYMBOL - SYMBOL
    }

    fn draw(&self, pen: &mut Pen<'_>, left: Vec2) {
        let (room, scale) = if pen.margins.is_tight { (TIGHT_SYMBOL, 0.8) } else { (SYMBOL, 1.0) };
        let centre = left + 8.0 * scale * Vec2::X;
        let square = Rect::sized(centre - 6.0 * scale, Vec2::splat(12.0 * scale));
        match self.symbol {
            Symbol::Top(look) => pen.swatch(
                [Vec2::new(0.0, -6.5), Vec2::new(7.5, 6.0), Vec2::new(-7.5, 6.0)].map(|corner| centre + scale * corner),
                look,
            ),
            Symbol::Area(colour) => {
                pen.fill_rect(&square, colour);
                pen.outline_rect(&square, Stroke::solid(0.6, pen.palette.rule));
            }
            Symbol::Lit => {
                (0..4).for_each(|band| {
                    pen.fill_rect(&square.cell(3 - band, 1, 4, 0.0), pen.palette.lit.at(0.1 + 0.25 * band as f32))
                });
                pen.outline_rect(&square, Stroke::solid(1.3, pen.palette.rim));
            }
            Symbol::Hatched => {
                let [a, b, c, d] = square.corners();
                for (from, to) in [(a.midpoint(d), a.midpoint(b)), (d, b), (d.midpoint(c), b.midpoint(c))] {
                    pen.rule(from, to, 0.8, pen.palette.constraint.faded(0.6));
                }
                pen.outline_rect(&square, Stroke::solid(1.2, pen.palette.constraint));
            }
            Symbol::Line(stroke) => {
                pen.segment([left, left + 16.0 * scale * Vec2::X], stroke.dashed(stroke.dash.min(3.2)))
            }
            Symbol::Marker(marker) => pen.marker(
                centre,
                marker,
                scale
                    * match marker {
                        Marker::Best | Marker::MinimumElsewhere => 6.5,
                        Marker::Evaluation | Marker::Miss => 3.4,
                        _ => 4.8,
                    },
            ),
        }
        pen.text(left + room * Vec2::X, Align::Left, &self.name, SMALL_TEXT, pen.palette.text);
    }
}

pub fn keys(study: &Study, view: &View, step: StepSize, palette: &Palette) -> Vec<Key> {
    let runs = || std::iter::once(study).chain(study.second_run());
    let (n, kind, shows) = (study.n(), view.kind.unwrap_or_default(), |layer| view.layers.shows(layer));
    let has_map = n > 1 && kind.has_map();
    let has_solid = matches!(kind, ViewKind::Solid | ViewKind::Both);
    let has_side = n > 0 && !has_solid && (n == 1 || !matches!(kind, ViewKind::Map | ViewKind::Reduction));
    let asks_midpoints = runs().any(|run| run.method() == Method::Midpoint);
    let (bracket, removed, wells) = (shows(Layer::Bracket), shows(Layer::Removed), n > 0 && shows(Layer::Minima));
    let evaluations = shows(Layer::Evaluations) && kind != ViewKind::Wells;
    let (is_flat, by_stages) = (has_map || has_side, step != StepSize::Iteration);
    let area = |tint: Colour| Symbol::Area(palette.plain(tint));
    let Vocabulary { minimum, well, .. } = Vocabulary::of(study.subject.sense);
    let (lit, lost) = (format!("the {minimum} can be here"), format!("{well} ruled out"));
    let has = |is_equality: bool| {
        let weights = study.subject.walls().map_or(&[][..], |walls| &walls.weights);
        let mut seen = study.subject.formula.constraints.iter().zip(weights).filter(|(_, weight)| **weight > 0.0);
        is_flat && kind != ViewKind::Wells && seen.any(|(constraint, _)| constraint.limit.is_equality == is_equality)
    };
    let keys = [
        (has(false), Symbol::Hatched, "forbidden"),
        (has(true), Symbol::Line(Stroke::solid(2.4, palette.constraint)), "constraint"),
        (bracket && has_map, Symbol::Lit, lit.as_str()),
        (bracket && (has_side || has_solid), Symbol::Top(palette.kept), "bracket"),
        (bracket && n == 0, Symbol::Area(palette.kept.fill), "bracket"),
        (removed && n == 0, Symbol::Area(palette.cut.fill), "cut away"),
        (
            bracket && has_solid && runs().any(|run| run.record.first_accelerated().is_some()),
            Symbol::Top(palette.settled),
            "settled",
        ),
        (removed && has_solid && !has_map, Symbol::Top(palette.cut), "cut away"),
        (removed && has_solid && !has_map, Symbol::Top(palette.discarded), "eliminated"),
        (removed && is_flat, area(palette.just_cut), if by_stages { "just cut away" } else { "just ruled out" }),
        (
            removed && is_flat && by_stages && palette.just_cut != palette.just_eliminated,
            area(palette.just_eliminated),
            "just eliminated",
        ),
        (bracket && is_flat && kind != ViewKind::Wells, area(palette.ruled_out), "ruled out"),
        (
            bracket && has_side && kind != ViewKind::Wells && study.starts_with_local_bounds(),
            Symbol::Line(Stroke::solid(2.0, palette.bounded.edge)),
            "local bound",
        ),
        (evaluations, Symbol::Marker(Marker::Evaluation), if asks_midpoints { "in the set" } else { "evaluation" }),
        (evaluations && asks_midpoints, Symbol::Marker(Marker::Miss), "not in the set"),
        (n > 0 && kind != ViewKind::Wells, Symbol::Marker(Marker::Best), "best point"),
        (has_side || has(false) || has(true), Symbol::Line(Stroke::solid(1.3, palette.best).dashed(6.0)), "best value"),
        (wells, Symbol::Marker(Marker::Minimum), well),
        (wells, Symbol::Marker(Marker::DeadMinimum), &lost),
        (wells && has_map && n > 2, Symbol::Marker(Marker::MinimumElsewhere), "hollow: off the slice"),
    ];
    let key = |(_, symbol, name): (bool, Symbol, &str)| {
        let brief = match (symbol, name) {
            (Symbol::Lit, _) => "bracket".to_owned(),
            (Symbol::Marker(Marker::DeadMinimum), _) => format!("lost {well}"),
            (Symbol::Marker(Marker::MinimumElsewhere), _) => "off slice".to_owned(),
            (_, "just ruled out" | "just cut away") => "just cut".to_owned(),
            (_, "just eliminated") => "just sliced".to_owned(),
            _ => name.to_owned(),
        };
        Key { symbol, name: name.to_owned(), brief }
    };
    keys.into_iter().filter(|(is_used, ..)| *is_used).map(key).collect()
}

/// One way to set the keys out on a tight page.
#[derive(Clone)]
pub struct Legend {
    keys: Vec<Key>,
    per_row: usize,
}

impl Legend {
    /// Those that fit an area of this size: in a few rows or in one column, with whole names and then with brief ones.
    pub fn arrangements(keys: &[Key], room: Vec2) -> Vec<Self> {
        let brief: Vec<Key> = keys.iter().map(|key| Key { name: key.brief.clone(), ..key.clone() }).collect();
        let ways = |keys: &[Key]| {
            let fits = |legend: &Self| legend.size().cmple(room).all();
            let with = |per_row: usize| Self { keys: keys.to_vec(), per_row: per_row.max(1) };
            [(1..=4).map(|rows| with(keys.len().div_ceil(rows))).find(fits), Some(with(1)).filter(fits)]
        };
        if keys.is_empty() { Vec::new() } else { [ways(keys), ways(&brief)].into_iter().flatten().flatten().collect() }
    }

    pub fn is_column(&self) -> bool {
        self.per_row == 1 && self.keys.len() > 1
    }

    /// The keys of a column are set under each other, so it is as wide as its widest.
    fn column_widths(&self) -> Vec<f32> {
        let widest = |column: usize| {
            self.keys.iter().skip(column).step_by(self.per_row).map(Key::tight_width).fold(0.0, f32::max)
        };
        (0..self.per_row).map(|column| widest(column) + TIGHT_GAP).collect()
    }

    fn size(&self) -> Vec2 {
        Vec2::new(
            self.column_widths().iter().sum::<f32>() - TIGHT_GAP,
            TIGHT_ROW * self.keys.len().div_ceil(self.per_row) as f32,
        )
    }

    /// What it takes from the right of a page, or from its bottom.
    pub fn room(&self) -> Vec2 {
        if self.is_column() { (self.size().x + 5.0) * Vec2::X } else { (self.size().y + 1.0) * Vec2::Y }
    }

    pub fn draw(&self, pen: &mut Pen<'_>, rect: &Rect) {
        let slack = if self.is_column() { Vec2::new(1.0, 0.5) } else { Vec2::new(0.5, 1.0) };
        let (corner, widths) = (rect.min + slack * (rect.size() - self.size()), self.column_widths());
        for (index, key) in self.keys.iter().enumerate() {
            let left: f32 = widths[..index % self.per_row].iter().sum();
            key.draw(pen, corner + Vec2::new(left, TIGHT_ROW * ((index / self.per_row) as f32 + 0.5)));
        }
    }
}

/// Takes as many rows from the bottom of `area` as the keys need, and draws them centred.
pub fn draw_below(pen: &mut Pen<'_>, keys: &[Key], area: &mut Rect) {
    // On a small page, the picture comes first.
    let room = Vec2::new(area.size().x, 0.13 * area.size().y);
    if pen.margins.is_tight {
        let rows = Legend::arrangements(keys, room).into_iter().filter(|legend| !legend.is_column());
        if let Some(legend) = rows.least_by(|legend| legend.room().y) {
            legend.draw(pen, &area.take_bottom(legend.room().y));
        }
        return;
    }
    let width = |row: &[Key]| row.iter().map(|key| key.width() + GAP).sum::<f32>() - GAP;
    let per_row = |rows: usize| keys.len().div_ceil(rows).max(1);
    let most_rows = if keys.is_empty() { 0 } else { ((room.y / ROW) as usize).min(4) };
    let rows = (1..=most_rows).find(|rows| keys.chunks(per_row(*rows)).all(|row| width(row) <= room.x));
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

/// A column of keys in a corner of `rect`, from (0, 0) at the top left to (1, 1), unless it would hide most of it.
pub fn draw_boxed(pen: &mut Pen<'_>, keys: &[Key], rect: &Rect, corner: Vec2) {
    let size = Vec2::new(keys.iter().map(Key::width).fold(0.0, f32::max) + 12.0, ROW * keys.len() as f32 + 4.0);
    if (size + 12.0).cmpgt(rect.size()).any() || size.element_product() > 0.5 * rect.size().element_product() {
        return;
    }
    let plate = Rect::sized(rect.min + 6.0 + corner * (rect.size() - size - 12.0), size);
    pen.fill_rect(&plate, pen.palette.paper.faded(0.85));
    for (index, key) in keys.iter().enumerate() {
        key.draw(pen, plate.min + Vec2::new(6.0, 2.0 + ROW * (index as f32 + 0.5)));
    }
}
