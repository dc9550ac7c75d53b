//! Makes the one-file web page of a compiled module: `pack MODULE.wasm PAGE.html`.

use std::io::Write;

use anyhow::{Result, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::{Compression, write::GzEncoder};
use wasm_bindgen_cli_support::Bindgen;

const TEMPLATE: &str = include_str!("../../../src/platform/web/page.html");
const ICON: &[u8] = include_bytes!("../../../assets/icon.svg");
const WORKER: &str = include_str!("../../../src/platform/web/worker.js");
const HOST: [&str; 4] = [
    include_str!("../../../src/platform/web/workers.js"),
    include_str!("../../../src/platform/web/files.js"),
    include_str!("../../../src/platform/web/window.js"),
    include_str!("../../../src/platform/web/start.js"),
];

/// Small enough to send by mail.
const LARGEST_PAGE: usize = 8_000_000;

fn main() -> Result<()> {
    let [_, module, destination] = &std::env::args().collect::<Vec<String>>()[..] else {
        bail!("usage: pack MODULE.wasm PAGE.html");
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).no_modules(true)?.remove_name_section(true).remove_producers_section(true);
    let mut bound = bindgen.generate_output()?;
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    packer.write_all(&bound.wasm_mut().emit_wasm())?;
    let parts = [
        ("{{icon}}", STANDARD.encode(ICON)),
        ("{{bindings}}", bound.js().to_owned()),
        ("{{worker}}", WORKER.to_owned()),
        ("{{host}}", HOST.join("\n")),
        ("{{module}}", STANDARD.encode(packer.finish()?)),
    ];
    let mut page = TEMPLATE.to_owned();
    for (place, part) in parts {
        ensure!(!part.contains("</script") && !part.contains("<!--"), "{place} would end its element");
        page = page.replacen(place, &part, 1);
    }
    ensure!(page.len() <= LARGEST_PAGE, "the page has {} bytes, and the limit is {LARGEST_PAGE}", page.len());
    Ok(std::fs::write(destination, page)?)
}
