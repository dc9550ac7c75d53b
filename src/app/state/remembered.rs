//! Remembers the lesson and the preferences between runs of the program.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::player::SPEEDS;
use crate::export::atomic::write_file;
use crate::lesson::{self, Lesson};

const LESSON: &str = "last-lesson.toml";
const PREFERENCES: &str = "settings.toml";

/// Changes are written once there have been none for this long.
const QUIET: Duration = Duration::from_millis(400);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub format: u32,
    pub dark: bool,
    pub animate: bool,
    pub speed: f64,
    /// Where files were last opened or saved.
    pub folder: String,
    /// Whether the last lesson has notes that are in no file of the user's.
    pub unsaved_notes: bool,
    /// Formulas that were typed, newest first.
    pub recent: Vec<String>,
    pub open: OpenPanels,
}

/// What is on screen besides the pictures: at first, nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct OpenPanels {
    pub settings: bool,
    pub table: bool,
    pub plot: bool,
    pub inspector: bool,
    /// Whether the table and the plots show what has not been reached yet.
    pub whole_run: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            format: 1,
            dark: false,
            animate: true,
            speed: 1.0,
            folder: String::new(),
            unsaved_notes: false,
            recent: Vec::new(),
            open: OpenPanels::default(),
        }
    }
}

type State = (Lesson, Preferences);

pub struct Remembered {
    folder: PathBuf,
    latest: Option<State>,
    writer: Option<(Sender<State>, JoinHandle<()>)>,
}

impl Remembered {
    pub fn new(folder: PathBuf) -> Self {
        let (sender, changes) = channel();
        let destination = folder.clone();
        let writer = std::thread::spawn(move || {
            while let Ok(first) = changes.recv() {
                let (lesson, preferences) =
                    std::iter::from_fn(|| changes.recv_timeout(QUIET).ok()).last().unwrap_or(first);
                // Failing to remember must not interrupt a lecture.
                let _ = write(&destination, &lesson, &preferences);
            }
        });
        Self { folder, latest: None, writer: Some((sender, writer)) }
    }

    /// Damaged preferences give way to the defaults.
    pub fn preferences(&self) -> Preferences {
        let text = std::fs::read_to_string(self.folder.join(PREFERENCES)).unwrap_or_default();
        let read: Preferences = toml::from_str(text.trim_start_matches('\u{feff}')).unwrap_or_default();
        Preferences { speed: if SPEEDS.contains(&read.speed) { read.speed } else { 1.0 }, ..read }
    }

    /// `None` if there is no last lesson.
    pub fn lesson(&self) -> Option<Result<Lesson, String>> {
        let path = self.folder.join(LESSON);
        path.exists().then(|| lesson::load(&path))
    }

    /// Moves the last lesson out of the way of the next, and returns where it is now.
    pub fn set_lesson_aside(&self) -> Option<PathBuf> {
        let aside =
            (1..1000).map(|number| self.folder.join(format!("recovered-{number}.toml"))).find(|path| !path.exists())?;
        std::fs::rename(self.folder.join(LESSON), &aside).ok().map(|()| aside)
    }

    pub fn remember(&mut self, lesson: &Lesson, preferences: Preferences) {
        if !self.latest.as_ref().is_some_and(|known| known.0 == *lesson && known.1 == preferences) {
            let state = self.latest.insert((lesson.clone(), preferences));
            self.writer.iter().for_each(|(sender, _)| drop(sender.send(state.clone())));
        }
    }
}

fn write(folder: &Path, lesson: &Lesson, preferences: &Preferences) -> Result<(), String> {
    std::fs::create_dir_all(folder).map_err(|error| error.to_string())?;
    write_file(&folder.join(LESSON), lesson.to_toml().as_bytes())?;
    write_file(&folder.join(PREFERENCES), toml::to_string(preferences).map_err(|error| error.to_string())?.as_bytes())
}

/// Waits for the last change to be written.
impl Drop for Remembered {
    fn drop(&mut self) {
        if let Some((sender, writer)) = self.writer.take() {
            drop(sender);
            let _ = writer.join();
        }
    }
}
