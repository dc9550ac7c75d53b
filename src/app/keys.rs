//! The keyboard.

use egui::{Key, Modifiers};

use super::{Command, Direction, Errand};
use crate::record::{Position, StepSize};

pub fn command_key(ctx: &egui::Context) -> &'static str {
    if ctx.os().is_mac() { "Cmd" } else { "Ctrl" }
}

/// Takes the keys that are commands out of the input, in the order in which they were pressed.
pub fn take(ctx: &egui::Context, is_typing: bool) -> Vec<Command> {
    let is_menu_open = egui::Popup::is_any_open(ctx);
    let mut commands: Vec<Command> = Vec::new();
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let egui::Event::Key { key, pressed: true, repeat, modifiers, .. } = *event else { return true };
            let command =
                anywhere(key, modifiers).or_else(|| stepping(key, modifiers).filter(|_| !is_typing && !is_menu_open));
            let is_taken = command.is_some();
            commands.extend(command.filter(|command| {
                !repeat || matches!(command, Command::Press(_) | Command::Forward(_) | Command::Back(_))
            }));
            !is_taken
        });
    });
    commands
}

fn anywhere(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match (key, modifiers.command && !modifiers.alt, modifiers.shift) {
        (Key::L, true, false) => Command::SelectFormula,
        (Key::Q, true, false) => Command::Quit,
        (Key::E, true, false) => Command::Export,
        (Key::S, true, _) => Command::AskForFile(Errand::Save),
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
