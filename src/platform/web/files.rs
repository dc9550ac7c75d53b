//! A page has no folders. What it writes is a download, and what it reads is the file last picked or dropped.
//! Only what it remembers lasts, in the browser's storage.

use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::host;

/// The folder that stands for the browser's storage.
pub(super) const KEPT: &str = "browser";

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn is_kept(path: &Path) -> bool {
    path.parent() == Some(Path::new(KEPT))
}

/// A finished file that has not been handed over yet.
pub struct Staged {
    name: String,
    bytes: Vec<u8>,
}

impl Staged {
    pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self, String> {
        let (name, mut bytes) = (name_of(path), Vec::new());
        fill(&mut bytes).map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(Self { name, bytes })
    }
}

/// Browsers drop all but the first few of many downloads, so several files go in one zip.
pub fn commit(files: Vec<Staged>) -> Result<(), String> {
    match &files[..] {
        [] => {}
        [only] => host::download(&only.name, &only.bytes),
        [first, ..] => {
            let stem = first.name.rsplit_once('-').map_or(first.name.as_str(), |(stem, _)| stem);
            let name = format!("{stem}.zip");
            host::download(&name, &zipped(files).map_err(|error| format!("cannot write {name}: {error}"))?);
        }
    }
    Ok(())
}

fn zipped(files: Vec<Staged>) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for file in files {
        zip.start_file(file.name, SimpleFileOptions::default())?;
        zip.write_all(&file.bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    if !is_kept(path) {
        host::download(&name_of(path), bytes);
    } else if !host::keep(&name_of(path), Some(String::from_utf8_lossy(bytes).into_owned())) {
        return Err("the browser keeps nothing for this page".to_owned());
    }
    Ok(())
}

/// No more than the first `most` bytes.
pub fn read(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let name = name_of(path);
    let mut bytes = if is_kept(path) { host::kept(&name).map(String::into_bytes) } else { host::given(&name) };
    bytes.iter_mut().for_each(|bytes| bytes.truncate(most));
    bytes.ok_or_else(|| "the browser no longer has it".to_owned())
}

/// Whatever the folder, the work that has been set aside is all that there is to choose from.
pub fn list(_: &Path) -> impl Iterator<Item = PathBuf> {
    host::kept_names().into_iter().filter(|name| name.starts_with("recovered")).map(|name| Path::new(KEPT).join(name))
}

pub fn exists(path: &Path) -> bool {
    is_kept(path) && host::kept(&name_of(path)).is_some()
}

pub fn make_folder(_: &Path) {}

/// Returns whether it was moved.
pub fn rename(from: &Path, to: &Path) -> bool {
    let is_copied = read(from, usize::MAX).and_then(|bytes| write(to, &bytes)).is_ok();
    if is_copied {
        remove(from);
    }
    is_copied
}

pub fn remove(path: &Path) {
    host::keep(&name_of(path), None);
}

/// The page itself, as it was before it ran.
pub fn page() -> Result<String, String> {
    Ok(host::own_source())
}
