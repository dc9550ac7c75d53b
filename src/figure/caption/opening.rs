//! Captions for the building of the initial system. This is where most terms first appear.

use super::{Account, Teller};
use crate::base::number::{count, counted, short};
use crate::domain::Shape;
use crate::figure::Vocabulary;

impl Teller<'_> {
    pub(super) fn domain(&self) -> Account {
        let (domain, n) = (&self.record.domain, self.study.n());
        let sought = self.study.subject.kind().pick("f", "the set");
        let place = match &domain.shape {
            _ if n == 1 => "interval",
            Shape::Standard { .. } if n == 2 => "hexagon",
            Shape::Standard { .. } => "domain",
            Shape::Box(_) => "box",
            Shape::Disc { .. } => "disc",
        };
        let tiles = domain
            .tiling
            .as_ref()
            .map_or(String::new(), |tiling| format!(", which {} cover", counted(tiling.chosen.len(), "tile")));
        let premise = if self.record.iterations.is_empty() {
            String::new()
        } else if self.study.lipschitz.valid {
            format!("The method cannot see the picture: it knows only that no slope is steeper than {}.", self.slope())
        } else {
            format!("The method takes no slope to be steeper than {}, which is not proved here.", self.slope())
        };
        if self.study.subject.is_constrained() {
            return Account::new(
                "An exact penalty, which is not in the paper",
                format!("We seek the {} point of f that the constraints allow.", self.words.lowest),
                format!("The method sees f with walls round that region, and cones of slope {}.", self.slope()),
            );
        }
        Account::new(
            if tiles.is_empty() { "Definition 6.1" } else { "Remark 6.1" },
            format!("We seek the {} point of {sought} over this {place}{tiles}.", self.words.lowest),
            premise,
        )
    }

    pub(super) fn first_evaluations(&self) -> Account {
        let made = count(self.row().evaluations.len());
        let places = match self.record.domain.tiles().len() {
            1 if self.study.n() == 1 => "the two ends".to_owned(),
            1 if self.record.domain.is_standard() => format!("{made} corners of the domain"),
            1 => format!("{made} points on the edge of the domain"),
            _ => format!("corners of every tile, {made} in all"),
        };
        let how = self.study.subject.kind().pick("We evaluate f", "Bisecting the height finds the bottom of the set");
        let (best, Vocabulary { lowest, minimum, higher, .. }) = (self.height(self.record.best(0).f), self.words);
        Account::new(
            "Definition 6.1",
            format!("{how} at {places}."),
            if self.record.is_constrained {
                format!(
                    "Only allowed points count, and the best of those nearby has {best}: the {minimum} is no {higher}."
                )
            } else {
                format!("The {lowest} value so far, the best value, is {best}: the {minimum} is no {higher}.")
            },
        )
    }

    pub(super) fn first_cones(&self) -> Account {
        let Vocabulary { hangs, fall, minimum, .. } = self.words;
        Account::new(
            "Section 4",
            format!("From each value {hangs} a cone of slope {}.", self.slope()),
            format!(
                "To get inside one, f would have to {fall} faster than that, so {}the {minimum} is in none of them.",
                self.proviso()
            ),
        )
    }

    pub(super) fn initial_system(&self) -> Account {
        let row = self.row();
        let Vocabulary { minimum, above, under, pyramid, top, depth, .. } = self.words;
        let (rest, proviso) = (format!("What is {under} the best value and outside the cones"), self.proviso());
        let what = match (row.reduced, self.study.n()) {
            _ if row.kept == 0 => {
                format!("The cones reach {above} the best value everywhere, which a valid M rules out.")
            }
            (1, 1) => format!("{rest} is one triangle, the bracket: {proviso}the {minimum} is in it."),
            (1, 2) => format!("{rest} is one simplex, {pyramid} with a triangular {top}."),
            (1, _) => {
                format!(
                    "{rest} is one simplex, a pyramid of {} dimensions: {proviso}the {minimum} is in it.",
                    self.study.n() + 1
                )
            }
            (tiles, _) => format!(
                "Each tile gets a {}, and {} of the {} reach {under} the best value.",
                self.simplex(),
                count(row.kept),
                count(tiles)
            ),
        };
        Account::new("Proposition 6.1", what, format!("Its {depth}, the gap, is {}.", short(row.variation)))
    }
}
