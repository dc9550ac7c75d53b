//! The window: exporting, saving, opening and remembering.

use std::fs;

use egui::{Key, Modifiers};
use multibisect::internals::*;
use tempfile::tempdir;

use super::driver::Driver;

fn write_notes(window: &mut Driver, notes: &str) {
    if !window.app().open.settings {
        window.click("Settings");
    }
    window.click("Edit notes");
    window.chord(Modifiers::COMMAND, Key::A);
    window.type_text(notes);
    window.click("Done");
}

#[test]
fn an_exported_picture_brings_its_step_back_when_dropped() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("step.png");
    let mut window = Driver::lesson("wood-example-2");
    (0..6).for_each(|_| window.press(Key::ArrowRight));
    window.pick("View", "Hold the camera on the whole domain");
    let figure = window.figure();
    window.chord(Modifiers::COMMAND, Key::E);
    assert!(window.says("Preview"));
    window.fill("File path", path.to_str().unwrap());
    window.fill("Sides", "640x360");
    window.click("Save");
    assert!(window.says(&format!("Saved {}", path.display())));

    let mut other = Driver::lesson("first-curve");
    other.drop_file(&path);
    assert!(other.figure() == figure);
}

#[test]
fn an_export_asks_before_it_overwrites_and_reports_a_missing_folder() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("run-001.svg");
    fs::write(&path, "old").unwrap();
    let mut window = Driver::lesson("wood-example-1");
    window.click("Export");
    window.fill("File path", folder.path().join("run.svg").to_str().unwrap());
    ["All", "Save", "Keep"].into_iter().for_each(|label| window.click(label));
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()), ("old", 1));
    ["Save", "Replace"].into_iter().for_each(|label| window.click(label));
    assert!(fs::read_to_string(&path).unwrap().contains("<svg") && window.says("and 1 more"));

    ["CSV", "Save"].into_iter().for_each(|label| window.click(label));
    assert_eq!(fs::read_to_string(folder.path().join("run.csv")).unwrap().lines().count(), 3);
    window.fill("File path", folder.path().join("missing/run.tex").to_str().unwrap());
    window.press(Key::Enter);
    assert!(window.says("does not exist"));
}

#[test]
fn a_long_export_can_be_cancelled_and_leaves_no_file() {
    let folder = tempdir().unwrap();
    let mut window = Driver::lesson("mladineo");
    window.click("Export");
    window.fill("File path", folder.path().join("run.gif").to_str().unwrap());
    window.0.key_press(Key::Enter);
    window.0.run_steps(3);
    window.click("Cancel");
    assert!(window.says("was cancelled") && !folder.path().join("run.gif").exists());
}

#[test]
fn a_copy_says_whether_it_worked() {
    let mut window = Driver::lesson("first-curve");
    window.0.state_mut().clipboard =
        |_, rgba| if rgba.len() == 4 * 1920 * 1080 { Ok(()) } else { Err("the wrong size".to_owned()) };
    window.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::C);
    assert!(window.says("is on the clipboard"));
    window.0.state_mut().clipboard = |_, _| Err("no clipboard".to_owned());
    window.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::C);
    assert!(window.says("could not be copied") && window.says("no clipboard"));
}

#[test]
fn unsaved_notes_are_not_dropped_without_asking() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut window = Driver::lesson("first-curve");
    write_notes(&mut window, "Ask why R & E differ");
    ["Lessons", "M too small", "Cancel"].into_iter().for_each(|label| window.click(label));
    assert!(window.says("Ask why R & E differ"));
    ["Lessons", "M too small", "Save…"].into_iter().for_each(|label| window.click(label));
    window.fill("File path", path.to_str().unwrap());
    window.click("Save");
    assert_eq!(window.app().session.lesson.title, "M too small");

    window.chord(Modifiers::COMMAND, Key::O);
    window.fill("File path", path.to_str().unwrap());
    window.press(Key::Enter);
    assert!(window.says("Ask why R & E differ"));
}

#[test]
fn a_bad_file_is_explained_and_the_lesson_stays() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("new.toml");
    fs::write(&path, "format = 7").unwrap();
    let mut window = Driver::lesson("first-curve");
    window.drop_file(&path);
    assert!(window.says("format 7") && window.says("A first curve"));
}

#[test]
fn the_window_reopens_where_it_was_left() {
    let folder = tempdir().unwrap();
    let start = |lesson| Driver::start(lesson, Some(folder.path().to_owned()));
    let mut window = start(builtin::named("first-curve").ok());
    write_notes(&mut window, "Mine");
    window.pick("View", "Dark");
    window.press(Key::End);
    let figure = window.figure();
    drop(window);
    let window = start(None);
    assert!(window.figure() == figure && window.says("Mine") && window.app().session.has_unsaved_words());
    drop(window);
    // Another lesson on the command line must not overwrite them either.
    drop(start(Some(builtin::opening())));
    assert_eq!(load(&folder.path().join("recovered-1.toml")).unwrap().notes, "Mine");
}

#[test]
fn settings_of_format_1_open_and_damaged_ones_do_not_stop_the_start() {
    let folder = tempdir().unwrap();
    fs::write(
        folder.path().join("settings.toml"),
        "format = 1\ndark = true\nanimate = false\nspeed = 4.0\nfolder = \"\"\nunsaved_notes = false\n",
    )
    .unwrap();
    let window = Driver::start(None, Some(folder.path().to_owned()));
    assert_eq!(
        (window.app().theme, window.app().player.animates, window.app().player.speed),
        (Theme::Dark, false, 4.0)
    );
    drop(window);

    ["settings.toml", "last-lesson.toml"]
        .iter()
        .for_each(|name| fs::write(folder.path().join(name), b"\xff\x00speed = [").unwrap());
    let window = Driver::start(None, Some(folder.path().to_owned()));
    assert!(window.study().problem == builtin::opening().problem && window.says("could not be read"));
}

#[test]
fn settings_and_the_last_lesson_of_an_earlier_release_are_taken_up() {
    let releases = [("release-0.1", Theme::Dark, false, 2), ("release-0.1-format-2", Theme::Light, true, 0)];
    for (release, theme, animates, iteration) in releases {
        let (folder, saved) = (tempdir().unwrap(), crate::support::data_path(release).join("remembered"));
        for name in ["settings.toml", "last-lesson.toml"] {
            fs::copy(saved.join(name), folder.path().join(name)).unwrap();
        }
        let window = Driver::start(None, Some(folder.path().to_owned()));
        let app = window.app();
        assert_eq!((app.theme, app.player.animates), (theme, animates));
        assert_eq!(app.session.lesson, load(&saved.join("last-lesson.toml")).unwrap());
        assert_eq!(window.position(), Position::end_of(iteration));
    }
}
