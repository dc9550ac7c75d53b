//! The landscape: f sampled over what is in view, with contour levels chosen from the values there.

use std::sync::Arc;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Borders, Patch};
use crate::base::{Interval, Point, Sorted, number};
use crate::domain::Shape;
use crate::formula::Flaw;
use crate::lesson::Camera;
use crate::solver::Objective;
use crate::study::Subject;

const BANDS: usize = 12;
/// Contours closer than this share of the range would only draw the rounding of a plateau.
const SAME_LEVEL: f64 = 1e-7;

/// Differences of larger values could overflow.
const LARGEST_DRAWN: f64 = 1e290;

/// The page units between the nodes of a map's grid.
pub const GRID_SPACING: f64 = 3.0;

pub const LINE_WIDTH: f32 = 0.7;

/// What a field is for. A terrain may keep one of each at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Purpose {
    Main,
    Overview,
    Surface,
}

/// Supplies fields: at once for an export, and in the window when they are ready.
pub trait Terrain {
    /// The field of `patch`, or meanwhile another that suits `shown`.
    fn field(&mut self, purpose: Purpose, patch: Patch, shown: &Camera) -> Option<Arc<Field>>;
}

/// Samples on the spot, and keeps the last few fields, since many frames share one.
#[derive(Default)]
pub struct Immediate(Vec<Arc<Field>>);

impl Terrain for Immediate {
    fn field(&mut self, _: Purpose, patch: Patch, _: &Camera) -> Option<Arc<Field>> {
        let field = match self.0.iter().position(|field| field.patch == patch) {
            Some(index) => self.0.remove(index),
            None => Arc::new(Field::sample(patch)),
        };
        self.0.truncate(3);
        self.0.insert(0, Arc::clone(&field));
        Some(field)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub patch: Patch,
    /// Row by row from the bottom; NaN where f is undefined or overflows.
    pub values: Vec<f64>,
    /// Rising.
    pub levels: Vec<f64>,
    /// Of the values from which the levels were chosen.
    pub range: Interval,
    /// The study's cap, if the ground in view crosses it. It is the last level.
    pub cap: Option<f64>,
    /// For a curve, the samples after which it has a pole or a jump.
    pub breaks: Vec<usize>,
    /// The part of a disc-shaped domain in this plane. Nothing is drawn outside it.
    pub disc: Option<Camera>,
    pub borders: Borders,
}

impl Field {
    pub fn sample(patch: Patch) -> Self {
        let (subject, domain, n) = (&*patch.subject, &patch.domain, patch.domain.n());
        let (points, is_bare) = (patch.points(), subject.is_constrained() && !patch.has_walls);
        let borders = if is_bare { Borders::of(&patch, &points) } else { Borders::default() };
        // With n = 0 the curve is the inequality's own function, along the height.
        let mut values = if n == 0 || is_bare {
            subject.formula.program.values(&points, n.max(1))
        } else {
            subject.values(&points, n)
        };
        values.iter_mut().filter(|value| value.abs() > LARGEST_DRAWN).for_each(|value| *value = f64::NAN);

        let may_break = patch.rows == 1 && (subject.function().is_some() || n == 0);
        let breaks = if may_break { breaks(subject, &points, 0) } else { Vec::new() };
        let disc = match domain.shape {
            Shape::Disc { centre, radius } if n >= 2 => {
                let off_plane =
                    Point::from_fn(
                        n,
                        |axis| if patch.axes.contains(&axis) { centre[axis] } else { patch.through[axis] },
                    );
                let radius = (radius.powi(2) - off_plane.distance(&centre).powi(2)).max(0.0).sqrt();
                Some(Camera { centre: DVec2::from(patch.axes.map(|axis| centre[axis])), half: DVec2::splat(radius) })
            }
            _ => None,
        };
        // Only the domain is ever in colour, so the ground around it has no say.
        let counts = |index: &usize| {
            let at = patch.node((index % patch.columns) as f64, (index / patch.columns) as f64);
            n < 2
                || (patch.focus.scaled(1.001).contains(at)
                    && (!domain.is_standard() || domain.contains(Point::new(&points[index * n..][..n]))))
        };
        let mut own: Vec<f64> = (0..values.len()).filter(counts).map(|index| values[index]).collect();
        if own.len() < 100 {
            own.clone_from(&values);
        }
        // All that is above a cap is one plateau to the method, and one colour here.
        let cap = patch.cap.filter(|cap| own.iter().any(|value| value > cap) && own.iter().any(|value| value < cap));
        let range = Interval::spanning(own.iter().copied());
        own.retain(|value| cap.is_none_or(|cap| *value <= cap));
        Self { patch, levels: levels(&own).into_iter().chain(cap).collect(), cap, range, values, breaks, disc, borders }
    }

    /// The ends of the stretches of every so many diagonals that go through wanted nodes only.
    pub fn diagonals(&self, every: usize, is_wanted: impl Fn(usize) -> bool) -> Vec<[DVec2; 2]> {
        let (columns, rows) = (self.patch.columns, self.patch.rows);
        let is_wanted = |(column, row): &(usize, usize)| is_wanted(row * columns + column);
        let mut all: Vec<[DVec2; 2]> = Vec::new();
        for diagonal in (0..columns + rows).step_by(every) {
            let nodes: Vec<(usize, usize)> = (0..rows)
                .filter_map(|row| Some(((diagonal + row).checked_sub(rows).filter(|column| *column < columns)?, row)))
                .collect();
            let runs =
                nodes.chunk_by(|a, b| is_wanted(a) == is_wanted(b)).filter(|run| run.len() > 1 && is_wanted(&run[0]));
            all.extend(runs.map(|run| {
                [run[0], run[run.len() - 1]].map(|(column, row)| self.patch.node(column as f64, row as f64))
            }));
        }
        all
    }

    #[inline]
    pub fn value(&self, column: usize, row: usize) -> f64 {
        self.values[row * self.patch.columns + column]
    }
}

/// The gaps between neighbours among `xs`, numbered from `first`, that may hold a pole or a jump.
fn breaks(subject: &Subject, xs: &[f64], first: usize) -> Vec<usize> {
    let flaw = subject.program().range(&[Interval::new(xs[0], xs[xs.len() - 1])]).flaw;
    match xs.len() {
        _ if flaw.is_none() => Vec::new(),
        ..=2 => matches!(flaw, Some(Flaw::Pole | Flaw::Jump)).then_some(first).into_iter().collect(),
        length => [breaks(subject, &xs[..=length / 2], first), breaks(subject, &xs[length / 2..], first + length / 2)]
            .concat(),
    }
}

/// Mostly by quantile, or a valley like Rosenbrock's would be one colour; partly evenly, or a lone
/// well on a plain would have no rings.
fn levels(values: &[f64]) -> Vec<f64> {
    const BY_QUANTILE: f64 = 0.7;

    let range = Interval::spanning(values.iter().copied());
    if range.is_empty() || range.width() <= 64.0 * f64::EPSILON * range.abs().hi {
        return Vec::new();
    }
    let some = values.iter().step_by(values.len() / 3001 + 1).copied().filter(|value| value.is_finite());
    let sorted = Sorted::new(some.chain([range.lo, range.hi]));
    let ranks: Vec<f64> = (0..sorted.len())
        .map(|index| {
            BY_QUANTILE * index as f64 / (sorted.len() - 1) as f64
                + (1.0 - BY_QUANTILE) * (sorted[index] - range.lo) / range.width()
        })
        .collect();
    let level = |band: usize| {
        let rank = band as f64 / BANDS as f64;
        let above = ranks.partition_point(|known| *known < rank).clamp(1, sorted.len() - 1);
        Interval::new(sorted[above - 1], sorted[above])
            .at((rank - ranks[above - 1]) / (ranks[above] - ranks[above - 1]))
    };
    let mut exact: Vec<f64> = (0..=BANDS).map(level).collect();
    exact.dedup_by(|next, before| *next - *before <= SAME_LEVEL * range.width());
    let mut levels: Vec<f64> = exact
        .windows(3)
        .map(|near| number::rounded_to(near[1], 0.7 * (near[1] - near[0]).min(near[2] - near[1])))
        .collect();
    levels.dedup();
    levels
}
