//! Published test problems.

use multibisect::internals::*;
use multibisect::{Method, Status};
use serde_json::Value;

use crate::support::*;

fn named(name: &str) -> Value {
    data("problems.json", "problems").into_iter().find(|entry| entry["name"] == name).unwrap()
}

fn minimisers(entry: &Value) -> Vec<Vec<f64>> {
    entry["minimisers"].as_array().unwrap().iter().map(numbers).collect()
}

#[test]
fn every_problem_is_solved_from_its_formula_and_box_alone() {
    for entry in data("problems.json", "problems") {
        let (name, fmin, study) = (&entry["name"], number(&entry["fmin"]), study(&published_problem(&entry)));
        let (best, rounding) = (study.best().f, 1e-13 * fmin.abs().max(1.0));
        assert!(study.lower_bound() <= fmin && fmin <= best + rounding, "{name}");
        assert_eq!(study.record.status, Some(Status::Converged), "{name}");
        assert!(best <= fmin + study.eps, "{name}");
        assert!(minimisers(&entry).iter().all(|x| bracket_covers(&study.record, study.record.last(), x)), "{name}");
        assert_eq!(study.is_guaranteed(), !entry["max_slope"].is_null(), "{name}");
        if let Some(slope) = entry["max_slope"].as_f64() {
            assert!(
                study.lipschitz.source == Source::Proved && study.lipschitz.value >= slope * (1.0 - 1e-6),
                "{name}"
            );
        }
    }
}

#[test]
fn a_published_constant_is_flagged_exactly_when_it_is_too_small() {
    for entry in data("problems.json", "problems").iter().filter(|entry| entry["published_L"].is_number()) {
        let study = study(&Problem { slope: entry["published_L"].as_f64(), ..published_problem(entry) });
        let is_too_small = ["HJL 03", "HJL 11", "HJL 16"].contains(&entry["name"].as_str().unwrap());
        assert_eq!(study.is_guaranteed(), !is_too_small, "{}", entry["name"]);
        let witness =
            study.warnings.iter().find(|warning| warning.code == Code::MTooSmall).and_then(|warning| warning.witness);
        assert_eq!(witness.is_some(), is_too_small);
        if let Some(x) = witness {
            let chord = (study.subject.value(&[x[0] + 1e-7]) - study.subject.value(&[x[0] - 1e-7])) / 2e-7;
            assert!(chord.abs() > study.lipschitz.value, "the witness must really be steep");
        }
    }
}

#[test]
fn deepest_first_needs_as_many_evaluations_as_piyavskii_shubert() {
    for entry in data("problems.json", "problems").iter().filter(|entry| entry["piyavskii_evaluations"].is_number()) {
        let (slope, side) = (number(&entry["published_L"]), numbers(&entry["box"][0]));
        let eps = 1e-4 * slope * (side[1] - side[0]) / 2.0;
        let study =
            study(&Problem { slope: Some(slope), eps: Some(eps), method: Method::Deepest, ..published_problem(entry) });
        let ratio = study.record.probes.len() as f64 / number(&entry["piyavskii_evaluations"]);
        assert!((0.95..=1.05).contains(&ratio), "{}: {ratio}", entry["name"]);
    }
}

#[test]
fn local_minima_are_counted_and_eliminated() {
    let camel = on_box(named("Six-hump camel")["formula"].as_str().unwrap(), "-3:3,-2:2");
    for (problem, at_first, at_last) in [
        (published_problem(&named("Rastrigin")), 121, 1),
        (published_problem(&named("Himmelblau")), 4, 4),
        (camel, 6, 2),
    ] {
        let study = with_minima(&problem);
        let (minima, record) = (study.minima.as_ref().unwrap(), &study.record);
        assert_eq!((minima.found.len(), minima.left_after(record.iterations.len())), (at_first, at_last));
        for minimum in &minima.found {
            assert_eq!(minimum.eliminated_at, (0..=record.last()).find(|i| !bracket_covers(record, *i, &minimum.at.x)));
        }
    }
}

#[test]
fn a_curve_of_minimisers_counts_once() {
    let minima = with_minima(&on_box("(x^2+y^2-1)^2", "-2:2,-2:2")).minima.unwrap();
    assert!(matches!(&minima.found[..], [ring] if ring.floor.is_some() && ring.eliminated_at.is_none()), "{minima:?}");
}

#[test]
fn the_local_finish_lists_each_global_minimiser_once() {
    for name in ["Himmelblau", "Branin", "Shubert", "HJL 03", "Hansen-Jaumard 2", "Schwefel 2.21", "Rosenbrock"] {
        let entry = named(name);
        let study = study(&Problem { polish: true, ..published_problem(&entry) });
        assert_eq!(study.minimisers.len(), minimisers(&entry).len(), "{name}");
        for x in minimisers(&entry) {
            assert!(study.minimisers.iter().any(|found| found.end().x.distance(&x) < 1e-6), "{name}: {x:?}");
        }
        assert!(study.minimisers.iter().flat_map(|found| &found.path).all(|step| study.record.domain.contains(step.x)));
    }
}

#[test]
fn the_local_finish_follows_a_curved_kink() {
    let study = study(&builtin::named("local-finish").unwrap().problem);
    assert_eq!(study.minimisers.len(), 2);
    for end in study.minimisers.iter().map(|found| found.end().x) {
        assert_close(&[end[0].abs(), end[1]], &[2f64.sqrt(), 2f64.sqrt().cos()], 1e-6);
    }
}
