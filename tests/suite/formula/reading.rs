//! The formula reader, and interval arithmetic on what it reads.

use std::f64::consts::{E, PI};

use multibisect::internals::*;
use proptest::prelude::*;

use crate::support::*;

const AT: [f64; 6] = [0.7, -1.3, 2.1, 0.4, 1.9, -0.6];

#[test]
fn spellings_mean_what_people_mean() {
    let [x, y, z, w, _, x6] = AT;
    let cases = [
        ("2 sin x cos y", 2.0 * x.sin() * y.cos()),
        ("xsinx", x * x.sin()),
        ("sin x^2 + sin(x)^2 + sin²x", (x * x).sin() + 2.0 * x.sin().powi(2)),
        ("sin^-1(x) + cos^{-1} x + tan⁻¹x", x.asin() + x.acos() + x.atan()),
        ("sin 2πx", (2.0 * PI * x).sin()),
        ("cos x (1 + y)", x.cos() * (1.0 + y)),
        ("(x+1)(y-1)2", (x + 1.0) * (y - 1.0) * 2.0),
        ("|x||y| + |2|y|-1|", (x * y).abs() + (2.0 * y.abs() - 1.0).abs()),
        ("2^-x - -y", 2f64.powf(-x) + y),
        ("e^-x^2", (-x * x).exp()),
        ("2e-x + 2e-1 + 1E3", 2.0 * E - x + 0.2 + 1000.0),
        ("𝑥² − 3𝑦 × ½ ÷ 2", x * x - 3.0 * y / 4.0),
        ("x⁻² + ∛y + √2x", x.powi(-2) + y.cbrt() + 2f64.sqrt() * x),
        ("y^(2/3) + y^(1/5)", y.abs().powf(2.0 / 3.0) - y.abs().powf(0.2)),
        ("$f(x,y) = \\left(\\frac{x}{2}\\right)^2 \\cdot \\sqrt[3]{y}$", (x / 2.0).powi(2) * y.cbrt()),
        ("\\frac12 x + \\left|y\\right| + \\lvert y \\rvert + \\mathrm{e}^{x}", x / 2.0 + 2.0 * y.abs() + x.exp()),
        ("\\operatorname{sgn}(y)\\,\\log_{10} z + \\log_2(z) + log₁₀ z", z.log2()),
        ("\\sin\\left(\\pi x\\right) + \\lfloor z \\rfloor", (PI * x).sin() + 2.0),
        ("lambda x: np.exp(-x[0]**2) + math.pi*x[1]", (-x * x).exp() + PI * y),
        ("def f(x, y): return numpy.maximum(x, np.abs(y))", y.abs()),
        ("f = @(x) 100*(x(2)-x(1).^2).^2 + 2.*x(1)./3;", 100.0 * (y - x * x).powi(2) + 2.0 * x / 3.0),
        ("x(2) + x", 3.0 * x),
        ("g(a, b) = a b + tan(a)", x * y + x.tan()),
        ("x_1 + x_{2} + x₃ + X6", x + y + z + x6),
        ("MAX(0,5, Z) + sin(0,5W)", 5.0 + (0.5 * w).sin()),
        ("log(e) + log(8, 2) + log2(4) + lg 100", 8.0),
        ("y % 1 + mod(z, 2)", 0.7 + 0.1),
        ("sec x + csc x + cot x + sech x", 1.0 / x.cos() + 1.0 / x.sin() + 1.0 / x.tan() + 1.0 / x.cosh()),
        ("hypot(x, y, z) + atan2(y, x) + sin 30°", (x * x + y * y + z * z).sqrt() + y.atan2(x) + 0.5),
        (
            "acosh z + atanh x + log1p(x) + expm1(x) + nthroot(y, 3)",
            z.acosh() + x.atanh() + x.ln_1p() + x.exp_m1() + y.cbrt(),
        ),
    ];
    for (text, expected) in cases {
        let formula = Formula::function(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!((formula.program.value(&AT) - expected).abs() < 1e-12, "{text} was read as {}", formula.plain(6));
    }
}

#[test]
fn errors_mark_the_place_and_name_the_cause() {
    let cases = [
        ("x + cso(y)", "cso", "did you mean cos"),
        ("2*(x+1", "(", "not closed"),
        ("x+1)", ")", "closes nothing"),
        ("x² + * y", "*", "missing"),
        ("x +", "+", "stops short"),
        ("x2 + y", "x2", "power with ^"),
        ("x7", "x7", "limit is 6"),
        ("max(x)", "max", "two or more"),
        ("x^2 + y^2 = 1", "=", "equation"),
        ("3 4", "4", "operator"),
        ("1,000x", "1,000", "thousands"),
        ("1e999", "1e999", "overflows"),
        ("   ", "", "empty"),
    ];
    for (text, place, cause) in cases {
        let error = Formula::function(text).unwrap_err();
        assert_eq!(text.chars().skip(error.span.start).take(error.span.len()).collect::<String>(), place, "{text}");
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_limits_on_length_and_nesting_are_exact() {
    let nested = |levels: usize| format!("{}x{}", "(".repeat(levels), ")".repeat(levels));
    assert!(Formula::function(&nested(200)).is_ok());
    for deep in
        [nested(201), "x^".repeat(4000) + "x", "sin ".repeat(2000) + "x", "√".repeat(9000) + "x", "|".repeat(9000)]
    {
        assert!(Formula::function(&deep).unwrap_err().message.contains("200"));
    }
    let long = "x+".repeat(4999) + "10";
    assert_eq!(Formula::function(&long).unwrap().program.value(&[1.0]), 5009.0);
    assert!(Formula::function(&(long + "0")).unwrap_err().message.contains("10,000"));
}

#[test]
fn an_undefined_part_is_never_hidden() {
    for text in ["max(sqrt(y), 1)", "min(1, ln y)", "sqrt(y)^0", "1^sqrt(y)"] {
        assert!(Formula::function(text).unwrap().program.value(&AT).is_nan(), "{text}");
    }
}

fn formulas() -> impl Strategy<Value = String> {
    let functions = "sin cos tan exp ln sqrt abs atan asin acos sinh cosh tanh asinh acosh atanh floor ceil round sign cbrt sec cot log10 erf erfc gamma sinc sind cosd";
    let functions: Vec<&str> = functions.split(' ').collect();
    let powers = vec!["2", "3", "4", "-1", "-2", "0.75", "1.5", "(1/3)", "(2/3)", "(-1/3)"];
    let leaves = prop_oneof![
        Just("x".to_owned()),
        Just("y".to_owned()),
        Just("pi".to_owned()),
        (-30..30).prop_map(|tenths| format!("({})", f64::from(tenths) / 10.0))
    ];
    leaves.prop_recursive(4, 20, 2, move |inner| {
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            4 => (pair.clone(), prop::sample::select(vec!["+", "-", "*", "*", "/", "^"])).prop_map(|((a, b), sign)| format!("({a}{sign}{b})")),
            3 => (inner.clone(), prop::sample::select(functions.clone())).prop_map(|(a, name)| format!("{name}({a})")),
            2 => (inner.clone(), prop::sample::select(powers.clone())).prop_map(|(a, power)| format!("({a}^{power})")),
            2 => (pair.clone(), prop::sample::select(vec!["min", "max", "hypot", "atan2", "mod"])).prop_map(|((a, b), name)| format!("{name}({a},{b})")),
            1 => pair.prop_map(|(a, b)| format!("sqrt(3*({a})^2+({b})^4/2)")),
            1 => inner.prop_map(|a| format!("(-{a})")),
        ]
    })
}

fn same(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn intervals_enclose_values_and_slopes(text in formulas(), corner in [-3.0..3.0, -3.0..3.0], scale in -4.0..0.7, shares in [0.0..=1.0, 0.0..=1.0, 0.0..=1.0]) {
        let program = Formula::function(&text).unwrap().program;
        let region = corner.map(|lo: f64| Interval::new(lo, lo + 10f64.powf(scale)));
        let (enclosure, x) = (program.gradient(&region), [region[0].at(shares[0]), region[1].at(shares[1])]);
        let value = program.value(&x);
        prop_assert!(enclosure.flaw.is_some() || value.is_finite());
        prop_assert!(!value.is_finite() || enclosure.value.contains(value), "{value} is not in {:?}", enclosure.value);
        // By the mean value theorem, each chord's slope is a slope of f.
        for axis in (0..2).filter(|_| enclosure.flaw.is_none()) {
            let mut other = x;
            other[axis] = region[axis].at(shares[2]);
            let rise = enclosure.slopes[axis].scaled(other[axis] - x[axis]);
            let rounding = program.rounding(&x) + program.rounding(&other) + 1e-12 * rise.abs().hi;
            prop_assert!(Interval::new(rise.lo - rounding, rise.hi + rounding).contains(program.value(&other) - value));
        }
    }

    #[test]
    fn the_formula_as_read_reads_back_the_same(text in formulas(), x in [-3.0..3.0, -3.0..3.0]) {
        let formula = Formula::function(&text).unwrap();
        for written in [formula.plain(2), formula.pretty(2)] {
            let again = Formula::function(&written).unwrap();
            prop_assert!(same(again.program.value(&x), formula.program.value(&x)), "{written}");
        }
        prop_assert!(same(formula.program.values(&x.repeat(70), 2)[69], formula.program.value(&x)));
    }

    #[test]
    fn no_string_panics_the_reader(text in prop_oneof![
        ".{0,40}",
        r"(x|y|h|1|2\.|,|e|sin|log|max|\\frac|\\sqrt|\\left|\\mathrm|[-+*/^|(){}\[\]_=<> ²⁻√₁;%°]|lambda |and ){0,14}",
    ]) {
        for read in [Formula::function(&text), Formula::read(&text, Kind::Set, Given::default())] {
            match read {
                Ok(formula) => prop_assert!(formula.arity() <= 7 && !formula.pretty(7).is_empty() && formula.program.values(&[0.5; 7], 7).len() == 1),
                Err(error) => prop_assert!(error.span.end <= text.chars().count() && error.marked(&text).contains('^')),
            }
        }
    }
}
