//! What is known of the minimum at a step: its bounds, and at the end its value and its place.

use crate::base::number::{self, count};
use crate::figure::Vocabulary;
use crate::figure::scene::Scene;
use crate::study::{Site, Strength, Study};

/// A value is given alone if the bracket leaves it this sure, as a share of its size or of 1. Else its bounds are.
const SURE_ENOUGH: f64 = 0.011;

#[derive(Clone, Debug, PartialEq)]
pub struct Standing {
    /// "The minimum is".
    lead: String,
    /// "between 1.2 and 1.3".
    pub bounds: String,
    /// At the end, the digits that the bounds leave no doubt of.
    value: Option<String>,
    places: Vec<String>,
    /// Where no well is known to be the answer, the place is only that of the best value.
    is_best_point: bool,
}

impl Standing {
    /// `None` unless this step ends a run that the method made.
    pub fn of_answer(study: &Study, scene: &Scene) -> Option<Self> {
        if scene.is_last(study) && !study.is_manual() { Self::of(study, scene) } else { None }
    }

    /// `None` before there is a bracket, once it is empty, and if there is no minimum.
    pub fn of(study: &Study, scene: &Scene) -> Option<Self> {
        let row = study.record.iterations.get(scene.completed.checked_sub(1)?)?;
        if row.kept == 0 || study.verdict().strength == Strength::NoMinimum {
            return None;
        }
        let (heights, sense, is_final) = (scene.bracket?, study.subject.sense, scene.is_last(study));
        let [low, high] = study.bounds_in_words(sense.pick(heights, -heights));
        // A separate proof vouches only for the last bounds.
        let verb = if study.is_guaranteed() || (is_final && study.is_value_proved()) { "is" } else { "seems to be" };
        let mut standing = Self {
            lead: format!("The {} {verb}", Vocabulary::of(sense).minimum),
            bounds: if low == high { high } else { format!("between {low} and {high}") },
            value: None,
            places: Vec::new(),
            is_best_point: false,
        };
        if !is_final {
            return Some(standing);
        }
        let sites = study.sites();
        let lowest = sites.first().map_or(heights.middle(), |site| heights.clamp(site.well.at.f));
        let unit = 10.0 * number::power_of_ten_below(heights.width().max(0.01 * study.eps));
        if unit <= SURE_ENOUGH * lowest.abs().max(1.0) && (unit <= lowest.abs() || heights.width() < study.eps) {
            standing.value = Some(number::to_last_digit(sense.own(lowest), unit));
        }
        standing.places = sites.iter().map(|site| site_in_words(study, site)).collect();
        if sites.is_empty() && study.n() > 0 {
            standing.is_best_point = true;
            standing.places.push(study.subject.place(&study.best().x, study.x_resolution()));
        }
        Some(standing)
    }

    /// Whether the sentence gives a value in place of the bounds.
    pub fn has_value(&self) -> bool {
        self.value.is_some()
    }

    /// With no full stop. Places beyond the first `most` are only counted.
    pub fn sentence(&self, most: usize) -> String {
        format!("{} {}", self.lead, self.facts(most))
    }

    /// From the whole of it down to the least that still answers the question.
    pub fn wordings(&self) -> impl Iterator<Item = String> {
        let counts = (1..=self.places.len().clamp(1, 12)).rev();
        counts.flat_map(|most| [self.sentence(most), self.facts(most)])
    }

    fn facts(&self, most: usize) -> String {
        let value = self.value.as_ref().unwrap_or(&self.bounds);
        let mut places: Vec<String> = self.places.iter().take(most).cloned().collect();
        match self.places.len() - places.len() {
            0 => {}
            1 => places.push("one more place".to_owned()),
            more => places.push(format!("{} more places", count(more))),
        }
        match &places[..] {
            [] => value.clone(),
            [best] if self.is_best_point => format!("{value}; the best point is {best}"),
            _ => format!("{value}, at {}", number::listed(&places)),
        }
    }
}

fn site_in_words(study: &Study, site: &Site<'_>) -> String {
    let digits = |axis: usize| number::to_last_digit(site.well.at.x[axis], site.resolution[axis]);
    let place = match study.n() {
        1 => format!("{} = {}", study.subject.variable_name(0), digits(0)),
        n => format!("({})", (0..n).map(digits).collect::<Vec<String>>().join(", ")),
    };
    let Some(floor) = &site.well.floor else { return place };
    let kind = match study.n() {
        1 => "stretch",
        _ if floor.is_curve() => "curve",
        _ => "region",
    };
    format!("every point of a {kind} through {place}")
}
