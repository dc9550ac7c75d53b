//! What an open window asks of the desktop: the clipboard, dialogs, fonts and the screen.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use egui::{FallbackRequest, FontProvider, ViewportCommand};
use egui_system_font_provider::SystemFontProvider;
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};

pub use super::opening::alert;
use super::{files, fonts, opening};
use crate::platform::interface::{Browsed, Guest, OPENABLE, Source};

/// The least room, in points, in which the panels are not cramped.
const ROOMY: egui::Vec2 = egui::vec2(960.0, 560.0);
/// Leaves room for a title bar and a task bar.
const SHARE_OF_SCREEN: f32 = 0.9;

/// No person cancels a dialog this quickly, so one that ends sooner was never shown.
const NEVER_SHOWN: Duration = Duration::from_millis(400);

#[derive(Clone, Default)]
struct Desktop {
    is_wayland: bool,
    /// Belongs to the window, so that it opens in front of it.
    file_dialog: rfd::FileDialog,
}

impl Desktop {
    fn of(ctx: &egui::Context) -> Self {
        ctx.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
    }
}

struct Window<G> {
    guest: G,
    fits_screen: bool,
}

impl<G: Guest> eframe::App for Window<G> {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.fits_screen = self.fits_screen || fit_to_screen(ui.ctx());
        self.guest.ui(ui, frame);
        #[cfg(target_os = "macos")]
        super::macos::guard_quit(ui.ctx(), self.guest.has_unsaved_work());
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        self.guest.clear_color(visuals)
    }

    fn on_exit(&mut self, gl: Option<&eframe::glow::Context>) {
        self.guest.on_exit(gl);
        files::remove_temporaries();
    }
}

/// Returns once the window has been closed.
pub fn open<G: Guest>(create: impl FnOnce(&egui::Context) -> G + 'static) -> Result<(), String> {
    super::tidy_up_on_interrupt();
    opening::run(|context| {
        let is_wayland =
            context.window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)));
        let desktop = Desktop { is_wayland, file_dialog: rfd::FileDialog::new().set_parent(context) };
        context.egui_ctx.data_mut(|data| data.insert_temp(egui::Id::NULL, desktop));
        Box::new(Window { guest: create(&context.egui_ctx), fits_screen: false })
    })
}

/// What to open at first. On a desktop the command line says.
pub fn first_source() -> Option<Source> {
    None
}

/// Where work is remembered.
pub fn data_folder() -> Option<PathBuf> {
    let folder = choose_native_strategy().ok()?.data_dir().join(opening::APP_ID);
    Some(if cfg!(windows) { folder.join("data") } else { folder })
}

/// winit reports no dropped files under Wayland.
pub fn takes_drops(ctx: &egui::Context) -> bool {
    !Desktop::of(ctx).is_wayland
}

/// Whether the screen is known to be a touch screen before it is touched.
pub fn is_for_fingers() -> bool {
    false
}

/// Puts a link in the address, and returns the whole address. A desktop has none.
pub fn set_link(_: &str) -> Option<String> {
    None
}

/// eframe's own fallback would list the system's fonts at every start, and panic if there were none.
pub fn lend_fonts(ctx: &egui::Context) {
    let system = LazyLock::new(|| (!fonts::borrowed().is_empty()).then(SystemFontProvider::new));
    ctx.add_font_provider(Arc::new(move |request: &FallbackRequest<'_>| system.as_ref()?.font_for(request)));
}

/// The work of showing the system's file dialog, which starts at `path`.
pub fn browse(ctx: &egui::Context, path: PathBuf, is_for_saving: bool) -> impl FnOnce() -> Browsed + Send + use<> {
    let dialog = Desktop::of(ctx).file_dialog;
    move || {
        let started = Instant::now();
        // A dialog that is sent to a missing folder closes at once, as if there were none.
        let dialog = dialog.set_directory(path.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new(".")));
        let picked = if is_for_saving {
            dialog.set_title("Save").set_file_name(path.file_name().unwrap_or_default().to_string_lossy()).save_file()
        } else {
            dialog.set_title("Open").add_filter("Lessons, and exports that carry one", &OPENABLE).pick_file()
        };
        picked.map_or(
            if started.elapsed() < NEVER_SHOWN { Browsed::NeverShown } else { Browsed::Cancelled },
            Browsed::Picked,
        )
    }
}

/// Shrinks a first window that the screen cannot hold, and its contents if they would be cramped.
/// Returns false while the screen's size is not known.
fn fit_to_screen(ctx: &egui::Context) -> bool {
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
pub fn copy_image([width, height]: [u32; 2], rgba: Vec<u8>) -> Result<(), String> {
    // Under X11 and Wayland, what is copied lasts only as long as this does.
    static CLIPBOARD: Mutex<Option<arboard::Clipboard>> = Mutex::new(None);
    let mut kept = CLIPBOARD.lock().unwrap_or_else(PoisonError::into_inner);
    let data = arboard::ImageData { width: width as usize, height: height as usize, bytes: Cow::Owned(rgba) };
    // Where a compositor has no protocol for it the library tries X11, and would blame that.
    let cause = |error: arboard::Error| match std::env::var_os("WAYLAND_DISPLAY") {
        Some(_) => "this Wayland desktop gives no way to copy a picture".to_owned(),
        None => error.to_string(),
    };
    let clipboard = kept.take().map_or_else(arboard::Clipboard::new, Ok).map_err(cause)?;
    kept.insert(clipboard).set_image(data).map_err(|error| error.to_string())
}
