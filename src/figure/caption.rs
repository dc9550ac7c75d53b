//! Says what a step did, with this run's numbers, and why that is safe.

use super::Moment;
use super::charts::{run_name, shrink_ratio};
use super::scene::{Role, Scene};
use crate::base::Sample;
use crate::base::number::{self, count, counted, short};
use crate::domain::Shape;
use crate::record::{Fate, Iteration, Outcome, Position, Record, Stage};
use crate::solver::{Method, SWITCH_SIZE};
use crate::study::Study;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Caption {
    pub heading: String,
    pub text: String,
}

impl Caption {
    pub fn new(study: &Study, moment: &Moment) -> Self {
        let teller = Teller { study, record: &study.record, scene: &moment.scene, i: moment.scene.position.iteration };
        let mut sentences = teller.sentences();
        if let Some((rival, scene)) = study.rival.as_deref().zip(moment.rival.as_ref()).filter(|_| teller.i > 0) {
            let gap =
                |study: &Study, scene: &Scene| short(study.record.iterations[scene.completed.max(1) - 1].variation);
            sentences.truncate(2);
            sentences.push(format!(
                "For as many evaluations, the gap is {} on the left and {} on the right ({}).",
                gap(study, teller.scene),
                gap(rival, scene),
                run_name(rival)
            ));
            let totals = [study, rival].map(|run| count(run.record.probes.len()));
            sentences.extend(
                teller.is_last().then(|| format!("The whole runs take {} and {} evaluations.", totals[0], totals[1])),
            );
        }
        Self { heading: teller.heading(), text: sentences.join(" ") }
    }

    /// A few words for a small picture.
    pub fn brief(study: &Study, scene: &Scene) -> String {
        let Position { iteration: i, stage } = scene.position;
        match (stage, study.record.iterations.get(i)) {
            (Stage::Eliminated, Some(row)) => format!(
                "Iteration {i}: E = {}, V = {}",
                count(row.kept),
                number::typeset(&number::significant(row.variation, 3))
            ),
            (Stage::Reduced, Some(row)) => format!("Iteration {i}, reduced: R = {}", count(row.reduced)),
            _ => Teller { study, record: &study.record, scene, i }.heading(),
        }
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
    i: usize,
}

impl Teller<'_> {
    fn row(&self) -> &Iteration {
        &self.record.iterations[self.i]
    }

    fn is_last(&self) -> bool {
        self.i == self.record.last() && self.scene.position.is_complete()
    }

    /// A height, with enough digits to tell it from others in this iteration.
    fn height(&self, value: f64) -> String {
        let spread = self.row().variation.max(0.1 * self.study.eps);
        number::resolved(value, (0.01 * spread).min(1e-3 * value.abs()).max(1e-4 * self.study.eps))
    }

    fn place(&self, sample: &Sample) -> String {
        number::place(&sample.x, self.study.x_resolution().max(1e-3 * self.scene.framing.follow.half.x))
    }

    fn heading(&self) -> String {
        let (i, stage) = (self.i, self.scene.position.stage);
        let part = match stage {
            Stage::Domain => return "The domain".to_owned(),
            Stage::Vertices => return "The first evaluations".to_owned(),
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
        match self.study.is_guaranteed() {
            true => format!(
                "{ending} The minimum lies between {} and {}.",
                self.height(self.row().lower_bound),
                self.height(self.row().top)
            ),
            false if self.study.lipschitz.valid => format!("{ending} An assumption fails, so this is not guaranteed."),
            false => format!("{ending} M is not proved valid, so this is not guaranteed."),
        }
    }

    fn domain(&self) -> Vec<String> {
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

    fn start(&self) -> Vec<String> {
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
                format!("The lowest value is {}, at {}. No higher point can be a global minimum.", self.height(best.f), self.place(&best)),
            ],
            _ => vec![
                format!("From each evaluation hangs a cone of slope M = {}.", short(self.study.lipschitz.value)),
                "If f falls no faster than that, its graph cannot enter a cone, so the cones hold no minimum and are removed (Section 4).".to_owned(),
            ],
        }
    }

    fn initial_system(&self) -> Vec<String> {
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

    fn reduction(&self) -> Vec<String> {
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
                "Deepest first, {} each cut every simplex within reach of their cones (complete reduction), which is safe since no cone holds a minimum.",
                counted(made, "evaluation")
            );
            return begins.into_iter().chain([cuts, left]).collect();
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
                "Evaluate above the apex of {whose}, and cut away the cone under the value, where the graph cannot be (Definition 4.2)."
            ),
            format!("Reductions: {kinds}."),
            left,
        ]
    }

    fn elimination(&self) -> Vec<String> {
        let (row, before) = (self.row(), &self.record.iterations[self.i - 1]);
        let level = match row.top < before.top {
            true => format!(
                "The best value fell to {}. Nothing higher can be a global minimum, so every top comes down to it (Definition 4.4).",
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
            settled => format!(" ({} settled)", count(settled)),
        };
        let losses =
            if gone.is_empty() { "No simplex goes".to_owned() } else { format!("Of {}, {gone}", count(row.reduced)) };
        let promise =
            shrink_ratio(self.study).filter(|_| !self.is_last() && !row.accelerated && before.variation > 0.0);
        let promise = promise.map_or(String::new(), |(above, below)| {
            format!(", {:.2} of what it was (Lemma 5.1 promises {above}/{below})", row.variation / before.variation)
        });
        vec![level, format!("{losses}: E = {}{settled} and V = {}{promise}.", count(row.kept), short(row.variation))]
    }

    fn one_simplex(&self) -> Vec<String> {
        let evaluation = self.scene.position.evaluations(self.record) - 1;
        let (probe, tip) = (self.record.probes[evaluation], self.record.tip(evaluation));
        let (value, at) = (self.height(tip.f), self.place(&tip));
        let Some(target) = probe.target.some() else {
            return vec![format!(
                "A step of a local search from the best point finds {value} at {at}. It cuts nothing, but may lower the best value."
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
                "A cone of slope M = {} hangs from the height {value}. The graph cannot enter it, so it holds no minimum (Section 4).",
                short(self.study.lipschitz.value)
            ),
            (_, Outcome::Upper) => format!(
                "An upper reduction: {value} is at or above the top, so the top stays. The cone leaves {children} of this one (Definition 4.2)."
            ),
            (_, Outcome::Lower) => format!(
                "A lower reduction: {value} is below the top, so the top comes down to it. The cone leaves {children} of this one (Definition 4.2)."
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

    fn round_cones(&self) -> Vec<String> {
        let (row, tip) = (self.row(), self.record.tip(self.row().evaluations.start));
        let (value, at) = (self.height(tip.f), self.place(&tip));
        vec![match self.scene.position.stage {
            Stage::Vertices => format!("Mladineo's method (Section 8) starts from one evaluation: {value}, at {at}."),
            Stage::Eliminated => format!(
                "The best value is {}. Each cone excludes the disc where it is higher than that. The envelope of the cones is nowhere below {}, so the gap is {} (Section 8).",
                self.height(row.top),
                self.height(row.lower_bound),
                short(row.variation)
            ),
            Stage::Cones => format!(
                "From it hangs a round cone of slope M = {}, which the graph cannot enter (Section 8).",
                short(self.study.lipschitz.value)
            ),
            _ => format!(
                "The envelope of the round cones is lowest at {at}, so evaluate there: {value}. The graph cannot enter the new cone, which raises the envelope (Section 8)."
            ),
        }]
    }

    fn on_an_interval(&self) -> Vec<String> {
        let name = self.study.subject.height_name();
        if self.scene.position.stage == Stage::Domain {
            return vec![format!(
                "With n = 0 the domain is a single point, and the set is a half-line A = [m, ∞) of values of {name}. We seek m, and may only ask whether a point is in A (Section 1)."
            )];
        }
        let row = self.row();
        let bracket = format!("[{}, {}]", self.height(row.top - row.variation), self.height(row.top));
        let probe = self.record.probes[row.evaluations.end - 1];
        let (answer, half) = if probe.outcome == Outcome::Admissible { ("is", "lower") } else { ("is not", "upper") };
        vec![match (self.i, self.scene.position.is_complete()) {
            (0, false) => format!(
                "The upper end of {bracket} is in A and the lower end is not. Nothing below a point outside A is in A (Section 1)."
            ),
            (0, true) => format!(
                "So m lies in {bracket}. This interval is a simplex of one dimension, with variation V = {} (Section 1).",
                short(row.variation)
            ),
            (_, false) => format!(
                "The midpoint {} {answer} in A, so m lies in the {half} half, and the other half is cut away (Section 1).",
                self.height(probe.height)
            ),
            (_, true) => format!(
                "The bracket is now {bracket}, with V = {}: exactly half of what it was (Section 5).",
                short(row.variation)
            ),
        }]
    }

    fn polished(&self) -> Vec<String> {
        let best = self.study.best();
        let (value, at) = (
            number::typeset(&number::significant(best.f, 6)),
            number::place(&best.x, 1e-6 * self.record.domain.size().min(1.0) * 1.001),
        );
        vec![
            format!(
                "Near a minimum simplexes multiply, so a local search finishes in each region that survives (Section 7). It finds {}; the lowest is {value} at {at}.",
                counted(self.study.minimisers.len(), "minimiser")
            ),
            format!("It proves nothing new: the lower bound stays at {}.", self.height(self.row().lower_bound)),
        ]
    }
}

fn list(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
