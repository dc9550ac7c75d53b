//! The news that wells have gone, and why.

use super::Teller;
use crate::base::number::{self, count, letter};
use crate::figure::Vocabulary;
use crate::figure::scene::wells::{Reason, Well};

const MOST_NAMED: usize = 4;

impl Teller<'_> {
    pub(super) fn lost_wells(&self) -> Option<String> {
        let lost: Vec<&Well> = self.scene.wells.iter().filter(|well| well.goes_now()).collect();
        let (first, best) = (*lost.first()?, self.scene.best?.f);
        let mut names: Vec<String> = lost.iter().take(MOST_NAMED).map(|well| letter(well.rank)).collect();
        if lost.len() > MOST_NAMED {
            names[MOST_NAMED - 1] = format!("{} more", count(lost.len() + 1 - MOST_NAMED));
        }
        let Vocabulary { minimum, well_heading, at_least, fallen, above, under, .. } = self.words;
        let (subject, there) = match &names[..] {
            [only] => (format!("{well_heading} {only} is ruled out"), "there".to_owned()),
            _ => (format!("{well_heading}s {} are ruled out", number::listed(&names)), format!("at {}", names[0])),
        };
        let reason = first.reason(self.study, self.scene);
        let (Reason::BestFell(floor) | Reason::Cone(floor) | Reason::LocalBound(floor)) = reason else {
            if self.record.first_sieved.is_some_and(|first| first <= self.i) {
                return Some(format!("{subject}: intervals show that the {minimum} is not {there}."));
            }
            return Some(format!("{subject}: no room is left {there} {under} the best value, {}.", self.height(best)));
        };
        // Enough digits to tell the two apart.
        let resolution = (0.9 * (floor - best)).min(0.01 * floor.abs().max(best.abs()));
        let [floor, best] =
            [floor, best].map(|value| number::resolved(self.study.subject.sense.own(value), resolution));
        let proviso = self.proviso();
        Some(match reason {
            Reason::BestFell(_) => {
                format!(
                    "{subject}: {proviso}f is {at_least} {floor} {there}, and the best value has {fallen} to {best}."
                )
            }
            Reason::Cone(_) => format!(
                "{subject}: {proviso}a cone shows that f is {at_least} {floor} {there}, {above} the best value, {best}."
            ),
            _ => format!(
                "{subject}: a local bound shows that f is {at_least} {floor} {there}, {above} the best value, {best}."
            ),
        })
    }
}
