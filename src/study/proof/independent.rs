//! A second proof of the value, which is independent of M and the simplexes, so that cusps and jumps
//! do not stop it. It rests on the same intervals as the first.

use std::convert::Infallible;

use crate::base::{Interval, Point, Region, Sample, Watch, number};
use crate::search::{BestFirst, Case, Cell, Effort, Inquiry, Levels, Rule, Search, Step, rules};
use crate::solver::Objective;
use crate::study::values::{Evaluator, Surface};

/// In the units of `Objective::cost`, for each variable.
const EFFORT: u64 = 250_000_000;
const SMALLEST_SHARE: f64 = 1e-60;
/// Once this many boxes could not be bounded, the search only looks for lower points, and leaves
/// a box at a flaw when it is this share of the domain.
const MOST_FAILURES: usize = 8;
const SHARE_AFTER_FAILURE: f64 = 2e-3;
/// The last local search begins with steps of this share of the domain.
const FIRST_STEP: f64 = 1e-3;
/// One that follows constraints takes this many steps at most.
const MOST_STEPS: usize = 100;
/// Proving that a point is allowed may cost this share of its value.
const WITNESS_SHARE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub enum Aim {
    /// To bracket the minimum this closely.
    Within(f64),
    /// To show that f is nowhere below this.
    Above(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// f is nowhere lower. Minus infinity if nothing was proved, and infinity if constraints allow no point.
    pub floor: f64,
    /// A point of the domain, and a height that f is sure not to exceed there.
    pub lowest: Option<Sample>,
    /// How often a formula was run on intervals.
    pub runs: usize,
}

#[derive(Clone, Copy, Default)]
struct Notes {
    /// The axis to halve next.
    axis: Option<usize>,
    is_flawed: bool,
}

/// Halves the box with the lowest floor, which is minus its urgency.
struct Bracketing<'a> {
    evaluator: &'a Evaluator<'a>,
    rules: Vec<Rule<'a>>,
    aim: Aim,
    lowest: Option<Sample>,
    /// The lowest floor of the boxes that have been dropped.
    floor: f64,
    failures: usize,
}

pub fn prove(evaluator: &Evaluator, aim: Aim, start: Option<Point>, watch: &Watch) -> Finding {
    let whole = Region::new(&evaluator.domain.bounds);
    let limit = whole.len() as u64
        * match aim {
            Aim::Within(_) if evaluator.constrained.is_some() => 2 * EFFORT,
            Aim::Within(_) => EFFORT,
            Aim::Above(_) => EFFORT / 8,
        };
    let mut effort = Effort::new(watch.allows(limit), watch);
    let rules = rules_for(evaluator);
    let mut bracketing = Bracketing { evaluator, rules, aim, lowest: None, floor: f64::INFINITY, failures: 0 };
    if let Some(x) = start {
        bracketing.try_point(x, &mut effort);
    }
    let Ok(last) = Search::new(BestFirst::new(), &mut effort).run_over(whole, &mut bracketing);
    let floor = last.map_or(f64::INFINITY, |cell| -cell.urgency).min(bracketing.floor);
    if (floor < bracketing.levels().enough || evaluator.constrained.is_some()) && matches!(aim, Aim::Within(_)) {
        bracketing.descend(&mut effort);
    }
    Finding { floor: floor.min(bracketing.levels().ceiling), lowest: bracketing.lowest, runs: effort.runs }
}

fn rules_for<'a>(evaluator: &'a Evaluator<'a>) -> Vec<Rule<'a>> {
    let (subject, domain) = (evaluator.subject, evaluator.domain);
    if let Some(constrained) = &evaluator.constrained {
        let (f, mut all) = (constrained.f, constrained.rules());
        all.extend([
            constrained.no_way_down(),
            rules::completed_squares(f),
            rules::under_ceiling(f),
            rules::near_flaws(f, &domain.bounds),
            rules::lowest_face(),
        ]);
        return all;
    }
    let mut all = vec![rules::only_where(|region| domain.may_meet(region))];
    match subject.surface() {
        Surface::Graph(f) => {
            all.extend([
                rules::interval_value(f, domain.n()),
                rules::mean_value(f),
                rules::near_flaws(f, &domain.bounds),
            ]);
            all.extend(domain.fills_bounds().then(rules::lowest_face));
        }
        Surface::Edge(set) => all.push(Box::new(move |case| {
            let (floor, runs) = set.floor(&case.region, case.levels.ceiling);
            case.raise(floor, runs)
        })),
    }
    all
}

impl Inquiry for Bracketing<'_> {
    type Notes = Notes;
    type Error = Infallible;

    fn examine(&mut self, mut cell: Cell<Notes>, effort: &mut Effort) -> Option<Cell<Notes>> {
        let mut case = Case::new(*cell.region, f64::NEG_INFINITY, self.levels());
        let survives = case.survives(&mut self.rules);
        effort.runs += case.runs;
        effort.spend(match &self.evaluator.constrained {
            Some(constrained) => 1_000 + 16 * constrained.cost(),
            None => 300 + 4 * (case.runs + case.region.len()) as u64 * self.evaluator.subject.program().cost(),
        });
        *cell.region = case.region;
        survives.then(|| {
            let notes = Notes { axis: self.axis(&case, cell.depth), is_flawed: case.smooth_gradient().is_none() };
            Cell { urgency: -case.floor, notes, ..cell }
        })
    }

    fn choose(&mut self, cell: &Cell<Notes>, effort: &mut Effort) -> Result<Step, Infallible> {
        let (floor, Notes { axis, is_flawed }) = (-cell.urgency, cell.notes);
        let is_refuted = matches!(self.aim, Aim::Above(level) if self.levels().ceiling < level);
        if floor >= self.levels().enough || is_refuted {
            return Ok(Step::Stop);
        }
        self.sample(&cell.region, is_flawed, effort);
        let is_hopeless = self.failures >= MOST_FAILURES && (is_flawed || floor <= self.floor);
        if let Some(axis) = axis
            && !(is_hopeless && cell.region.share(&self.evaluator.domain.bounds, axis) < SHARE_AFTER_FAILURE)
        {
            return Ok(Step::Halve { axis });
        }
        self.floor = self.floor.min(floor);
        self.failures += usize::from(floor < self.levels().enough);
        Ok(Step::Drop)
    }
}

impl Bracketing<'_> {
    fn levels(&self) -> Levels {
        let ceiling = self.lowest.map_or(f64::INFINITY, |lowest| lowest.f);
        match self.aim {
            Aim::Within(gap) if self.evaluator.constrained.is_some() && ceiling.is_finite() => {
                Levels { ceiling, enough: ceiling - gap.max(WITNESS_SHARE * ceiling.abs()) }
            }
            Aim::Within(gap) => Levels { ceiling, enough: ceiling - gap },
            Aim::Above(enough) => Levels { ceiling, enough },
        }
    }

    fn axis(&self, case: &Case, depth: u32) -> Option<usize> {
        let domain = self.evaluator.domain;
        // A box may stick out of a domain that is no box along an axis that f ignores.
        let is_turn_of_any = !domain.fills_bounds() && depth % 2 == 1;
        let gradient = match &case.gradient {
            _ if case.is_cut => {
                return case.region.widest(&domain.bounds, SMALLEST_SHARE, |axis| {
                    self.evaluator.subject.formula.uses(axis) || !domain.fills_bounds()
                });
            }
            Some(gradient) if !is_turn_of_any => gradient,
            _ => return case.region.widest(&domain.bounds, SMALLEST_SHARE, |_| true),
        };
        let any_used = || case.region.widest(&domain.bounds, SMALLEST_SHARE, |axis| !gradient.slopes[axis].is_zero());
        match gradient.flaw {
            Some(_) if case.floor == f64::NEG_INFINITY => case.steepest_axis(&domain.bounds, SMALLEST_SHARE, 1.0),
            // An axis across a flaw always seems to matter most, so the others are given turns.
            Some(_) if depth % 3 == 2 => any_used(),
            _ => case.steepest_axis(&domain.bounds, SMALLEST_SHARE, 0.5).or_else(any_used),
        }
    }

    fn try_point(&mut self, x: Point, effort: &mut Effort) {
        let (subject, ceiling) = (self.evaluator.subject, self.levels().ceiling);
        let Some(mut x) = self.evaluator.admit(x) else { return };
        effort.spend(100 + subject.cost());
        // A plain value is only a hint, and a missing one may be a cusp on the edge of a root's domain.
        if subject.value(&x) >= ceiling {
            return;
        }
        effort.spend(8 * subject.cost());
        // Along a boundary the middles of boxes come down only slowly.
        if let Some(constrained) = &self.evaluator.constrained {
            let is_gain = subject.value(&x) < self.levels().enough;
            x = is_gain.then(|| constrained.descend(x, 1.0, MOST_STEPS)).flatten().map_or(x, |end| end.x);
            effort.spend(if is_gain { 1_000 } else { 100 } * constrained.cost());
        }
        self.lowest = self.evaluator.ceiling_at(x).filter(|found| found.f < ceiling).or(self.lowest);
    }

    /// A cusp or a jump tends to lie at a round number, and may be low only right there.
    fn sample(&mut self, region: &Region, is_flawed: bool, effort: &mut Effort) {
        self.try_point(region.middle(), effort);
        if is_flawed {
            let decimal = |side: Interval| match side.width() {
                0.0 => side.lo,
                width => side.clamp(number::rounded_to(side.middle(), 10.0 * width)),
            };
            self.try_point(Point::from_fn(region.len(), |axis| region[axis].simplest()), effort);
            self.try_point(Point::from_fn(region.len(), |axis| decimal(region[axis])), effort);
        }
    }

    fn descend(&mut self, effort: &mut Effort) {
        if let Some(start) = self.lowest {
            self.try_point(self.evaluator.bottom_of_well(start, FIRST_STEP).x, effort);
        }
    }
}
