//! Finds small boxes that hold every global minimiser, by interval branch and bound.
//!
//! Boxes do not overlap as tops do, and intervals fit them exactly, so this takes far fewer of them.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{search_from_best, tolerance};
use crate::base::{Interval, MAX_N, Point};
use crate::domain::{Domain, Shape, middle_of_box};
use crate::solver::SolveError;
use crate::solver::system::System;

/// Once the value is known, boxes are halved down to this share of the domain, to place the minimisers too.
pub const FINE_SHARE: f64 = 1.0 / 2048.0;
/// That stops at this many boxes, since a curve or a plateau of minimisers fills any number.
const ENOUGH_BOXES: usize = 400;
const MOST_PLACING_SPLITS: usize = 2_000;

/// A local search is tried after this many splits, and again whenever their number has doubled.
const FIRST_SEARCH: usize = 4_096;
const MOST_SPLITS: usize = 1_000_000;
/// In the units of `Objective::cost`.
const EFFORT: usize = 4_000_000_000;
const SMALLEST_SHARE: f64 = 1e-40;

/// A box that may hold a global minimiser.
#[derive(Clone, Copy)]
pub struct Cell {
    pub sides: [Interval; MAX_N],
    /// f is no lower at any point of the domain in it.
    pub floor: f64,
    depth: u32,
    /// The axis to halve next; `None` if none can be.
    axis: Option<u8>,
}

struct Sieve<'s, 'a> {
    system: &'s mut System<'a>,
    domain: Domain,
    /// A box around every point at which the run may evaluate f.
    whole: Vec<Interval>,
    /// The lowest value seen beyond a standard domain.
    lowest_outside: f64,
}

/// Boxes that hold every global minimiser, with floors within ε of the best value, which it improves
/// on the way. `None` if there are none to be had.
pub fn sieve(system: &mut System<'_>) -> Result<Option<Vec<Cell>>, SolveError> {
    let domain = system.record.domain.clone();
    if domain.patchwork().is_some() || system.objective.enclosure(&domain.cover.centre).is_none() {
        return Ok(None);
    }
    let mut sieve = Sieve { system, whole: domain.reach(), domain, lowest_outside: f64::INFINITY };
    let Some(cells) = sieve.close_gap()? else { return Ok(None) };
    let cells = sieve.place(cells)?;
    // If Assumption 4.1 fails, the run must be free to leave the domain and show it.
    let best = sieve.system.record.evaluation(sieve.system.best_evaluation());
    Ok((sieve.domain.contains(best.x) && best.f <= sieve.lowest_outside && !cells.is_empty()).then_some(cells))
}

impl Sieve<'_, '_> {
    fn ceiling(&self) -> f64 {
        (self.system.best + self.system.noise).min(self.lowest_outside)
    }

    /// A box with this floor is close enough to the minimum.
    fn enough(&self) -> f64 {
        self.system.best.min(self.lowest_outside) - 0.5 * tolerance(self.system)
    }

    /// Halves the box with the lowest floor until that is close enough.
    fn close_gap(&mut self) -> Result<Option<Vec<Cell>>, SolveError> {
        let mut sides = [Interval::ZERO; MAX_N];
        sides[..self.whole.len()].copy_from_slice(&self.whole);
        let whole = Cell { sides, floor: f64::NEG_INFINITY, depth: 0, axis: None };
        let mut cells: BinaryHeap<Cell> = self.examine(whole)?.into_iter().collect();
        let most_work = self.system.work + EFFORT;
        let mut searched_from: Option<usize> = None;
        for splits in 0..MOST_SPLITS.min(self.system.settings.max_simplexes) {
            let Some(cell) = cells.pop() else { break };
            let is_resolved = self.sample(&cell)?;
            if cell.floor >= self.enough() {
                cells.push(cell);
                return Ok(Some(cells.into_vec()));
            }
            let Some(axis) = cell.axis.filter(|_| is_resolved && self.system.work < most_work) else { break };
            cells.extend(self.halves(&cell, axis.into())?.into_iter().flatten());
            if splits >= FIRST_SEARCH
                && splits.is_power_of_two()
                && searched_from != Some(self.system.best_evaluation())
            {
                search_from_best(self.system)?;
                searched_from = Some(self.system.best_evaluation());
            }
        }
        Ok(None)
    }

    /// Halves every box in turn, until they are small or many.
    fn place(&mut self, mut cells: Vec<Cell>) -> Result<Vec<Cell>, SolveError> {
        let (mut splits, most_work) = (0, self.system.work + EFFORT / 16);
        loop {
            cells.retain(|cell| cell.floor <= self.ceiling());
            let coarsest = cells.iter().flat_map(|cell| self.shares(cell)).fold(0.0, f64::max);
            if cells.len() >= ENOUGH_BOXES || splits >= MOST_PLACING_SPLITS || self.system.work >= most_work {
                return Ok(cells);
            }
            let splits_before = splits;
            for cell in std::mem::take(&mut cells) {
                let is_coarse = |share: f64| share > FINE_SHARE.max(0.6 * coarsest);
                match self.widest(&cell, |axis| is_coarse(self.share(&cell, axis))) {
                    Some(axis) => {
                        splits += 1;
                        cells.extend(self.halves(&cell, axis)?.into_iter().flatten());
                    }
                    None => cells.push(cell),
                }
            }
            if let Some(lowest) = cells.iter().max() {
                self.sample(lowest)?;
            }
            if splits == splits_before {
                return Ok(cells);
            }
        }
    }

    /// Makes the middle of the box the best point, if it is sure to be better. Returns false if rounding
    /// blurs f there so much that no halving could raise the floor enough.
    fn sample(&mut self, cell: &Cell) -> Result<bool, SolveError> {
        let x = self.domain.within_reach(middle_of_box(&cell.sides[..self.domain.n()]));
        let value = self.system.objective.enclosure(&x).unwrap_or(Interval::ENTIRE);
        self.system.record.interval_evaluations += 1;
        self.system.spend(2 * self.system.objective.cost())?;
        if value.hi < self.system.best && value.abs().hi < 1e280 {
            if self.domain.is_standard() && self.domain.nearest(x) != Some(x) {
                self.lowest_outside = self.lowest_outside.min(value.hi);
            } else {
                self.system.sample(x, 0)?;
            }
        }
        Ok(!value.is_finite() || value.lo >= self.enough())
    }

    fn halves(&mut self, cell: &Cell, axis: usize) -> Result<[Option<Cell>; 2], SolveError> {
        let [lower, upper] = cell.sides[axis].halves().map(|half| {
            let mut part = Cell { depth: cell.depth + 1, ..*cell };
            part.sides[axis] = half;
            part
        });
        Ok([self.examine(lower)?, self.examine(upper)?])
    }

    /// The box with its own floor and axis. `None` if it has no minimiser that its neighbours lack.
    fn examine(&mut self, mut cell: Cell) -> Result<Option<Cell>, SolveError> {
        let n = self.domain.n();
        if !self.domain.reaches(&cell.sides[..n]) {
            return Ok(None);
        }
        let Some(bound) = self.system.objective.local_bound(&cell.sides[..n], self.ceiling()) else { return Ok(None) };
        self.system.record.interval_evaluations += bound.evaluations;
        self.system.spend(200 + bound.work)?;
        cell.floor = cell.floor.max(bound.value);
        if cell.floor > self.ceiling() {
            return Ok(None);
        }
        let is_inside = self.is_inside(&cell.sides[..n]);
        let axis = match bound.slopes {
            Some(slopes) if is_inside => {
                for ((side, slope), whole) in cell.sides.iter_mut().zip(slopes).zip(&self.whole) {
                    // Where f only rises or only falls, a minimiser is on the low face. The box beyond
                    // that face has it too, unless the domain ends there.
                    if slope.lo > 0.0 || slope.hi < 0.0 {
                        let (face, end) = if slope.lo > 0.0 { (side.lo, whole.lo) } else { (side.hi, whole.hi) };
                        if face != end {
                            return Ok(None);
                        }
                        *side = Interval::point(face);
                    }
                }
                let change = |axis: usize| slopes[axis].abs().hi * cell.sides[axis].width();
                let greatest = (0..n).map(change).fold(0.0, f64::max);
                self.widest(&cell, |axis| change(axis) >= 0.5 * greatest)
            }
            Some(slopes) => {
                cell.floor = cell.floor.max(self.floor_at_rim(&cell.sides[..n], &slopes[..n])?);
                None
            }
            None => None,
        };
        cell.axis = axis.or_else(|| self.widest(&cell, |_| true)).map(|axis| axis as u8);
        Ok((cell.floor <= self.ceiling()).then_some(cell))
    }

    /// A floor for the part of a box that is in a disc. There f is no lower than f + λ (|x − c|² − r²)
    /// for any λ ≥ 0, and the right λ makes that level at a minimum on the rim.
    fn floor_at_rim(&mut self, sides: &[Interval], slopes: &[Interval]) -> Result<f64, SolveError> {
        let Shape::Disc { centre, radius } = self.domain.shape else { return Ok(f64::NEG_INFINITY) };
        let middle = middle_of_box(sides);
        let outward = middle.minus(&centre);
        let weight = -0.5 * middle_of_box(slopes).dot(&outward) / outward.dot(&outward);
        if !(weight > 0.0 && weight.is_finite()) {
            return Ok(f64::NEG_INFINITY);
        }
        let mut floor = self.system.objective.enclosure(&middle).unwrap_or(Interval::ENTIRE);
        self.system.record.interval_evaluations += 1;
        self.system.spend(2 * self.system.objective.cost())?;
        floor = floor - Interval::point(radius).square().scaled(weight);
        for (axis, (side, slope)) in sides.iter().zip(slopes).enumerate() {
            // The square of the step from the middle is left out, since it only adds.
            let at = Interval::point(middle[axis]);
            let offset = at - Interval::point(centre[axis]);
            floor = floor + offset.square().scaled(weight) + (*slope + offset.scaled(2.0 * weight)) * (*side - at);
        }
        Ok(floor.lo)
    }

    /// Whether the box is clear of any curved or slanted edge of the domain.
    fn is_inside(&self, sides: &[Interval]) -> bool {
        if matches!(self.domain.shape, Shape::Box(_)) {
            return true;
        }
        let slack = 1e-9 * self.domain.size() + 1e-14 * self.domain.cover.centre.largest_magnitude();
        let corner = |signs: usize| {
            Point::from_fn(sides.len(), |axis| match signs >> axis & 1 {
                0 => sides[axis].lo - slack,
                _ => sides[axis].hi + slack,
            })
        };
        (0..1 << sides.len()).map(corner).all(|x| self.domain.nearest(x) == Some(x))
    }

    fn share(&self, cell: &Cell, axis: usize) -> f64 {
        cell.sides[axis].width() / self.whole[axis].width()
    }

    fn shares(&self, cell: &Cell) -> impl Iterator<Item = f64> {
        (0..self.whole.len()).map(|axis| self.share(cell, axis))
    }

    /// Of the wanted axes that f64 can halve, the one along which the box has most of the domain.
    fn widest(&self, cell: &Cell, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let is_divisible = |axis: usize, side: Interval| {
            self.share(cell, axis) > SMALLEST_SHARE && side.width() > 16.0 * f64::EPSILON * side.abs().hi
        };
        let axes = (0..self.whole.len()).filter(|axis| is_wanted(*axis) && is_divisible(*axis, cell.sides[*axis]));
        axes.max_by(|a, b| self.share(cell, *a).total_cmp(&self.share(cell, *b)))
    }
}

/// A heap gives the lowest floor first. Among equals the deepest comes first, so that a sum of
/// squares is followed to a zero, and a pole is reached, without spreading out.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.floor.total_cmp(&self.floor).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}
