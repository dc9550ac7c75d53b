//! The console.

#![allow(unsafe_code, reason = "it calls the system")]

use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};

/// The packaged program has no console of its own. It prints in that of the terminal that started it, if one did.
pub fn join_terminal() {
    // SAFETY: the calls take no pointers, and the handles that are put back are the process's own.
    unsafe {
        let given = [STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|stream| (stream, GetStdHandle(stream)));
        if AttachConsole(ATTACH_PARENT_PROCESS) != 0 {
            // What was sent to a file or a pipe still goes there.
            for (stream, handle) in given.into_iter().filter(|(_, handle)| !handle.is_null()) {
                SetStdHandle(stream, handle);
            }
        }
    }
}

/// Whether standard error leads anywhere. After a double click it does not.
#[cfg(feature = "gui")]
pub fn is_heard() -> bool {
    // SAFETY: it takes no pointer.
    !unsafe { GetStdHandle(STD_ERROR_HANDLE) }.is_null()
}

pub fn on_interrupt(end: fn()) {
    // It fails only if there is a handler already.
    let _ = ctrlc::set_handler(end);
}
