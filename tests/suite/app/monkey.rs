//! Thousands of seeded random actions, after which the figure must still belong to the problem.

use egui::{Event, Key, Modifiers, pos2, vec2};
use egui_kittest::kittest::Queryable;
use multibisect::internals::*;
use multibisect::{Acceleration, Method};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::driver::Driver;

const ACTIONS: usize = 3_000;

const FORMULAS: [&str; 22] = [
    "x^2+y^2",
    "sin(3x)+x/4",
    "|x|+|y|+|z|",
    "x1+x6^2",
    "1/x",
    "1/(x-y)",
    "sqrt(x)+y",
    "floor(x)+y^2",
    "3",
    "",
    "sin(",
    "1e12x^2",
    "1e-200 sin(xy)",
    "exp(x^4)",
    "x^3 >= 2",
    "y >= |x|",
    "z >= hypot(x,y)",
    "x^2+y^2 <= 1",
    "max t sin t on [0, 9]",
    "a x^2 + sin(b y) where a = 1, b = 5",
    "if(x < 0, -1/x, x)",
    "x ln x",
];

const KEYS: [Key; 14] = [
    Key::ArrowRight,
    Key::ArrowRight,
    Key::PageDown,
    Key::ArrowLeft,
    Key::Space,
    Key::Home,
    Key::End,
    Key::Escape,
    Key::Escape,
    Key::F5,
    Key::N,
    Key::B,
    Key::PageUp,
    Key::Backspace,
];

fn pick<T: Copy>(random: &mut TestRng, options: &[T]) -> T {
    options[random.next_u32() as usize % options.len()]
}

fn change_a_setting(random: &mut TestRng, lesson: &mut Lesson) {
    let (n, problem) = (lesson.problem.shape.n(), &mut lesson.problem);
    let size = pick(random, &[1e-9, 0.5, 3.0, 3.0, 1e9, -1.0]);
    match random.next_u32() % 11 {
        0 => problem.method = pick(random, &Method::all().collect::<Vec<_>>()),
        1 => problem.acceleration = pick(random, &Acceleration::all().collect::<Vec<_>>()),
        2 => problem.slope = pick(random, &[None, Some(size)]),
        3 => problem.reshape(Shape::Standard { centre: Point::zero(n), radius: size }),
        4 => problem.reshape(Shape::Disc { centre: Point::zero(n), radius: size }),
        5 => problem.tile_radius = pick(random, &[None, Some(4.0)]),
        6 => problem.polish ^= true,
        7 => {
            let rivals =
                [None, Some(Contender::Method(Method::Deepest)), Some(Contender::Downhill), Some(Contender::Grid)];
            problem.rival = pick(random, &rivals).map(|method| Rival { method: Some(method), ..Rival::default() })
        }
        8 => lesson.step = pick(random, &StepSize::all().collect::<Vec<_>>()),
        _ => lesson.view.kind = Some(pick(random, &ViewKind::all().collect::<Vec<_>>())),
    }
}

fn act(random: &mut TestRng, window: &mut Driver, folder: &std::path::Path) {
    // Within the picture, so that no click can land on a button that writes a file.
    let canvas =
        window.0.query_by_label("Figure").map(|figure| figure.rect().shrink(4.0)).filter(|_| !window.says("File path"));
    let mut place = || {
        canvas.map_or(pos2(0.0, 0.0), |rect| {
            rect.lerp_inside(vec2(random.next_u32() as f32, random.next_u32() as f32) / u32::MAX as f32)
        })
    };
    let (here, there) = (place(), place());
    match random.next_u32() % 43 {
        0..14 => window.0.key_press_modifiers(pick(random, &[Modifiers::NONE, Modifiers::SHIFT]), pick(random, &KEYS)),
        14..18 => window.0.state_mut().session.edit_formula(pick(random, &FORMULAS).to_owned()),
        18..25 => change_a_setting(random, &mut window.0.state_mut().session.lesson),
        25..27 => {
            let lesson = builtin::all()[random.next_u32() as usize % builtin::all().len()].lesson.clone();
            window.0.state_mut().commands.push(Command::Open(Box::new(lesson)));
        }
        27..30 => (0..pick(random, &[1, 4])).for_each(|_| {
            [Event::PointerMoved(here), Event::Zoom(pick(random, &[1e-9, 0.5, 2.0, 1e9]))]
                .into_iter()
                .for_each(|event| window.0.event(event))
        }),
        30..35 if canvas.is_some_and(|rect| rect.is_positive()) => {
            let there = pick(random, &[here, there]);
            window.button(here, true);
            window.button(there, false);
        }
        35..38 => drop(window.0.set_size(pick(
            random,
            &[vec2(1.0, 1.0), vec2(90.0, 700.0), vec2(700.0, 200.0), vec2(1280.0, 720.0), vec2(1280.0, 720.0)],
        ))),
        38 if !window.says("File path") => {
            window.0.state_mut().commands.push(Command::Export);
            window.0.run_steps(3);
            if window.0.query_by_label("File path").is_some_and(|field| field.is_focused()) {
                let name = format!("{}.{}", random.next_u32(), pick(random, &["png", "svg", "pdf", "csv"]));
                window.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
                window.0.event(Event::Text(folder.join(name).display().to_string()));
                window.0.key_press(Key::Enter);
            }
        }
        40 => window.0.key_press_modifiers(Modifiers::COMMAND, pick(random, &[Key::Z, Key::Y])),
        41 | 42 => {
            let lecture = lectures::all()[random.next_u32() as usize % 2].lecture.clone();
            let commands = [
                Command::OpenLecture(lecture, None),
                Command::AddLabel,
                Command::EditSlide(pick(
                    random,
                    &[
                        SlideEdit::Duplicate,
                        SlideEdit::Delete,
                        SlideEdit::MoveUp,
                        SlideEdit::StartHere,
                        SlideEdit::EndHere,
                    ],
                )),
                Command::GoToSlide(random.next_u32() as usize % 16),
                Command::AddSlide,
                Command::BeginTurn,
                Command::Open(Box::new(mystery::lesson(pick(random, &[1, 2]), random.next_u64()))),
            ];
            window.0.state_mut().commands.push(commands[random.next_u32() as usize % commands.len()].clone());
        }
        _ => window.0.state_mut().commands.push(Command::SwitchTheme),
    }
}

fn assert_figure_belongs(window: &Driver) {
    let session = &window.app().session;
    let expected = Study::solve(&session.lesson.problem, &Watch::default());
    assert_eq!(session.refusal, expected.as_ref().err().cloned());
    let (Ok(expected), Some(shown)) = (expected, &session.shown) else { return };
    assert_eq!(shown.study.problem, session.lesson.problem);
    assert_eq!((shown.study.best(), shown.study.record.lives.len()), (expected.best(), expected.record.lives.len()));
    assert_eq!(shown.moment.scene.position, expected.position_within(session.lesson.position.unwrap_or_default()));
    let is_drawn = window.0.query_by_label("Figure").is_some_and(|figure| figure.rect().is_positive());
    assert!(!is_drawn || window.app().canvas.picture.serial == shown.serial);
}

#[test]
fn random_actions_never_break_the_window() {
    let seed = std::env::var("MONKEY_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let folder = tempfile::tempdir().unwrap();
    let mut window = Driver::start(None, None);
    for action in 1..=ACTIONS {
        act(&mut random, &mut window, folder.path());
        window.0.state_mut().session.lesson.problem.max_simplexes = Some(8_000);
        window.0.step();
        // Most actions fall on work that is still under way; some wait for it.
        if action % 12 == 0 {
            window.0.state_mut().player.pause();
            window.0.state_mut().session.lesson.problem.max_simplexes = Some(8_000);
            window.settle();
            if window.app().session.is_stopped() {
                window.0.state_mut().commands.push(Command::RunAgain);
            }
            window.0.state_mut().session.lesson.problem.max_simplexes = Some(8_000);
            window.settle();
            assert_figure_belongs(&window);
        }
    }
    assert!(folder.path().read_dir().unwrap().count() > 0, "some export must have been made");
}
