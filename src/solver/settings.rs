//! The choices that shape a run.

use serde::{Deserialize, Serialize};

use crate::base::{Choice, number};
use crate::domain::Domain;

pub const DEFAULT_BUDGET: usize = 2_000_000;
pub const USUAL_EPS: f64 = 1e-3;

/// Simplexes and ticks are counted in 32 bits, and this many already fill a large machine.
const LARGEST_BUDGET: usize = 100_000_000;

/// M times the domain's size lies between this and its inverse, which leaves room for sums of heights.
const LARGEST_RISE: f64 = 1e290;

/// Automatic acceleration begins once a system holds more simplexes than this.
pub const SWITCH_SIZE: usize = 2_000;

/// What one iteration does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// Algorithm 3.1: reduce every simplex, then eliminate.
    #[default]
    Bisection,
    /// Section 5: ask only whether the midpoint of each simplex's axis is admissible.
    Midpoint,
    /// Reduce the deepest simplex only. For one variable this is Piyavskii-Shubert.
    Deepest,
    /// Reduce the deepest simplex of each connected region of tops.
    Basso,
    /// Evaluate where the envelope of round cones is lowest. For one or two variables.
    Mladineo,
    /// Evaluate where the user says. It is for the application, and [`minimise`](crate::minimise) refuses it.
    Manual,
}

impl Method {
    /// With n = 0, evaluating is the whole problem, so every method is ordinary bisection.
    pub(crate) fn in_dimension(self, n: usize) -> Self {
        if n == 0 { Self::Midpoint } else { self }
    }
}

impl Choice for Method {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("bisection", Self::Bisection),
        ("midpoint", Self::Midpoint),
        ("deepest", Self::Deepest),
        ("basso", Self::Basso),
        ("mladineo", Self::Mladineo),
        ("manual", Self::Manual),
        ("piyavskii", Self::Deepest),
    ];
}

/// When [`Method::Bisection`] leaves the paper's algorithm for complete reduction and local bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Acceleration {
    /// Once a system holds more than 2,000 simplexes.
    #[default]
    Auto,
    /// From the first iteration.
    On,
    /// Never.
    Off,
    /// The paper's steps if they can be followed by eye, and otherwise [`Self::On`]. That choice needs
    /// local bounds, so for a closure this is [`Self::Auto`].
    Legible,
}

impl Choice for Acceleration {
    const NAMES: &'static [(&'static str, Self)] =
        &[("auto", Self::Auto), ("on", Self::On), ("off", Self::Off), ("legible", Self::Legible)];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// M.
    pub slope: f64,
    pub eps: f64,
    pub method: Method,
    pub acceleration: Acceleration,
    /// Definition 4.4 to the letter. Table 4 was made without it.
    pub drop_nested: bool,
    pub max_iterations: Option<usize>,
    /// Counts every simplex made, since the record keeps them all.
    pub max_simplexes: usize,
}

impl Settings {
    pub fn new(slope: f64, eps: f64) -> Self {
        Self {
            slope,
            eps,
            method: Method::default(),
            acceleration: Acceleration::default(),
            drop_nested: false,
            max_iterations: None,
            max_simplexes: DEFAULT_BUDGET,
        }
    }

    pub fn check(&self, domain: &Domain) -> Result<(), String> {
        for (name, value) in [("M", self.slope), ("ε (eps)", self.eps)] {
            if !(value.is_finite() && value > 0.0) {
                return Err(format!("{name} must be positive and finite, not {}", number::exact(value)));
            }
        }
        let radius = domain.tiles()[0].radius.max(domain.cover.radius);
        let rises = 1.0 / LARGEST_RISE..LARGEST_RISE;
        if domain.n() > 0 && !(rises.contains(&(self.slope * radius)) && self.slope > rises.start) {
            return Err(format!(
                "M = {} is out of range: M times the domain's size overflows or underflows",
                number::significant(self.slope, 4)
            ));
        }
        if !(1..=LARGEST_BUDGET).contains(&self.max_simplexes) {
            return Err(format!("the simplex budget must be from 1 to {}", number::count(LARGEST_BUDGET)));
        }
        if self.method == Method::Mladineo && (domain.n() > 2 || (domain.n() == 2 && domain.tiling.is_some())) {
            return Err("Mladineo's method is for one or two variables, without tiles; try deepest".to_owned());
        }
        Ok(())
    }
}
