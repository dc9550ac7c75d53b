//! Remembers the lesson, the lecture and the preferences between runs of the program.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::player::SPEEDS;
use crate::lecture::Lecture;
use crate::lesson::{self, Lesson, MAX_BYTES};
use crate::platform::{Later, files};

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

impl OpenPanels {
    pub fn has_any(self) -> bool {
        self.slides || self.settings || self.table || self.plot || self.inspector
    }

    /// If a panel has been opened since `before`, closes those that were open then.
    pub fn keep_newest(&mut self, before: Self) {
        let was = [before.slides, before.settings, before.table, before.plot, before.inspector];
        let mut now = [&mut self.slides, &mut self.settings, &mut self.table, &mut self.plot, &mut self.inspector];
        if now.iter().zip(was).any(|(is_open, was_open)| **is_open && !was_open) {
            now.iter_mut().zip(was).for_each(|(is_open, was_open)| **is_open &= !was_open);
        }
    }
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
    writer: Later<State>,
}

impl Remembered {
    pub fn new(folder: PathBuf) -> Self {
        let (destination, mut written) = (folder.clone(), None::<State>);
        // Failing to remember must not interrupt a lecture.
        let keep = move |state: State| written = write(&destination, &state, written.as_ref()).ok().map(|()| state);
        Self { folder, latest: None, writer: Later::new(GATHERING, keep) }
    }

    /// Damaged preferences give way to the defaults.
    pub fn preferences(&self) -> Preferences {
        let bytes = files::read(&self.folder.join(PREFERENCES), MAX_BYTES).unwrap_or_default();
        let text = String::from_utf8(bytes).unwrap_or_default();
        let read: Preferences = toml::from_str(text.trim_start_matches('\u{feff}')).unwrap_or_default();
        Preferences { speed: if SPEEDS.contains(&read.speed) { read.speed } else { 1.0 }, ..read }
    }

    /// `None` if there is no last lesson.
    pub fn lesson(&self) -> Option<Result<Lesson, String>> {
        let path = Kept::Lesson.path_in(&self.folder);
        files::exists(&path).then(|| lesson::load(&path))
    }

    /// `None` if there is no last lecture.
    pub fn lecture(&self) -> Option<Result<Lecture, String>> {
        let path = Kept::Lecture.path_in(&self.folder);
        files::exists(&path).then(|| Lecture::load_draft(&path))
    }

    /// Moves it out of the way of the next, and returns where it is now.
    pub fn set_aside(&self, kept: Kept) -> Option<PathBuf> {
        let aside = (1..1000)
            .map(|number| self.folder.join(format!("recovered-{number}.toml")))
            .find(|path| !files::exists(path))?;
        files::rename(&kept.path_in(&self.folder), &aside).then_some(aside)
    }

    pub fn remember(&mut self, lesson: &Lesson, lecture: &Lecture, preferences: Preferences) {
        let known = self.latest.as_ref().filter(|known| *known.lecture == *lecture);
        if !known.is_some_and(|known| known.lesson == *lesson && known.preferences == preferences) {
            let lecture = known.map_or_else(|| Arc::new(lecture.clone()), |known| Arc::clone(&known.lecture));
            let state = self.latest.insert(State { lesson: lesson.clone(), lecture, preferences });
            self.writer.send(state.clone());
        }
    }
}

fn write(folder: &Path, state: &State, written: Option<&State>) -> Result<(), String> {
    files::make_folder(folder);
    let lecture = Kept::Lecture.path_in(folder);
    if !state.lecture.slides.is_empty() {
        if written.is_none_or(|written| written.lecture != state.lecture) {
            files::write(&lecture, state.lecture.to_toml().as_bytes())?;
        }
    } else if written.is_none_or(|written| !written.lecture.slides.is_empty()) {
        // Not at every change: another window may be keeping its lecture there.
        files::remove(&lecture);
    }
    files::write(&Kept::Lesson.path_in(folder), state.lesson.to_toml().as_bytes())?;
    let preferences = toml::to_string(&state.preferences).map_err(|error| error.to_string())?;
    files::write(&folder.join(PREFERENCES), preferences.as_bytes())
}
