//! Finds a label a place that hides little: near what it points at, and clear of the marks and of other labels.

use glam::Vec2;

use crate::base::Extremes;
use crate::figure::draw::geometry::{clip_segment, edges};
use crate::figure::draw::{Colour, Label, Pen, Rect, Shape, font};

/// The side of a cell, in page units.
const CELL: f32 = 8.0;
/// What it costs to hide a cell of each kind.
const WORDS: f32 = 6.0;
const MARK: f32 = 5.0;
const LINE: f32 = 2.0;
const LIT_GROUND: f32 = 0.25;
/// What each page unit of an arrow costs, and what it costs to leave the view, to cross an arrow, and to cover a label.
const ARROW: f32 = 0.3;
const LEAVING: f32 = 400.0;
const CROSSING: f32 = 150.0;
const COVERING: f32 = 5_000.0;
/// For each cell of a mark or a word that an arrow passes through.
const STRIKING: f32 = 25.0;
/// Between a label and what it points at.
const GAPS: [f32; 8] = [36.0, 54.0, 78.0, 110.0, 155.0, 210.0, 280.0, 370.0];
const DIRECTIONS: u8 = 24;
const MOST_SHAPES: usize = 20_000;

/// How much there is to see in each cell of a page.
pub struct Ink {
    columns: usize,
    cells: Vec<f32>,
    page: Rect,
    clip: Rect,
}

impl Ink {
    pub fn of(pen: &Pen<'_>) -> Self {
        let (figure, palette) = (&*pen.figure, pen.palette);
        let (page, cells) = (Rect::sized(Vec2::ZERO, figure.size), (figure.size / CELL).ceil().max(Vec2::ONE));
        let columns = cells.x as usize;
        let mut ink = Self { columns, cells: vec![0.0; columns * cells.y as usize], page, clip: page };
        // A wash as faint as that of ruled-out ground is no loss.
        let strength = |colour: Colour| {
            let contrast = (0..3).map(|k| colour.rgb[k].abs_diff(palette.paper.rgb[k])).max().unwrap_or(0);
            (colour.opacity() * f32::from(contrast) / 255.0 - 0.08).max(0.0)
        };
        let stride = figure.shapes.len() / MOST_SHAPES + 1;
        for (index, shape) in figure.shapes.iter().enumerate() {
            match shape {
                Shape::Clip(rect) => ink.clip = rect.unwrap_or(page),
                Shape::Text(text) => {
                    let size = Vec2::new(font::width(&text.text, text.size), text.size);
                    ink.fill(&Rect::sized(text.at - 0.85 * text.size * Vec2::Y, size).grown(3.0).corners(), WORDS);
                }
                Shape::Ground(ground) if ground.ramp == palette.lit => {
                    ground.windows.iter().for_each(|window| ink.fill(window, LIT_GROUND))
                }
                _ if index % stride != 0 => {}
                Shape::Triangle(corners, colour) => ink.fill(corners, 2.0 * strength(*colour)),
                Shape::Polygon(corners, colour) | Shape::Patch(corners, colour) => {
                    ink.fill(corners, 2.0 * strength(*colour))
                }
                Shape::Segment(ends, stroke) => {
                    ink.stroke(ends, LINE * strength(stroke.colour) * stroke.width.min(3.0))
                }
                Shape::Line(points, stroke) => {
                    ink.stroke(points, LINE * strength(stroke.colour) * stroke.width.min(3.0))
                }
                Shape::Disc { centre, radius, .. } | Shape::Ring { centre, radius, .. } => ink.fill(
                    &Rect::sized(*centre, Vec2::ZERO).grown(radius + 0.5 * CELL).corners(),
                    MARK * radius.min(4.0) / 4.0,
                ),
                Shape::Ground(_) => {}
            }
        }
        ink.clip = page;
        pen.taken.iter().for_each(|rect| ink.fill(&rect.corners(), MARK));
        ink
    }

    /// The index and the middle of each cell that `rect` reaches.
    fn cells_in(&self, rect: Rect) -> impl Iterator<Item = (usize, Vec2)> + use<> {
        let [min, max] =
            [rect.min.max(self.clip.min).max(Vec2::ZERO), rect.max.min(self.clip.max).min(self.page.max - 0.01)];
        let (columns, is_seen) = (self.columns, min.cmple(max).all());
        let [across, down] =
            [0, 1].map(|axis| (min[axis] / CELL) as usize..(max[axis] / CELL) as usize + usize::from(is_seen));
        down.flat_map(move |row| {
            across
                .clone()
                .map(move |column| (row * columns + column, CELL * (Vec2::new(column as f32, row as f32) + 0.5)))
        })
    }

    fn mark(&mut self, index: usize, weight: f32) {
        self.cells.get_mut(index).into_iter().for_each(|cell| *cell = cell.max(weight));
    }

    fn fill(&mut self, polygon: &[Vec2], weight: f32) {
        let bounds =
            polygon.iter().fold([Vec2::INFINITY, Vec2::NEG_INFINITY], |[min, max], at| [min.min(*at), max.max(*at)]);
        for (index, at) in
            self.cells_in(Rect::new(bounds[0], bounds[1])).take(if weight > 0.0 { usize::MAX } else { 0 })
        {
            let sides = || edges(polygon).map(|[from, to]| (to - from).perp_dot(at - from));
            if sides().all(|side| side >= 0.0) || sides().all(|side| side <= 0.0) {
                self.mark(index, weight);
            }
        }
    }

    fn stroke(&mut self, points: &[Vec2], weight: f32) {
        let clip = self.clip;
        for [from, to] in
            points.windows(2).filter_map(|pair| clip_segment([pair[0].as_dvec2(), pair[1].as_dvec2()], &clip))
        {
            let steps = (2.0 * from.distance(to) / CELL).ceil().max(1.0);
            for at in (0..=steps as usize).map(|step| from.lerp(to, step as f32 / steps)) {
                self.cells_in(Rect::new(at, at)).for_each(|(index, _)| self.mark(index, weight));
            }
        }
    }

    /// What an arrow to `target` would strike out. The cells at its tip are the target's own.
    fn marks_between(&self, target: Vec2, foot: Vec2) -> f32 {
        let steps = (target.distance(foot) / CELL) as usize;
        let places = (2..steps).map(|step| target.lerp(foot, step as f32 / steps as f32));
        let cells =
            places.flat_map(|at| self.cells_in(Rect::new(at, at))).filter_map(|(index, _)| self.cells.get(index));
        STRIKING * cells.filter(|weight| **weight >= MARK).count() as f32
    }

    /// The best place for `label` within `area`. `settled` have their places, and `targets` are what all point at.
    pub fn place(&self, label: &Label, settled: &[Label], targets: &[Vec2], area: &Rect) -> Rect {
        let (size, from) = (label.plate.size(), label.target.unwrap_or(label.pane.centre()));
        let ways =
            (0..DIRECTIONS).map(|k| Vec2::from_angle(std::f32::consts::TAU * f32::from(k) / f32::from(DIRECTIONS)));
        let middles = ways.flat_map(|way| GAPS.map(|gap| from + way * (gap + (0.5 * size / way.abs()).min_element())));
        let plates = middles.flat_map(|middle| [label.pane, *area].map(|bounds| kept_within(middle, size, &bounds)));
        let cost = |plate: Rect| {
            let own = Label { plate, ..*label };
            let hidden: f32 = self.cells_in(plate.grown(4.0)).filter_map(|(index, _)| self.cells.get(index)).sum();
            let crossings = settled.iter().filter(|other| crosses(&own, other) || crosses(other, &own)).count();
            let foot = from.clamp(plate.min, plate.max);
            hidden
                + self.marks_between(from, foot)
                + ARROW * from.distance(foot)
                + LEAVING * f32::from(!label.pane.holds(&plate))
                + CROSSING * crossings as f32
                + COVERING * covered(&plate, settled, targets) as f32
        };
        plates.least_by(|plate| cost(*plate)).unwrap_or(label.plate)
    }
}

pub fn kept_within(middle: Vec2, size: Vec2, bounds: &Rect) -> Rect {
    Rect::sized((middle - 0.5 * size).min(bounds.max - size - 5.0).max(bounds.min + 5.0), size)
}

/// How many labels, and things that are pointed at, a plate would hide.
pub fn covered(plate: &Rect, settled: &[Label], targets: &[Vec2]) -> usize {
    settled.iter().filter(|other| other.plate.grown(3.0).meets(plate)).count()
        + targets.iter().filter(|target| plate.grown(12.0).contains(**target)).count()
}

/// Whether the arrow of one label passes through the other, or through its arrow.
fn crosses(one: &Label, other: &Label) -> bool {
    let Some(ends) = one.target.map(|target| [one.plate.centre(), target]) else { return false };
    let parts = |[from, to]: [Vec2; 2], [a, b]: [Vec2; 2]| {
        (to - from).perp_dot(a - from) * (to - from).perp_dot(b - from) < 0.0
    };
    clip_segment(ends.map(|end| end.as_dvec2()), &other.plate).is_some()
        || other
            .target
            .map(|target| [other.plate.centre(), target])
            .is_some_and(|theirs| parts(ends, theirs) && parts(theirs, ends))
}
