//! The news that wells have gone, and why; and what it would take for one that has not.

use super::Teller;
use crate::base::number::{self, count, letter};
use crate::figure::Vocabulary;
use crate::figure::scene::Scene;
use crate::figure::scene::reason::{Case, Loss, Reason};
use crate::figure::scene::wells::Well;
use crate::lesson::Query;
use crate::study::Study;

const MOST_NAMED: usize = 4;

/// The few words that stand at the well which a picture is about.
pub fn label(study: &Study, scene: &Scene) -> Option<String> {
    let (case, words) = (scene.case.as_ref()?, Vocabulary::of(study.subject.sense));
    let (name, [floor, best]) = (letter(case.rank), words.told_apart(scene.deciding_heights()?));
    let known = format!("f {} {floor}", study.subject.sense.pick("≥", "≤"));
    let proviso = if study.has_unproved_cones() { ", if M holds" } else { "" };
    let shown = |what: &str| format!("{name} goes: {what} gives {known}, but the best is {best}");
    Some(match case.loss.as_ref().map(|loss| &loss.reason) {
        Some(Reason::Cone(_)) => shown("this cone") + proviso,
        Some(Reason::LocalBound(_)) => shown("a local bound"),
        Some(Reason::Constraint(_)) => shown("the constraint") + proviso,
        Some(Reason::BestValue) => format!("{name} goes: {known} here, and the best is now {best}{proviso}"),
        None => format!("{name} stays: f could be {floor} here, and the best is {best}"),
    })
}

impl Teller<'_> {
    pub(super) fn lost_wells(&self) -> Option<String> {
        let lost: Vec<&Well> = self.scene.wells.iter().filter(|well| well.goes_now()).collect();
        let loss = Loss::of(self.study, &self.study.wells()[lost.first()?.rank])?;
        let mut names: Vec<String> = lost.iter().take(MOST_NAMED).map(|well| letter(well.rank)).collect();
        if lost.len() > MOST_NAMED {
            names[MOST_NAMED - 1] = format!("{} more", count(lost.len() + 1 - MOST_NAMED));
        }
        let heading = self.words.well_heading;
        let (subject, there) = match &names[..] {
            [only] => (format!("{heading} {only} is ruled out"), "there".to_owned()),
            _ => (format!("{heading}s {} are ruled out", number::listed(&names)), format!("at {}", names[0])),
        };
        Some(format!("{subject}: {}", self.why(&loss, self.scene.best?.f, &there)))
    }

    fn why(&self, loss: &Loss, best: f64, there: &str) -> String {
        let Vocabulary { at_least, fallen, above, under, .. } = self.words;
        if loss.floor <= best {
            return format!("no room is left {there} {under} the best value, {}.", self.height(best));
        }
        let ([floor, best], proviso) = (self.words.told_apart([loss.floor, best]), self.proviso());
        let shown = format!("f is {at_least} {floor} {there}, {above} the best value, {best}.");
        match loss.reason {
            Reason::BestValue => {
                format!("{proviso}f is {at_least} {floor} {there}, and the best value has {fallen} to {best}.")
            }
            Reason::Cone(_) => format!("{proviso}a cone shows that {shown}"),
            Reason::LocalBound(_) => format!("a local bound shows that {shown}"),
            Reason::Constraint(index) => {
                format!("{proviso}since {}, {shown}", self.study.subject.pretty_constraint(index))
            }
        }
    }

    /// The heading and the text of a picture that asks or answers a question about a well.
    pub(super) fn query(&self) -> Option<[String; 2]> {
        let Vocabulary { well, above, .. } = self.words;
        Some(match (self.scene.query?, &self.scene.case) {
            (Query::NextWell, _) => [
                format!("Which {well} goes next?"),
                format!("A {well} goes once f is known to be {above} the best value there. The next press answers."),
            ],
            (_, Some(case @ Case { loss: Some(loss), .. })) => [
                format!("Why {well} {} goes", letter(case.rank)),
                format!("In iteration {}, {}", loss.position.iteration, self.why(loss, loss.best.f, "there")),
            ],
            (_, Some(case)) => [format!("Why {well} {} is still there", letter(case.rank)), self.what_it_would_take()],
            (_, None) => return None,
        })
    }

    fn what_it_would_take(&self) -> String {
        let Vocabulary { low, under, above, fall, .. } = self.words;
        let Some([floor, best]) = self.scene.deciding_heights().map(|heights| self.words.told_apart(heights)) else {
            return "There is no bracket yet, so the method knows nothing of it.".to_owned();
        };
        let known = format!("For all the method knows, f could be as {low} as {floor} there.");
        if self.scene.cone_that_would_do().is_some() {
            format!(
                "{known} It goes if a cone such as the dotted one shows f {above} {best}, or the best value gets {under} {floor}."
            )
        } else {
            format!("{known} No cone can rule it out until the best value, {best}, can {fall} past it somewhere else.")
        }
    }
}
