//! `multibisect.com`, which a Windows terminal prefers to `multibisect.exe`.
//!
//! The `.exe` is a window program, so that a double click opens no console, and a shell does not wait for
//! such a program. This one runs it and waits, so the output comes before the next prompt, with its exit status.

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let run = |own: std::path::PathBuf| {
        Command::new(own.with_file_name("multibisect.exe")).args(std::env::args_os().skip(1)).status()
    };
    match std::env::current_exe().and_then(run) {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => {
            eprintln!("error: cannot start multibisect.exe, which must be in the same folder: {error}");
            ExitCode::FAILURE
        }
    }
}
