//! Captions for reduction and elimination, of a whole system or of one simplex.

use super::{Teller, fate_in_words};
use crate::base::number::{count, counted, short};
use crate::figure::guides::series::shrink_ratio;
use crate::figure::scene::Role;
use crate::record::{Fate, Outcome, Stage};
use crate::solver::{Method, SWITCH_SIZE};

impl Teller<'_> {
    pub(super) fn reduction(&self) -> Vec<String> {
        let row = self.row();
        let probes = &self.record.probes[row.evaluations.clone()];
        let tally = |kinds: &[(Outcome, &str)]| {
            let counts = kinds
                .iter()
                .map(|(outcome, words)| (probes.iter().filter(|probe| probe.outcome == *outcome).count(), words));
            list(
                counts
                    .filter(|(found, _)| *found > 0)
                    .map(|(found, words)| format!("{} {words}", count(found)))
                    .collect(),
            )
        };
        let (made, left) = (probes.len(), format!("That leaves R = {}.", counted(row.reduced, "simplex")));
        if row.accelerated {
            let begins = (self.record.first_accelerated() == Some(self.i)).then(|| {
                match self.record.iterations[self.i - 1].kept {
                    kept if kept > SWITCH_SIZE => format!(
                        "With {}, acceleration takes over from the paper's algorithm.",
                        counted(kept, "simplex")
                    ),
                    _ => "Acceleration takes over from the paper's algorithm.".to_owned(),
                }
            });
            let cuts = format!(
                "Deepest first, {} each cut every simplex within reach of their cones (complete \
                 reduction), which is safe since no cone holds a minimum.",
                counted(made, "evaluation")
            );
            return begins
                .into_iter()
                .chain([cuts, left, "Each gets a local bound: a floor for f over its top.".to_owned()])
                .collect();
        }
        let each = if made == 1 { "the simplex".to_owned() } else { format!("each of the {} simplexes", count(made)) };
        if self.study.method() == Method::Midpoint {
            let answers = tally(&[
                (Outcome::Admissible, "yes, so the top comes down to it"),
                (Outcome::NotAdmissible, "no, so the cone below it is removed"),
            ]);
            return vec![
                format!("Ask only whether the midpoint of the axis of {each} is admissible (Section 5)."),
                format!("Answers: {answers}."),
                left,
            ];
        }
        let whose = match self.study.method() {
            Method::Bisection => each,
            Method::Basso => format!("the deepest simplex in each of {} (Basso)", counted(made, "connected region")),
            _ => "the deepest simplex only".to_owned(),
        };
        let kinds = tally(&[
            (Outcome::Upper, "upper"),
            (Outcome::Lower, "lower"),
            (Outcome::Emptied, "emptied"),
            (Outcome::BelowApex, "below the apex, which shows M too small"),
        ]);
        vec![
            format!(
                "Evaluate above the apex of {whose}, and cut away the cone under the value, where the \
                 graph cannot be (Definition 4.2)."
            ),
            format!("Reductions: {kinds}."),
            left,
        ]
    }

    pub(super) fn elimination(&self) -> Vec<String> {
        let (row, before) = (self.row(), &self.record.iterations[self.i - 1]);
        let level = match row.top < before.top {
            true => format!(
                "The best value fell to {}. Nothing higher can be a global minimum, so every top \
                 comes down to it (Definition 4.4).",
                self.height(row.top)
            ),
            false => format!(
                "The best value stays at {}, and nothing higher can be a global minimum (Definition 4.4).",
                self.height(row.top)
            ),
        };
        let gone = self.scene.pieces.iter().filter_map(|(role, pieces)| match role {
            Role::Gone(Fate::Outside) if self.record.domain.tiling.is_some() => {
                Some(format!("{} missed the tile or the domain", count(pieces.len())))
            }
            Role::Gone(fate) => Some(format!("{} {}", count(pieces.len()), fate_in_words(*fate))),
            _ => None,
        });
        let gone = list(gone.collect());
        let settled = match self.scene.count(Role::Settled) {
            0 => String::new(),
            settled => format!(" ({} settled, with no room to beat the best value by ε)", count(settled)),
        };
        if row.kept == 0 {
            return vec![level];
        }
        let losses = if gone.is_empty() {
            "No simplex goes".to_owned()
        } else {
            format!("Of the {}, {gone}", counted(row.reduced, "simplex"))
        };
        let promise =
            shrink_ratio(self.study).filter(|_| !self.is_last() && !row.accelerated && before.variation > 0.0);
        let promise = promise.map_or(String::new(), |(above, below)| {
            format!(", {:.2} of what it was (Lemma 5.1 promises {above}/{below})", row.variation / before.variation)
        });
        vec![level, format!("{losses}: E = {}{settled} and V = {}{promise}.", count(row.kept), short(row.variation))]
    }

    pub(super) fn one_simplex(&self) -> Vec<String> {
        let evaluation = self.scene.position.evaluations(self.record) - 1;
        let (probe, tip) = (self.record.probes[evaluation], self.record.tip(evaluation));
        let (value, at) = (self.height(tip.f), self.place(&tip));
        let Some(target) = probe.target.some() else {
            return vec![format!(
                "A step of a local search from the best point finds {value} at {at}. It cuts nothing, \
                 but may lower the best value."
            )];
        };
        let children = counted(self.record.life(target).child_count.into(), "simplex");
        let text = match (self.scene.position.stage, probe.outcome) {
            (Stage::Evaluate(_), Outcome::Admissible) => {
                format!("The midpoint of this simplex's axis, at height {value} over {at}, is admissible (Section 5).")
            }
            (Stage::Evaluate(_), Outcome::NotAdmissible) => format!(
                "The midpoint of this simplex's axis, at height {value} over {at}, is not admissible (Section 5)."
            ),
            (Stage::Evaluate(_), _) => format!(
                "The apex of this simplex is at height {}, over {at}. Evaluating there gives {value} (Definition 4.2).",
                self.height(self.record.apex_height(target))
            ),
            (Stage::DropCone(_), Outcome::Admissible) => {
                "An admissible point removes no cone, but nothing above it can be minimal (Section 5).".to_owned()
            }
            (Stage::DropCone(_), _) if self.row().accelerated => format!(
                "The graph cannot enter the cone under {value}. Complete reduction cuts all that it reaches: {}.",
                counted(self.scene.count(Role::Cut), "simplex")
            ),
            (Stage::DropCone(_), _) => format!(
                "A cone of slope M = {} hangs from the height {value}. The graph cannot enter it, so \
                 it holds no minimum (Section 4).",
                short(self.study.lipschitz.value)
            ),
            (_, Outcome::Upper) => format!(
                "An upper reduction: {value} is at or above the top, so the top stays. The cone \
                 leaves {children} of this one (Definition 4.2)."
            ),
            (_, Outcome::Lower) => format!(
                "A lower reduction: {value} is below the top, so the top comes down to it. The cone \
                 leaves {children} of this one (Definition 4.2)."
            ),
            (_, Outcome::Admissible) => {
                format!("The simplex is truncated at {value}, which halves its height (Section 5).")
            }
            (_, Outcome::NotAdmissible) => format!("The cone under the midpoint leaves {children} (Section 5)."),
            (_, Outcome::BelowApex) => format!(
                "{value} is below the apex, which a valid M rules out. Definition 4.2 leaves nothing of the simplex."
            ),
            _ => format!(
                "{value} is so far above the top that its cone swallows the simplex: nothing is left (Definition 4.2)."
            ),
        };
        vec![text]
    }
}

fn list(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
