//! Three and four variables, where a sieve of boxes decides which simplexes stay.

use multibisect::internals::*;
use multibisect::{Acceleration, Status};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn accelerated(problem: Problem) -> Study {
    study(&Problem { acceleration: Acceleration::On, ..problem })
}

#[track_caller]
fn assert_never_loses(study: &Study, minimum: f64, minimisers: &[Vec<f64>]) {
    let (record, name) = (&study.record, study.subject.plain());
    let rounding = 1e-13 * minimum.abs().max(1.0);
    assert!(study.is_guaranteed() && record.status == Some(Status::Converged), "{name}");
    assert!(minimum - rounding <= study.best().f && study.best().f <= minimum + study.eps, "{name}");
    for (i, row) in record.iterations.iter().enumerate() {
        assert!(row.lower_bound <= minimum + rounding, "{name}, iteration {i}");
        assert_eq!(record.system(i).count(), row.kept, "{name}, iteration {i}");
        assert!(minimisers.iter().all(|x| bracket_covers(record, i, x)), "{name}, iteration {i}");
    }
}

#[test]
fn published_problems_are_proved_from_few_simplexes() {
    for entry in data("problems-3-4.json", "problems") {
        let minimisers: Vec<Vec<f64>> = entry["minimisers"].as_array().unwrap().iter().map(numbers).collect();
        let study = accelerated(published_problem(&entry));
        assert_never_loses(&study, number(&entry["fmin"]), &minimisers);
        assert!(study.record.lives.len() < 20_000, "{}", entry["name"]);
    }
}

#[test]
fn the_bracket_closes_in_even_where_intervals_give_the_minimum_at_once() {
    let study = accelerated(on_box("(x-1)^2 + (y+2)^2 + z^2", "-5:5,-5:5,-5:5"));
    let record = &study.record;
    assert!(record.last() > 10);
    assert!(record.iterations.windows(2).all(|pair| pair[1].variation <= 0.75 * pair[0].variation + 1e-9));
    assert!(!bracket_covers(record, record.last(), &[1.0, -2.0, 0.5]));
}

#[test]
fn whole_curves_and_faces_of_minimisers_stay() {
    let ring: Vec<Vec<f64>> = (0..40).map(|k| vec![f64::from(k).cos(), f64::from(k).sin(), 0.25]).collect();
    assert_never_loses(&accelerated(on_box("(x^2+y^2-1)^2 + |z - 0.25|", "-2:2,-2:2,-1:1")), 0.0, &ring);
    let face: Vec<Vec<f64>> = (0..=20).map(|k| vec![1.0, f64::from(k) / 20.0, f64::from(k % 3) / 2.0]).collect();
    assert_never_loses(&accelerated(on_box("x + 0y + 0z", "1:2,0:1,0:1")), 1.0, &face);
}

#[test]
fn a_sphere_of_minimisers_is_proved_in_expanded_form() {
    let on_sphere = |centre: f64, radius: f64| -> Vec<Vec<f64>> {
        let point =
            |a: f64, b: f64| vec![centre + radius * a.cos(), radius * a.sin() * b.cos(), radius * a.sin() * b.sin()];
        (0..30).map(|k| point(f64::from(k), 2.4 * f64::from(k))).collect()
    };
    for (function, minimum, minimisers) in [
        ("x^4+y^4+z^4+2x^2y^2+2x^2z^2+2y^2z^2-2x^2-2y^2-2z^2+1", 0.0, on_sphere(0.0, 1.0)),
        ("0.1(x^2+y^2+z^2)^2 - 0.3(x^2+y^2+z^2)", -0.225, on_sphere(0.0, 1.5f64.sqrt())),
        // (x² − x + y² + z²)², which is 0 at a distance of 1/2 from (1/2, 0, 0).
        ("x^4-2x^3+x^2+y^4+z^4+2x^2y^2+2x^2z^2+2y^2z^2-2x y^2-2x z^2", 0.0, on_sphere(0.5, 0.5)),
    ] {
        let problem = on_box(function, "-2:2.5,-2:2,-3:2");
        assert_never_loses(&study(&problem), minimum, &minimisers);
        assert_never_loses(&accelerated(problem), minimum, &minimisers);
    }
}

#[test]
fn the_wells_of_separate_variables_do_not_multiply() {
    // Each term has the slope 4x(x + 1)(x − 2), so a well at −1, and one of −32/3 at 2.
    let terms: Vec<String> = (1..=6).map(|k| format!("x{k}^4 - 4x{k}^3/3 - 4x{k}^2")).collect();
    let problem = on_box(&terms.join(" + "), &["-3:4"; 6].join(","));
    assert_never_loses(&accelerated(Problem { max_simplexes: Some(1_000), ..problem }), -64.0, &[vec![2.0; 6]]);
}

#[test]
fn a_seam_a_pole_and_a_late_start_lose_nothing() {
    let seam = on_box("(x >= 0 ? x : -2x) + (y >= 0 ? y : -y) + z", "-1:1,-1:1,0:1");
    assert_never_loses(&accelerated(seam), 0.0, &[vec![0.0; 3]]);
    let poles = on_box("x + 1/x + y + 4/y + (z-1)^2", "0:4,0:4,0:4");
    assert_never_loses(&accelerated(poles), 6.0, &[vec![1.0, 2.0, 1.0]]);
    let wells = study(&on_box("(x^2-1)^2 + y^2 + z^2 - y z", "-2:3,-2:3,-2:3"));
    assert!(wells.record.first_sieved > Some(1));
    assert_never_loses(&wells, 0.0, &[vec![1.0, 0.0, 0.0], vec![-1.0, 0.0, 0.0]]);
}

/// Quarters, so that minimisers fall on the faces of boxes.
fn places(dimensions: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<f64>> {
    let place = || prop_oneof![(-6..=6).prop_map(|quarters: i32| f64::from(quarters) / 4.0), -1.5..1.5];
    dimensions.prop_flat_map(move |n| vec(place(), n))
}

proptest! {
    #![proptest_config(seeded(32))]

    /// Each term is least where its variable is nearest to its place, or to either of ± that.
    #[test]
    fn minimisers_on_faces_at_kinks_and_in_pairs_stay(places in places(3..=4), kinds in vec(0..4usize, 4), is_tiled: bool) {
        let (mut terms, mut minimum, mut minimisers) = (Vec::<String>::new(), 0.0, vec![Vec::<f64>::new()]);
        for (axis, (place, kind)) in places.iter().zip(kinds).enumerate() {
            let (x, nearest) = (format!("x{}", axis + 1), place.clamp(-1.0, 1.0));
            let (term, least, at) = match kind {
                0 => (format!("|{x} - ({place})|"), (nearest - place).abs(), vec![nearest]),
                1 => (format!("{x}^2 - 2*({place})*{x}"), nearest * (nearest - 2.0 * place), vec![nearest]),
                2 => (format!("max({x} - ({place}), ({place}) - {x})"), (nearest - place).abs(), vec![nearest]),
                _ => (format!("(|{x}| - |{place}|)^2"), (nearest - place).powi(2), vec![nearest, -nearest]),
            };
            terms.push(term);
            minimum += least;
            minimisers = minimisers.iter().flat_map(|x| at.iter().map(|last| [&x[..], &[*last]].concat())).collect();
        }
        let problem = on_box(&terms.join(" + "), &vec!["-1:1"; places.len()].join(","));
        assert_never_loses(&accelerated(Problem { tile_radius: is_tiled.then_some(1.0), ..problem }), minimum, &minimisers);
    }

    #[test]
    fn the_point_of_a_ball_nearest_to_another_stays(place in places(3..=4)) {
        let (centre, target) = (Point::zero(place.len()), Point::new(&place));
        let terms: Vec<String> = place.iter().enumerate().map(|(axis, at)| format!("(x{} - ({at}))^2", axis + 1)).collect();
        let nearest = centre.towards(&target, target.distance(&centre).max(1.0).recip());
        let problem = Problem::new(Goal::Function(terms.join(" + ")), Shape::Disc { centre, radius: 1.0 });
        assert_never_loses(&accelerated(problem), nearest.distance(&target).powi(2), &[nearest.to_vec()]);
    }
}

#[test]
fn a_standard_domain_is_sieved_unless_the_best_point_leaves_it() {
    let on_standard = |function: &str| {
        let shape = Shape::Standard { centre: Point::zero(3), radius: 1.0 };
        accelerated(Problem::new(Goal::Function(function.to_owned()), shape))
    };
    assert_never_loses(&on_standard("x^2 - x/2 + y^2 + z^2"), -0.0625, &[vec![0.25, 0.0, 0.0]]);
    assert!(on_standard("x + y + z").warning(Code::OutsideDomain).is_some());
}
