//! What constraints add to a study: a first search of their region, the walls for the run, and their say in the answer.

use std::borrow::Cow;
use std::sync::Arc;

use super::proof::independent::{self, Aim, Finding};
use super::proof::offer;
use super::values::Evaluator;
use super::{Code, Refusal, Study, Subject, Warning};
use crate::base::{Extremes, Interval, Point, Region, Sorted, Watch, number};
use crate::domain::{Domain, Shape, scattered};
use crate::formula::{Constraint, Flaw, Limit, Walls};
use crate::search::constrained::{Bearing, Constrained, slope_at};
use crate::solver::USUAL_EPS;

const SAMPLES: usize = 48;
/// More are taken where f may be undefined.
const SAMPLES_FOR_FAULTS: usize = 600;
/// In the units of `Objective::cost`.
const SAMPLING_EFFORT: u64 = 20_000_000;
/// The walls are this many times as steep as the multipliers ask.
const STEEPNESS: f64 = 2.0;
/// A constraint's weight in the walls is between this and its inverse, so that their slope can be squared.
const LARGEST_WEIGHT: f64 = 1e100;
/// The first search brackets the minimum to this share of ε, and the walls' floor is no further under it.
const GAP_SHARE: f64 = 0.25;
/// Where f differs in the region by less than this share of what it does in the box, it is taken to be level there.
const LEVEL_SHARE: f64 = 1e-6;
/// The walls are at least this many times as high as ε.
const LEAST_HEIGHT: f64 = 100.0;
/// A value of f that is undefined is no lone point if it is so this share of the box away too.
const LONE_SHARE: f64 = 1e-5;

/// What is known before the run.
pub(super) struct FirstSearch {
    pub finding: Finding,
    /// The ε that suits the values of f in the region.
    pub eps: f64,
}

/// A point of the box, and one of the region near it.
struct Pair {
    anywhere: Point,
    allowed: Option<Point>,
}

/// The middle one of those that are positive and finite.
fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    Sorted::new(values.filter(|value| value.is_normal() && *value > 0.0)).quantile(0.5)
}

/// Twice the width of the middle four fifths, which no pole can stretch.
fn spread(values: impl Iterator<Item = f64>) -> f64 {
    2.0 * Sorted::new(values.filter(|value| value.is_finite())).bulk(0.1).width().max(0.0)
}

impl Study {
    /// Brackets the minimum over the region, and gives the subject its walls. `None` if there are no constraints.
    pub(super) fn search_region(&mut self, watch: &Watch) -> Result<Option<FirstSearch>, Refusal> {
        let (subject, domain) = (Arc::clone(&self.subject), &self.record.domain);
        let Some(constrained) = Constrained::of(&subject.formula, domain) else { return Ok(None) };
        if domain.patchwork().is_some() {
            return Err(Refusal::Invalid("constraints cannot be combined with tiles that are switched off".to_owned()));
        }
        let programs = || constrained.limits.iter().map(|limit| &limit.program).chain([constrained.f]);
        let has_flaw = programs().any(|program| program.range(&domain.reach()).flaw.is_some());
        let count = ((SAMPLING_EFFORT / 40 / constrained.cost()) as usize)
            .clamp(8, if has_flaw { SAMPLES_FOR_FAULTS } else { SAMPLES });
        let pairs: Vec<Pair> = scattered(&domain.bounds)
            .take(count)
            .map(|anywhere| Pair { anywhere, allowed: constrained.project(anywhere) })
            .collect();
        let allowed = || pairs.iter().flat_map(|pair| pair.allowed);
        if let Some(x) = allowed().take(if has_flaw { count } else { 0 }).find_map(|x| fault_near(&constrained, x)) {
            return Err(offer::refuse_undefined(&subject, domain, x, watch));
        }
        let range = spread(allowed().map(|x| constrained.f.value(&x)));
        let relief = spread(pairs.iter().map(|pair| constrained.f.value(&pair.anywhere)));
        let is_level = range <= LEVEL_SHARE * relief.max(f64::MIN_POSITIVE.sqrt());
        let eps = self.problem.eps.unwrap_or(if is_level {
            USUAL_EPS
        } else {
            USUAL_EPS.min(number::rounded_down(range / 1000.0, 3))
        });
        let start = allowed().least_by(|x| constrained.f.value(x));
        let evaluator = Evaluator::new(&subject, domain).watched_by(watch).renewed(eps);
        let finding = independent::prove(&evaluator, Aim::Within(GAP_SHARE * eps), start, watch);
        let Some(lowest) = finding.lowest else {
            return Err(if watch.is_cancelled() {
                Refusal::Cancelled
            } else {
                no_room(&subject, &constrained, domain, finding.floor == f64::INFINITY)
            });
        };
        let walls = Walls {
            weights: weights(&subject, &constrained, &pairs, &lowest.x, &domain.reach()),
            height: if relief > 0.0 { relief.max(LEAST_HEIGHT * eps) } else { 1.0 },
            floor: finding.floor,
            is_continued: has_flaw,
        };
        self.subject = Arc::new(subject.walled(walls)?);
        Ok(Some(FirstSearch { finding, eps }))
    }

    /// How each constraint bears on the answer. There are none until the run is over.
    pub(super) fn weigh_constraints(&mut self, evaluator: &Evaluator) {
        let Some(constrained) = &evaluator.constrained else { return };
        self.bearings = constrained.bearings(&self.best().x);
        self.bearings.truncate(self.subject.formula.constraints.len());
        if self.warning(Code::NoMinimum).is_some() {
            return self.bearings.iter_mut().for_each(|bearing| bearing.multiplier = None);
        }
        let strict = self
            .named_constraints(|index, bearing| bearing.is_active && self.subject.formula.constraints[index].is_strict);
        if !strict.is_empty() {
            let message = format!(
                "The answer lies on the edge of {}, which is counted as allowed. Without its edge, that value may be approached but not reached.",
                number::listed(&strict)
            );
            self.warnings.push(Warning::new(Code::OnStrictEdge, message).at(self.best().x));
        }
    }

    fn named_constraints(&self, is_wanted: impl Fn(usize, &Bearing) -> bool) -> Vec<String> {
        let wanted = self.bearings.iter().enumerate().filter(|(index, bearing)| is_wanted(*index, bearing));
        wanted.map(|(index, _)| self.subject.pretty_constraint(index)).collect()
    }

    /// "At the answer, x + y ≤ 1 is active (multiplier 2)."
    pub fn bearings_in_words(&self) -> Option<String> {
        let active = self.bearings.iter().enumerate().filter(|(_, bearing)| bearing.is_active);
        let named = active.map(|(index, bearing)| {
            let multiplier = bearing
                .multiplier
                .map_or("no multiplier".to_owned(), |value| format!("multiplier {}", number::short(value)));
            format!("{} ({multiplier})", self.subject.pretty_constraint(index))
        });
        match &named.collect::<Vec<String>>()[..] {
            _ if self.bearings.is_empty() => None,
            [] => Some("No constraint is active there.".to_owned()),
            active => Some(format!("Active there: {}.", number::listed(active))),
        }
    }
}

/// A point near `x`, and clear of the region's edge, round which f is undefined.
fn fault_near(constrained: &Constrained, x: Point) -> Option<Point> {
    let is_undefined =
        |x: &Point| !constrained.f.value(x).is_finite() || constrained.f.range(&Region::at(x)).flaw == Some(Flaw::Edge);
    let step =
        |axis: usize, side: f64| side * LONE_SHARE * constrained.whole[axis].width() / (1.0 + 0.377 * axis as f64);
    let beside = |side: f64| {
        constrained.move_inside(Point::from_fn(x.len(), |axis| x[axis] + step(axis, side)), Some(LONE_SHARE))
    };
    (is_undefined(&x) && [1.0, -1.0].into_iter().all(|side| beside(side).is_some_and(|near| is_undefined(&near))))
        .then_some(x)
}

/// Each wall rises as steeply as the others, and more steeply than f falls away from the answer.
fn weights(
    subject: &Subject,
    constrained: &Constrained,
    pairs: &[Pair],
    answer: &Point,
    reach: &[Interval],
) -> Vec<f64> {
    let length = |slope: Point| slope.dot(&slope).sqrt();
    let on_edges =
        || pairs.iter().filter_map(|pair| Some((pair.anywhere, pair.allowed.filter(|x| *x != pair.anywhere)?)));
    let bearings = constrained.bearings(answer);
    let steepness = |(limit, bearing): (&Cow<Limit>, &Bearing)| {
        let crossings = on_edges().filter(|(outside, _)| limit.excess(limit.program.value(outside)) > 0.0);
        median(bearing.is_active.then(|| length(slope_at(&limit.program, answer))).into_iter())
            .or_else(|| median(crossings.take(SAMPLES / 4).map(|(_, x)| length(slope_at(&limit.program, &x)))))
            .or_else(|| {
                median(pairs.iter().take(SAMPLES / 4).map(|pair| length(slope_at(&limit.program, &pair.anywhere))))
            })
            .unwrap_or(1.0)
    };
    let steepness: Vec<f64> = constrained.limits.iter().zip(&bearings).map(steepness).collect();
    let needed: f64 =
        bearings.iter().zip(&steepness).map(|(bearing, slope)| bearing.multiplier.unwrap_or(0.0).abs() * slope).sum();
    let usual = median(
        pairs.iter().flat_map(|pair| pair.allowed).take(SAMPLES / 2).map(|x| length(slope_at(constrained.f, &x))),
    );
    let rise = median([STEEPNESS * needed.max(usual.unwrap_or(0.0))].into_iter()).unwrap_or(1.0);
    let weight = |(constraint, slope): (&Constraint, f64)| {
        let values = constraint.limit.program.range(reach);
        let always_holds = values.flaw.is_none() && values.value.meet(constraint.limit.allowed()) == values.value;
        if always_holds {
            0.0
        } else {
            number::rounded_up((rise / slope).clamp(LARGEST_WEIGHT.recip(), LARGEST_WEIGHT), 2)
        }
    };
    subject.formula.constraints.iter().zip(steepness).map(weight).collect()
}

/// Names as few constraints as can be shown to clash.
fn no_room(subject: &Subject, constrained: &Constrained, domain: &Domain, is_proved: bool) -> Refusal {
    let formula = &subject.formula;
    let named = |indices: &[usize]| {
        let texts: Vec<String> =
            indices.iter().map(|index| formula.plain_constraint(&formula.constraints[*index], subject.n)).collect();
        format!("the constraint{} {}", if texts.len() == 1 { "" } else { "s" }, number::listed(&texts))
    };
    let mut clash: Vec<usize> = (0..formula.constraints.len()).collect();
    let place = match &domain.shape {
        Shape::Box(sides) => format!("with {}", subject.box_in_words(sides)),
        _ => "of the domain".to_owned(),
    };
    if !is_proved {
        return Refusal::Invalid(format!(
            "no point {place} could be proved to satisfy {}, nor could that be ruled out; they may only touch, or one may repeat the others",
            named(&clash)
        ));
    }
    let space = vec![Interval::ENTIRE; subject.n];
    let is_everywhere = Constrained::on_box(formula, &domain.bounds).is_empty_in(&space);
    let edges = if is_everywhere { &[][..] } else { &constrained.limits[clash.len()..] };
    for spare in clash.clone().into_iter().rev() {
        let others: Vec<usize> = clash.iter().copied().filter(|index| *index != spare).collect();
        let limits = others.iter().map(|index| &constrained.limits[*index]).chain(edges).cloned().collect();
        if (Constrained { limits, ..constrained.clone() }).is_empty_in(if is_everywhere {
            &space
        } else {
            &domain.bounds
        }) {
            clash = others;
        }
    }
    let (place, together) =
        (if is_everywhere { "at all".to_owned() } else { place }, if clash.len() > 1 { " together" } else { "" });
    Refusal::Invalid(format!("the region is proved empty: no point {place} satisfies {}{together}", named(&clash)))
}
