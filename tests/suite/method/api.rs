//! The public interface, as another crate would use it.

use multibisect::{Acceleration, Domain, Error, Method, Options, Status, lowest_point, minimise};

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
