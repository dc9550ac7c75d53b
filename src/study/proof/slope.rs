//! Bounds the slope of a formula by interval arithmetic, subdividing where the bound is largest.

use crate::base::{Interval, Point, Region, Watch};
use crate::domain::directions;
use crate::formula::{Enclosure, Flaw, Gradients};
use crate::search::{BestFirst, Cell, Effort, Inquiry, Search, Step};
use crate::solver::Objective;
use crate::study::values::Evaluator;
use crate::study::values::survey::Survey;

/// Outward rounding overstates an exact slope by up to this factor. The solver's margin absorbs it.
pub const ROUNDING_ALLOWANCE: f64 = 1.0 + 32.0 * f64::EPSILON;

/// A box this much smaller than the domain is taken as a point.
const SMALLEST_SHARE: f64 = 1e-11;

/// This many runs of a close bound count as one more split.
const CLOSE_RUNS_PER_SPLIT: usize = 256;

/// Reaching a finite bound at all is worth this many times the effort of tightening one.
const EFFORT_FOR_ANY_BOUND: u64 = 4;

/// What a slope is measured by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// The length of the gradient, which serves every method and domain.
    Euclidean,
    /// The greatest ∇f · u_k, which is all that simplexes need.
    AlongEdges,
}

/// A point, and a slope that f is sure to reach there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Witness {
    pub x: Point,
    pub slope: f64,
}

pub struct Proof {
    /// No slope exceeds this. Infinite if no bound was found.
    pub bound: f64,
    pub steepest: Witness,
    /// What stood in the way of a finite bound, and where.
    pub obstacle: Option<(Flaw, Point)>,
}

#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub measure: Measure,
    /// Slopes where f is above this do not count.
    pub cap: Option<f64>,
}

/// Halves the box with the largest bound on the slope, which is its urgency.
struct Tightening<'a, E> {
    prover: Prover<'a>,
    survey: &'a mut Survey,
    gradients: Gradients<'a>,
    whole: Region,
    is_enough: E,
    /// For a finite bound. The effort is counted in splits.
    most_splits: u64,
    /// Those not yet counted as a split.
    close_runs: usize,
    steepest: Witness,
    obstacle: Option<(Flaw, Point)>,
}

impl<E: Fn(f64, f64) -> bool> Inquiry for Tightening<'_, E> {
    /// Why the bound is infinite.
    type Notes = Option<Flaw>;
    type Error = Point;

    /// Discards a box that holds nothing of the graph, or nothing under the cap.
    fn examine(&mut self, cell: Cell<Option<Flaw>>, effort: &mut Effort) -> Option<Cell<Option<Flaw>>> {
        let (subject, domain) = (self.prover.evaluator.subject, self.prover.evaluator.domain);
        if !domain.reaches(&cell.region[..subject.n]) || !subject.surface().may_cross(&cell.region) {
            return None;
        }
        let gradient = (self.gradients)(&cell.region);
        if self.prover.cap.is_some_and(|cap| self.is_above(&cell.region, &gradient, cap, effort)) {
            return None;
        }
        let (urgency, notes) = match self.prover.slopes(&cell.region, &gradient) {
            Ok(slopes) if slopes.hi.is_finite() => (slopes.hi, None),
            failed => (f64::INFINITY, Some(failed.err().unwrap_or(Flaw::Overflow))),
        };
        Some(Cell { urgency, notes, ..cell })
    }

    fn choose(&mut self, cell: &Cell<Option<Flaw>>, effort: &mut Effort) -> Result<Step, Point> {
        let (subject, domain) = (self.prover.evaluator.subject, self.prover.evaluator.domain);
        let x = domain.within_reach(Point::new(&cell.region.middle()[..subject.n]));
        let slope = self.prover.visit(x, self.survey, &mut self.gradients)?;
        if slope > self.steepest.slope {
            self.steepest = Witness { x, slope };
        }
        let matters = |axis: usize| domain.faces().is_none() || subject.formula.uses(axis);
        let Some(axis) = cell.region.widest(&self.whole, SMALLEST_SHARE, matters) else {
            self.obstacle = cell.notes.map(|flaw| (flaw, x));
            return Ok(Step::Stop);
        };
        effort.spend(1);
        let is_done = effort.spent() > self.most_splits || (self.is_enough)(cell.urgency, self.steepest.slope);
        Ok(if is_done && cell.urgency.is_finite() { Step::Stop } else { Step::Halve { axis } })
    }
}

impl<E> Tightening<'_, E> {
    fn is_above(&mut self, region: &Region, gradient: &Enclosure, cap: f64, effort: &mut Effort) -> bool {
        let (program, ends) = (self.prover.evaluator.subject.program(), &self.prover.evaluator.domain.bounds);
        if gradient.value.lo > cap || (gradient.flaw.is_none() && program.value(&region.middle()) < cap) {
            return gradient.value.lo > cap;
        }
        if program.mean_value_floor(region, gradient).is_some_and(|floor| floor > cap) {
            return true;
        }
        let (floor, runs) = program.close_floor(region, ends, cap);
        effort.spend(((self.close_runs + runs) / CLOSE_RUNS_PER_SPLIT) as u64);
        self.close_runs = (self.close_runs + runs) % CLOSE_RUNS_PER_SPLIT;
        floor > cap
    }
}

impl Prover<'_> {
    /// Subdivides until `is_enough(bound, steepest seen)`, or `effort` is spent.
    /// Fails with a point around which f is undefined.
    pub fn prove(
        self,
        survey: &mut Survey,
        effort: u64,
        watch: &Watch,
        is_enough: impl Fn(f64, f64) -> bool,
    ) -> Result<Proof, Point> {
        let (subject, domain) = (self.evaluator.subject, self.evaluator.domain);
        let variables = subject.variables();
        let cost_of_split = 200 + 4 * (variables + 2) as u64 * subject.program().cost() + subject.cost();
        let most_splits = (watch.allows(effort) / cost_of_split).max(64 * variables as u64);
        let mut tightening = Tightening {
            prover: self,
            survey,
            gradients: subject.program().gradients(variables),
            whole: domain.reach().into_iter().chain(subject.heights()).collect(),
            is_enough,
            most_splits,
            close_runs: 0,
            steepest: Witness { x: domain.cover.centre, slope: 0.0 },
            obstacle: None,
        };
        let mut effort = Effort::new(EFFORT_FOR_ANY_BOUND * most_splits, watch);
        let mut search = Search::new(BestFirst::new(), &mut effort);
        let bound = search.run_over(tightening.whole, &mut tightening)?.map_or(0.0, |cell| cell.urgency);
        Ok(Proof { bound, steepest: tightening.steepest, obstacle: tightening.obstacle })
    }

    /// Shows the survey the value at `x`, and gives a slope that f is sure to reach there.
    fn visit(&self, x: Point, survey: &mut Survey, gradients: &mut Gradients) -> Result<f64, Point> {
        if self.cap.is_some() || self.evaluator.trusted_error().is_none() {
            return Ok(survey.look_at(self.evaluator, x)?.map_or(0.0, |height| self.slope_at(x, height, gradients)));
        }
        let region = &Region::at(&x);
        let gradient = gradients(region);
        // A value within the range so far would teach it nothing.
        let is_known = survey.range.lo < gradient.value.lo && gradient.value.hi < survey.range.hi;
        let is_finite = is_known || survey.look_at(self.evaluator, x)?.is_some();
        Ok(if is_finite { self.least_slope(region, &gradient) } else { 0.0 })
    }

    /// A slope that f is sure to reach at `x`, where it has the value `height`.
    pub fn slope_at(&self, x: Point, height: f64, gradients: &mut Gradients) -> f64 {
        if self.cap.is_some_and(|cap| height >= cap) {
            return 0.0;
        }
        let Some(point) = self.evaluator.subject.surface().variables_at(x, height) else { return 0.0 };
        let region = &Region::at(&point);
        self.least_slope(region, &gradients(region))
    }

    fn least_slope(&self, region: &[Interval], gradient: &Enclosure) -> f64 {
        self.slopes(region, gradient).ok().map(|slopes| slopes.lo).filter(|slope| slope.is_finite()).unwrap_or(0.0)
    }

    /// Holds the slope at every point of the region.
    fn slopes(&self, region: &[Interval], gradient: &Enclosure) -> Result<Interval, Flaw> {
        let (n, program) = (self.evaluator.subject.n, self.evaluator.subject.program());
        gradient.flaw.map_or(Ok(()), Err)?;
        let scale = self.evaluator.subject.surface().slope_factor(gradient, n)?;
        let length = Interval::norm(&gradient.slopes[..n]) * scale.abs();
        if self.measure == Measure::Euclidean || n < 2 {
            return Ok(length);
        }
        // Beyond a face of a box, f is continued level: that component of a direction is lost.
        let component = |k: usize, axis: usize| match (self.evaluator.domain.faces(), directions(n)[k].get(axis)) {
            (_, None) => Interval::ZERO,
            (Some(sides), Some(u)) if region[axis].lo <= sides[axis].lo || region[axis].hi >= sides[axis].hi => {
                Interval::spanning([0.0, *u])
            }
            (_, Some(u)) => Interval::point(*u),
        };
        let along = program.enclose(region, n + 1, component);
        let edge = |k: usize| {
            let projected = (0..n).fold(Interval::ZERO, |sum, axis| sum + gradient.slopes[axis] * component(k, axis));
            along.slopes[k].confined(projected) * scale
        };
        Ok((0..=n).map(edge).fold(Interval::ZERO, Interval::max).min(length))
    }
}
