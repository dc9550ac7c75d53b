//! The top of the window: the menus, the formula, and how it was read.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, FontId, Layout, RichText, Ui};

use crate::app::state::Session;
use crate::app::{Command, keys, widgets};
use crate::base::number;
use crate::domain::Shape;
use crate::formula::MAX_LENGTH;
use crate::lesson::{Goal, builtin};
use crate::solver::DEFAULT_BUDGET;
use crate::study::{Code, Refusal};

const FORMULA_SIZE: f32 = 16.0;

pub fn formula_id() -> egui::Id {
    egui::Id::unique("formula")
}

pub fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let mut indent = 0.0;
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 28.0;
        lessons_menu(ui, session, commands);
        file_menu(ui, commands);
        ui.add_space(8.0);
        let names: Vec<String> = (0..session.lesson.problem.shape.n())
            .map(|axis| number::variable(axis, session.lesson.problem.shape.n()))
            .collect();
        let lead = if session.lesson.problem.goal.heights().is_some() {
            "the set".to_owned()
        } else {
            format!("f({}) =", names.join(", "))
        };
        ui.label(RichText::new(lead).size(FORMULA_SIZE));
        indent = ui.cursor().left() - ui.min_rect().left();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let other_theme = if ui.visuals().dark_mode { "Light" } else { "Dark" };
            let buttons = [
                ("Help", "The keys, and the method on one screen (F1)", Command::Help),
                (other_theme, "Switch between the light and the dark theme", Command::SwitchTheme),
                ("Present", "Full screen, with only the picture and its caption (F5)", Command::Present(true)),
                ("Export", "Save pictures or the table (Ctrl+E)", Command::Export),
            ];
            for (label, tip, command) in buttons {
                commands.extend(ui.button(label).on_hover_text(tip).clicked().then_some(command));
            }
            ui.add_space(8.0);
            formula(ui, session);
        });
    });
    ui.horizontal(|ui| {
        ui.add_space(indent + 6.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            progress(ui, session);
            alert(ui, session, commands);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| reading(ui, session));
        });
    });
}

fn lessons_menu(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    let menu = ui.menu_button("Lessons ▾", |ui| {
        ui.horizontal_top(|ui| {
            let chapters: Vec<&[builtin::Builtin]> = builtin::all().chunk_by(|a, b| a.chapter == b.chapter).collect();
            for column in chapters.chunks(2) {
                ui.allocate_ui_with_layout(egui::vec2(260.0, 0.0), Layout::top_down_justified(Align::Min), |ui| {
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
    });
    widgets::named(menu.response, "Lessons");
}

fn file_menu(ui: &mut Ui, commands: &mut Vec<Command>) {
    let menu = ui.menu_button("File ▾", |ui| {
        let items = [
            ("Open a lesson…", "O", Command::AskToOpen),
            ("Save the lesson…", "S", Command::AskToSave),
            ("Export…", "E", Command::Export),
            ("Copy the figure", "Shift+C", Command::CopyFigure),
            ("Save a screenshot…", "", Command::AskForScreenshot),
        ];
        for (label, key, command) in items {
            let shortcut =
                if key.is_empty() { String::new() } else { format!("{}+{key}", keys::command_key(ui.ctx())) };
            commands.extend(
                widgets::named(ui.add(egui::Button::new(label).shortcut_text(shortcut)), label)
                    .clicked()
                    .then_some(command),
            );
        }
    });
    widgets::named(menu.response, "File");
}

fn formula(ui: &mut Ui, session: &mut Session) {
    let mut text = session.lesson.problem.goal.text().to_owned();
    let wrong = match &session.refusal {
        Some(Refusal::Formula(error)) => Some(error.span.clone()),
        _ => None,
    };
    let is_wrong = wrong.is_some();
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _width: f32| {
        let (text, span) = (text.as_str(), wrong.clone().unwrap_or_default());
        let [start, end] =
            [span.start, span.end].map(|index| text.char_indices().nth(index).map_or(text.len(), |(byte, _)| byte));
        let plain = TextFormat::simple(FontId::proportional(FORMULA_SIZE), ui.visuals().text_color());
        let red = ui.visuals().error_fg_color;
        let marked =
            TextFormat { background: red.gamma_multiply(0.2), underline: egui::Stroke::new(2.0, red), ..plain.clone() };
        let mut job = LayoutJob { break_on_newline: false, ..LayoutJob::default() };
        [(&text[..start], plain.clone()), (&text[start..end], marked), (&text[end..], plain)]
            .into_iter()
            .for_each(|(part, format)| job.append(part, 0.0, format));
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    // One past the limit, so that too long a paste is refused rather than quietly cut to something valid.
    let field = widgets::field(ui, &mut text, formula_id(), is_wrong)
        .char_limit(MAX_LENGTH + 1)
        .font(FontId::proportional(FORMULA_SIZE))
        .layouter(&mut layouter);
    let response = ui.add(
        field
            .desired_width(ui.available_width().max(40.0))
            .hint_text("Type a function of x and y, such as x^2 + sin(3y)"),
    );
    if widgets::named(response, "Formula").changed() {
        session.edit_formula(text);
    }
}

fn reading(ui: &mut Ui, session: &mut Session) {
    match (&session.refusal, session.study()) {
        (Some(refusal), _) => {
            if let Refusal::Undefined { offer: Some(ranges), .. } = refusal
                && ui.small_button("Use that box").clicked()
            {
                session.lesson.problem.reshape(Shape::Box(ranges.clone()));
            }
            ui.add(
                egui::Label::new(
                    RichText::new(widgets::sentence(&refusal.to_string())).color(ui.visuals().error_fg_color),
                )
                .wrap(),
            );
        }
        (None, Some(study)) => {
            let height = match study.problem.goal {
                Goal::Set { .. } => format!(", with {} as the height", study.subject.height_name()),
                Goal::Function(_) => String::new(),
            };
            ui.add(
                egui::Label::new(RichText::new(format!("read as  {}{height}", study.subject.pretty())).weak())
                    .truncate(),
            );
        }
        (None, None) => {}
    }
}

/// The first sentence of a warning, since the left panel may have scrolled the whole of it out of sight.
fn alert(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    let Some(study) = session.study().filter(|_| session.refusal.is_none()) else { return };
    let remarks = study.remarks();
    let Some(first) = remarks.first() else { return };
    if study.warnings.iter().any(|warning| warning.code == Code::OutsideDomain) {
        commands.extend(ui.small_button("Use a box").clicked().then_some(Command::UseBox));
    }
    let sentence = first.split_inclusive(". ").next().unwrap_or(first).trim();
    let text = RichText::new(format!("⚠ {sentence}")).size(12.5).color(ui.visuals().warn_fg_color);
    ui.allocate_ui_with_layout(
        egui::vec2(0.6 * ui.available_width().max(0.0), 18.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            ui.add(egui::Label::new(text).truncate().show_tooltip_when_elided(false))
                .on_hover_text(remarks.join("\n\n"));
        },
    );
}

/// Shown only once the work has gone on long enough to be noticed.
fn progress(ui: &mut Ui, session: &Session) {
    let (id, now) = (egui::Id::unique("busy since"), ui.input(|input| input.time));
    let Some(simplexes) = session.progress() else { return ui.data_mut(|data| data.remove::<f64>(id)) };
    ui.ctx().request_repaint_after_secs(0.1);
    if now - ui.data_mut(|data| *data.get_temp_mut_or(id, now)) > 0.25 {
        let is_solved = session.study().is_some_and(|study| {
            study.problem == session.lesson.problem && study.record.status.is_some() && study.problem.rival.is_none()
        });
        let budget = session.lesson.problem.max_simplexes.unwrap_or(DEFAULT_BUDGET);
        ui.add(egui::ProgressBar::new(simplexes as f32 / budget as f32).desired_width(90.0).desired_height(6.0))
            .on_hover_text("The share of the simplex budget used");
        ui.weak(match simplexes {
            _ if is_solved => "Finding the local minima".to_owned(),
            0 => "Bounding the slope".to_owned(),
            _ => format!("Solving: {} simplexes", number::count(simplexes)),
        });
    }
}
