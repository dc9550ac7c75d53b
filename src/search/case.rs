//! One box before the rules of a search for a minimum.

use crate::base::{Interval, Region};
use crate::formula::Enclosure;

/// The heights against which a box is judged.
#[derive(Clone, Copy)]
pub struct Levels {
    /// The minimum is no higher, so a box with a floor above this goes.
    pub ceiling: f64,
    /// A floor as high as this is worth no more work.
    pub enough: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ruling {
    Keep,
    Discard,
}

/// May raise the floor of a case, narrow its box, or discard it.
pub type Rule<'a> = Box<dyn FnMut(&mut Case) -> Ruling + 'a>;

pub struct Case {
    pub region: Region,
    /// f is no lower at any point of the domain in the box.
    pub floor: f64,
    pub levels: Levels,
    /// Once a rule has worked it out.
    pub gradient: Option<Enclosure>,
    /// Whether the edge of a constraint may pass through it.
    pub is_cut: bool,
    /// How often the rules have run the formula on intervals.
    pub runs: usize,
}

impl Case {
    pub fn new(region: Region, floor: f64, levels: Levels) -> Self {
        Self { region, floor, levels, gradient: None, is_cut: false, runs: 0 }
    }

    /// Applies the rules in turn, until one disposes of the box.
    pub fn survives(&mut self, rules: &mut [Rule]) -> bool {
        rules.iter_mut().all(|rule| rule(self) == Ruling::Keep)
    }

    /// Takes a lower bound that cost `runs`.
    pub fn raise(&mut self, floor: f64, runs: usize) -> Ruling {
        self.floor = self.floor.max(floor);
        self.runs += runs;
        if self.floor > self.levels.ceiling { Ruling::Discard } else { Ruling::Keep }
    }

    /// For a box in which the constraints hold nowhere.
    pub fn forbid(&mut self) -> Ruling {
        self.floor = f64::INFINITY;
        Ruling::Discard
    }

    pub fn wants_higher_floor(&self) -> bool {
        self.floor < self.levels.enough
    }

    /// The gradient, if f has no flaw in the box.
    pub fn smooth_gradient(&self) -> Option<Enclosure> {
        self.gradient.filter(|gradient| gradient.flaw.is_none())
    }

    /// The widest of the axes along which f may change by `share` of the most that it may along any.
    pub fn steepest_axis(&self, whole: &[Interval], least_share: f64, share: f64) -> Option<usize> {
        let slopes = &self.gradient.as_ref()?.slopes;
        let change = |axis: usize| slopes[axis].abs().hi * self.region[axis].width();
        let greatest = (0..self.region.len()).map(change).fold(0.0, f64::max);
        self.region.widest(whole, least_share, |axis| change(axis) >= share * greatest)
    }
}
