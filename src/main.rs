// A frame makes thousands of small shapes and a run grows large arrays; this allocator is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[cfg(windows)]
    close_own_console();
    multibisect::run()
}

/// Started from Explorer, the program is given a console that nobody reads. Started from a shell it shares
/// that one, and stays a console program so that the shell waits for it and gets its output and status.
#[cfg(windows)]
fn close_own_console() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(list: *mut u32, length: u32) -> u32;
        safe fn FreeConsole() -> i32;
    }
    let is_command = std::env::args_os().nth(1).is_some_and(|first| !std::path::Path::new(&first).is_file());
    let mut processes = [0_u32; 2];
    // SAFETY: the list is as long as the call is told.
    if !is_command && unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) } == 1 {
        FreeConsole();
    }
}
