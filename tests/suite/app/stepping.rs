//! The window: typing, stepping and looking.

use std::time::Duration;

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use multibisect::internals::*;

use super::driver::Driver;
use crate::support::assert_close;

fn at_iteration(name: &str, i: usize) -> Driver {
    Driver::start(Some(Lesson { position: Some(Position::end_of(i)), ..builtin::named(name).unwrap() }), None)
}

#[test]
fn typing_a_function_solves_it_and_n_follows_its_variables() {
    let mut window = Driver::lesson("wood-example-2");
    window.type_formula("|x-3| + |y|");
    assert!(window.says("read as  |x − 3| + |y|"));
    assert_eq!((window.study().n(), window.study().lipschitz.source), (2, Source::Proved));
    window.type_formula("(x-1)^2");
    assert_close(&window.study().best().x, &[1.0], 0.04);
    window.type_formula("x^2 >= 2");
    window.click("Settings");
    window.fill("x from", "0");
    assert_close(&[window.study().best().f], &[2f64.sqrt()], 1e-3);
}

#[test]
fn an_error_shows_under_the_field_and_the_last_picture_stays() {
    let mut window = at_iteration("wells", 0);
    let before = window.figure();
    window.type_formula("sinn(x) + y");
    assert!(window.says("did you mean sin?") && window.figure() == before);
}

#[test]
fn an_undefined_function_is_offered_a_box_and_so_is_a_failed_assumption() {
    let mut window = Driver::lesson("wells");
    window.type_formula("ln(x) + y^2 on [-5, 5]");
    assert!(window.says("undefined at"));
    window.click("Use that box");
    assert!(window.study().is_guaranteed());

    let mut window = Driver::lesson("outside-the-hexagon");
    assert!(window.says("Assumption 4.1 fails"));
    window.click("Use a box");
    assert!(window.study().is_guaranteed());
}

#[test]
fn a_new_edit_cancels_a_long_run() {
    let mut window = Driver::lesson("wells");
    window.0.state_mut().session.edit_formula("x1^2+x2^2+x3^2+x4^2+x5^2+sin(9x6)".to_owned());
    window.0.run_steps(2);
    assert!(window.app().session.is_busy());
    let long = window.app().session.lesson.problem.clone();
    window.0.state_mut().session.edit_formula("|x|".to_owned());
    window.settle();
    assert_eq!(window.study().subject.plain(), "abs(x)");

    let watch = Watch::default();
    let outcome = Study::solve_with_previews(&long, &watch, &mut |_| true, &mut |_| watch.cancel());
    assert_eq!(outcome.err(), Some(Refusal::Cancelled));
}

#[test]
fn a_run_that_hits_its_budget_can_still_be_stepped() {
    let plain = Problem {
        acceleration: multibisect::Acceleration::Off,
        max_simplexes: Some(200_000),
        ..crate::support::on_box("x^2+y^2", "-4:5,-3:6")
    };
    let mut window = Driver::start(Some(Lesson::new(plain)), None);
    [Key::End, Key::ArrowLeft].into_iter().for_each(|key| window.press(key));
    assert!(
        window.says("budget is spent")
            && window.says(&format!("Iteration {}: reduction", window.study().record.last()))
    );
}

#[test]
fn keys_step_from_the_start_and_stepping_back_gives_the_same_figure() {
    for name in ["wood-example-2", "first-curve", "three-variables"] {
        let mut window = Driver::lesson(name);
        let mut figures = Vec::new();
        for key in [Key::ArrowRight, Key::PageDown].repeat(4) {
            figures.push(window.figure());
            window.press(key);
            assert!(figures.last() != Some(&window.figure()));
        }
        assert_eq!(window.position(), Position::new(3, Stage::Reduced));
        while let Some(earlier) = figures.pop() {
            window.click("Previous step");
            assert!(window.figure() == earlier, "{name} at {:?}", window.position());
        }
    }
}

#[test]
fn step_keys_belong_to_a_field_while_it_has_the_focus() {
    let mut window = at_iteration("wells", 3);
    window.chord(Modifiers::COMMAND, Key::L);
    [Key::ArrowRight, Key::Home, Key::Escape].into_iter().for_each(|key| window.press(key));
    assert_eq!(window.position(), Position::end_of(3));
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    assert_eq!(window.position(), Position::end_of(4));
    window.press(Key::End);
    assert_eq!(window.position(), Position::end_of(window.study().record.last()));
}

#[test]
fn each_size_of_step_has_its_captions() {
    let mut window = at_iteration("wood-example-1-m2", 0);
    window.pick("Step size and speed", "Simplex");
    for words in ["Evaluating there gives 0.25", "drop the cone", "top comes down", "3 simplexes", "fallen to 0.25"] {
        window.click("Next step");
        assert!(window.says(words), "{words}");
    }
    window.pick("Step size and speed", "Iteration");
    window.click("Next step");
    assert_eq!(window.position(), Position::end_of(2));
}

#[test]
fn the_timer_plays_to_the_end_and_then_the_window_sleeps() {
    let mut window = Driver::lesson("wood-example-1");
    window.0.key_press(Key::Space);
    window.0.run_steps(14);
    assert!(window.says("Pause") && window.position() == Position::new(0, Stage::Cones));
    window.0.run_steps(40);
    window.settle();
    assert!(window.says("Play") && window.position() == Position::end_of(1));
    assert_eq!(window.repaint_delay(), Duration::MAX);
}

#[test]
fn steps_are_animated_unless_hurried_or_turned_off() {
    let is_animated = |window: &mut Driver, presses: usize| {
        window.0.state_mut().commands.extend(vec![Command::Forward(StepSize::Stage); presses]);
        window.0.step();
        let is_animated = window.app().player.progress(window.0.ctx.input(|input| input.time)) < 1.0;
        window.settle();
        is_animated
    };
    let mut window = at_iteration("wells", 1);
    assert!(is_animated(&mut window, 1));
    assert!(!is_animated(&mut window, 5) && window.position() == Position::end_of(4));
    window.pick("Step size and speed", "Animate steps");
    assert!(!is_animated(&mut window, 1));
}

#[test]
fn the_table_the_plots_and_the_slider_go_to_an_iteration() {
    let mut window = Driver::lesson("wood-example-2");
    window.click("Table");
    window.pick("View", "Show the whole run");
    window.click("Row 8: R 384, E 39, V 0.257, a (0.649, -0.036, -0.361)");
    assert_eq!(window.position(), Position::end_of(8));
    window.pick("View", "Plots");
    for (label, share, iterations) in
        [("Plot: Simplexes", 0.97, 19..=19), ("Plot: Best value and bound", 0.5, 9..=10), ("Scrub", 0.25, 4..=5)]
    {
        let rect = window.0.get_by_label(label).rect();
        window.click_at(rect.lerp_inside(vec2(share, 0.3)));
        assert!(iterations.contains(&window.position().iteration), "{label}");
    }
}

#[test]
fn a_camera_moved_by_hand_survives_stepping_until_it_is_handed_back() {
    let mut window = at_iteration("wood-example-2", 7);
    let (followed, from) = (window.viewport().camera, window.window_place([20.0, 15.0]));
    window.drag(from, from + vec2(60.0, 0.0));
    window.release(from + vec2(60.0, 0.0));
    window.scroll(from, 200.0);
    window.settle();
    let moved = window.viewport().camera;
    assert!(moved.half.x < 0.8 * followed.half.x && moved.centre != followed.centre);
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    assert_eq!(window.viewport().camera, moved);
    window.click("Reset view");
    assert_eq!(window.viewport().camera, followed);
}

#[test]
fn the_best_value_keeps_its_digits_beside_a_large_variation() {
    let mut window = at_iteration("wells", 0);
    window.type_formula("x^6+y^6+0.4");
    window.click("Table");
    window.click("Paper's steps");
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    assert!(window.0.query_by_label("0.4").is_some());
}

#[test]
fn the_3d_view_turns_and_zooms_alone_or_beside_the_map() {
    let mut window = at_iteration("wells", 2);
    window.pick("View", "3D");
    let (before, middle) = (window.figure(), window.0.get_by_label("Figure").rect().center());
    window.drag(middle, middle + vec2(50.0, 20.0));
    window.release(middle + vec2(50.0, 20.0));
    window.scroll(middle, 100.0);
    window.settle();
    let (orbit, usual) = (window.app().session.lesson.view.orbit, Orbit::default());
    assert!(
        window.figure() != before
            && orbit.azimuth > usual.azimuth
            && orbit.elevation > usual.elevation
            && orbit.zoom > 1.0
    );
    window.pick("View", "Both");
    assert!(matches!(
        window.figure().panes.iter().map(|pane| pane.kind).collect::<Vec<_>>()[..],
        [PaneKind::Flat(_), PaneKind::Solid]
    ));
}

#[test]
fn a_clicked_simplex_is_inspected() {
    let mut window = at_iteration("wood-example-1-m2", 1);
    window.click_at(window.window_place([0.0, 1.1]));
    assert!(window.says("(0, 0.625, −1.25)") && window.says("1.5") && window.says("upper reduction"));
    window.click("Parent 0");
    assert!(window.says("(0, 0.25, −2)") && window.says("lower reduction"));
}

#[test]
fn dragging_the_domain_redraws_the_same_iteration_before_the_button_is_up() {
    let mut window = at_iteration("wells", 2);
    window.click("Settings");
    let to = window.window_place([0.0, 2.0]);
    window.drag(window.window_place([0.0, 3.0]), to);
    assert_close(&[window.study().record.domain.cover.radius], &[2.0], 0.1);
    window.release(to);
    assert_eq!(window.position(), Position::end_of(2));

    let hexagon = window.study().problem.shape.clone();
    window.click("Box");
    window.click("Hexagon");
    assert_eq!(window.study().problem.shape, hexagon);
    window.click("Box");
    let bounds = window.study().record.domain.bounds.clone();
    window.drag(window.window_place([bounds[0].hi, bounds[1].hi]), window.window_place([1.0, 0.5]));
    assert_close(
        &window.study().record.domain.bounds.iter().map(|range| range.hi).collect::<Vec<_>>(),
        &[1.0, 0.5],
        0.1,
    );
}

#[test]
fn sliding_m_down_loses_the_minimum() {
    let mut window = at_iteration("m-too-small", 3);
    window.click("Settings");
    window.click("Auto");
    assert!(window.says("Fully proved") && (window.study().best().x[0] - 2.6).abs() < 0.1);
    let slider = window.0.get_by_label("Slide M").rect();
    window.drag(slider.center(), slider.lerp_inside(vec2(0.15, 0.5)));
    assert!(!window.says("Fully proved") && window.says("is too small") && window.study().best().x[0] < 0.0);
    assert_eq!(window.position(), Position::end_of(3));
}

#[test]
fn a_tile_that_is_clicked_off_loses_the_answer() {
    let mut window = Driver::lesson("tiles");
    let best = window.study().best();
    window.click("Settings");
    window.click("Choose tiles");
    window.click_at(window.window_place([best.x[0], best.x[1]]));
    assert!(window.study().best().f > best.f && !window.study().record.domain.contains(best.x));
    window.click_at(window.window_place([best.x[0], best.x[1]]));
    assert_eq!(window.study().best(), best);
}

#[test]
fn the_slice_and_the_axes_of_higher_dimensions_can_be_chosen() {
    let mut window = Driver::lesson("three-variables");
    window.click_at(window.0.get_by_label("Slice").rect().right_center() - vec2(1.0, 0.0));
    assert!(window.draws_text("Slice z = 1"));
    let mut window = Driver::lesson("four-variables");
    window.click("Variable up");
    window.click("w");
    assert!(window.draws_text("Slice y = −0.2, z = 0.1"));
}

#[test]
fn another_method_can_be_chosen_compared_and_polished() {
    let mut window = Driver::lesson("root-finding");
    window.type_formula("|x - 1| + sin(4x)/2");
    window.click("Settings");
    window.click("Method");
    window.click("Basso");
    window.0.set_size(vec2(1280.0, 1000.0));
    window.click("Compare");
    window.click("Deepest first");
    window.click("More");
    window.click("Local finish");
    window.press(Key::End);
    assert!(window.draws_text("basso, M") && window.draws_text("deepest, M") && window.says("The local finish"));
}

#[test]
fn presenter_mode_shows_only_the_picture_the_caption_and_the_count() {
    let mut window = at_iteration("wood-example-2", 7);
    window.press(Key::F5);
    window.press(Key::PageDown);
    assert!(window.says("Iteration 8: reduction") && window.says("8 / 19") && !window.says("Formula"));
    assert!(window.app().canvas.picture.placement.scale > 1.25);
    window.press(Key::Escape);
    assert!(window.says("Formula"));
}

#[test]
fn themes_layers_and_help() {
    let mut window = at_iteration("wells", 2);
    window.pick("View", "Dark");
    assert!(window.figure().background.unwrap().rgb[0] < 40);
    window.click("View");
    window.click("Landscape");
    assert!(!window.figure().shapes.iter().any(|shape| matches!(shape, Drawn::Ground(_))));
    window.press(Key::Escape);
    window.press(Key::F1);
    assert!(window.says("Two facts") && window.says("play or pause"));
    window.press(Key::Escape);
    assert!(!window.says("Two facts"));
}

#[test]
fn every_lesson_opens_from_the_menu_with_all_its_glyphs() {
    let mut window = Driver::start(None, None);
    for builtin in builtin::all() {
        window.click("Lessons");
        window.click(&builtin.lesson.title);
        let unbroken = |notes: String, sign: &str| notes.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}"));
        let notes = ["=", "≥", "≤"].into_iter().fold(builtin.lesson.notes.clone(), unbroken);
        assert!(window.study().problem == builtin.lesson.problem && window.says(&notes), "{}", builtin.lesson.title);
        window.press(Key::End);
    }
}
