//! The window: state and panels only. Solving, sampling and exporting happen on other threads, and
//! playing and stepping only move the position.

mod canvas;
mod command;
mod desktop;
mod dialogs;
mod file_commands;
mod keys;
mod launch;
mod layout;
mod panels;
mod state;
mod widgets;

use std::path::PathBuf;

use egui::ViewportCommand;

pub use command::{Command, Direction};
pub use launch::launch;

use crate::export::atomic;
use crate::export::raster::Image;
use crate::lecture::{self, Document};
use crate::lesson::{Theme, builtin};

use canvas::Canvas;

use dialogs::open_and_save::Errand;
use file_commands::Dialog;

use panels::problem::ProblemPanel;
use panels::results::ResultsPanel;
use panels::results::inspector::Inspector;
use state::Talk;
use state::remembered::{OpenPanels, Preferences, Remembered};
use state::task;
use state::task::Task;
use state::{Player, Session};
use widgets::notice::Notice;
use widgets::style;

pub struct App {
    pub session: Session,
    pub player: Player,
    pub canvas: Canvas,
    pub theme: Theme,
    pub talk: Talk,
    pub is_presenting: bool,
    /// Whether the presenter has put the screen out.
    pub is_blank: bool,
    shows_slides: bool,
    /// Carried out at the start of the next frame.
    pub commands: Vec<Command>,
    pub open: OpenPanels,
    settings: ProblemPanel,
    results: ResultsPanel,
    inspector: Inspector,
    dialog: Option<Dialog>,
    /// What the user was about to do when they chose to save their notes first.
    after_saving: Option<Command>,
    notice: Option<Notice>,
    /// A copy or a screenshot under way, which ends in a notice.
    chore: Option<Task<Result<String, String>>>,
    /// Where to save a screenshot, and when to take it.
    screenshot: Option<(PathBuf, f64)>,
    folder: PathBuf,
    store: Option<Remembered>,
    /// Whether a text field had the focus at the end of the last frame.
    was_typing: bool,
    window_title: String,
    fits_screen: bool,
    /// The tests put their own in its place.
    pub clipboard: fn(Image) -> Result<(), String>,
}

impl App {
    /// Opens `document`, or else the lesson last remembered in `store_folder`. A first launch opens the tour.
    pub fn new(ctx: &egui::Context, document: Option<Document>, store_folder: Option<PathBuf>) -> Self {
        style::install(ctx);
        let store = store_folder.map(Remembered::new);
        let preferences = store.as_ref().map(Remembered::preferences).unwrap_or_default();
        let last = store.as_ref().and_then(Remembered::lesson);
        let (lesson, lecture) = match document {
            Some(Document::Lesson(lesson)) => (Some(*lesson), None),
            Some(Document::Lecture(lecture)) => {
                (lecture.slides.first().map(|slide| slide.lesson.clone()), Some(lecture))
            }
            None => (None, (store.is_some() && last.is_none()).then(|| lecture::builtin::tour().clone())),
        };
        let set_aside = |why: &str| {
            store
                .as_ref()?
                .set_lesson_aside()
                .map(|path| Notice::lasting(format!("{why} It is kept as {}", path.display())))
        };
        let (mut session, notice) = match (lesson, last) {
            (None, Some(Ok(last))) => (Session::new(last), None),
            (lesson, last) => {
                let notice = match last {
                    Some(Err(_)) => set_aside("The last lesson could not be read."),
                    Some(Ok(_)) if preferences.unsaved_notes => set_aside("The last lesson had unsaved notes."),
                    _ => None,
                };
                (Session::new(lesson.unwrap_or_else(builtin::opening)), notice)
            }
        };
        preferences.recent.iter().rev().for_each(|text| session.recent.add(text));
        if preferences.unsaved_notes && notice.is_none() {
            session.saved_notes.clear();
        }
        let mut app = Self {
            theme: if preferences.dark { Theme::Dark } else { Theme::Light },
            session,
            player: Player::new(preferences.speed, preferences.animate),
            canvas: Canvas::new(ctx),
            talk: Talk::default(),
            is_presenting: false,
            is_blank: false,
            shows_slides: false,
            commands: Vec::new(),
            open: preferences.open,
            settings: ProblemPanel::default(),
            results: ResultsPanel::default(),
            inspector: Inspector::new(ctx),
            dialog: None,
            after_saving: None,
            notice,
            chore: None,
            screenshot: None,
            folder: Some(PathBuf::from(preferences.folder))
                .filter(|folder| folder.is_dir())
                .or(std::env::current_dir().ok())
                .unwrap_or_default(),
            store,
            was_typing: false,
            window_title: String::new(),
            fits_screen: false,
            clipboard: desktop::copy_image,
        };
        app.adopt_theme();
        app.commands.extend(lecture.map(Command::OpenLecture));
        app
    }

    /// Whether any work is under way on another thread.
    #[cfg(feature = "internals")]
    pub fn is_busy(&self) -> bool {
        let is_exporting = matches!(&self.dialog, Some(Dialog::Export(dialog)) if dialog.is_busy());
        self.session.is_busy()
            || self.talk.is_busy()
            || self.canvas.picture.is_busy()
            || self.inspector.picture.is_busy()
            || self.chore.is_some()
            || is_exporting
            || !self.commands.is_empty()
    }

    /// The theme belongs to the window, but a lesson that names one brings it along.
    fn adopt_theme(&mut self) {
        let usual = if self.theme == Theme::Grey { Theme::Light } else { self.theme };
        self.theme = self.session.lesson.view.theme.take().unwrap_or(usual);
    }

    fn take_input(&mut self, ctx: &egui::Context, now: f64) {
        if self.dialog.is_none() {
            // Esc takes the focus from a field before the frame begins, and must do no more than that.
            let is_typing =
                ctx.text_edit_focused() || (self.was_typing && ctx.input(|input| input.key_pressed(egui::Key::Escape)));
            let pressed = keys::take(ctx, is_typing);
            // Any key brings a blank screen back, and does no more.
            if self.is_blank && !pressed.is_empty() {
                self.is_blank = false;
            } else {
                self.commands.extend(pressed);
            }
        }
        self.take_dropped_file(ctx);
        if ctx.input(|input| input.viewport().close_requested())
            && (self.session.has_unsaved_notes() || self.talk.is_unsaved())
        {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.commands.push(Command::Quit);
        }
        for command in std::mem::take(&mut self.commands) {
            self.obey(ctx, command, now);
        }
    }

    fn remember(&mut self, ctx: &egui::Context) {
        let title = self.session.lesson.title.chars().filter(|c| !c.is_control()).take(100).collect::<String>();
        let title = if title.is_empty() { "Multibisect".to_owned() } else { format!("Multibisect: {title}") };
        if title != self.window_title {
            self.window_title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
        let preferences = Preferences {
            dark: self.theme == Theme::Dark,
            animate: self.player.animates,
            speed: self.player.speed,
            folder: self.folder.display().to_string(),
            unsaved_notes: self.session.has_unsaved_notes(),
            recent: self.session.recent.0.clone(),
            open: self.open,
            ..Preferences::default()
        };
        if let Some(store) = &mut self.store {
            // The tour is shown once, and what it stages is no lesson to come back to.
            store.remember(
                if self.talk.is_tour() { &builtin::all()[0].lesson } else { &self.session.lesson },
                preferences,
            );
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let (ctx, now) = (&ui.ctx().clone(), ui.input(|input| input.time));
        let is_dragging = ctx.dragged_id().is_some();
        self.take_input(ctx, now);
        style::apply_theme(ui, self.theme);
        self.player.tick(ctx, &mut self.session, now);
        self.session.sync(ctx, is_dragging);
        self.talk.prepare(ctx, &mut self.session);
        self.theme = self.session.lesson.view.theme.take().unwrap_or(self.theme);
        self.canvas.picture.take_deliveries();
        self.inspector.picture.take_deliveries();
        if let Some(outcome) = task::latest(&mut self.chore) {
            self.notice = Some(Notice::of(outcome));
        }

        if self.is_presenting {
            self.show_presentation(ui)
        } else {
            self.show_workspace(ui)
        }
        self.leave_tour_if_edited();
        self.show_dialog(ctx, now);
        self.notice.take_if(|notice| notice.show(ctx));
        self.take_screenshot_when_due(ctx, now);

        // An edit made in this frame starts its run at once.
        if self.session.needs_run() {
            self.session.sync(ctx, is_dragging);
        }
        if !self.commands.is_empty() {
            ctx.request_repaint();
        }
        self.was_typing = ctx.text_edit_focused();
        self.remember(ctx);
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.fits_screen = self.fits_screen || desktop::fit_to_screen(ui.ctx());
        self.show(ui);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.store = None;
        atomic::remove_temporaries();
    }
}
