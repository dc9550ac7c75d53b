//! Part of the program rather than the library, whose users choose their own allocator.

// A frame makes thousands of small shapes and a run grows large arrays; this allocator is quicker at both.
#[cfg(any(target_os = "linux", windows))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
