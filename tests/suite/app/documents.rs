//! A lecture as a document: edited in place, undone, saved, and still there after a restart.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers, vec2};
use multibisect::internals::*;
use tempfile::tempdir;

use super::driver::Driver;

fn lecture(window: &Driver) -> Lecture {
    window.app().talk.lecture.clone()
}

fn functions(window: &Driver) -> Vec<String> {
    lecture(window).slides.iter().map(|slide| slide.lesson.problem.goal.text().to_owned()).collect()
}

/// Three slides, each with its own function, title and notes. The last is selected.
fn prepared(store: Option<&Path>) -> Driver {
    let mut window = Driver::start(builtin::named("first-curve").ok(), store.map(Path::to_owned));
    for (number, function) in (1..).zip(["sin 3x + x/4", "x^2 + cos 5x", "|x| + |y - 1|"]) {
        window.chord(Modifiers::COMMAND, Key::M);
        window.type_formula(function);
        window.fill(&format!("Title of slide {number}"), &format!("Title {number}"));
        window.fill(&format!("Notes of slide {number}"), &format!("Notes {number}"));
        window.press(Key::Escape);
    }
    window
}

fn save_as(window: &mut Driver, path: &Path) {
    window.chord(Modifiers::COMMAND, Key::S);
    window.fill("File path", path.to_str().unwrap());
    window.press(Key::Enter);
}

#[test]
fn each_slide_keeps_what_was_typed_on_it_and_passes_nothing_on() {
    let mut window = prepared(None);
    window.click("Go to slide 2");
    window.type_formula("x^4 - x");
    window.pick("View", "Wells");
    window.fill("Presses on slide 2", "3");
    window.click("New slide");
    assert_eq!(functions(&window), ["sin 3x + x/4", "x^4 - x", "x^4 - x", "|x| + |y - 1|"]);
    let slides = lecture(&window).slides;
    assert_eq!(
        slides.iter().map(|slide| &*slide.lesson.notes).collect::<Vec<_>>(),
        ["Notes 1", "Notes 2", "", "Notes 3"]
    );
    assert_eq!(
        (slides[1].steps, slides[1].lesson.view.kind, slides[0].lesson.view.kind),
        (Some(3), Some(ViewKind::Wells), None)
    );
}

#[test]
fn stepping_through_a_slide_is_no_edit_until_it_is_made_to_start_or_end_there() {
    let mut window = prepared(None);
    window.click("Go to slide 1");
    let before = lecture(&window);
    (0..2).for_each(|_| window.press(Key::ArrowRight));
    assert_eq!(lecture(&window), before);
    window.click("Start here");
    (0..3).for_each(|_| window.press(Key::ArrowRight));
    window.click("End here");
    let slide = &lecture(&window).slides[0];
    assert_eq!((slide.lesson.position, slide.steps), (Some(Position::end_of(1)), Some(3)));
    window.press(Key::ArrowRight);
    assert_eq!(window.app().talk.current, Some(1));
}

#[test]
fn every_edit_is_undone_and_redone_in_order_on_its_own_slide() {
    let mut window = prepared(None);
    let edits: [fn(&mut Driver); 7] = [
        |window| window.click("Duplicate slide 3"),
        |window| window.type_formula("x^2 + y^2"),
        |window| window.click("Move up slide 4"),
        |window| {
            window.click("Go to slide 1");
            window.click("Delete slide 1");
        },
        |window| {
            window.fill("Notes of slide 1", "Other notes");
            window.press(Key::Escape);
        },
        |window| {
            let from = window.window_place([1.0, 5.0]);
            window.drag(from, from + vec2(40.0, 0.0));
            window.release(from + vec2(40.0, 0.0));
        },
        |window| window.pick("View", "Legend"),
    ];
    let mut states = vec![lecture(&window)];
    for edit in edits {
        edit(&mut window);
        assert_ne!(states.last(), Some(&lecture(&window)));
        states.push(lecture(&window));
    }
    window.click("Go to slide 3");
    for (key, expected) in
        states.iter().rev().skip(1).map(|state| (Key::Z, state)).chain(states[1..].iter().map(|state| (Key::Y, state)))
    {
        window.chord(Modifiers::COMMAND, key);
        assert_eq!(&lecture(&window), expected);
        assert_eq!(window.study().problem, window.app().talk.slide().unwrap().lesson.problem);
    }
    assert_eq!(window.app().talk.current, Some(0));
}

#[test]
fn ctrl_s_saves_the_lecture_and_asks_for_a_name_only_once() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("week.toml");
    let mut window = prepared(None);
    assert!(window.says("Unsaved changes"));
    save_as(&mut window, &path);
    assert!(window.says("Saved in week.toml"));
    window.type_formula("cos x");
    assert!(window.says("Unsaved changes"));
    window.chord(Modifiers::COMMAND, Key::S);
    assert_eq!(Document::load(&path), Ok(Document::Lecture(lecture(&window))));
    assert!(!window.says("Unsaved changes") && functions(&window)[2] == "cos x");
}

#[test]
fn a_slide_with_an_error_is_saved_and_opens_again_to_be_mended() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("week.toml");
    let mut window = prepared(None);
    window.type_formula("sin(");
    save_as(&mut window, &path);
    assert!(window.says("a slide cannot be run: slide 3"));
    let mut other = Driver::lesson("wells");
    other.drop_file(&path);
    assert!(functions(&other) == functions(&window) && other.says("lide 3, line"));
}

#[test]
fn a_kill_loses_neither_the_lecture_nor_the_slide_nor_the_step() {
    let (folder, after_kill) = (tempdir().unwrap(), tempdir().unwrap());
    let mut window = prepared(Some(folder.path()));
    window.click("Go to slide 2");
    (0..3).for_each(|_| window.press(Key::ArrowRight));

    // The window stays open: what is on disk now is all that a kill would leave.
    let started = Instant::now();
    let is_written = || {
        load(&folder.path().join("last-lesson.toml")).is_ok_and(|last| last == window.app().session.lesson)
            && fs::read_to_string(folder.path().join("settings.toml")).is_ok_and(|text| text.contains("slide = 2"))
    };
    while !is_written() {
        assert!(started.elapsed() < Duration::from_secs(120), "the work was never written");
        std::thread::sleep(Duration::from_millis(20));
    }
    for name in ["last-lesson.toml", "last-lecture.toml", "settings.toml"] {
        fs::copy(folder.path().join(name), after_kill.path().join(name)).unwrap();
    }
    let again = Driver::start(None, Some(after_kill.path().to_owned()));
    assert_eq!(
        (lecture(&again), again.app().talk.current, again.position()),
        (lecture(&window), Some(1), window.position())
    );
    assert!(again.says("Unsaved changes") && again.figure() == window.figure());
}

#[test]
fn unsaved_slides_outlast_whatever_the_next_start_opens() {
    let folder = tempdir().unwrap();
    let (path, store) = (folder.path().join("week.toml"), folder.path().join("store"));
    let mut window = prepared(Some(&store));
    save_as(&mut window, &path);
    window.type_formula("cos x");
    let edited = lecture(&window);
    drop(window);

    let mut window = Driver::launch(Document::load(&path).ok(), Some(path.clone()), Some(store.clone()));
    assert!(lecture(&window) == edited && window.says("Unsaved changes"));
    window.press(Key::Home);
    drop(window);
    assert_eq!(lecture(&Driver::start(Some(builtin::opening()), Some(store.clone()))), edited);
    let window = Driver::open(lectures::named("ten-minutes").ok(), Some(store.clone()));
    assert!(window.says("had unsaved changes"));
    assert_eq!(Document::load(&store.join("recovered-1.toml")), Ok(Document::Lecture(edited)));
}

#[test]
fn a_saved_lecture_follows_its_file_and_discarded_changes_do_not_come_back() {
    let folder = tempdir().unwrap();
    let (path, store) = (folder.path().join("week.toml"), folder.path().join("store"));
    let mut window = prepared(Some(&store));
    save_as(&mut window, &path);
    window.type_formula("cos x");
    window.chord(Modifiers::COMMAND, Key::Q);
    window.click("Discard");
    drop(window);
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("Title 3", "From an editor")).unwrap();
    let window = Driver::start(None, Some(store));
    assert_eq!((&*window.app().session.lesson.title, &*functions(&window)[2]), ("From an editor", "|x| + |y - 1|"));
    assert!(!window.says("Unsaved changes"));
}

#[test]
fn presenting_shows_the_title_and_leaves_the_slides_as_they_were() {
    let mut window = prepared(None);
    let before = lecture(&window);
    window.press(Key::F5);
    window.press(Key::PageDown);
    assert!(window.draws_text("Title 3"));
    window.scroll(window.window_place([1.0, 1.0]), 100.0);
    window.settle();
    window.click("Leave the presentation");
    assert!(lecture(&window) == before && window.position() == Position::new(1, Stage::Reduced));
}

#[test]
fn a_turn_in_a_presented_lecture_is_played_revealed_and_left_with_clicker_and_mouse() {
    let mut window = prepared(None);
    window.click("Go to slide 2");
    window.pick("Lessons", "Your turn");
    window.click("Go to slide 1");
    window.fill("Presses on slide 1", "0");
    let before = lecture(&window);
    window.press(Key::F5);
    window.press(Key::PageDown);
    assert!(window.says("Your turn: click") && !window.draws_text("Wells left"));
    [1.0, -2.0].into_iter().for_each(|x| window.click_at(window.window_place([x, 0.0])));
    window.click("Take back");
    assert_eq!(window.study().record.last(), 1);
    for (key, is_revealed) in [(Key::PageDown, true), (Key::PageUp, false), (Key::PageDown, true)] {
        window.press(key);
        assert_eq!((window.draws_text("Wells left"), window.app().talk.current), (is_revealed, Some(1)));
    }
    window.click("Next step");
    window.press(Key::Escape);
    assert_eq!((window.app().talk.current, lecture(&window)), (Some(2), before));
}

#[test]
fn a_presented_turn_on_its_own_is_revealed_by_the_clicker_or_the_button() {
    let mut window = Driver::start(Some(mystery::lesson(1, 3)), None);
    window.press(Key::F5);
    window.press(Key::PageDown);
    assert!(window.draws_text("Wells left"));
    window.click("Reveal");
    assert!(!window.draws_text("Wells left"));
}
