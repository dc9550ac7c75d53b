//! Polynomials with exact coefficients, in unknowns that stand for whatever is not a polynomial.

use std::collections::BTreeMap;

use super::ratio::Ratio;

/// A larger one is given up on.
const MOST_TERMS: usize = 64;

/// The number of a variable, of π, or of some call such as `sin(x)`.
pub type Unknown = usize;

/// The power of each unknown that appears, which may be negative.
pub type Monomial = BTreeMap<Unknown, i32>;

/// No coefficient is 0, so equal polynomials compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    pub terms: BTreeMap<Monomial, Ratio>,
}

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Ratio) -> Self {
        Self { terms: (coefficient != Ratio::ZERO).then_some((monomial, coefficient)).into_iter().collect() }
    }

    pub fn constant(value: Ratio) -> Self {
        Self::term(Monomial::new(), value)
    }

    pub fn whole(value: i128) -> Self {
        Self::constant(Ratio::whole(value))
    }

    pub fn unknown(unknown: Unknown) -> Self {
        Self::term([(unknown, 1)].into(), Ratio::ONE)
    }

    /// The c for which this is c times `other`, which is not 0.
    pub fn ratio_to(&self, other: &Self) -> Option<Ratio> {
        let (monomial, coefficient) = other.terms.first_key_value()?;
        let ratio = self.terms.get(monomial).unwrap_or(&Ratio::ZERO).times(coefficient.power(-1)?)?;
        (other.scaled(ratio)? == *self).then_some(ratio)
    }

    pub fn as_ratio(&self) -> Option<Ratio> {
        self.ratio_to(&Self::whole(1))
    }

    pub fn scaled(&self, factor: Ratio) -> Option<Self> {
        self.times(&Self::constant(factor))
    }

    fn add(&mut self, monomial: Monomial, coefficient: Ratio) -> Option<()> {
        let sum = self.terms.remove(&monomial).unwrap_or(Ratio::ZERO).plus(coefficient)?;
        self.terms.extend((sum != Ratio::ZERO).then_some((monomial, sum)));
        (self.terms.len() <= MOST_TERMS).then_some(())
    }

    pub fn plus(mut self, other: &Self) -> Option<Self> {
        other.terms.iter().try_for_each(|(monomial, coefficient)| self.add(monomial.clone(), *coefficient))?;
        Some(self)
    }

    pub fn minus(self, other: &Self) -> Option<Self> {
        self.plus(&other.scaled(Ratio::whole(-1))?)
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let mut monomial = left.clone();
                for (unknown, power) in right {
                    let sum = monomial.remove(unknown).unwrap_or(0).checked_add(*power)?;
                    monomial.extend((sum != 0).then_some((*unknown, sum)));
                }
                product.add(monomial, a.times(*b)?)?;
            }
        }
        Some(product)
    }

    /// The reciprocal, if there is just one term.
    pub fn inverse(&self) -> Option<Self> {
        let [(monomial, coefficient)] = Vec::from_iter(&self.terms)[..] else { return None };
        let inverse = monomial.iter().map(|(unknown, power)| Some((*unknown, power.checked_neg()?)));
        Some(Self::term(inverse.collect::<Option<Monomial>>()?, coefficient.power(-1)?))
    }
}
