//! Typing a formula in the window: its reading, its sense, its sliders and its domain, and taking it back.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;
use multibisect::internals::*;
use tempfile::tempdir;

use super::driver::Driver;
use crate::support::*;

fn typed(text: &str) -> Driver {
    let mut window = Driver::lesson("first-curve");
    window.type_formula(text);
    window
}

fn text(window: &Driver) -> String {
    window.app().session.lesson.problem.goal.text().to_owned()
}

fn ranges(text: &str) -> Shape {
    Shape::Box(parse_ranges(text).unwrap())
}

/// The best value of the user's own f.
fn best(window: &Driver) -> f64 {
    window.study().subject.sense.own(window.study().best().f)
}

#[test]
fn the_other_reading_is_one_click_away() {
    let mut window = typed("e^2x - 4x");
    assert!(window.says("read as  e²·x − 4·x") && window.says("Did you mean e^(2x) - 4x?"));
    window.click("Use that reading");
    assert!(text(&window) == "e^(2x) - 4x" && !window.says("Use that reading"));
    assert_close(&[best(&window)], &[2.0 - 2.0 * 2f64.ln()], 2e-3);

    window.type_formula("x + 1/2x");
    window.click("Keep this one");
    assert!(text(&window) == "x + 1/2x" && !window.says("Use that reading"));

    window.type_formula("x2 + y2");
    window.click("Use that reading");
    assert!(text(&window) == "x^2 + y^2" && window.study().n() == 2);
}

#[test]
fn the_switch_and_a_leading_word_agree_on_the_sense() {
    let mut window = typed("x(1 - x) on [0, 2]");
    assert_close(&[best(&window)], &[-2.0], 2e-3);
    window.click("Max");
    assert_close(&[best(&window)], &[0.25], 2e-3);
    window.type_formula("min x(1 - x) on [0, 3]");
    assert_close(&[best(&window)], &[-6.0], 2e-3);
    window.click("Max");
    assert_eq!(text(&window), "maximise x(1 - x) on [0, 3]");
    window.click("Min");
    assert_close(&[best(&window)], &[-6.0], 2e-3);
}

#[test]
fn a_letter_becomes_a_slider_and_dragging_it_keeps_the_step() {
    let mut window = Driver::lesson("wood-example-2");
    window.type_formula("sin 3x + (x - c)^2/9");
    window.click("Make c a slider");
    assert!(window.study().n() == 1 && window.study().problem.parameters["c"] == 1.0);
    (0..4).for_each(|_| window.press(Key::ArrowRight));
    let position = window.position();
    assert!(position.iteration > 0);

    let slider = window.0.get_by_label("Slider for c").rect();
    let to = slider.left_center().lerp(slider.center(), 0.5);
    window.drag(slider.center(), to);
    window.release(to);
    let c = window.study().problem.parameters["c"];
    assert!((-3.5..-2.0).contains(&c) && window.position() == position, "c = {c}");
    // The whole drag is one step back.
    window.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.study().problem.parameters["c"], 1.0);
}

#[test]
fn a_value_in_the_text_is_changed_there_and_the_domain_follows() {
    let mut window = typed("k - t where k = 2 on [0, k]");
    window.fill("Value of k", "3");
    assert_eq!(
        (text(&window).as_str(), &window.study().problem.shape),
        ("k - t where k = 3 on [0, k]", &ranges("0:3"))
    );
    assert!(window.says("f(t) =") && window.draws_text("t"));
}

#[test]
fn the_domain_comes_from_the_formula_or_suits_it() {
    let mut window = typed("x + 2y on [-5,10]x[1,15]");
    assert_eq!(window.study().problem.shape, ranges("-5:10,1:15"));
    window.type_formula("x ln x");
    assert_eq!(window.study().problem.shape, ranges("0:5"));
    window.type_formula("x < 0 ? x^2 + x : x^2 - 2x");
    assert!(window.study().problem.shape == ranges("-5:5") && window.study().is_guaranteed());

    window.click("Settings");
    window.fill("Domain as text", "-1 <= x <= 0.5");
    assert_eq!(window.study().problem.shape, ranges("-1:0.5"));
    window.type_formula("x^4");
    assert_eq!(window.study().problem.shape, ranges("-1:0.5"));
}

#[test]
fn undo_and_redo_cover_every_edit_to_the_problem() {
    let lesson = builtin::named("first-curve").unwrap();
    let mut window = typed("x^2 + y^2");
    window.click("Max");
    let last = window.study().problem.clone();
    window.chord(Modifiers::COMMAND, Key::Z);
    assert!(text(&window) == "x^2 + y^2" && window.study().subject.sense == Sense::Minimise);
    window.chord(Modifiers::COMMAND, Key::Z);
    assert!(window.study().problem == lesson.problem && window.app().session.lesson.title == lesson.title);
    assert!(!window.app().session.has_unsaved_words());
    window.chord(Modifiers::COMMAND, Key::Y);
    window.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.study().problem, last);
    // A new edit ends what could be redone.
    window.pick("Earlier formulas", "Undo");
    window.type_formula("cos x");
    window.chord(Modifiers::COMMAND, Key::Y);
    assert_eq!(text(&window), "cos x");
}

#[test]
fn recent_formulas_outlast_the_window() {
    let folder = tempdir().unwrap();
    let start = || Driver::start(builtin::named("first-curve").ok(), Some(folder.path().to_owned()));
    let mut window = start();
    ["sin t + t/9", "x +", "x^4"].into_iter().for_each(|text| window.type_formula(text));
    drop(window);
    let mut window = start();
    assert_eq!(window.app().session.recent.0, ["x^4", "sin t + t/9"]);
    window.pick("Earlier formulas", "sin t + t/9");
    assert_eq!(window.study().subject.variable_name(0), "t");
}

#[test]
fn a_function_with_no_minimum_is_offered_a_box_that_has_one() {
    let mut window = Driver::lesson("wells");
    window.type_formula("x - 1/x on [0, 5]");
    assert!(window.says("No minimum"));
    window.click("Try a smaller box");
    assert!(window.study().is_guaranteed());
}

#[test]
fn a_new_formula_takes_back_the_points_of_a_turn() {
    let mut window = Driver::lesson("first-curve");
    window.pick("Lessons", "Your turn");
    window.click_at(window.window_place([4.0, 0.0]));
    window.type_formula("sin(x) + sin(10x/3) + 1");
    assert!(window.study().is_manual() && window.study().problem.probes.is_empty());
}

#[test]
fn a_problem_of_several_lines_is_kept_as_typed_and_gets_its_box_and_its_slider() {
    let mut window = Driver::lesson("first-curve");
    window.chord(Modifiers::COMMAND, Key::L);
    window.type_text("maximize x y");
    window.chord(Modifiers::SHIFT, Key::Enter);
    window.type_text("subject to 2x + y = c where c = 240");
    assert_eq!(text(&window), "maximize x y\nsubject to 2x + y = c where c = 240");
    assert_close(&[optimum(&window.study())], &[7_200.0], 1e-6);
    assert!(window.study().verdict().explanation.contains("the program chose"));

    window.press(Key::Enter);
    assert!(text(&window).ends_with("240"));
    let slider = window.study().subject.formula.parameters[0].clone();
    window.0.state_mut().session.set_parameter(&slider, 400.0);
    window.settle();
    assert_close(&[optimum(&window.study())], &[20_000.0], 1e-6);
}

#[test]
fn a_typed_function_gets_a_range_that_holds_its_answer() {
    assert_close(&[optimum(&typed("maximize x(400-2x)").study())], &[20_000.0], 1e-3);
}
