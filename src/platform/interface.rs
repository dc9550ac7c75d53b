//! The terms in which the program and its platform speak to each other.

#![allow(dead_code, reason = "each platform uses its own share of them")]

use std::path::{Path, PathBuf};

use crate::base::Watch;

/// The extensions of the files that may hold a lesson.
pub const OPENABLE: [&str; 4] = ["toml", "png", "svg", "html"];

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// What this copy of the program has been started as.
pub enum Role {
    /// With a command line.
    Program,
    Page,
    /// Behind a page, to wait for its tasks.
    Worker,
}

/// Where a lesson or a lecture comes from.
pub enum Source {
    File(PathBuf),
    /// The part of an address after the #.
    Link(String),
    Toml(String),
}

/// What reaches the window from outside the toolkit.
pub enum Request {
    Open(Source),
    LeaveFullScreen,
    /// Something has failed that was left to the platform.
    Report(String),
}

/// How the system's file dialog ended.
pub enum Browsed {
    Picked(PathBuf),
    Cancelled,
    NeverShown,
}

/// The application, as its window sees it.
#[cfg(feature = "gui")]
pub trait Guest: eframe::App + 'static {
    /// The user is shown the error too.
    fn receive(&mut self, request: Request) -> Result<(), String>;

    /// The TOML of what is on screen.
    fn lesson(&self) -> String;

    /// Whether the screen shows what was last asked for.
    fn is_drawn(&self) -> bool;

    fn has_unsaved_work(&self) -> bool;

    /// The JSON of a lesson's run. It is called in a task.
    fn solve(lesson: String, watch: &Watch) -> Result<String, String>;
}

/// Why a task ended before its work was done.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    #[error("there is not enough memory for this")]
    Memory,
    #[error("the work failed: {0}")]
    Other(String),
}

/// What is heard of a task. The last is always `Ended`.
pub enum Event<T> {
    Message(T),
    Ended(Option<Fault>),
}
