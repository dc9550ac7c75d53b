//! No bound that is claimed may ever be violated, on seeded formulas over every function.
//!
//! `SOUNDNESS_ARGUMENTS`, `SOUNDNESS_CASES`, `SOUNDNESS_RUNS` and `SOUNDNESS_CONSTRAINED` set how many are tried, and
//! `SOUNDNESS_FIRST` the first seed. With `SOUNDNESS_RECORD`, every run has its full effort and is written
//! to that file, for the web page to repeat.

mod constrained;
mod enclosures;
mod judge;
mod library;
mod random;
mod runs;

use std::ops::Range;

use astro_float::BigFloat;
use multibisect::internals::{FUNCTIONS, Interval};

use judge::{Judge, NoValue, Value, exactly};
use random::Term;

fn seeds(variable: &str, usual: u64) -> Range<u64> {
    let read = |name: &str| std::env::var(name).ok().map(|text| text.parse().unwrap());
    let first = read("SOUNDNESS_FIRST").unwrap_or(0);
    first..first + read(variable).unwrap_or(usual)
}

/// Judges with few digits, and convicts only with very many.
struct Court {
    judges: [Judge; 2],
    upheld: u64,
    violations: Vec<String>,
}

impl Court {
    fn new() -> Self {
        Self { judges: [256, 6_144].map(Judge::new), upheld: 0, violations: Vec::new() }
    }

    /// Tries each claim against `truth`.
    fn hear(&mut self, case: &dyn Fn() -> String, truth: &dyn Fn(&mut Judge) -> Value, claims: &[Claim]) {
        let [quick, thorough] = &mut self.judges;
        let first = truth(quick);
        let mut second: Option<Value> = None;
        let mut violations: Vec<String> = Vec::new();
        for claim in claims {
            if claim.is_broken_by(&first, quick) {
                let truth = second.get_or_insert_with(|| truth(thorough));
                if claim.is_broken_by(truth, thorough) {
                    let mut shown = truth.clone();
                    shown.iter_mut().for_each(|value| _ = value.set_precision(128, astro_float::RoundingMode::ToEven));
                    let truth = shown.map(|value| value.to_string());
                    violations.push(format!("{}: {claim:?}, but it is {truth:?}", case()));
                    continue;
                }
            }
            self.upheld += u64::from(first.is_ok());
        }
        violations.into_iter().for_each(|violation| self.convict(violation));
    }

    fn convict(&mut self, violation: String) {
        println!("{violation}");
        self.violations.push(violation);
    }

    #[track_caller]
    fn close(self, cases: u64, least_upheld: u64) {
        println!("{cases} cases: {} claims upheld, {} violated", self.upheld, self.violations.len());
        assert!(self.violations.is_empty(), "{}", self.violations[..self.violations.len().min(10)].join("\n"));
        assert!(self.upheld >= least_upheld, "too few claims were judged for the test to mean anything");
    }
}

#[derive(Debug)]
struct Claim {
    #[allow(dead_code, reason = "it is shown when the claim fails")]
    name: &'static str,
    bounds: Interval,
    /// Whether it also says that there is a value.
    is_defined: bool,
}

impl Claim {
    fn within(name: &'static str, bounds: Interval) -> Self {
        Self { name, bounds, is_defined: false }
    }

    fn at_least(name: &'static str, floor: f64) -> Self {
        Self::within(name, Interval::new(floor, f64::INFINITY))
    }

    fn defined(self, is_defined: bool) -> Self {
        Self { is_defined, ..self }
    }

    fn is_broken_by(&self, truth: &Value, judge: &Judge) -> bool {
        let Ok(truth) = truth else { return self.is_defined && *truth == Err(NoValue::Undefined) };
        // The judge rounds too, far below the last place of an f64 and below the least of them.
        let exceeds = |a: &BigFloat, b: &BigFloat| {
            let gap = judge.sub(a, b);
            let noise = truth.exponent().map_or(0, |size| size - 120).max(-1_200);
            a > b && gap.exponent().is_none_or(|size| size > noise || !truth.inexact())
        };
        let Interval { lo, hi } = self.bounds;
        lo.is_nan() || hi.is_nan() || exceeds(&exactly(lo), truth) || exceeds(truth, &exactly(hi))
    }
}

fn value_at(term: &Term, x: &[f64], judge: &mut Judge) -> Value {
    judge.value(term, &x.iter().copied().map(exactly).collect::<Vec<BigFloat>>())
}

/// As `value_at`, but a coordinate that prints with at most 12 digits is that decimal.
fn value_as_printed(term: &Term, x: &[f64], judge: &mut Judge) -> Value {
    let read = |at: &f64| {
        if format!("{at:.11e}").parse() == Ok(*at) { judge.decimal(&format!("{at:e}")) } else { exactly(*at) }
    };
    let x: Vec<BigFloat> = x.iter().map(read).collect();
    judge.value(term, &x)
}

#[test]
fn every_function_is_tried() {
    for name in FUNCTIONS.iter().map(|function| function.name) {
        assert!(random::ONE_ARGUMENT.contains(&name) || random::TWO_ARGUMENTS.contains(&name), "{name}");
    }
}

#[test]
fn the_judge_knows_published_values() {
    // From Abramowitz and Stegun's tables, and Γ(1/2) = √π.
    let known = [
        ("erf", 1.0, 0.842_700_792_949_714_9),
        ("erfc", -0.5, 1.520_499_877_813_046_5),
        ("gamma", 0.5, std::f64::consts::PI.sqrt()),
        ("gamma", -1.5, 4.0 * std::f64::consts::PI.sqrt() / 3.0),
        ("round", -2.5, -3.0),
        ("floor", -0.25, -1.0),
    ];
    let mut court = Court::new();
    for (name, x, value) in known {
        let truth = |judge: &mut Judge| value_at(&Term::Call(name, vec![Term::Variable(0)]), &[x], judge);
        court.hear(&|| name.to_owned(), &truth, &[Claim::within("table", Interval::around(value, 1e-15))]);
        let off_by_a_hair = Claim::within("wrong", Interval::around(value + 1e-14, 1e-15));
        assert!(off_by_a_hair.is_broken_by(&truth(&mut court.judges[0]), &court.judges[0]));
    }
    court.close(6, 6);
}
