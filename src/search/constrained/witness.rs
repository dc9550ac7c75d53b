//! Proves that the region has a point at or next to a given one.

use super::linear::solve;
use super::local::LEAST_MARGIN;
use super::{Constrained, slope_at};
use crate::base::{Extremes, Interval, Point, Region, Sample, number};
use crate::formula::Limit;
use crate::formula::tree::Literal;

/// In the units of a coordinate: how far inside the inequalities to look, in turn.
const MARGINS: [f64; 4] = [4.0 * LEAST_MARGIN, 1e-12, 1e-10, 1e-8];
/// Equations are solved within this share of the margin.
const ROOT_SHARE: f64 = 0.25;
/// The shares of each side to which a point is rounded, in case the limits hold exactly there.
const ROUNDINGS: [f64; 2] = [1e-5, 1e-9];
/// A value that is known no better than to this share of itself is worked out with `MORE_BITS`.
const SHARP_SHARE: f64 = 1e-11;
const MORE_BITS: usize = 128;

impl Constrained<'_> {
    /// A point within rounding of one that is proved to be in the region, and a height that f is sure not to exceed there.
    pub fn proved_near(&self, x: Point) -> Option<Sample> {
        let x = self.project(x)?;
        let rounded = |share: f64| {
            Point::from_fn(x.len(), |axis| {
                self.whole[axis].clamp(number::rounded_to(x[axis], share * self.whole[axis].width())) + 0.0
            })
        };
        // Equations that repeat or touch each other can be proved only where they hold to the last bit.
        let binary = |share: f64| {
            let unit = Interval::new(0.5 * share, share)
                .scaled(self.whole.iter().map(|side| side.width()).fold(f64::INFINITY, f64::min))
                .simplest();
            Point::from_fn(x.len(), |axis| self.whole[axis].clamp((x[axis] / unit).round() * unit))
        };
        let (tidy, value) = (rounded(ROUNDINGS[0]), self.f.value(&x));
        let is_as_low = self.f.value(&tidy) <= value + 4.0 * MARGINS[0] * value.abs();
        [is_as_low.then_some(tidy), Some(x)]
            .into_iter()
            .flatten()
            .find_map(|x| self.exactly_at(x))
            .or_else(|| MARGINS.into_iter().find_map(|margin| self.with_margin(x, margin)))
            .or_else(|| {
                ROUNDINGS
                    .into_iter()
                    .rev()
                    .flat_map(|share| [rounded(share), binary(share)])
                    .find_map(|x| self.exactly_at(x))
            })
    }

    fn exactly_at(&self, x: Point) -> Option<Sample> {
        let point = Region::at(&x);
        if !self.limits.iter().all(|limit| holds_on(limit, &point)) {
            return None;
        }
        let mut value = self.f.sure_range(&point);
        if !(value.is_finite() && value.width() <= SHARP_SHARE * value.abs().lo.max(1.0)) {
            // With more digits, a coordinate may stand for the decimal that shows it.
            let blurred = |at: &f64| {
                if Literal::shown(*at).is_exact() { Interval::point(*at) } else { Interval::point(*at).widened() }
            };
            let around: Region = x.iter().map(blurred).collect();
            if self.limits.iter().all(|limit| holds_on(limit, &around)) {
                value = self.f.precise_value(&x, MORE_BITS).unwrap_or(value);
            }
        } else {
            value = value.meet(self.f.range(&point).value);
        }
        value.is_finite().then_some(Sample { x, f: value.hi })
    }

    fn with_margin(&self, x: Point, margin: f64) -> Option<Sample> {
        let x = self.move_inside(x, Some(margin))?;
        let equations: Vec<&Limit> =
            self.limits.iter().map(|limit| &**limit).filter(|limit| limit.is_equality).collect();
        if equations.is_empty() {
            return self.exactly_at(x);
        }
        let (axes, units, mut region) = (self.pivots(&equations, &x)?, self.units_at(&x), Region::at(&x));
        for axis in &axes {
            region[*axis] = Interval::around(x[*axis], ROOT_SHARE * margin * units[*axis]).meet(self.whole[*axis]);
        }
        let has_root = match (&equations[..], &axes[..]) {
            ([equation], [axis]) => changes_sign(equation, region, *axis),
            _ => passes_krawczyk(&equations, &region, &axes, &x),
        };
        let value = self.f.sure_range(&region);
        let is_inside = self.limits.iter().all(|limit| limit.is_equality || holds_on(limit, &region));
        (has_root && is_inside && value.is_finite()).then_some(Sample { x, f: value.hi })
    }

    /// A variable for each equation to be solved for, by elimination with the largest pivot.
    fn pivots(&self, equations: &[&Limit], x: &Point) -> Option<Vec<usize>> {
        let units = self.units_at(x);
        let in_units = |slope: Point| Point::from_fn(x.len(), |axis| slope[axis] * units[axis]);
        let mut rows: Vec<Point> = equations.iter().map(|equation| in_units(slope_at(&equation.program, x))).collect();
        let mut axes: Vec<usize> = Vec::new();
        while let Some(row) = rows.pop() {
            let axis = (0..x.len()).filter(|axis| !axes.contains(axis)).greatest_by(|axis| row[*axis].abs())?;
            rows.iter_mut().for_each(|other| *other = other.moved(&row, -other[axis] / row[axis]));
            axes.push(axis);
        }
        Some(axes)
    }
}

fn holds_on(limit: &Limit, region: &[Interval]) -> bool {
    let enclosure = limit.program.range(region);
    enclosure.flaw.is_none() && enclosure.value.meet(limit.allowed()) == enclosure.value
}

/// Along a segment on which it is continuous.
fn changes_sign(equation: &Limit, segment: Region, axis: usize) -> bool {
    let [first, last] = [segment[axis].lo, segment[axis].hi].map(|end| {
        let mut point = segment;
        point[axis] = Interval::point(end);
        equation.program.sure_range(&point)
    });
    equation.program.sure_range(&segment).is_finite()
        && ((first.hi <= 0.0 && last.lo >= 0.0) || (first.lo >= 0.0 && last.hi <= 0.0))
}

/// Krawczyk's test: if a Newton step takes the whole box into its own inside, the equations have a root there.
fn passes_krawczyk(equations: &[&Limit], region: &Region, axes: &[usize], x: &Point) -> bool {
    let count = axes.len();
    let gradients: Vec<_> = equations.iter().map(|equation| equation.program.gradient(region)).collect();
    let values: Vec<Interval> = equations.iter().map(|equation| equation.program.sure_range(&Region::at(x))).collect();
    let columns: Vec<Point> =
        axes.iter().map(|axis| Point::from_fn(count, |row| gradients[row].slopes[*axis].middle())).collect();
    let lands_inside = |(k, axis): (usize, &usize)| {
        let inverse = solve(&columns, Point::unit(count, k));
        let combined = |part: &dyn Fn(usize) -> Interval| {
            (0..count).fold(Interval::ZERO, |sum, row| sum + part(row).scaled(inverse[row]))
        };
        let offset = |axis: usize| region[axis] - Interval::point(x[axis]);
        let left_over = |(j, other): (usize, &usize)| {
            (Interval::point(f64::from(j == k)) - combined(&|row| gradients[row].slopes[*other])) * offset(*other)
        };
        let image = axes
            .iter()
            .enumerate()
            .map(left_over)
            .fold(Interval::point(x[*axis]) - combined(&|row| values[row]), |sum, part| sum + part);
        super::is_finite(&inverse) && region[*axis].lo < image.lo && image.hi < region[*axis].hi
    };
    gradients.iter().all(|gradient| gradient.flaw.is_none()) && axes.iter().enumerate().all(lands_inside)
}
