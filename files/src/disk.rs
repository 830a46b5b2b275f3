//! Reading within a limit, and writing so that a file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

/// Reads all of a file, unless it is longer than `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |cause| Error::new(path, format_args!("cannot be read: {cause}"));
    let too_long = || {
        let mebibytes = limit as f64 / f64::from(1 << 20);
        Error::new(path, format_args!("is over the limit of {mebibytes} MiB"))
    };
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > limit {
        return Err(too_long());
    }
    // A pipe or device has no length to check beforehand.
    let mut bytes = Vec::new();
    let count = file.take(limit + 1).read_to_end(&mut bytes);
    if count.map_err(failed)? as u64 > limit {
        return Err(too_long());
    }
    Ok(bytes)
}

/// Replaces the file at `path` with `bytes`, whole or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut draft = Draft::new(path)?;
    draft
        .write_all(bytes)
        .map_err(|cause| unwritable(path, cause))?;
    draft.commit()
}

/// Refuses an `output` that is one of `sources`, by whatever name or link. Ask before long work.
pub fn check_not_among<P: AsRef<Path>>(
    output: &Path,
    sources: impl IntoIterator<Item = P>,
) -> Result<()> {
    // A pipe or a terminal may well be both read and written.
    let Some(target) = fs::canonicalize(output)
        .ok()
        .filter(|found| found.is_file())
    else {
        return Ok(());
    };
    let is_target = |source: P| fs::canonicalize(source).is_ok_and(|source| source == target);
    if sources.into_iter().any(is_target) {
        return Err(unwritable(output, "it is one of the files that are read"));
    }
    Ok(())
}

/// The error for a write to `path` that failed.
pub fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(path, format_args!("cannot be written: {cause}"))
}

/// A file being written beside its destination. Dropping it leaves the destination as it was.
#[derive(Debug)]
pub struct Draft {
    file: NamedTempFile,
    destination: PathBuf,
    /// A device or pipe must be written to, not replaced.
    is_stream: bool,
}

impl Draft {
    /// Starts a file that will replace `path`, or what `path` links to, unless that is read-only.
    pub fn new(path: &Path) -> Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(unwritable(path, "it is a folder"));
        }
        if existing
            .as_ref()
            .is_some_and(|file| is_protected(path, file))
        {
            return Err(unwritable(path, "it is read-only"));
        }
        let is_stream = existing.as_ref().is_some_and(|found| !found.is_file());
        let destination = match fs::canonicalize(path) {
            Ok(target) if !is_stream => target,
            _ => path.to_owned(),
        };
        let folder = match destination.parent() {
            _ if is_stream => std::env::temp_dir(),
            Some(folder) if !folder.as_os_str().is_empty() => folder.to_owned(),
            _ => PathBuf::from("."),
        };
        let file = tempfile::Builder::new()
            .prefix(".stomprack-")
            .make_in(&folder, |name| {
                File::options()
                    .read(true)
                    .write(true)
                    .create_new(true)
                    .open(name)
            })
            .map_err(|cause| unwritable(path, folder_fault(&folder, &cause)))?;
        if let Some(old) = existing.filter(fs::Metadata::is_file) {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Self {
            file,
            destination,
            is_stream,
        })
    }

    /// The same file again, for an encoder that must own what it writes to.
    pub(crate) fn second_handle(&self) -> Result<File> {
        let handle = self.file.as_file().try_clone();
        handle.map_err(|cause| unwritable(&self.destination, cause))
    }

    /// Puts the file in place.
    pub fn commit(self) -> Result<()> {
        let destination = self.destination.clone();
        self.put_in_place()
            .map_err(|cause| unwritable(&destination, cause))
    }

    fn put_in_place(mut self) -> io::Result<()> {
        if self.is_stream {
            self.file.rewind()?;
            let mut stream = File::options().write(true).open(&self.destination)?;
            io::copy(&mut self.file, &mut stream)?;
        } else {
            self.file.as_file().sync_all()?;
            self.file.persist(&self.destination)?;
        }
        Ok(())
    }
}

/// Renaming asks only the folder's leave, so the file's own is checked here.
fn is_protected(path: &Path, file: &fs::Metadata) -> bool {
    if !file.is_file() {
        return false;
    }
    // The superuser may open any file, but the owner's wish holds for them too.
    if file.permissions().readonly() {
        return true;
    }
    let opened = File::options().write(true).open(path);
    opened.is_err_and(|cause| cause.kind() == io::ErrorKind::PermissionDenied)
}

/// Why no file could be made in `folder`. The cause's own text would name the draft.
pub(crate) fn folder_fault(folder: &Path, cause: &io::Error) -> String {
    let folder = folder.display();
    match cause.kind() {
        io::ErrorKind::NotFound => format!("the folder {folder} does not exist"),
        io::ErrorKind::NotADirectory => format!("{folder} is not a folder"),
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
            format!("the folder {folder} is read-only")
        }
        other => other.to_string(),
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_file_mut().flush()
    }
}

impl Seek for Draft {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.as_file_mut().seek(position)
    }
}
