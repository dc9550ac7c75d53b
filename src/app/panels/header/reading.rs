//! The formula as it was read, typeset: beside its field, or on a card under it with whatever needs saying.

use egui::{FontId, Rect, RichText, Ui};
use glam::Vec2;

use crate::app::state::{Reading, Session};
use crate::app::widgets;
use crate::domain::Shape;
use crate::figure::draw::{Colour, Shape as Drawn};
use crate::figure::typeset::{Fitted, Typeset};
use crate::formula::{FormulaError, Mend};
use crate::solver::Objective;
use crate::study::{Refusal, Subject};

const BESIDE_SIZE: f32 = 15.0;
const CARD_SIZE: f32 = 20.0;

/// Beside the field, anything smaller would only be a smudge.
const LEAST_LEGIBLE: f32 = 9.0;

const CARD_HEIGHT: f32 = 190.0;
const LEAST_CARD_WIDTH: f32 = 560.0;

/// Fills what is left of the row.
pub fn beside(ui: &mut Ui, reading: &Reading) {
    let room = Vec2::new(ui.available_width() - 8.0, 36.0);
    let fitted = reading.typeset.fitted(BESIDE_SIZE, room);
    if room.x < 60.0 {
        return;
    }
    let response = if fitted.font_size < LEAST_LEGIBLE {
        ui.add(
            egui::Label::new(RichText::new(description(&reading.subject)).weak())
                .truncate()
                .show_tooltip_when_elided(false),
        )
    } else {
        ui.add_space(6.0);
        typeset(ui, &fitted, fitted.size().y.min(30.0), &description(&reading.subject))
    };
    response.on_hover_ui(|ui| {
        ui.set_max_width(LEAST_CARD_WIDTH);
        large(ui, &reading.typeset, &reading.subject, LEAST_CARD_WIDTH);
    });
}

/// For a screen reader.
fn description(subject: &Subject) -> String {
    format!("read as  {}{}", subject.pretty(), height_note(subject).map_or(String::new(), |note| format!(", {note}")))
}

fn height_note(subject: &Subject) -> Option<String> {
    subject.heights().map(|_| format!("with {} as the height", subject.height_name()))
}

fn large(ui: &mut Ui, formula: &Typeset, subject: &Subject, width: f32) {
    let fitted = formula.displayed(CARD_SIZE, Vec2::new(width, CARD_HEIGHT));
    typeset(ui, &fitted, fitted.size().y + 6.0, &description(subject));
    if let Some(note) = height_note(subject) {
        ui.weak(note);
    }
}

/// Takes `height` of the layout, and is centred on that.
fn typeset(ui: &mut Ui, fitted: &Fitted, height: f32, name: &str) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(egui::vec2(fitted.size().x, height), egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, name));
    let (painter, ink) = (ui.painter(), ui.visuals().text_color());
    let place = |at: Vec2| egui::pos2(at.x, at.y);
    let baseline = (rect.center().y - 0.5 * fitted.size().y + fitted.baseline()).round();
    for shape in fitted.shapes(Vec2::new(rect.left(), baseline - fitted.baseline()), Colour::hex(0)) {
        match shape {
            Drawn::Line(points, stroke) => {
                _ = painter.line(points.into_iter().map(place).collect(), (stroke.width.max(1.0), ink))
            }
            Drawn::Text(text) => {
                // Whole half points, or the glyph atlas would fill with sizes.
                let galley = painter.layout_no_wrap(
                    text.text,
                    FontId::proportional((2.0 * text.size).floor().max(2.0) / 2.0),
                    ink,
                );
                let rise = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
                painter.galley(place(text.at) - egui::vec2(0.0, rise), galley, ink);
            }
            _ => {}
        }
    }
    response
}

/// Floats under the field, so that the picture does not move. It shows while the user types, and
/// for as long as there is a refusal or a doubt. Returns whether it has the formula on it.
pub fn card(ui: &Ui, session: &mut Session, field: Rect, is_typing: bool) -> bool {
    let (reading, refusal) = (session.reading(), session.refusal.clone());
    let kept_id = egui::Id::unique("reading kept");
    let text = session.lesson.problem.goal.text().to_owned();
    let is_kept = ui.data(|data| data.get_temp::<String>(kept_id)).is_some_and(|kept| kept == text);
    let doubt = if is_kept { None } else { reading.as_ref().and_then(|reading| reading.subject.formula.doubt.clone()) };
    let shown = if is_typing || doubt.is_some() { reading } else { None };
    if shown.is_none() && refusal.is_none() {
        return false;
    }
    let width = (field.width() - 20.0).max(LEAST_CARD_WIDTH).min(ui.ctx().content_rect().width() - 40.0).max(120.0);
    let area = egui::Area::new(egui::Id::unique("reading")).fixed_pos(field.left_bottom() + egui::vec2(0.0, 6.0));
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| {
            ui.set_max_width(width);
            ui.set_min_width(field.width() - 22.0);
            if let Some(reading) = &shown {
                large(ui, &reading.typeset, &reading.subject, width);
            }
            if let Some(refusal) = refusal {
                refused(ui, session, refusal);
            }
            let Some(doubt) = doubt else { return };
            ui.label(RichText::new(&doubt.message).color(ui.visuals().warn_fg_color));
            ui.horizontal(|ui| {
                let [change, keep] =
                    if doubt.is_of_unused { ["Remove it", "Keep it"] } else { ["Use that reading", "Keep this one"] };
                if doubt.alternative != text && ui.button(change).clicked() {
                    session.edit_formula(doubt.alternative);
                }
                if ui.button(keep).clicked() {
                    ui.data_mut(|data| data.insert_temp(kept_id, text));
                }
            });
        });
    });
    shown.is_some()
}

/// The refusal, and a button for its mend.
fn refused(ui: &mut Ui, session: &mut Session, refusal: Refusal) {
    if let Refusal::Formula(error) = &refusal
        && let Some(Mend::Parameters(names)) = &error.mend
    {
        let (list, has, label) = match &names[..] {
            [only] => (only.clone(), "has", format!("Make {only} a slider")),
            _ => (names.join(", "), "have", "Make them sliders".to_owned()),
        };
        ui.horizontal_wrapped(|ui| {
            ui.label(format!("{list} {has} no value yet."));
            if ui.button(label).clicked() {
                session.add_parameters(names);
            }
        });
        return;
    }
    ui.label(RichText::new(widgets::sentence(&refusal.to_string())).color(ui.visuals().error_fg_color));
    match &refusal {
        Refusal::Undefined { offer: Some(ranges), .. } if ui.button("Use that box").clicked() => {
            session.lesson.problem.reshape(Shape::Box(ranges.clone()))
        }
        Refusal::Formula(FormulaError { mend: Some(Mend::Reading(text)), .. })
            if ui.button("Use that reading").clicked() =>
        {
            session.edit_formula(text.clone())
        }
        _ => {}
    }
}
