//! The run as JSON. Scripts are written against these fields: add to them, never change them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use crate::base::{Choice, Interval, Point, Sample};
use crate::domain::Shape;
use crate::figure::scene::reason::Loss;
use crate::formula;
use crate::search::constrained::Bearing;
use crate::study::{Code, Descent, RivalRun, Study};

#[derive(Serialize)]
struct Place {
    x: Vec<f64>,
    f: f64,
}

impl From<Sample> for Place {
    fn from(sample: Sample) -> Self {
        // Which of 0 and −0 is the greater differs between platforms.
        Self { x: sample.x.iter().map(|at| at + 0.0).collect(), f: sample.f + 0.0 }
    }
}

#[derive(Serialize)]
struct Warning<'a> {
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offer: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternative: Option<&'a str>,
}

/// In terms of the user's own f; every other field describes the run on −f.
#[derive(Serialize)]
struct Maximum {
    #[serde(flatten)]
    at: Place,
    upper_bound: f64,
}

#[derive(Serialize)]
struct Constraint {
    text: String,
    active: bool,
    multiplier: Option<f64>,
}

#[derive(Serialize)]
struct Iteration {
    i: usize,
    reduced: usize,
    kept: usize,
    variation: f64,
    lower_bound: f64,
    best: Place,
    evaluations: usize,
    accelerated: bool,
}

#[derive(Serialize)]
struct Simplex {
    apex: Vec<f64>,
    height: f64,
}

#[derive(Serialize)]
struct LocalMinimum {
    #[serde(flatten)]
    at: Place,
    eliminated_at: Option<usize>,
    flat: bool,
    #[serde(flatten)]
    why: Option<Why>,
}

#[derive(Serialize)]
struct Why {
    reason: &'static str,
    floor: f64,
    best: f64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Comparison<'a> {
    Run(Box<Report<'a>>),
    Rival {
        method: &'static str,
        best: Option<Place>,
        evaluations: serde_json::Value,
        guaranteed: bool,
        verdict: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        start: Option<Vec<f64>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        share_of_starts: Option<f64>,
    },
}

impl<'a> Comparison<'a> {
    fn new(study: &Study, rival: &'a RivalRun, with_simplexes: bool) -> Self {
        let descent = match rival {
            RivalRun::Method(second) => return Self::Run(Box::new(Report::new(second, with_simplexes))),
            RivalRun::Downhill(descent) => Some(descent),
            RivalRun::Grid(_) => None,
        };
        let count = rival.cost().plain;
        Self::Rival {
            method: rival.contender().name(),
            best: rival.best().map(Place::from),
            evaluations: if count < u64::MAX as f64 { (count as u64).into() } else { count.into() },
            guaranteed: rival.is_guaranteed(),
            verdict: study.rivalry_in_words(),
            start: descent.map(|descent| descent.path[0].x.to_vec()),
            share_of_starts: descent.map(Descent::share),
        }
    }
}

#[derive(Serialize)]
struct Report<'a> {
    status: &'static str,
    n: usize,
    function: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    constraints: Vec<Constraint>,
    variables: Vec<String>,
    parameters: BTreeMap<&'a str, f64>,
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    ranges: Option<Vec<[f64; 2]>>,
    method: &'static str,
    #[serde(rename = "M")]
    slope: f64,
    #[serde(rename = "M_source")]
    slope_source: &'static str,
    eps: f64,
    guaranteed: bool,
    value_proved: bool,
    verdict: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    cap: Option<f64>,
    warnings: Vec<Warning<'a>>,
    best: Place,
    lower_bound: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    maximum: Option<Maximum>,
    evaluations: usize,
    interval_evaluations: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    tiles: Option<usize>,
    iterations: Vec<Iteration>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simplexes: Option<Vec<Simplex>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    local_minima: Option<Vec<LocalMinimum>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    local_minima_partial: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimisers: Option<Vec<Place>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compare: Option<Comparison<'a>>,
}

impl<'a> Report<'a> {
    fn new(study: &'a Study, with_simplexes: bool) -> Self {
        let (record, subject, sense) = (&study.record, &study.subject, study.subject.sense);
        let alternative = subject.formula.doubt.as_ref().map(|doubt| doubt.alternative.as_str());
        let ends = |sides: &Vec<Interval>| sides.iter().map(|side| [side.lo, side.hi]).collect();
        let highest = Sample { f: sense.own(study.best().f), ..study.best() };

        let warning = |warning: &'a crate::study::Warning| Warning {
            code: warning.code.name(),
            message: &warning.message,
            witness: warning.witness.as_deref(),
            offer: warning.offer.as_ref().map(ends),
            alternative: if warning.code == Code::AmbiguousReading { alternative } else { None },
        };
        let constraint = |(constraint, bearing): (&formula::Constraint, &Bearing)| Constraint {
            text: subject.formula.plain_constraint(constraint, subject.variables()),
            active: bearing.is_active,
            multiplier: bearing.multiplier,
        };
        let simplex = |(apex, height): (Point, f64)| Simplex { apex: apex.to_vec(), height };
        let iterations = record.iterations.iter().enumerate().map(|(i, row)| Iteration {
            i,
            reduced: row.reduced,
            kept: row.kept,
            variation: row.variation,
            lower_bound: row.lower_bound,
            best: record.best(i).into(),
            evaluations: row.evaluations.end,
            accelerated: row.accelerated,
        });
        let minima = study.minima.as_ref().map(|minima| {
            minima
                .found
                .iter()
                .map(|minimum| LocalMinimum {
                    at: minimum.at.into(),
                    eliminated_at: minimum.eliminated_at,
                    flat: minimum.floor.is_some(),
                    why: Loss::of(study, minimum).map(|loss| Why {
                        reason: loss.reason.name(),
                        floor: loss.floor,
                        best: loss.best.f,
                    }),
                })
                .collect()
        });
        Self {
            status: record.status.map_or("", Choice::name),
            n: study.n(),
            function: subject.formula.minimised(subject.variables()),
            constraints: subject.formula.constraints.iter().zip(&study.bearings).map(constraint).collect(),
            variables: (0..study.n()).map(|axis| subject.variable_name(axis)).collect(),
            parameters: subject
                .formula
                .parameters
                .iter()
                .map(|parameter| (parameter.name.as_str(), parameter.value))
                .collect(),
            ranges: if let Shape::Box(sides) = &record.domain.shape { Some(ends(sides)) } else { None },
            method: study.method().name(),
            slope: study.lipschitz.value,
            slope_source: study.lipschitz.source.name(),
            eps: study.eps,
            guaranteed: study.is_guaranteed(),
            value_proved: study.is_value_proved(),
            verdict: study.verdict().to_string(),
            cap: study.cap,
            warnings: study.warnings.iter().map(warning).collect(),
            best: study.best().into(),
            lower_bound: study.lower_bound() + 0.0,
            maximum: sense
                .pick(None, Some(Maximum { at: highest.into(), upper_bound: sense.own(study.lower_bound()) })),
            evaluations: record.probes.len(),
            interval_evaluations: record.interval_evaluations,
            tiles: record.domain.tiling.as_ref().map(|tiling| tiling.chosen.len()),
            iterations: iterations.collect(),
            simplexes: with_simplexes.then(|| record.last_system().map(simplex).collect()),
            local_minima: minima,
            local_minima_partial: study.minima.as_ref().map(|minima| minima.is_partial),
            minimisers: study.problem.polish.then(|| study.minimisers.iter().map(|found| found.end().into()).collect()),
            compare: study.rival.as_ref().map(|rival| Comparison::new(study, rival, with_simplexes)),
        }
    }
}

pub fn write(study: &Study, with_simplexes: bool, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Report::new(study, with_simplexes))?;
    writeln!(out)
}
