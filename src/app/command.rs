//! What keys, buttons and menus ask for, and how it is carried out.

use egui::ViewportCommand;

use super::App;
use super::dialogs::export::ExportDialog;
use super::dialogs::open_and_save::Errand;
use super::file_commands::Dialog;
use super::panels::header::formula;
use super::panels::problem::ProblemPanel;
use super::state::Talk;
use super::widgets::{self, notice::Notice};
use crate::domain::Shape;
use crate::lecture::{Lecture, Slide};
use crate::lesson::{Lesson, Theme, builtin, mystery};
use crate::record::{Position, StepSize};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Back,
}

/// What a key, a button or a menu asks for.
#[derive(Clone)]
pub enum Command {
    /// One press of the clicker: a step, or in a lecture whatever comes next.
    Press(Direction),
    Forward(StepSize),
    Back(StepSize),
    Jump(Position),
    NextWell,
    PlayOrPause,
    SelectFormula,
    Present(bool),
    Escape,
    SwitchTheme,
    UseBox,
    Reshape(Shape),
    Help,
    Export,
    CopyFigure,
    AskForFile(Errand),
    Blank,
    BeginTurn,
    /// A turn at a new function of this many variables.
    Mystery(usize),
    TakeBack,
    AddSlide,
    GoToSlide(usize),
    OpenLecture(Lecture),
    Open(Box<Lesson>),
    Quit,
}

impl App {
    pub(super) fn obey(&mut self, ctx: &egui::Context, command: Command, now: f64) {
        let (session, player) = (&mut self.session, &mut self.player);
        if matches!(
            command,
            Command::Press(_)
                | Command::OpenLecture(_)
                | Command::GoToSlide(_)
                | Command::Forward(_)
                | Command::Back(_)
                | Command::Jump(_)
                | Command::NextWell
                | Command::Open(_)
                | Command::Export
        ) {
            player.pause();
        }
        match command {
            Command::Open(_) | Command::OpenLecture(_) | Command::GoToSlide(_) | Command::Quit
                if session.has_unsaved_notes() =>
            {
                self.dialog = Some(Dialog::Unsaved(command))
            }
            Command::OpenLecture(_) | Command::Quit if self.talk.is_unsaved() => {
                self.dialog = Some(Dialog::Unsaved(command))
            }
            Command::Press(_) if self.talk.is_waiting(session) => self.commands.push(command),
            Command::Press(direction) => self.press(direction, now),
            Command::Forward(size) => player.forward(session, size, now),
            Command::Back(size) => player.back(session, size),
            Command::Jump(position) => player.jump(session, position),
            Command::NextWell => player.next_well(session, now),
            Command::PlayOrPause => player.toggle(session, now),
            Command::SelectFormula => {
                widgets::select_all(ctx, formula::id(), session.lesson.problem.goal.text());
                ctx.memory_mut(|memory| memory.request_focus(formula::id()));
                self.present(ctx, false);
            }
            Command::Present(is_presenting) => self.present(ctx, is_presenting),
            Command::Escape if self.is_presenting => self.present(ctx, false),
            Command::Escape if self.talk.is_tour() => self.end_tour(),
            Command::Escape => (session.selected, self.notice) = (None, None),
            Command::SwitchTheme => self.theme = if self.theme == Theme::Dark { Theme::Light } else { Theme::Dark },
            Command::UseBox => self.settings.domain.use_box(&mut session.lesson.problem),
            Command::Reshape(shape) => session.lesson.problem.reshape(shape),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Export if session.study().is_some_and(|study| !study.record.iterations.is_empty()) => {
                self.dialog = Some(Dialog::Export(Box::new(ExportDialog::new(self.export_options(), &self.folder))));
            }
            Command::Export => self.notice = Some(Notice::of(Ok("There is no run to export yet.".to_owned()))),
            Command::CopyFigure => self.copy_figure(ctx),
            Command::AskForFile(Errand::Save) if self.talk.is_unsaved() && !session.has_unsaved_notes() => {
                self.ask_for_file(Errand::SaveLecture)
            }
            Command::AskForFile(errand) => self.ask_for_file(errand),
            Command::Blank => self.is_blank = self.is_presenting,
            Command::BeginTurn if self.talk.is_tour() || !matches!(session.lesson.problem.shape.n(), 1 | 2) => {
                self.commands.push(Command::Mystery(1))
            }
            Command::BeginTurn => session.begin_turn(),
            Command::Mystery(n) => self.commands.push(Command::Open(Box::new(mystery::lesson(n, fastrand::u64(..))))),
            Command::TakeBack => session.take_back(),
            Command::AddSlide => self.add_slide(),
            Command::GoToSlide(index) => self.talk.go_to(index, session),
            Command::OpenLecture(lecture) => {
                (self.talk, self.dialog) = (Talk::new(lecture), None);
                self.talk.go_to(0, session);
            }
            Command::Open(lesson) => {
                self.talk.current = None;
                session.open(*lesson);
                (self.settings, self.dialog, self.canvas.chooses_tiles) = (ProblemPanel::default(), None, false);
                self.adopt_theme();
                if !self.talk.is_unsaved() && !self.shows_slides {
                    self.talk = Talk::default();
                }
            }
            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
        }
    }

    fn press(&mut self, direction: Direction, now: f64) {
        let (size, session, player) = (self.session.lesson.step, &mut self.session, &mut self.player);
        match (direction, self.talk.current) {
            (Direction::Forward, None) => player.forward(session, size, now),
            (Direction::Back, None) => player.back(session, size),
            (_, Some(index)) => {
                // Notes written during a slide belong to it.
                if session.has_unsaved_notes() {
                    self.talk.lecture.slides[index].lesson.notes.clone_from(&session.lesson.notes);
                    session.saved_notes.clone_from(&session.lesson.notes);
                }
                if direction == Direction::Back {
                    self.talk.back(session, player);
                } else if !self.talk.forward(session, player, now) && self.talk.is_tour() && !self.is_presenting {
                    self.end_tour();
                    self.commands.push(Command::SelectFormula);
                }
            }
        }
    }

    fn end_tour(&mut self) {
        self.talk = Talk::default();
        self.session.open(builtin::opening());
    }

    /// Typing a function ends the tour, and leaves nothing of its staging behind.
    pub(super) fn leave_tour_if_edited(&mut self) {
        if self.talk.is_tour()
            && self.talk.slide().is_some_and(|slide| slide.lesson.problem.goal != self.session.lesson.problem.goal)
        {
            let typed = self.session.lesson.problem.goal.text().to_owned();
            self.end_tour();
            self.session.edit_formula(typed);
        }
    }

    fn add_slide(&mut self) {
        if self.talk.is_tour() {
            self.talk = Talk::default();
        }
        let lesson = Lesson { view: self.session.lesson.view, ..self.session.shown_lesson() };
        let added = self.talk.add(Slide::from(lesson));
        self.notice = added.err().map(|error| Notice::of(Err(error)));
        self.session.saved_notes.clone_from(&self.session.lesson.notes);
        self.shows_slides = true;
    }

    fn present(&mut self, ctx: &egui::Context, is_presenting: bool) {
        if std::mem::replace(&mut self.is_presenting, is_presenting) != is_presenting {
            ctx.send_viewport_cmd(ViewportCommand::Fullscreen(is_presenting));
            (self.session.selected, self.is_blank) = (None, false);
        }
    }
}
