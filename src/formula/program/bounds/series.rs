//! Short sums of powers of a distance t, with intervals for factors.
//!
//! At each point a series is exactly its function, for some factors in those intervals. Equal
//! leading terms cancel, as they do in 1 − cos t, where plain intervals would only widen.

use std::f64::consts::E;

use super::unary::size_power;
use crate::base::Interval;
use crate::formula::program::Binary;
use crate::formula::program::unary::{Symmetry, Unary};

const MOST_TERMS: usize = 6;
const TAYLOR_DEGREE: usize = 5;
/// Orders are small multiples of this, so that they add exactly.
const ORDER_UNIT: f64 = 1.0 / 64.0;
const LARGEST_ORDER: f64 = 1024.0;
/// ln t is bounded by a multiple of t to minus this power.
const LOGARITHM_ORDER: f64 = 1.0 / 16.0;

#[derive(Clone, Copy)]
struct Term {
    order: f64,
    factor: Interval,
}

/// Terms of rising order, none of which is zero.
#[derive(Clone)]
pub struct Series(Vec<Term>);

/// The range of t, which is not negative.
#[derive(Clone, Copy)]
pub struct Distance(pub Interval);

impl Series {
    fn term(order: f64, factor: Interval) -> Self {
        Self(if factor.is_zero() { Vec::new() } else { vec![Term { order, factor }] })
    }

    pub fn constant(value: Interval) -> Self {
        Self::term(0.0, value)
    }

    /// `start + slope * t`.
    pub fn line(start: f64, slope: f64) -> Self {
        Self([Self::constant(Interval::point(start)).0, Self::term(1.0, Interval::point(slope)).0].concat())
    }

    fn order(&self) -> f64 {
        self.0.first().map_or(0.0, |term| term.order)
    }

    /// Times `factor` and t to the power `order`.
    fn times_term(&self, order: f64, factor: Interval) -> Self {
        let terms = self.0.iter().map(|term| Term { order: term.order + order, factor: term.factor * factor });
        Self(terms.filter(|term| !term.factor.is_zero()).collect())
    }

    /// Without the leading power of t.
    fn unit(&self) -> Self {
        self.times_term(-self.order(), Interval::ONE)
    }
}

impl Distance {
    fn power(self, order: f64) -> Interval {
        if order.fract() == 0.0 { self.0.powi(order as i32) } else { size_power(self.0, Interval::point(order)) }
    }

    pub fn range(self, series: &Series) -> Interval {
        let term = self.folded(&series.0);
        term.factor * self.power(term.order)
    }

    /// Several terms as one of the first's order, by Horner's rule.
    fn folded(self, terms: &[Term]) -> Term {
        let fold = |rest: Term, term: Term| Term {
            factor: term.factor + rest.factor * self.power(rest.order - term.order),
            ..term
        };
        terms.iter().copied().rev().reduce(fold).unwrap_or(Term { order: 0.0, factor: Interval::ZERO })
    }

    fn tidy(self, mut terms: Vec<Term>) -> Series {
        terms.sort_by(|a, b| a.order.total_cmp(&b.order));
        let alike = terms.chunk_by(|a, b| a.order == b.order).map(|alike| self.folded(alike));
        let mut terms: Vec<Term> = alike.filter(|term| !term.factor.is_zero()).collect();
        if terms.len() > MOST_TERMS {
            terms[MOST_TERMS - 1] = self.folded(&terms[MOST_TERMS - 1..]);
            terms.truncate(MOST_TERMS);
        }
        Series(terms)
    }

    fn sum(self, a: &Series, b: &Series) -> Series {
        self.tidy([&a.0[..], &b.0[..]].concat())
    }

    fn product(self, a: &Series, b: &Series) -> Series {
        self.tidy(b.0.iter().flat_map(|term| a.times_term(term.order, term.factor).0).collect())
    }

    /// `None` where no rule does better than plain intervals.
    pub fn binary(self, binary: Binary, a: &Series, b: &Series) -> Option<Series> {
        let series = match binary {
            Binary::Add => self.sum(a, b),
            Binary::Subtract => self.sum(a, &b.times_term(0.0, -Interval::ONE)),
            Binary::Multiply => self.product(a, b),
            Binary::Divide => self.product(a, &self.unary(Unary::IntegerPower(-1), b)?),
            Binary::Power => self.unary(Unary::Exp, &self.product(&self.logarithm(a)?, b))?,
            Binary::Min | Binary::Max | Binary::Atan2 => return None,
        };
        series.0.iter().all(|term| term.order.abs() <= LARGEST_ORDER).then_some(series)
    }

    pub fn unary(self, unary: Unary, x: &Series) -> Option<Series> {
        let whole = |power: i32| if power % 2 == 0 { Symmetry::Even } else { Symmetry::Odd };
        let series = match unary {
            Unary::Scale(factor) => Some(x.times_term(0.0, factor.bounds)),
            Unary::Shift(offset) => Some(self.sum(x, &Series::constant(offset.bounds))),
            Unary::Square => self.real_power(x, Interval::point(2.0), Symmetry::Even),
            Unary::IntegerPower(power) => self.real_power(x, Interval::point(power.into()), whole(power)),
            Unary::RealPower(power, symmetry) => self.real_power(x, power.bounds, symmetry),
            Unary::Sqrt => self.real_power(x, Interval::point(0.5), Symmetry::Undefined),
            Unary::Abs => self.real_power(x, Interval::ONE, Symmetry::Even),
            Unary::Ln => self.logarithm(x),
            Unary::Exp | Unary::Sin | Unary::Cos | Unary::Sinh | Unary::Cosh => {
                self.taylor(x, TAYLOR_DEGREE, |k, at| Some(derivative(unary, k, at) / factorial(k)))
            }
            _ => self.taylor(x, 1, |k, at| {
                let value = unary.range(at);
                unary.flaw(at, value).is_none().then(|| if k == 0 { value } else { unary.slope(at, value) })
            }),
        };
        series.or_else(|| Some(Series::constant(unary.range(self.range(x)))))
    }

    /// Taylor's theorem about the constant term. `coefficient(k, at)` holds the k-th derivative over k!.
    fn taylor(
        self,
        x: &Series,
        degree: usize,
        coefficient: impl Fn(usize, Interval) -> Option<Interval>,
    ) -> Option<Series> {
        let (centre, step) = match x.0.split_first() {
            Some((first, _)) if first.order < 0.0 => return None,
            Some((first, rest)) if first.order == 0.0 => (first.factor, Series(rest.to_vec())),
            _ => (Interval::ZERO, x.clone()),
        };
        let remainder = Series::constant(coefficient(degree, centre.hull(self.range(x)))?);
        let horner =
            |sum: Series, k| Some(self.sum(&self.product(&sum, &step), &Series::constant(coefficient(k, centre)?)));
        (0..degree).rev().try_fold(remainder, horner)
    }

    fn real_power(self, x: &Series, power: Interval, symmetry: Symmetry) -> Option<Series> {
        let unit = x.unit();
        let (inner, outer) = match (self.range(&unit), symmetry) {
            (range, _) if range.lo > 0.0 => (1.0, 1.0),
            (range, Symmetry::Even) if range.hi < 0.0 => (-1.0, 1.0),
            (range, Symmetry::Odd) if range.hi < 0.0 => (-1.0, -1.0),
            _ => return None,
        };
        let binomial = |k: usize, at: Interval| {
            let lowered = |by: usize| power - Interval::point(by as f64);
            let falling = (0..k).map(lowered).fold(Interval::ONE, |product, factor| product * factor);
            (at.lo > 0.0).then(|| falling / factorial(k) * size_power(at, lowered(k)))
        };
        let series = self.taylor(&unit.times_term(0.0, Interval::point(inner)), TAYLOR_DEGREE, binomial)?;
        // What is left over from a whole number of units stays in the factor.
        let exponent = power.scaled(x.order());
        let order = (exponent.abs().lo / ORDER_UNIT).floor().copysign(exponent.lo) * ORDER_UNIT;
        let rest = size_power(self.0, exponent - Interval::point(order));
        (order.abs() <= LARGEST_ORDER).then(|| series.times_term(order, rest.scaled(outer)))
    }

    fn logarithm(self, x: &Series) -> Option<Series> {
        let coefficient = |k: usize, at: Interval| {
            let signed = Interval::point(if k % 2 == 1 { k as f64 } else { -(k as f64) });
            (at.lo > 0.0).then(|| if k == 0 { Unary::Ln.range(at) } else { at.powi(-(k as i32)) / signed })
        };
        let of_unit = self.taylor(&x.unit(), TAYLOR_DEGREE, coefficient)?;
        // t^a ln t is never below −1/(a e).
        let least = -1.001 / (LOGARITHM_ORDER * E);
        let damped = (self.power(LOGARITHM_ORDER) * Unary::Ln.range(self.0)).max(Interval::point(least));
        Some(self.sum(&of_unit, &Series::term(-LOGARITHM_ORDER, damped.scaled(x.order()))))
    }
}

fn factorial(k: usize) -> Interval {
    Interval::point((1..=k).product::<usize>() as f64)
}

/// The k-th derivative of a function whose derivatives come round again.
fn derivative(unary: Unary, k: usize, at: Interval) -> Interval {
    match (unary, k % 4) {
        (Unary::Sin, 0) | (Unary::Cos, 3) => at.sin(),
        (Unary::Sin, 1) | (Unary::Cos, 0) => at.cos(),
        (Unary::Sin, 2) | (Unary::Cos, 1) => -at.sin(),
        (Unary::Sin | Unary::Cos, _) => -at.cos(),
        (Unary::Sinh, 1 | 3) => Unary::Cosh.range(at),
        (Unary::Cosh, 1 | 3) => Unary::Sinh.range(at),
        _ => unary.range(at),
    }
}
