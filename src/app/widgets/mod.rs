//! Small widgets that several panels use.

pub mod notice;
mod screen;
pub mod style;

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Response, Sense, Stroke, TextEdit, Ui, Vec2, vec2};

use crate::base::number;
use crate::formula;
pub use screen::{is_narrow, is_touched, scrolling, side_by_side};

/// In characters.
pub const LONGEST_TITLE: usize = 200;
const LONGEST_NOTES: usize = 100_000;

/// Gives a widget the name by which screen readers and tests find it.
pub fn named(response: Response, name: &str) -> Response {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

pub fn heading(ui: &mut Ui, text: &str, tip: &str) {
    ui.add_space(5.0);
    ui.label(style::bold(ui, text, 13.0)).on_hover_text(tip);
}

/// A text field with a visible border.
pub fn field<'a>(ui: &Ui, text: &'a mut String, id: egui::Id, is_wrong: bool) -> TextEdit<'a> {
    framed(ui, TextEdit::singleline(text), id, is_wrong)
}

pub fn framed<'a>(ui: &Ui, field: TextEdit<'a>, id: egui::Id, is_wrong: bool) -> TextEdit<'a> {
    let visuals = ui.visuals();
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let usual = if has_focus { visuals.hyperlink_color } else { visuals.window_stroke.color };
    let border = if is_wrong { visuals.error_fg_color } else { usual };
    let frame = egui::Frame::new()
        .fill(visuals.extreme_bg_color)
        .stroke(Stroke::new(1.0, border))
        .corner_radius(5)
        .inner_margin(egui::Margin::symmetric(5, 3));
    field.id(id).frame(frame)
}

pub fn notes(text: &mut String, id: egui::Id, rows: usize) -> TextEdit<'_> {
    let field = TextEdit::multiline(text).id(id).hint_text("What should the class watch for?");
    field.char_limit(LONGEST_NOTES).desired_rows(rows).desired_width(f32::INFINITY)
}

/// A field that holds `shown` until it is typed in. Returns each typed text that `read` accepts.
pub fn parsed<T>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    shown: String,
    hint: &str,
    read: impl Fn(&str) -> Result<T, String>,
) -> Option<T> {
    let id = egui::Id::unique(("field", name));
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let typed: Option<String> = if has_focus { ui.data(|data| data.get_temp(id)) } else { None };
    let error = typed.as_deref().and_then(|text| read(text).err());
    let mut text = typed.unwrap_or(shown);
    let response = named(
        ui.add(
            field(ui, &mut text, id, error.is_some())
                .desired_width(width)
                .min_size(vec2(width, 0.0))
                .char_limit(200)
                .hint_text(hint.to_owned()),
        ),
        name,
    );
    if response.gained_focus() {
        select_all(ui.ctx(), id, &text);
    }
    if let Some(error) = error {
        response.show_tooltip_text(error);
    }
    let value = response.changed().then(|| read(&text).ok()).flatten();
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    } else {
        ui.data_mut(|data| data.remove::<String>(id));
    }
    value
}

pub fn select_all(ctx: &egui::Context, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ctx, id).unwrap_or_default();
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(
        egui::text::CCursor::new(0),
        egui::text::CCursor::new(text.chars().count()),
    )));
    state.store(ctx, id);
}

/// A number, which may be typed as a formula.
pub fn number(ui: &mut Ui, name: &str, width: f32, value: &mut f64) {
    *value = parsed(ui, name, width, number::significant(*value, 9), "", formula::constant).unwrap_or(*value);
}

/// A number that is automatic while its field is empty. Returns whether it was typed in.
pub fn optional_number(ui: &mut Ui, name: &str, width: f32, value: &mut Option<f64>, hint: &str) -> bool {
    let read =
        |text: &str| if matches!(text.trim(), "" | "auto") { Ok(None) } else { formula::constant(text).map(Some) };
    parsed(ui, name, width, value.map_or(String::new(), number::exact), hint, read)
        .map(|typed| *value = typed)
        .is_some()
}

pub fn optional_count(ui: &mut Ui, name: &str, width: f32, value: &mut Option<usize>, hint: &str) {
    let read = |text: &str| match text.trim().replace(',', "").parse::<f64>() {
        _ if text.trim().is_empty() => Ok(None),
        Ok(count) if (0.0..1e15).contains(&count) && count.fract() == 0.0 => Ok(Some(count as usize)),
        _ => Err("type a whole number, or nothing".to_owned()),
    };
    *value =
        parsed(ui, name, width, value.map_or(String::new(), |count| count.to_string()), hint, read).unwrap_or(*value);
}

/// One of a few options, side by side. Each has its label and its tooltip.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str, &str)]) -> bool {
    let before = *value;
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(option, label, tip) in options {
            let response = ui.add(egui::Button::new(label).selected(*value == option));
            if (if tip.is_empty() { response } else { response.on_hover_text(tip) }).clicked() {
                *value = option;
            }
        }
    };
    if ui.layout().main_wrap {
        ui.horizontal_wrapped(row)
    } else {
        ui.horizontal(row)
    };
    *value != before
}

/// A quiet button whose menu stays open while its switches are used.
pub fn menu(ui: &mut Ui, label: &str, name: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let button = egui::Button::new(format!("{label} ▾")).frame_when_inactive(false);
    named(MenuButton::from_button(button).config(config).ui(ui, contents).0, name);
}

/// One of several options, in a drop-down list.
pub fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut T,
    options: &[(T, &str, &str)],
) -> bool {
    let before = *value;
    let current = options.iter().find(|option| option.0 == before).map_or("", |option| option.1);
    let list = egui::ComboBox::from_id_salt(name).width(width).height(400.0).selected_text(current).show_ui(ui, |ui| {
        for &(option, label, tip) in options {
            let response = ui.selectable_value(value, option, label);
            if !tip.is_empty() {
                response.on_hover_text(tip);
            }
        }
    });
    named(list.response, name);
    *value != before
}

#[derive(Clone, Copy)]
pub enum Icon {
    Previous,
    Play,
    Pause,
    Next,
}

/// The fonts have none of these, so they are painted.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str, key: &str) -> Response {
    let is_main = matches!(icon, Icon::Play | Icon::Pause);
    let for_fingers = if is_narrow(ui.ctx()) { 10.0 } else { 0.0 };
    let size = vec2(if is_main { 44.0 } else { 32.0 }, 28.0) + Vec2::splat(for_fingers);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), name));
    let (visuals, painter) = (ui.style().interact(&response), ui.painter());
    let (fill, ink) = if is_main {
        (ui.visuals().hyperlink_color, ui.visuals().extreme_bg_color)
    } else {
        (visuals.weak_bg_fill, visuals.fg_stroke.color)
    };
    painter.rect(rect, visuals.corner_radius, fill, visuals.bg_stroke, egui::StrokeKind::Inside);
    let side = if matches!(icon, Icon::Previous) { -1.0 } else { 1.0 };
    let at = |x: f32, y: f32| rect.center() + Vec2::new(side * x, y);
    let chevron =
        |x: f32| painter.line(vec![at(x - 2.5, -5.0), at(x + 2.5, 0.0), at(x - 2.5, 5.0)], Stroke::new(1.8, ink));
    let bar = |x: f32, width: f32| painter.line_segment([at(x, -6.0), at(x, 6.0)], Stroke::new(width, ink));
    match icon {
        Icon::Previous | Icon::Next => drop(chevron(0.0)),
        Icon::Pause => drop((bar(-3.0, 3.0), bar(3.0, 3.0))),
        Icon::Play => drop(painter.add(egui::Shape::convex_polygon(
            vec![at(-4.0, -6.5), at(7.0, 0.0), at(-4.0, 6.5)],
            ink,
            Stroke::NONE,
        ))),
    }
    response.on_hover_text(format!("{name} ({key})"))
}

/// The button that a dialog is for.
pub fn main_button(ui: &mut Ui, text: &str, is_enabled: bool) -> Response {
    let label = egui::RichText::new(text).color(ui.visuals().extreme_bg_color);
    ui.add_enabled(is_enabled, egui::Button::new(label).fill(ui.visuals().hyperlink_color).min_size(vec2(84.0, 26.0)))
}

pub fn plain_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(egui::Button::new(text).min_size(vec2(72.0, 26.0)))
}

/// A message from the library, as a sentence.
pub fn sentence(message: &str) -> String {
    let starts_with_symbol =
        message.split(' ').next().is_some_and(|word| word.len() <= 2 && !matches!(word, "a" | "in"));
    let mut letters = message.chars();
    let first: String = letters
        .next()
        .map(|first| if starts_with_symbol { first.to_string() } else { first.to_uppercase().collect() })
        .unwrap_or_default();
    format!("{first}{}{}", letters.as_str(), if message.ends_with(['.', '?']) { "" } else { "." })
}

/// A modal dialog that never outgrows the window. Returns whether it should close.
pub fn dialog(ctx: &egui::Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> bool) -> bool {
    let room = (ctx.content_rect().size() - vec2(48.0, 84.0)).max(Vec2::splat(60.0));
    let width = width.min(room.x);
    let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16).corner_radius(10);
    let modal = egui::Modal::new(egui::Id::unique(title)).frame(frame).show(ctx, |ui| {
        ui.set_width(width);
        ui.label(style::bold(ui, title, 17.0));
        ui.add_space(4.0);
        let area = egui::ScrollArea::both().max_height(room.y).min_scrolled_height(room.y);
        area.show(ui, |ui| {
            ui.set_width(width);
            contents(ui)
        })
    });
    modal.inner.inner
        || (modal.is_top_modal
            && !modal.any_popup_open
            && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape)))
}

/// For a row in a menu, whose buttons have no frames and side by side would read as one line.
pub fn framed_row<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let row = |ui: &mut Ui| {
        ui.set_style(ui.ctx().global_style());
        contents(ui)
    };
    if is_narrow(ui.ctx()) { ui.horizontal_wrapped(row) } else { ui.horizontal(row) }.inner
}
