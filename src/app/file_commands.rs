//! What the window does with files and the clipboard, and the dialogs that lead there.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use serde::{Deserialize, Serialize};

use super::dialogs::export::ExportDialog;
use super::dialogs::export_options::Options;
use super::dialogs::help;
use super::dialogs::open_and_save::{FileDialog, Reply};
use super::panels::status;
use super::state::History;
use super::widgets::notice::Notice;
use super::{App, Command, Errand, widgets};
use crate::base::{Watch, number};
use crate::export::raster::Image;
use crate::export::{Size, bitmap, deck, page};
use crate::lecture::{Document, link};
use crate::lesson::{Lesson, Theme, check_size};
use crate::platform::files::{self, Staged};
use crate::platform::task::{self, Parcel, Task};
use crate::platform::{Guest, Request, Source, folder_of, window};

/// In seconds: long enough for a closed dialog to have left the screen, and for the pixels to come.
const SCREENSHOT_DELAY: f64 = 0.3;
const SCREENSHOT_PATIENCE: f64 = 5.0;

/// How a chore ends.
#[derive(Serialize, Deserialize)]
pub enum Done {
    Said(String),
    /// It is still to be put on the clipboard.
    Figure(Image),
}

pub struct Screenshot {
    path: PathBuf,
    due: f64,
    /// `None` until they have been asked for.
    pixels: Option<Receiver<Arc<egui::ColorImage>>>,
}

pub enum Dialog {
    Help,
    Export(Box<ExportDialog>),
    File(Box<FileDialog>),
    /// Asks before unsaved notes or slides are dropped for this command.
    Unsaved(Command),
}

impl App {
    pub(super) fn tell(&mut self, outcome: Result<String, String>) {
        self.notice = Some(Notice::of(outcome));
    }

    /// The lesson that brings back what is on screen, colours included.
    pub(super) fn lesson_on_screen(&self) -> Lesson {
        let mut lesson = self.session.shown_lesson();
        lesson.view.theme = Some(self.theme);
        let is_opening = self.is_opening();
        lesson.callouts.retain(|callout| callout.stays || is_opening);
        lesson
    }

    /// As it was typed, even with an error, and at the step that it has reached.
    pub(super) fn lesson_in_hand(&self) -> Lesson {
        let session = &self.session;
        let position = if session.finished_run().is_some() { session.position() } else { session.wanted() };
        let mut lesson = Lesson { position: Some(position), ..session.lesson.clone() };
        lesson.view.theme = (self.theme != Theme::Light).then_some(self.theme);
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
            self.tell(Ok("The answer is on the clipboard.".to_owned()));
        }
    }

    pub(super) fn ask_for_file(&mut self, errand: Errand) {
        let is_of_lecture = matches!(errand, Errand::SaveLecture | Errand::Deck)
            || (errand == Errand::WebPage && self.is_lecture_in_hand());
        let title = if is_of_lecture { &self.talk.lecture.title } else { &self.session.lesson.title };
        self.dialog = Some(Dialog::File(Box::new(FileDialog::new(errand, &self.folder, title))));
    }

    pub(super) fn export_options(&self) -> Options {
        Options::new(self.lesson_on_screen(), 1.0 / self.player.speed)
    }

    pub(super) fn copy_link(&mut self, ctx: &egui::Context) {
        let outcome = link::write(&self.lesson_in_hand()).map(|link| {
            window::set_link(&link).into_iter().for_each(|address| ctx.copy_text(address));
            "A link to this step is in the address bar, and on the clipboard.".to_owned()
        });
        self.tell(outcome);
    }

    pub(super) fn copy_figure(&mut self, ctx: &egui::Context) {
        let Some(study) = self.session.study().map(Arc::clone) else { return };
        match self.export_options().job(&study, PathBuf::new()) {
            Ok(job) => self.start(ctx, (job, study), |(job, study), _| job.image(&study, job.size).map(Done::Figure)),
            Err(error) => self.tell(Err(error)),
        }
    }

    fn start<I: Parcel>(
        &mut self,
        ctx: &egui::Context,
        input: I,
        work: impl Fn(I, &Watch) -> Result<Done, String> + Copy + Send + 'static,
    ) {
        self.chore = Some(Task::compute(ctx, input, work));
    }

    pub(super) fn finish_chore(&mut self, ctx: &egui::Context) {
        match task::outcome(&mut self.chore) {
            Some(Ok(Done::Figure(Image { size, rgba }))) => {
                let clipboard = self.clipboard;
                self.chore = Some(Task::nearby(ctx, move || {
                    clipboard([size.width, size.height], rgba)
                        .map_err(|cause| format!("the figure could not be copied, so export it instead: {cause}"))?;
                    Ok(Done::Said("The figure is on the clipboard.".to_owned()))
                }));
            }
            Some(Ok(Done::Said(words))) => self.tell(Ok(words)),
            Some(Err(error)) => self.tell(Err(error)),
            None => {}
        }
    }

    pub(super) fn take_dropped_file(&mut self, ctx: &egui::Context) {
        if let Some(path) = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            let _shown = self.receive(Request::Open(Source::File(path)));
        }
    }

    /// The lecture if one is being worked on, and otherwise the lesson at this step.
    fn save_page(&mut self, path: &Path) -> Result<(), String> {
        let text = if self.is_lecture_in_hand() { self.talk.lecture.to_toml() } else { self.lesson() };
        page::write(&text, path)?;
        self.tell(Ok(format!("Saved {}. It opens in any web browser.", path.display())));
        Ok(())
    }

    /// Saves what was typed, even if it has an error, so that nothing is lost.
    fn save_lesson(&mut self, path: &Path) -> Result<(), String> {
        let text = Lesson { position: Some(self.session.position()), ..self.session.lesson.clone() }.to_toml();
        check_size(text.len(), "lesson")?;
        files::write(path, text.as_bytes())?;
        self.session.saved_words = self.session.lesson.words();
        self.tell(Ok(format!("Saved {}", path.display())));
        Ok(())
    }

    fn save_lecture(&mut self, path: &Path) -> Result<(), String> {
        let text = self.talk.lecture.to_toml();
        check_size(text.len(), "lecture")?;
        files::write(path, text.as_bytes())?;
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
        if !self.talk.is_unsaved() && files::exists(&path) {
            self.tell(Ok(format!("{} has all your changes.", path.display())));
            return true;
        }
        self.save_lecture(&path).map_err(|error| self.tell(Err(error))).is_ok()
    }

    fn export_deck(&mut self, ctx: &egui::Context, path: PathBuf) {
        self.tell(Ok("Drawing the pages…".to_owned()));
        self.start(ctx, (self.talk.lecture.clone(), path), |(lecture, path), watch| {
            let pages = deck::write(&lecture, &path, Size::USUAL, watch).map_err(|error| error.to_string())?;
            let (pages, warning) = (number::counted(pages, "page"), deck::warning(&lecture).unwrap_or_default());
            Ok(Done::Said(format!("Saved {}, with {pages}. {warning}", path.display())))
        });
    }

    pub(super) fn take_screenshot_when_due(&mut self, ctx: &egui::Context, now: f64) {
        let Some(shot) = &mut self.screenshot else { return };
        ctx.request_repaint();
        if now >= shot.due && shot.pixels.is_none() {
            let (sender, receiver) = channel();
            ctx.request_screenshot(move |pixels| drop(sender.send(pixels)));
            shot.pixels = Some(receiver);
        }
        let pixels = shot.pixels.as_ref().and_then(|receiver| receiver.try_recv().ok());
        let Some(shot) = self.screenshot.take_if(|shot| pixels.is_some() || now > shot.due + SCREENSHOT_PATIENCE)
        else {
            return;
        };
        let Some(pixels) = pixels else {
            return self.tell(Err("the window could not be captured".to_owned()));
        };
        let rgba = pixels.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), 255]).collect();
        let image = Image { size: Size::new(pixels.width() as u32, pixels.height() as u32), rgba };
        self.start(ctx, (image, self.lesson_on_screen().to_toml(), shot.path), |(image, lesson, path), _| {
            files::commit(vec![Staged::write(&path, |file| bitmap::write_png(&image, Some(&lesson), file))?])?;
            Ok(Done::Said(format!("Saved {}", path.display())))
        });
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
                    self.note_folder(&paths[0]);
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

    fn note_folder(&mut self, file: &Path) {
        if folder_of(file).is_dir() {
            self.folder = folder_of(file).to_owned();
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
            Errand::Open => self.open_from(Source::File(path.clone())).err(),
            Errand::WebPage => self.save_page(&path).err(),
            Errand::SaveLesson => self.save_lesson(&path).err(),
            Errand::SaveLecture => self.save_lecture(&path).err(),
            Errand::Deck => {
                self.export_deck(ctx, path.clone());
                None
            }
            Errand::Screenshot => {
                self.screenshot = Some(Screenshot { path: path.clone(), due: now + SCREENSHOT_DELAY, pixels: None });
                self.notice = None;
                None
            }
        };
        if dialog.error.is_none() {
            self.note_folder(&path);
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
