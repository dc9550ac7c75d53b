//! Finds M, or checks a given one, and says how far it can be trusted.

use super::slope::{Measure, Proof, Prover, ROUNDING_ALLOWANCE, Witness};
use crate::base::{Choice, Interval, Point, Watch, number};
use crate::domain::{Domain, Shape};
use crate::formula::Flaw;
use crate::lesson::Problem;
use crate::record::{Record, Status};
use crate::solver::Method;
use crate::study::Subject;
use crate::study::values::survey::{Survey, undefined_beside};
use crate::study::{Code, Warning};

/// An automatic M is tightened until it is within this factor of a slope seen.
const CLOSE_ENOUGH: f64 = 1.2;

/// In the units of `Objective::cost`, for each variable squared.
const EFFORT: usize = 2_500_000;

/// An estimate is this many times the steepest slope sampled.
const SAFETY: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Given,
    Proved,
    Estimated,
}

impl Choice for Source {
    const NAMES: &'static [(&'static str, Self)] =
        &[("given", Self::Given), ("proved", Self::Proved), ("estimated", Self::Estimated)];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lipschitz {
    pub value: f64,
    pub source: Source,
    /// Whether it is proved to be large enough.
    pub valid: bool,
}

impl Lipschitz {
    pub(in crate::study) fn unchecked(given: Option<f64>) -> Self {
        Self {
            value: given.unwrap_or(1.0),
            source: if given.is_some() { Source::Given } else { Source::Estimated },
            valid: false,
        }
    }

    pub fn in_words(&self) -> &'static str {
        match (self.source, self.valid) {
            (Source::Given, true) => "given, and proved valid",
            (Source::Given, false) => "given, without a guarantee",
            (Source::Proved, _) => "proved from the formula",
            (Source::Estimated, _) => "estimated from samples",
        }
    }
}

/// Fails with a point around which f is undefined.
pub fn find(
    subject: &Subject,
    domain: &Domain,
    problem: &Problem,
    survey: &mut Survey,
    watch: &Watch,
) -> Result<(Lipschitz, Vec<Warning>), Point> {
    // Projecting onto a disc or a tile turns directions, and round cones point every way.
    let needs_every_direction = problem.method == Method::Mladineo
        || matches!(domain.shape, Shape::Disc { .. })
        || domain.patchwork().is_some();
    let measure =
        if problem.slope.is_none() || needs_every_direction { Measure::Euclidean } else { Measure::AlongEdges };
    let prover = Prover { subject, domain, measure };
    let effort = EFFORT * subject.variables().pow(2);
    let mut proof = match problem.slope {
        Some(given) => {
            let allowed = given * ROUNDING_ALLOWANCE;
            prover.prove(survey, 8 * effort, watch, |bound, seen| {
                bound <= allowed || (seen > allowed && bound <= 1.002 * seen)
            })?
        }
        None => prover.prove(survey, effort, watch, |bound, seen| bound <= CLOSE_ENOUGH * seen)?,
    };
    let (mut warnings, mut estimate): (Vec<Warning>, f64) = (Vec::new(), 0.0);
    if !proof.bound.is_finite() {
        if let Some((_, x)) = proof.obstacle {
            [1e-10, 1e-7]
                .into_iter()
                .find_map(|share| {
                    undefined_beside(subject, domain, x, share)
                        .filter(|near| undefined_beside(subject, domain, *near, 0.1 * share).is_some())
                })
                .map_or(Ok(()), Err)?;
        }
        // Slopes met on the way into a pole or a cusp say nothing of the rest of the domain.
        let sampled =
            survey.samples.iter().map(|sample| Witness { x: sample.x, slope: prover.slope_at(sample.x, sample.f) });
        let mut sampled: Vec<Witness> = sampled.collect();
        sampled.sort_by(|a, b| a.slope.total_cmp(&b.slope));
        let steepest = sampled.last().copied().unwrap_or_default();
        estimate = match proof.obstacle {
            // No M is enough for a pole, and one that tried would flatten the rest of the picture.
            Some((Flaw::Pole, _)) if outgrows_grid(survey) => {
                sampled.get(sampled.len() * 49 / 50).map_or(0.0, |most| most.slope)
            }
            _ => steepest.slope.max(survey.steepest_chord),
        };
        if problem.slope.is_none_or(|given| steepest.slope > given) {
            proof.steepest = steepest;
        }
        warnings.push(unbounded(subject, domain, &proof, survey));
    }
    let lipschitz = match problem.slope {
        Some(value) => {
            let valid = proof.bound <= value * ROUNDING_ALLOWANCE;
            warnings.extend((!valid).then(|| doubt(value, &proof, domain)).flatten());
            Lipschitz { value, source: Source::Given, valid }
        }
        None if proof.bound.is_finite() => {
            Lipschitz { value: tidy(proof.bound / ROUNDING_ALLOWANCE), source: Source::Proved, valid: true }
        }
        None => Lipschitz { value: tidy(SAFETY * estimate), source: Source::Estimated, valid: false },
    };
    Ok((lipschitz, warnings))
}

/// Whether a run with an estimated M has emptied its bracket, or ended at a cusp or a jump that goes
/// lower than its bound. No M would be enough for a function with a pole.
pub fn is_worth_raising(subject: &Subject, record: &Record, eps: f64) -> bool {
    let (best, reach) = (record.best(record.last()).x, 100.0 * eps / record.cone.slope);
    let near: Vec<Interval> = best
        .iter()
        .zip(record.domain.reach())
        .map(|(at, range)| Interval::around(*at, reach).confined(range))
        .collect();
    let is_empty = record.status == Some(Status::Empty);
    if subject.heights.is_some()
        || record.cone.slope > 1e150
        || subject.program().range(&record.domain.reach()).value.lo == f64::NEG_INFINITY
    {
        return false;
    }
    let enclosure = subject.program().range(&near);
    let dips_below = enclosure.flaw.is_some() && enclosure.value.lo < record.iterations[record.last()].lower_bound;
    enclosure.value.is_finite() && (is_empty || dips_below)
}

/// Three digits, rounded up. A constant gets 1, since M must be positive.
fn tidy(slope: f64) -> f64 {
    if slope > 1e-180 { number::rounded_up(slope, 3) } else { 1.0 }
}

fn resolution(domain: &Domain) -> f64 {
    1e-5 * domain.narrowest()
}

fn doubt(given: f64, proof: &Proof, domain: &Domain) -> Option<Warning> {
    let (m, Witness { x, slope }) = (number::typeset(&number::exact(given)), proof.steepest);
    let enough = match proof.bound.is_finite() {
        true => format!(" M = {} would be enough.", number::short(tidy(proof.bound / ROUNDING_ALLOWANCE))),
        false => String::new(),
    };
    if slope > given * ROUNDING_ALLOWANCE {
        let digits = (4..17).find(|digits| number::rounded(slope, *digits) > given).unwrap_or(17);
        let (at, slope) =
            (number::place(&x, 10.0 * resolution(domain)), number::typeset(&number::significant(slope, digits)));
        let message = format!(
            "M = {m} is too small: at {at}, f climbs with slope {slope}. The run goes on, but it \
             may lose the minimum.{enough}"
        );
        return Some(Warning { witness: Some(x), ..Warning::new(Code::MTooSmall, message) });
    }
    let message = format!("M = {m} could not be proved valid, though no steeper point was found.{enough}");
    proof.bound.is_finite().then(|| Warning::new(Code::MUnproved, message))
}

/// On the way into a true pole the values outgrow the grid's; near the 0 of sin(x)/x they do not.
fn outgrows_grid(survey: &Survey) -> bool {
    survey.range.width() > 1.1 * Interval::spanning(survey.samples.iter().map(|sample| sample.f)).width()
}

fn unbounded(subject: &Subject, domain: &Domain, proof: &Proof, survey: &Survey) -> Warning {
    let Some((flaw, x)) = proof.obstacle.filter(|_| subject.n > 0) else {
        let cause = match subject.n {
            0 => "The set could not be proved to hold everything above its lowest point",
            _ => "No finite bound on the slope was found within the effort allowed",
        };
        return Warning::new(Code::SlopeUnbounded, format!("{cause}, so there is no guarantee."));
    };
    let at = number::place(&x, resolution(domain));
    let cause = match flaw {
        _ if subject.heights.is_some() => format!("The slope of the set's boundary has no bound near {at}"),
        Flaw::Pole if outgrows_grid(survey) => {
            format!("f has a pole at {at}, where its slope is unbounded and it may have no minimum")
        }
        Flaw::Pole => {
            format!("The formula is undefined at {at}, as at a pole, and no bound on the slope can be proved there")
        }
        Flaw::Jump => format!("f jumps at {at}, where its slope is unbounded"),
        Flaw::Cusp | Flaw::Edge => format!("A root or a power has a cusp near {at}, where the slope may be unbounded"),
        Flaw::Overflow => format!("Part of the formula overflows near {at}"),
    };
    Warning {
        witness: Some(x),
        ..Warning::new(Code::SlopeUnbounded, format!("{cause}. No M can be proved, so there is no guarantee."))
    }
}
