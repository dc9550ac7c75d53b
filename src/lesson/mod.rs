//! What the user asks for: a problem, a moment of its run, and a way of looking at it.

mod auto;
pub mod builtin;
pub mod callout;
mod defined;
mod draft;
mod explore;
mod file;
mod fit;
pub mod mystery;
mod typed;
mod view;

pub use auto::auto_box;
#[cfg(feature = "internals")]
pub use draft::parse_ranges;
pub use draft::{Draft, parse_box, parse_numbers, parse_parameter, parse_probes};
pub use file::{FORMAT, MAX_BYTES, check_size, embedded, load, section, syntax_error, tidied};
pub use fit::{BoxRequest, DEFAULT_RANGE, box_of};
pub use typed::typed_ranges;
pub use view::{Camera, Layer, Layers, Orbit, Theme, View, ViewKind};

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::{Choice, Interval, Point, number};
use crate::domain::{Shape, TileIndex};
use crate::formula::{Formula, FormulaError, Given, Kind, Sense};
use crate::record::{Position, StepSize};
use crate::solver::{Acceleration, Method};
use callout::Callout;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lesson {
    pub title: String,
    pub notes: String,
    pub problem: Problem,
    /// Without one, the window opens at the start and an export shows the end.
    pub position: Option<Position>,
    /// What is asked at that position. A step drops it.
    pub query: Option<Query>,
    pub step: StepSize,
    pub view: View,
    pub callouts: Vec<Callout>,
}

/// A question about the wells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Query {
    /// Why the well of this rank went, or what it would take.
    Well(usize),
    /// Put to the class: which goes next?
    NextWell,
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case("next") {
            return Ok(Self::NextWell);
        }
        let rank = number::rank_of_letter(text.trim());
        rank.map(Self::Well).ok_or_else(|| "expected the letter of a well, such as B, or next".to_owned())
    }

    pub fn name(self) -> String {
        if let Self::Well(rank) = self { number::letter(rank) } else { "next".to_owned() }
    }
}

/// What the user has written on a lesson.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words {
    title: String,
    notes: String,
    callouts: Vec<Callout>,
}

impl Lesson {
    pub fn words(&self) -> Words {
        Words { title: self.title.clone(), notes: self.notes.clone(), callouts: self.callouts.clone() }
    }

    pub fn set_words(&mut self, Words { title, notes, callouts }: Words) {
        (self.title, self.notes, self.callouts) = (title, notes, callouts);
    }
    pub fn new(problem: Problem) -> Self {
        Self {
            title: String::new(),
            notes: String::new(),
            problem,
            position: None,
            query: None,
            step: StepSize::default(),
            view: View::default(),
            callouts: Vec::new(),
        }
    }

    /// Takes over how far `other` has been played: its step, and in a turn its clicks and whether it is revealed.
    pub fn take_progress_from(&mut self, other: &Self) {
        (self.position, self.query, self.view.is_revealed) = (other.position, other.query, other.view.is_revealed);
        // Clicks in another domain may be outside this one.
        let is_same = self.problem.shape == other.problem.shape && self.problem.tiles_off == other.problem.tiles_off;
        self.problem.probes = if is_same { other.problem.probes.clone() } else { Vec::new() };
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    Function(String),
    /// An inequality whose last variable is the height.
    Set {
        text: String,
        heights: Interval,
    },
}

impl Goal {
    pub fn text(&self) -> &str {
        match self {
            Self::Function(text) | Self::Set { text, .. } => text,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Function(_) => Kind::Function,
            Self::Set { .. } => Kind::Set,
        }
    }

    pub fn heights(&self) -> Option<Interval> {
        match self {
            Self::Function(_) => None,
            Self::Set { heights, .. } => Some(*heights),
        }
    }
}

/// The part of a problem from which its formula is read. Two that are equal have the same height at every point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Landscape {
    pub goal: Goal,
    sense: Sense,
    parameters: BTreeMap<String, f64>,
    pub n: usize,
}

impl Landscape {
    /// Those of the domain, and a set's height.
    pub fn variables(&self) -> usize {
        self.n + self.goal.kind().pick(0, 1)
    }
    pub fn formula(&self) -> Result<Formula, FormulaError> {
        let given = Given { n: Some(self.n), parameters: Some(&self.parameters), sense: self.sense };
        Formula::read(self.goal.text(), self.goal.kind(), given)
    }
}

/// What differs in a second run that is shown beside the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rival {
    pub method: Option<Contender>,
    pub slope: Option<f64>,
    /// Where a ball is dropped, if not at the centre of the domain.
    pub start: Option<Point>,
}

impl Rival {
    /// Whether it is a ball or a grid, which have no bracket.
    pub fn is_plain(&self) -> bool {
        matches!(self.method, Some(Contender::Downhill | Contender::Grid))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Contender {
    Method(Method),
    Downhill,
    Grid,
}

impl Choice for Contender {
    const NAMES: &'static [(&'static str, Self)] = &{
        let mut names = [("downhill", Self::Downhill); Method::NAMES.len() + 2];
        let mut index = 0;
        while index < Method::NAMES.len() {
            names[index] = (Method::NAMES[index].0, Self::Method(Method::NAMES[index].1));
            index += 1;
        }
        names[index + 1] = ("grid", Self::Grid);
        names
    };
}

/// Everything that decides a run. A setting that is `None` is chosen automatically.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub goal: Goal,
    /// A function is also maximised if its text begins by saying so.
    pub sense: Sense,
    /// Values for letters of the formula. They override those in its text.
    pub parameters: BTreeMap<String, f64>,
    pub shape: Shape,
    /// Whether that is a box which the program chose, and not the user.
    pub is_box_chosen: bool,
    pub tile_radius: Option<f64>,
    pub tiles_off: Vec<TileIndex>,
    /// M.
    pub slope: Option<f64>,
    pub eps: Option<f64>,
    pub method: Method,
    /// Where [`Method::Manual`] evaluates.
    pub probes: Vec<Point>,
    pub acceleration: Acceleration,
    pub drop_nested: bool,
    pub max_iterations: Option<usize>,
    pub max_simplexes: Option<usize>,
    pub polish: bool,
    pub rival: Option<Rival>,
}

impl Problem {
    pub fn new(goal: Goal, shape: Shape) -> Self {
        Self {
            goal,
            sense: Sense::default(),
            parameters: BTreeMap::new(),
            shape,
            is_box_chosen: false,
            tile_radius: None,
            tiles_off: Vec::new(),
            slope: None,
            eps: None,
            method: Method::default(),
            probes: Vec::new(),
            acceleration: Acceleration::default(),
            drop_nested: false,
            max_iterations: None,
            max_simplexes: None,
            polish: false,
            rival: None,
        }
    }

    /// What is known of the formula apart from its text.
    pub fn given(&self) -> Given<'_> {
        Given { n: Some(self.shape.n()), parameters: Some(&self.parameters), sense: self.sense }
    }

    pub fn formula(&self) -> Result<Formula, FormulaError> {
        self.landscape().formula()
    }

    /// All that decides the heights.
    pub fn landscape(&self) -> Landscape {
        Landscape { goal: self.goal.clone(), sense: self.sense, parameters: self.parameters.clone(), n: self.shape.n() }
    }

    /// Whether the program chose its box, and would choose the same if nothing were said of it.
    pub fn has_default_box(&self) -> bool {
        let is_default = |fitted: fit::FittedBox| fitted.is_chosen && self.shape == Shape::Box(fitted.sides);
        self.is_box_chosen && box_of(self.goal.text(), Given { n: None, ..self.given() }, None).is_ok_and(is_default)
    }

    /// The same problem, for a run to compare with.
    pub fn second(&self, method: Method, slope: Option<f64>) -> Self {
        // An iteration of one method says nothing about how many another needs.
        let max_iterations = if method == self.method { self.max_iterations } else { None };
        Self { method, slope: slope.or(self.slope), max_iterations, polish: false, rival: None, ..self.clone() }
    }

    /// Changes the shape, dropping the tiles, the probes and the start that no longer apply.
    pub fn reshape(&mut self, shape: Shape) {
        if matches!(shape, Shape::Standard { .. }) || shape.n() != self.shape.n() {
            self.tile_radius = None;
        }
        self.tiles_off.clear();
        self.probes.clear();
        self.rival.iter_mut().for_each(|rival| rival.start = None);
        (self.shape, self.is_box_chosen) = (shape, false);
    }
}
