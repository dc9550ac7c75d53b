//! F1: the method on one screen, and the keys.

use egui::{RichText, Ui};

use crate::app::keys;
use crate::app::widgets::{self, style};
use crate::figure::caption;
use crate::study::Study;

const WIDTH: f32 = 860.0;

const METHOD: [(&str, &str); 5] = [
    (
        "The idea",
        "Ordinary bisection traps a root in an interval and keeps halving it. Wood's method \
         traps every global minimum of f in a bracket made of simplexes (triangles for one \
         variable, tetrahedra for two) and keeps shrinking that.",
    ),
    (
        "Two facts",
        "If f is never steeper than M, each evaluation tells us two things. No higher point \
         is a global minimum. And the graph cannot enter the cone of slope M that hangs below \
         the evaluation.",
    ),
    (
        "The start",
        "Evaluate f at the n + 1 dual vertices of the domain. What their cones leave, below \
         the best value, fits in one simplex.",
    ),
    (
        "Reduction",
        "Evaluate f above the apex of each simplex and cut the cone away. At most n + 1 \
         smaller simplexes are left of each. R counts them.",
    ),
    (
        "Elimination",
        "Bring every top down to the best value, and drop what lies wholly above it. E counts \
         the rest. A local minimum is eliminated once no top covers it.",
    ),
];

const KEYS: [(&str, &str); 25] = [
    ("→  or  PageDown", "next step"),
    ("←  or  PageUp", "previous step"),
    ("Shift+→,  Shift+←", "a whole iteration"),
    ("N;  Q", "next well; ask which it is"),
    ("Space", "play or pause"),
    ("Home,  End", "first, last"),
    ("Ctrl+L", "select the formula"),
    ("Shift+Enter", "a new line in it"),
    ("Enter  or  Esc", "hand the keys back"),
    ("F5,  Esc", "present, leave"),
    ("Esc", "stop a long run"),
    ("Ctrl+Z,  Ctrl+Y", "undo, redo"),
    ("B  or  .", "blank the screen"),
    ("Ctrl+E", "export"),
    ("Ctrl+Shift+C", "copy the figure"),
    ("Ctrl+C", "copy the answer"),
    ("Ctrl+S,  Ctrl+O", "save, open"),
    ("Ctrl+M,  Ctrl+D", "new slide, duplicate it"),
    ("L  or  right-click", "add a label"),
    ("drag,  scroll", "pan or turn, zoom"),
    ("double-click", "reset the view"),
    ("drag the dotted line", "move the section"),
    ("click a well", "see why it goes or stays"),
    ("click a simplex", "inspect it"),
    ("drag a square", "change the domain"),
];

const GESTURES: [(&str, &str); 7] = [
    ("drag,  pinch", "pan or turn, zoom"),
    ("tap twice", "reset the view"),
    ("tap a well", "see why it goes or stays"),
    ("tap a simplex", "inspect it"),
    ("press and hold", "add a label"),
    ("drag the dotted line", "move the section"),
    ("drag a square", "change the domain"),
];

/// Returns whether it should close.
pub fn show(ctx: &egui::Context, study: Option<&Study>) -> bool {
    widgets::dialog(ctx, "Multidimensional bisection", WIDTH, |ui| {
        widgets::side_by_side(ui, WIDTH, |ui| {
            let column = egui::vec2(ui.available_width().min(540.0), 0.0);
            ui.allocate_ui_with_layout(column, egui::Layout::top_down(egui::Align::Min), |ui| method(ui, study));
            ui.add_space(18.0);
            ui.vertical(|ui| {
                let (heading, rows): (&str, &[(&str, &str)]) =
                    if widgets::is_touched(ctx) { ("Touch", &GESTURES) } else { ("Keys and pointer", &KEYS) };
                ui.label(style::bold(ui, heading, 13.5));
                egui::Grid::new("keys").spacing([14.0, 2.0]).striped(true).show(ui, |ui| {
                    for (key, action) in rows {
                        ui.label(key.replace("Ctrl", keys::command_key(ctx)));
                        ui.weak(*action);
                        ui.end_row();
                    }
                });
            });
        });
        ui.add_space(8.0);
        ui.horizontal(|ui| widgets::main_button(ui, "Close", true).clicked()).inner
            || ui.input(|input| input.key_pressed(egui::Key::F1))
    })
}

fn method(ui: &mut Ui, study: Option<&Study>) {
    let promise = study.map(caption::promise);
    for (heading, text) in METHOD.into_iter().chain(promise.as_deref().map(|promise| ("The promise", promise))) {
        ui.label(style::bold(ui, heading, 13.5));
        ui.label(text);
        ui.add_space(2.0);
    }
    ui.label(RichText::new("Captions cite G. R. Wood, “The bisection method in higher dimensions”.").size(12.0).weak());
}
