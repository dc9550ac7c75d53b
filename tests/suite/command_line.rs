//! The contract of the command line.

use std::process::Stdio;

use crate::support::*;

#[test]
fn the_json_has_the_promised_fields() {
    let report = solve(&["-f=-x^2", "--box=-1:2", "--simplexes", "--minima"]).json();
    let fields = "status n function M M_source eps guaranteed warnings best lower_bound evaluations interval_evaluations iterations simplexes local_minima";
    assert!(fields.split(' ').all(|field| !report[field].is_null()), "{report}");
    assert!(
        "i reduced kept variation lower_bound best evaluations accelerated"
            .split(' ')
            .all(|field| !report["iterations"][0][field].is_null())
    );
    assert_eq!((&report["function"], &report["M_source"]), (&"-x^2".into(), &"proved".into()));
    let minima = report["local_minima"].as_array().unwrap();
    assert_eq!([numbers(&minima[0]["x"]), numbers(&minima[1]["x"])], [[2.0], [-1.0]]);
    assert!(minima[0]["eliminated_at"].is_null() && minima[1]["eliminated_at"].is_number());
}

#[test]
fn the_exit_status_says_how_the_run_ended() {
    let cases: [(&[&str], &str, i32); 5] = [
        (&["-f", "|x|"], "converged", 0),
        (&["-f", "x^2", "--max-iterations", "2"], "iteration-limit", 0),
        (&["-f", "x^2+y^2", "--accelerate", "off", "--max-simplexes", "500"], "budget", 1),
        (&["-f", "|x-0.1|+1", "--eps", "1e-30"], "precision", 1),
        (&["-f", "10x", "-M", "1"], "empty", 1),
    ];
    for (arguments, status, code) in cases {
        let run = solve(arguments);
        assert_eq!((&run.json()["status"], run.code), (&status.into(), code));
    }
    assert_eq!(run(&["solve"]).code, 2);
    assert!(run(&["solve", "--lesson", "wood-exampel-2"]).err.contains("did you mean wood-example-2"));
}

#[test]
fn a_variable_without_a_range_gets_minus_five_to_five() {
    assert_close(&numbers(&solve(&["-f", "x - y"]).json()["best"]["x"]), &[-5.0, 5.0], 1e-3);
}

#[test]
fn flags_override_a_lesson() {
    let overridden = solve(&["--lesson", "wood-example-1", "-M", "2"]).json();
    assert_eq!(overridden["iterations"], solve(&["--lesson", "wood-example-1-m2"]).json()["iterations"]);
    assert_eq!(solve(&["--lesson", "wood-example-2", "-M", "auto", "--center", "0,0"]).json()["M_source"], "proved");
}

#[test]
fn automatic_acceleration_starts_after_2000_simplexes_and_says_so() {
    let report = solve(&["--lesson", "smooth-minimum"]).json();
    let rows = report["iterations"].as_array().unwrap();
    let crowded = rows.iter().position(|row| number(&row["kept"]) > 2000.0).unwrap();
    assert!(rows.iter().enumerate().all(|(i, row)| row["accelerated"] == (i > crowded)));
    assert!(number(&report["interval_evaluations"]) > 0.0);
    assert_eq!(
        run(&["solve", "--lesson", "smooth-minimum"]).out.matches("accelerated").count(),
        rows.len() - crowded - 1
    );
}

#[test]
fn tables_come_as_text_csv_and_latex() {
    let table = |format| run(&["solve", "--lesson", "wood-example-2", "--format", format]).out;
    assert!(table("table").contains("8   384    39    0.257  (0.649, -0.036, -0.361)"), "{}", table("table"));
    assert!(table("latex").contains("8 & 384 & 39 & $0.257$ & $(0.649, -0.036, -0.361)$ \\\\"));
    let csv = table("csv");
    assert!(
        csv.lines().count() == 21
            && csv.lines().all(|line| line.split(',').count() == 10)
            && csv.contains("\n8,384,39,0.25702")
    );
}

#[test]
fn a_comparison_reports_both_runs() {
    let report = solve(&["--lesson", "wood-example-1", "--compare-lipschitz", "2"]).json();
    assert_eq!([&report, &report["compare"]].map(|run| run["iterations"].as_array().unwrap().len()), [2, 15]);
}

#[test]
fn every_listed_lesson_runs() {
    let listing = run(&["lessons"]).out;
    assert!(listing.lines().count() >= 12);
    for line in listing.lines() {
        let (name, title) = line.split_once(' ').unwrap();
        let run = solve(&["--lesson", name]);
        let is_a_warning = ["wood-example-2", "m-too-small", "outside-the-hexagon"].contains(&name);
        assert_eq!(
            (run.code, &run.json()["guaranteed"], title.trim().is_empty()),
            (0, &(!is_a_warning).into(), false),
            "{name}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = program()
        .args(["solve", "--lesson", "wood-example-2", "--simplexes"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
#[cfg(not(feature = "gui"))]
fn a_build_without_the_window_says_so_and_still_exports() {
    let refused = run(&["--lesson", "wells"]);
    assert!(refused.code == 1 && refused.err.contains("no window"), "{}", refused.err);
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), &["export", "--lesson", "wells", "-o", "wells.png"]).code, 0);
    assert!(multibisect::internals::load(&folder.path().join("wells.png")).is_ok());
}

#[test]
#[cfg(all(target_os = "linux", feature = "gui"))]
fn without_a_display_the_window_explains_itself() {
    let run = run(&[]);
    assert!(run.code == 1 && run.err.contains("needs a display") && !run.err.contains("panicked"), "{}", run.err);
}
