//! Says what a step did, with this run's numbers, and why that is safe.

mod iteration;
mod opening;
mod variants;

use super::camera::Moment;
use super::scene::Scene;
use crate::base::Sample;
use crate::base::number::{self, count, counted, short};
use crate::figure::camera::Framing;
use crate::record::{Fate, Iteration, Position, Record, Stage};
use crate::study::Study;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Caption {
    pub heading: String,
    pub text: String,
}

impl Caption {
    pub fn new(study: &Study, moment: &Moment) -> Self {
        let teller = Teller::new(study, moment);
        let mut sentences = teller.sentences();
        let rival = study.rival.as_deref().zip(moment.rival.as_ref());
        if let Some((rival, theirs)) = rival.filter(|_| teller.i > 0 && moment.scene.position.is_complete()) {
            sentences.truncate(2);
            sentences.push(compare([(study, &moment.scene), (rival, &theirs.scene)]));
        }
        Self { heading: teller.heading(), text: sentences.join(" ") }
    }

    /// A few words for a small picture.
    pub fn brief(study: &Study, moment: &Moment) -> String {
        let Position { iteration: i, stage } = moment.scene.position;
        match (stage, study.record.iterations.get(i)) {
            (Stage::Eliminated, Some(row)) => format!(
                "Iteration {i}: E = {}, V = {}",
                count(row.kept),
                number::typeset(&number::significant(row.variation, 3))
            ),
            (Stage::Reduced, Some(row)) => format!("Iteration {i}, reduced: R = {}", count(row.reduced)),
            _ => Teller::new(study, moment).heading(),
        }
    }
}

fn compare(sides: [(&Study, &Scene); 2]) -> String {
    let [left, right] = sides.map(|(study, scene)| short(scene.gap(study).unwrap_or_default()));
    match sides.map(|(study, scene)| count(scene.position.evaluations(&study.record))) {
        [made, theirs] if made == theirs => {
            format!("After {made} evaluations each, the gap is {left} on the left and {right} on the right.")
        }
        [made, theirs] => format!(
            "The right-hand run stopped after {theirs} evaluations with a gap of {right}; the \
             left has made {made}, for a gap of {left}."
        ),
    }
}

/// Why a simplex went, to follow "it" or a count.
pub fn fate_in_words(fate: Fate) -> &'static str {
    match fate {
        Fate::Alive => "stayed to the end",
        Fate::Reduced => "was reduced",
        Fate::Emptied => "was emptied by a cut",
        Fate::AboveBest => "lay wholly above the best value",
        Fate::Nested => "lay inside another simplex",
        Fate::Outside => "missed the domain",
        Fate::LocalBound => "had a local bound above the best value",
        Fate::Rebuilt => "was rebuilt when acceleration began",
    }
}

struct Teller<'a> {
    study: &'a Study,
    record: &'a Record,
    scene: &'a Scene,
    framing: &'a Framing,
    i: usize,
}

impl<'a> Teller<'a> {
    fn new(study: &'a Study, moment: &'a Moment) -> Self {
        let Moment { scene, framing, .. } = moment;
        Self { study, record: &study.record, scene, framing, i: scene.position.iteration }
    }

    fn row(&self) -> &Iteration {
        &self.record.iterations[self.i]
    }

    fn is_last(&self) -> bool {
        self.i == self.record.last() && self.scene.position.is_complete()
    }

    fn height(&self, value: f64) -> String {
        self.study.height_in_words(value, self.row().variation)
    }

    fn place(&self, sample: &Sample) -> String {
        number::place(&sample.x, self.study.x_resolution().max(1e-3 * self.framing.follow.half.x))
    }

    fn heading(&self) -> String {
        let (i, stage) = (self.i, self.scene.position.stage);
        let part = match stage {
            Stage::Domain => return "The domain".to_owned(),
            Stage::Vertices => return "The first evaluations".to_owned(),
            Stage::Cones if self.study.n() == 0 => return "The first answers".to_owned(),
            Stage::Cones => return "The first cones".to_owned(),
            Stage::Polished => return "The local finish".to_owned(),
            Stage::Eliminated if i == 0 => return "Iteration 0: the initial system".to_owned(),
            Stage::Eliminated => "elimination",
            Stage::Reduced => "reduction",
            Stage::Evaluate(_) => "evaluate",
            Stage::DropCone(_) => "drop the cone",
            Stage::Keep(_) => "keep what is left",
        };
        let which = stage.evaluation().map_or(String::new(), |index| {
            format!(", simplex {} of {}", count(index + 1), count(self.row().evaluations.len()))
        });
        format!("Iteration {i}{}{which}: {part}", if self.row().accelerated { " (accelerated)" } else { "" })
    }

    fn sentences(&self) -> Vec<String> {
        let stage = self.scene.position.stage;
        let mut sentences = match stage {
            _ if self.study.n() == 0 => self.on_an_interval(),
            Stage::Domain => self.domain(),
            Stage::Polished => self.polished(),
            _ if self.study.has_round_cones() => self.round_cones(),
            Stage::Vertices | Stage::Cones => self.start(),
            Stage::Eliminated if self.i == 0 => self.initial_system(),
            Stage::Eliminated => self.elimination(),
            Stage::Reduced => self.reduction(),
            Stage::Evaluate(_) | Stage::DropCone(_) | Stage::Keep(_) => self.one_simplex(),
        };
        if stage == Stage::Eliminated {
            let minima = self.study.minima.iter().flat_map(|minima| &minima.found);
            let gone = minima.filter(|minimum| minimum.eliminated_at == Some(self.i)).count();
            sentences.extend((gone > 0).then(|| format!("This eliminates {}.", counted(gone, "local minimum"))));
            sentences.extend(self.study.ending().filter(|_| self.is_last()).map(|ending| self.verdict(&ending)));
        }
        sentences
    }

    fn verdict(&self, ending: &str) -> String {
        let [low, high] = [self.row().lower_bound, self.row().top].map(|height| self.height(height));
        match self.study.is_guaranteed() {
            true if low == high => format!("{ending} The minimum is {high}."),
            true => format!("{ending} The minimum lies between {low} and {high}."),
            false if self.row().kept == 0 => ending.to_owned(),
            false if self.study.lipschitz.valid => format!("{ending} An assumption fails, so this is not guaranteed."),
            false => format!("{ending} Without a valid M, this is not guaranteed."),
        }
    }
}
