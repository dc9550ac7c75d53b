//! Where f is undefined on part of the domain, finds a box on which it is defined.

use crate::base::{Interval, Point, Watch, number};
use crate::domain::{Domain, grid_node};
use crate::formula::{Flaw, Program};
use crate::study::Refusal;
use crate::study::Subject;
use crate::study::values::survey::grid_side;

const MOST_SEEDS: usize = 6;
const MOST_PIECES_PER_CHECK: usize = 24;
const EFFORT: usize = 40_000_000;

pub fn refuse_undefined(subject: &Subject, domain: &Domain, x: Point, watch: &Watch) -> Refusal {
    let resolution = shortest_resolution(subject, domain, x);
    if let Some(gap) = subject.gap_at(&x, resolution) {
        return gap;
    }
    let at = subject.place(&x, resolution);
    let point = Interval::box_at(&x);
    let cause = match subject.program().range(&point).flaw {
        None | Some(Flaw::Overflow) => "overflows",
        Some(_) => "is undefined",
    };
    let mut message = format!("f {cause} at {at}");
    if !domain.contains(x) && domain.is_standard() {
        message += ", where the method evaluates it although it is outside the standard domain";
    }
    let offer = tame_box(subject, domain, watch);
    if let Some(ranges) = &offer {
        message += &format!("; it is defined on the box {}", as_typed(ranges));
    }
    Refusal::Undefined { message, offer }
}

/// A box with round ends, within the bounds of the domain, on which a run would be guaranteed.
pub fn tame_box(subject: &Subject, domain: &Domain, watch: &Watch) -> Option<Vec<Interval>> {
    let round = |range: &Interval| {
        let [lo, hi] = [range.lo, range.hi].map(|end| number::rounded_to(end, range.width() / 100.0));
        if domain.is_standard() { Interval::new(lo, hi) } else { *range }
    };
    defined_box(subject.program(), &domain.bounds.iter().map(round).collect::<Vec<Interval>>(), watch)
}

/// As `--box` takes it.
pub fn as_typed(ranges: &[Interval]) -> String {
    let side = |range: &Interval| format!("{}:{}", number::exact(range.lo), number::exact(range.hi));
    ranges.iter().map(side).collect::<Vec<String>>().join(",")
}

/// The coarsest rounding of `x` at which f is still undefined.
fn shortest_resolution(subject: &Subject, domain: &Domain, x: Point) -> f64 {
    let resolutions = (3..16).map(|digits| domain.size() / 10f64.powi(digits));
    let fails = |resolution: &f64| {
        !subject.program().value(&Point::from_fn(x.len(), |axis| number::rounded_to(x[axis], *resolution))).is_finite()
    };
    resolutions.into_iter().find(fails).unwrap_or(1e-6 * domain.size())
}

/// Grows boxes from a few points of a grid, and returns the largest.
fn defined_box(program: &Program, bounds: &[Interval], watch: &Watch) -> Option<Vec<Interval>> {
    let mut search = Search { program, bounds, checks_left: (EFFORT / program.cost() / 8).max(500), watch };
    let side = grid_side(400, bounds.len()) + 1;
    let nodes = (0..side.pow(bounds.len() as u32)).map(|index| grid_node(bounds, side, index));
    let seeds: Vec<Vec<Interval>> = nodes.map(|x| search.snapped(x)).filter(|seed| is_tame(program, seed)).collect();
    let stride = seeds.len().div_ceil(MOST_SEEDS).max(1);
    let grown = seeds.into_iter().skip(stride / 2).step_by(stride).map(|seed| search.grown(seed));
    let volume = |ranges: &[Interval]| {
        ranges.iter().zip(bounds).map(|(part, whole)| part.width() / whole.width()).product::<f64>()
    };
    grown.filter(|ranges| volume(ranges) > 0.0).max_by(|a, b| volume(a).total_cmp(&volume(b)))
}

/// Tame enough for a guaranteed run, not merely defined.
fn is_tame(program: &Program, region: &[Interval]) -> bool {
    let enclosure = program.range(region);
    enclosure.flaw.is_none() && enclosure.value.abs().hi < 1e100
}

struct Search<'a> {
    program: &'a Program,
    bounds: &'a [Interval],
    checks_left: usize,
    watch: &'a Watch,
}

impl Search<'_> {
    /// The sides of an offered box are multiples of this, so that they are round numbers.
    fn unit(&self, axis: usize) -> f64 {
        number::power_of_ten_below(self.bounds[axis].width() / 30.0)
    }

    fn snap(&self, axis: usize, value: f64) -> f64 {
        self.bounds[axis].clamp(number::rounded_to(value, 1.001 * self.unit(axis)))
    }

    fn snapped(&self, x: Point) -> Vec<Interval> {
        (0..x.len()).map(|axis| Interval::point(self.snap(axis, x[axis]))).collect()
    }

    fn grown(&mut self, mut ranges: Vec<Interval>) -> Vec<Interval> {
        for units in [32.0, 8.0, 2.0, 1.0] {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for (axis, sign) in (0..ranges.len()).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                    let from = if sign < 0.0 { ranges[axis].lo } else { ranges[axis].hi };
                    let to = self.snap(axis, from + sign * units * self.unit(axis));
                    let mut slab = ranges.clone();
                    slab[axis] = Interval::spanning([from, to]);
                    if !ranges[axis].contains(to) && self.is_tame_in_pieces(slab) {
                        ranges[axis] = ranges[axis].hull(Interval::point(to));
                        grew = true;
                    }
                }
            }
        }
        ranges
    }

    fn is_tame_in_pieces(&mut self, region: Vec<Interval>) -> bool {
        let mut pending = vec![region];
        for _ in 0..MOST_PIECES_PER_CHECK.min(self.checks_left) {
            let Some(piece) = pending.pop() else { return !self.watch.is_cancelled() };
            self.checks_left -= 1;
            if !is_tame(self.program, &piece) {
                let share = |axis: &usize| piece[*axis].width() / self.bounds[*axis].width();
                let axis = (0..piece.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0);
                pending.extend(piece[axis].halves().map(|half| [&piece[..axis], &[half], &piece[axis + 1..]].concat()));
            }
        }
        false
    }
}
