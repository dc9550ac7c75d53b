//! The dialog for opening a lesson, saving one, or naming a screenshot.

use std::path::{Path, PathBuf};

use egui::{RichText, Ui};

use super::path_field::{PathField, ask_to_replace, file_name};
use crate::app::command::Errand;
use crate::app::widgets;
use crate::platform::{IS_PAGE, OPENABLE, files, folder_of, window};

const MOST_LISTED: usize = 300;

impl Errand {
    fn extension(self) -> &'static str {
        match self {
            Self::Screenshot => "png",
            Self::Deck => "pdf",
            Self::WebPage => "html",
            Self::Open | Self::SaveLesson | Self::SaveLecture => "toml",
        }
    }
}

pub enum Reply {
    Pending,
    Cancelled,
    Chosen(PathBuf),
}

pub struct FileDialog {
    pub errand: Errand,
    pub error: Option<String>,
    field: PathField,
    /// The file that the user is being asked about replacing.
    existing: Option<PathBuf>,
    /// A folder, and what can be opened in it.
    listing: (PathBuf, Vec<PathBuf>),
    has_browsed: bool,
}

impl FileDialog {
    pub fn new(errand: Errand, folder: &Path, title: &str) -> Self {
        let path = folder.join(match errand {
            Errand::Open => String::new(),
            Errand::SaveLesson | Errand::SaveLecture | Errand::Deck | Errand::WebPage => {
                file_name(title, errand.extension())
            }
            Errand::Screenshot => file_name(&format!("window {title}"), errand.extension()),
        });
        Self {
            errand,
            error: None,
            field: PathField::new(&path, errand != Errand::Open),
            existing: None,
            listing: Default::default(),
            has_browsed: false,
        }
    }

    pub fn show(&mut self, ctx: &egui::Context) -> Reply {
        let (title, action, about) = match self.errand {
            Errand::Open => {
                ("Open a lesson", "Open", "A lesson or a lecture, or a PNG, SVG or web page saved from here.")
            }
            Errand::WebPage => (
                "Save as a web page",
                "Save",
                "One file for the class: the whole program with this inside, which needs only a browser.",
            ),
            Errand::SaveLesson => (
                "Save the lesson",
                "Save",
                "The problem, the settings, this step, the view, your notes and your labels, in one short text file.",
            ),
            Errand::SaveLecture => ("Save the lecture", "Save", "All its slides, in one text file."),
            Errand::Deck => ("Save the lecture as a PDF", "Save", "A page for each press of the clicker."),
            Errand::Screenshot => ("Save a screenshot", "Save", "The whole window, as a PNG."),
        };
        let mut chosen: Option<PathBuf> = None;
        let is_cancelled = widgets::dialog(ctx, title, 560.0, |ui| {
            ui.weak(about);
            if self.errand == Errand::Open && window::takes_drops(ctx) && !widgets::is_touched(ctx) {
                ui.weak("You can also drop one on the window.");
            }
            if self.errand == Errand::Open && IS_PAGE {
                return self.offer_picker(ui, &mut chosen);
            }
            let mut is_entered = self.field.show(ui);
            if self.errand == Errand::Open {
                is_entered |= self.list(ui);
            }
            self.show_error(ui);
            let path = self.path();
            self.existing.take_if(|existing| *existing != path);
            if self.existing.is_some() {
                if let Some(replaces) = ask_to_replace(ui, self.existing.as_slice()) {
                    self.existing = None;
                    chosen = replaces.then_some(path);
                }
                return false;
            }
            let buttons = ui
                .horizontal(|ui| {
                    [
                        widgets::main_button(ui, action, !path.is_dir()).clicked(),
                        widgets::plain_button(ui, "Cancel").clicked(),
                    ]
                })
                .inner;
            if (buttons[0] || is_entered) && !path.is_dir() {
                if self.errand != Errand::Open && self.field.would_replace(&path) {
                    self.existing = Some(path)
                } else {
                    chosen = Some(path)
                }
            }
            buttons[1]
        });
        chosen.map_or(if is_cancelled { Reply::Cancelled } else { Reply::Pending }, Reply::Chosen)
    }

    /// A page has only the browser's dialog, and the work that it has set aside. Returns whether it is cancelled.
    fn offer_picker(&mut self, ui: &mut Ui, chosen: &mut Option<PathBuf>) -> bool {
        let set_aside = openable_in(Path::new(""));
        for path in &set_aside {
            if ui.button(path.file_name().unwrap_or_default().to_string_lossy()).clicked() {
                *chosen = Some(path.clone());
            }
        }
        self.show_error(ui);
        let buttons =
            |ui: &mut Ui| [widgets::main_button(ui, "Choose a file…", true), widgets::plain_button(ui, "Cancel")];
        let [browses, cancels] = ui.horizontal(buttons).inner.map(|button| button.clicked());
        if browses || (set_aside.is_empty() && !self.has_browsed) {
            self.has_browsed = true;
            self.field.browse(ui.ctx());
        }
        cancels
    }

    fn show_error(&self, ui: &mut Ui) {
        if let Some(error) = &self.error {
            ui.label(RichText::new(widgets::sentence(error)).color(ui.visuals().error_fg_color));
        }
        ui.add_space(6.0);
    }

    fn path(&self) -> PathBuf {
        let path = self.field.path();
        let has_extension = path.extension().is_some_and(|typed| typed.eq_ignore_ascii_case(self.errand.extension()));
        if has_extension || self.errand == Errand::Open || path.is_dir() {
            path
        } else {
            path.with_added_extension(self.errand.extension())
        }
    }

    /// Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let path = self.field.path();
        let folder = if path.is_dir() { &path } else { folder_of(&path) };
        if self.listing.0 != folder {
            self.listing = (folder.to_owned(), openable_in(folder));
        }
        let mut is_opened = false;
        egui::ScrollArea::vertical().max_height(220.0).min_scrolled_height(220.0).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for entry in &self.listing.1 {
                let name = if folder.parent() == Some(entry) {
                    "..".into()
                } else {
                    entry.file_name().unwrap_or_default().to_string_lossy()
                };
                let response = ui.selectable_label(
                    *entry == path,
                    format!("{name}{}", if entry.is_dir() { std::path::MAIN_SEPARATOR_STR } else { "" }),
                );
                if response.clicked() {
                    self.field.text = entry.display().to_string();
                }
                is_opened |= response.double_clicked();
            }
        });
        is_opened
    }
}

/// The parent, then the lessons and pictures, then the folders.
fn openable_in(folder: &Path) -> Vec<PathBuf> {
    let is_openable = |path: &PathBuf| {
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden
            && (path.extension().is_some_and(|typed| OPENABLE.iter().any(|known| typed.eq_ignore_ascii_case(known)))
                || path.is_dir())
    };
    let mut entries: Vec<PathBuf> = files::list(folder).filter(is_openable).take(MOST_LISTED).collect();
    entries.sort_by_cached_key(|path| (path.is_dir(), path.clone()));
    folder.parent().map(Path::to_owned).into_iter().chain(entries).collect()
}
