//! A file's path, typed or picked. The system's dialog is only a help: it may not exist.

use std::path::{Path, PathBuf};

use egui::{RichText, Ui};

use crate::app::widgets;
use crate::platform::task::{self, Task};
use crate::platform::{Browsed, IS_PAGE, files, window};

pub struct PathField {
    pub text: String,
    is_for_saving: bool,
    browsing: Option<Task<Browsed>>,
    /// The system's dialog has already asked about replacing this one.
    confirmed: Option<PathBuf>,
    has_no_browser: bool,
    wants_focus: bool,
}

impl PathField {
    pub fn new(path: &Path, is_for_saving: bool) -> Self {
        Self {
            text: path.display().to_string(),
            is_for_saving,
            browsing: None,
            confirmed: None,
            has_no_browser: false,
            wants_focus: true,
        }
    }

    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches('"');
        let in_home = text.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        let path = in_home.unwrap_or_else(|| PathBuf::from(text));
        std::path::absolute(&path).unwrap_or(path)
    }

    /// Whether the user must still be asked before this file is written.
    pub fn would_replace(&self, path: &Path) -> bool {
        files::exists(path) && self.confirmed.as_deref() != Some(path)
    }

    /// Returns whether Enter was pressed in it, or the system's dialog ended with Open or Save.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let mut is_picked = false;
        if let Some(browsed) = task::latest(&mut self.browsing) {
            (self.has_no_browser, self.confirmed) = (matches!(browsed, Browsed::NeverShown), None);
            if let Browsed::Picked(path) = browsed {
                (is_picked, self.text, self.confirmed) = (true, path.display().to_string(), Some(path));
            }
        }
        let row = ui.horizontal(|ui| {
            let id = egui::Id::unique("path");
            let field = widgets::field(ui, &mut self.text, id, false)
                .char_limit(4096)
                .desired_width(ui.available_width() - if IS_PAGE { 0.0 } else { 84.0 });
            let response = widgets::named(ui.add(field), "File path");
            // On a touch screen the focus would bring up a keyboard over the dialog.
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) && !widgets::is_touched(ui.ctx()) {
                response.request_focus();
                widgets::select_all(ui.ctx(), id, &self.text);
            }
            // A download goes where the browser puts it.
            if !IS_PAGE && ui.add_enabled(self.browsing.is_none(), egui::Button::new("Browse…")).clicked() {
                self.browse(ui.ctx());
            }
            response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        if self.has_no_browser {
            ui.label(RichText::new("This system has no file dialog. Type the path instead.").weak());
        }
        row.inner || is_picked
    }

    pub fn browse(&mut self, ctx: &egui::Context) {
        self.browsing = Some(Task::nearby(ctx, window::browse(ctx, self.path(), self.is_for_saving)));
    }
}

/// A file name made of a title's letters and digits, so that no title can name another folder.
pub fn file_name(title: &str, extension: &str) -> String {
    let lower = title.to_lowercase().replace(['\'', '’'], "");
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(48).collect();
    // Windows keeps these names for devices, whatever the extension.
    let is_device = matches!(stem.trim_end_matches(char::is_numeric), "con" | "prn" | "aux" | "nul" | "com" | "lpt");
    format!("{}.{extension}", if stem.is_empty() || is_device { "multibisect" } else { &stem })
}

/// Asks before files are replaced. Returns the answer, once there is one.
pub fn ask_to_replace(ui: &mut Ui, existing: &[PathBuf]) -> Option<bool> {
    let name = existing.first()?.file_name().unwrap_or_default().to_string_lossy();
    let question = match existing.len() {
        1 => format!("{name} already exists. Replace it?"),
        count => format!("{name} and {} more already exist. Replace them?", count - 1),
    };
    ui.label(RichText::new(question).color(ui.visuals().warn_fg_color));
    ui.horizontal(|ui| {
        let replaces = widgets::main_button(ui, "Replace", true).clicked();
        (widgets::plain_button(ui, "Keep").clicked() || replaces).then_some(replaces)
    })
    .inner
}
