//! What the web page needs from the rest: links, a lesson inside the page, and runs that can be sent.

use std::fs;
use std::path::Path;
use std::process::Command;

use multibisect::internals::*;
use multibisect::{Acceleration, Status};

use crate::support::{on_box, with_minima};

const MARKUP: &str = "</script><script>alert(1)</script><!-- & \u{2028} 最適化";
const PAGE: &str =
    "<!DOCTYPE html>\n<script id=\"multibisect-lesson\" type=\"application/json\">null</script>\n<script>go()</script>";

fn lesson_of(link: &str) -> Lesson {
    let Ok(Document::Lesson(lesson)) = link::read(link) else { panic!("{link} gives no lesson") };
    *lesson
}

#[test]
fn a_copied_link_brings_back_the_whole_lesson() {
    for builtin in builtin::all() {
        let lesson = Lesson { notes: MARKUP.to_owned(), position: Some(Position::end_of(2)), ..builtin.lesson.clone() };
        let link = link::write(&lesson).unwrap();
        assert!(link[2..].chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)), "{link}");
        assert_eq!(lesson_of(&link), lesson);
    }
}

#[test]
fn a_person_can_write_a_link() {
    assert_eq!(lesson_of("lesson=wells"), builtin::named("wells").unwrap());
    assert!(matches!(link::read("lesson=ten-minutes"), Ok(Document::Lecture(_))));
    for link in ["f=sin(x)%2Bx%5E2%2F9", "f=sin(x)+x^2/9", "f=sin(x)+x^2/9&box=-5:5"] {
        assert_eq!(
            lesson_of(link).problem,
            Problem { is_box_chosen: !link.contains("box"), ..on_box("sin(x)+x^2/9", "-5:5") },
            "{link}"
        );
    }
    assert_eq!(lesson_of("box=0:1,2:3&f=x%20y").problem, on_box("x y", "0:1,2:3"));
}

#[test]
fn a_bad_link_names_its_fault() {
    let whole = link::write(&builtin::opening()).unwrap();
    for cut in 0..whole.len() {
        assert!(link::read(&whole[..cut]).is_err(), "{cut}");
    }
    let faults = [
        (whole[..whole.len() - 8].to_owned(), "cut short"),
        (format!("f={}", "x".repeat(100_000)), "100,000"),
        ("lesson=wels".to_owned(), "did you mean wells"),
        ("f=sin(x".to_owned() + "))", "bracket"),
        ("f=%ff".to_owned(), "damaged"),
        ("f=x&eps=1".to_owned(), "\"eps\""),
        ("lesson=wells&f=x".to_owned(), "its own function"),
        ("top".to_owned(), "#lesson=wells"),
    ];
    for (link, cause) in faults {
        assert!(link::read(&link).is_err_and(|error| error.contains(cause)), "{cause}: {:?}", link::read(&link));
    }
    let mut random = fastrand::Rng::with_seed(1);
    let notes: String = std::iter::repeat_with(|| random.alphanumeric()).take(120_000).collect();
    assert!(link::write(&Lesson { notes, ..builtin::opening() }).unwrap_err().contains("web page"));
}

/// Runs a copy of the program that lies in `folder`. Returns its standard error if it fails.
fn export_from(folder: &Path, arguments: &[&str]) -> Result<(), String> {
    let program = Path::new(env!("CARGO_BIN_EXE_multibisect"));
    let copy = folder.join(program.file_name().unwrap());
    if !copy.exists() {
        // A link where it can be: a file that another thread's child still has open for writing cannot be run.
        fs::hard_link(program, &copy).or_else(|_| fs::copy(program, &copy).map(drop)).unwrap();
    }
    let output = Command::new(copy).current_dir(folder).arg("export").args(arguments).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

#[test]
fn a_web_page_carries_a_lesson_or_a_whole_lecture_as_text() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let (folder, page) = (folder.path(), folder.path().join("week 6.html"));
    let lesson = ["--lesson", "first-curve", "--iteration", "2", "--title", MARKUP, "-o", "week 6.html"];
    assert!(export_from(folder, &lesson).unwrap_err().contains(".ci/dist web") && !page.exists());
    fs::write(folder.join("multibisect.html"), "<p>Something else</p>").unwrap();
    assert!(export_from(folder, &lesson).unwrap_err().contains("not its page"));

    fs::write(folder.join("multibisect.html"), PAGE).unwrap();
    export_from(folder, &lesson).unwrap();
    assert_eq!(fs::read_to_string(&page).unwrap().matches('<').count(), PAGE.matches('<').count());
    let carried = load(&page).unwrap();
    assert_eq!((carried.title.as_str(), carried.position), (MARKUP, Some(Position::end_of(2))));

    export_from(folder, &["--lesson", "ten-minutes", "-o", "week 6.html"]).unwrap();
    assert_eq!(Document::load(&page), lectures::named("ten-minutes"));
    assert!(load(&folder.join("multibisect.html")).unwrap_err().contains("no lesson"));
}

#[test]
fn a_run_that_is_sent_to_another_memory_is_drawn_and_reported_the_same() {
    let outputs = |study: &Study, lesson: &Lesson| {
        let view = lesson.view.in_dimension(study.n());
        let moment = Moment::new(study, Position::end_of(3), view.axes, lesson.step);
        let figure =
            Page::still(study, &moment, view, Theme::Light).draw([640.0, 480.0].into(), &mut Immediate::default());
        let mut report: Vec<u8> = Vec::new();
        json::write(study, true, &mut report).unwrap();
        (figure, report)
    };
    let ring = Lesson::new(on_box("(x^2 + y^2 - 1)^2", "-2:2,-2:2"));
    for lesson in builtin::all().iter().map(|builtin| &builtin.lesson).chain([&ring]) {
        let study = with_minima(&Problem { max_simplexes: Some(20_000), ..lesson.problem.clone() });
        let sent: Study = postcard::from_bytes(&postcard::to_stdvec(&study).unwrap()).unwrap();
        assert!(sent.problem == study.problem && outputs(&sent, lesson) == outputs(&study, lesson), "{}", lesson.title);
    }
}

#[test]
fn a_run_that_outgrows_its_room_stops_with_true_bounds() {
    let problem = Problem { acceleration: Acceleration::Off, eps: Some(1e-9), ..on_box("x^2 + y^2", "-1:2,-1:2") };
    let study = Study::solve(&problem, &Watch::remote(|_| (), 5_000)).unwrap();
    assert!(study.record.status == Some(Status::Budget) && study.record.lives.len() <= 5_000);
    assert!(study.warning(Code::Memory).is_some() && study.is_guaranteed());
    assert!(study.lower_bound() <= 0.0 && 0.0 <= study.best().f);
    let within = Problem { max_simplexes: Some(4_000), ..problem };
    assert!(Study::solve(&within, &Watch::remote(|_| (), 5_000)).unwrap().warning(Code::Memory).is_none());
}
