//! What differs from one desktop to the next: the clipboard, dropped files, dialogs and the screen.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use egui::ViewportCommand;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};

use crate::export::raster::Image;

/// The least room, in points, in which the panels are not cramped.
const ROOMY: egui::Vec2 = egui::vec2(960.0, 560.0);
/// Leaves room for a title bar and a task bar.
const SHARE_OF_SCREEN: f32 = 0.9;

#[derive(Clone)]
pub struct Desktop {
    /// winit reports no dropped files under Wayland.
    pub takes_drops: bool,
    /// Belongs to the window, so that it opens in front of it.
    pub file_dialog: rfd::FileDialog,
}

impl Default for Desktop {
    fn default() -> Self {
        Self { takes_drops: true, file_dialog: rfd::FileDialog::new() }
    }
}

impl Desktop {
    pub fn install(context: &eframe::CreationContext<'_>) {
        let is_wayland =
            context.window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)));
        let desktop = Self { takes_drops: !is_wayland, file_dialog: rfd::FileDialog::new().set_parent(context) };
        context.egui_ctx.data_mut(|data| data.insert_temp(egui::Id::NULL, desktop));
    }

    pub fn of(ctx: &egui::Context) -> Self {
        ctx.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
    }
}

/// Shrinks a first window that the screen cannot hold, and its contents if they would be cramped.
/// Returns false while the screen's size is not known.
pub fn fit_to_screen(ctx: &egui::Context) -> bool {
    let Some(screen) = ctx.input(|input| input.viewport().monitor_size).filter(|screen| screen.min_elem() > 1.0) else {
        return false;
    };
    let size = ctx.content_rect().size();
    let fitted = size.min(SHARE_OF_SCREEN * screen);
    if (size - screen).max_elem() >= 0.0 {
        let zoom = (fitted / ROOMY).min_elem().clamp(0.5, 1.0);
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(fitted));
        ctx.set_zoom_factor(zoom);
    }
    true
}

/// The toolkit's own way only logs a failure.
pub fn copy_image(image: Image) -> Result<(), String> {
    // Under X11 and Wayland, what is copied lasts only as long as this does.
    static CLIPBOARD: Mutex<Option<arboard::Clipboard>> = Mutex::new(None);
    let mut kept = CLIPBOARD.lock().unwrap_or_else(PoisonError::into_inner);
    let data = arboard::ImageData {
        width: image.size.width as usize,
        height: image.size.height as usize,
        bytes: Cow::Owned(image.rgba),
    };
    // Where a compositor has no protocol for it the library tries X11, and would blame that.
    let cause = |error: arboard::Error| match std::env::var_os("WAYLAND_DISPLAY") {
        Some(_) => "this Wayland desktop gives no way to copy a picture".to_owned(),
        None => error.to_string(),
    };
    let clipboard = kept.take().map_or_else(arboard::Clipboard::new, Ok).map_err(cause)?;
    kept.insert(clipboard).set_image(data).map_err(|error| error.to_string())
}
