//! The keyboard.

use egui::{Key, Modifiers};

use super::state::SlideEdit;
use super::{Command, Direction, Errand};
use crate::platform::IS_PAGE;
use crate::record::{Position, StepSize};

pub fn command_key(ctx: &egui::Context) -> &'static str {
    if ctx.os().is_mac() { "Cmd" } else { "Ctrl" }
}

/// What has the keyboard, and so keeps some keys for itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Picture,
    Formula,
    OtherField,
}

/// Takes the keys that are commands out of the input, in the order in which they were pressed.
pub fn take(ctx: &egui::Context, focus: Focus) -> Vec<Command> {
    let is_free = focus == Focus::Picture && !egui::Popup::is_any_open(ctx);
    let has_selection = ctx.plugin::<egui::text_selection::LabelSelectionState>().lock().has_selection();
    let mut commands: Vec<Command> = Vec::new();
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let (command, is_repeat) = match *event {
                egui::Event::Copy if is_free && !has_selection => (Some(Command::CopyAnswer), false),
                egui::Event::Key { key, pressed: true, repeat, modifiers, .. } => {
                    let command = match focus {
                        Focus::OtherField => None,
                        _ if is_free => undoing(key, modifiers).or(stepping(key, modifiers)),
                        _ => undoing(key, modifiers),
                    };
                    (anywhere(key, modifiers).or(command), repeat)
                }
                _ => (None, false),
            };
            let is_taken = command.is_some();
            commands.extend(command.filter(|command| !is_repeat || repeats(command)));
            !is_taken
        });
        // Or the key would type its letter into the label that it opens.
        if commands.iter().any(|command| matches!(command, Command::AddLabel)) {
            input.events.retain(|event| !matches!(event, egui::Event::Text(_)));
        }
    });
    commands
}

fn repeats(command: &Command) -> bool {
    matches!(command, Command::Press(_) | Command::Forward(_) | Command::Back(_) | Command::Undo | Command::Redo)
}

fn undoing(key: Key, modifiers: Modifiers) -> Option<Command> {
    match (key, modifiers.command && !modifiers.alt, modifiers.shift) {
        (Key::Z, true, false) => Some(Command::Undo),
        (Key::Z, true, true) | (Key::Y, true, _) => Some(Command::Redo),
        _ => None,
    }
}

fn anywhere(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match (key, modifiers.command && !modifiers.alt, modifiers.shift) {
        (Key::L, true, false) => Command::SelectFormula,
        (Key::Q, true, false) if !IS_PAGE => Command::Quit,
        (Key::E, true, false) => Command::Export,
        (Key::S, true, false) => Command::Save,
        (Key::S, true, true) => Command::SaveAs,
        (Key::M, true, false) => Command::AddSlide,
        (Key::D, true, false) => Command::EditSlide(SlideEdit::Duplicate),
        (Key::O, true, false) => Command::AskForFile(Errand::Open),
        (Key::C, true, true) => Command::CopyFigure,
        // A clicker sends these, and must work wherever the focus is.
        (Key::PageDown, ..) => step(Direction::Forward, modifiers),
        (Key::PageUp, ..) => step(Direction::Back, modifiers),
        (Key::F1, ..) => Command::Help,
        (Key::F5, ..) => Command::Present(true),
        _ => return None,
    })
}

fn stepping(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match key {
        Key::ArrowRight => step(Direction::Forward, modifiers),
        Key::ArrowLeft => step(Direction::Back, modifiers),
        Key::B | Key::Period if !modifiers.command => Command::Blank,
        Key::N if modifiers.is_none() => Command::NextWell,
        Key::Q if modifiers.is_none() => Command::AskForWell,
        Key::L if modifiers.is_none() => Command::AddLabel,
        Key::Backspace => Command::TakeBack,
        Key::Space => Command::PlayOrPause,
        Key::Home => Command::Jump(Position::default()),
        Key::End => Command::Jump(Position::END),
        Key::Escape => Command::Escape,
        _ => return None,
    })
}

fn step(direction: Direction, modifiers: Modifiers) -> Command {
    match (direction, modifiers.shift) {
        (_, false) => Command::Press(direction),
        (Direction::Forward, true) => Command::Forward(StepSize::Iteration),
        (Direction::Back, true) => Command::Back(StepSize::Iteration),
    }
}
