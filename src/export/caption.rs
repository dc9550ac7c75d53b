//! A caption for an exported figure, which tells a reader who has nothing else what it shows.

use super::Markup;
use crate::base::{Interval, number};
use crate::domain::Shape;
use crate::figure::caption::Standing;
use crate::figure::scene::Scene;
use crate::figure::scene::slice::Slice;
use crate::figure::{Vocabulary, panel_name};
use crate::lesson::{Layer, Lesson, Theme, View, ViewKind};
use crate::record::{Position, Stage, StepSize};
use crate::solver::Method;
use crate::study::RivalRun;
use crate::study::{Strength, Study};

/// Beyond this many, panels are not described one by one.
const MOST_DESCRIBED: usize = 12;

/// In LaTeX it is a whole `\caption`, which needs no package.
pub fn write(lesson: &Lesson, positions: &[Position], is_sheet: bool, study: &Study, markup: Markup) -> String {
    let last = positions.last().copied().unwrap_or_default();
    let view = study.visible(lesson.view.in_dimension(study.n()), last);
    let writer =
        Describer { positions, is_sheet, study, markup, view, last: Scene::new(study, last, view.axes, lesson.step) };
    let title = markup.text(lesson.title.trim());
    let stop = if title.is_empty() || title.ends_with(['.', '?', '!']) { "" } else { "." };
    let sentences = [title + stop, writer.problem(), writer.steps(), writer.marks(), writer.outcome()];
    let text = sentences.into_iter().filter(|sentence| !sentence.is_empty()).collect::<Vec<String>>().join(" ");
    match markup {
        Markup::Plain => text + "\n",
        Markup::Latex => format!("\\caption{{{text}}}\n"),
    }
}

struct Describer<'a> {
    positions: &'a [Position],
    is_sheet: bool,
    study: &'a Study,
    markup: Markup,
    view: View,
    last: Scene,
}

impl Describer<'_> {
    fn maths(&self, maths: impl AsRef<str>) -> String {
        self.markup.maths(maths.as_ref())
    }

    fn method(study: &Study) -> &'static str {
        match study.method() {
            _ if study.n() == 0 => "Bisection",
            Method::Bisection => "Wood's multidimensional bisection",
            Method::Midpoint => "Wood's bisection with the midpoint rule",
            Method::Deepest if study.n() == 1 => "The Piyavskii-Shubert method",
            Method::Deepest => "Deepest-first bisection",
            Method::Basso => "Basso's method",
            Method::Mladineo => "Mladineo's method",
            Method::Manual => "A search by chosen points",
        }
    }

    fn problem(&self) -> String {
        let (study, subject) = (self.study, &self.study.subject);
        let is_secret = self.view.is_mystery && study.is_veiled(&self.view, self.last.position);
        let statement = match self.markup {
            _ if is_secret => "a hidden function".to_owned(),
            Markup::Plain => subject.statement(),
            Markup::Latex => format!("${}$", subject.latex_statement()),
        };
        let aim =
            subject.kind().pick(subject.sense.pick("minimising", "maximising"), "seeking the lowest point of the set");
        let slope = |study: &Study| self.maths(format!("M = {}", number::short(study.lipschitz.value)));
        let setting = match study.n() {
            0 => String::new(),
            _ => format!(" over {}, with Lipschitz constant {}", self.domain(), slope(study)),
        };
        let rival = study.rival.as_ref().map_or(String::new(), |rival| match rival {
            RivalRun::Method(rival) => {
                format!(" On the right, after as many evaluations: {} with {}.", Self::method(rival), slope(rival))
            }
            RivalRun::Downhill(_) => " Beside it: a local descent from the point marked as its start.".to_owned(),
            RivalRun::Grid(_) => " Beside it: the even grid that the same tolerance would need.".to_owned(),
        });
        format!("{}, {aim} {statement}{setting}.{rival}", Self::method(study))
    }

    fn domain(&self) -> String {
        let exact = |value: f64| number::typeset(&number::significant(value, 6));
        let round = |name: &str, centre: &[f64], radius: f64| {
            let centre: Vec<String> = centre.iter().copied().map(exact).collect();
            format!(
                "the {name} of radius {} about {}",
                self.maths(exact(radius)),
                self.maths(format!("({})", centre.join(", ")))
            )
        };
        let ranges = |ranges: &[Interval]| {
            let sides: Vec<String> =
                ranges.iter().map(|side| format!("[{}, {}]", exact(side.lo), exact(side.hi))).collect();
            self.maths(sides.join(" × "))
        };
        match (&self.study.problem.shape, self.study.n()) {
            (Shape::Standard { centre, radius }, n @ 2..) => {
                round(if n == 2 { "hexagon" } else { "standard domain" }, centre, *radius)
            }
            (Shape::Disc { centre, radius }, n @ 2..) => round(if n == 2 { "disc" } else { "ball" }, centre, *radius),
            (shape, _) => ranges(&shape.bounds()),
        }
    }

    fn step(&self, position: Position) -> String {
        let (record, i) = (&self.study.record, position.iteration);
        let name = match position.stage {
            Stage::Domain => return "the domain".to_owned(),
            Stage::Vertices => return "the first evaluations".to_owned(),
            Stage::Cones => return "the first cones".to_owned(),
            Stage::Polished => return "the local finish".to_owned(),
            Stage::Eliminated => format!("after iteration {i}"),
            Stage::Reduced => format!("iteration {i}, before its elimination"),
            _ => format!("during iteration {i}"),
        };
        let gap = Scene::new(self.study, position, self.view.axes, StepSize::Stage).gap(self.study).unwrap_or_default();
        let (made, gap) = (number::counted(position.evaluations(record), "evaluation"), number::significant(gap, 2));
        format!("{name} ({made}, gap {})", self.maths(number::typeset(&gap)))
    }

    fn steps(&self) -> String {
        let positions = self.positions;
        let shown = match positions[..] {
            [only] if !self.is_sheet => format!("Shown: {}.", self.step(only)),
            _ if self.is_sheet && positions.len() <= MOST_DESCRIBED => {
                let panel =
                    |(index, position): (usize, &Position)| format!("{} {}", panel_name(index), self.step(*position));
                format!("Panels: {}.", positions.iter().enumerate().map(panel).collect::<Vec<String>>().join("; "))
            }
            [first, ..] => {
                format!("Iterations {} to {} are shown in order.", first.iteration, self.last.position.iteration)
            }
            [] => String::new(),
        };
        let pace = match self.study.record.first_accelerated().filter(|first| *first <= self.last.position.iteration) {
            Some(first) => format!(
                " From iteration {first}, local bounds from interval arithmetic, which are not part of Wood's method, discard simplexes too."
            ),
            None => String::new(),
        };
        let bound = self.study.subject.sense.pick("lower", "upper");
        format!("{shown} The gap is the distance from the best value to the {bound} bound.{pace}")
    }

    fn marks(&self) -> String {
        let (n, kind, shows) =
            (self.study.n(), self.view.kind.unwrap_or_default(), |layer| self.view.layers.shows(layer));
        let is_grey = self.view.theme == Some(Theme::Grey);
        let (has_map, is_plots) = (n > 1 && kind.has_map(), kind == ViewKind::Convergence);
        let (lit, amber) = if is_grey { ("dark", "Dark grey") } else { ("in colour", "Amber") };
        let Vocabulary { minimum, minima, .. } = Vocabulary::of(self.study.subject.sense);
        let contours = format!(
            "The map is {lit} where the {minimum} can still be, and {} where it is ruled out",
            if is_grey { "pale" } else { "grey" }
        );
        let bracket = format!("{amber} marks the bracket, in which the {minimum} lies");
        let is_side_on = !is_plots && (!has_map || kind != ViewKind::Map);
        let parts = [
            (is_plots, "The plots follow the gap, the bounds and the number of simplexes through the run"),
            (has_map && shows(Layer::Bracket), contours.as_str()),
            (is_side_on && shows(Layer::Bracket), bracket.as_str()),
            (!is_plots && !is_grey && shows(Layer::Removed), "Violet was cut away in the last step"),
        ];
        let mut sentences: Vec<String> =
            parts.iter().filter(|(is_seen, _)| *is_seen).map(|(_, words)| format!("{words}.")).collect();
        let wells = format!("rings are local {minima}");
        let marks = [
            (kind != ViewKind::Wells, "the star is the best point"),
            (kind != ViewKind::Wells && shows(Layer::Evaluations), "dots are evaluations"),
            (shows(Layer::Minima), &wells),
            (shows(Layer::Minima), "crosses those that are ruled out"),
        ];
        let marks: Vec<String> = marks
            .iter()
            .filter(|(is_seen, _)| *is_seen && n > 0 && !is_plots)
            .map(|(_, words)| (*words).to_owned())
            .collect();
        if !marks.is_empty() {
            let list = number::listed(&marks);
            sentences.push(format!("{}{}.", list[..1].to_uppercase(), &list[1..]));
        }
        if has_map && n > 2 && (self.is_sheet || self.positions.len() == 1) {
            let slice =
                if self.is_sheet { Slice::of_run } else { Slice::following }(self.study, &self.last, &self.view);
            sentences.push(format!(
                "The map is the slice {}; hollow marks lie off it.",
                self.maths(slice.position_in_words(self.study))
            ));
        }
        sentences.join(" ")
    }

    fn outcome(&self) -> String {
        let standing = Standing::of_answer(self.study, &self.last);
        let answer =
            standing.map_or(String::new(), |standing| self.markup.text(&standing.sentence(MOST_DESCRIBED)) + ". ");
        let doubt = match self.study.verdict().strength {
            Strength::Guaranteed => "",
            Strength::ValueProved => "The final value is proved, but the brackets shown are not guaranteed.",
            Strength::Unproved => "The brackets shown are not guaranteed.",
            Strength::NoMinimum => {
                self.study.subject.sense.pick("The function has no minimum here.", "The function has no maximum here.")
            }
        };
        (answer + doubt).trim().to_owned()
    }
}
