//! The tables and examples of Wood's paper.

use multibisect::internals::*;

use crate::support::*;

const EXAMPLE_2: [&str; 8] = ["-f", "-exp(-x^2)*sin(x)+abs(y)", "--centre", "10,10", "--radius", "20", "-M", "1"];

#[test]
fn table_4_reproduces_from_the_lesson_and_from_flags() {
    for arguments in [&["--lesson", "wood-example-2"][..], &EXAMPLE_2] {
        let report = solve(arguments).json();
        let (found, printed) = (report["iterations"].as_array().unwrap(), data("table4.json", "rows"));
        assert_eq!(found.len(), 20);
        for (row, printed) in found.iter().zip(&printed) {
            assert_eq!(
                [&row["i"], &row["reduced"], &row["kept"]],
                [&printed["i"], &printed["reduced"], &printed["kept"]]
            );
            assert_close(&[number(&row["variation"])], &[number(&printed["variation_recomputed"])], 1e-8);
            assert_close(
                &[numbers(&row["best"]["x"]), vec![number(&row["best"]["f"])]].concat(),
                &numbers(&printed["best"]),
                5.1e-4,
            );
            assert_eq!(row["accelerated"], false);
        }
        assert_eq!(report["status"], "converged");
        assert_eq!((warning_codes(&report), &report["guaranteed"]), (vec!["m-too-small"], &false.into()));
    }
}

#[test]
fn dropping_nested_simplexes_follows_definition_4_4() {
    let report = solve(&["--lesson", "wood-example-2", "--drop-nested"]).json();
    let kept: Vec<f64> = report["iterations"].as_array().unwrap().iter().map(|row| number(&row["kept"])).collect();
    // From a separate implementation.
    let expected = [1, 3, 7, 14, 36, 100, 111, 230, 28, 37, 57, 77, 99, 108, 180, 192, 249, 324, 424, 560];
    assert_eq!(kept, expected.map(f64::from));
}

fn assert_system(lesson: &str, iterations: &str, simplexes: &[[f64; 4]], best: [f64; 3]) {
    let report = solve(&["--lesson", lesson, "--max-iterations", iterations, "--simplexes"]).json();
    let found = report["simplexes"].as_array().unwrap();
    assert_eq!(found.len(), simplexes.len());
    for (simplex, expected) in found.iter().zip(simplexes) {
        assert_close(&[numbers(&simplex["apex"]), vec![number(&simplex["height"])]].concat(), expected, 1e-5);
    }
    assert_close(&[numbers(&report["best"]["x"]), vec![number(&report["best"]["f"])]].concat(), &best, 1e-9);
    assert_eq!((warning_codes(&report).len(), &report["guaranteed"]), (0, &true.into()));
}

#[test]
fn table_2_reproduces() {
    assert_system("wood-example-1", "0", &[[0.0, 0.0, 0.0, 1.0]], [0.0, -0.5, 1.0]);
    assert_system("wood-example-1", "1", &[[0.0; 4]], [0.0; 3]);
}

#[test]
fn table_3_reproduces_and_the_run_stops_at_iteration_14() {
    assert_system("wood-example-1-m2", "0", &[[0.0, 0.25, -2.0, 3.0]], [0.0, -0.5, 1.0]);
    let children = [[0.0, 0.625, -1.25, 1.5], [0.32476, 0.0625, -1.25, 1.5], [-0.32476, 0.0625, -1.25, 1.5]];
    assert_system("wood-example-1-m2", "1", &children, [0.0, 0.25, 0.25]);
    let study = study(&builtin::named("wood-example-1-m2").unwrap().problem);
    assert_eq!(study.record.last(), 14);
    assert_close(&study.best().x.extended(study.best().f), &[0.0; 3], 5e-4);
}

#[test]
fn the_directions_are_those_of_a_regular_simplex() {
    for n in 1..=6 {
        for (j, a) in directions(n).iter().enumerate() {
            for (k, b) in directions(n).iter().enumerate() {
                assert_close(&[a.dot(b)], &[if j == k { 1.0 } else { -1.0 / n as f64 }], 1e-14);
            }
        }
    }
}

#[test]
fn with_no_variables_the_bracket_halves_exactly() {
    let report = solve(&["--set", "x^2 >= 2", "--box", "0:2"]).json();
    assert_eq!((&report["n"], &report["guaranteed"]), (&0.into(), &true.into()));
    for (i, row) in (0..).zip(report["iterations"].as_array().unwrap()) {
        assert_eq!(number(&row["variation"]), 2.0 * 0.5f64.powi(i));
        assert!((number(&row["lower_bound"])..=number(&row["best"]["f"])).contains(&2f64.sqrt()));
    }
}

#[test]
fn the_local_finish_finds_example_2s_minimum_and_leaves_the_bound_alone() {
    let (plain, polished) = (solve(&EXAMPLE_2).json(), solve(&[&EXAMPLE_2[..], &["--polish"]].concat()).json());
    assert_close(&numbers(&polished["best"]["x"]), &[0.653271, 0.0], 5e-7);
    assert_close(&[number(&polished["best"]["f"])], &[-0.396653], 5e-7);
    assert_eq!(polished["minimisers"].as_array().unwrap().len(), 1);
    assert_eq!(polished["lower_bound"], plain["lower_bound"]);
}

#[test]
fn the_local_minima_along_example_2s_axis_are_gone_by_iteration_8() {
    let minima = with_minima(&builtin::named("wood-example-2").unwrap().problem).minima.unwrap();
    assert!(minima.found.iter().any(|minimum| minimum.at.x.distance(&[6.361622, 0.0]) < 1e-3));
    assert!(minima.left_after(8) > 1);
    assert_eq!(minima.left_after(9), 1);
}
