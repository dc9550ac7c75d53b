//! Remembers the lesson, the lecture and the preferences between runs of the program.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::player::SPEEDS;
use crate::export::atomic::write_file;
use crate::lecture::Lecture;
use crate::lesson::{self, Lesson};
const PREFERENCES: &str = "settings.toml";

/// Changes are gathered for this long and then written, so a kill loses no more than this.
const GATHERING: Duration = Duration::from_millis(300);

/// A piece of work that is kept in a file of its own.
#[derive(Clone, Copy)]
pub enum Kept {
    Lesson,
    Lecture,
}

impl Kept {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Lesson => "lesson",
            Self::Lecture => "lecture",
        }
    }

    fn path_in(self, folder: &Path) -> PathBuf {
        folder.join(format!("last-{}.toml", self.noun()))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub format: u32,
    pub dark: bool,
    pub animate: bool,
    pub speed: f64,
    /// Where files were last opened or saved.
    pub folder: String,
    /// Whether the last lesson has notes or labels that are in no file of the user's.
    pub unsaved_notes: bool,
    /// Formulas that were typed, newest first.
    pub recent: Vec<String>,
    pub open: OpenPanels,
    pub lecture: LecturePlace,
}

/// Where the last lecture was left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct LecturePlace {
    /// Counted from 1; `None` if a lesson was on screen.
    pub slide: Option<usize>,
    pub file: Option<String>,
    pub unsaved: bool,
}

/// What is on screen besides the pictures: at first, nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct OpenPanels {
    pub slides: bool,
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
            lecture: LecturePlace::default(),
        }
    }
}

#[derive(Clone)]
struct State {
    lesson: Lesson,
    lecture: Arc<Lecture>,
    preferences: Preferences,
}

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
            let mut written: Option<State> = None;
            while let Ok(first) = changes.recv() {
                let due = Instant::now() + GATHERING;
                let next = || changes.recv_timeout(due.checked_duration_since(Instant::now())?).ok();
                let state: State = std::iter::from_fn(next).last().unwrap_or(first);
                // Failing to remember must not interrupt a lecture.
                written = write(&destination, &state, written.as_ref()).ok().map(|()| state);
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
        let path = Kept::Lesson.path_in(&self.folder);
        path.exists().then(|| lesson::load(&path))
    }

    /// `None` if there is no last lecture.
    pub fn lecture(&self) -> Option<Result<Lecture, String>> {
        let path = Kept::Lecture.path_in(&self.folder);
        path.exists().then(|| Lecture::load_draft(&path))
    }

    /// Moves it out of the way of the next, and returns where it is now.
    pub fn set_aside(&self, kept: Kept) -> Option<PathBuf> {
        let aside =
            (1..1000).map(|number| self.folder.join(format!("recovered-{number}.toml"))).find(|path| !path.exists())?;
        std::fs::rename(kept.path_in(&self.folder), &aside).ok().map(|()| aside)
    }

    pub fn remember(&mut self, lesson: &Lesson, lecture: &Lecture, preferences: Preferences) {
        let known = self.latest.as_ref().filter(|known| *known.lecture == *lecture);
        if !known.is_some_and(|known| known.lesson == *lesson && known.preferences == preferences) {
            let lecture = known.map_or_else(|| Arc::new(lecture.clone()), |known| Arc::clone(&known.lecture));
            let state = self.latest.insert(State { lesson: lesson.clone(), lecture, preferences });
            self.writer.iter().for_each(|(sender, _)| drop(sender.send(state.clone())));
        }
    }
}

fn write(folder: &Path, state: &State, written: Option<&State>) -> Result<(), String> {
    std::fs::create_dir_all(folder).map_err(|error| error.to_string())?;
    let lecture = Kept::Lecture.path_in(folder);
    if !state.lecture.slides.is_empty() {
        if written.is_none_or(|written| written.lecture != state.lecture) {
            write_file(&lecture, state.lecture.to_toml().as_bytes())?;
        }
    } else if written.is_none_or(|written| !written.lecture.slides.is_empty()) {
        // Not at every change: another window may be keeping its lecture there.
        let _ = std::fs::remove_file(lecture);
    }
    write_file(&Kept::Lesson.path_in(folder), state.lesson.to_toml().as_bytes())?;
    let preferences = toml::to_string(&state.preferences).map_err(|error| error.to_string())?;
    write_file(&folder.join(PREFERENCES), preferences.as_bytes())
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
