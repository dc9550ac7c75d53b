//! The public interface, as another crate would use it.

use std::f64::consts::E;
use std::fs;
use std::process::Command;

use multibisect::{Acceleration, Domain, Error, Method, Options, Problem, Status, Verdict, lowest_point, minimise};

#[test]
fn a_closure_reproduces_table_4() {
    let f = |x: &[f64]| -(-x[0] * x[0]).exp() * x[0].sin() + x[1].abs();
    let options = Options::new(1.0).acceleration(Acceleration::Off);
    let solution = minimise(f, &Domain::standard(&[10.0, 10.0], 20.0), &options).unwrap();
    assert_eq!((solution.status, solution.iterations, solution.bracket.len()), (Status::Converged, 19, 1287));
}

#[test]
fn a_set_is_solved_by_membership_alone() {
    for method in [Method::Bisection, Method::Midpoint] {
        let options = Options::new(1.0).method(method).eps(0.01);
        let solution = lowest_point(
            |x, height| height >= (x[0] - 0.3).abs() + 1.0,
            0.0..=5.0,
            &Domain::ball(&[0.0], 2.0).tiled(0.7),
            &options,
        )
        .unwrap();
        assert!(solution.lower_bound <= 1.0 && (1.0..1.01).contains(&solution.value) && solution.warnings.is_empty());
    }
}

#[test]
fn faults_are_reported() {
    let (line, point, options) = (Domain::ranges(&[-1.0..=1.0]), Domain::ranges(&[]), Options::new(1.0));
    assert_eq!(minimise(|x| x[0].sqrt(), &line, &options), Err(Error::Undefined(vec![-1.0])));
    assert!(matches!(minimise(|_| 0.0, &Domain::ball(&[0.0; 9], 1.0), &options), Err(Error::Invalid(_))));
    assert!(matches!(minimise(|_| 0.0, &line, &Options::new(f64::NAN)), Err(Error::Invalid(_))));
    assert!(minimise(|x| 9.0 * x[0], &line, &options).unwrap().warnings[0].contains("too small"));
    for root in [-1.0, 3.0] {
        assert!(
            lowest_point(|_, t| t >= root, 0.0..=2.0, &point, &options).unwrap_err().to_string().contains("bracket")
        );
    }
    assert!(
        lowest_point(|_, t| (5.0 * t).sin() >= 0.5, 0.0..=1.5, &point, &options).unwrap().warnings[0]
            .contains("not admissible")
    );
}

#[test]
fn a_typed_problem_is_answered_in_its_own_terms() {
    // t e^(-t) is greatest at t = 1, and -(s - 2)^2 at s = 2.
    let text = "maximise f(t, s) = t e^(-t) - (s - 2)^2 for 0 <= t <= 4, 1 <= s <= 5";
    let answer = Problem::new(text).eps(1e-7).solve().unwrap();
    assert_eq!((answer.verdict, answer.status), (Verdict::Proved, Status::Converged));
    assert_eq!(answer.variables, ["t", "s"]);
    assert_eq!(answer.ranges, [0.0..=4.0, 1.0..=5.0]);
    assert!((answer.x[0] - 1.0).abs() < 1e-3 && (answer.x[1] - 2.0).abs() < 1e-3);
    assert!(answer.explanation.contains("The maximum lies between") && answer.warnings.is_empty());
    let bounds = answer.bounds.unwrap();
    assert!(bounds.contains(&(1.0 / E)) && *bounds.start() == answer.value && bounds.end() - answer.value < 1e-7);

    assert!(answer.steps.len() > 1);
    for (before, step) in answer.steps.iter().zip(&answer.steps[1..]) {
        let (t, s) = (step.x[0], step.x[1]);
        assert!((step.value - (t * (-t).exp() - (s - 2.0).powi(2))).abs() < 1e-12);
        assert!(step.bounds.as_ref().unwrap().contains(&(1.0 / E)));
        assert!(step.value >= before.value && step.evaluations >= before.evaluations);
    }
}

#[test]
fn bounds_are_given_only_as_far_as_they_are_proved() {
    let solve = |text: &str| Problem::new(text).solve().unwrap();
    let cusp = solve("sqrt|x - 1| + 2");
    assert!(cusp.bounds.unwrap().contains(&2.0) && cusp.steps.iter().all(|step| step.bounds.is_none()));
    for (text, verdict) in [("x y/(x^2 + y^2)", Verdict::Unproved), ("maximise 1/x^2", Verdict::Unbounded)] {
        let answer = solve(text);
        assert_eq!((answer.verdict, answer.bounds), (verdict, None), "{text}");
    }
    assert!(solve("e^2x").warnings[0].contains("e^(2x)"));
}

#[test]
fn a_faulty_problem_is_refused() {
    assert!(matches!(Problem::new("θ² + * 2").solve(), Err(Error::Text { span, .. }) if span == (5..6)));
    assert!(matches!(Problem::new("").solve(), Err(Error::Text { .. })));
    for problem in [Problem::new("ln x on [-2, 1]"), Problem::new("x on [3, 1]"), Problem::new("x").eps(f64::NAN)] {
        assert!(matches!(problem.solve(), Err(Error::Invalid(_))), "{problem:?}");
    }
}

#[test]
fn a_picture_is_the_one_that_the_command_exports() {
    let (folder, text) = (tempfile::tempdir().unwrap(), "sin 3x + sin 3y + (x^2 + y^2)/4 on [-3, 3]");
    let answer = Problem::new(text).solve().unwrap();
    let picture = answer.picture(2).size(480, 270);
    // An answer may be drawn on another thread.
    let svg = std::thread::scope(|scope| scope.spawn(|| picture.svg()).join().unwrap());
    for (name, ours) in [("step.svg", svg.unwrap().into_bytes()), ("step.png", picture.png().unwrap())] {
        let theirs = folder.path().join(name);
        let mut command = Command::new(env!("CARGO_BIN_EXE_multibisect"));
        command.args(["export", "-f", text, "--iteration", "2", "--size", "480x270", "-o"]).arg(&theirs);
        assert!(command.output().unwrap().status.success());
        assert!(ours == fs::read(theirs).unwrap(), "{name}");
    }
}

#[test]
fn a_picture_of_no_step_or_of_no_size_is_refused() {
    let answer = Problem::new("x^2").solve().unwrap();
    for picture in [
        answer.picture(answer.steps.len()),
        answer.picture(usize::MAX),
        answer.picture(0).size(0, 100),
        answer.picture(0).size(100, u32::MAX),
    ] {
        assert!(matches!(picture.svg(), Err(Error::Invalid(_))), "{picture:?}");
        assert!(matches!(picture.png(), Err(Error::Invalid(_))), "{picture:?}");
    }
}
