//! Poles, holes, cusps, jumps and lost digits get the right answer, and a claim only if it is true.

use multibisect::internals::*;
use multibisect::{Method, Status};

use crate::support::*;

#[test]
fn every_hard_function_reaches_what_it_must() {
    for row in data("proofs.json", "cases") {
        let must = row["must"].as_str().unwrap();
        let report = solve(&["-f", row["f"].as_str().unwrap(), "--box", row["box"].as_str().unwrap()]).json();
        let (is_proved, best) = (report["value_proved"] == true, number(&report["best"]["f"]));
        assert!(is_proved || report["guaranteed"] == false, "{row}");
        assert_eq!(warning_codes(&report).contains(&"no-minimum"), must == "no-minimum", "{row}");
        let Some(fmin) = row["fmin"].as_f64() else {
            assert!(!is_proved, "{row}");
            continue;
        };
        // Some of the minima are listed to eleven digits only.
        let slack = 1e-10 * fmin.abs();
        assert!(!is_proved || (number(&report["lower_bound"]) <= fmin + slack && fmin - slack <= best), "{row}");
        assert!(must == "honest" || (best - fmin).abs() <= 1e-3, "{row}: {best}");
        assert!(must != "proved" || (is_proved && report["status"] == "converged"), "{row}");
    }
}

#[test]
fn a_pole_that_goes_up_is_capped_with_every_method() {
    for method in Method::all() {
        let study = study(&Problem { method, max_simplexes: Some(20_000), ..on_box("x + 1/x", "0:5") });
        let cap = study.cap.unwrap();
        assert!(study.is_guaranteed() && study.lower_bound() <= 2.0 && 2.0 <= study.best().f, "{method:?}");
        assert!((0..=study.record.last()).all(|i| bracket_covers(&study.record, i, &[1.0])));
        // f meets the cap where x² − cap·x + 1 = 0, and its slope there is 1 − 1/x².
        let steepest = 4.0 / (cap - (cap * cap - 4.0).sqrt()).powi(2) - 1.0;
        assert!(cap < 10.0 && (steepest..2.0 * steepest).contains(&study.lipschitz.value));
        assert_eq!(study.eps, 1e-3);
    }
}

#[test]
fn a_given_m_is_judged_under_the_cap() {
    let with = |slope: f64| study(&Problem { slope: Some(slope), ..on_box("x + 1/x", "0:5") });
    assert!(with(100.0).is_guaranteed());
    assert!(!with(0.5).is_guaranteed() && with(0.5).warning(Code::MTooSmall).is_some());
}

#[test]
fn a_pole_that_goes_down_is_named_with_a_box_that_works() {
    for (function, ranges, pole) in [("x + 1/x", "-5:5", 0.0), ("tan x", "0:3", std::f64::consts::FRAC_PI_2)] {
        let bottomless = study(&on_box(function, ranges));
        let warning = bottomless.warning(Code::NoMinimum).unwrap();
        assert_close(&warning.witness.unwrap(), &[pole], 1e-9);
        assert_eq!(bottomless.verdict().strength, Strength::NoMinimum);
        let shape = Shape::Box(warning.offer.clone().unwrap());
        assert!(study(&Problem { shape, ..bottomless.problem.clone() }).is_guaranteed());
    }
}

#[test]
fn the_independent_proof_corrects_a_run_that_misses_a_needle() {
    let needle = on_box("sqrt|x| - 9exp(-1e12(x - 2.3456789)^2)", "-5:5");
    let (corrected, fmin) = (study(&needle), 2.3456789f64.sqrt() - 9.0);
    assert!(corrected.is_value_proved() && !corrected.is_guaranteed());
    assert_eq!(corrected.record.status, Some(Status::Converged));
    assert!(corrected.lower_bound() <= fmin && corrected.best().f <= fmin + corrected.eps);

    // With a given M the run is left as it ended, and the point that it missed is named.
    let misled = study(&Problem { slope: Some(5.0), ..needle });
    assert!(!misled.is_value_proved() && misled.best().f >= 0.0);
    assert_close(&misled.warning(Code::LowerPoint).unwrap().witness.unwrap(), &[2.3456789], 1e-5);
}

#[test]
fn a_set_is_proved_through_cancellation_and_at_a_cusp() {
    for (set, ranges, fmin) in [
        ("(y + 1e17) - 1e17 >= x^2 + 0.3", "-1:2,-3:9", 0.3),
        ("y >= sqrt|x - 0.25| + 1", "-1:2,-3:9", 1.0),
        ("(x + 1e17) - 1e17 >= 0.3", "0:1", 0.3),
    ] {
        let report = solve(&["--set", set, "--box", ranges]).json();
        let (lower, best) = (number(&report["lower_bound"]), number(&report["best"]["f"]));
        assert!(fmin <= best && best < fmin + 1e-3, "{set}: {best}");
        assert!(report["value_proved"] == true && lower <= fmin, "{set}: {}", report["verdict"]);
    }
}

#[test]
fn the_best_height_of_a_set_is_rounded_up() {
    let (set, ranges) = ("h >= floor(x^(2/3)) + 10 - x", "-43928425.67002137:0.3,3:4.414011533266935,-50:60");
    let report = solve(&["--set", set, "--box", ranges, "--method", "deepest", "--max-simplexes", "3000"]).json();
    // The minimum is 9.7, and the f64 nearest to that is under it.
    let best = number(&report["best"]["f"]);
    assert!(9.7 < best && best < 9.701, "{best}");
}

#[test]
fn printed_bounds_round_outward() {
    for (function, fmin) in [("abs(x) + 2/3", 2.0 / 3.0), ("abs(x) + 1/3", 1.0 / 3.0), ("abs(x) - 2/3", -2.0 / 3.0)] {
        let table = run(&["solve", "-f", function, "--box", "-1:1"]).out;
        let after = |label: &str| -> f64 {
            table
                .lines()
                .find_map(|line| line.strip_prefix(label))
                .unwrap()
                .split_whitespace()
                .next()
                .unwrap()
                .parse()
                .unwrap()
        };
        assert!(after("lower bound") < fmin && fmin < after("best value"), "{table}");
        let words = study(&on_box(function, "-1:1")).bounds_in_words(Interval::point(fmin));
        let [low, high] = words.map(|bound| bound.replace('−', "-").parse::<f64>().unwrap());
        assert!(low < fmin && fmin < high && high - low < 1e-4);
    }
    assert_eq!(
        [Way::Down.to_digits(0.99999, 3), Way::Up.to_digits(-0.99999, 3), Way::Up.to_digits(9.991, 3)],
        [0.999, -0.999, 10.0]
    );
    assert_eq!([Way::Down.to_resolution(-1e-9, 1e-3), Way::Up.to_resolution(-1e-9, 1e-3)], [-0.001, 0.0]);
}

#[test]
fn a_raised_eps_is_said_in_every_output() {
    let output = |format: &str| run(&["solve", "-f", "1e15 + x^2", "--box", "-100:300", "--format", format]);
    assert!(output("table").out.contains("ε was raised") && output("csv").err.contains("ε was raised"));
    assert!(output("latex").out.contains("was raised") && warning_codes(&output("json").json()) == ["eps-raised"]);
    assert!(study(&on_box("1e15 + x^2", "-100:300")).raised_eps_note().is_some());
}

#[test]
fn the_verdict_is_plain_and_speaks_of_the_users_own_function() {
    let cases = [
        ("x^2", "-1:2", Strength::Guaranteed),
        ("sqrt|x|", "-1:2", Strength::ValueProved),
        ("x y/(x^2 + y^2)", "-1:1,-1:1", Strength::Unproved),
        ("ln x", "0:1", Strength::NoMinimum),
    ];
    for (function, ranges, strength) in cases {
        let lowest = study(&on_box(function, ranges)).verdict();
        let highest = study(&Problem { sense: Sense::Maximise, ..on_box(&format!("-({function})"), ranges) }).verdict();
        assert_eq!([lowest.strength, highest.strength], [strength; 2]);
        assert!(!lowest.explanation.contains("Lipschitz") && lowest.headline.split(' ').count() <= 3);
        assert!(["minim", "lowest", "lower"].iter().all(|word| !highest.to_string().contains(word)), "{highest}");
        assert!(run(&["solve", "-f", function, "--box", ranges]).out.contains(&lowest.to_string()));
    }
    let peak = study(&Problem { sense: Sense::Maximise, ..on_box("7 - |x|", "-1:1") }).verdict().explanation;
    assert!(peak.starts_with("The maximum lies between 7 and 7.0"), "{peak}");
}

#[test]
fn only_a_pole_nearby_brings_a_cap() {
    assert!(study(&on_box("1/x^12 - 1/x^6", "0.1:3")).cap.is_some());
    // As steep, and with a division, but with no pole: M is the slope of f itself, 36·5³⁵.
    let steep = study(&Problem { max_iterations: Some(1), ..on_box("1/(1 + x^2) + x^36", "-5:5") });
    assert!(steep.cap.is_none() && steep.lipschitz.value >= 36.0 * 5f64.powi(35));
}

#[test]
fn the_reported_simplexes_hold_a_minimiser_that_rounding_blurs() {
    // This is |x − 1/4|, with values that are off by up to 1e-8.
    let report = solve(&[
        "-f",
        "|(x + 1e8) - (0.25 + 1e8)|",
        "--box",
        "0.15047400467344646:0.27547400467344646",
        "--accelerate",
        "on",
        "--simplexes",
    ])
    .json();
    let holds = |simplex: &serde_json::Value| {
        (number(&simplex["apex"][0]) - 0.25).abs() * number(&report["M"]) <= number(&simplex["height"])
    };
    assert!(report["guaranteed"] == true && report["simplexes"].as_array().unwrap().iter().any(holds));
}
