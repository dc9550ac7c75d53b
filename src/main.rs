#![cfg_attr(feature = "windows-package", windows_subsystem = "windows")]

#[path = "platform/allocator.rs"]
mod allocator;

fn main() -> std::process::ExitCode {
    multibisect::run()
}
