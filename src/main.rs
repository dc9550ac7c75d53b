fn main() -> std::process::ExitCode {
    multibisect::run()
}
