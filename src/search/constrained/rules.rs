//! What constraints add to the rules of a search.

use std::borrow::Cow;

use super::Constrained;
use super::linear::{self, Row};
use crate::base::{Interval, MAX_N, Point, Region};
use crate::formula::{Enclosure, Limit, Program};
use crate::search::{Case, Rule, Ruling, rules};

/// A target this many half sides away makes the nearest point the solution of a linear program, all but exactly.
const FAR: f64 = 1e6;

impl Constrained<'_> {
    /// Those that bound f from below over the region's part of a box, and keep every point under the ceiling.
    pub fn rules(&self) -> Vec<Rule<'_>> {
        vec![
            self.within_limits(),
            rules::interval_value(self.f, self.n()),
            rules::mean_value(self.f),
            lagrangian(self.f, &self.limits[..]),
        ]
    }

    /// Narrows the box round the points that each limit allows.
    pub(super) fn within_limits(&self) -> Rule<'_> {
        Box::new(|case| {
            case.runs += self.limits.len();
            case.is_cut = true;
            let has_room =
                |limit: &Limit| limit.program.narrow_where_defined(&mut case.region, limit.allowed()).is_some();
            if self.limits.iter().map(|limit| &**limit).all(has_room) { Ruling::Keep } else { case.forbid() }
        })
    }
}

/// A mean-value form: the value at the middle of a box, and the slopes all over it.
#[derive(Clone, Copy)]
struct Form {
    middle: Interval,
    slopes: [Interval; MAX_N + 1],
}

impl Form {
    const ZERO: Self = Self { middle: Interval::ZERO, slopes: [Interval::ZERO; MAX_N + 1] };

    fn of(program: &Program, gradient: &Enclosure, middle: &Point) -> Option<Self> {
        let form = Self { middle: program.sure_range(&Region::at(middle)), slopes: gradient.slopes };
        (gradient.flaw.is_none() && form.slopes.iter().chain([&form.middle]).all(|part| part.is_finite()))
            .then_some(form)
    }

    fn plus(mut self, weight: f64, other: &Self, n: usize) -> Self {
        self.middle = self.middle + other.middle.scaled(weight);
        (0..n).for_each(|axis| self.slopes[axis] = self.slopes[axis] + other.slopes[axis].scaled(weight));
        self
    }

    /// Over these offsets from the middle.
    fn range(&self, offsets: &[Interval]) -> Interval {
        offsets.iter().zip(self.slopes).fold(self.middle, |sum, (offset, slope)| sum + slope * *offset)
    }

    /// The slopes at the middle, for steps of half a side.
    fn normal(&self, offsets: &[Interval]) -> Point {
        Point::from_fn(offsets.len(), |axis| self.slopes[axis].middle() * offsets[axis].hi)
    }

    /// The band that holds the plane of `normal` wherever the limit holds.
    fn rows(&self, allowed: Interval, offsets: &[Interval]) -> [Row; 2] {
        let slack: f64 = offsets.iter().zip(self.slopes).map(|(offset, slope)| 0.5 * slope.width() * offset.hi).sum();
        Row::between(self.normal(offsets), allowed.lo - self.middle.hi - slack, allowed.hi - self.middle.lo + slack)
    }
}

/// Where the limits hold, f is no lower than f + Σ λ g, for any λ that is at least 0 for each inequality. With the
/// multipliers of the box's own linear program that sum is nearly level, and its mean-value form is tight.
///
/// It must come after [`rules::interval_value`].
pub fn lagrangian<'a>(f: &'a Program, limits: impl AsRef<[Cow<'a, Limit>]> + 'a) -> Rule<'a> {
    Box::new(move |case| {
        let (n, middle) = (case.region.len(), case.region.middle());
        let offsets: Region =
            case.region.iter().zip(middle.iter()).map(|(side, at)| *side - Interval::point(*at)).collect();
        let (mut forms, mut rows): (Vec<Form>, Vec<Row>) = Default::default();
        case.is_cut = false;
        for limit in limits.as_ref() {
            let gradient = limit.program.gradient(&case.region);
            case.runs += 1;
            if limit.is_equality || gradient.flaw.is_some() || gradient.value.hi >= 0.0 {
                case.is_cut = true;
                let Some(form) = Form::of(&limit.program, &gradient, &middle) else { continue };
                case.runs += 1;
                rows.extend(form.rows(limit.allowed(), &offsets));
                forms.push(form);
            }
        }
        if forms.is_empty() || !case.wants_higher_floor() {
            return Ruling::Keep;
        }
        rows.extend((0..n).flat_map(|axis| Row::between(Point::unit(n, axis), -1.0, 1.0)));
        let of_f = case.gradient.and_then(|gradient| Form::of(f, &gradient, &middle));
        let uphill = of_f.map_or(Point::zero(n), |form| form.normal(&offsets));
        let unit = Some(uphill.length() / FAR).filter(|unit| unit.is_normal()).unwrap_or(1.0);
        // An inequality's lower row is infinitely far, and so has no weight.
        let weights = linear::nearest(uphill.times(-1.0 / unit), &rows).weights;
        let multipliers = weights.chunks(2).map(|pair| unit * (pair[0] - pair[1]));
        let used = forms.iter().zip(multipliers).filter(|(_, multiplier)| multiplier.is_normal());
        let sum = used.fold(Form::ZERO, |sum, (form, multiplier)| sum.plus(multiplier, form, n));
        if sum.range(&offsets).lo > 0.0 {
            return case.forbid();
        }
        of_f.map_or(Ruling::Keep, |of_f| bound_and_narrow(case, &sum.plus(1.0, &of_f, n), &middle, &offsets))
    })
}

/// Along an axis on which the form surely slopes, only the low end of the side can be under the ceiling.
fn bound_and_narrow(case: &mut Case, form: &Form, middle: &Point, offsets: &Region) -> Ruling {
    if case.raise(form.range(offsets).lo, 1) == Ruling::Discard {
        return Ruling::Discard;
    }
    for axis in (0..offsets.len()).filter(|axis| case.levels.ceiling.is_finite() && !form.slopes[*axis].contains(0.0)) {
        let mut others = *offsets;
        others[axis] = Interval::ZERO;
        let room = Interval::new(f64::NEG_INFINITY, case.levels.ceiling) - form.range(&others);
        case.region[axis] =
            case.region[axis].meet((Interval::point(middle[axis]) + room / form.slopes[axis]).widened());
    }
    if case.region.iter().any(|side| side.is_empty()) { Ruling::Discard } else { Ruling::Keep }
}
