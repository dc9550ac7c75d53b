//! Opens the window, or says why it cannot.

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

pub const APP_ID: &str = "multibisect";

static IS_OPEN: AtomicBool = AtomicBool::new(false);

pub fn run(create: impl FnOnce(&eframe::CreationContext<'_>) -> Box<dyn eframe::App>) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_title("Multibisect")
        .with_inner_size([1280.0, 720.0])
        .with_drag_and_drop(true)
        .with_icon(icon().unwrap_or_default());
    let options =
        eframe::NativeOptions { viewport, dithering: false, system_font_fallback: false, ..Default::default() };
    // A missing system library is a panic inside the toolkit, which is no way to tell a user.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if IS_OPEN.load(Ordering::Relaxed) {
            usual_hook(panic);
        }
    }));
    let create: eframe::AppCreator<'_> = Box::new(|context| {
        IS_OPEN.store(true, Ordering::Relaxed);
        Ok(create(context))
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

/// A hexagon, and the three tops that a first reduction leaves in it.
fn icon() -> Option<egui::IconData> {
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(include_bytes!("../../../assets/icon.png"))).read_info().ok()?;
    let mut rgba = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut rgba).ok().filter(|frame| frame.color_type == png::ColorType::Rgba)?;
    Some(egui::IconData { rgba, width: frame.width, height: frame.height })
}

fn explain(cause: &str) -> String {
    // winit puts the path of its own source file before the cause.
    let cause = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, cause)| cause);
    // glutin follows its cause with a dump of every setting.
    let cause = cause.split(": ConfigTemplate").next().unwrap_or(cause);
    let mend = if cfg!(windows) {
        " A remote desktop or a virtual machine often has no driver for it; installing the graphics card's own helps."
    } else if cfg!(target_os = "macos") {
        ""
    } else {
        " On Debian or Ubuntu, install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libgl1 libegl1 libgl1-mesa-dri."
    };
    format!(
        "cannot open the window: {}\n\nIt needs a display and OpenGL.{mend}\n\nOr open multibisect.html in a web \
         browser: it is the same program, and lies beside this one in the archive. `multibisect solve` and \
         `multibisect export` work here too.",
        cause.lines().next().unwrap_or("")
    )
}

/// Says in a message box why there will be no window, since whoever double-clicked sees no standard error.
/// Bad input is left to standard error wherever that leads anywhere, so that no script waits for a click.
pub fn alert(message: &str, is_bad_input: bool) {
    #[cfg(windows)]
    let is_wanted = !is_bad_input || !super::windows::is_heard();
    #[cfg(not(windows))]
    let is_wanted = cfg!(target_os = "macos") && !is_bad_input;
    if is_wanted && !(cfg!(unix) && std::io::stderr().is_terminal()) {
        let mut sentence = message.to_owned();
        sentence.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Multibisect");
        dialog.set_description(sentence).show();
    }
}
