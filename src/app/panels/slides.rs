//! The slides of a lecture, to go to, rename, reorder and delete.

use egui::{Align, Layout, Ui};

use crate::app::state::Talk;
use crate::app::widgets::{self, style};
use crate::app::{Command, Direction, Errand};
use crate::base::number;
use crate::lecture::Slide;

enum Edit {
    Swap(usize, usize),
    Remove(usize),
}

pub fn show(ui: &mut Ui, talk: &mut Talk, commands: &mut Vec<Command>) {
    let title = widgets::field(ui, &mut talk.lecture.title, egui::Id::unique("lecture title"), false);
    widgets::named(
        ui.add(title.hint_text("The lecture's title").char_limit(200).desired_width(f32::INFINITY)),
        "Lecture title",
    );
    ui.horizontal_wrapped(|ui| {
        let has_slides = !talk.lecture.slides.is_empty();
        let buttons = [
            ("Add this as a slide", true, Command::AddSlide),
            ("Save…", has_slides, Command::AskForFile(Errand::SaveLecture)),
            ("PDF…", has_slides, Command::AskForFile(Errand::Deck)),
        ];
        for (label, is_enabled, command) in buttons {
            commands.extend(ui.add_enabled(is_enabled, egui::Button::new(label)).clicked().then_some(command));
        }
    });
    ui.separator();
    let (count, mut edit) = (talk.lecture.slides.len(), None);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, slide) in talk.lecture.slides.iter_mut().enumerate() {
            edit = row(ui, slide, index, count, talk.current == Some(index), commands).or(edit.take());
        }
        if count == 0 {
            ui.weak("Set a picture up, and add it. The clicker then goes through the slides in order.");
        }
    });
    match edit {
        Some(Edit::Swap(a, b)) => talk.swap(a, b),
        Some(Edit::Remove(index)) => talk.remove(index),
        None => {}
    }
}

fn row(
    ui: &mut Ui,
    slide: &mut Slide,
    index: usize,
    count: usize,
    is_current: bool,
    commands: &mut Vec<Command>,
) -> Option<Edit> {
    let (number, mut edit) = (index + 1, None);
    ui.horizontal(|ui| {
        let button = egui::Button::new(style::bold(ui, number.to_string(), 13.0))
            .selected(is_current)
            .min_size(egui::vec2(30.0, 0.0));
        let go = widgets::named(ui.add(button), &format!("Go to slide {number}")).on_hover_text("Show this slide");
        commands.extend(go.clicked().then_some(Command::GoToSlide(index)));
        let hint = slide.lesson.problem.goal.text().chars().take(40).collect::<String>();
        let title = widgets::field(ui, &mut slide.lesson.title, egui::Id::unique(("slide title", index)), false);
        widgets::named(
            ui.add(title.hint_text(hint).char_limit(200).desired_width(f32::INFINITY)),
            &format!("Title of slide {number}"),
        );
    });
    ui.horizontal(|ui| {
        ui.add_space(36.0);
        widgets::optional_count(ui, &format!("Presses on slide {number}"), 40.0, &mut slide.steps, "all");
        ui.weak(if slide.steps == Some(1) { "press" } else { "presses" })
            .on_hover_text("Spent here after the slide appears. Empty for the whole run.");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let buttons = [
                ("×", "Delete", Some(Edit::Remove(index))),
                ("↓", "Move down", (number < count).then_some(Edit::Swap(index, number))),
                ("↑", "Move up", index.checked_sub(1).map(|above| Edit::Swap(index, above))),
            ];
            for (sign, name, action) in buttons {
                let button = ui.add_enabled(action.is_some(), egui::Button::new(sign).frame_when_inactive(false));
                if widgets::named(button, &format!("{name} slide {number}")).on_hover_text(name).clicked() {
                    edit = action;
                }
            }
        });
    });
    ui.add_space(4.0);
    edit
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
