//! Has Quit, in the menu and in the Dock, ask about unsaved work as closing the window does.

#![allow(unsafe_code, reason = "winit has no way to refuse a Quit, so its delegate is given one")]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use egui::ViewportCommand;
use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{ffi, sel};

static WINDOW: OnceLock<egui::Context> = OnceLock::new();
static HAS_UNSAVED_WORK: AtomicBool = AtomicBool::new(false);

/// AppKit's `NSApplicationTerminateReply`.
const TERMINATE_CANCEL: usize = 0;
const TERMINATE_NOW: usize = 1;

type ShouldTerminate = extern "C-unwind" fn(*mut AnyObject, Sel, *mut AnyObject) -> usize;

/// Called on every frame.
pub fn guard_quit(ctx: &egui::Context, has_unsaved_work: bool) {
    HAS_UNSAVED_WORK.store(has_unsaved_work, Ordering::Relaxed);
    if WINDOW.set(ctx.clone()).is_ok()
        && let Some(delegate) = AnyClass::get(c"WinitApplicationDelegate")
    {
        // SAFETY: the method has the signature that AppKit calls it with, which "Q@:@" spells out.
        unsafe {
            let method = std::mem::transmute::<ShouldTerminate, Imp>(should_terminate);
            let class = std::ptr::from_ref(delegate).cast_mut();
            ffi::class_addMethod(class, sel!(applicationShouldTerminate:), method, c"Q@:@".as_ptr());
        }
    }
}

extern "C-unwind" fn should_terminate(_: *mut AnyObject, _: Sel, _: *mut AnyObject) -> usize {
    if !HAS_UNSAVED_WORK.load(Ordering::Relaxed) {
        return TERMINATE_NOW;
    }
    let Some(ctx) = WINDOW.get() else { return TERMINATE_NOW };
    for command in [ViewportCommand::Minimized(false), ViewportCommand::Focus, ViewportCommand::Close] {
        ctx.send_viewport_cmd(command);
    }
    TERMINATE_CANCEL
}
