//! The few controls under a presented picture, so that a mouse can do all that a clicker can.

use egui::{Align, FontId, Layout, RichText, TextStyle, Ui};

use super::{slides, toolbar, transport};
use crate::app::state::{Session, Talk};
use crate::app::widgets::{self, style};
use crate::app::{Command, Direction};

/// From right to left, in letters of this size.
pub fn controls(ui: &mut Ui, session: &mut Session, talk: &Talk, size: f32, commands: &mut Vec<Command>) {
    ui.style_mut().text_styles.insert(TextStyle::Button, FontId::proportional(size));
    ui.spacing_mut().button_padding = egui::vec2(0.5 * size, 0.05 * size);
    let mut quiet = |ui: &mut Ui, sign: &str, name: &str, command: Command| {
        let button = ui.add(egui::Button::new(RichText::new(sign).weak()).frame_when_inactive(false));
        commands.extend(widgets::named(button, name).on_hover_text(name).clicked().then_some(command));
    };
    quiet(ui, "×", "Leave the presentation", Command::Present(false));
    quiet(ui, "→", "Next step", Command::Press(Direction::Forward));
    ui.label(RichText::new(slides::counter(talk).unwrap_or(transport::counter(session))).size(size).weak());
    quiet(ui, "←", "Previous step", Command::Press(Direction::Back));
    if session.is_turn() && !widgets::is_narrow(ui.ctx()) {
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(size);
            let lesson = &mut session.lesson;
            toolbar::turn_buttons(ui, &lesson.problem, &mut lesson.view, commands);
            let invitation = style::bold(ui, toolbar::INVITATION, size).color(ui.visuals().hyperlink_color);
            ui.add(egui::Label::new(invitation).truncate());
        });
    }
}
