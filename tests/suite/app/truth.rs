//! The window shows the problem that it has, whatever came before, and gives its answer.

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use multibisect::Acceleration;
use multibisect::internals::*;
use proptest::prelude::*;
use proptest::test_runner::Config;

use super::driver::Driver;
use crate::support::*;

const FORMULAS: [&str; 5] = [
    "x^2+y^2+a(2-cos(2 pi x)-cos(2 pi y)) on [-2,2]",
    "sin(a x) + x^2/9",
    "x + a/x on [0, 5]",
    "|x - a| + cos 3y + z^2 on [-2, 2]",
    "a sin x sin y + (x^2+y^2)/20",
];

fn edit(window: &mut Driver, kind: usize, choice: usize) {
    let session = &mut window.0.state_mut().session;
    let value = [-5.0, 0.5, 1.0, 2.0, 3.0][choice];
    let n = session.lesson.problem.shape.n();
    match kind {
        0 => {
            session.edit_formula(FORMULAS[choice].to_owned());
            session.add_parameters(&["a".to_owned()]);
        }
        1 | 2 => session.lesson.problem.parameters.values_mut().for_each(|a| *a = value),
        3 => session.set_sense(if choice < 3 { Sense::Maximise } else { Sense::Minimise }),
        4 => session.lesson.problem.reshape(Shape::Box(vec![Interval::new(0.25, 1.0 + value.abs()); n])),
        5 => session.lesson.problem.reshape(Shape::Disc { centre: Point::from_fn(n, |_| 6.0), radius: value.abs() }),
        6 => session.lesson.problem.acceleration = if choice < 3 { Acceleration::On } else { Acceleration::Off },
        7 => session.lesson.position = Some(Position::end_of(choice)),
        8 => {
            session.lesson.view.kind =
                [None, Some(ViewKind::Solid), Some(ViewKind::Map), Some(ViewKind::Both), None][choice]
        }
        9 => session.lesson.view.slice = Some(0.3 * value),
        _ => window.0.state_mut().commands.push([Command::Undo, Command::SwitchTheme][choice % 2].clone()),
    }
    window.0.state_mut().session.lesson.problem.max_simplexes = Some(4_000);
}

fn assert_like_a_fresh_window(window: &Driver) {
    let mut lesson = window.app().session.lesson.clone();
    lesson.view.theme = Some(window.app().theme);
    let text = lesson.to_toml();
    let fresh = Driver::start(Some(Lesson::from_toml(&text).unwrap()), None);
    assert_eq!(fresh.app().session.refusal, window.app().session.refusal);
    assert!(fresh.app().session.refusal.is_some() || fresh.figure() == window.figure(), "{text}");
}

#[test]
fn the_landscape_follows_a_slider() {
    let mut window = Driver::lesson("wells");
    window.type_formula(FORMULAS[0]);
    window.click("Make a a slider");
    let slider = window.0.get_by_label("Slider for a").rect();
    window.drag(slider.center(), slider.left_center());
    window.release(slider.left_center());
    assert_eq!(window.study().problem.parameters["a"], -5.0);
    assert_like_a_fresh_window(&window);
}

proptest! {
    #![proptest_config(Config { max_shrink_iters: 0, ..seeded(10) })]

    #[test]
    fn after_any_edits_the_figure_is_that_of_a_fresh_window(first in 0..5_usize, edits in prop::collection::vec((0..11_usize, 0..5_usize, any::<bool>()), 8)) {
        let mut window = Driver::lesson("wells");
        edit(&mut window, 0, first);
        for (kind, choice, waits) in edits {
            edit(&mut window, kind, choice);
            window.0.step();
            if waits {
                window.settle();
                assert_like_a_fresh_window(&window);
            }
        }
    }
}

fn copied(window: &mut Driver) -> Option<String> {
    window.0.event(egui::Event::Copy);
    window.0.step();
    let text = |command: &egui::OutputCommand| {
        if let egui::OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None }
    };
    window.0.output().platform_output.commands.iter().find_map(text)
}

#[test]
fn a_finished_run_says_where_in_a_small_window_too_and_that_can_be_copied() {
    let mut window = Driver::lesson("wells");
    window.0.set_size(vec2(800.0, 600.0));
    window.type_formula("(x^2 - 1)^2 + (y + 2)^2 + 3 on [-3, 3]");
    window.press(Key::End);
    let answer = copied(&mut window).unwrap();
    let numbers: Vec<f64> = answer.split([' ', ',', '(', ')']).filter_map(|word| word.parse().ok()).collect();
    assert_close(&numbers, &[3.0, -1.0, -2.0, 1.0, -2.0], 1e-9);

    // The status line and the caption both have each place, in room enough for it.
    let places = answer.split_once(", at ").unwrap().1.replace('-', "−");
    let told: Vec<egui::Rect> = window.0.query_all_by_label_contains(&places).map(|node| node.rect()).collect();
    assert!(told.len() == 2 && told.iter().all(|rect| rect.width() > 200.0 && rect.right() <= 800.0), "{told:?}");
}

#[test]
fn help_promises_a_rate_only_of_the_papers_steps() {
    let mut window = Driver::lesson("wood-example-2");
    for (steps, has_rate) in [("With local bounds", false), ("Paper's steps", true)] {
        window.click(steps);
        window.press(Key::F1);
        assert_eq!((window.says("n/(n + 1)"), window.says("no fixed rate")), (has_rate, !has_rate));
        window.press(Key::Escape);
    }
}
