//! Opens the window, or says why it cannot.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

use super::App;
use super::desktop::Desktop;
use super::widgets::style;
use crate::export::atomic;
use crate::lecture::Document;

const APP_ID: &str = "multibisect";

static IS_OPEN: AtomicBool = AtomicBool::new(false);

/// `document` was read from `file`, if that is given.
pub fn launch(document: Option<Document>, file: Option<PathBuf>) -> Result<(), String> {
    atomic::tidy_up_on_interrupt();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_title("Multibisect")
        .with_inner_size([1280.0, 720.0])
        .with_drag_and_drop(true);
    let options = eframe::NativeOptions {
        viewport: viewport.with_icon(style::icon().unwrap_or_default()),

        dithering: false,
        system_font_fallback: false,
        // The system's own Quit ends the program without asking about unsaved work; Cmd+Q is handled as a key instead.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    // A missing system library is a panic inside the toolkit, which is no way to tell a user.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if IS_OPEN.load(Ordering::Relaxed) {
            usual_hook(panic);
        }
    }));
    let create: eframe::AppCreator<'_> = Box::new(|context| {
        IS_OPEN.store(true, Ordering::Relaxed);
        Desktop::install(context);
        Ok(Box::new(App::new(&context.egui_ctx, document, file, data_folder())))
    });
    match catch_unwind(AssertUnwindSafe(|| eframe::run_native("Multibisect", options, create))) {
        Ok(Ok(())) => Ok(()),
        Err(panic) if IS_OPEN.load(Ordering::Relaxed) => std::panic::resume_unwind(panic),
        Err(panic) => {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(explain(message.unwrap_or("the toolkit failed")))
        }
        Ok(Err(error)) => Err(explain(&error.to_string())),
    }
}

fn data_folder() -> Option<PathBuf> {
    let folder = choose_native_strategy().ok()?.data_dir().join(APP_ID);
    Some(if cfg!(windows) { folder.join("data") } else { folder })
}

fn explain(cause: &str) -> String {
    // winit puts the path of its own source file before the cause.
    let cause = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, cause)| cause);
    // glutin follows its cause with a dump of every setting.
    let cause = cause.split(": ConfigTemplate").next().unwrap_or(cause);
    let libraries = if cfg!(all(unix, not(target_os = "macos"))) {
        " On Debian or Ubuntu, install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 \
             libgl1 libegl1 libgl1-mesa-dri."
    } else {
        ""
    };
    format!(
        "cannot open the window: {}\nIt needs a display and OpenGL.{libraries}\n`multibisect \
         solve` and `multibisect export` need neither.",
        cause.lines().next().unwrap_or("")
    )
}
