//! Problems with constraints: their answers, multipliers, wells and refusals.

use std::f64::consts::{PI, SQRT_2};

use multibisect::internals::*;
use multibisect::{Acceleration, Method};
use proptest::prelude::*;

use crate::support::*;

fn value(text: &str, x: &[f64]) -> f64 {
    Formula::function(text).unwrap().program.value(x)
}

#[test]
fn each_published_case_is_solved_and_proved_at_an_allowed_point() {
    for case in data("constraints.json", "cases") {
        let (text, plain) = (case["f"].as_str().unwrap(), &case["plain"]);
        let expected = number(case.get("fmin").unwrap_or(&case["fmax"]));
        for acceleration in [Acceleration::Auto, Acceleration::Legible] {
            let study = study(&Problem { acceleration, ..posed(text, case["box"].as_str().unwrap_or("")) });
            assert_close(&[optimum(&study)], &[expected], 1e-6 * expected.abs().max(1.0));
            for best in (0..study.record.iterations.len()).map(|i| study.record.best(i)).chain([study.best()]) {
                let values = |key: &str| {
                    plain[key]
                        .as_array()
                        .unwrap()
                        .iter()
                        .map(|g| value(g.as_str().unwrap(), &best.x))
                        .collect::<Vec<f64>>()
                };
                assert!(
                    values("at_most_0").iter().all(|g| *g <= 1e-9) && values("equal_0").iter().all(|h| h.abs() <= 1e-9),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_problem_is_read_however_it_is_posed() {
    let cases = [
        ("minimize x+2y where xy = 8, for positive x and y", 8.0),
        ("Find the maximum of xy given that x + y = 10", 25.0),
        ("maximize x y subject to x + y = 10 and x, y are positive", 25.0),
        ("max 3x+2y st x+y<=4; x+3y<=6; x>=0; y>=0", 12.0),
        ("maximize z = 3x + 2y\nsubject to:\n  x + y <= 4\n  -x + y <= 1\n  x >= 0, y >= 0", 12.0),
        ("x^2+y^2\nx+y>=1", 0.5),
        ("x^2+y^2 subject to (2) x+y >= 1, (3) x <= 4", 0.5),
        ("x^2+y^2 subject to\nx+y >= 1 (2)\nx <= 4 (3)", 0.5),
        ("max x y s.t. x/6 + y/7 ≤ 1 (x, y ≥ 0)", 10.5),
        ("min f(x,y) = x^2+y^2 subject to g(x,y) = x+y-1 = 0", 0.5),
        ("maximize pq subject to p <= 10 - q, p, q >= 0", 25.0),
        ("2a + 3b where ab = 6, a > 0, b > 0", 12.0),
        ("x1^2+x2^2+x3^2 s.t. x1+x2+x3 = 3, x >= 0", 3.0),
        (r"\min \sum_{i=1}^{4} x_i^2 \text{ s.t. } \sum_{i=1}^4 x_i = 2, x_i \ge 0", 1.0),
        (
            r"\begin{aligned} \min_{x,y} \quad & x^2+y^2 \\ \text{s.t.} \quad & x + y \geq 2 \\ & x - y \le -1 \end{aligned}",
            2.5,
        ),
        ("NMinimize[{x + y, x^2 + y^2 <= 1 && x >= 0}, {x, y}]", -1.0),
        ("a x + 4y subject to x^2 + y^2 <= r^2, a = 3 where r = 2", -10.0),
        ("x + y where r <= 1, r = x^2 + y^2", -SQRT_2),
        ("(x - 0.2)^2 + y^2 subject to x <= -1 or x >= 1 and y >= 2", 1.44),
        ("x^2 subject to x >= 1", 1.0),
        ("x subject to x^2 = 2", -SQRT_2),
        ("x + y on the circle x^2 + y^2 = 2", -2.0),
        ("x + y inside the ellipse x^2/4 + y^2 = 1", -5f64.sqrt()),
        ("x + y + z on the unit sphere", -3f64.sqrt()),
        ("x y on the boundary of the unit disc", -0.5),
        ("x^2 + y^2 outside the disc of radius 1 centered at (0.3, 0)", 0.49),
        ("x + y on the circle with centre (1, 2) and radius 3", 3.0 - 3.0 * SQRT_2),
        ("maximise x + y over the square with corners (0,0), (1,0), (0,1), (1,1)", 2.0),
        ("maximise x on the triangle (0,0), (pi,0) and (1,sqrt(2))", PI),
        ("maximize ln(x) + 2ln(y) s.t. 2x + 3y <= 12, x, y > 0", 2f64.ln() + 2.0 * (8.0f64 / 3.0).ln()),
        ("maximise -x ln x - y ln y subject to x + y = 1, x, y >= 0", 2f64.ln()),
        ("x^2 + 2y^2 subject to x + y = 1, 2x + 2y = 2", 2.0 / 3.0),
        ("x + y subject to x^2 + y^2 <= 0", 0.0),
        ("x + y subject to x^2 + y^2 = 1, x = 1", 1.0),
        ("def f(p):\n    x, y = p\n    return x**2 + y**2\nsubject to x + y >= 1", 0.5),
    ];
    for (text, expected) in cases {
        let study = study(&posed(text, ""));
        assert!((optimum(&study) - expected).abs() < 1e-6, "{text}: {}", study.verdict());
        // What it prints reads back as the same problem.
        let printed = format!("{}{}", study.subject.sense.pick("", "maximise "), study.subject.plain());
        assert!((optimum(&crate::support::study(&posed(&printed, ""))) - expected).abs() < 1e-6, "{printed}");
    }
}

#[test]
fn multipliers_are_those_of_the_textbook() {
    type ActiveAndMultiplier = (bool, Option<f64>);
    let cases: [(&str, &[ActiveAndMultiplier]); 5] = [
        // The dual of this linear program has the solution (3/4, 1/2).
        (
            "maximize 5x + 4y s.t. 6x + 4y <= 24, x + 2y <= 6, x >= 0",
            &[(true, Some(0.75)), (true, Some(0.5)), (false, Some(0.0))],
        ),
        ("maximize x y given 2x + y = 240", &[(true, Some(60.0))]),
        ("x^2 + y^2 + z^2 s.t. x + y + z = 3, x - y = 1", &[(true, Some(-2.0)), (true, Some(-1.0))]),
        ("(x - 1)^2 + y^2 s.t. x^2 + y^2 <= 9", &[(false, Some(0.0))]),
        // Kuhn and Tucker's cusp, at which there are none.
        ("x subject to y <= x^3, y >= 0", &[(true, None), (true, None)]),
    ];
    for (text, expected) in cases {
        let report = solve(&["-f", text]).json();
        let found = report["constraints"].as_array().unwrap();
        assert_eq!(found.len(), expected.len(), "{text}");
        for (found, (is_active, multiplier)) in found.iter().zip(expected) {
            assert_eq!(
                (&found["active"], found["multiplier"].is_null()),
                (&(*is_active).into(), multiplier.is_none()),
                "{text}"
            );
            assert!(
                multiplier.is_none_or(|wanted| (number(&found["multiplier"]) - wanted).abs() < 1e-4),
                "{text}: {found}"
            );
        }
    }
}

#[test]
fn an_empty_region_is_refused_with_only_the_constraints_that_clash() {
    let run = solve(&["-f", "x + y subject to y >= -7, x^2 + y^2 <= 1, x <= 9", "--subject-to", "x + y >= 3"]);
    assert_eq!(run.code, 2);
    assert!(run.err.contains("proved empty") && run.err.contains("x^2 + y^2 <= 1 and x + y >= 3"), "{}", run.err);
    assert!(!run.err.contains("-7") && !run.err.contains('9'), "{}", run.err);
    assert!(refusal(&posed("x subject to x >= 10, x <= 8", "")).contains("x >= 10 and x <= 8"));
    assert!(refusal(&posed("x subject to x >= 10", "-5:5")).contains("-5 <= x <= 5"));
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    let many =
        format!("x + y subject to {}", (0..51).map(|k| format!("x + {k}y <= 99")).collect::<Vec<String>>().join(", "));
    let cases = [
        ("x + y subject to x + y >= 1, x integer", "integer"),
        ("x + y subject to x + y >= 1, x ∈ {0, 1}", "integer"),
        ("x subject to x != 0", "single values"),
        ("x + y subject to x = 0 or y = 0", "only inequalities"),
        ("x + y on the region bounded by y = x^2 and y = 4", "inequalities"),
        ("x + y subject to x + y", "\"x + y\" is not a constraint"),
        ("x + y + z on the unit circle", "2 coordinates"),
        ("x + y on the polygon with vertices (0,0), (4,0), (0,4), (1,1), (4,4)", "cross"),
        ("sqrt(x) + y subject to x + y >= 1", "where the constraints hold"),
        (&many, "the limit is 50"),
    ];
    for (text, words) in cases {
        let message = refusal(&posed(text, "-4:4"));
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn f_need_be_defined_only_in_the_region() {
    for (text, expected) in
        [("1/x + y^2 subject to x >= 1, x^2 + y^2 <= 4", 0.5), ("sqrt(x - 1) + y^2 subject to x - y^2 >= 2", 1.0)]
    {
        assert_close(&[optimum(&study(&posed(text, "-4:4")))], &[expected], 1e-6);
    }
    let falling = study(&posed("ln(x) subject to x + y = 1, x >= 0, y >= 0", ""));
    assert_eq!(falling.verdict().strength, Strength::NoMinimum);
}

#[test]
fn an_answer_on_a_strict_inequality_says_so() {
    assert_eq!(warning_codes(&solve(&["-f", "x + y subject to x^2 + y^2 < 2"]).json()), ["on-strict-edge"]);
    assert!(warning_codes(&solve(&["-f", "x + y subject to x^2 + y^2 <= 2, x < 1"]).json()).is_empty());
}

#[test]
fn every_method_and_domain_keeps_the_minimiser_in_every_bracket() {
    let (centre, at) = (Point::zero(2), [-SQRT_2 / 2.0; 2]);
    let shapes = [
        Shape::Box(parse_ranges("-2:2,-2:2").unwrap()),
        Shape::Disc { centre, radius: 2.0 },
        Shape::Standard { centre, radius: 2.0 },
    ];
    for (shape, sign) in shapes.iter().flat_map(|shape| [(shape, "="), (shape, "<=")]) {
        for (method, acceleration) in [
            (Method::Bisection, Acceleration::Off),
            (Method::Bisection, Acceleration::On),
            (Method::Deepest, Acceleration::Off),
            (Method::Midpoint, Acceleration::Off),
        ] {
            let problem = Problem::new(Goal::Function(format!("x + y subject to x^2 + y^2 {sign} 1")), shape.clone());
            let study = study(&Problem { method, acceleration, eps: Some(0.1), ..problem });
            assert!(study.is_guaranteed() && (optimum(&study) + SQRT_2).abs() < 1e-6);
            let rows = study.record.iterations.len();
            assert!(
                (0..rows).step_by(rows / 20 + 1).all(|i| bracket_covers(&study.record, i, &at)),
                "{method:?} on {shape:?}"
            );
        }
    }
}

#[test]
fn wells_are_the_local_minima_of_the_constrained_problem() {
    // On the unit circle this is cos 3θ + (cos θ)/4, and in the disc it has the same three wells and no other.
    for shape in ["circle", "disc"] {
        let study = with_minima(&posed(&format!("x^3 - 3x y^2 + x/4 on the unit {shape}"), ""));
        let wells = &study.minima.as_ref().unwrap().found;
        assert_eq!(wells.len(), 3, "{shape}");
        assert_close(&wells[0].at.x, &[-1.0, 0.0], 1e-5);
        assert!(wells.iter().all(|well| (well.at.x.distance(&[0.0; 2]) - 1.0).abs() < 1e-9));
        assert_eq!(wells.iter().map(|well| well.eliminated_at.is_some()).collect::<Vec<bool>>(), [false, true, true]);
    }
    let line = with_minima(&posed("x^2 subject to cos(pi x) <= 0", "-2:4"));
    let mut places: Vec<f64> = line.minima.unwrap().found.iter().map(|well| well.at.x[0]).collect();
    places.sort_by(f64::total_cmp);
    assert_close(&places, &[-0.5, 0.5, 2.5], 1e-6);
}

#[test]
fn the_section_runs_along_an_equality() {
    let track = Track::of(&study(&posed("x + y on the circle of radius 2", ""))).unwrap();
    assert_close(&[track.span().width()], &[4.0 * PI], 0.01);
    assert_close(&track.at(PI).unwrap(), &[0.0, 2.0], 0.06);
    // Its two branches are not joined across the pole.
    assert_eq!(Track::of(&study(&posed("x^2 + y^2 subject to y = 1/(x - 0.01)", "-3:3"))).unwrap().pieces.len(), 2);
}

#[test]
fn constraints_and_a_chosen_box_are_saved() {
    let source =
        "format = 3\n[problem]\nfunction = \"x + y\"\nsubject_to = [\"x^2 + y^2 <= 2\", \"x >= -9\"]\nbox = \"auto\"";
    let lesson = Lesson::from_toml(source).unwrap();
    assert!(lesson.problem.is_box_chosen && lesson.format() == 3);
    assert_eq!(Lesson::from_toml(&lesson.to_toml()).unwrap(), lesson);
    assert_close(&[optimum(&study(&lesson.problem))], &[-2.0], 1e-9);
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Against the rule that a ray from a point inside crosses the edge an odd number of times.
    #[test]
    fn a_polygon_holds_just_its_inside(radii in prop::collection::vec(1..9i32, 5..12), probes in prop::collection::vec((-9.0..9.0, -9.0..9.0), 60)) {
        let turn = |k: usize| 2.0 * PI * k as f64 / radii.len() as f64;
        let corners: Vec<[f64; 2]> = radii.iter().enumerate().map(|(k, r)| [turn(k).cos(), turn(k).sin()].map(|part| (100.0 * part * f64::from(*r)).round() / 100.0)).collect();
        let listed: Vec<String> = corners.iter().map(|[x, y]| format!("({x}, {y})")).collect();
        for (side, is_inside) in [("on", true), ("outside", false)] {
            let formula = Formula::function(&format!("x + y {side} the polygon with vertices {}", listed.join(", "))).unwrap();
            for (x, y) in probes.iter().copied() {
                let crosses = |k: &usize| {
                    let ([ax, ay], [bx, by]) = (corners[*k], corners[(k + 1) % corners.len()]);
                    (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax)
                };
                let is_allowed = formula.constraints.iter().all(|constraint| constraint.limit.program.value(&[x, y]) <= 0.0);
                prop_assert_eq!(is_allowed, ((0..corners.len()).filter(crosses).count() % 2 == 1) == is_inside);
            }
        }
    }
}
