//! What a run has proved and how, or what it has not and why, in words for a student.

use std::fmt::{self, Display, Formatter};

use super::values::Surface;
use super::{Code, Study};
use crate::base::{Interval, Point, Way, number};
use crate::domain::Shape;

/// A height is shown to this share of the spread that it must be told from, or of itself if that is finer.
const SHARE_OF_SPREAD: f64 = 0.01;
const SHARE_OF_HEIGHT: f64 = 1e-3;
/// Digits under this share of ε say nothing.
const FINEST_SHARE_OF_EPS: f64 = 1e-4;
/// Nor do those under this share of an unproved height, which may be next to a pole.
const FINEST_SHARE_UNPROVED: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// The bounds are proved, and every minimiser is in every bracket.
    Guaranteed,
    /// The last bounds are proved, but the brackets may have lost a minimiser.
    ValueProved,
    Unproved,
    /// f falls without limit.
    NoMinimum,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub strength: Strength,
    pub headline: &'static str,
    /// What is claimed and why, which constraints are active, and for which range.
    pub explanation: String,
}

impl Display for Verdict {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}. {}", self.headline, self.explanation)
    }
}

impl Study {
    /// It speaks of the user's own f, even when the run is on −f.
    pub fn verdict(&self) -> Verdict {
        let sense = self.subject.sense;
        let (strength, headline, explanation) = if self.record.status.is_none() {
            (Strength::Unproved, "Still running", "Nothing is claimed until the run is over.".to_owned())
        } else if let Some(warning) = self.warning(Code::NoMinimum) {
            (Strength::NoMinimum, sense.pick("No minimum", "No maximum"), warning.message.clone())
        } else if self.is_guaranteed() {
            (Strength::Guaranteed, "Fully proved", format!("{} {}", self.claim(), self.why_cones_are_safe()))
        } else if self.is_value_proved() {
            let how = format!(
                "A separate check with intervals proves this, but {}, so the steps shown may have lost a {}.",
                self.obstacle(),
                sense.pick("lowest point", "highest point")
            );
            (Strength::ValueProved, "Value proved", format!("{} {how}", self.claim()))
        } else {
            let [_, best] = self.answer_in_words(sense.pick([0, 1], [1, 0]));
            let found = format!("The {} value found is {best}.", sense.pick("lowest", "highest"));
            let doubt = format!("A {} one is not ruled out, since {}.", sense.pick("lower", "higher"), self.obstacle());
            (Strength::Unproved, "Not proved", format!("{found} {doubt}"))
        };
        let is_claim = strength != Strength::NoMinimum && self.record.status.is_some();
        let more = if is_claim { [self.bearings_in_words(), self.range_in_words()] } else { [None, None] };
        let explanation =
            [explanation].into_iter().chain(more.into_iter().flatten()).collect::<Vec<String>>().join(" ");
        Verdict { strength, headline, explanation }
    }

    /// Where the verdict holds.
    fn range_in_words(&self) -> Option<String> {
        let round = |name: &str, centre: &Point, radius: f64| {
            let centre: Vec<String> = centre.iter().map(|at| number::typeset(&number::significant(*at, 9))).collect();
            format!("the {name} of radius {} about ({})", number::significant(radius, 9), centre.join(", "))
        };
        let domain = &self.record.domain;
        let range = match &domain.shape {
            _ if self.n() == 0 => return None,
            Shape::Box(sides) => number::typeset(&self.subject.box_in_words(sides)).replace("<=", "≤"),
            Shape::Disc { centre, radius } => round(if self.n() > 2 { "ball" } else { "disc" }, centre, *radius),
            Shape::Standard { centre, radius } => round("standard domain", centre, *radius),
        };
        let tiles = if domain.patchwork().is_some() { "the chosen tiles of " } else { "" };
        let chosen = if self.problem.is_box_chosen { ", a range that the program chose" } else { "" };
        let outside = self.is_best_anywhere.then(|| {
            format!("; intervals show that nothing outside it is {}", self.subject.sense.pick("lower", "higher"))
        });
        Some(format!("This is for {tiles}{range}{chosen}{}.", outside.unwrap_or_default()))
    }

    /// "ε raised to 0.3", for the outputs that have no room for the warning.
    pub fn raised_eps_note(&self) -> Option<String> {
        self.warning(Code::EpsRaised).map(|_| format!("ε raised to {}", number::short(self.eps)))
    }

    /// ", f capped at 4.9", to follow M wherever the rows of a run are shown. Empty without a cap.
    pub fn cap_note(&self) -> String {
        let sense = self.subject.sense;
        let note =
            |cap: f64| format!(", f {} at {}", sense.pick("capped", "cut off below"), number::exact(sense.own(cap)));
        self.cap.map_or(String::new(), note)
    }

    fn answer_in_words(&self, order: [usize; 2]) -> [String; 2] {
        let sense = self.subject.sense;
        let ends = [self.lower_bound(), self.best().f].map(|height| sense.own(height));
        let words = self.bounds_in_words(Interval::new(ends[0].min(ends[1]), ends[0].max(ends[1])));
        order.map(|end| words[end].clone())
    }

    fn claim(&self) -> String {
        let [low, high] = self.answer_in_words([0, 1]);
        let what = match self.subject.surface() {
            Surface::Edge(_) => "The lowest height in the set",
            Surface::Graph(_) => self.subject.sense.pick("The minimum", "The maximum"),
        };
        format!("{what} lies between {low} and {high}.")
    }

    fn why_cones_are_safe(&self) -> String {
        let (sense, m) = (self.subject.sense, number::typeset(&number::exact(self.lipschitz.value)));
        let safe = format!("so no step can have lost a {} point.", sense.pick("lowest", "highest"));
        match (self.subject.surface(), self.cap) {
            (Surface::Edge(_), _) if self.n() == 0 => {
                "The set holds everything above that height, so no halving can have lost it.".to_owned()
            }
            (Surface::Edge(_), _) => {
                format!("Cones of slope M = {m} are steep enough for its edge, {safe}")
            }
            (Surface::Graph(_), None) if self.subject.is_constrained() => {
                format!("Cones of slope M = {m} are steep enough for f and the walls round the region, {safe}")
            }
            (Surface::Graph(_), Some(cap)) => format!(
                "Only where f is {} {} matters, and there cones of slope M = {m} are steep enough, {safe}",
                sense.pick("below", "above"),
                number::typeset(&number::exact(sense.own(cap)))
            ),
            (Surface::Graph(_), None) => format!("Cones of slope M = {m} are steep enough for f everywhere, {safe}"),
        }
    }

    /// Why there is no guarantee, as a clause.
    fn obstacle(&self) -> &'static str {
        let mut codes = self.warnings.iter().map(|warning| warning.code);
        let clause = |code: Code| match code {
            Code::MTooSmall => Some("f is steeper than the cones in places"),
            Code::MUnproved => Some("the cones could not be shown to be steep enough"),
            Code::SlopeUnbounded => Some("no limit on the steepness could be proved"),
            Code::LosesDigits => Some("rounding errors swamp the formula in places"),
            Code::OutsideDomain => Some("the best point lies outside the domain"),
            Code::NotAdmissible => Some("the set does not hold everything above its points"),
            Code::HeightRange => Some("the set's lowest point is outside the heights searched"),
            _ => None,
        };
        codes.find_map(clause).unwrap_or("the cones could not be shown to be steep enough")
    }

    /// The two ends of a bracket, for showing as bounds: the lower rounded down and the upper up.
    pub fn bounds_in_words(&self, bracket: Interval) -> [String; 2] {
        [(bracket.lo, Way::Down), (bracket.hi, Way::Up)].map(|(height, way)| {
            number::typeset(&number::exact(way.to_resolution(height, self.resolution_of(height, bracket.width()))))
        })
    }

    /// A height, with enough digits to tell it from others that are about `spread` apart.
    pub fn height_in_words(&self, value: f64, spread: f64) -> String {
        number::resolved(value, self.resolution_of(value, spread))
    }

    fn resolution_of(&self, value: f64, spread: f64) -> f64 {
        let wanted = (SHARE_OF_SPREAD * spread.max(self.eps)).min(SHARE_OF_HEIGHT * value.abs());
        let resolution = wanted.max(FINEST_SHARE_OF_EPS * self.eps);
        if self.lipschitz.valid || self.is_value_proved() {
            resolution
        } else {
            resolution.max(FINEST_SHARE_UNPROVED * value.abs())
        }
    }
}
