//! The UI thread's work: the whole window at 1920 × 1080, laid out and tessellated, with no GPU.

use std::time::Duration;

use egui::{Event, Modifiers, PointerButton, RawInput, pos2, vec2};
use multibisect::Acceleration;
use multibisect::internals::{App, Command, Lesson, Position, Problem, StepSize, ViewKind, builtin};

use crate::{milliseconds, on_box, percentile, report};

struct Window {
    ctx: egui::Context,
    app: App,
    time: f64,
    repaint_delay: Duration,
}

impl Window {
    fn open(lesson: Lesson) -> Self {
        let ctx = egui::Context::default();
        Self { app: App::new(&ctx, Some(lesson.into()), None, None), ctx, time: 0.0, repaint_delay: Duration::ZERO }
    }

    /// Returns the milliseconds that the frame took.
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        self.time += 1.0 / 60.0;
        let screen_rect = Some(egui::Rect::from_min_size(pos2(0.0, 0.0), vec2(1920.0, 1080.0)));
        let input = RawInput {
            screen_rect,
            time: Some(self.time),
            events,
            max_texture_side: Some(8192),
            ..RawInput::default()
        };
        milliseconds(|| {
            let mut output = self.ctx.run_ui(input, |ui| self.app.show(ui));
            self.repaint_delay = output.viewport_output[&egui::ViewportId::ROOT].repaint_delay;
            output.textures_delta.clear();
            std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        })
    }

    /// A frame, and then the rest of its sixtieth of a second.
    fn paced_frame(&mut self, events: Vec<Event>) -> f64 {
        let time = self.frame(events);
        std::thread::sleep(Duration::from_secs_f64((1.0 / 60.0 - time / 1e3).max(0.0)));
        time
    }

    fn settle(&mut self) -> Vec<f64> {
        let mut times = vec![self.paced_frame(Vec::new())];
        while self.app.is_busy() || self.repaint_delay.is_zero() {
            times.push(self.paced_frame(Vec::new()));
        }
        times
    }

    /// Goes to the first iteration with at least this many simplexes, and returns how many it has.
    fn go_to_system_of(&mut self, size: usize) -> usize {
        self.settle();
        let rows = &self.app.session.study().unwrap().record.iterations;
        let (i, kept) = rows.iter().map(|row| row.kept).enumerate().find(|(_, kept)| *kept >= size).unwrap();
        self.app.commands.push(Command::Jump(Position::end_of(i)));
        self.settle();
        kept
    }

    fn drag_in_circles(&mut self) -> Vec<f64> {
        let at = |step: i32| pos2(600.0, 400.0) + 70.0 * egui::Vec2::angled(step as f32 / 20.0);
        let button = |pressed: bool| Event::PointerButton {
            pos: at(0),
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.frame(vec![Event::PointerMoved(at(0))]);
        self.frame(vec![button(true)]);
        let times = (1..=240).map(|step| self.paced_frame(vec![Event::PointerMoved(at(step))])).collect();
        self.frame(vec![button(false)]);
        times
    }

    /// Plays the two steps that lead to this position, at the usual speed, several times over.
    /// Only frames that the window asked for are counted.
    fn play_up_to_here(&mut self) -> Vec<f64> {
        let before = Position::end_of(self.app.session.position().iteration - 1);
        let mut times: Vec<f64> = Vec::new();
        for _ in 0..4 {
            self.app.commands.push(Command::Jump(before));
            self.settle();
            for _ in 0..2 {
                self.app.commands.push(Command::Forward(StepSize::Stage));
                times.extend(self.settle());
            }
        }
        times
    }
}

fn summary(times: &[f64]) -> String {
    format!(
        "{:.1} ms at the 95th percentile (median {:.1}, worst {:.1})",
        percentile(times, 95),
        percentile(times, 50),
        percentile(times, 100)
    )
}

fn plain_bowl() -> Lesson {
    Lesson::new(Problem { acceleration: Acceleration::Off, ..on_box("x^2+y^2", "-4:5,-3:6") })
}

fn frames(kind: ViewKind, name: &str, size: usize, slope: Option<f64>) {
    let mut lesson = plain_bowl();
    lesson.problem.slope = slope;
    lesson.view.kind = Some(kind);
    let mut window = Window::open(lesson);
    let count = window.go_to_system_of(size);
    report(&format!("{name} frame, playing up to {count} simplexes"), summary(&window.play_up_to_here()));
    report(&format!("{name} frame, dragging over {count} simplexes"), summary(&window.drag_in_circles()));
}

pub fn map_frames() {
    // With M = 22, one system has almost exactly the size in the target.
    frames(ViewKind::Map, "Map", 100_000, Some(22.0));
    frames(ViewKind::Story, "Story", 100_000, Some(22.0));
    frames(ViewKind::Map, "Map", 100_000, None);
}

pub fn solid_frames() {
    frames(ViewKind::Solid, "3D", 10_000, None);
}

pub fn keystroke() {
    let mut window = Window::open(builtin::opening());
    window.settle();
    let formula = "20 + x^2 - 10cos(2pi x) + y^2 - 10cos(2pi y) + sin(xy)/3 + |x - y|";
    let mut times: Vec<f64> = Vec::new();
    for typed in (1..=formula.len())
        .map(|length| &formula[..length])
        .filter(|text| multibisect::internals::Formula::function(text).is_ok())
    {
        let is_drawn = |app: &App| {
            app.session.shown.as_ref().is_some_and(|shown| {
                shown.study.problem.goal.text() == typed && shown.serial == app.canvas.picture.serial
            })
        };
        times.push(milliseconds(|| {
            window.app.session.edit_formula(typed.to_owned());
            while !is_drawn(&window.app) {
                window.frame(Vec::new());
                std::thread::sleep(Duration::from_millis(2));
            }
        }));
        window.settle();
    }
    report(&format!("Keystroke to new contours and a first bracket, {} edits", times.len()), summary(&times));
    (0..120).for_each(|_| _ = window.frame(Vec::new()));
    report(
        "Paused and untouched, next repaint",
        if window.repaint_delay == Duration::MAX { "never".to_owned() } else { format!("{:?}", window.repaint_delay) },
    );
}

pub fn while_solving() {
    let mut window = Window::open(Lesson { position: Some(Position::END), ..plain_bowl() });
    let mut times = window.settle();
    times.extend(window.drag_in_circles());
    let kept = window.app.session.study().unwrap().record.iterations.last().unwrap().kept;
    report(&format!("Frame while solving to the budget, then dragging over {kept}"), summary(&times));
}
