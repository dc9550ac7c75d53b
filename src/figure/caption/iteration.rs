//! Captions for reduction and elimination, of a whole system or of one simplex.

use super::{Account, Teller};
use crate::base::number::{count, counted, short};
use crate::figure::Vocabulary;
use crate::figure::scene::Role;
use crate::record::{Fate, Outcome, Stage};
use crate::solver::Method;

const NOT_THE_PAPERS: &str = "With local bounds, which are not in the paper";

impl Teller<'_> {
    pub(super) fn reduction(&self) -> Account {
        let (row, simplex) = (self.row(), self.simplex());
        let Vocabulary { minimum, deepest, lowest, above, under, .. } = self.words;
        let (made, left) = (row.evaluations.len(), self.simplexes(row.reduced));
        let had = self.record.iterations[self.i - 1].kept;
        let leaves =
            format!("That leaves {left} where there {} {}.", if had == 1 { "was" } else { "were" }, count(had));
        if row.accelerated {
            let how = if self.record.is_sieved_at(self.i) {
                format!("and cut each {simplex} that holds a box where intervals allow a {minimum}")
            } else {
                format!("{deepest} first, and each cone cuts every {simplex} in its reach")
            };
            return Account::new(NOT_THE_PAPERS, format!("We make {}, {how}.", counted(made, "evaluation")), leaves);
        }
        let each = if made == 1 { format!("the {simplex}") } else { format!("each {simplex}") };
        let (source, whose) = match self.study.method() {
            Method::Midpoint => {
                let yes = self.record.probes[row.evaluations.clone()]
                    .iter()
                    .filter(|probe| probe.outcome == Outcome::Admissible)
                    .count();
                let answers = format!("{} yes, {} no", count(yes), count(made - yes));
                return Account::new(
                    "Section 5",
                    format!("We ask only whether the middle of {each} is on or {above} f: {answers}."),
                    leaves,
                );
            }
            Method::Bisection => ("Definition 4.2", each),
            Method::Basso => ("Section 8", format!("the {deepest} {simplex} of each region")),
            _ => ("Section 8", format!("the {deepest} {simplex}")),
        };
        let apex = if self.i == 1 { format!("the apex, or {lowest} point,") } else { "the apex".to_owned() };
        Account::new(
            source,
            format!("We evaluate f {above} {apex} of {whose}, and cut away the cone {under} the value."),
            leaves,
        )
    }

    pub(super) fn elimination(&self) -> Account {
        let (row, before) = (self.row(), &self.record.iterations[self.i - 1]);
        let (best, bounded) = (self.height(row.top), self.scene.count(Role::Gone(Fate::LocalBound)));
        let has_fallen = row.top < before.top;
        let Vocabulary { above, fallen, higher, .. } = self.words;
        let did = if self.is_whole_iteration() {
            let news = if has_fallen { format!("has {fallen} to") } else { "is still".to_owned() };
            format!("After {}, the best value {news} {best}.", counted(row.evaluations.len(), "more evaluation"))
        } else if bounded > 0 {
            format!("Local bounds show that f is {above} the best value, {best}, all over {}.", self.simplexes(bounded))
        } else if has_fallen {
            format!("The best value has {fallen} to {best}, so everything {higher} is sliced off.")
        } else if row.kept < row.reduced {
            let dropped = self.simplexes(row.reduced - row.kept);
            format!("The best value is still {best}, and we drop {dropped} that cannot improve on the rest.")
        } else {
            format!("The best value is still {best}, so there is nothing to slice off.")
        };
        let kept = self.simplexes(row.kept);
        let leaves = match [self.i - 1, self.i].map(|i| short(self.study.gap_after(i))) {
            [was, is] if was == is => format!("That leaves {kept}, and the gap is still {is}."),
            [was, is] => format!("That leaves {kept}, and the gap shrinks from {was} to {is}."),
        };
        let source = match self.study.method() {
            _ if row.accelerated => NOT_THE_PAPERS,
            _ if !self.is_whole_iteration() => "Definition 4.4",
            Method::Bisection => "Algorithm 3.1",
            Method::Midpoint => "Section 5",
            _ => "Section 8",
        };
        Account::new(source, did, leaves)
    }

    pub(super) fn one_simplex(&self) -> Account {
        let evaluation = self.scene.position.evaluations(self.record) - 1;
        let (probe, tip) = (self.record.probes[evaluation], self.record.tip(evaluation));
        let (value, at, simplex) = (self.height(tip.f), self.place(&tip), self.simplex());
        let Some(target) = probe.target.some() else {
            return Account::new(
                NOT_THE_PAPERS,
                format!("A local search finds {value} at {at}."),
                "It cuts nothing, but may improve the best value.",
            );
        };
        let children = self.simplexes(self.record.life(target).child_count.into());
        let Vocabulary { minimum, top, low, high, higher, above, under, hangs, comes_down, .. } = self.words;
        let middle = format!("The middle of this {simplex}, at height {value} over {at},");
        let (did, leaves) = match (self.scene.position.stage, probe.outcome) {
            (Stage::Evaluate(_), Outcome::Admissible) => (format!("{middle} is on or {above} f."), String::new()),
            (Stage::Evaluate(_), Outcome::NotAdmissible) => (format!("{middle} is {under} f."), String::new()),
            (Stage::Evaluate(_), _) => {
                let floor = self.scene.focus.map_or(tip.f, |[foot, _]| foot.f);
                let lets = if floor > self.record.apex_height(target) {
                    format!(
                        "A local bound keeps f at {} or {above} in this {simplex}, whose apex is {under} {at}.",
                        self.height(floor)
                    )
                } else {
                    format!("This {simplex} lets f be as {low} as {} at its apex, {at}.", self.height(floor))
                };
                (lets, format!("Evaluating there gives {value}."))
            }
            (Stage::DropCone(_), Outcome::Admissible) => {
                ("That removes no cone.".to_owned(), format!("But the {minimum} is no {higher} than {value}."))
            }
            (Stage::DropCone(_), _) => (
                format!(
                    "A cone of slope {} {hangs} from {value}, and {}f cannot enter it.",
                    self.slope(),
                    self.proviso()
                ),
                format!("It reaches {}.", self.simplexes(self.scene.count(Role::Cut))),
            ),
            (_, Outcome::Upper) => (
                format!("The cone leaves {children} of this one."),
                format!("The value {value} is not {under} the {top}, so the {top} stays."),
            ),
            (_, Outcome::Lower) if self.record.is_constrained => (
                format!("The cone leaves {children} of this one."),
                match self.record.candidate(evaluation) {
                    Some(best) => format!(
                        "An allowed point there has {}, so the {top} {comes_down} to that.",
                        self.height(best.f)
                    ),
                    None => format!("Only allowed points count, and none there is better, so the {top} stays."),
                },
            ),
            (_, Outcome::Lower) => (
                format!("The cone leaves {children} of this one."),
                format!("The value {value} is {under} the {top}, so the {top} {comes_down} to it."),
            ),
            (_, Outcome::Admissible) => {
                (format!("The {simplex} is sliced off at {value}, which halves its height."), String::new())
            }
            (_, Outcome::NotAdmissible) => (format!("The cone {under} the middle leaves {children}."), String::new()),
            (_, Outcome::BelowApex) => (
                format!("The value {value} is {under} the apex, so M is too small."),
                format!("Nothing is left of this {simplex}."),
            ),
            _ => (format!("The value {value} is so {high} that its cone swallows this {simplex}."), String::new()),
        };
        let source = match probe.outcome {
            _ if self.row().accelerated => NOT_THE_PAPERS,
            Outcome::Admissible | Outcome::NotAdmissible => "Section 5",
            Outcome::Upper => "Definition 4.2, upper reduction",
            Outcome::Lower => "Definition 4.2, lower reduction",
            _ => "Definition 4.2",
        };
        Account::new(source, did, leaves)
    }
}
