//! What is read reaches the command line's tables and JSON in the user's own terms.

use serde_json::{Value, json};

use crate::support::*;

fn arguments<'a>(case: &'a Value, text: &'a str) -> Vec<&'a str> {
    let flags = case["flags"].as_array().into_iter().flatten().filter_map(Value::as_str);
    ["-f", text]
        .into_iter()
        .chain(case["box"].as_str().into_iter().flat_map(|ranges| ["--box", ranges]))
        .chain(flags)
        .collect()
}

#[test]
fn every_reading_reaches_the_optimum_of_what_was_meant() {
    for case in data("readings.json", "cases") {
        let text = case["f"].as_str().unwrap();
        let run = solve(&arguments(&case, text));
        if let Some(word) = case["refuse"].as_str() {
            assert!(run.code == 2 && run.err.contains(word) && run.err.contains('^'), "{text}: {}", run.err);
            continue;
        }
        let mut report = run.json();
        let doubt = report["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .find(|warning| warning["code"] == "ambiguous-reading")
            .cloned();
        assert_eq!(doubt.is_some(), case["ambiguous"] == true, "{text}");
        if let Some(doubt) = doubt {
            assert_eq!(report["guaranteed"], true, "{text}");
            report = solve(&arguments(&case, doubt["alternative"].as_str().unwrap())).json();
        }
        let least = case["fmin"].as_f64().unwrap_or_else(|| -number(&case["fmax"]));
        assert_close(&[number(&report["best"]["f"])], &[least], 1.01 * number(&report["eps"]));
        // Each of these pieces meets the next.
        if case["proved"] != false || case["kind"] == "pieces" {
            assert!(report["guaranteed"] == true && number(&report["lower_bound"]) <= least + 1e-9, "{text}");
        }
        assert_eq!(report.get("maximum").is_some(), case.get("fmax").is_some());
    }
}

#[test]
fn a_maximum_is_reported_in_terms_of_the_users_own_f() {
    let problem = ["-f", "c - (t - 2)^2", "--param", "c=5", "--box", "0:3", "--maximize", "--eps", "1e-6"];
    let report = solve(&problem).json();
    assert_eq!((&report["variables"], &report["parameters"]), (&json!(["t"]), &json!({"c": 5.0})));
    assert_eq!(report["function"], "-(c - (t - 2)^2) where c = 5");
    let maximum = &report["maximum"];
    assert_close(
        &[number(&maximum["f"]), numbers(&maximum["x"])[0], -number(&report["best"]["f"])],
        &[5.0, 2.0, 5.0],
        1.1e-3,
    );
    assert!((5.0..5.0 + 1.1e-6).contains(&number(&maximum["upper_bound"])));

    let output = |format: &str| run(&[&["solve", "--minima", "--format", format], &problem[..]].concat()).out;
    let table = output("table");
    for words in ["maximise f(t) = c - (t - 2)^2", "upper bound  5", "Local maxima", "0 <= t <= 3"] {
        assert!(table.contains(words), "{words} is not in {table}");
    }
    let csv = output("csv");
    assert!(csv.starts_with("i,reduced,kept,variation,upper_bound,best_t,best_f,"));
    assert!([&table, &csv, &output("latex")].iter().all(|text| !text.contains("-4.9")
        && !text.contains(" -5")
        && !text.contains(",-5")
        && !text.contains("minim")));
}

#[test]
fn flags_override_the_text_and_a_spare_one_is_refused() {
    let report = solve(&[
        "-f",
        "min (x - θ)^2 where theta = 1 on [0, 1]",
        "--param",
        "\\theta=3",
        "--box",
        "[0,2]",
        "--maximise",
    ])
    .json();
    assert_close(&[number(&report["maximum"]["f"])], &[9.0], 2e-3);
    let many: Vec<String> = (0..21).map(|k| format!("--param=a{k}=1")).collect();
    let cases: [(Vec<&str>, &str); 5] = [
        (vec!["-f", "x^2", "--param", "a=1"], "no letter a"),
        (vec!["-f", "x^2", "--param", "sin=1"], "cannot name"),
        (vec!["-f", "x + y", "--box", "0<=x<=1"], "y has no range"),
        (vec!["--set", "y >= x", "--maximise"], "no maximum"),
        (["-f", "x"].into_iter().chain(many.iter().map(String::as_str)).collect(), "limit is 20"),
    ];
    for (arguments, words) in cases {
        let run = solve(&arguments);
        assert!(run.code == 2 && run.err.contains(words), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn a_domain_with_no_end_is_cut_and_says_so() {
    let report = solve(&["-f", "x^2 - 2x for x > 0"]).json();
    assert_eq!((warning_codes(&report), &report["box"]), (vec!["domain-cut"], &json!([[0.0, 10.0]])));
}

#[test]
fn a_head_names_the_variables_but_leaves_the_function_as_it_was_released() {
    let report = solve(&["-f", "g(b, a) = b - a", "--box", "0:1,2:3"]).json();
    assert_eq!((&report["function"], &report["variables"]), (&json!("x - y"), &json!(["b", "a"])));
}

#[test]
fn a_set_is_closed_but_the_conditions_of_its_pieces_are_as_typed() {
    for (typed, read) in [
        ("y > if(x < 0, 1, 0)", "y >= if(x < 0, 1, 0)"),
        ("x < y and (y > 1 or y > if(x > 0, 1, 0))", "x <= y and (y >= 1 or y >= if(x > 0, 1, 0))"),
    ] {
        assert_eq!(solve(&["--set", typed, "--box", "-1:1,-5:5", "--max-iterations", "1"]).json()["function"], read);
    }
    // No x is below itself, so this is y >= x.
    let report = solve(&["--set", "y > if(x < x, 1, x)", "--box", "-1:0,-5:5"]).json();
    assert_close(&[number(&report["best"]["f"])], &[-1.0], 2e-3);
}

#[test]
fn a_set_takes_letters_and_parameters() {
    let report = solve(&["--set", "t^2 >= c where c = 2", "--box", "0:2", "--eps", "1e-6"]).json();
    assert_close(&[number(&report["best"]["f"])], &[std::f64::consts::SQRT_2], 2e-6);
    let report = solve(&["--set", "y >= (x - 1)^2 + 2", "--box", "y=0..9, x=0..2"]).json();
    assert_close(&[number(&report["best"]["f"])], &[2.0], 2e-3);
}
