//! Pieces keep the guarantee only where they meet, and the special functions have their published values.

use std::f64::consts::PI;

use multibisect::internals::*;
use proptest::prelude::*;

use crate::support::*;

fn has_bounded_slope(text: &str) -> bool {
    Formula::function(text).unwrap().program.gradient(&[Interval::new(-4.0, 4.0); 2]).flaw.is_none()
}

#[test]
fn pieces_that_meet_have_a_bounded_slope() {
    for text in [
        "x < 0 ? x^2 + x : x^2 - 2x",
        "x < 0.1 ? 3x : x + 0.2",
        "{x < 0: -x, 0 <= x < 1: x^2, x >= 1: 2x - 1}",
        "{x >= pi: x - pi, x < 0: x, 0 <= x < pi: sin x}",
        "|x| <= d ? x^2/2 : d(|x| - d/2) where d = 1.35",
        "x > 0 ? x : e^x - 1",
        "x^2 < 4 ? x^2 : 2|x|",
        "x^2 + y^2 <= 1 ? 0 : (x^2 + y^2 - 1)^2",
        "x + 2y < 1 ? x : 1 - 2y",
        "sin x < cos y ? sin x : cos y",
        "x < 0 ? (y < 0 ? x : x + y) : max(y, 0)*0 + (y < 0 ? 0 : y)",
        "\\sum_{k=1}^{3} if(x < k, 0, x - k)",
    ] {
        assert!(has_bounded_slope(text), "{text}");
    }
}

#[test]
fn a_jump_however_small_is_not_taken_for_a_meeting() {
    for text in [
        "x < 0 ? 0 : 1",
        "x < 0.1 ? 3x : x + 0.2 + 1e-17",
        "x < 0.1 ? x : 0.10000000000000000001",
        "x < pi ? x : 3.141592653589793",
        "|x| <= 1 ? x : 1",
        "x^2 < 1 ? x : 1",
        "x < 0 ? y : x",
        "x == 1 ? 0 : x",
        "x y < 1 ? x : 1",
        "{x < 0: x, x > 0: x}",
        "{x < 0: -x, x < 1: x, 2}",
    ] {
        assert!(!has_bounded_slope(text), "{text}");
    }
}

#[test]
fn a_seam_belongs_to_the_piece_that_its_sign_says() {
    let at = |text: &str| Formula::function(text).unwrap().program.value(&[1.0]);
    let found = ["<", "<=", ">", ">=", "==", "!="].map(|sign| at(&format!("x {sign} 1 ? 1 : 0")));
    assert_eq!(found, [0.0, 1.0, 0.0, 1.0, 1.0, 0.0]);
    assert_eq!(at("x > 2 ? sqrt(x - 2) : 7"), 7.0);
    assert!(at("sqrt(-x) < 1 ? 1 : 2").is_nan());
}

#[test]
fn special_functions_enclose_their_known_values_and_slopes() {
    const EULER: f64 = 0.577_215_664_901_532_9;
    let cases = [
        ("gamma(x)", 1.0, 1.0, -EULER),
        ("gamma(x)", 5.0, 24.0, 24.0 * (25.0 / 12.0 - EULER)),
        ("gamma(x)", 0.5, PI.sqrt(), -PI.sqrt() * (EULER + 4f64.ln())),
        ("gamma(x)", -0.5, -2.0 * PI.sqrt(), -2.0 * PI.sqrt() * (2.0 - EULER - 4f64.ln())),
        ("erf(x)", 1.0, 0.842_700_792_949_714_9, 2.0 / PI.sqrt() / 1f64.exp()),
        ("sinc(x)", 0.0, 1.0, 0.0),
        ("sinc(x)", -PI, 0.0, 1.0 / PI),
        ("sind(x)", 30.0, 0.5, 0.75f64.sqrt() * PI / 180.0),
    ];
    for (text, x, value, slope) in cases {
        let enclosure = Formula::function(text).unwrap().program.gradient(&[Interval::around(x, 1e-9)]);
        let is_close = |range: Interval, known: f64| range.contains(known) && range.width() < 1e-5;
        assert!(
            enclosure.flaw.is_none() && is_close(enclosure.value, value) && is_close(enclosure.slopes[0], slope),
            "{text} at {x}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// With few and small coefficients, many of these meet and many only nearly do.
    #[test]
    fn a_claimed_slope_holds_across_seams(
        pieces in prop::collection::vec(prop::sample::select(vec!["0", "1", "x", "-x", "x^2", "y", "x y", "|x|", "1 - x", "2x - 1", "sin x", "cos x", "x + y"]), 3),
        tests in prop::collection::vec(prop::sample::select(vec!["x < 0", "x >= 0", "x <= 1", "0 < x < 1", "|x| < 1", "x < y", "x^2 > 1", "y > 0 and x > 0", "x < 0 or x > 1", "1 - x > 0"]), 2),
        from in [-2.0..2.0f64, -2.0..2.0],
        to in [-2.0..2.0f64, -2.0..2.0],
    ) {
        let text = format!("{{{}: {}, {}: {}, {}}}", tests[0], pieces[0], tests[1], pieces[1], pieces[2]);
        let plainly = |x: &[f64]| {
            let holds = |test: &str| Formula::function(&format!("0y + ({test})")).unwrap().program.value(x) == 1.0;
            let piece = tests.iter().position(|test| holds(test)).unwrap_or(2);
            Formula::function(pieces[piece]).unwrap().program.value(x)
        };
        let program = Formula::function(&text).unwrap().program;
        prop_assert!((program.value(&from) - plainly(&from)).abs() < 1e-12, "{text}");
        let enclosure = program.gradient(&[Interval::new(-2.0, 2.0); 2]);
        let along = |step: usize| program.value(&[0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / 2000.0));
        let most = (0..2).map(|axis| enclosure.slopes[axis].abs().hi * (to[axis] - from[axis]).abs() / 2000.0).sum::<f64>();
        prop_assert!(enclosure.flaw.is_some() || (0..2000).all(|step| (along(step + 1) - along(step)).abs() <= most + 1e-12), "{text}");
    }
}
