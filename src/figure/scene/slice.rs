//! With three variables or more, the plane that the map shows.

use super::Scene;
use super::wells::Well;
use crate::base::{Point, number};

use crate::figure::Vocabulary;
use crate::lesson::{Layer, View};
use crate::study::Study;

/// What a step is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Evaluation,
    /// By its rank.
    Well(usize),
    BestPoint,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    pub through: Point,
    /// The variables that vary in it.
    pub axes: [usize; 2],
    /// What `through` is, unless the user has moved the slice.
    pub topic: Option<Topic>,
}

fn wells_shown<'a>(scene: &'a Scene, view: &View) -> &'a [Well] {
    if view.layers.shows(Layer::Minima) { &scene.wells } else { &[] }
}

impl Slice {
    /// Through the evaluation in hand, or else the well that goes, or else the best point.
    pub fn following(study: &Study, scene: &Scene, view: &View) -> Self {
        let wells = wells_shown(scene, view);
        let candidates = [
            scene.case.as_ref().map(|case| (Topic::Well(case.rank), case.at.x)),
            scene.focus.map(|[_, tip]| (Topic::Evaluation, study.record.domain.within_reach(tip.x))),
            wells.iter().find(|well| well.goes_now()).map(|well| (Topic::Well(well.rank), well.at.x)),
            scene.best.map(|best| (Topic::BestPoint, best.x)),
            wells.first().map(|well| (Topic::Well(well.rank), well.at.x)),
        ];
        Self::through(candidates.into_iter().flatten().next(), study, scene, view)
    }

    /// One for several steps: through the deepest well, or else the best point of this one.
    pub fn of_run(study: &Study, scene: &Scene, view: &View) -> Self {
        let deepest = wells_shown(scene, view).first().map(|well| (Topic::Well(well.rank), well.at.x));
        Self::through(deepest.or(scene.best.map(|best| (Topic::BestPoint, best.x))), study, scene, view)
    }

    fn through(chosen: Option<(Topic, Point)>, study: &Study, scene: &Scene, view: &View) -> Self {
        let through = chosen.map_or(study.record.domain.cover.centre, |(_, x)| x);
        let mut slice = Self { through, axes: view.axes, topic: chosen.map(|(topic, _)| topic) };
        if let (3, Some(height)) = (study.n(), view.slice) {
            slice.through[scene.axes[2]] = study.record.domain.bounds[scene.axes[2]].clamp(height);
            slice.topic = None;
        }
        slice
    }

    /// "z = 0.3".
    pub fn position_in_words(&self, study: &Study) -> String {
        let fixed = |axis: usize| {
            let value = number::resolved(self.through[axis], 10.0 * study.x_resolution());
            format!("{} = {value}", study.subject.variable_name(axis))
        };
        (0..study.n()).filter(|axis| !self.axes.contains(axis)).map(fixed).collect::<Vec<String>>().join(", ")
    }

    /// "Slice z = 0.3, through well B".
    pub fn in_words(&self, study: &Study) -> String {
        let topic = match self.topic {
            Some(Topic::Evaluation) => ", through the evaluation".to_owned(),
            Some(Topic::Well(rank)) => {
                format!(", through {} {}", Vocabulary::of(study.subject.sense).well, number::letter(rank))
            }
            Some(Topic::BestPoint) => ", through the best point".to_owned(),
            None => String::new(),
        };
        format!("Slice {}{topic}", self.position_in_words(study))
    }

    /// The point of the slice that is nearest to `x`.
    pub fn shadow_of(&self, x: &Point) -> Point {
        Point::from_fn(x.len(), |axis| if self.axes.contains(&axis) { x[axis] } else { self.through[axis] })
    }

    pub fn distance_to(&self, x: &Point) -> f64 {
        self.shadow_of(x).distance(x)
    }
}
