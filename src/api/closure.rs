//! Minimises a closure, or finds the lowest point of a set, with a Lipschitz constant that is taken on trust.

use std::ops::RangeInclusive;

use super::Error;
use crate::base::{Interval, Point, Watch};
use crate::domain::{self, Shape};
use crate::record::{Record, Status};
use crate::solver::{Acceleration, AdmissibleSet, Method, Objective, Settings, SolveError, Solver};

/// Roughly the nanoseconds that a test of membership takes, for setting effort limits.
const TEST_COST: u64 = 20;

/// How many heights above the answer are tried, to see if the set has a gap there.
const HEIGHTS_TRIED: usize = 256;

/// Where to look, in up to six dimensions.
#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    shape: Result<Shape, String>,
    tile_radius: Option<f64>,
}

impl Domain {
    fn of(n: usize, shape: impl FnOnce() -> Shape) -> Self {
        Self { shape: domain::check_dimension(n).map(|()| shape()), tile_radius: None }
    }

    /// A box, with a range for each variable. The function is never called outside it.
    pub fn ranges(ranges: &[RangeInclusive<f64>]) -> Self {
        Self::of(ranges.len(), || Shape::Box(ranges.iter().map(interval).collect()))
    }

    /// A ball. The function is never called outside it.
    pub fn ball(centre: &[f64], radius: f64) -> Self {
        Self::of(centre.len(), || Shape::Disc { centre: Point::new(centre), radius })
    }

    /// The paper's standard domain: an interval, a hexagon, a rhombic dodecahedron and so on.
    /// As in the paper, the function is also called outside it, up to n times the radius from the centre.
    pub fn standard(centre: &[f64], radius: f64) -> Self {
        Self::of(centre.len(), || Shape::Standard { centre: Point::new(centre), radius })
    }

    /// Covers a box or a ball with standard domains of this radius, rather than with one.
    #[must_use]
    pub fn tiled(self, radius: f64) -> Self {
        Self { tile_radius: Some(radius), ..self }
    }
}

/// How to run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options(Settings);

impl Options {
    /// For a function that is nowhere steeper than `lipschitz`. The bounds are true only if that is so.
    pub fn new(lipschitz: f64) -> Self {
        Self(Settings::new(lipschitz, crate::solver::USUAL_EPS))
    }

    /// Stop when the best value is within `eps` of the lower bound. The default is 0.001.
    #[must_use]
    pub fn eps(self, eps: f64) -> Self {
        Self(Settings { eps, ..self.0 })
    }

    /// The default is [`Method::Bisection`].
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self(Settings { method, ..self.0 })
    }

    /// The default is [`Acceleration::Auto`]. A closure gets complete reduction, but no local bounds.
    #[must_use]
    pub fn acceleration(self, acceleration: Acceleration) -> Self {
        Self(Settings { acceleration, ..self.0 })
    }

    /// Whether elimination drops simplexes that lie in another. By default it does not.
    #[must_use]
    pub fn drop_nested(self, drop_nested: bool) -> Self {
        Self(Settings { drop_nested, ..self.0 })
    }

    /// By default there is no limit.
    #[must_use]
    pub fn max_iterations(self, most: usize) -> Self {
        Self(Settings { max_iterations: Some(most), ..self.0 })
    }

    /// How many simplexes the whole run may make. The default is 2,000,000.
    #[must_use]
    pub fn max_simplexes(self, max_simplexes: usize) -> Self {
        Self(Settings { max_simplexes, ..self.0 })
    }
}

/// One simplex of a bracket.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simplex {
    /// The lowest point: its place, then its height.
    pub apex: Vec<f64>,
    /// From the apex up to the best value.
    pub height: f64,
}

/// The outcome of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Why the run stopped.
    pub status: Status,
    /// The best point found.
    pub x: Vec<f64>,
    /// The value there. With [`Method::Midpoint`], a height known to be at or above it.
    pub value: f64,
    /// No value is lower, provided that the Lipschitz constant is valid.
    pub lower_bound: f64,
    /// How many iterations followed the initial system.
    pub iterations: usize,
    /// How often the function or the set was evaluated.
    pub evaluations: usize,
    /// The last system, which holds every global minimum. Empty with round cones.
    pub bracket: Vec<Simplex>,
    /// What the run saw that voids its bounds, in words. That there are none does not prove the constant valid.
    pub warnings: Vec<String>,
}

/// Brackets every global minimum of `f` over the domain.
///
/// # Errors
/// If the domain or an option is invalid, or `f` is not finite where it is called.
pub fn minimise(f: impl Fn(&[f64]) -> f64, domain: &Domain, options: &Options) -> Result<Solution, Error> {
    solve(&f, domain, options)
}

/// Finds the lowest point of a set that is known only by the test `contains(x, height)`.
///
/// The set must be admissible: with each of its points, it holds the upward cone of slope
/// `lipschitz`. `heights` must bracket its lowest point. With no variables this is ordinary bisection:
///
/// ```
/// use multibisect::{Domain, Options, lowest_point};
///
/// let root = lowest_point(|_, t| t * t >= 2.0, 0.0..=2.0, &Domain::ranges(&[]), &Options::new(1.0).eps(1e-9))?;
/// assert!((root.value - 2f64.sqrt()).abs() < 1e-9);
/// # Ok::<(), multibisect::Error>(())
/// ```
///
/// # Errors
/// If the domain or an option is invalid, or the heights are seen not to bracket the set.
pub fn lowest_point(
    contains: impl Fn(&[f64], f64) -> bool,
    heights: RangeInclusive<f64>,
    domain: &Domain,
    options: &Options,
) -> Result<Solution, Error> {
    let heights = interval(&heights);
    domain::check_range("the height", heights).map_err(Error::Invalid)?;
    let set = AdmissibleSet { contains: &contains, heights, cost: TEST_COST };
    let mut solution = solve(&set, domain, options)?;
    solution.warnings.extend(set.gap_above(&solution.x, HEIGHTS_TRIED).map(|[inside, outside]| {
        format!("the set is not admissible: at {:?} it holds the height {inside} but not {outside}", solution.x)
    }));
    if set.unbracketed_at(&solution.x, solution.value) {
        return Err(Error::Invalid(format!("the heights do not bracket the set at {:?}", solution.x)));
    }
    Ok(solution)
}

fn interval(range: &RangeInclusive<f64>) -> Interval {
    Interval::new(*range.start(), *range.end())
}

fn solve(objective: &dyn Objective, domain: &Domain, options: &Options) -> Result<Solution, Error> {
    if options.0.method == Method::Manual {
        let message = "the manual method needs someone to choose the points; it is for the application";
        return Err(Error::Invalid(message.to_owned()));
    }
    let shape = domain.shape.clone().map_err(Error::Invalid)?;
    let checked = domain::Domain::new(shape, domain.tile_radius, &[]).map_err(Error::Invalid)?;
    match Solver::new(objective, checked, options.0, Watch::default()).and_then(Solver::finish) {
        Ok(record) => Ok(summarise(&record)),
        Err(SolveError::Undefined(x)) => Err(Error::Undefined(x.to_vec())),
        Err(other) => Err(Error::Invalid(other.to_string())),
    }
}

fn summarise(record: &Record) -> Solution {
    let (last, best) = (record.last(), record.best(record.last()));
    let status = record.status.unwrap_or(Status::Budget);
    let doubts = [
        (record.point_below_the_cones().is_some(), "the Lipschitz constant is too small"),
        (!record.domain.contains(best.x), "Assumption 4.1 fails: the best point is outside the standard domain"),
    ];

    Solution {
        status,
        x: best.x.to_vec(),
        value: best.f,
        lower_bound: record.iterations[last].lower_bound,
        iterations: last,
        evaluations: record.probes.len(),
        bracket: record.last_system().map(|(apex, height)| Simplex { apex: apex.to_vec(), height }).collect(),
        warnings: doubts.into_iter().filter(|(applies, _)| *applies).map(|(_, words)| words.to_owned()).collect(),
    }
}
