//! The top of the window: the menus, the formula, and the ways out.

pub mod formula;
mod parameters;
mod reading;

use egui::{Align, Layout, Ui};

use super::slides;
use crate::app::state::{History, Session, Talk};
use crate::app::{Command, Errand, keys, widgets};
use crate::lecture;
use crate::lesson::builtin;
use crate::platform::IS_PAGE;

/// The width of a column of the Lessons menu.
const COLUMN: f32 = 260.0;

pub fn show(ui: &mut Ui, session: &mut Session, talk: &Talk, history: &History, commands: &mut Vec<Command>) {
    let is_narrow = widgets::is_narrow(ui.ctx());
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 30.0;
        lessons_menu(ui, session, commands);
        file_menu(ui, talk, commands);
        ui.add_space(8.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let buttons = [
                ("Help", "The keys, and the method on one screen (F1)", Command::Help),
                ("Present", "Full screen, with only the pictures and their caption (F5)", Command::Present(true)),
                ("Export", "Save pictures or the table", Command::Export),
            ];
            for (label, tip, command) in buttons {
                commands.extend(ui.button(label).on_hover_text(tip).clicked().then_some(command));
            }
            if !is_narrow {
                ui.add_space(8.0);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| function(ui, session, history, commands));
            }
        });
    });
    if is_narrow {
        ui.horizontal(|ui| function(ui, session, history, commands));
    }
    parameters::show(ui, session);
}

fn function(ui: &mut Ui, session: &mut Session, history: &History, commands: &mut Vec<Command>) {
    if session.lesson.view.is_mystery && session.is_veiled() {
        let words = egui::RichText::new("f is a mystery until you close the gap, or reveal it.").size(16.0);
        ui.add(egui::Label::new(words).truncate());
    } else {
        formula::show(ui, session, history, commands);
    }
}

fn lessons_menu(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    let contents = |ui: &mut Ui| {
        widgets::framed_row(ui, |ui| {
            for builtin in lecture::builtin::all() {
                let button = ui.button(&builtin.lecture.title);
                commands.extend(button.clicked().then(|| Command::OpenLecture(builtin.lecture.clone(), None)));
            }
            let turn =
                ui.button("Your turn").on_hover_text("Hide the landscape, and choose where to evaluate yourself");
            commands.extend(turn.clicked().then_some(Command::BeginTurn));
        });
        let chapters: Vec<&[builtin::Builtin]> = builtin::all().chunk_by(|a, b| a.chapter == b.chapter).collect();
        let columns = ((ui.ctx().content_rect().width() - 40.0) / COLUMN).max(1.0) as usize;
        ui.horizontal_top(|ui| {
            for column in chapters.chunks(chapters.len().div_ceil(columns).max(2)) {
                ui.allocate_ui_with_layout(egui::vec2(COLUMN, 0.0), Layout::top_down_justified(Align::Min), |ui| {
                    for chapter in column {
                        widgets::heading(ui, chapter[0].chapter, "Lessons, in teaching order");
                        for builtin in *chapter {
                            let button = ui
                                .selectable_label(session.lesson.title == builtin.lesson.title, &builtin.lesson.title);
                            commands.extend(button.clicked().then(|| Command::Open(Box::new(builtin.lesson.clone()))));
                        }
                    }
                });
            }
        });
    };
    widgets::named(ui.menu_button("Lessons ▾", |ui| widgets::scrolling(ui, contents)).response, "Lessons");
}

fn file_menu(ui: &mut Ui, talk: &Talk, commands: &mut Vec<Command>) {
    let contents = |ui: &mut Ui| {
        let (is_slide, has_slides) = (talk.current.is_some(), !talk.lecture.slides.is_empty());
        let items = [
            (true, "Open a lesson or a lecture…", "O", Command::AskForFile(Errand::Open)),
            (!is_slide, "Save the lesson…", "S", Command::AskForFile(Errand::SaveLesson)),
            (is_slide, "Save the lecture", "S", Command::Save),
            (
                has_slides,
                "Save the lecture as…",
                if is_slide { "Shift+S" } else { "" },
                Command::AskForFile(Errand::SaveLecture),
            ),
            (true, "Save as a web page…", "", Command::AskForFile(Errand::WebPage)),
            (has_slides, "Close the lecture", "", Command::CloseLecture),
            (true, slides::name_of_add(talk), "M", Command::AddSlide),
            (true, "Export…", "E", Command::Export),
            (IS_PAGE, "Copy link", "", Command::CopyLink),
            (true, "Copy the figure", "Shift+C", Command::CopyFigure),
            // A browser takes its own.
            (!IS_PAGE, "Save a screenshot…", "", Command::AskForFile(Errand::Screenshot)),
        ];
        for (_, label, key, command) in items.into_iter().filter(|(is_offered, ..)| *is_offered) {
            let shortcut = if key.is_empty() || widgets::is_touched(ui.ctx()) {
                String::new()
            } else {
                format!("{}+{key}", keys::command_key(ui.ctx()))
            };
            commands.extend(
                widgets::named(ui.add(egui::Button::new(label).shortcut_text(shortcut)), label)
                    .clicked()
                    .then_some(command),
            );
        }
    };
    widgets::named(ui.menu_button("File ▾", |ui| widgets::scrolling(ui, contents)).response, "File");
}
