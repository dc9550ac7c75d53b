//! Reads files, and writes them whole or not at all.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::platform::interface::folder_of;

/// The temporary files that exist, for when the program ends without dropping them.
static TEMPORARIES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
const MOST_LINKS: usize = 40;
const PAGE: &str = "multibisect.html";

fn temporaries() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    TEMPORARIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the files of unfinished exports. No new one is begun while the guard is held.
pub(super) fn remove_temporaries() -> impl Sized {
    let listed = temporaries();
    listed.iter().for_each(|path| drop(fs::remove_file(path)));
    listed
}

/// Its entry in the list of temporaries.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        temporaries().remove(&self.0);
    }
}

/// The file that a path leads to through any links, whether or not it exists yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let links =
        std::iter::successors(Some(path.to_owned()), |path| Some(folder_of(path).join(fs::read_link(path).ok()?)));
    match links.take(MOST_LINKS + 1).enumerate().last() {
        Some((hops, end)) if hops < MOST_LINKS => Ok(end),
        _ => Err(io::Error::other("its symbolic links go round in a circle")),
    }
}

/// A finished file beside its destination. Dropping it leaves the destination as it was.
pub struct Staged {
    temporary: TempPath,
    destination: PathBuf,
    _listed: Listed,
}

impl Staged {
    pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self, String> {
        Self::try_write(path, fill).map_err(|error| describe(path, &error))
    }

    fn try_write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        // A link keeps pointing at the file that it names.
        let destination = followed(path)?;
        let old = fs::metadata(&destination).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is a folder or a device, not a file"));
        } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        } else if old.is_some() {
            // Renaming over it would need only the folder's permission, whoever owns the file.
            fs::File::options().write(true).open(&destination)?;
        }
        // Opened like any new file, so that it gets the usual permissions.
        let create = |path: &Path| fs::File::create_new(path);
        let mut list = temporaries();
        let (file, temporary) =
            tempfile::Builder::new().prefix(".multibisect-").make_in(folder_of(&destination), create)?.into_parts();
        list.insert(temporary.to_path_buf());
        drop(list);
        let listed = Listed(temporary.to_path_buf());
        let mut writer = BufWriter::new(&file);
        fill(&mut writer)?;
        writer.flush()?;
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()?;
        Ok(Self { temporary, destination, _listed: listed })
    }

    fn commit(self) -> Result<(), String> {
        self.temporary.persist(&self.destination).map_err(|failure| describe(&self.destination, &failure.error))
    }
}

pub fn commit(files: Vec<Staged>) -> Result<(), String> {
    files.into_iter().try_for_each(Staged::commit)
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    Staged::write(path, |file| file.write_all(bytes))?.commit()
}

/// No more than the first `most` bytes.
pub fn read(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let mut bytes: Vec<u8> = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(most as u64).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| error.to_string())
}

/// The paths in a folder, in no order.
pub fn list(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// If it cannot be made, writing in it will say so.
pub fn make_folder(folder: &Path) {
    let _ = fs::create_dir_all(folder);
}

/// Returns whether it was moved.
pub fn rename(from: &Path, to: &Path) -> bool {
    fs::rename(from, to).is_ok()
}

pub fn remove(path: &Path) {
    let _ = fs::remove_file(path);
}

/// The web page, which the archives have beside the program, and a Mac's bundle among its resources.
pub fn page() -> Result<String, String> {
    let program = std::env::current_exe().and_then(fs::canonicalize).unwrap_or_default();
    let places = [PAGE.to_owned(), format!("../Resources/{PAGE}")].map(|name| folder_of(&program).join(name));
    places.iter().find_map(|place| fs::read_to_string(place).ok()).ok_or_else(|| {
        format!(
            "saving a web page needs {PAGE} beside the program, in {}. Copy it there from Multibisect's archive, or \
             make it from the source with `.ci/dist web`",
            // Windows puts a prefix before a canonical path.
            folder_of(&program).display().to_string().trim_start_matches(r"\\?\")
        )
    })
}

fn describe(path: &Path, error: &io::Error) -> String {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => format!("the folder {} does not exist", folder_of(path).display()),
        io::ErrorKind::PermissionDenied => "there is no permission to write there".to_owned(),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "the disk is full".to_owned(),
        _ => error.to_string(),
    };
    format!("cannot write {}: {cause}", path.display())
}
