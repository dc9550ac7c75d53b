//! How the controls give way to a phone's width and to fingers.

use egui::{Context, Ui};

use crate::platform::window;

/// In points. Under this, rows of controls break in two and the panels go below the picture.
const NARROW: f32 = 700.0;

pub fn is_narrow(ctx: &Context) -> bool {
    ctx.content_rect().width() < NARROW
}

pub fn is_touched(ctx: &Context) -> bool {
    window::is_for_fingers() || ctx.input(egui::InputState::has_touch_screen)
}

/// Columns that need `width` together, or else one under the other.
pub fn side_by_side(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    if ui.available_width() >= width {
        ui.horizontal_top(contents)
    } else {
        ui.vertical(contents)
    };
}

/// The contents of a menu, which scroll where the screen is too short for them.
pub fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let room = ui.ctx().content_rect().size() - egui::vec2(24.0, 70.0);
    ui.set_max_width(ui.available_width().min(room.x));
    egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, contents);
}
