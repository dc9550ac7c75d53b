//! The tour, the clicker, and building a lecture.

use egui::{Key, Modifiers};
use multibisect::internals::*;
use tempfile::tempdir;

use super::driver::Driver;
use crate::support::with_minima;

fn place(window: &Driver) -> (Option<usize>, Position) {
    (window.app().talk.current, window.position())
}

#[test]
fn the_tour_opens_on_the_first_launch_only_and_can_be_skipped_at_once() {
    let folder = tempdir().unwrap();
    let mut window = Driver::start(None, Some(folder.path().to_owned()));
    assert!(window.says("Skip the tour") && window.draws_text("Find this"));
    window.press(Key::Escape);
    assert_eq!(window.app().session.lesson, builtin::opening());
    drop(window);
    assert!(!Driver::start(None, Some(folder.path().to_owned())).says("Skip the tour"));
}

#[test]
fn why_takes_at_most_twenty_presses_and_ends_with_an_answer() {
    let mut window = Driver::open(Some(lectures::named("why").unwrap()), None);
    assert!(window.draws_text("Downhill is stuck"));
    (0..20).for_each(|_| window.press(Key::PageDown));
    assert!(window.says("Why well F goes"));
    window.press(Key::PageUp);
    assert!(window.draws_text("Which well goes next?"));
}

#[test]
fn the_tour_ends_in_the_formula_and_typing_ends_it_early() {
    let tour = || Driver::open(Some(Document::Lecture(lectures::tour().clone())), None);
    let mut window = tour();
    (0..16).for_each(|_| window.press(Key::ArrowRight));
    window.type_text("sin 3x + x/4");
    assert!(window.study().n() == 1 && window.draws_text("Wells left"));

    let mut window = tour();
    window.press(Key::ArrowRight);
    window.type_formula("sin 3x + x/4");
    assert!(!window.says("Skip the tour") && window.app().session.lesson.view == View::default());
}

#[test]
fn the_clicker_goes_through_a_whole_lecture_and_back() {
    let Ok(Document::Lecture(lecture)) = lectures::named("ten-minutes") else { panic!("not a lecture") };
    let presses = lecture.slides.iter().enumerate().flat_map(|(index, slide)| {
        slide.positions(&with_minima(&slide.lesson.problem)).into_iter().map(move |at| (Some(index), at))
    });
    let presses: Vec<_> = presses.collect();
    let mut window = Driver::open(Some(Document::Lecture(lecture)), None);
    window.press(Key::F5);
    for expected in &presses {
        assert_eq!(place(&window), *expected);
        // The next slide's run is ready, so one frame is enough to show it.
        window.0.key_press(Key::PageDown);
        window.0.step();
        assert_eq!(window.study().problem, window.app().session.lesson.problem);
        window.settle();
    }
    for expected in presses.iter().rev() {
        assert_eq!(place(&window), *expected);
        window.press(Key::PageUp);
    }
}

#[test]
fn the_clicker_works_from_the_formula_and_the_screen_can_be_blanked() {
    let mut window = Driver::lesson("wells");
    window.chord(Modifiers::COMMAND, Key::L);
    window.press(Key::PageDown);
    assert_eq!(window.position(), Position::end_of(0));
    window.press(Key::Escape);
    window.press(Key::F5);
    for key in [Key::B, Key::Period] {
        window.press(key);
        assert!(!window.says("Figure"));
        window.press(Key::PageDown);
        assert!(window.says("Figure") && window.position() == Position::end_of(0));
    }
}

#[test]
fn a_lecture_is_built_reordered_renamed_and_saved() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut window = Driver::lesson("first-curve");
    window.press(Key::ArrowRight);
    window.pick("File", "Add this as a slide");
    for title in ["M too small", "Basso's method"] {
        window.pick("Lessons", title);
        window.click("Add this as a slide");
    }
    window.click("Move up slide 3");
    window.click("Go to slide 3");
    window.click("Delete slide 3");
    window.click("Go to slide 1");
    window.fill("Title of slide 1", "Opening");
    window.fill("Presses on slide 1", "2");
    window.chord(Modifiers::COMMAND, Key::Q);
    assert!(window.says("Your lecture is not saved"));
    window.click("Cancel");
    window.click("Save");
    window.fill("File path", path.to_str().unwrap());
    window.press(Key::Enter);
    let Ok(Document::Lecture(saved)) = Document::load(&path) else { panic!("not a lecture") };
    assert_eq!(
        saved.slides.iter().map(|slide| slide.lesson.title.as_str()).collect::<Vec<_>>(),
        ["Opening", "Basso's method"]
    );
    assert_eq!(
        (saved.slides[0].steps, saved.slides[0].lesson.position),
        (Some(2), Some(Position::new(0, Stage::Vertices)))
    );
}

#[test]
fn in_a_turn_the_class_clicks_in_the_dark_until_the_gap_is_closed() {
    let mut window = Driver::lesson("first-curve");
    window.pick("Lessons", "Your turn");
    assert!(!window.draws_text("Wells left"));
    window.click_at(window.window_place([4.0, 0.0]));
    assert!(window.study().record.last() == 1 && window.says("a new best value"));
    window.click("Take back");
    assert_eq!(window.study().record.last(), 0);
    window.click("Reveal");
    assert!(window.draws_text("Wells left") && window.says("the method takes"));
    window.click("Reveal");
    while window.study().record.status != Some(multibisect::Status::Converged) {
        let (study, made) = (window.study(), window.study().record.last());
        assert!(made < 30 && !window.draws_text("Wells left"));
        let deepest =
            study.record.system(made).map(|id| study.record.apex(id)).min_by(|a, b| a.f.total_cmp(&b.f)).unwrap();
        window.click_at(window.window_place([deepest.x[0], 0.0]));
        assert_eq!(window.study().record.last(), made + 1);
    }
    assert!(window.says("You closed the gap") && window.draws_text("Wells left"));

    window.pick("Mystery function", "Of two variables");
    assert!(window.study().n() == 2 && window.says("f is a mystery") && !window.says("Formula"));
}
