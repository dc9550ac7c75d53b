//! The formula's field, how it was read, and what is wrong with it.

use egui::text::{LayoutJob, TextFormat};
use egui::{FontId, Rect, RichText, Ui};

use crate::app::state::Session;
use crate::app::widgets;
use crate::domain::Shape;
use crate::formula::MAX_LENGTH;
use crate::lesson::Goal;
use crate::study::Refusal;

const FORMULA_SIZE: f32 = 16.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let lead = match session.study() {
        _ if session.lesson.problem.goal.heights().is_some() => "the set".to_owned(),
        Some(study) if study.subject.heights.is_none() => study.subject.signature(),
        _ => "f =".to_owned(),
    };
    ui.label(RichText::new(lead).size(FORMULA_SIZE));
    let rect = field(ui, session, (0.55 * ui.available_width()).max(40.0));
    if let (None, Some(study)) = (&session.refusal, session.study()) {
        let height = match study.problem.goal {
            Goal::Set { .. } => format!(", with {} as the height", study.subject.height_name()),
            Goal::Function(_) => String::new(),
        };
        ui.add(
            egui::Label::new(RichText::new(format!("read as  {}{height}", study.subject.pretty())).weak()).truncate(),
        );
    }
    refusal(ui, session, rect);
}

/// Floats under the field, so that the picture does not move.
fn refusal(ui: &Ui, session: &mut Session, field: Rect) {
    let Some(refusal) = session.refusal.clone() else { return };
    egui::Area::new(egui::Id::unique("refusal")).fixed_pos(field.left_bottom() + egui::vec2(0.0, 4.0)).show(
        ui.ctx(),
        |ui| {
            egui::Frame::popup(ui.style()).inner_margin(9).show(ui, |ui| {
                ui.set_width((field.width() - 20.0).max(200.0));
                ui.label(RichText::new(widgets::sentence(&refusal.to_string())).color(ui.visuals().error_fg_color));
                if let Refusal::Undefined { offer: Some(ranges), .. } = refusal
                    && ui.button("Use that box").clicked()
                {
                    session.lesson.problem.reshape(Shape::Box(ranges));
                }
            });
        },
    );
}

pub fn id() -> egui::Id {
    egui::Id::unique("formula")
}

fn field(ui: &mut Ui, session: &mut Session, width: f32) -> Rect {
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
    let field = widgets::field(ui, &mut text, id(), is_wrong)
        .char_limit(MAX_LENGTH + 1)
        .font(FontId::proportional(FORMULA_SIZE))
        .layouter(&mut layouter);
    let response = ui.add(field.desired_width(width).hint_text("Type a function of x and y, such as x^2 + sin(3y)"));
    let rect = response.rect;
    if widgets::named(response, "Formula").changed() {
        session.edit_formula(text);
    }
    rect
}
