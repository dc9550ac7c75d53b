//! What constraints forbid in the plane of a field, and the lines on which they just hold.

use contour::ContourBuilder;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::Patch;
use crate::formula::Limit;

/// Where a constraint is undefined, it counts as broken by this much.
const UNDEFINED: f64 = 1e150;

/// A stretch of the line on which one constraint just holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Border {
    /// Its index among the formula's.
    pub constraint: usize,
    pub points: Vec<DVec2>,
    /// Whether the other inequalities hold along it, so that it is an edge of the region.
    pub is_edge: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Borders {
    pub lines: Vec<Border>,
    /// For each node, whether an inequality forbids it. Empty if there are no constraints.
    pub is_forbidden: Vec<bool>,
    /// Convex polygons that together cover what they forbid.
    pub forbidden: Vec<Vec<DVec2>>,
}

impl Patch {
    /// The lines on which values at the nodes pass through `level`.
    pub fn contours(&self, values: &[f64], level: f64) -> Vec<Vec<DVec2>> {
        let last = DVec2::new((self.columns - 1) as f64, (self.rows - 1) as f64);
        let known: Vec<f64> = values.iter().map(|value| if value.is_nan() { UNDEFINED } else { *value }).collect();
        let levels = ContourBuilder::new(self.columns, self.rows, true).lines(&known, &[level]).unwrap_or_default();
        // The rings are closed round the outside of the grid, and along the edge of what is undefined.
        let is_real = |at: &DVec2| {
            let is_known = |node: DVec2| !values[node.y as usize * self.columns + node.x as usize].is_nan();
            at.cmpge(DVec2::ZERO).all() && at.cmple(last).all() && is_known(at.floor()) && is_known(at.ceil())
        };
        let rings = levels.iter().flat_map(|level| level.geometry().iter());
        let rings = rings.map(|ring| ring.coords().map(|at| DVec2::new(at.x, at.y) - 0.5).collect::<Vec<DVec2>>());
        let lines = rings.flat_map(|ring| runs(ring, is_real)).filter(|(is_real, _)| *is_real);
        lines.map(|(_, line)| line.into_iter().map(|at| self.node(at.x, at.y)).collect()).collect()
    }
}

/// The stretches along which `test` has one answer. A ring is not cut where it only begins.
fn runs(mut line: Vec<DVec2>, test: impl Fn(&DVec2) -> bool) -> Vec<(bool, Vec<DVec2>)> {
    if line.first() == line.last()
        && let Some(change) = line.iter().position(|at| test(at) != test(&line[0]))
    {
        line.pop();
        line.rotate_left(change);
    }
    line.chunk_by(|a, b| test(a) == test(b))
        .filter(|run| run.len() > 1)
        .map(|run| (test(&run[0]), run.to_vec()))
        .collect()
}

impl Borders {
    /// `points` are the coordinates of the patch's nodes.
    pub fn of(patch: &Patch, points: &[f64]) -> Self {
        let (constraints, n) = (&patch.subject.formula.constraints, patch.domain.n());
        if constraints.is_empty() || patch.rows < 2 {
            return Self::default();
        }
        let value = |limit: &Limit, at: DVec2| limit.program.value(&patch.point(at));
        let (mut worst, mut lines) = (vec![f64::NEG_INFINITY; points.len() / n], Vec::new());
        for (index, constraint) in constraints.iter().enumerate() {
            let (limit, values) = (&constraint.limit, constraint.limit.program.values(points, n));
            if !limit.is_equality {
                let known = values
                    .iter()
                    .map(|value| if value.is_nan() { UNDEFINED } else { value.clamp(-UNDEFINED, UNDEFINED) });
                worst.iter_mut().zip(known).for_each(|(worst, value)| *worst = worst.max(value));
            }
            // At a pole the sign changes too, but the value grows on the way there.
            let step = patch.node(1.0, 1.0) - patch.node(0.0, 0.0);
            let is_root = |at: &DVec2| {
                let beside = [step, -step, step.with_x(-step.x), step.with_y(-step.y)]
                    .map(|step| value(limit, *at + 2.0 * step).abs());
                !limit.is_equality || beside.into_iter().any(|size| size >= value(limit, *at).abs())
            };
            let others = || {
                constraints
                    .iter()
                    .map(|other| &other.limit)
                    .filter(|other| !other.is_equality && !std::ptr::eq(*other, limit))
            };
            let is_edge = |at: &DVec2| others().all(|other| value(other, *at) <= 0.0);
            let roots = patch
                .contours(&values, 0.0)
                .into_iter()
                .flat_map(|line| runs(line, is_root))
                .filter(|(is_root, _)| *is_root);
            let mut parts: Vec<(bool, Vec<DVec2>)> = roots.flat_map(|(_, line)| runs(line, is_edge)).collect();
            parts.retain(|(_, points)| points.iter().any(|at| !is_on_frame(patch, at)));
            lines.extend(parts.into_iter().map(|(is_edge, points)| Border { constraint: index, points, is_edge }));
        }
        Self {
            lines,
            is_forbidden: worst.iter().map(|value| *value > 0.0).collect(),
            forbidden: positive_part(patch, &worst),
        }
    }
}

fn is_on_frame(patch: &Patch, at: &DVec2) -> bool {
    // Far less than a cell, and far more than rounding.
    const SLACK: f64 = 1e-6;
    ((*at - patch.window.centre).abs() / patch.window.half).max_element() > 1.0 - SLACK
}

/// Whole cells are joined along their rows, and the others are cut in two triangles each.
fn positive_part(patch: &Patch, values: &[f64]) -> Vec<Vec<DVec2>> {
    let value = |[column, row]: [usize; 2]| values[row * patch.columns + column];
    let place = |[column, row]: [usize; 2]| patch.node(column as f64, row as f64);
    let columns: Vec<usize> = (0..patch.columns - 1).collect();
    let mut polygons: Vec<Vec<DVec2>> = Vec::new();
    for row in 0..patch.rows - 1 {
        let corners = |from: usize, to: usize| [[from, row], [to + 1, row], [to + 1, row + 1], [from, row + 1]];
        let count = |column: usize| corners(column, column).into_iter().filter(|corner| value(*corner) > 0.0).count();
        for run in columns.chunk_by(|a, b| count(*a) == 4 && count(*b) == 4).filter(|run| count(run[0]) > 0) {
            let [a, b, c, d] = corners(run[0], run[run.len() - 1]);
            if count(run[0]) == 4 {
                polygons.push([a, b, c, d].map(place).to_vec());
                continue;
            }
            for triangle in [[a, b, c], [a, c, d]] {
                let mut part: Vec<DVec2> = Vec::new();
                for (from, to) in (0..3).map(|side| (triangle[side], triangle[(side + 1) % 3])) {
                    part.extend((value(from) > 0.0).then(|| place(from)));
                    if (value(from) > 0.0) != (value(to) > 0.0) {
                        part.push(place(from).lerp(place(to), value(from) / (value(from) - value(to))));
                    }
                }
                polygons.extend((part.len() >= 3).then_some(part));
            }
        }
    }
    polygons
}
