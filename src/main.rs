// A frame makes thousands of small shapes and a run grows large arrays; this allocator is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    multibisect::run()
}
