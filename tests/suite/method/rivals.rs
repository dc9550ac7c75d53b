//! The ball and the grid that a run is compared with.

use std::f64::consts::PI;

use multibisect::internals::*;
use serde_json::Value;

use crate::support::*;

fn compared(function: &str, ranges: &str, more: &str) -> Value {
    let flags: Vec<&str> =
        ["-f", function, "--box", ranges, "--accelerate", "on"].into_iter().chain(more.split(' ')).collect();
    solve(&flags).json()["compare"].clone()
}

#[test]
fn a_ball_stays_in_the_well_that_it_starts_in() {
    // The ridges of cos 8x are at multiples of π/4, and the tilt moves them by less than 0.01.
    for start in (0..40).map(|step| -9.9 + 0.497 * f64::from(step)).filter(|x| (8.0 * x).cos() < 0.98) {
        let problem = Problem {
            rival: Some(Rival { method: Some(Contender::Downhill), slope: None, start: Some(Point::new(&[start])) }),
            ..on_box("cos(8x) + x/10", "-12:12")
        };
        let end = study(&problem).rival.unwrap().best().unwrap().x[0];
        let well = ((start / (PI / 4.0)).floor() + 0.5) * PI / 4.0 - (1.0f64 / 80.0).asin() / 8.0;
        assert!((end - well).abs() < 1e-4, "from {start} to {end}");
    }
}

#[test]
fn a_ball_follows_a_valley_a_kink_an_edge_and_a_constraint() {
    for (function, start, end) in [
        ("(1 - x)^2 + 100(y - x^2)^2", "-1.2,1", [1.0, 1.0]),
        ("|x - y| + |x + y - 1|/5", "-1,-1.5", [0.5, 0.5]),
        ("x + (y - 1)^2", "0,0", [-2.0, 1.0]),
        ("maximise 3x + 4y subject to x^2 + y^2 = 1", "-1,0.5", [0.6, 0.8]),
    ] {
        let ball = compared(function, "-2:2", &format!("--compare downhill --start {start}"));
        assert_close(&numbers(&ball["best"]["x"]), &end, 2e-3);
        assert!(ball["guaranteed"] == false && ball["method"] == "downhill", "{ball}");
    }
}

#[test]
fn the_share_of_starts_is_that_of_the_lowest_wells_basin() {
    // The ridge is at x = 1, so a quarter of the range leads to the well at 2.
    let ball = compared("min((x + 1)^2, 5(x - 2)^2 - 1)", "-5:3", "--compare downhill");
    assert!((number(&ball["share_of_starts"]) - 0.25).abs() < 0.02, "{ball}");
    assert_close(&numbers(&ball["best"]["x"]), &[-1.0], 1e-4);
    assert!(ball["verdict"].as_str().unwrap().contains("stuck"));
    assert!(compared("x^2 + y^2", "-1:2", "--start 1,1")["share_of_starts"] == 1.0);
}

#[test]
fn the_grid_is_the_coarsest_that_proves_eps() {
    // Cells of side 2ε/(M√n): 0.0141 here, so 213 by 142 of them.
    let grid = compared("0.6x + 0.8y", "-1:2,-1:1", "--compare grid --eps 0.0105 -M 1.05");
    assert_eq!((&grid["evaluations"], &grid["guaranteed"]), (&(213 * 142).into(), &true.into()));
    assert!((-1.4..-1.4 + 0.0105).contains(&number(&grid["best"]["f"])));
    let huge = compared("x1^2 + x2^2 + x3^2 + x4^2 + x5^2 + x6^2", "-5:5", "--compare grid");
    assert!(huge["best"].is_null() && number(&huge["evaluations"]) > 1e30, "{huge}");
}

#[test]
fn a_grid_has_no_guarantee_from_an_m_that_holds_only_for_the_cones() {
    // The paper's Example 1 has M = 1, and a gradient of length 2.
    let report = solve(&["--lesson", "wood-example-1", "--compare", "grid", "--eps", "0.05"]).json();
    assert!(report["guaranteed"] == true && report["compare"]["guaranteed"] == false);
}

#[test]
fn a_rival_that_wins_is_said_to() {
    let report = solve(&[
        "-f",
        "0x + 0y",
        "--box",
        "0:1",
        "-M",
        "1",
        "--eps",
        "0.1",
        "--accelerate",
        "off",
        "--compare",
        "grid",
    ])
    .json();
    assert!(number(&report["compare"]["evaluations"]) < number(&report["evaluations"]));
    assert!(report["compare"]["verdict"].as_str().unwrap().contains("the grid wins"), "{}", report["compare"]);
}

#[test]
fn a_start_is_checked_and_saved() {
    for (flags, cause) in [
        (["--compare", "downhill", "--start", "9,0"], "outside the domain"),
        (["--compare", "downhill", "--start", "1"], "2 coordinates"),
        (["--compare", "grid", "--start", "1,1"], "only for"),
        (["--compare", "grid", "--compare-lipschitz", "3"], "no M of its own"),
    ] {
        let refused = solve(&[&["-f", "x^2 + y^2"][..], &flags].concat());
        assert!(refused.code == 2 && refused.err.contains(cause), "{}", refused.err);
    }
    let rival = Rival { method: Some(Contender::Downhill), slope: None, start: Some(Point::new(&[1.5, -2.0])) };
    let lesson = Lesson::new(Problem { rival: Some(rival), ..on_box("x^2 + y^2", "-3:3,-3:3") });
    assert_eq!((Lesson::from_toml(&lesson.to_toml()), lesson.format()), (Ok(lesson), 3));
}
