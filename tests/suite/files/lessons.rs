//! Lesson files, clean and as people save them.

use multibisect::internals::load::from_bytes;
use multibisect::internals::*;
use multibisect::{Acceleration, Method};
use proptest::prelude::*;

use crate::support::*;

fn fixture() -> String {
    std::fs::read_to_string(data_path("format-1.toml")).unwrap().replace("\r\n", "\n")
}

#[test]
fn format_1_opens_whole() {
    let problem = Problem {
        tile_radius: Some(1.5),
        tiles_off: vec![TileIndex::planar(1, 1)],
        slope: Some(2.0),
        eps: Some(0.01),
        acceleration: Acceleration::Off,
        drop_nested: true,
        max_iterations: Some(30),
        max_simplexes: Some(500_000),
        polish: true,
        rival: Some(Rival { method: Some(Contender::Method(Method::Deepest)), slope: Some(3.0), start: None }),
        ..on_box("|x - 1| + |y + 0.5|", "-3:3,-2.5:2")
    };
    let view = View {
        kind: Some(ViewKind::Solid),
        theme: Some(Theme::Dark),
        camera: Some(Camera::spanning(Interval::new(-1.0, 3.0), Interval::new(-2.0, 1.0))),
        orbit: Orbit { azimuth: 30.0, elevation: 25.0, zoom: 1.5 },
        axes: [1, 0],
        slice: Some(0.25),
        section: None,
        is_revealed: false,
        is_mystery: false,
        shows_starts: false,
        layers: Layers::default().without(&[Layer::Legend, Layer::ColourBar]),
    };
    let notes = "=1+1 stays text, as do <b>, R&D, 50% and a_1.\nA second line.".to_owned();
    let expected = Lesson {
        title: "Café wells".to_owned(),
        notes,
        problem,
        position: Some(Position::new(3, Stage::DropCone(1))),
        query: None,
        step: StepSize::Simplex,
        view,
        callouts: Vec::new(),
    };
    assert_eq!(load(&data_path("format-1.toml")).unwrap(), expected);

    let goal = Goal::Set { text: "z >= |x| + |y| + 1".to_owned(), heights: Interval::new(0.0, 9.0) };
    let set = Problem::new(goal, Shape::Disc { centre: Point::new(&[0.5, 0.0]), radius: 2.0 });
    assert_eq!(load(&data_path("format-1-set.toml")).unwrap(), Lesson::new(set));
}

#[test]
fn what_is_written_reads_back() {
    let fixtures = ["format-1.toml", "format-1-set.toml"].map(|name| load(&data_path(name)).unwrap());
    for lesson in builtin::all().iter().map(|builtin| &builtin.lesson).chain(&fixtures) {
        assert_eq!(&Lesson::from_toml(&lesson.to_toml()).unwrap(), lesson);
    }
}

#[test]
fn only_a_lesson_that_uses_something_new_is_written_as_format_2() {
    let plain = Lesson::new(on_box("x y", "0:1,0:1"));
    assert!(plain.to_toml().starts_with("format = 1\n"));
    let changes: [fn(&mut Lesson); 3] = [
        |lesson| lesson.problem.acceleration = Acceleration::Legible,
        |lesson| lesson.view.kind = Some(ViewKind::Story),
        |lesson| lesson.view.section = Some([glam::DVec2::ZERO, glam::DVec2::new(0.5, 1.0)]),
    ];
    for change in changes {
        let mut lesson = plain.clone();
        change(&mut lesson);
        assert!(lesson.to_toml().starts_with("format = 2\n"));
        assert_eq!(Lesson::from_toml(&lesson.to_toml()), Ok(lesson));
    }
}

#[test]
fn files_as_people_save_them_load_like_the_clean_one() {
    let text = fixture();
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let shouting = text
        .replace("[settings]", "[Settings]")
        .replace("lipschitz = 2.0", "M = 2")
        .replace("\"off\"", "\"OFF\"")
        .replace("drop_nested", "Drop-Nested")
        .replace("iteration = 3", "ITERATION = 3.0");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.replace('\n', "\r\n").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        shouting.into_bytes(),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(from_bytes(bytes), Lesson::from_toml(&text), "variant {index}");
    }
}

#[test]
fn a_bad_file_gets_a_message_that_names_the_cause() {
    let cases = [
        ("format = 1", "format = 4\nfuture = 1", "format 4, which is newer"),
        ("format = 1", "", "format = 1"),
        ("lipschitz = 2.0", "lipshitz = 2.0", "\"lipshitz\" in [settings]; did you mean \"lipschitz\""),
        ("tile_radius", "eps", "it belongs in [settings]"),
        ("eps = 0.01", "eps = true", "\"eps\" in [settings]"),
        ("\"deepest\"", "\"steepest\"", "not one of bisection"),
        ("polish = true", "polish = ", "line 22"),
        ("polish = true", "polish = true\nPOLISH = false", "twice"),
    ];
    for (old, new, cause) in cases {
        let error = Lesson::from_toml(&fixture().replacen(old, new, 1)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert!(from_bytes((fixture() + &"#".repeat(1 << 20)).as_bytes()).unwrap_err().contains("1 MB"));
    assert!(from_bytes(include_bytes!("../../../assets/icon.png")).unwrap_err().contains("no lesson"));
    assert!(from_bytes(format!("a = {}", "[".repeat(100_000)).as_bytes()).is_err());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_notes_survive_saving(title: String, notes in "(.|\n|\r|\"|'|\\\\|\t){0,30}") {
        let lesson = Lesson { title, notes, ..builtin::opening() };
        prop_assert_eq!(from_bytes(lesson.to_toml().as_bytes()).unwrap(), lesson);
    }

    #[test]
    fn a_damaged_file_opens_or_says_why_not(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4)) {
        let mut bytes = fixture().into_bytes();
        edits.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
        match from_bytes(&bytes) {
            Ok(lesson) => prop_assert_eq!(Lesson::from_toml(&lesson.to_toml()), Ok(lesson)),
            Err(message) => prop_assert!(!message.is_empty()),
        }
    }
}

#[test]
fn a_lesson_is_format_2_only_if_format_1_would_refuse_or_misread_it() {
    let old = [
        "e^2x",
        "g(a, b) = a b",
        "x[0] + x[1]",
        "\\|x\\| + \\left|y\\right|",
        "{\\displaystyle x^2}",
        "max(x, y)",
        "x +",
    ];
    let new = [
        "t^2",
        "x[1] + x[2]",
        "Log[2,x]",
        "log10|x|",
        "\\|x\\|",
        "erf x",
        "max x",
        "x [0,3]",
        "x -> x",
        "a x where a = 1",
        "x < 0 ? 1 : 2",
        "atan(y, x)",
    ];
    for (texts, format) in [(&old[..], "format = 1"), (&new[..], "format = 2")] {
        for text in texts {
            let lesson = Lesson::new(on_box(text, "1:2,3:4"));
            assert!(lesson.to_toml().starts_with(format), "{text}");
            // Its own box wins over a domain in its formula.
            assert_eq!(Lesson::from_toml(&lesson.to_toml()).unwrap(), lesson);
        }
    }
}

#[test]
fn the_sense_and_the_parameters_are_saved() {
    let lesson = Lesson::from_toml("format = 2\n[problem]\nfunction = 'a sin(ω t) on [0, a]'\nmaximize = true\nparameters = { a = '2pi', 'ω' = 3 }").unwrap();
    assert_eq!(
        (lesson.problem.sense, &lesson.problem.shape),
        (Sense::Maximise, &Shape::Box(parse_ranges("0:2pi").unwrap()))
    );
    assert!(lesson.to_toml().starts_with("format = 2") && lesson.problem.parameters["ω"] == 3.0);
    assert_eq!(Lesson::from_toml(&lesson.to_toml()).unwrap(), lesson);
}
