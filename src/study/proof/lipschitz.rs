//! Finds M, or checks a given one, and says how far it can be trusted.

use serde::{Deserialize, Serialize};

use super::cap::Relief;
use super::slope::{Measure, Proof, Prover, ROUNDING_ALLOWANCE, Witness};
use super::{fall, offer};
use crate::base::{Choice, Point, Watch, number};
use crate::domain::Domain;
use crate::formula::Flaw;
use crate::lesson::Problem;
use crate::solver::Method;
use crate::study::values::survey::Survey;
use crate::study::values::{Cap, Evaluator, Surface};
use crate::study::{Code, Subject, Warning};

/// An automatic M is tightened until it is within this factor of a slope seen.
const CLOSE_ENOUGH: f64 = 1.2;

/// Where a given M is too small, the one that is suggested is within this factor of a slope seen.
const CLOSE_TO_REFUTED: f64 = 1.002;

/// In the units of `Objective::cost`, for each variable squared.
const EFFORT: u64 = 2_500_000;

/// With constraints the value is already proved, and a cap seldom clears a cusp on their edge. So a proof under one
/// gets only this part of the effort.
const HASTE_UNDER_WALLS: u64 = 32;

/// An estimate is this many times the steepest slope sampled.
const SAFETY: f64 = 2.0;

/// A bound this many times what the landscape needs is the work of a pole just outside the domain.
const POLE_NEARBY: f64 = 1e5;

/// A bound this many times any slope seen may be the work of rounding.
const SUSPICIOUS: f64 = 100.0;

/// Times the size of any domain, an M between this and its inverse neither overflows nor underflows.
const LARGEST_SLOPE: f64 = 1e180;

/// f is undefined on an area, and not at a lone point, if it is so at one of these shares of the domain from there.
const AREA_SHARES: [f64; 2] = [1e-10, 1e-7];

/// A message places a point to this share of the domain.
const PLACE_SHARE: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    Given,
    Proved,
    Estimated,
}

impl Choice for Source {
    const NAMES: &'static [(&'static str, Self)] =
        &[("given", Self::Given), ("proved", Self::Proved), ("estimated", Self::Estimated)];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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

/// M, with the cap under which it holds and the doubts about it.
pub struct Slope {
    pub lipschitz: Lipschitz,
    pub cap: Option<Cap>,
    pub warnings: Vec<Warning>,
}

struct SlopeFinder<'a> {
    evaluator: &'a Evaluator<'a>,
    survey: &'a mut Survey,
    given: Option<f64>,
    measure: Measure,
    watch: &'a Watch,
}

/// Fails with a point around which f is undefined.
pub fn find(evaluator: &Evaluator, problem: &Problem, survey: &mut Survey, watch: &Watch) -> Result<Slope, Point> {
    let (subject, domain) = (evaluator.subject, evaluator.domain);
    // Round cones point every way.
    let needs_every_direction = problem.method == Method::Mladineo || domain.turns_directions();
    let measure =
        if problem.slope.is_none() || needs_every_direction { Measure::Euclidean } else { Measure::AlongEdges };
    let mut finder = SlopeFinder { evaluator, survey, given: problem.slope, measure, watch };
    let proof = finder.prove(None)?;
    if let Some((_, x)) = proof.obstacle {
        let is_in_area = |share: f64| {
            evaluator.undefined_beside(x, share).filter(|near| evaluator.undefined_beside(*near, 0.1 * share).is_some())
        };
        AREA_SHARES.into_iter().find_map(is_in_area).map_or(Ok(()), Err)?;
    }
    if let Some(pole) = finder.pole_that_falls(&proof) {
        let mut slope = finder.without_bound(proof, None, true);
        slope.warnings.insert(0, no_minimum(subject, domain, pole, watch));
        return Ok(slope);
    }
    let is_pole = evaluator.may_have_pole && !proof.bound.is_finite() && finder.survey.has_spike();
    let is_in_doubt = !proof.bound.is_finite() || finder.is_dwarfed_by(&proof);
    let relief = is_in_doubt.then(|| Relief::of(finder.survey, evaluator)).flatten();
    let natural = if is_pole || proof.bound.is_finite() { relief.as_ref().and_then(Relief::natural_cap) } else { None };
    let capped = relief.and_then(|relief| {
        let first = natural.or_else(|| relief.cap_under_flaw(&proof, evaluator))?;
        relief.prove_under(first, evaluator, |cap| finder.prove(Some(cap)).ok())
    });
    let (cap, proof) = match capped {
        Some((cap, under)) if POLE_NEARBY * under.bound < proof.bound => (Some(cap), under),
        _ => (None, proof),
    };
    Ok(if !proof.bound.is_finite() {
        finder.without_bound(proof, natural, is_pole)
    } else if let Some(x) = finder.swamped_at(&proof) {
        let warnings = vec![Warning::loses_digits(subject, x, resolution(domain))];
        Slope { warnings, ..finder.without_bound(proof, cap, false) }
    } else {
        finder.with_bound(&proof, cap)
    })
}

impl SlopeFinder<'_> {
    fn prove(&mut self, cap: Option<f64>) -> Result<Proof, Point> {
        let prover = Prover { evaluator: self.evaluator, measure: self.measure, cap };
        let haste = if cap.is_some() && self.evaluator.constrained.is_some() { HASTE_UNDER_WALLS } else { 1 };
        let effort = EFFORT / haste * self.evaluator.subject.variables().pow(2) as u64;
        match self.given {
            Some(given) => {
                let allowed = given * ROUNDING_ALLOWANCE;
                prover.prove(self.survey, 8 * effort, self.watch, |bound, seen| {
                    bound <= allowed || (seen > allowed && bound <= CLOSE_TO_REFUTED * seen)
                })
            }
            None => prover.prove(self.survey, effort, self.watch, |bound, seen| bound <= CLOSE_ENOUGH * seen),
        }
    }

    fn pole_that_falls(&self, proof: &Proof) -> Option<Point> {
        let Surface::Graph(_) = self.evaluator.subject.surface() else { return None };
        if self.evaluator.subject.walls().is_some_and(|walls| walls.floor.is_finite()) {
            return None;
        }
        let within = (!proof.bound.is_finite()).then(|| fall::anywhere(self.evaluator, self.watch));
        let pole = within.flatten().or_else(|| fall::at_an_end(self.evaluator, self.survey.lowest?))?;
        let Some(constrained) = &self.evaluator.constrained else { return Some(pole) };
        (constrained.share_between(&constrained.project(pole)?, &pole) < PLACE_SHARE).then_some(pole)
    }

    /// Whether an automatic bound is out of all proportion to the lower half of the landscape.
    fn is_dwarfed_by(&self, proof: &Proof) -> bool {
        let (Some(lowest), None) = (self.survey.lowest, self.given) else { return false };
        let rise = proof.bound * self.evaluator.domain.narrowest() / POLE_NEARBY;
        self.evaluator.may_have_pole_nearby()
            && 2 * self.survey.heights().filter(|height| height - lowest.f < rise).count()
                > self.survey.heights().count()
    }

    /// Where intervals lose the digits of f, if that is why an automatic bound is so large.
    fn swamped_at(&self, proof: &Proof) -> Option<Point> {
        let x = self.evaluator.blurred_at()?;
        let steepest = proof.steepest.slope.max(self.survey.steepest_chord(self.evaluator.domain));
        (self.given.is_none() && proof.bound > SUSPICIOUS * steepest).then_some(x)
    }

    fn with_bound(&self, proof: &Proof, cap: Option<Cap>) -> Slope {
        let lipschitz = match self.given {
            Some(value) => Lipschitz { value, source: Source::Given, valid: proof.bound <= value * ROUNDING_ALLOWANCE },
            None => Lipschitz { value: tidy(proof.bound / ROUNDING_ALLOWANCE), source: Source::Proved, valid: true },
        };
        let doubt =
            (!lipschitz.valid).then(|| doubt(lipschitz.value, proof, self.evaluator.subject, self.evaluator.domain));
        Slope { lipschitz, cap, warnings: doubt.flatten().into_iter().collect() }
    }

    fn without_bound(&self, mut proof: Proof, cap: Option<Cap>, has_pole: bool) -> Slope {
        let (subject, domain) = (self.evaluator.subject, self.evaluator.domain);
        let prover = Prover { evaluator: self.evaluator, measure: self.measure, cap: cap.map(|cap| cap.height) };
        // Slopes met on the way into a pole or a cusp say nothing of the rest of the domain.
        let (samples, chord) = (self.survey.samples(domain), self.survey.steepest_chord(domain));
        let gradients = &mut subject.program().gradients(subject.variables());
        let mut sampled: Vec<Witness> = samples
            .map(|sample| Witness { x: sample.x, slope: prover.slope_at(sample.x, sample.f, gradients) })
            .collect();
        sampled.sort_by(|a, b| a.slope.total_cmp(&b.slope));
        let steepest = sampled.last().copied().unwrap_or_default();
        let at_share = |share: f64| sampled.get((share * sampled.len() as f64) as usize).map_or(0.0, |at| at.slope);
        let is_cusp = proof.obstacle.is_some_and(|(flaw, _)| flaw == Flaw::Cusp);
        let estimate = match cap {
            Some(_) => steepest.slope,
            // No M is enough for a pole, and one that tried would flatten the rest of the picture.
            None if has_pole => at_share(0.98),
            // A node may be all but on the cusp.
            None if is_cusp && steepest.slope > POLE_NEARBY * chord => chord,
            None => steepest.slope.max(chord),
        };
        if self.given.is_none_or(|given| steepest.slope > given) {
            proof.steepest = steepest;
        }
        let unbounded = (!proof.bound.is_finite()).then(|| unbounded(subject, domain, &proof, self.survey));
        let too_small = self.given.and_then(|given| doubt(given, &proof, subject, domain));
        let value = self.given.unwrap_or_else(|| tidy((SAFETY * estimate).min(LARGEST_SLOPE)));
        let lipschitz = Lipschitz { value, ..Lipschitz::unchecked(self.given) };
        Slope { lipschitz, cap, warnings: unbounded.into_iter().chain(too_small).collect() }
    }
}

fn no_minimum(subject: &Subject, domain: &Domain, pole: Point, watch: &Watch) -> Warning {
    let offer = offer::tame_box(subject, domain, watch);
    let message = format!(
        "f has no {} here: it {} without limit toward a pole at {}.{}",
        subject.sense.pick("minimum", "maximum"),
        subject.sense.pick("falls", "rises"),
        subject.place(&pole, resolution(domain)),
        offer.as_ref().map_or(String::new(), |ranges| format!(" Try the box {} instead.", offer::as_typed(ranges)))
    );
    Warning { offer, ..Warning::new(Code::NoMinimum, message).at(pole) }
}

/// Three digits, rounded up. A constant gets 1, since M must be positive.
fn tidy(slope: f64) -> f64 {
    if slope > 1.0 / LARGEST_SLOPE { number::rounded_up(slope, 3) } else { 1.0 }
}

fn resolution(domain: &Domain) -> f64 {
    PLACE_SHARE * domain.narrowest()
}

fn doubt(given: f64, proof: &Proof, subject: &Subject, domain: &Domain) -> Option<Warning> {
    let (m, Witness { x, slope }) = (number::typeset(&number::exact(given)), proof.steepest);
    let enough = if proof.bound.is_finite() {
        format!(" M = {} would be enough.", number::short(tidy(proof.bound / ROUNDING_ALLOWANCE)))
    } else {
        String::new()
    };
    if slope > given * ROUNDING_ALLOWANCE {
        let digits = (4..17).find(|digits| number::rounded(slope, *digits) > given).unwrap_or(17);
        let (at, slope) =
            (subject.place(&x, 10.0 * resolution(domain)), number::typeset(&number::significant(slope, digits)));
        let message = format!(
            "M = {m} is too small: at {at}, f {} with slope {slope}. The run goes on, but it \
             may lose the {}.{enough}",
            subject.sense.pick("climbs", "falls"),
            subject.sense.pick("minimum", "maximum")
        );
        return Some(Warning::new(Code::MTooSmall, message).at(x));
    }
    let message = format!("M = {m} could not be proved valid, though no steeper point was found.{enough}");
    proof.bound.is_finite().then(|| Warning::new(Code::MUnproved, message))
}

fn unbounded(subject: &Subject, domain: &Domain, proof: &Proof, survey: &Survey) -> Warning {
    let vaguely = |cause: &str| Warning::new(Code::SlopeUnbounded, format!("{cause}, so there is no guarantee."));
    if subject.n == 0 {
        return vaguely("The set could not be proved to hold everything above its lowest point");
    }
    let Some((flaw, x)) = proof.obstacle else {
        return vaguely("No finite bound on the slope was found within the effort allowed");
    };
    let at = subject.place(&x, resolution(domain));
    let cause = match flaw {
        _ if let Surface::Edge(_) = subject.surface() => {
            format!("The slope of the set's boundary has no bound near {at}")
        }
        Flaw::Pole if survey.has_spike() => {
            format!("f has a pole at {at}, where its slope is unbounded")
        }
        Flaw::Pole => {
            format!("The formula is undefined at {at}, as at a pole, and no bound on the slope can be proved there")
        }
        Flaw::Jump => format!("f jumps at {at}, where its slope is unbounded"),
        Flaw::Cusp | Flaw::Edge => format!("A root or a power has a cusp near {at}, where the slope may be unbounded"),
        Flaw::Overflow => format!("Part of the formula overflows near {at}"),
    };
    let message = format!("{cause}. No M can be proved, so the brackets are not guaranteed.");
    Warning::new(Code::SlopeUnbounded, message).at(x)
}
