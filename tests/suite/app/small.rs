//! The window at a phone's size, and a run that is stopped.

use egui::{Key, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use multibisect::Acceleration;
use multibisect::internals::*;

use super::driver::Driver;
use crate::support::on_box;

const PHONE: egui::Vec2 = vec2(375.0, 700.0);

fn on_a_phone(name: &str) -> Driver {
    let mut window = Driver::open(lectures::named(name).ok(), None);
    window.0.set_size(PHONE);
    window.settle();
    window
}

#[track_caller]
fn assert_all_fits(window: &Driver) {
    for node in window.0.query_all_by(|node| node.label().is_some() && node.bounding_box().is_some()) {
        let (rect, name) = (node.rect(), node.accesskit_node().label());
        assert!(rect.left() >= -1.0 && rect.right() <= PHONE.x + 1.0, "{name:?} is at {rect:?}");
    }
}

#[test]
fn every_control_fits_a_phone_and_the_picture_keeps_its_share() {
    for name in ["start-here", "ten-minutes", "wells", "three-variables", "root-finding"] {
        let window = on_a_phone(name);
        assert_all_fits(&window);
        assert!(window.0.get_by_label("Figure").rect().height() > 0.4 * PHONE.y, "{name}");
    }
    for control in ["Lessons", "File", "View", "Settings", "Table", "Export", "Help", "Present"] {
        let mut window = on_a_phone("wells");
        window.click(control);
        assert_all_fits(&window);
    }
}

#[test]
fn a_phone_shows_one_panel_at_a_time_below_the_picture() {
    let mut window = on_a_phone("wells");
    window.click("Settings");
    assert!(window.0.get_by_label("Edit notes").rect().top() > window.0.get_by_label("Figure").rect().bottom());
    window.click("Table");
    assert!(window.app().open.table && !window.says("Edit notes"));
}

#[test]
fn a_run_that_is_stopped_stays_as_far_as_it_came_and_claims_nothing() {
    let mut window = Driver::lesson("first-curve");
    let problem = Problem {
        acceleration: Acceleration::Off,
        eps: Some(1e-12),
        max_simplexes: Some(100_000_000),
        ..on_box("x^2 + y^2 + sum(sin(k x)/k^3, k, 1, 150)/1000", "-1:2,-1:2")
    };
    window.0.state_mut().commands.push(Command::Open(Box::new(Lesson::new(problem.clone()))));
    while !(window.study().problem == problem && window.says("Solving")) {
        window.0.step();
    }
    window.click("Stop");
    assert!(window.says("Stopped before the end") && window.study().record.status.is_none() && !window.says("proved"));
    window.press(Key::End);
    assert_eq!(window.position().iteration, window.study().record.last());
    window.0.get_by_label("Run again").click();
    window.0.run_steps(3);
    assert!(window.app().session.is_running());
    window.press(Key::Escape);
    window.type_formula("(x - 1)^2");
    assert!(window.says("Fully proved") && !window.says("Stopped before"));
}
