//! A second proof of the value: interval branch and bound. It needs no M and no simplexes, so
//! cusps and jumps do not stop it.

use std::collections::BinaryHeap;

use super::cell::{Cell, Region, halves, meets_domain, region_of, widest};
use crate::base::{Interval, Point, Sample, Watch, number};
use crate::domain::{Shape, middle_of_box};
use crate::solver::{Objective, descent::descend};
use crate::study::values::Evaluator;

/// In the units of `Objective::cost`, for each variable.
const EFFORT: usize = 250_000_000;
const SMALLEST_SHARE: f64 = 1e-60;
/// Once this many boxes could not be bounded, the search only looks for lower points, and leaves
/// a box at a flaw when it is this share of the domain.
const MOST_FAILURES: usize = 8;
const SHARE_AFTER_FAILURE: f64 = 2e-3;

#[derive(Clone, Copy)]
pub enum Aim {
    /// To bracket the minimum this closely.
    Within(f64),
    /// To show that f is nowhere below this.
    Above(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// f is nowhere lower. Minus infinity if nothing was proved.
    pub floor: f64,
    /// A point of the domain, and a height that f is sure not to exceed there.
    pub lowest: Option<Sample>,
}

#[derive(Clone, Copy)]
struct Notes {
    /// The axis to halve next.
    axis: Option<usize>,
    is_flawed: bool,
}

struct Search<'a> {
    evaluator: &'a Evaluator<'a>,
    aim: Aim,
    lowest: Option<Sample>,
    effort: usize,
}

pub fn prove(evaluator: &Evaluator, aim: Aim, start: Option<Point>, watch: &Watch) -> Finding {
    let (domain, n) = (evaluator.domain, evaluator.domain.n());
    let mut search = Search { evaluator, aim, lowest: None, effort: 0 };
    start.into_iter().for_each(|x| search.try_point(x));
    let most_effort = n * if matches!(aim, Aim::Within(_)) { EFFORT } else { EFFORT / 8 };
    let mut cells: BinaryHeap<Cell<Notes>> =
        search.cell(region_of(domain.bounds.iter().copied()), 0).into_iter().collect();
    let (mut floor, mut failures) = (f64::INFINITY, 0);
    while let Some(Cell { region, urgency, depth, notes }) = cells.pop() {
        let is_refuted = matches!(aim, Aim::Above(level) if search.ceiling() < level);
        if -urgency >= search.enough() || is_refuted || search.effort > most_effort || watch.is_cancelled() {
            floor = floor.min(-urgency);
            break;
        }
        search.sample(&region[..n], notes.is_flawed);
        let is_given_up = |axis: &usize| {
            let is_small = region[*axis].width() < SHARE_AFTER_FAILURE * domain.bounds[*axis].width();
            failures >= MOST_FAILURES && is_small && (notes.is_flawed || -urgency <= floor)
        };
        match notes.axis.filter(|axis| !is_given_up(axis)) {
            Some(axis) => {
                cells.extend(halves(*region, axis).into_iter().filter_map(|half| search.cell(half, depth + 1)))
            }
            None => {
                floor = floor.min(-urgency);
                failures += usize::from(-urgency < search.enough());
            }
        }
    }
    if floor < search.enough() && matches!(aim, Aim::Within(_)) {
        search.descend();
    }
    Finding { floor: floor.min(search.ceiling()), lowest: search.lowest }
}

impl Search<'_> {
    fn ceiling(&self) -> f64 {
        self.lowest.map_or(f64::INFINITY, |lowest| lowest.f)
    }

    /// A box with this floor needs no more work.
    fn enough(&self) -> f64 {
        match self.aim {
            Aim::Within(gap) => self.ceiling() - gap,
            Aim::Above(level) => level,
        }
    }

    fn try_point(&mut self, x: Point) {
        let Some(x) = self.evaluator.domain.nearest(x) else { return };
        self.effort += 100 + self.evaluator.subject.cost();
        // A plain value is only a hint, and a missing one may be a cusp on the edge of a root's domain.
        if self.evaluator.subject.value(&x) >= self.ceiling() {
            return;
        }
        self.effort += 8 * self.evaluator.subject.cost();
        self.lowest = self.evaluator.ceiling_at(x).filter(|found| found.f < self.ceiling()).or(self.lowest);
    }

    /// A cusp or a jump tends to lie at a round number, and may be low only right there.
    fn sample(&mut self, sides: &[Interval], is_flawed: bool) {
        self.try_point(middle_of_box(sides));
        if is_flawed {
            let decimal = |side: Interval| match side.width() {
                0.0 => side.lo,
                width => side.clamp(number::rounded_to(side.middle(), 10.0 * width)),
            };
            self.try_point(Point::from_fn(sides.len(), |axis| sides[axis].simplest()));
            self.try_point(Point::from_fn(sides.len(), |axis| decimal(sides[axis])));
        }
    }

    fn descend(&mut self) {
        let (evaluator, domain) = (self.evaluator, self.evaluator.domain);
        let Some(start) = self.lowest else { return };
        let steps = Point::from_fn(domain.n(), |axis| 1e-3 * domain.bounds[axis].width());
        let path = descend(start, steps, 1e-9, |x| domain.nearest(x), |x| evaluator.measure(x));
        self.try_point(path[path.len() - 1].x);
    }

    /// `None` if the box cannot hold a minimiser.
    fn cell(&mut self, mut region: Region, depth: u32) -> Option<Cell<Notes>> {
        let (subject, domain) = (self.evaluator.subject, self.evaluator.domain);
        let (program, n, whole) = (subject.program(), domain.n(), &domain.bounds);
        if !meets_domain(domain, &region[..n]) {
            return None;
        }
        if subject.heights.is_some() {
            let bound = subject.local_bound(&region[..n], self.ceiling())?;
            self.effort += 300 + bound.work;
            let notes = Notes { axis: widest(&region, whole, 0..n, SMALLEST_SHARE), is_flawed: true };
            return Some(Cell { region: Box::new(region), urgency: -bound.value, depth, notes });
        }
        let gradient = program.gradient(&region[..n]);
        let (slopes, is_flawed) = (gradient.slopes, gradient.flaw.is_some());
        let (mut floor, mut runs) = (gradient.value.lo, n + 2);
        if floor < self.enough() {
            floor = program.mean_value_floor(&region[..n], &gradient).map_or(floor, |mean| floor.max(mean));
        }
        if floor < self.enough() && (is_flawed || program.has_poles()) {
            let (closer, more_runs) = program.close_floor(&region[..n], whole, self.enough());
            (floor, runs) = (floor.max(closer), runs + more_runs);
        }
        self.effort += 300 + 4 * runs * program.cost();
        if floor > self.ceiling() {
            return None;
        }
        // Where f only rises or only falls along an axis, one face is as low as the box.
        if matches!(domain.shape, Shape::Box(_)) && domain.patchwork().is_none() && !is_flawed {
            for (side, slope) in region.iter_mut().zip(slopes).take(n).filter(|(_, slope)| !slope.straddles_zero()) {
                *side = Interval::point(if slope.lo >= 0.0 { side.lo } else { side.hi });
            }
        }
        let among = |is_wanted: &dyn Fn(usize) -> bool| {
            widest(&region, whole, (0..n).filter(|axis| is_wanted(*axis)), SMALLEST_SHARE)
        };
        let change = |axis: usize| slopes[axis].abs().hi * region[axis].width();
        let greatest = (0..n).map(change).fold(0.0, f64::max);
        let axis = match floor {
            f64::NEG_INFINITY if is_flawed => among(&|axis| change(axis) == greatest),
            // An axis across a flaw always seems to matter most, so the others are given turns.
            _ if is_flawed && depth % 3 == 2 => among(&|axis| !slopes[axis].is_zero()),
            _ => among(&|axis| change(axis) >= 0.5 * greatest).or_else(|| among(&|axis| !slopes[axis].is_zero())),
        };
        let is_plain_box = matches!(domain.shape, Shape::Box(_)) && domain.patchwork().is_none();
        // A box may stick out of any other domain along an axis that f ignores.
        let axis = if !is_plain_box && depth % 2 == 1 { among(&|_| true) } else { axis };
        Some(Cell { region: Box::new(region), urgency: -floor, depth, notes: Notes { axis, is_flawed } })
    }
}
