//! Any typed function gets a right answer with a guarantee, or an honest reason why not.

use crate::support::*;

fn assert_solved(arguments: &[&str], fmin: f64) {
    let run = solve(arguments);
    let report = run.json();
    let (best, slack) = (number(&report["best"]["f"]), 2e-9 * fmin.abs());
    assert_eq!((run.code, &report["guaranteed"]), (0, &true.into()), "{arguments:?}: {}", report["warnings"]);
    assert!(
        number(&report["lower_bound"]) <= fmin + slack
            && fmin - slack <= best
            && best <= fmin + number(&report["eps"]) + slack,
        "{arguments:?}: {best}"
    );
}

fn assert_not_guaranteed(arguments: &[&str], cause: &str) {
    let report = solve(arguments).json();
    assert_eq!(report["guaranteed"], false, "{arguments:?}");
    assert!(report["warnings"].to_string().contains(cause), "{arguments:?}: {}", report["warnings"]);
}

fn assert_refused(arguments: &[&str], cause: &str) {
    let run = solve(arguments);
    assert_eq!((run.code, run.out.as_str()), (2, ""), "{arguments:?}");
    assert!(run.err.contains(cause), "{arguments:?}: {}", run.err);
}

#[test]
fn every_typed_input_has_its_outcome() {
    let keywords = [
        "unbounded",
        "pole",
        "jumps",
        "too small",
        "undefined",
        "overflows",
        "unknown name",
        "not closed",
        "empty",
        "no range",
        "reversed",
        "no width",
        "positive",
    ];
    for row in data("typed-inputs.json", "inputs") {
        let slope = row["M"].to_string();
        let mut arguments = vec!["-f", row["f"].as_str().unwrap(), "--box", row["box"].as_str().unwrap()];
        arguments.extend(row["M"].is_number().then_some(["-M", &slope]).into_iter().flatten());
        let keyword = |cause: &str| *keywords.iter().find(|word| cause.contains(**word)).unwrap();
        match (row["no_guarantee"].as_str(), row["refuse"].as_str()) {
            (Some(cause), _) => assert_not_guaranteed(&arguments, keyword(cause)),
            (_, Some(cause)) => assert_refused(&arguments, keyword(cause)),
            _ => assert_solved(&arguments, number(&row["fmin"])),
        }
    }
}

#[test]
fn awkward_functions_are_solved() {
    let cases = [
        ("x^2+y^2", "-5:5,-5:5", 0.0),
        ("7", "0:1,0:1,0:1", 7.0),
        ("sin(x)^2+cos(x)^2", "0:3", 1.0),
        ("(x-y)^2", "-1:1,-1:1", 0.0),
        ("max(0, hypot(x,y)-1)", "-3:2,-2:3", 0.0),
        ("exp(x^2)", "-10:20", 1.0),
        ("1e-12((x-0.3)^2+(y+0.1)^2)", "-1:1,-1:1", 0.0),
        ("1e12(|x-0.3|+(y+0.1)^2)", "-1:1,-1:1", 0.0),
        ("1e15|x-0.3|", "0:1", 0.0),
        ("(x/1e6-0.3)^2+(1000y-0.3)^2", "0:1e6,0:1e-3", 0.0),
        ("sin x+y", "0:1000,0:0.001", -1.0),
        ("(1e12x-0.4)^2", "0:1e-12", 0.0),
        ("(x/1e12-0.4)^2", "-1e12:1e12", 0.0),
        ("(x-1e9)^2+(y+1e9)^2", "1e9-1:1e9+2,-1e9-2:-1e9+1", 0.0),
        ("-exp(-1e6((x-0.123)^2+(y-0.456)^2))", "-1:1,-1:1", -1.0),
        ("x^x", "0.1:2", 0.6922006275553464),
        ("x+y+z+w", "0:1,0:1,0:1,0:1", 0.0),
    ];
    for (function, ranges, fmin) in cases {
        assert_solved(&["-f", function, "--box", ranges], fmin);
    }
    assert_solved(&["-f", "x+y", "--centre", "0,0", "--radius", "1", "--disc"], -std::f64::consts::SQRT_2);
    assert_solved(&["-f", "-sqrt(1.1-x^2-y^2)", "--radius", "1", "--disc"], -1.1f64.sqrt());
    assert_solved(&["-f", "hypot(x,y)", "--box", "-1:2,-1:2", "-M", "1"], 0.0);
}

#[test]
fn the_default_eps_follows_the_range_and_what_f64_resolves_at_the_minimum() {
    let eps = |function, ranges| number(&solve(&["-f", function, "--box", ranges]).json()["eps"]);
    assert_eq!([eps("x", "0:7"), eps("x/8", "0:2"), eps("1e24(x-0.31234)^2", "0:1")], [1e-3, 2.5e-4, 1e-3]);
    assert!(eps("1e15 + x^2", "-100:300") > 1e15 * f64::EPSILON);
}

#[test]
fn a_missing_guarantee_names_its_cause() {
    assert_not_guaranteed(&["-f", "tan x", "--box", "0:3"], "pole at x = 1.5708");
    assert_not_guaranteed(&["-f", "-sin(x)/x", "--box", "-10:10"], "undefined at x = 0");
    assert_not_guaranteed(&["-f", "sign(x-y)+x^2", "--box", "-1:1,-1:1"], "jumps");
    assert_not_guaranteed(&["-f", "|x-0.3|^(2/3)", "--box", "-1:1"], "cusp near x = 0.3");
    assert_not_guaranteed(&["-f", "x+y", "--centre", "0,0", "--radius", "1"], "Assumption 4.1");
    assert_not_guaranteed(&["-f", "x^2/100-exp(-1e8(x-0.7312)^2)", "--box", "-5:5", "-M", "5"], "too small");
    // Valid on the hexagon, but not once directions are bent along the faces of a box.
    assert_not_guaranteed(&["--lesson", "wood-example-1", "--box", "-1:1,-1:1"], "M = 1");
}

#[test]
fn a_minimum_at_a_cusp_is_found_although_it_is_not_guaranteed() {
    for (function, ranges) in [("sqrt|x| + sqrt|y|", "-5:4,-3:5"), ("sqrt x", "0:1"), ("|x-0.3|^(2/3)", "-1:1")] {
        let report = solve(&["-f", function, "--box", ranges]).json();
        assert_eq!(
            (&report["status"], &report["guaranteed"], &report["M_source"]),
            (&"converged".into(), &false.into(), &"estimated".into())
        );
        assert!(
            number(&report["lower_bound"]) <= 0.0 && number(&report["best"]["f"]) <= number(&report["eps"]),
            "{function}"
        );
    }
}

#[test]
fn an_offered_box_is_one_that_works() {
    for (function, ranges) in [("ln x", "-2:2"), ("sqrt(1-x^2-y^2)", "-2:2,-2:2"), ("asin(x)+sqrt(y-x)", "-3:3,-3:3")] {
        let refusal = solve(&["-f", function, "--box", ranges]).err;
        let offer = refusal.trim().rsplit_once("defined on the box ").unwrap_or_else(|| panic!("{refusal}")).1;
        assert_eq!(solve(&["-f", function, "--box", offer]).json()["guaranteed"], true, "{function} on {offer}");
    }
    assert_refused(&["-f", "sqrt(|x-0.123456|-1e-6)", "--box", "0:1"], "undefined at x = 0.12345");
}

#[test]
fn sets_are_solved_or_their_faults_named() {
    assert_solved(&["--set", "y^3 + y >= x^2 + 2", "--box", "-1:2,-3:3"], 1.0);
    assert_solved(&["--set", "y >= x and y >= 1 - x", "--box", "-1:2,-3:3", "--method", "midpoint"], 0.5);
    assert_solved(&["--set", "h >= hypot(x - 0.2, y) - 1", "--box", "-1:1,-1:1,-3:3"], -1.0);
    assert_solved(&["--set", "cos x <= x", "--box", "0:1", "--eps", "1e-12"], 0.7390851332151607);
    assert_solved(&["--set", "z^3 + z >= x^2 + y^2 + 2", "--box", "-1:2,-2:1,-3:3"], 1.0);
    assert_refused(&["--set", "x^2 >= 2", "--box", "0:1"], "does not bracket");
    assert_refused(&["--set", "y >= x^2 - 5", "--box", "-1:1,-1:1"], "does not bracket");
    assert_refused(&["--set", "x^2 <= 2", "--box", "0:2"], "not admissible");
    assert_refused(&["--set", "x^2", "--box", "0:2"], "inequality");
    assert_not_guaranteed(&["--set", "sin(5x) >= 0.5", "--box", "0:1.5"], "not admissible");
    assert_not_guaranteed(&["--set", "y >= 3|x|", "--box", "-1:2,-1:7", "-M", "1"], "too small");
}

#[test]
fn limits_and_nonsense_are_refused() {
    let cases: [(&[&str], &str); 10] = [
        (&["--box", "0:1,0:1,0:1,0:1,0:1,0:1,0:1"], "limit is 6"),
        (&["--box", "0:1,0:1", "--tile-radius", "0.001"], "10,000 tiles"),
        (&["--box", "0:1e300"], "too large"),
        (&["--box", "0:x"], "not a number"),
        (&["--box", "0:1", "--centre", "0"], "not both"),
        (&["--centre", "0"], "radius"),
        (&["--radius", "-1"], "radius must be positive"),
        (&["--eps", "0"], "must be positive"),
        (&["-M", "1e308"], "out of range"),
        (&["--box", "0:1,0:1,0:1", "--method", "mladineo"], "one or two variables"),
    ];
    for (flags, cause) in cases {
        assert_refused(&[&["-f", "x"], flags].concat(), cause);
    }
}
