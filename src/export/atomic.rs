//! Writes files whole or not at all.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// The temporary files that exist, for when the program ends without dropping them.
static TEMPORARIES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
const MOST_LINKS: usize = 40;

fn temporaries() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    TEMPORARIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the files of unfinished exports. No new one is begun while the guard is held.
pub fn remove_temporaries() -> impl Sized {
    let listed = temporaries();
    listed.iter().for_each(|path| drop(fs::remove_file(path)));
    listed
}

/// Makes Ctrl+C, and a request to terminate, leave no temporary file behind.
pub fn tidy_up_on_interrupt() {
    // It fails only if there is a handler already.
    let _ = ctrlc::set_handler(|| {
        let _no_new_ones = remove_temporaries();
        std::process::exit(130);
    });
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

    pub fn commit(self) -> Result<(), String> {
        self.temporary.persist(&self.destination).map_err(|failure| describe(&self.destination, &failure.error))
    }
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), String> {
    Staged::write(path, |file| file.write_all(bytes))?.commit()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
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
