//! Captions for round cones, for ordinary bisection and for the local finish.

use super::{Account, Teller};
use crate::base::number::{self, counted, short};
use crate::figure::Vocabulary;
use crate::record::{Outcome, Stage};

/// The local finish is sure of its place to this share of the domain.
const POLISHED_SHARE: f64 = 1e-6;

impl Teller<'_> {
    pub(super) fn round_cones(&self) -> Account {
        let (row, tip) = (self.row(), self.record.tip(self.row().evaluations.start));
        let (value, at) = (self.height(tip.f), self.place(&tip));
        let Vocabulary { hangs, above, down, lowest, .. } = self.words;
        let (did, leaves) = match self.scene.position.stage {
            Stage::Vertices => {
                (format!("Mladineo's method starts from one evaluation: {value}, at {at}."), String::new())
            }
            Stage::Cones => (
                format!(
                    "From it {hangs} a round cone of slope {}, and {}f cannot enter it.",
                    self.slope(),
                    self.proviso()
                ),
                String::new(),
            ),
            Stage::Eliminated => (
                format!("Each cone rules out the disc where it is {above} the best value, {}.", self.height(row.top)),
                format!("The gap, {down} to the {lowest} point between the cones, is {}.", short(row.variation)),
            ),
            _ => (
                format!("The cones let f be {lowest} at {at}, so we evaluate there."),
                format!("The value, {value}, adds a cone."),
            ),
        };
        Account::new("Section 8", did, leaves)
    }

    pub(super) fn on_an_interval(&self) -> Account {
        if self.scene.position.stage == Stage::Domain {
            let name = self.study.subject.height_name();
            return Account::new(
                "Section 1",
                format!("We seek m, the least {name} in the set A."),
                "We may only ask whether a number is in A.",
            );
        }
        let row = self.row();
        let [low, high] = [row.top - row.variation, row.top].map(|end| self.height(end));
        let probe = self.record.probes[row.evaluations.end - 1];
        let (answer, half) = if probe.outcome == Outcome::Admissible { ("is", "lower") } else { ("is not", "upper") };
        let (did, leaves) = match (self.i, self.scene.position.is_complete()) {
            (0, false) => (format!("{high} is in A, and {low} is not."), String::new()),
            (0, true) => (
                format!("So m is in the bracket from {low} to {high}."),
                format!("Its length, the gap, is {}.", short(row.variation)),
            ),
            (_, false) => (
                format!("The midpoint, {}, {answer} in A.", self.height(probe.height)),
                format!("So m is in the {half} half, and the other is cut away."),
            ),
            (_, true) => (
                format!("The bracket now runs from {low} to {high}."),
                format!("The gap has halved, to {}.", short(row.variation)),
            ),
        };
        Account::new("Section 1", did, leaves)
    }

    pub(super) fn polished(&self) -> Account {
        let (best, Vocabulary { runs_down, minimiser, lowest, .. }) = (self.study.best(), self.words);
        let resolution = POLISHED_SHARE * (10.0 * best.f.abs()).max(self.study.eps);
        let value = number::resolved(self.study.subject.sense.own(best.f), resolution);
        let at = self.study.subject.place(&best.x, POLISHED_SHARE * self.record.domain.size().min(1.0) * 1.001);
        Account::new(
            "Section 7",
            format!(
                "A local search {runs_down} each region that is left, and finds {}.",
                counted(self.study.minimisers.len(), minimiser)
            ),
            format!("The {lowest} is {value} at {at}, though that proves nothing new."),
        )
    }
}
