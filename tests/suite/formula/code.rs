//! Pasted programs, spreadsheet formulas and the calls of other minimisers.

use std::io::Write;
use std::process::Stdio;

use multibisect::internals::*;
use proptest::prelude::*;

use crate::support::*;

#[test]
fn each_pasted_case_is_solved_or_refused_by_name() {
    for case in data("pasted.json", "cases") {
        let (text, is_open) = (case["f"].as_str().unwrap(), case["open"] == true);
        let problem = posed(text, case["box"].as_str().unwrap_or(if is_open { "auto" } else { "" }));
        if let Some(word) = case["refuse"].as_str() {
            assert!(refusal(&problem).contains(word), "{text}");
            continue;
        }
        let (study, expected) = (study(&problem), number(case.get("fmin").unwrap_or(&case["fmax"])));
        assert!((optimum(&study) - expected).abs() < study.eps + 1e-6, "{text}: {}", study.verdict());
        assert_eq!(study.warning(Code::AmbiguousReading).is_some(), case["ambiguous"] == true, "{text}");
        assert!(!is_open || crate::support::study(&posed(text, "")).warning(Code::OnChosenEdge).is_some(), "{text}");
        assert_eq!(Lesson::from_toml(&Lesson::new(problem.clone()).to_toml()).unwrap().problem.goal, problem.goal);
    }
}

#[test]
fn a_program_has_the_values_that_its_language_would_give() {
    type Truth = fn(f64, f64) -> f64;
    let cases: &[(&str, Truth)] = &[
        ("def f(x, y):\n    s = 0\n    for k in range(3):\n        s += (x - k)**2 * y\n    return s", |x, y| {
            (x * x + (x - 1.0).powi(2) + (x - 2.0).powi(2)) * y
        }),
        ("def g(t):\n    return t*t\ndef f(x, y):\n    return g(x) + g(y + 1)", |x, y| x * x + (y + 1.0).powi(2)),
        (
            "def f(x, y):\n    if x > y:\n        m = x\n    elif x > 0:\n        m = 2*x\n    else:\n        m = y\n    return m + 1",
            |x, y| {
                1.0 + if x > y {
                    x
                } else if x > 0.0 {
                    2.0 * x
                } else {
                    y
                }
            },
        ),
        ("a = [1, 2, 4]\ndef f(p):\n    return sum((p[0]*t - p[1])**2 for t in a)", |x, y| {
            [1.0, 2.0, 4.0].iter().map(|t| (x * t - y).powi(2)).sum()
        }),
        ("def f(v):\n    d = v[1:] - v[:-1]  # steps\n    return np.sum(d**2) + v[-1]", |x, y| (y - x).powi(2) + y),
        ("function r = f(x)\n  % weights\n  w = [1 -2];\n  r = sum(w .* x.^2);\nend", |x, y| x * x - 2.0 * y * y),
        ("function r = f(x)\n r = 0;\n for i = 1:2\n  r = r + (x(i) - i)^2;\n end\nend", |x, y| {
            (x - 1.0).powi(2) + (y - 2.0).powi(2)
        }),
        ("f <- function(p) {\n  d <- if (p[1] > 0) p[1] else -2*p[1]\n  d + p[2]^2\n}", |x, y| {
            y * y + if x > 0.0 { x } else { -2.0 * x }
        }),
        (
            "function f(x, y)\n    s = 0.0\n    for k in 1:3\n        s += cos(k*x) / k\n    end\n    s + log(2, 8 + y^2)\nend",
            |x, y| x.cos() + (2.0 * x).cos() / 2.0 + (3.0 * x).cos() / 3.0 + (8.0 + y * y).log2(),
        ),
        (
            "#include <math.h>\ndouble f(double x, double y) {\n  double s = 0;\n  for (int k = 1; k <= 2; k++) s += pow(x, k) * y;\n  return s > 0 ? s : -s;\n}",
            |x, y| ((x + x * x) * y).abs(),
        ),
        (
            "const f = (x, y) => {\n  const r = Math.sqrt(x*x + y*y + 1); // never 0\n  return r + Math.sin(x);\n};",
            |x, y| (x * x + y * y + 1.0).sqrt() + x.sin(),
        ),
        (
            "public static double f(double x, double y) {\n  double d = x - 1;\n  return d*d + Math.sin(y);\n}",
            |x, y| (x - 1.0).powi(2) + y.sin(),
        ),
        ("function [y] = f(xx, a)\nif (nargin < 2)\n  a = 3;\nend\ny = a*xx(1) + xx(2)^2;\nend", |x, y| {
            3.0 * x + y * y
        }),
        ("f <- function(x, y) sum(dnorm(c(1, 2), x, sd = 2, log = TRUE)) + dpois(3, 2 + y)", |x, y| {
            let normal = -((1.0 - x).powi(2) + (2.0 - x).powi(2)) / 8.0 - (8.0 * std::f64::consts::PI).ln();
            normal + (2.0 + y).powi(3) * (-2.0 - y).exp() / 6.0
        }),
        ("f <- function(x, y) dbinom(1, 3, 0.4 + x/10) + dexp(2, 2 + y)", |x, y| {
            3.0 * (0.4 + x / 10.0) * (0.6 - x / 10.0).powi(2) + (2.0 + y) * (-2.0 * (2.0 + y)).exp()
        }),
        ("def f(x, y):\r    d = x - y\r    return d*x", |x, y| (x - y) * x),
        ("t = np.linspace(1, 2, 3)\ndef f(x, y):\n    return np.sum(t*x + t**2*y)", |x, y| 4.5 * x + 7.25 * y),
        ("=IF(A1>0;A1^2;-A1)+LOG(100)*B1", |x, y| 2.0 * y + if x > 0.0 { x * x } else { -x }),
        ("=-A1^2+SUM(B1,1)", |x, y| x * x + y + 1.0),
        ("exp10(x) + abs2(y)", |x, y| 10f64.powf(x) + y * y),
        ("clip(x, -1, 0.5) + heaviside(y) + choose(5, 2)", |x, y| x.clamp(-1.0, 0.5) + f64::from(y > 0.0) + 10.0),
        (r"sigmoid(x) + relu(y) + \binom{4}{2} + lgamma(4)", |x, y| {
            1.0 / (1.0 + (-x).exp()) + y.max(0.0) + 6.0 + 6f64.ln()
        }),
        ("(a - b)^2 + a where a = x(1), b = x(2)", |x, y| (x - y).powi(2) + x),
    ];
    for (text, truth) in cases {
        let formula = Formula::read(text, Kind::Function, Given { n: Some(2), ..Given::default() })
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let again = Formula::function(&formula.minimised(2)).unwrap();
        assert_eq!(formula.format, 3, "{text}");
        for [x, y] in [[0.7, -1.3], [-1.9, 0.4], [0.2, 1.1]] {
            let found = [&formula, &again].map(|formula| formula.program.value(&[x, y]));
            assert!(found.iter().all(|value| (value - truth(x, y)).abs() < 1e-12), "{text}: {found:?} at {x}, {y}");
        }
    }
}

#[test]
fn what_has_no_translation_is_refused_with_its_line() {
    let statements = format!("def f(x):\n{}    return x", "    x = x + 1\n".repeat(201));
    let data = format!("d = [{}]\ndef f(x):\n    return sum((x - t)**2 for t in d)", "1.5, ".repeat(10_001));
    let cases = [
        ("def f(x):\n    y = x\n    while y > 1:\n        y /= 2\n    return y", "line 3", "while"),
        ("def f(x):\n    y = x + 1\n    return scipy.special.jv(0, y)", "line 3", "jv"),
        (
            "def f(x):\n    s = 0\n    for k in range(x):\n        s += k\n    return s",
            "line 3",
            "depend on the variables",
        ),
        ("def f(x):\n    y = 2*x\n    return f(y)", "line", "nested too deeply"),
        ("double f(double x) {\n  double h = 1/2;\n  h += x;\n  return h*x;\n}", "line 2", "whole numbers"),
        ("def f(x):\n    for k in range(9999):\n        x = x*x + x\n    return x", "line", "too large"),
        ("f = @(x) x(1)^2 + x(2)^2;\nfmincon(f, [1 1], [1 1], 1)", "line 2", "subject to"),
        (&statements, "line 201", "the limit is 200"),
        (&data, "line 1", "10,000"),
    ];
    for (text, line, words) in cases {
        let message = Formula::function(text).err().unwrap_or_else(|| panic!("{text:.80} is read")).message;
        assert!(message.starts_with(line) && message.contains(words), "{text:.80}: {message}");
    }
}

#[test]
fn a_trap_of_a_language_is_warned_of() {
    for (text, other) in [
        ("fMin(X^2-3X,X,0,4)", "minimise X^2-3X on [0, 4]"),
        ("=-A1^2+A1^4", "=-(A1^2)+A1^4"),
        ("double f(double x) { return 1/2*x; }", "double f(double x) { return 1.0/2*x; }"),
    ] {
        assert_eq!(Formula::function(text).unwrap().doubt.unwrap().alternative, other);
    }
}

#[test]
fn a_program_is_read_from_standard_input() {
    let mut child = program()
        .args(["solve", "--format", "json", "-f", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"\xef\xbb\xbfdef f(x):\r\n    y = x - 2\r\n    return y**2 + 3\r\n")
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_close(&[number(&report["best"]["f"])], &[3.0], 1e-3);
}

proptest! {
    #![proptest_config(seeded(std::env::var("FUZZ_CASES").map_or(1_500, |count| count.parse().unwrap())))]

    #[test]
    fn no_damaged_program_or_problem_panics(which: prop::sample::Index, edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12usize, any::<prop::sample::Index>()), 1..4)) {
        static TEXTS: std::sync::LazyLock<Vec<serde_json::Value>> = std::sync::LazyLock::new(|| [data("pasted.json", "cases"), data("constraints.json", "cases")].concat());
        const PIECES: [&str; 24] = ["", "", "", "\n", " ", "(", ")", "[", "]", "{", "}", ",", ":", "=", "<", "if ", " end", "return ", "-", "'", "…", " and ", " on the unit disk ", " subject to "];
        let mut text: Vec<char> = which.get(&TEXTS)["f"].as_str().unwrap().chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + length), piece.get(&PIECES).chars());
        }
        let text: String = text.into_iter().collect();
        match Formula::function(&text) {
            Ok(formula) => prop_assert!(formula.arity() > 6 || auto_box(&formula, formula.arity().max(1)).len() == formula.arity().max(1)),
            Err(error) => prop_assert!(error.span.end <= text.chars().count() && error.marked(&text).contains('^')),
        }
    }
}

#[test]
fn a_minimiser_takes_a_function_of_the_library_by_name() {
    use std::f64::consts::PI;
    for (call, place, least) in [
        ("fminbnd(@sin, 0, 7)", 1.5 * PI, -1.0),
        ("optimize(cosh, c(-1, 2))", 0.0, 1.0),
        ("scipy.optimize.minimize_scalar(np.cos, bounds=(0, 7))", PI, -1.0),
    ] {
        let study = study(&posed(call, ""));
        assert!((optimum(&study) - least).abs() < study.eps, "{call}");
        assert!((study.best().x[0] - place).abs() < 0.05, "{call}");
        assert_eq!(study.subject.variable_name(0), "x");
    }
    assert!(refusal(&posed("fminbnd(@mine, 0, 7)", "")).contains("mine is not defined"));
}
