//! `--method manual`.

use multibisect::internals::*;
use multibisect::{Method, Status};
use proptest::prelude::*;

use crate::support::*;

#[test]
fn each_probe_is_an_iteration_and_running_out_is_the_limit() {
    let run = solve(&["-f", "|x-1| + |y|", "--box", "-2:2,-2:2", "--method", "manual", "--probes", "0,0;1,0.5;-1.5,1"]);
    let report = run.json();
    assert_eq!(
        (run.code, report["status"].as_str(), report["iterations"].as_array().unwrap().len()),
        (0, Some("iteration-limit"), 4)
    );
    assert_eq!(
        (numbers(&report["best"]["x"]), number(&report["best"]["f"]), number(&report["evaluations"])),
        (vec![1.0, 0.5], 0.5, 6.0)
    );
}

#[test]
fn on_a_line_the_bound_is_the_lowest_tooth_of_the_sawtooth() {
    // With values 1, 0.5 and 3 at 0, 1.5 and 4, cones of slope 2 meet at heights -0.75 and -0.75.
    let report = solve(&["-f", "|x-1|", "--box", "0:4", "-M", "2", "--probes", "1.5"]).json();
    assert_close(&[number(&report["iterations"][1]["lower_bound"])], &[-0.75], 1e-9);
}

#[test]
fn bad_probes_are_refused() {
    for (flags, cause) in [
        (["--probes", "0,0;9,0"], "probe 2"),
        (["--probes", "1"], "1 coordinate"),
        (["--probes", "0,a"], "not a number"),
    ] {
        let run = solve(&[&["-f", "x y", "--method", "manual"], &flags[..]].concat());
        assert!(run.code == 2 && run.err.contains(cause), "{}", run.err);
    }
    assert!(solve(&["-f", "x", "--method", "basso", "--probes", "1"]).err.contains("manual"));
}

#[test]
fn a_mystery_can_be_solved_in_a_few_dozen_well_chosen_clicks_and_saved() {
    for (n, seed) in [1, 2].into_iter().flat_map(|n| (0..4).map(move |seed| (n, seed))) {
        let mut lesson = mystery::lesson(n, seed);
        let mut turn = study(&lesson.problem);
        while turn.record.status != Some(Status::Converged) {
            let record = &turn.record;
            let floor = |x: &Point| {
                record
                    .system(record.last())
                    .map(|id| record.cone.floor_at(record.facets(id), *x))
                    .fold(f64::INFINITY, f64::min)
            };
            let apexes = record.system(record.last()).map(|id| record.domain.nearest(record.apex(id).x).unwrap());
            lesson.problem.probes.push(apexes.min_by(|a, b| floor(a).total_cmp(&floor(b))).unwrap());
            assert!(lesson.problem.probes.len() <= 45, "{}", lesson.to_toml());
            turn = study(&lesson.problem);
        }
        assert!(turn.is_guaranteed() && turn.yardstick.is_some());
        assert!(lesson.to_toml().starts_with("format = 2") && Lesson::from_toml(&lesson.to_toml()) == Ok(lesson));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_choice_of_points_loses_the_minimum(probes in prop::collection::vec(prop::array::uniform2(-2.0..2.0), 1..30), tiled: bool) {
        let probes = probes.iter().map(|probe| Point::new(probe)).collect();
        let cone = on_box("hypot(x - 0.7, y + 1.1) + |sin(3x - 2.1)|/4", "-2:2,-2:2");
        let study = study(&Problem { method: Method::Manual, probes, tile_radius: tiled.then_some(1.5), ..cone });
        prop_assert!(study.lower_bound() <= 0.0 && (0..=study.record.last()).all(|i| bracket_covers(&study.record, i, &[0.7, -1.1])));
    }
}
