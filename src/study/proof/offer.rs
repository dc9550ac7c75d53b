//! Where f is undefined on part of the domain, finds a box on which it is defined.

use std::convert::Infallible;

use crate::base::{Interval, Point, Region, Watch, library, number};
use crate::domain::{Domain, Grid};
use crate::formula::{Flaw, Program};
use crate::search::{Cell, DepthFirst, Effort, Inquiry, Search, Step, growth};

use crate::study::{Refusal, Subject};

const MOST_SEEDS: usize = 6;
const MOST_PIECES_PER_CHECK: u64 = 24;
/// In the units of `Objective::cost`.
const EFFORT: u64 = 40_000_000;
/// A larger value leaves no room for the bound on a slope.
const LARGEST_TAME: f64 = 1e100;
/// A message places a point to one part in this many of the domain, if f is defined at every rounding of it.
const PLACE_PARTS: f64 = 1e6;

pub fn refuse_undefined(subject: &Subject, domain: &Domain, x: Point, watch: &Watch) -> Refusal {
    let resolution = shortest_resolution(subject, domain, x);
    if let Some(gap) = subject.gap_at(&x, resolution) {
        return gap;
    }
    let at = subject.place(&x, resolution);
    let cause = match subject.program().range(&Region::at(&x)).flaw {
        None | Some(Flaw::Overflow) => "overflows",
        Some(_) => "is undefined",
    };
    let mut message = format!("f {cause} at {at}");
    if subject.is_constrained() && subject.walls().is_none() {
        message += ", where the constraints hold";
    } else if !domain.contains(x) && domain.is_standard() {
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
    let mut resolutions = (3..16).map(|digits| domain.size() / library::powi(10.0, digits));
    let fails = |resolution: &f64| {
        !subject.program().value(&Point::from_fn(x.len(), |axis| number::rounded_to(x[axis], *resolution))).is_finite()
    };
    resolutions.find(fails).unwrap_or(domain.size() / PLACE_PARTS)
}

/// Grows boxes from a few points of a grid, and returns the largest.
fn defined_box(program: &Program, bounds: &[Interval], watch: &Watch) -> Option<Vec<Interval>> {
    // The ends of an offered box are multiples of these.
    let units = Point::from_fn(bounds.len(), |axis| number::power_of_ten_below(bounds[axis].width() / 30.0));
    let scales = Point::from_fn(bounds.len(), |axis| 500.0 * units[axis]);
    let snapped =
        |x: Point| Point::from_fn(x.len(), |axis| bounds[axis].clamp(number::rounded_to(x[axis], 1.001 * units[axis])));
    let grid = Grid::new(bounds, Grid::with_at_most(400, bounds).side + 1);
    let mut taming = Taming { program, bounds };
    let seeds: Vec<Point> = grid.nodes(1).map(snapped).filter(|x| taming.is_tame(&Region::at(x))).collect();

    let mut pieces_left = (watch.allows(EFFORT) / program.cost() / 8).max(500);
    let mut is_tame_in_pieces = |slab: &[Interval]| {
        let mut effort = Effort::new(MOST_PIECES_PER_CHECK.min(pieces_left), watch);
        let Ok(untamed) = Search::new(DepthFirst::new(), &mut effort).run_over(Region::new(slab), &mut taming);
        pieces_left = pieces_left.saturating_sub(effort.spent());
        untamed.is_none()
    };
    let stride = seeds.len().div_ceil(MOST_SEEDS).max(1);
    let chosen = seeds.iter().skip(stride / 2).step_by(stride);
    let grown = chosen.map(|seed| growth::grown(seed, bounds, &scales, &mut is_tame_in_pieces));
    let mut solid: Vec<Vec<Interval>> = grown.filter(|ranges| growth::is_solid(ranges)).collect();
    // Of equal boxes, the one on the positive side is to win.
    solid.reverse();
    growth::largest(solid)
}

/// Halves a box until every piece is tame. The effort is counted in pieces.
struct Taming<'a> {
    program: &'a Program,
    bounds: &'a [Interval],
}

impl Taming<'_> {
    /// Tame enough for a guaranteed run, not merely defined.
    fn is_tame(&self, region: &[Interval]) -> bool {
        let enclosure = self.program.range(region);
        enclosure.flaw.is_none() && enclosure.value.abs().hi < LARGEST_TAME
    }
}

impl Inquiry for Taming<'_> {
    type Notes = ();
    type Error = Infallible;

    fn examine(&mut self, cell: Cell<()>, _: &mut Effort) -> Option<Cell<()>> {
        Some(cell)
    }

    fn choose(&mut self, cell: &Cell<()>, effort: &mut Effort) -> Result<Step, Infallible> {
        effort.spend(1);
        if self.is_tame(&cell.region) {
            return Ok(Step::Drop);
        }
        Ok(cell.region.widest(self.bounds, 0.0, |_| true).map_or(Step::Stop, |axis| Step::Halve { axis }))
    }
}
