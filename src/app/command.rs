//! What keys, buttons and menus ask for.

use std::path::PathBuf;

use super::state::SlideEdit;
use crate::domain::Shape;
use crate::lecture::Lecture;
use crate::lesson::Lesson;
use crate::record::{Position, StepSize};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Back,
}

/// What a file is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    Open,
    SaveLesson,
    SaveLecture,
    Deck,
    WebPage,
    Screenshot,
}

#[derive(Clone)]
pub enum Command {
    /// One press of the clicker: a step, or in a lecture whatever comes next.
    Press(Direction),
    Forward(StepSize),
    Back(StepSize),
    Jump(Position),
    NextWell,
    /// Asks the class which well goes next.
    AskForWell,
    PlayOrPause,
    SelectFormula,
    Present(bool),
    Escape,
    SwitchTheme,
    UseBox,
    Reshape(Shape),
    Undo,
    Redo,
    Help,
    Export,
    CopyFigure,
    CopyAnswer,
    CopyLink,
    Stop,
    RunAgain,
    /// The lecture in its own file if it has one, and otherwise as `SaveAs`.
    Save,
    /// The lecture or the lesson, whichever is being worked on.
    SaveAs,
    AskForFile(Errand),
    Blank,
    BeginTurn,
    /// A turn at a new function of this many variables.
    Mystery(usize),
    TakeBack,
    AddLabel,
    AddSlide,
    EditSlide(SlideEdit),
    GoToSlide(usize),
    /// With the file that it came from.
    OpenLecture(Lecture, Option<PathBuf>),
    CloseLecture,
    Open(Box<Lesson>),
    Quit,
}
