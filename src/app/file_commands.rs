//! What the window does with files and the clipboard, and the dialogs that lead there.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::dialogs::export::ExportDialog;
use super::dialogs::export_options::Options;
use super::dialogs::help;
use super::dialogs::open_and_save::{FileDialog, Reply};
use super::panels::status;
use super::state::History;
use super::state::task::Task;
use super::widgets::notice::Notice;
use super::{App, Command, Errand, widgets};
use crate::base::number;
use crate::export::atomic::{Staged, folder_of, write_file};
use crate::export::raster::Image;
use crate::export::{Size, bitmap, deck};
use crate::lecture::Document;
use crate::lesson::{Lesson, MAX_BYTES};

/// Long enough for a closed dialog to have left the screen.
const SCREENSHOT_DELAY: f64 = 0.3;

pub enum Dialog {
    Help,
    Export(Box<ExportDialog>),
    File(Box<FileDialog>),
    /// Asks before unsaved notes or slides are dropped for this command.
    Unsaved(Command),
}

impl App {
    /// The lesson that brings back what is on screen, colours included.
    pub(super) fn lesson_on_screen(&self) -> Lesson {
        let mut lesson = self.session.shown_lesson();
        lesson.view.theme = Some(self.theme);
        let is_opening = self.is_opening();
        lesson.callouts.retain(|callout| callout.stays || is_opening);
        lesson
    }

    /// False after the first picture of a slide.
    pub(super) fn is_opening(&self) -> bool {
        self.talk.current.is_none() || self.talk.opening_slide(&self.session).is_some()
    }

    /// A slide's words are saved with its lecture.
    pub(super) fn has_unsaved_lesson(&self) -> bool {
        self.talk.current.is_none() && self.session.has_unsaved_words()
    }

    /// Whether Save is about the lecture, rather than the lesson on screen.
    pub(super) fn is_lecture_in_hand(&self) -> bool {
        self.talk.current.is_some() || (self.talk.is_unsaved() && !self.has_unsaved_lesson())
    }

    pub(super) fn copy_answer(&mut self, ctx: &egui::Context) {
        if let Some(answer) = status::answer(&self.session) {
            ctx.copy_text(answer);
            self.notice = Some(Notice::of(Ok("The answer is on the clipboard.".to_owned())));
        }
    }

    pub(super) fn ask_for_file(&mut self, errand: Errand) {
        let is_of_lecture = matches!(errand, Errand::SaveLecture | Errand::Deck);
        let title = if is_of_lecture { &self.talk.lecture.title } else { &self.session.lesson.title };
        self.dialog = Some(Dialog::File(Box::new(FileDialog::new(errand, &self.folder, title))));
    }

    pub(super) fn export_options(&self) -> Options {
        Options::new(self.lesson_on_screen(), 1.0 / self.player.speed)
    }

    pub(super) fn copy_figure(&mut self, ctx: &egui::Context) {
        let Some(study) = self.session.study().map(Arc::clone) else { return };
        let (options, clipboard) = (self.export_options(), self.clipboard);
        self.chore = Some(Task::compute(ctx, move |_| {
            let job = options.job(&study, PathBuf::new())?;
            clipboard(job.image(&study, job.size)?)
                .map_err(|cause| format!("the figure could not be copied, so export it instead: {cause}"))?;
            Ok("The figure is on the clipboard.".to_owned())
        }));
    }

    pub(super) fn take_dropped_file(&mut self, ctx: &egui::Context) {
        let Some(path) = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) else {
            return;
        };
        if let Err(error) = self.open_file(&path) {
            self.notice = Some(Notice::of(Err(error)));
        }
    }

    fn open_file(&mut self, path: &Path) -> Result<(), String> {
        let (document, fault) = Document::load_draft(path)?;
        self.commands.push(match document {
            Document::Lesson(lesson) => Command::Open(lesson),
            Document::Lecture(lecture) => Command::OpenLecture(lecture, Some(path.to_owned())),
        });
        self.notice = fault.map(|fault| Notice::of(Err(fault)));
        Ok(())
    }

    /// Saves what was typed, even if it has an error, so that nothing is lost.
    fn save_lesson(&mut self, path: &Path) -> Result<(), String> {
        let text = Lesson { position: Some(self.session.position()), ..self.session.lesson.clone() }.to_toml();
        if text.len() > MAX_BYTES {
            return Err("the lesson would be over the limit of 1 MB; shorten its notes".to_owned());
        }
        write_file(path, text.as_bytes())?;
        self.session.saved_words = self.session.lesson.words();
        self.notice = Some(Notice::of(Ok(format!("Saved {}", path.display()))));
        Ok(())
    }

    fn save_lecture(&mut self, path: &Path) -> Result<(), String> {
        let text = self.talk.lecture.to_toml();
        if text.len() > MAX_BYTES {
            return Err("the lecture would be over the limit of 1 MB; shorten its notes".to_owned());
        }
        write_file(path, text.as_bytes())?;
        self.talk.mark_saved(path.to_owned());
        self.notice = Some(match Document::from_toml(&text) {
            Ok(_) => Notice::of(Ok(format!("Saved {}", path.display()))),
            Err(fault) => Notice::lasting(format!("Saved {}, but a slide cannot be run: {fault}", path.display())),
        });
        Ok(())
    }

    /// Returns whether its file now holds it. One with no changes is left as it is, with its comments.
    pub(super) fn save_lecture_in_place(&mut self) -> bool {
        let Some(path) = self.talk.file.clone() else { return false };
        if !self.talk.is_unsaved() && path.exists() {
            self.notice = Some(Notice::of(Ok(format!("{} has all your changes.", path.display()))));
            return true;
        }
        self.save_lecture(&path).map_err(|error| self.notice = Some(Notice::of(Err(error)))).is_ok()
    }

    fn export_deck(&mut self, ctx: &egui::Context, path: PathBuf) {
        let lecture = self.talk.lecture.clone();
        self.notice = Some(Notice::of(Ok("Drawing the pages…".to_owned())));
        self.chore = Some(Task::compute(ctx, move |watch| {
            let pages = deck::write(&lecture, &path, Size::USUAL, watch).map_err(|error| error.to_string())?;
            Ok(format!(
                "Saved {}, with {}. {}",
                path.display(),
                number::counted(pages, "page"),
                deck::warning(&lecture).unwrap_or_default()
            ))
        }));
    }

    pub(super) fn take_screenshot_when_due(&mut self, ctx: &egui::Context, now: f64) {
        if self.screenshot.is_some() {
            ctx.request_repaint();
        }
        let Some((path, _)) = self.screenshot.take_if(|(_, due)| *due <= now) else { return };
        let (sender, receiver) = std::sync::mpsc::channel();
        ctx.request_screenshot(move |pixels| drop(sender.send(pixels)));
        let lesson = self.lesson_on_screen().to_toml();
        self.chore = Some(Task::compute(ctx, move |_| {
            let pixels = receiver
                .recv_timeout(std::time::Duration::from_secs(5))
                .map_err(|_| "the window could not be captured")?;
            let rgba = pixels.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), 255]).collect();
            let image = Image { size: Size::new(pixels.width() as u32, pixels.height() as u32), rgba };
            Staged::write(&path, |file| bitmap::write_png(&image, Some(&lesson), file))?.commit()?;
            Ok(format!("Saved {}", path.display()))
        }));
    }

    pub(super) fn show_dialog(&mut self, ctx: &egui::Context, now: f64) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let closes = match &mut dialog {
            Dialog::Help => help::show(ctx, self.session.study().map(Arc::as_ref)),
            Dialog::File(dialog) => self.show_file_dialog(ctx, dialog, now),
            Dialog::Unsaved(command) => self.ask_about_unsaved(ctx, command),
            Dialog::Export(dialog) => {
                let closes = self.session.study().is_none_or(|study| dialog.show(ctx, study, !self.session.is_busy()));
                if let Some(Ok(paths)) = &dialog.outcome {
                    self.folder = folder_of(&paths[0]).to_owned();
                }
                closes
            }
        };
        if closes {
            ctx.memory_mut(egui::Memory::stop_text_input);
            ctx.request_repaint();
        } else {
            self.dialog = Some(dialog);
        }
    }

    fn show_file_dialog(&mut self, ctx: &egui::Context, dialog: &mut FileDialog, now: f64) -> bool {
        let path = match dialog.show(ctx) {
            Reply::Pending => return false,
            Reply::Cancelled => {
                self.after_saving = None;
                return true;
            }
            Reply::Chosen(path) => path,
        };
        dialog.error = match dialog.errand {
            Errand::Open => self.open_file(&path).err(),
            Errand::SaveLesson => self.save_lesson(&path).err(),
            Errand::SaveLecture => self.save_lecture(&path).err(),
            Errand::Deck => {
                self.export_deck(ctx, path.clone());
                None
            }
            Errand::Screenshot => {
                (self.screenshot, self.notice) = (Some((path.clone(), now + SCREENSHOT_DELAY)), None);
                None
            }
        };
        if dialog.error.is_none() {
            self.folder = folder_of(&path).to_owned();
            self.commands.extend(self.after_saving.take());
        }
        dialog.error.is_none()
    }

    fn ask_about_unsaved(&mut self, ctx: &egui::Context, command: &Command) -> bool {
        let (title, advice, errand) = if self.has_unsaved_lesson() {
            (
                "Your notes are not saved",
                "Save the lesson first, or the changes to its notes and labels will be lost.",
                Errand::SaveLesson,
            )
        } else {
            (
                "Your lecture is not saved",
                "Save it first, or the changes to its slides will be lost.",
                Errand::SaveLecture,
            )
        };
        let has_file = errand == Errand::SaveLecture && self.talk.file.is_some();
        widgets::dialog(ctx, title, 400.0, |ui| {
            ui.label(advice);
            ui.add_space(6.0);
            let row = ui.horizontal(|ui| {
                [
                    widgets::main_button(ui, if has_file { "Save" } else { "Save…" }, true),
                    widgets::plain_button(ui, "Discard"),
                    widgets::plain_button(ui, "Cancel"),
                ]
            });
            let [saves, discards, cancels] = row.inner.map(|button| button.clicked());
            if saves && has_file {
                if self.save_lecture_in_place() {
                    self.commands.push(command.clone());
                }
            } else if saves {
                self.ask_for_file(errand);
                self.after_saving = Some(command.clone());
            } else if discards {
                match errand {
                    Errand::SaveLesson => self.session.lesson.set_words(self.session.saved_words.clone()),
                    _ => self.talk.revert(&mut self.session),
                }
                self.history = History::new(&self.session, &self.talk);
                self.commands.push(command.clone());
            }
            saves || discards || cancels
        })
    }
}
