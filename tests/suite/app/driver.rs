//! Drives the window as a user would, with no display.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use glam::DVec2;
use multibisect::internals::*;

pub struct Driver(pub Harness<'static, App>);

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Driver {
    pub fn start(lesson: Option<Lesson>, store: Option<PathBuf>) -> Self {
        Self::open(lesson.map(Document::from), store)
    }

    pub fn open(document: Option<Document>, store: Option<PathBuf>) -> Self {
        Self::launch(document, None, store)
    }

    pub fn launch(document: Option<Document>, file: Option<PathBuf>, store: Option<PathBuf>) -> Self {
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.1).with_max_steps(100);
        let mut driver = Self(builder.build_eframe(|context| App::new(&context.egui_ctx, document, file, store)));
        driver.settle();
        driver
    }

    pub fn lesson(name: &str) -> Self {
        Self::start(Some(builtin::named(name).unwrap()), None)
    }

    /// Runs frames until nothing is being worked on or animated.
    pub fn settle(&mut self) {
        let started = Instant::now();
        let mut calm_frames = 0;
        while calm_frames < 2 {
            assert!(started.elapsed() < Duration::from_secs(300), "the window never came to rest");
            self.0.step();
            let is_busy = self.app().is_busy();
            calm_frames = if is_busy || self.repaint_delay().is_zero() { 0 } else { calm_frames + 1 };
            std::thread::sleep(Duration::from_millis(if is_busy { 4 } else { 0 }));
        }
        self.0.check_accessibility();
    }

    pub fn repaint_delay(&self) -> Duration {
        self.0.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay
    }

    pub fn app(&self) -> &App {
        self.0.state()
    }

    pub fn study(&self) -> Arc<Study> {
        Arc::clone(self.app().session.study().unwrap())
    }

    pub fn position(&self) -> Position {
        self.app().session.position()
    }

    pub fn figure(&self) -> Figure {
        self.app().canvas.picture.figure.clone()
    }

    pub fn viewport(&self) -> Viewport {
        self.figure()
            .panes
            .iter()
            .find_map(|pane| if let PaneKind::Flat(viewport) = pane.kind { Some(viewport) } else { None })
            .unwrap()
    }

    pub fn window_place(&self, data: [f64; 2]) -> Pos2 {
        self.app().canvas.picture.placement.to_window(self.viewport().place(DVec2::from(data)).as_vec2())
    }

    pub fn draws_text(&self, text: &str) -> bool {
        self.figure().shapes.iter().any(|shape| matches!(shape, Drawn::Text(drawn) if drawn.text.contains(text)))
    }

    pub fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    pub fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn click(&mut self, label: &str) {
        self.0.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    /// Picks something in a menu, and closes the menu if that leaves it open.
    pub fn pick(&mut self, menu: &str, label: &str) {
        self.click(menu);
        self.click(label);
        if egui::Popup::is_any_open(&self.0.ctx) {
            self.press(Key::Escape);
        }
        self.0.event(Event::PointerGone);
        self.settle();
    }

    pub fn type_text(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.settle();
    }

    pub fn type_formula(&mut self, text: &str) {
        self.chord(Modifiers::COMMAND, Key::L);
        self.type_text(text);
        self.press(Key::Enter);
    }

    pub fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.chord(Modifiers::COMMAND, Key::A);
        self.type_text(text);
    }

    pub fn button(&mut self, pos: Pos2, pressed: bool) {
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE });
    }

    pub fn click_at(&mut self, pos: Pos2) {
        self.button(pos, true);
        self.button(pos, false);
        self.settle();
        // Long enough for the next click not to make a double one.
        self.0.run_steps(8);
    }

    /// Leaves the button down.
    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.settle();
        self.button(from, true);
        (1..=4).for_each(|step| self.0.hover_at(from.lerp(to, step as f32 / 4.0)));
        self.settle();
    }

    pub fn release(&mut self, at: Pos2) {
        self.button(at, false);
        self.settle();
    }

    pub fn scroll(&mut self, at: Pos2, amount: f32) {
        self.0.hover_at(at);
        self.0.event(Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: egui::vec2(0.0, amount),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Wheel,
            modifiers: Modifiers::NONE,
        });
    }

    pub fn drop_file(&mut self, path: &Path) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path.to_owned())));
        self.settle();
    }
}
