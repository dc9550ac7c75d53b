//! Lecture files, and the decks made of them.

use std::fs;

use multibisect::internals::*;
use tempfile::tempdir;

use crate::support::*;

const WEEK_6: &str = r#"format = 2
title = "Week 6"

[[slide]]
lesson = "first-curve"
steps = 4

[[slide]]
title = "Two variables"
notes = "Which well goes first?"
steps = 2
[slide.problem]
function = "sin x sin y + (x^2 + y^2)/20"
box = [[-5, 5], [-5, 5]]
"#;

fn lecture(source: &str) -> Result<Lecture, String> {
    match Document::from_toml(source)? {
        Document::Lecture(lecture) => Ok(lecture),
        Document::Lesson(_) => panic!("read as a lesson"),
    }
}

#[test]
fn a_deck_has_a_page_for_each_press_and_a_slide_can_be_taken_alone() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("week.toml"), WEEK_6).unwrap();
    assert_eq!(
        run_in(folder.path(), &["export", "week.toml", "--deck", "--size", "640x360", "-o", "deck.pdf"]).code,
        0
    );
    assert!(String::from_utf8_lossy(&fs::read(folder.path().join("deck.pdf")).unwrap()).contains("/Count 8"));
    assert_eq!(run_in(folder.path(), &["solve", "week.toml", "--slide", "2", "--format", "json"]).json()["n"], 2);
    let missing = run_in(folder.path(), &["solve", "week.toml", "--slide", "3"]);
    assert!(missing.code == 2 && missing.err.contains("slides 1 to 2"));
    assert_eq!(run_in(folder.path(), &["export", "week.toml", "--deck", "-o", "deck.png"]).code, 2);
}

#[test]
fn a_slides_own_tables_override_its_lesson_key_by_key() {
    let source = "format = 2\n[[slide]]\nlesson = 'wood-example-2'\n[slide.Problem]\nbox = [[0, 1], [0, 2]]\n[slide.settings]\nM = 3\neps = 0.1";
    let (slide, base) = (lecture(source).unwrap().slides.remove(0), builtin::named("wood-example-2").unwrap());
    let shape = Shape::Box(vec![Interval::new(0.0, 1.0), Interval::new(0.0, 2.0)]);
    assert_eq!(
        slide.lesson,
        Lesson { problem: Problem { shape, slope: Some(3.0), eps: Some(0.1), ..base.problem.clone() }, ..base }
    );
}

#[test]
fn every_error_names_its_slide_and_its_line() {
    let cases = [
        ("first-curve", "frist-curve", "slide 1, line 5"),
        ("steps = 4", "steps = -4", "slide 1, line 6"),
        ("steps = 2", "stesp = 2", "slide 2, line 11"),
        ("steps = 2", "steps = ", "slide 2, line 11"),
        ("function =", "fuction =", "slide 2, line 13"),
        ("sin x sin y", "sin(x sin y", "slide 2, line 13"),
        ("[[-5, 5], [-5, 5]]", "[[-5, 5], [-5]]", "slide 2, line 14"),
        ("[[-5, 5], [-5, 5]]", "[[-5, 5], [5, -5]]", "slide 2, line "),
        ("format = 2", "format = 1", "line 1"),
        ("format = 2", "format = 4", "newer"),
    ];
    for (old, new, place) in cases {
        let error = lecture(&WEEK_6.replacen(old, new, 1)).unwrap_err();
        assert!(error.contains(place), "{new}: {error}");
    }
    let many = format!("format = 2\n{}", "[[slide]]\nlesson = 'wells'\n".repeat(201));
    assert!(lecture(&many).unwrap_err().contains("at most 200 slides"));
}

#[test]
fn what_is_written_reads_back() {
    let mut awkward = lecture(WEEK_6).unwrap();
    awkward.slides[0].lesson.notes = "[[slide]]\n[problem]\n\"\"\" '".to_owned();
    for original in lectures::all().iter().map(|builtin| &builtin.lecture).chain([&awkward]) {
        assert_eq!(&lecture(&original.to_toml()).unwrap(), original);
    }
}

#[test]
fn the_tour_takes_fifteen_presses_and_every_label_finds_what_it_points_at() {
    let mut presses = 0;
    for slide in &lectures::tour().slides {
        let (lesson, study) = (&slide.lesson, with_minima(&slide.lesson.problem));
        presses += slide.positions(&study).len();
        let moment = Moment::new(&study, slide.positions(&study)[0], [0, 1], lesson.step);
        let page = Page { callouts: &lesson.callouts, ..Page::still(&study, &moment, lesson.view, Theme::Light) };
        let figure = page.draw(glam::Vec2::new(1200.0, 620.0), &mut Immediate::default());
        let words: Vec<&str> = figure
            .shapes
            .iter()
            .filter_map(|shape| if let Drawn::Text(text) = shape { Some(text.text.as_str()) } else { None })
            .collect();
        assert!(
            !lesson.callouts.is_empty()
                && lesson.callouts.iter().all(|callout| words.join(" ").contains(&callout.text))
                && figure.labels.iter().all(|label| label.target.is_some()),
            "{}",
            lesson.title
        );
    }
    assert!(presses - 1 <= 15);
}
