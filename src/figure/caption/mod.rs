//! Says what a step changed, in at most two short sentences with this run's numbers.

mod iteration;
mod opening;
mod standing;
pub mod terms;
mod turn;
mod variants;
pub mod wells;

pub use standing::Standing;

use super::Vocabulary;
use super::camera::{Framing, Moment};
use super::scene::Scene;
use crate::base::number::{self, count, short};
use crate::base::{Sample, text::abridged};
use crate::lesson::{Layer, Layers, Lesson};
use crate::record::{Fate, Iteration, Position, Record, Stage, Status};
use crate::solver::Method;
use crate::study::{Code, Study};

/// A caption names no more of the places at which the minimum is.
const MOST_PLACES: usize = 9;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Caption {
    pub heading: String,
    pub text: String,
    /// Where the paper has this step.
    pub source: &'static str,
}

/// What a step did, and what that leaves.
struct Account {
    did: String,
    leaves: String,
    source: &'static str,
}

impl Account {
    fn new(source: &'static str, did: impl Into<String>, leaves: impl Into<String>) -> Self {
        Self { did: did.into(), leaves: leaves.into(), source }
    }
}

impl Caption {
    /// Wells that `layers` hides are not spoken of.
    pub fn new(study: &Study, moment: &Moment, layers: Layers) -> Self {
        let teller = Teller::new(study, moment);
        if let Some([heading, text]) = teller.query() {
            return Self { heading, text, source: "" };
        }
        let news = if layers.shows(Layer::Minima) { teller.lost_wells() } else { None };
        let Account { mut did, mut leaves, source } = teller.account();
        // The larger news takes the place of the routine.
        if let Some(news) = news.clone() {
            *(if teller.i == 0 { &mut leaves } else { &mut did }) = news;
        }
        let standing = if moment.scene.is_last(study) { Standing::of(study, &moment.scene) } else { None };
        let mut answer = standing.as_ref().map(|standing| standing.sentence(MOST_PLACES) + ".");
        let is_compared = teller.i > 0 && moment.scene.position.is_complete();
        if is_compared && let Some((rival, theirs)) = study.second_run().zip(moment.rival.as_ref()) {
            leaves = compare([(study, &moment.scene), (rival, &theirs.scene)]);
        } else if study.is_manual() {
            // A turn is over only once its gap is closed.
            if study.record.status != Some(Status::Converged) {
                answer = None;
            }
            if layers.shows(Layer::Landscape) || answer.is_some() {
                leaves = teller.score().unwrap_or(leaves);
            }
        } else if let (Some(_), Some(fall)) = (teller.ending(), study.warning(Code::NoMinimum)) {
            // What went on the way down a pole is of no interest.
            return Self { heading: teller.heading(), text: fall.message.clone(), source };
        } else if let Some(ending) = teller.ending() {
            let bounds =
                standing.filter(|standing| standing.has_value() && study.record.status == Some(Status::Converged));
            let bounds = bounds.map(|standing| format!("It is {}: the {}", standing.bounds, teller.gap_is_closed()));
            (did, leaves) = match news {
                Some(news) if answer.is_some() => (String::new(), news),
                Some(news) => (news, ending),
                None => (String::new(), bounds.unwrap_or(ending)),
            };
            if moment.scene.shows_touch(study) && layers.shows(Layer::Landscape) {
                leaves = teller.touch();
            }
        } else if answer.is_some() {
            leaves = did.clone();
        }
        // The answer comes first, so that it is the last thing to be cut.
        let text = format!("{} {leaves}", answer.unwrap_or(did));
        Self { heading: teller.heading(), text: text.trim().to_owned(), source }
    }

    /// A lesson's own title and notes, if it has notes. Long ones are cut short.
    pub fn of_lesson(lesson: &Lesson) -> Option<Self> {
        const MOST_CHARACTERS: usize = 400;
        let line = |text: &str| abridged(text, MOST_CHARACTERS);
        (!lesson.notes.trim().is_empty()).then(|| Self {
            heading: line(&lesson.title),
            text: line(&lesson.notes),
            source: "",
        })
    }

    /// "Iteration 4" for its end, and otherwise the heading.
    pub fn step_name(study: &Study, moment: &Moment) -> String {
        match moment.scene.position {
            Position { iteration, stage: Stage::Eliminated } => format!("Iteration {iteration}"),
            _ => Teller::new(study, moment).heading(),
        }
    }

    /// A few words for a small picture, from the most to the fewest.
    pub fn briefs(study: &Study, moment: &Moment) -> Vec<String> {
        let (scene, name) = (&moment.scene, Self::step_name(study, moment));
        let plain = format!("Iteration {}", scene.position.iteration);
        let with_gap =
            scene.gap(study).map(|gap| format!("{name}, gap {}", number::typeset(&number::significant(gap, 2))));
        with_gap.into_iter().chain([name, plain, format!("Iter. {}", scene.position.iteration)]).collect()
    }
}

/// How fast the gap is sure to close in this run's steps.
pub fn promise(study: &Study) -> String {
    let shrinks = |ratio: String| format!("the gap shrinks to {ratio} of what it was, or less, in every iteration");
    let papers = shrinks(format!("n/(n + 1) = {}/{}", study.n(), study.n() + 1));
    let rate = match (study.method(), study.record.first_accelerated()) {
        (Method::Bisection, None) => format!("In the paper's steps, which this run takes, {papers}."),
        (Method::Bisection, Some(first)) => format!(
            "From iteration {first} this run takes local bounds. They close the gap at no fixed rate: it may stand still for an iteration, and then leap."
        ),
        (Method::Midpoint, _) => {
            format!("With the midpoint rule {}.", shrinks(format!("{}/{}", 2 * study.n() + 1, 2 * study.n() + 2)))
        }
        _ => "This run's method keeps true bounds, but the gap closes at no fixed rate.".to_owned(),
    };
    format!("{rate} The run stops when the gap is less than ε.")
}

fn compare(sides: [(&Study, &Scene); 2]) -> String {
    let [left, right] = sides.map(|(study, scene)| short(scene.gap(study).unwrap_or_default()));
    match sides.map(|(study, scene)| count(scene.position.evaluations(&study.record))) {
        [made, theirs] if made == theirs => {
            format!("After {made} evaluations each, the gap is {left} on the left and {right} on the right.")
        }
        [made, theirs] => format!(
            "The gap is {left} after {made} evaluations on the left; the right stopped at {right} after {theirs}."
        ),
    }
}

/// Why a simplex went, to follow "it" or a count.
pub fn fate_in_words(fate: Fate, Vocabulary { above, minimum, .. }: Vocabulary) -> String {
    match fate {
        Fate::Alive => "stayed to the end".to_owned(),
        Fate::Reduced => "was reduced".to_owned(),
        Fate::Emptied => "was emptied by a cut".to_owned(),
        Fate::AboveBest => format!("lay wholly {above} the best value"),
        Fate::Nested => "lay inside another simplex".to_owned(),
        Fate::Outside => "missed the domain".to_owned(),
        Fate::LocalBound => format!("had a local bound {above} the best value"),
        Fate::Forbidden => "had no point that the constraints allow".to_owned(),
        Fate::Sieved => format!("was not needed to hold the boxes where a {minimum} may lie"),
        Fate::Rebuilt => "was rebuilt when acceleration began".to_owned(),
    }
}

struct Teller<'a> {
    study: &'a Study,
    record: &'a Record,
    scene: &'a Scene,
    framing: &'a Framing,
    i: usize,
    words: Vocabulary,
}

impl<'a> Teller<'a> {
    fn new(study: &'a Study, moment: &'a Moment) -> Self {
        let Moment { scene, framing, .. } = moment;
        Self {
            study,
            record: &study.record,
            scene,
            framing,
            i: scene.position.iteration,
            words: Vocabulary::of(study.subject.sense),
        }
    }

    fn row(&self) -> &Iteration {
        &self.record.iterations[self.i]
    }

    fn height(&self, value: f64) -> String {
        self.study.height_in_words(self.study.subject.sense.own(value), self.row().variation)
    }

    fn place(&self, sample: &Sample) -> String {
        let resolution = self.study.x_resolution().max(0.01 * self.framing.follow.half.x);
        self.study.subject.place(&sample.x, resolution)
    }

    fn slope(&self) -> String {
        format!("M = {}", short(self.study.lipschitz.value))
    }

    /// To go before whatever follows from the cones.
    fn proviso(&self) -> &'static str {
        if self.study.has_unproved_cones() { "if M holds, " } else { "" }
    }

    /// "3 triangles" for one variable, where that is what they are seen to be.
    fn simplexes(&self, how_many: usize) -> String {
        number::counted(how_many, self.simplex())
    }

    fn simplex(&self) -> &'static str {
        if self.study.n() == 1 { "triangle" } else { "simplex" }
    }

    fn heading(&self) -> String {
        let (i, stage) = (self.i, self.scene.position.stage);
        let part = match stage {
            Stage::Domain => return "The problem".to_owned(),
            Stage::Vertices => return "The first evaluations".to_owned(),
            Stage::Cones if self.study.n() == 0 => return "The first answers".to_owned(),
            Stage::Cones => return "The first cones".to_owned(),
            Stage::Polished => return "The local finish".to_owned(),
            Stage::Eliminated if i == 0 => return "The first bracket".to_owned(),
            Stage::Eliminated if self.is_whole_iteration() => return format!("Iteration {i}"),
            Stage::Eliminated => "elimination",
            Stage::Reduced => "reduction",
            Stage::Evaluate(_) => "evaluate",
            Stage::DropCone(_) => "drop the cone",
            Stage::Keep(_) => "keep what is left",
        };
        let which = match (stage.evaluation(), self.row().evaluations.len()) {
            (Some(index), all @ 2..) => format!(", {} of {}", count(index + 1), count(all)),
            _ => String::new(),
        };
        format!("Iteration {i}{which}: {part}")
    }

    fn is_whole_iteration(&self) -> bool {
        self.scene.previous.iteration < self.i && self.scene.position.is_complete()
    }

    fn account(&self) -> Account {
        match self.scene.position.stage {
            _ if self.study.n() == 0 => self.on_an_interval(),
            Stage::Domain => self.domain(),
            Stage::Polished => self.polished(),
            _ if self.study.has_round_cones() => self.round_cones(),
            Stage::Vertices => self.first_evaluations(),
            Stage::Cones => self.first_cones(),
            Stage::Eliminated if self.i == 0 && self.study.is_manual() => self.invitation(),
            Stage::Eliminated if self.i == 0 => self.initial_system(),
            _ if self.study.is_manual() => self.chosen_evaluation(),
            Stage::Eliminated => self.elimination(),
            Stage::Reduced => self.reduction(),
            Stage::Evaluate(_) | Stage::DropCone(_) | Stage::Keep(_) => self.one_simplex(),
        }
    }

    /// Lagrange's condition, as the map shows it.
    fn touch(&self) -> String {
        let active: Vec<Option<f64>> =
            self.study.bearings.iter().filter(|one| one.is_active).map(|one| one.multiplier).collect();
        match active[..] {
            [Some(only)] => {
                format!("There the contour of f just touches the boundary, with multiplier {}.", short(only))
            }
            [None] => "There the contour of f meets the boundary, but no multiplier exists.".to_owned(),
            _ => format!("There the contour of f meets the region where {} constraints are active.", active.len()),
        }
    }

    fn gap_is_closed(&self) -> String {
        format!("gap is less than the tolerance ε = {}, so the run stops.", short(self.study.eps))
    }

    /// Why the run stops, if this is where it does.
    fn ending(&self) -> Option<String> {
        match self.record.status? {
            _ if self.scene.position != Position::end_of(self.record.last()) => None,
            Status::Converged => Some(format!("The {}", self.gap_is_closed())),
            _ => self.study.ending(),
        }
    }
}
