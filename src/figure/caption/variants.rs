//! Captions for round cones, for ordinary bisection and for the local finish.

use super::Teller;
use crate::base::number::{self, counted, short};
use crate::record::{Outcome, Stage};

impl Teller<'_> {
    pub(super) fn round_cones(&self) -> Vec<String> {
        let (row, tip) = (self.row(), self.record.tip(self.row().evaluations.start));
        let (value, at) = (self.height(tip.f), self.place(&tip));
        vec![match self.scene.position.stage {
            Stage::Vertices => format!("Mladineo's method (Section 8) starts from one evaluation: {value}, at {at}."),
            Stage::Eliminated => format!(
                "The best value is {}. Each cone excludes the disc where it is higher than that. The \
                 envelope of the cones is nowhere below {}, so the gap is {} (Section 8).",
                self.height(row.top),
                self.height(row.lower_bound),
                short(row.variation)
            ),
            Stage::Cones => format!(
                "From it hangs a round cone of slope M = {}, which the graph cannot enter (Section 8).",
                short(self.study.lipschitz.value)
            ),
            _ => format!(
                "The envelope of the round cones is lowest at {at}, so evaluate there: {value}. The \
                 graph cannot enter the new cone, which raises the envelope (Section 8)."
            ),
        }]
    }

    pub(super) fn on_an_interval(&self) -> Vec<String> {
        let name = self.study.subject.height_name();
        if self.scene.position.stage == Stage::Domain {
            return vec![format!(
                "With n = 0 the domain is a single point, and the set is a half-line A = [m, ∞) of \
                 values of {name}. We seek m, and may only ask whether a point is in A (Section 1)."
            )];
        }
        let row = self.row();
        let bracket = format!("[{}, {}]", self.height(row.top - row.variation), self.height(row.top));
        let probe = self.record.probes[row.evaluations.end - 1];
        let (answer, half) = if probe.outcome == Outcome::Admissible { ("is", "lower") } else { ("is not", "upper") };
        vec![match (self.i, self.scene.position.is_complete()) {
            (0, false) => format!(
                "The upper end of {bracket} is in A and the lower end is not. Nothing below a point \
                 outside A is in A (Section 1)."
            ),
            (0, true) => format!(
                "So m lies in {bracket}. This interval is a simplex of one dimension, with variation \
                 V = {} (Section 1).",
                short(row.variation)
            ),
            (_, false) => format!(
                "The midpoint {} {answer} in A, so m lies in the {half} half, and the other half is \
                 cut away (Section 1).",
                self.height(probe.height)
            ),
            (_, true) => format!(
                "The bracket is now {bracket}, with V = {}: exactly half of what it was (Section 5).",
                short(row.variation)
            ),
        }]
    }

    pub(super) fn polished(&self) -> Vec<String> {
        let best = self.study.best();
        let (value, at) = (
            number::resolved(best.f, (1e-5 * best.f.abs()).max(1e-6 * self.study.eps)),
            number::place(&best.x, 1e-6 * self.record.domain.size().min(1.0) * 1.001),
        );
        vec![
            format!(
                "Near a minimum simplexes multiply, so a local search finishes in each region that \
                 survives (Section 7). It finds {}; the lowest is {value} at {at}.",
                counted(self.study.minimisers.len(), "minimiser")
            ),
            format!("It proves nothing new: the lower bound stays at {}.", self.height(self.row().lower_bound)),
        ]
    }
}
