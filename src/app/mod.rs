//! The window: state and panels only. Solving, sampling and exporting are tasks, and playing and
//! stepping only move the position.

#![allow(clippy::disallowed_methods, reason = "the last place of a pixel is of no account")]

mod canvas;
mod command;
mod dialogs;
mod file_commands;
mod keys;
mod launch;
mod layout;
mod obey;
mod panels;
mod state;
mod widgets;

use std::path::PathBuf;

use egui::ViewportCommand;

pub use command::{Command, Direction, Errand};
pub use launch::launch;
#[cfg(feature = "internals")]
pub use state::SlideEdit;

use crate::figure::Palette;
use crate::lecture::{Document, Lecture};
use crate::lesson::{Theme, builtin};
use crate::platform::task::Task;
use crate::platform::{Guest, IS_PAGE, window};

use canvas::Canvas;

use file_commands::{Dialog, Done, Screenshot};
use keys::Focus;
use panels::header::formula;

use panels::problem::ProblemPanel;
use panels::results::ResultsPanel;
use panels::results::inspector::Inspector;
use state::remembered::{LecturePlace, OpenPanels, Preferences, Remembered};
use state::resume::Start;
use state::{Activity, History, Player, Session, Talk};
use widgets::notice::Notice;
use widgets::style;

/// Turns of the wheel that are less than this many seconds apart are one movement.
const WHEEL_PAUSE: f32 = 0.5;

pub struct App {
    pub session: Session,
    pub player: Player,
    pub canvas: Canvas,
    pub theme: Theme,
    pub talk: Talk,
    pub is_presenting: bool,
    /// Whether the presenter has put the screen out.
    pub is_blank: bool,
    history: History,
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
    chore: Option<Task<Result<Done, String>>>,
    screenshot: Option<Screenshot>,
    folder: PathBuf,
    store: Option<Remembered>,
    /// Whether a text field had the focus at the end of the last frame.
    was_typing: bool,
    window_title: String,
    /// The tests put their own in its place.
    pub clipboard: fn([u32; 2], Vec<u8>) -> Result<(), String>,
}

impl App {
    /// Opens `document`, which came from `file`, or else the work last remembered in `store_folder`.
    pub fn new(
        ctx: &egui::Context,
        document: Option<Document>,
        file: Option<PathBuf>,
        store_folder: Option<PathBuf>,
    ) -> Self {
        style::install(ctx);
        let store = store_folder.map(Remembered::new);
        let preferences = store.as_ref().map(Remembered::preferences).unwrap_or_default();
        let Start { mut session, talk, notices } = Start::new(document, file, store.as_ref(), &preferences);
        preferences.recent.iter().rev().for_each(|text| session.recent.add(text));
        let mut app = Self {
            history: History::new(&session, &talk),
            open: OpenPanels { slides: preferences.open.slides && !talk.lecture.slides.is_empty(), ..preferences.open },
            theme: if preferences.dark { Theme::Dark } else { Theme::Light },
            session,
            player: Player::new(preferences.speed, preferences.animate),
            canvas: Canvas::new(ctx),
            talk,
            is_presenting: false,
            is_blank: false,
            commands: Vec::new(),
            settings: ProblemPanel::default(),
            results: ResultsPanel::default(),
            inspector: Inspector::new(ctx),
            dialog: None,
            after_saving: None,
            notice: (!notices.is_empty()).then(|| Notice::lasting(notices.join("\n"))),
            chore: None,
            screenshot: None,
            folder: Some(PathBuf::from(preferences.folder))
                .filter(|folder| folder.is_dir())
                .or(std::env::current_dir().ok())
                .unwrap_or_default(),
            store,
            was_typing: false,
            window_title: String::new(),
            clipboard: window::copy_image,
        };
        app.adopt_theme();

        app
    }

    /// Whether any work is under way in a task.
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
            let focus = if ctx.memory(|memory| memory.has_focus(formula::id())) {
                Focus::Formula
            } else if is_typing {
                Focus::OtherField
            } else {
                Focus::Picture
            };
            let pressed = keys::take(ctx, focus);
            // Any key brings a blank screen back, and does no more.
            if self.is_blank && !pressed.is_empty() {
                self.is_blank = false;
            } else {
                self.commands.extend(pressed);
            }
        }
        self.take_dropped_file(ctx);
        if ctx.input(|input| input.viewport().close_requested()) && self.has_unsaved_work() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.commands.push(Command::Quit);
        }
        for command in std::mem::take(&mut self.commands) {
            self.obey(ctx, command, now);
            self.keep_edits(Activity::Idle, now);
        }
    }

    /// Puts what has been changed into the slide, and into the history.
    fn keep_edits(&mut self, activity: Activity, now: f64) {
        if self.is_presenting {
            return;
        }
        if !self.talk.is_tour() {
            self.talk.keep_edits(&mut self.session);
        }
        self.history.track(&self.session, &self.talk, activity, now);
        if activity == Activity::Idle {
            self.session.finish_typing();
        }
    }

    /// The name of what is being worked on, marked if it has changes that are in no file.
    fn title(&self) -> String {
        let (talk, lesson) = (&self.talk, &self.session.lesson);
        let name = if self.is_lecture_in_hand() { talk.name() } else { lesson.title.clone() };
        let name: String = name.chars().filter(|c| !c.is_control()).take(100).collect();
        let mark = if self.has_unsaved_work() { " (unsaved)" } else { "" };
        if name.is_empty() { format!("Multibisect{mark}") } else { format!("Multibisect: {name}{mark}") }
    }

    fn remember(&mut self, ctx: &egui::Context) {
        let title = self.title();
        if title != self.window_title {
            self.window_title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
        let preferences = Preferences {
            dark: self.theme == Theme::Dark,
            animate: self.player.animates,
            speed: self.player.speed,
            folder: self.folder.display().to_string(),
            unsaved_notes: self.has_unsaved_lesson(),
            lecture: LecturePlace {
                slide: self.talk.current.map(|index| index + 1),
                // A page cannot read a file again.
                file: if IS_PAGE { None } else { self.talk.file.as_ref().map(|file| file.display().to_string()) },
                unsaved: self.talk.is_unsaved(),
            },
            recent: self.session.recent.0.clone(),
            open: self.open,
            ..Preferences::default()
        };
        if let Some(store) = &mut self.store {
            // The tour is shown once, and what it stages is no lesson to come back to.
            if self.talk.is_tour() {
                store.remember(&builtin::all()[0].lesson, &Lecture::default(), preferences);
            } else {
                store.remember(&self.session.lesson, &self.talk.lecture, preferences);
            }
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let (ctx, now) = (&ui.ctx().clone(), ui.input(|input| input.time));
        let is_dragging = ctx.dragged_id().is_some();
        self.take_input(ctx, now);
        style::apply(ui, self.theme);
        self.player.tick(ctx, &mut self.session, now);
        // A run that arrives now is drawn before the next is started, at the end of the frame.
        self.session.sync(ctx, is_dragging, false);
        self.talk.prepare(ctx, &mut self.session);
        self.theme = self.session.lesson.view.theme.take().unwrap_or(self.theme);
        self.canvas.picture.take_deliveries();
        self.inspector.picture.take_deliveries();
        self.finish_chore(ctx);

        if self.is_presenting {
            self.show_presentation(ui)
        } else {
            self.show_workspace(ui)
        }
        self.leave_tour_if_edited();
        self.keep_edits(activity(ctx), now);
        self.show_dialog(ctx, now);
        self.notice.take_if(|notice| notice.show(ctx));
        self.take_screenshot_when_due(ctx, now);

        // An edit made in this frame starts its run at once.
        if self.session.needs_run() {
            self.session.sync(ctx, is_dragging, !self.canvas.picture.is_waiting());
        }
        if !self.commands.is_empty() {
            ctx.request_repaint();
        }
        self.was_typing = ctx.text_edit_focused();
        self.remember(ctx);
    }
}

fn activity(ctx: &egui::Context) -> Activity {
    let field = if ctx.text_edit_focused() { ctx.memory(egui::Memory::focused) } else { None };
    match (ctx.dragged_id(), field) {
        (Some(dragged), _) if Some(dragged) != field => Activity::Dragging,
        (_, Some(field)) => Activity::Burst(field),
        _ if ctx.input(egui::InputState::time_since_last_scroll) < WHEEL_PAUSE => Activity::Burst(egui::Id::NULL),
        _ => Activity::Idle,
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }

    /// The paper of the picture. Clearing is quick even where painting is not, as without a graphics card.
    fn clear_color(&self, _: &egui::Visuals) -> [f32; 4] {
        style::colour(Palette::of(self.theme).paper).to_normalized_gamma_f32()
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.store = None;
    }
}
