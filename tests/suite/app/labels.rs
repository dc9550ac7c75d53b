//! Labels with arrows, made and changed on the picture.

use std::fs;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use multibisect::internals::callout::{Anchor, Callout, Landmark};
use multibisect::internals::*;
use tempfile::tempdir;

use super::driver::Driver;
use crate::support::*;

fn callouts(window: &Driver) -> Vec<Callout> {
    window.app().session.lesson.callouts.clone()
}

fn add(window: &mut Driver, pos: Pos2, text: &str) {
    window.0.hover_at(pos);
    window.settle();
    for pressed in [true, false] {
        window.0.event(Event::PointerButton {
            pos,
            button: PointerButton::Secondary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    window.settle();
    window.type_text(text);
    window.press(Key::Enter);
}

/// The middle of the first label, and what it points at.
fn ends(window: &Driver) -> [Pos2; 2] {
    let label = window.figure().labels[0];
    [label.plate.centre(), label.target.unwrap()].map(|at| window.app().canvas.picture.placement.to_window(at))
}

fn labelled() -> Driver {
    let mut window = Driver::start(Some(Lesson { position: Some(Position::end_of(1)), ..builtin::opening() }), None);
    let well = window.study().minima.as_ref().unwrap().found[1].at.x;
    let place = window.window_place([well[0], well[1]]);
    add(&mut window, place + vec2(3.0, 2.0), "Why this one?");
    assert!(ends(&window)[1].distance(place) < 0.5);
    window
}

#[test]
fn a_label_is_added_dragged_repointed_reworded_and_deleted() {
    let mut window = labelled();
    assert!(callouts(&window)[0].at == Anchor::Well(1) && window.draws_text("Why this one?"));

    let [plate, target] = ends(&window);
    let moved = plate + vec2(-20.0, 35.0);
    window.drag(plate, moved);
    window.release(moved);
    assert!(ends(&window)[0].distance(moved) < 1.0 && ends(&window)[1] == target);

    let place = window.window_place([2.2, -2.2]);
    window.drag(target + 12.0 * (moved - target).normalized(), place);
    window.release(place);
    let Anchor::Place(at) = callouts(&window)[0].at else { panic!("it does not point at a place") };
    assert_close(&at, &[2.2, -2.2], 0.02);
    assert!(ends(&window)[0].distance(moved) < 2.0 && window.app().session.lesson.view.camera.is_none());

    window.click_at(moved);
    window.type_text("Lowest so far");
    window.click("What it points at");
    window.click("The best point");
    window.press(Key::Escape);
    assert!(callouts(&window)[0].at == Anchor::Named(Landmark::Best) && window.draws_text("Lowest so far"));

    window.click_at(ends(&window)[0]);
    window.click("Delete the label");
    assert!(callouts(&window).is_empty() && !window.draws_text("Lowest so far"));
    window.chord(Modifiers::COMMAND, Key::Z);
    assert!(window.draws_text("Lowest so far"));
}

#[test]
fn a_label_left_empty_is_dropped_and_one_with_words_is_not_lost_unasked() {
    let mut window = Driver::lesson("first-curve");
    window.press(Key::L);
    window.press(Key::Escape);
    assert!(callouts(&window).is_empty());
    window.pick("View", "Add a label");
    window.type_text("Here");
    window.press(Key::Enter);
    window.pick("Lessons", "M too small");
    assert_eq!(callouts(&window)[0].text, "Here");
}

#[test]
fn a_label_goes_into_an_export_and_comes_back_with_it() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("step.svg");
    let mut window = labelled();
    window.press(Key::ArrowRight);
    window.chord(Modifiers::COMMAND, Key::E);
    window.fill("File path", path.to_str().unwrap());
    window.click("Save");
    assert!(fs::read_to_string(&path).unwrap().contains(">Why this one?</text>"));
    assert_eq!(load(&path).unwrap().callouts, callouts(&window));
}
