//! The window as a student meets it: pictures first, and wells that are seen to go.

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use multibisect::Acceleration;
use multibisect::internals::*;

use super::driver::Driver;

#[test]
fn the_pictures_have_most_of_a_small_window() {
    let window = Driver::start(None, None);
    assert!(window.0.get_by_label("Figure").rect().area() >= 0.7 * 1280.0 * 720.0);
    let kinds: Vec<PaneKind> = window.figure().panes.iter().map(|pane| pane.kind).collect();
    assert!(matches!(kinds[..], [PaneKind::Flat(_), PaneKind::Section, PaneKind::Wells(7)]));
}

#[test]
fn next_well_goes_from_loss_to_loss_and_each_is_named() {
    let mut window = Driver::lesson("wells");
    for left in (1..7).rev() {
        if left % 2 == 0 {
            window.click("Next well")
        } else {
            window.press(Key::N)
        }
        assert!(window.draws_text(&format!("Wells left: {left} of 7")) && window.says("Why well "));
    }
    let last = window.position();
    window.press(Key::N);
    assert_eq!(window.position(), last);
}

#[test]
fn a_click_on_a_well_shows_why_it_went_or_what_it_would_take() {
    let mut window = Driver::lesson("wells");
    let wells = window.study().minima.clone().unwrap().found;
    let click = |window: &mut Driver, rank: usize| {
        window.click_at(window.window_place([0, 1].map(|axis| wells[rank].at.x[axis])))
    };
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    let here = window.position();
    click(&mut window, 1);
    assert!(window.says("Why well B is still there") && window.draws_text("B stays") && window.position() == here);
    window.press(Key::Q);
    assert!(window.draws_text("Which well goes next?"));
    window.press(Key::PageDown);
    assert!(window.draws_text(" goes: ") && window.draws_text("Wells left: 6 of 7"));
    (0..3).for_each(|_| window.press(Key::N));
    click(&mut window, 6);
    assert!(window.says("Why well G goes") && Some(window.position().iteration) == wells[6].eliminated_at);
    window.press(Key::ArrowRight);
    assert!(!window.says("Why well"));
}

#[test]
fn a_ball_is_dropped_with_a_click() {
    let mut window = Driver::lesson("wells");
    window.click("Settings");
    window.click("Compare");
    window.click("Downhill");
    let figure = window.figure();
    let PaneKind::Flat(viewport) = figure.panes.iter().find(|pane| pane.is_rival).unwrap().kind else {
        panic!("no map")
    };
    // The highest well is at (1.3, 1.3).
    let at = window.app().canvas.picture.placement.to_window(viewport.place(glam::DVec2::new(1.8, 1.2)).as_vec2());
    window.click_at(at);
    crate::support::assert_close(&window.study().rival.as_ref().unwrap().best().unwrap().x, &[1.3, 1.3], 1e-3);
    assert!(window.draws_text("Downhill is stuck at 1.2"));
    window.click("Show every start");
    assert!(window.draws_text("% of starts"));
}

#[test]
fn a_well_that_is_pointed_at_lights_up_in_every_view_and_keeps_its_future() {
    let mut window = Driver::lesson("wells");
    let rings = |window: &Driver| {
        window
            .figure()
            .shapes
            .iter()
            .filter(|shape| matches!(shape, Drawn::Ring { radius, .. } if *radius > 10.0))
            .count()
    };
    assert_eq!(rings(&window), 0);
    window.0.hover_at(window.window_place([0.1, -1.6]));
    window.settle();
    assert_eq!(rings(&window), 3);
    assert!(window.says("Well A: 0 at (0.1, −1.6)") && !window.says("ruled out in"));
}

#[test]
fn a_typed_function_leaves_the_lessons_domain_and_chooses_its_own_steps() {
    let mut window = Driver::lesson("wells");
    window.type_formula("sin 2x sin 2y + (x^2+y^2)/20");
    assert!(matches!(window.study().problem.shape, Shape::Box(_)) && !window.study().problem.drop_nested);
    assert_eq!(window.study().problem.acceleration, Acceleration::Legible);
    assert!(window.study().starts_with_local_bounds() && window.says("pile up"));
    window.click("Paper's steps");
    assert!(!window.study().record.iterations[1].accelerated && window.says("one M for the whole domain"));

    let mut window = Driver::lesson("wood-example-2");
    window.type_formula("-exp(-x^2) sin x + 2|y|");
    assert_eq!(window.study().problem.shape, builtin::named("wood-example-2").unwrap().problem.shape);
}

#[test]
fn a_domain_with_no_well_to_lose_says_so_and_can_be_widened() {
    let mut window = Driver::lesson("first-curve");
    window.type_formula("x^2/400 - cos(x/3)");
    assert!(window.draws_text("none to lose"));
    window.click("Widen to find wells");
    assert!(window.draws_text("Wells left") && window.says("Next well"));
}

#[test]
fn what_is_to_come_is_hidden_until_asked_for() {
    let mut window = Driver::lesson("wood-example-2");
    window.click("Table");
    (0..3).for_each(|_| window.chord(Modifiers::SHIFT, Key::ArrowRight));
    window.press(Key::ArrowRight);
    assert!(window.says("Row 2: R 9") && window.says("Row 3") && !window.says("Row 3:") && !window.says("Row 4"));
    window.pick("View", "Show the whole run");
    assert!(window.says("Row 4: R 48"));
}

#[test]
fn open_panels_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Driver::start(Some(builtin::opening()), Some(folder.path().to_owned()));
    ["Settings", "Plot", "Inspector"].into_iter().for_each(|panel| window.click(panel));
    drop(window);
    let open = Driver::start(None, Some(folder.path().to_owned())).app().open;
    assert!(open.settings && open.plot && open.inspector && !open.table);
}

#[test]
fn the_sections_line_can_be_dragged_and_a_double_click_hands_it_back_without_inspecting() {
    let mut window = Driver::lesson("wells");
    (0..3).for_each(|_| window.press(Key::ArrowRight));
    window.0.hover_at(window.window_place([2.0, 2.0]));
    window.settle();
    let grip = window.figure().spots.into_iter().find(|spot| matches!(spot.target, Target::Section(..))).unwrap();
    let from = window.app().canvas.picture.placement.to_window(grip.at);
    window.drag(from, from + vec2(0.0, -60.0));
    window.release(from + vec2(0.0, -60.0));
    assert!(window.app().session.lesson.view.section.is_some() && window.app().session.lesson.view.camera.is_none());

    window.0.run_steps(8);
    let (pos, button, modifiers) = (window.window_place([0.5, -1.0]), egui::PointerButton::Primary, Modifiers::NONE);
    for _ in 0..2 {
        window.0.input_mut().events.push(egui::Event::PointerMoved(pos));
        window.0.input_mut().events.extend([true, false].map(|pressed| egui::Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        }));
        window.0.step();
    }
    window.settle();
    let app = window.app();
    assert!(app.session.lesson.view.section.is_none() && app.session.selected.is_none() && !app.open.inspector);
}
