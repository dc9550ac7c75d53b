//! Captions for a run whose points the user chooses.

use super::{Account, Teller};
use crate::base::number::{count, counted, short};
use crate::record::Status;

impl Teller<'_> {
    pub(super) fn invitation(&self) -> Account {
        let (gap, eps) = (short(self.row().variation), short(self.study.eps));
        Account::new(
            "Your turn",
            "Where would you evaluate f next, to rule out as much as you can?",
            format!("The gap is {gap}, and the aim is to get it to less than ε = {eps}."),
        )
    }
    pub(super) fn chosen_evaluation(&self) -> Account {
        let (row, eps) = (self.row(), short(self.study.eps));
        let sample = self.record.evaluation(row.evaluations.start);
        let news = if row.best == row.evaluations.start { "a new best value" } else { "and its cone is cut away" };
        let leaves = match self.scene.gap(self.study) {
            Some(gap) if self.scene.position.is_complete() => {
                format!("The gap is {}, and the aim is to get it to less than ε = {eps}.", short(gap))
            }
            _ => String::new(),
        };
        Account::new(
            "Your turn",
            format!("At {}, f is {}, {news}.", self.place(&sample), self.height(sample.f)),
            leaves,
        )
    }

    /// The user's evaluations beside the method's, at the end of the turn.
    pub(super) fn score(&self) -> Option<String> {
        let (made, eps) = (counted(self.record.probes.len(), "evaluation"), short(self.study.eps));
        let method = self.study.yardstick.map_or("very many".to_owned(), count);
        let is_last = self.scene.position.is_complete() && self.i == self.record.last();
        is_last.then(|| match self.record.status {
            Some(Status::Converged) => {
                format!("You closed the gap to ε = {eps} in {made}, where the method takes {method}.")
            }
            _ => format!(
                "You have made {made}, for a gap of {}; the method takes {method} to reach ε = {eps}.",
                short(self.row().variation)
            ),
        })
    }
}
