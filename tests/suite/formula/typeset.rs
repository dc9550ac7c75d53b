//! A typeset formula has its parts where a reader expects them, and keeps to its room.

use glam::Vec2;
use multibisect::internals::*;

use crate::support::*;

fn typeset(text: &str) -> Typeset {
    Typeset::expression(&Study::unsolved(&on_box(text, "0:1,0:1")).unwrap().subject)
}

fn shapes(text: &str) -> Vec<Drawn> {
    typeset(text).at_size(20.0).shapes(Vec2::ZERO, Colour::hex(0)).collect()
}

fn letters(shapes: &[Drawn]) -> String {
    shapes
        .iter()
        .filter_map(|shape| if let Drawn::Text(drawn) = shape { Some(drawn.text.as_str()) } else { None })
        .collect()
}

/// Where this text begins, and its size.
fn place(shapes: &[Drawn], text: &str) -> (Vec2, f32) {
    shapes
        .iter()
        .find_map(|shape| {
            if let Drawn::Text(drawn) = shape { (drawn.text == text).then_some((drawn.at, drawn.size)) } else { None }
        })
        .unwrap()
}

fn last_point(shapes: &[Drawn]) -> Vec2 {
    shapes
        .iter()
        .find_map(|shape| if let Drawn::Line(points, _) = shape { points.last().copied() } else { None })
        .unwrap()
}

#[test]
fn the_two_readings_of_a_doubtful_text_look_different() {
    let (beside, under) = (shapes("1/2x"), shapes("1/(2x)"));
    assert!(place(&beside, "x").0.x > last_point(&beside).x && place(&under, "x").0.x < last_point(&under).x);
    assert!(place(&under, "1").0.y < last_point(&under).y && last_point(&under).y < place(&under, "x").0.y - 14.0);

    let (beside, raised) = (shapes("e^2x"), shapes("e^(2x)"));
    assert_eq!(place(&beside, "x").0.y, place(&beside, "e").0.y);
    assert!(place(&raised, "x").0.y < place(&raised, "e").0.y - 5.0 && place(&raised, "x").1 < 16.0);

    let (beside, under) = (shapes("√2x"), shapes("√(2x)"));
    assert!(place(&beside, "x").0.x > last_point(&beside).x && place(&under, "x").0.x < last_point(&under).x);
}

#[test]
fn brackets_and_dots_are_kept_where_the_meaning_needs_them() {
    for (text, expected) in [
        ("((x)) + (2*y)", "x+2y"),
        ("x - (y - 1) * (-x)", "x−(y−1)(−x)"),
        ("x*2*3", "x·2·3"),
        ("(-x)^2 - (x^2)^3 - x^2", "(−x)2−(x2)3−x2"),
        ("-(x + y) + sin(x)^2", "−(x+y)+sin2(x)"),
        ("2^(x/2 + 1)", "2x/2+1"),
        ("2^(1/(2x))", "21/(2x)"),
        ("{0 <= x < 1: a, 2} where a = 1e-9", "aif0≤x<12otherwisewherea=10−9"),
    ] {
        assert_eq!(letters(&shapes(text)), expected);
    }
    let sum = shapes("\\sum_{k=3}^{5} x");
    let [sign, lower, upper] = ["∑", "3", "5"].map(|text| place(&sum, text).0.y);
    assert!(upper < sign - 15.0 && sign < lower);
}

#[test]
fn a_long_formula_shrinks_then_breaks_then_ends_in_dots() {
    let room = Vec2::new(400.0, 70.0);
    for (terms, is_broken, is_cut) in [(5, false, false), (16, true, false), (900, true, true)] {
        let fitted = typeset(&vec!["sin(x)"; terms].join(" + ")).fitted(20.0, room);
        let drawn: Vec<Drawn> = fitted.shapes(Vec2::ZERO, Colour::hex(0)).collect();
        assert!(fitted.size().cmple(room + 0.01).all() && fitted.font_size >= 11.0);
        assert_eq!((fitted.size().y > 1.5 * fitted.font_size, letters(&drawn).ends_with('⋯')), (is_broken, is_cut));
        assert_eq!(letters(&drawn).matches("sin").count() == terms, !is_cut);
    }
}
