//! The formula's field, with the switch between Min and Max, and the menu of earlier formulas.

use egui::text::{LayoutJob, TextFormat};
use egui::{Event, FontId, Key, KeyboardShortcut, Modifiers, Rect, Response, RichText, TextEdit, Ui};

use super::reading;
use crate::app::state::{History, Session};
use crate::app::{Command, keys, widgets};
use crate::base::text::abridged;
use crate::formula::Kind;
use crate::formula::{MAX_CODE_LENGTH, Sense};
use crate::study::Refusal;

const FORMULA_SIZE: f32 = 16.0;
/// For a text of several lines, which takes at most this share of the window's height.
const LINES_SIZE: f32 = 14.0;
const LINES_SHARE: f32 = 0.45;

/// How much of a recent formula its menu shows, in characters.
const LONGEST_LISTED: usize = 60;

pub fn show(ui: &mut Ui, session: &mut Session, history: &History, commands: &mut Vec<Command>) {
    let (reading, study) = (session.reading(), session.study().cloned());
    let subject = reading.as_ref().map(|reading| &reading.subject).or(study.as_ref().map(|study| &*study.subject));
    let is_set = session.lesson.problem.goal.kind() == Kind::Set;
    let sense = reading.as_ref().map_or(session.lesson.problem.sense, |reading| reading.subject.sense);
    ui.add_enabled_ui(!is_set, |ui| sense_switch(ui, session, sense));
    let lead = match subject.and_then(|subject| Some((subject.n, subject.signature()?))) {
        _ if is_set => "the set".to_owned(),
        // The last picture may be of a first letter that has since turned out to be a parameter.
        Some((1, _)) if reading.is_none() && session.lesson.problem.goal.text().contains('x') => "f(x) =".to_owned(),
        Some((_, signature)) if signature.chars().count() <= 32 => signature,
        _ => "f =".to_owned(),
    };
    ui.label(RichText::new(lead).size(FORMULA_SIZE));
    let room = ui.available_width();
    let rect = field(ui, session, if widgets::is_narrow(ui.ctx()) { room - 44.0 } else { 0.52 * room }.max(40.0));
    earlier_menu(ui, session, history, commands);
    let is_on_card = reading::card(ui, session, rect, ui.memory(|memory| memory.has_focus(id())));
    if !is_on_card && let Some(reading) = session.reading() {
        reading::beside(ui, &reading);
    }
}

fn sense_switch(ui: &mut Ui, session: &mut Session, mut sense: Sense) {
    let options =
        [(Sense::Minimise, "Min", "Find the lowest value"), (Sense::Maximise, "Max", "Find the highest value")];
    if widgets::segments(ui, &mut sense, &options) {
        session.set_sense(sense);
    }
}

fn earlier_menu(ui: &mut Ui, session: &mut Session, history: &History, commands: &mut Vec<Command>) {
    let menu = egui::containers::menu::MenuButton::from_button(egui::Button::new("▾").frame_when_inactive(false));
    let (response, _) = menu.ui(ui, |ui| {
        let item = |ui: &mut Ui, label: &str, key: &str, is_enabled: bool| {
            let button = egui::Button::new(label).shortcut_text(format!("{}+{key}", keys::command_key(ui.ctx())));
            widgets::named(ui.add_enabled(is_enabled, button), label).clicked()
        };
        commands.extend(item(ui, "Undo", "Z", history.can_undo()).then_some(Command::Undo));
        commands.extend(item(ui, "Redo", "Shift+Z", history.can_redo()).then_some(Command::Redo));
        ui.separator();
        ui.weak(if session.recent.0.is_empty() { "Formulas that you type are listed here" } else { "Recent formulas" });
        for text in session.recent.0.clone() {
            let shown = abridged(&text, LONGEST_LISTED);
            if ui.add(egui::Button::new(shown).wrap_mode(egui::TextWrapMode::Extend)).clicked() {
                session.edit_formula(text);
            }
        }
    });
    widgets::named(response.on_hover_text("Undo, redo and recent formulas"), "Earlier formulas");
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
    let (is_wrong, is_typing) = (wrong.is_some(), ui.memory(|memory| memory.has_focus(id())));
    let has_lines = is_typing && (text.contains('\n') || ui.input(|input| input.events.iter().any(adds_line)));
    let font = FontId::proportional(if has_lines { LINES_SIZE } else { FORMULA_SIZE });
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _width: f32| {
        let (text, span) = (text.as_str(), wrong.clone().unwrap_or_default());
        let [start, end] =
            [span.start, span.end].map(|index| text.char_indices().nth(index).map_or(text.len(), |(byte, _)| byte));
        let plain = TextFormat::simple(font.clone(), ui.visuals().text_color());
        let red = ui.visuals().error_fg_color;
        let marked =
            TextFormat { background: red.gamma_multiply(0.2), underline: egui::Stroke::new(2.0, red), ..plain.clone() };
        let mut job = LayoutJob { break_on_newline: has_lines, ..LayoutJob::default() };
        [(&text[..start], plain.clone()), (&text[start..end], marked), (&text[end..], plain)].into_iter().for_each(
            |(part, format)| {
                job.append(&if has_lines { part.to_owned() } else { part.replace('\n', "↵") }, 0.0, format)
            },
        );
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let new_line = KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter);
    let field = if has_lines {
        TextEdit::multiline(&mut text).desired_rows(1).return_key(new_line)
    } else {
        TextEdit::singleline(&mut text)
    };
    // One past the limit, so that too long a paste is refused rather than quietly cut to something valid.
    let field = widgets::framed(ui, field, id(), is_wrong)
        .char_limit(MAX_CODE_LENGTH + 1)
        .font(font.clone())
        .layouter(&mut layouter)
        .desired_width(width)
        .hint_text("Type a function or a problem, such as x^2 + sin(3y)");
    let (response, rect) = place(ui, field, width, has_lines);
    if has_lines && ui.input(|input| input.key_pressed(Key::Enter) && !input.events.iter().any(adds_line)) {
        response.surrender_focus();
    }
    if widgets::named(response, "Formula").changed() {
        session.edit_formula(text.replace("\r\n", "\n"));
    }
    rect
}

fn adds_line(event: &Event) -> bool {
    match event {
        Event::Paste(text) => text.trim_end().contains('\n'),
        Event::Key { key: Key::Enter, pressed: true, modifiers, .. } => modifiers.shift,
        _ => false,
    }
}

/// A field of several lines grows downward over the picture, and scrolls once it is large.
fn place(ui: &mut Ui, field: TextEdit<'_>, width: f32, has_lines: bool) -> (Response, Rect) {
    let room = egui::vec2(width, LINES_SHARE * ui.ctx().content_rect().height());
    let area = egui::Area::new(id().with("lines")).fixed_pos(ui.cursor().min).constrain(false).fade_in(false);
    if !has_lines {
        // An area is disabled on its first showing, which would take the keyboard from the field.
        area.interactable(false).show(ui.ctx(), |_| ());
        let response = ui.add(field);
        return (response.clone(), response.rect);
    }
    ui.allocate_space(egui::vec2(width, ui.spacing().interact_size.y));
    let shown = area.show(ui.ctx(), |ui| {
        ui.set_max_size(room);
        egui::ScrollArea::both().show(ui, |ui| ui.add(field)).inner
    });
    (shown.inner, shown.response.rect)
}
