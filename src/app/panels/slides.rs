//! The slides of a lecture, as a list in which the selected one opens to be edited.

use egui::{Align, AtomExt, Layout, RichText, Ui};

use crate::app::state::{Session, SlideEdit, Talk};
use crate::app::widgets::{self, style};
use crate::app::{Command, Direction, Errand};
use crate::base::{number, text::abridged};
use crate::lecture::Slide;

pub fn name_of_add(talk: &Talk) -> &'static str {
    if talk.current.is_some() { "New slide" } else { "Add this as a slide" }
}

pub fn show(ui: &mut Ui, talk: &mut Talk, session: &mut Session, commands: &mut Vec<Command>) {
    let title = widgets::field(ui, &mut talk.lecture.title, egui::Id::unique("lecture title"), false);
    let title = title.hint_text("The lecture's title").char_limit(widgets::LONGEST_TITLE);
    widgets::named(ui.add(title.desired_width(f32::INFINITY)), "Lecture title");
    let count = talk.lecture.slides.len();
    ui.horizontal(|ui| {
        let save = if talk.current.is_some() { Command::Save } else { Command::AskForFile(Errand::SaveLecture) };
        let buttons = [
            (name_of_add(talk), "From the picture on screen", true, Command::AddSlide),
            ("Save", "The whole lecture, in one file", count > 0, save),
            ("PDF…", "A page for each press", count > 0, Command::AskForFile(Errand::Deck)),
        ];
        for (label, tip, is_enabled, command) in buttons {
            commands.extend(
                ui.add_enabled(is_enabled, egui::Button::new(label)).on_hover_text(tip).clicked().then_some(command),
            );
        }
    });
    let state = match talk.file.as_ref().and_then(|file| file.file_name()) {
        _ if talk.is_unsaved() => RichText::new("Unsaved changes").color(ui.visuals().warn_fg_color),
        Some(name) => RichText::new(format!("Saved in {}", name.display())).weak(),
        None => RichText::new("No changes").weak(),
    };
    ui.add(egui::Label::new(state.size(12.0)).truncate());
    ui.separator();

    let is_opening = talk.opening_slide(session).is_some();
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, slide) in talk.lecture.slides.iter_mut().enumerate() {
            if talk.current == Some(index) {
                Card { number: index + 1, count, is_opening }.show(ui, slide, session, commands);
            } else {
                commands.extend(row(ui, slide, index + 1).then_some(Command::GoToSlide(index)));
            }
        }
        if count == 0 {
            ui.weak("Set a picture up, and add it. The clicker then goes through the slides in order.");
        }
    });
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, slide: &Slide, number: usize) -> bool {
    let lesson = &slide.lesson;
    let name = if lesson.title.is_empty() { lesson.problem.goal.text() } else { &lesson.title };
    let name = abridged(name, 80);
    let parts = (style::bold(ui, format!("{number} "), 13.0), name.atom_shrink(true), egui::Atom::grow());
    let button = egui::Button::new(parts);
    let button = button.frame_when_inactive(false).truncate().min_size(egui::vec2(ui.available_width(), 26.0));
    widgets::named(ui.add(button), &format!("Go to slide {number}")).clicked()
}

/// The selected slide. Its words are edited in the session's lesson, as the rest of it is.
struct Card {
    number: usize,
    count: usize,
    /// Whether its first picture is on screen.
    is_opening: bool,
}

impl Card {
    fn show(&self, ui: &mut Ui, slide: &mut Slide, session: &mut Session, commands: &mut Vec<Command>) {
        let (number, visuals) = (self.number, ui.visuals());
        let frame =
            egui::Frame::new().fill(visuals.selection.bg_fill.gamma_multiply(0.6)).corner_radius(7).inner_margin(7);
        let card = frame.show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(style::bold(ui, number.to_string(), 13.0));
                let title =
                    widgets::field(ui, &mut session.lesson.title, egui::Id::unique(("slide title", number)), false);
                let title = title.hint_text("Title").char_limit(widgets::LONGEST_TITLE).desired_width(f32::INFINITY);
                widgets::named(ui.add(title), &format!("Title of slide {number}"));
            });
            let notes = widgets::notes(&mut session.lesson.notes, egui::Id::unique(("slide notes", number)), 3);
            widgets::named(ui.add(notes), &format!("Notes of slide {number}"));
            ui.horizontal(|ui| {
                widgets::optional_count(ui, &format!("Presses on slide {number}"), 34.0, &mut slide.steps, "all");
                ui.weak(if slide.steps == Some(1) { "press" } else { "presses" })
                    .on_hover_text("Spent here after the slide appears. Empty for the whole run.");
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.actions(ui, commands));
            });
            if !self.is_opening && session.finished_run().is_some() {
                ui.horizontal(|ui| ends(ui, commands));
            }
        });
        // The list follows the clicker, and is otherwise left where the user put it.
        let followed = egui::Id::unique("slide in view");
        if ui.data(|data| data.get_temp(followed)) != Some(number) {
            ui.data_mut(|data| data.insert_temp(followed, number));
            card.response.scroll_to_me(None);
        }
    }

    /// From right to left.
    fn actions(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 6.0;
        let buttons = [
            ("×", "Delete", true, SlideEdit::Delete),
            ("↓", "Move down", self.number < self.count, SlideEdit::MoveDown),
            ("↑", "Move up", self.number > 1, SlideEdit::MoveUp),
            ("Duplicate", "Duplicate", true, SlideEdit::Duplicate),
        ];
        for (sign, name, is_enabled, edit) in buttons {
            let button = ui.add_enabled(is_enabled, egui::Button::new(sign).frame_when_inactive(false));
            let button = widgets::named(button, &format!("{name} slide {}", self.number)).on_hover_text(name);
            commands.extend(button.clicked().then_some(Command::EditSlide(edit)));
        }
    }
}

fn ends(ui: &mut Ui, commands: &mut Vec<Command>) {
    let buttons = [
        ("Start here", "Open the slide at the step on screen", SlideEdit::StartHere),
        ("End here", "Make the step on screen its last press", SlideEdit::EndHere),
    ];
    for (label, tip, edit) in buttons {
        commands.extend(ui.button(label).on_hover_text(tip).clicked().then_some(Command::EditSlide(edit)));
    }
}

/// "Slide 2 of 9".
pub fn counter(talk: &Talk) -> Option<String> {
    Some(format!("Slide {} of {}", talk.current? + 1, number::count(talk.lecture.slides.len())))
}

/// In place of the transport, for a newcomer.
pub fn tour_controls(ui: &mut Ui, talk: &Talk, commands: &mut Vec<Command>) {
    let (current, count) = (talk.current.unwrap_or(0), talk.lecture.slides.len());
    ui.horizontal(|ui| {
        let back = ui.add_enabled_ui(current > 0, |ui| widgets::plain_button(ui, "← Back")).inner;
        commands.extend(back.clicked().then_some(Command::Press(Direction::Back)));
        let next = widgets::main_button(ui, if current + 1 == count { "Type a function" } else { "Next →" }, true);
        commands.extend(
            next.on_hover_text("Or press the right arrow key").clicked().then_some(Command::Press(Direction::Forward)),
        );
        ui.weak(format!("  {} of {count}", current + 1));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            commands.extend(
                widgets::plain_button(ui, "Skip the tour")
                    .on_hover_text("Esc. It stays in the Lessons menu.")
                    .clicked()
                    .then_some(Command::Escape),
            );
        });
    });
}
