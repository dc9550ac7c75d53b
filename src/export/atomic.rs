//! Writes files whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A finished file beside its destination. Dropping it leaves the destination as it was.
pub struct Staged {
    temporary: TempPath,
    destination: PathBuf,
}

impl Staged {
    pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self, String> {
        Self::try_write(path, fill).map_err(|error| describe(path, &error))
    }

    fn try_write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        // A link keeps pointing at the file that it names.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&destination).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is a folder or a device, not a file"));
        } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        // Opened like any new file, so that it gets the usual permissions.
        let create = |path: &Path| fs::File::create_new(path);
        let (file, temporary) =
            tempfile::Builder::new().prefix(".multibisect-").make_in(folder_of(&destination), create)?.into_parts();
        let mut writer = BufWriter::new(&file);
        fill(&mut writer)?;
        writer.flush()?;
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()?;
        Ok(Self { temporary, destination })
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
