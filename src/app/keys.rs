//! The keyboard.

use egui::{Key, Modifiers};

use super::Command;
use crate::record::{Position, StepSize};

pub fn command_key(ctx: &egui::Context) -> &'static str {
    if ctx.os().is_mac() { "Cmd" } else { "Ctrl" }
}

/// Takes the keys that are commands out of the input, in the order in which they were pressed.
pub fn take(ctx: &egui::Context, step: StepSize, is_typing: bool) -> Vec<Command> {
    let is_menu_open = egui::Popup::is_any_open(ctx);
    let mut commands: Vec<Command> = Vec::new();
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let egui::Event::Key { key, pressed: true, repeat, modifiers, .. } = *event else { return true };
            let command = anywhere(key, modifiers)
                .or_else(|| stepping(key, modifiers, step).filter(|_| !is_typing && !is_menu_open));
            let is_taken = command.is_some();
            commands
                .extend(command.filter(|command| !repeat || matches!(command, Command::Forward(_) | Command::Back(_))));
            !is_taken
        });
    });
    commands
}

fn anywhere(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match (key, modifiers.command && !modifiers.alt, modifiers.shift) {
        (Key::L, true, false) => Command::SelectFormula,
        (Key::E, true, false) => Command::Export,
        (Key::S, true, _) => Command::AskToSave,
        (Key::O, true, false) => Command::AskToOpen,
        (Key::C, true, true) => Command::CopyFigure,
        (Key::F1, ..) => Command::Help,
        (Key::F5, ..) => Command::Present(true),
        _ => return None,
    })
}

fn stepping(key: Key, modifiers: Modifiers, step: StepSize) -> Option<Command> {
    let size = if modifiers.shift { StepSize::Iteration } else { step };
    Some(match key {
        Key::ArrowRight | Key::PageDown => Command::Forward(size),
        Key::ArrowLeft | Key::PageUp => Command::Back(size),
        Key::N if modifiers.is_none() => Command::NextWell,
        Key::Space => Command::PlayOrPause,
        Key::Home => Command::Jump(Position::default()),
        Key::End => Command::Jump(Position::END),
        Key::Escape => Command::Escape,
        _ => return None,
    })
}
