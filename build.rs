//! What a Windows program needs from its linker.

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        // The main thread gets the 8 MiB of stack that it has elsewhere, for the most deeply nested formulas.
        let is_microsofts = std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|linker| linker == "msvc");
        println!("cargo::rustc-link-arg={}8388608", if is_microsofts { "/STACK:" } else { "-Wl,--stack," });
        #[cfg(feature = "windows-package")]
        winresource::WindowsResource::new()
            .set_icon("assets/icon.ico")
            .set("ProductName", "Multibisect")
            .set("FileDescription", "Multibisect")
            .compile()
            .expect("a resource compiler is installed");
    }
}
