//! Captions for the building of the initial system.

use super::Teller;
use crate::base::number::{count, counted, short};
use crate::domain::Shape;
use crate::record::Stage;

impl Teller<'_> {
    pub(super) fn domain(&self) -> Vec<String> {
        let (domain, n) = (&self.record.domain, self.study.n());
        let cell =
            ["point", "interval", "hexagon", "rhombic dodecahedron"].get(n).copied().unwrap_or("standard domain");
        let sought =
            if self.study.subject.heights.is_some() { "lowest point of the set" } else { "global minimum of f" };
        let place = match &domain.shape {
            Shape::Standard { radius, .. } => format!("this {cell} of radius {} (Definition 6.1)", short(*radius)),
            _ if n == 1 => "this interval".to_owned(),
            Shape::Box(_) => "this box".to_owned(),
            Shape::Disc { .. } => "this disc".to_owned(),
        };
        let cover = match &domain.tiling {
            Some(tiling) => Some(format!(
                "It is covered by {}, which share one best value (Remark 6.1).",
                counted(tiling.chosen.len(), "tile")
            )),
            None if domain.is_standard() || n == 1 || self.study.has_round_cones() => None,
            None => Some(format!("The method starts from the {cell} that covers it, and never evaluates outside.")),
        };
        let premise = match self.study.lipschitz.valid {
            _ if self.record.iterations.is_empty() => None,
            true => Some(format!(
                "All that the method knows is that the slope is at most M = {}.",
                short(self.study.lipschitz.value)
            )),
            false => Some(format!(
                "The method takes the slope to be at most M = {}; that is not proved here, so its cuts may be unsafe.",
                short(self.study.lipschitz.value)
            )),
        };
        [format!("We seek every {sought} over {place}.")].into_iter().chain(cover).chain(premise).collect()
    }

    pub(super) fn start(&self) -> Vec<String> {
        let (made, best) = (self.row().evaluations.len(), self.record.best(0));
        let places = match self.record.domain.tiles().len() {
            1 if self.study.n() == 1 => "the two ends".to_owned(),
            1 => format!("the {made} dual vertices"),
            _ => format!("the dual vertices of every tile, {} in all", count(made)),
        };
        let how = if self.study.subject.heights.is_some() {
            "Bisecting along the height finds the bottom of the set"
        } else {
            "Evaluate f"
        };
        match self.scene.position.stage {
            Stage::Vertices => vec![
                format!("{how} at {places} (Definition 6.1)."),
                format!(
                    "The lowest value is {}, at {}. No higher point can be a global minimum.",
                    self.height(best.f),
                    self.place(&best)
                ),
            ],
            _ => vec![
                format!("From each evaluation hangs a cone of slope M = {}.", short(self.study.lipschitz.value)),
                "If f falls no faster than that, its graph cannot enter a cone, so the cones hold no \
                 minimum and are removed (Section 4)."
                    .to_owned(),
            ],
        }
    }

    pub(super) fn initial_system(&self) -> Vec<String> {
        let row = self.row();
        let solid = ["", "triangle", "tetrahedron"].get(self.study.n()).copied().unwrap_or("simplex");
        let what = match (row.reduced, row.kept) {
            (_, 0) => {
                return vec![
                    "The cones reach above the best value everywhere, which cannot happen with a valid M.".to_owned(),
                ];
            }
            (1, _) => format!("What lies below the best value and outside the cones fits in one {solid}"),
            (tiles, kept) => format!(
                "Each tile gets one {solid}, and {} of the {} reach below the best value",
                count(kept),
                count(tiles)
            ),
        };
        let seen =
            (self.study.n() == 2 && row.reduced == 1).then(|| "From above, we see its triangular top.".to_owned());
        let depth = format!(
            "{what} (Proposition 6.1). The bracket runs from {} up to {}: its variation is V = {}.",
            self.height(row.top - row.variation),
            self.height(row.top),
            short(row.variation)
        );
        [depth].into_iter().chain(seen).collect()
    }
}
