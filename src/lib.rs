//! G. R. Wood's multidimensional bisection, which brackets every global minimum of a Lipschitz
//! function in a union of simplexes and shrinks the bracket at a guaranteed rate.
//!
//! A [`Problem`] given as text gets a proved [`Answer`], with a [`Picture`] of each step:
//!
//! ```
//! use multibisect::{Problem, Verdict};
//!
//! // Himmelblau's function, which is 0 in each of its four wells.
//! let answer = Problem::new("(x^2 + y - 11)^2 + (x + y^2 - 7)^2 on [-5, 5]^2").eps(1e-6).solve()?;
//!
//! assert_eq!(answer.verdict, Verdict::Proved);
//! assert!(answer.value < 1e-6 && answer.bounds.is_some_and(|bounds| bounds.contains(&0.0)));
//! # Ok::<(), multibisect::Error>(())
//! ```
//!
//! [`minimise`] takes a closure instead, and takes its Lipschitz constant on trust:
//!
//! ```
//! use multibisect::{Domain, Options, Status, minimise};
//!
//! // The paper's Example 2, whose slope is nowhere above 1.5.
//! let f = |x: &[f64]| -(-x[0] * x[0]).exp() * x[0].sin() + x[1].abs();
//! let solution = minimise(f, &Domain::ranges(&[-5.0..=5.0, -2.0..=2.0]), &Options::new(1.5).eps(1e-4))?;
//!
//! assert_eq!(solution.status, Status::Converged);
//! assert!(solution.lower_bound <= -0.396653 && -0.396653 <= solution.value);
//! assert!((solution.x[0] - 0.653).abs() < 0.02);
//! # Ok::<(), multibisect::Error>(())
//! ```
//!
//! The crate is also the Multibisect application; [`run`] is its `main`. The default `gui` feature
//! holds the window, and the public interface is the same without it.

// A few files of `platform` allow it, each with its reason.
#![deny(unsafe_code)]
// Picking, previews and the like serve only the window; the default build is the one that finds dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "gui")]
mod app;
mod base;
mod cli;
mod domain;
mod export;
mod figure;
mod formula;
mod lecture;
mod lesson;
mod platform;
mod record;
mod search;
mod solver;
mod study;

pub use api::{
    Answer, Domain, Error, Options, Picture, Problem, Simplex, Solution, Step, Verdict, lowest_point, minimise,
};
pub use cli::run;
pub use record::Status;
pub use solver::{Acceleration, Method};

/// The private modules, for this package's own tests and benchmarks. Nothing here is stable.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    #[cfg(feature = "gui")]
    pub use crate::app::{App, Command, SlideEdit};
    pub use crate::base::{Choice, Interval, Point, Region, Sample, Watch, Way, number};
    pub use crate::domain::{Domain, Shape, StandardDomain, TileIndex, directions};
    pub use crate::export::{Format, Job, Size, json, raster};
    pub use crate::figure::caption::{Standing, terms};
    pub use crate::figure::draw::{Colour, Handle, PaneKind, Shape as Drawn, Stroke, Target, Text, Viewport};
    pub use crate::figure::landscape::Immediate;
    pub use crate::figure::scene::Role;
    pub use crate::figure::scene::reason::{Loss, Reason, next_loss};
    pub use crate::figure::scene::track::Track;
    pub use crate::figure::scene::wells::Room;
    pub use crate::figure::typeset::Typeset;
    pub use crate::figure::views::solid::face;
    pub use crate::figure::{Caption, Figure, Moment, Page, Palette};
    pub use crate::formula::{FUNCTIONS, Formula, Given, Kind, Mend, Sense};
    pub use crate::lecture::{Document, Lecture, Slide, builtin as lectures, link};
    pub use crate::lesson::*;
    pub use crate::platform::files;
    pub use crate::record::{Fate, Position, Record, SimplexId, Stage, StepSize};
    pub use crate::solver::{Objective, Settings, Solver};
    pub use crate::study::{Code, Refusal, RivalRun, Source, Strength, Study, Verdict};
}
