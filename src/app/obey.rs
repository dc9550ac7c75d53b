//! Carries commands out.

use egui::ViewportCommand;

use super::App;
use super::command::{Command, Direction, Errand};
use super::dialogs::export::ExportDialog;
use super::file_commands::Dialog;
use super::panels::header::formula;
use super::panels::problem::ProblemPanel;
use super::state::{History, Talk};
use super::widgets::{self, notice::Notice};
use crate::lesson::{Lesson, Query, Theme, builtin, mystery};
use crate::platform::SystemTime;

/// Differs from one call to the next, on every platform.
fn seed() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |age| age.as_micros() as u64)
}

impl App {
    pub(super) fn obey(&mut self, ctx: &egui::Context, command: Command, now: f64) {
        let (has_unsaved_lesson, saves_lecture) = (self.has_unsaved_lesson(), self.is_lecture_in_hand());
        let (session, player) = (&mut self.session, &mut self.player);
        if matches!(
            command,
            Command::Press(_)
                | Command::OpenLecture(..)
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
            Command::Open(_) | Command::OpenLecture(..) | Command::GoToSlide(_) | Command::Quit
                if has_unsaved_lesson =>
            {
                self.dialog = Some(Dialog::Unsaved(command))
            }
            Command::OpenLecture(..) | Command::CloseLecture | Command::Quit if self.talk.is_unsaved() => {
                self.dialog = Some(Dialog::Unsaved(command))
            }
            Command::Press(_) if self.talk.is_waiting(session) => self.commands.push(command),
            Command::Press(direction) => self.press(direction, now),
            Command::Forward(size) => player.forward(session, size, now),
            Command::Back(size) => player.back(session, size),
            Command::Jump(position) => player.jump(session, position),
            Command::NextWell => player.next_well(session, now),
            Command::AskForWell => player.ask_which_is_next(session),
            Command::PlayOrPause => player.toggle(session, now),
            Command::SelectFormula => {
                widgets::select_all(ctx, formula::id(), session.lesson.problem.goal.text());
                ctx.memory_mut(|memory| memory.request_focus(formula::id()));
                self.present(ctx, false);
            }
            Command::Present(is_presenting) => self.present(ctx, is_presenting),
            Command::Escape if self.is_presenting => self.present(ctx, false),
            Command::Escape if self.talk.is_tour() => self.end_tour(),
            Command::Escape | Command::Stop if session.is_running() => session.stop(),
            Command::Stop => {}
            Command::RunAgain => session.run_again(),
            Command::Escape => (session.selected, session.lesson.query, self.notice) = (None, None, None),
            Command::SwitchTheme => self.theme = if self.theme == Theme::Dark { Theme::Light } else { Theme::Dark },
            Command::UseBox => self.settings.domain.use_box(&mut session.lesson.problem),
            Command::Reshape(shape) => session.lesson.problem.reshape(shape),
            // What a slide shows the class is not edited in front of it.
            Command::Undo | Command::Redo | Command::AddLabel if self.is_presenting || self.talk.is_tour() => {}
            Command::Undo => self.history.undo(session, &mut self.talk),
            Command::Redo => self.history.redo(session, &mut self.talk),
            Command::AddLabel => self.canvas.add_label(session),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Export if session.study().is_some_and(|study| !study.record.iterations.is_empty()) => {
                self.dialog = Some(Dialog::Export(Box::new(ExportDialog::new(self.export_options(), &self.folder))));
            }
            Command::Export => self.tell(Ok("There is no run to export yet.".to_owned())),
            Command::CopyFigure => self.copy_figure(ctx),
            Command::CopyAnswer => self.copy_answer(ctx),
            Command::CopyLink => self.copy_link(ctx),
            Command::Save if saves_lecture && self.talk.file.is_some() => _ = self.save_lecture_in_place(),
            Command::Save | Command::SaveAs => {
                self.ask_for_file(if saves_lecture { Errand::SaveLecture } else { Errand::SaveLesson })
            }
            Command::AskForFile(errand) => self.ask_for_file(errand),
            Command::Blank => self.is_blank = self.is_presenting,
            Command::BeginTurn if self.talk.is_tour() || !matches!(session.lesson.problem.shape.n(), 1 | 2) => {
                self.commands.push(Command::Mystery(1))
            }
            Command::BeginTurn => session.begin_turn(),
            Command::Mystery(n) => self.commands.push(Command::Open(Box::new(mystery::lesson(n, seed())))),
            Command::TakeBack => session.take_back(),
            Command::AddSlide => self.add_slide(),
            Command::EditSlide(edit) => {
                self.notice = self.talk.edit(edit, session).err().map(|error| Notice::of(Err(error)))
            }
            Command::GoToSlide(index) => self.talk.go_to(index, session),
            Command::OpenLecture(lecture, file) => {
                self.open.slides |= file.is_some();
                self.replace_talk(Talk::new(lecture, file));
            }
            Command::CloseLecture => {
                session.saved_words = session.lesson.words();
                self.open.slides = false;
                self.replace_talk(Talk::default());
            }
            Command::Open(lesson) => self.open_lesson(*lesson),
            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
        }
    }

    fn replace_talk(&mut self, talk: Talk) {
        (self.talk, self.dialog) = (talk, None);
        self.talk.go_to(0, &mut self.session);
        self.history = History::new(&self.session, &self.talk);
    }

    /// A lecture that is being built stays open, so that the lesson can be added to it.
    fn open_lesson(&mut self, lesson: Lesson) {
        let keeps_lecture = !self.talk.is_tour()
            && (self.talk.is_unsaved() || self.open.slides)
            && !self.talk.lecture.slides.is_empty();
        self.talk.current = None;
        self.session.open(lesson);
        (self.settings, self.dialog, self.canvas.chooses_tiles) = (ProblemPanel::default(), None, false);
        self.adopt_theme();
        if !keeps_lecture {
            self.replace_talk(Talk::default());
        }
    }

    fn press(&mut self, direction: Direction, now: f64) {
        let (size, session, player) = (self.session.lesson.step, &mut self.session, &mut self.player);
        // A clicker has no other key for Reveal.
        let reveals = self.is_presenting && session.is_at_end_of_turn();
        match (direction, self.talk.current) {
            (Direction::Forward, _) if session.lesson.query == Some(Query::NextWell) => player.next_well(session, now),
            (Direction::Forward, None) if reveals => session.lesson.view.is_revealed = true,
            (Direction::Back, None) if reveals && session.lesson.view.is_revealed => {
                session.lesson.view.is_revealed = false
            }
            (Direction::Forward, None) => player.forward(session, size, now),
            (Direction::Back, None) => player.back(session, size),
            (Direction::Back, Some(_)) => self.talk.back(session, player),
            (Direction::Forward, Some(_)) => {
                if !self.talk.forward(session, player, now) && self.talk.is_tour() && !self.is_presenting {
                    self.end_tour();
                    self.commands.push(Command::SelectFormula);
                }
            }
        }
    }

    fn end_tour(&mut self) {
        self.session.open(builtin::opening());
        self.replace_talk(Talk::default());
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
            self.replace_talk(Talk::default());
        }
        self.notice = self.talk.add(&mut self.session).err().map(|error| Notice::of(Err(error)));
        self.open.slides = true;
    }

    fn present(&mut self, ctx: &egui::Context, is_presenting: bool) {
        if std::mem::replace(&mut self.is_presenting, is_presenting) != is_presenting {
            ctx.send_viewport_cmd(ViewportCommand::Fullscreen(is_presenting));
            (self.session.selected, self.is_blank) = (None, false);
            if !is_presenting {
                self.talk.drop_edits(&mut self.session);
            }
        }
    }
}
