//! A first look at f on a grid: its range, where it is undefined, and whether a set is admissible.

use super::{Evaluator, Surface};
use crate::base::{Interval, LARGEST_VALUE, Point, Sample, Sorted, number};
use crate::domain::{Domain, Grid};
use crate::solver::{Objective, USUAL_EPS};
use crate::study::{Code, Refusal, Warning};

const MOST_NODES: u64 = 2_500;
const EFFORT: u64 = 10_000_000;
/// A glance takes one node in this many.
const GLANCE_STRIDE: usize = 37;
/// Rounding errors this small have no say in the usual ε.
const TAME_ERROR: f64 = 1e-6;
/// An undefined point is a lone one if f is defined this share of the domain away.
const LONE_SHARE: f64 = 1e-7;
/// Values this many times those of the middle of the landscape, or `LEAST_MIDDLE`, are those of a pole.
const SPIKE_RATIO: f64 = 1e6;
const LEAST_MIDDLE: f64 = 1e-3;
/// A message places a point to this share of the domain.
const PLACE_SHARE: f64 = 1e-4;

pub struct Survey {
    grid: Grid,
    /// One node in this many was taken.
    stride: usize,
    /// f at each node, or NaN where it is not finite. Most runs never need the nodes themselves again.
    heights: Vec<f64>,
    /// Of the values seen in the domain itself.
    pub range: Interval,
    pub lowest: Option<Sample>,
}

impl Survey {
    /// Fails with a point around which f is undefined.
    pub fn take(evaluator: &Evaluator) -> Result<Self, Point> {
        let (subject, domain) = (evaluator.subject, evaluator.domain);
        let grid = Grid::with_at_most(MOST_NODES.min(evaluator.watch.allows(EFFORT) / subject.cost()), &domain.reach());
        // Of a tame formula, all that is asked is whether its range is under 1, and a few nodes can deny that.
        if evaluator.trusted_error().is_some_and(|error| error < TAME_ERROR) && !evaluator.may_have_pole_nearby() {
            let glance = Self::of_grid(evaluator, &grid, GLANCE_STRIDE).ok();
            if let Some(glance) = glance.filter(|glance| glance.range.width() >= 1.0 && glance.is_well_resolved()) {
                return Ok(glance);
            }
        }
        Self::of_grid(evaluator, &grid, 1)
    }

    fn is_well_resolved(&self) -> bool {
        f64::EPSILON * self.range.abs().hi < TAME_ERROR
    }

    fn of_grid(evaluator: &Evaluator, grid: &Grid, stride: usize) -> Result<Self, Point> {
        let domain = evaluator.domain;
        let mut survey = Self { grid: grid.clone(), stride, heights: Vec::new(), range: Interval::EMPTY, lowest: None };
        if evaluator.trusted_error().is_some() && domain.faces().is_some() {
            // Every node is in the domain and has a value, so only the extremes have anything to teach.
            let heights = evaluator.subject.values(&grid.coordinates(stride), domain.n());
            let range = Interval::spanning(heights.iter().copied());
            let lowest = heights.iter().position(|f| *f == range.lo);
            let lowest = lowest.map(|index| Sample { x: grid.node(index * stride), f: heights[index] });
            return Ok(Self { heights, range, lowest, ..survey });
        }
        // A fault inside the domain is the one to name, if there is one.
        let mut fault_outside: Option<Point> = None;
        for node in grid.nodes(stride) {
            let height = match survey.look_at(evaluator, domain.within_reach(node)) {
                Err(fault) if domain.contains(fault) => return Err(fault),
                found => {
                    fault_outside = fault_outside.or(found.err());
                    found.unwrap_or(None)
                }
            };
            survey.heights.push(height.unwrap_or(f64::NAN));
        }
        fault_outside.map_or(Ok(survey), Err)
    }

    /// The nodes where f is finite.
    pub fn samples(&self, domain: &Domain) -> impl Iterator<Item = Sample> {
        let nodes = self.grid.nodes(self.stride).zip(&self.heights).filter(|(_, f)| !f.is_nan());
        nodes.map(|(x, f)| Sample { x: domain.within_reach(x), f: *f })
    }

    /// The values at those nodes.
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        self.heights.iter().copied().filter(|height| !height.is_nan())
    }

    /// The steepest rise from one node to the next.
    pub fn steepest_chord(&self, domain: &Domain) -> f64 {
        let samples: Vec<Sample> = self.samples(domain).collect();
        let chords = samples.windows(2).filter(|pair| pair[0].x != pair[1].x);
        chords.map(|pair| (pair[1].f - pair[0].f).abs() / pair[1].x.distance(&pair[0].x)).fold(0.0, f64::max)
    }

    /// Evaluates f at one more point. A lone undefined point is passed over.
    pub fn look_at(&mut self, evaluator: &Evaluator, x: Point) -> Result<Option<f64>, Point> {
        let (domain, f) = (evaluator.domain, evaluator.measure(&x));
        if f.abs() < LARGEST_VALUE {
            if !domain.is_standard() || domain.cover.nearest(x) == x {
                self.range = self.range.hull(Interval::point(f));
                if self.lowest.is_none_or(|lowest| f < lowest.f) {
                    self.lowest = Some(Sample { x, f });
                }
            }
            return Ok(Some(f));
        }
        match evaluator.undefined_beside(x, LONE_SHARE) {
            // Name the node, which is the rounder number, unless it is only the edge of the area.
            Some(near) => Err(if f.is_nan() || !evaluator.measure(&near).is_nan() { x } else { near }),
            None => {
                if f.is_infinite() {
                    self.range = self.range.hull(Interval::point(LARGEST_VALUE.copysign(f)));
                }
                Ok(None)
            }
        }
    }

    /// A thousandth, or a thousandth of f's range if that is less; and what that must be raised to,
    /// if f64 does not resolve it. No pole has a say in either.
    pub fn default_eps(&self, evaluator: &Evaluator, cap: Option<f64>, is_bottomless: bool) -> (f64, Option<f64>) {
        let seen = if is_bottomless {
            Sorted::new(self.heights()).bulk(0.05)
        } else {
            self.range.min(Interval::point(cap.unwrap_or(f64::MAX)))
        };
        let range = match evaluator.subject.surface() {
            Surface::Edge(set) if evaluator.subject.n == 0 => set.heights.width(),
            _ => seen.width(),
        };
        let noise_at = |at: Sample| {
            let bounds = evaluator.read(at.x).bounds;
            (if evaluator.is_usable(bounds) { bounds.width() } else { 0.0 }) + 4.0 * f64::EPSILON * at.f.abs()
        };
        let lowest = if is_bottomless { None } else { self.lowest };
        let noise = lowest.map_or(0.0, noise_at);
        let is_constant = range <= 100.0 * noise || range < 1.0 / LARGEST_VALUE;
        let wanted = if is_constant { USUAL_EPS } else { USUAL_EPS.min(number::rounded_down(range / 1000.0, 3)) };
        let Some(lowest) = lowest else { return (wanted, None) };
        if wanted >= 16.0 * noise {
            return (wanted, None);
        }
        // The noise that matters is at the bottom of the well, which may be far below the lowest node.
        let bottom = evaluator.bottom_of_well(lowest, 0.01);
        // Noise within the evaluator's tolerance goes away with more digits.
        let lasting = |noise: f64| if noise > evaluator.tolerance { 16.0 * noise } else { 0.0 };
        let least = lasting(noise_at(bottom)).max(64.0 * f64::EPSILON * bottom.f.abs());
        (wanted, (wanted < least).then(|| number::rounded_up(least, 1)))
    }

    /// On the way into a true pole the values outgrow the grid's, unless a node is all but on it.
    /// Near the 0 of sin(x)/x they do not.
    pub fn has_spike(&self) -> bool {
        let heights = Sorted::new(self.heights());
        let middle = heights.bulk(0.3);
        self.range.width() > (1.1 * heights.bulk(0.0).width()).min(SPIKE_RATIO * middle.abs().hi.max(LEAST_MIDDLE))
    }

    /// Checks that the heights bracket a set, and that it is closed upward.
    pub fn check_set(&self, evaluator: &Evaluator) -> Result<Vec<Warning>, Refusal> {
        let (subject, domain) = (evaluator.subject, evaluator.domain);
        let Surface::Edge(set) = subject.surface() else { return Ok(Vec::new()) };
        let (heights, contains) = (set.heights, evaluator.may_hold());
        let (plain, set) = (set.plain(), set.judged_by(&contains));
        let name = subject.height_name();
        let at = |x: &Point, height: f64| match subject.n {
            0 => format!("{name} = {}", number::short(height)),
            _ => format!("{}, {name} = {}", subject.place(x, PLACE_SHARE * domain.size()), number::short(height)),
        };
        let unbracketed = |cause: String| {
            let range = format!("{}:{}", number::exact(heights.lo), number::exact(heights.hi));
            format!("the height range {range} does not bracket the set: {cause}")
        };
        let columns = || self.samples(domain).map(|sample| sample.x);
        let levels = if subject.n == 0 { 1000 } else { 24 };
        let gap = columns().find_map(|x| {
            let [inside, outside] = plain.gap_above(&x, levels).and_then(|_| set.gap_above(&x, levels))?;
            Some(format!(
                "The set is not admissible: it holds {} but not {} above it.",
                at(&x, inside),
                at(&x, outside)
            ))
        });
        let refuse = |cause: String| {
            Refusal::Invalid(match &gap {
                Some(gap) => {
                    format!("{gap} Nor does the height range bracket it. Is the inequality the right way round?")
                }
                None => unbracketed(cause),
            })
        };
        if let Some(x) = columns().find(|x| set.reaches_below(x)) {
            return Err(refuse(format!("its bottom is already in the set at {}; lower it", at(&x, heights.lo))));
        }
        if !columns().any(|x| contains(&x, heights.hi)) {
            return Err(refuse("no point at its top was found in the set; raise it".to_owned()));
        }
        let cut_off = columns().filter(|x| domain.contains(*x)).find(|x| !contains(x, heights.hi)).map(|x| {
            let cause = unbracketed(format!("{} is not in it", at(&x, heights.hi)));
            Warning::new(
                Code::HeightRangeLow,
                format!("In places {cause}. The top of the range stands in for the set there."),
            )
        });
        Ok(gap.map(|message| Warning::new(Code::NotAdmissible, message)).into_iter().chain(cut_off).collect())
    }
}
