//! A copy of unsaved changes, which the next window finds if this one closes or crashes.
//!
//! Each window writes `N.toml`, a rack file, and holds a lock on `N.lock` while it lives. That
//! file's text is the path that the rack belongs at.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

use stomprack_files::{Result, disk};
use stomprack_rack::Rack;

pub struct Autosave {
    folder: PathBuf,
    own: Option<Copy>,
    written: Option<Rack>,
    /// Whether the last write failed.
    is_failing: bool,
}

/// One copy, which no other window will touch while this lives.
pub struct Copy {
    path: PathBuf,
    lock: File,
}

impl Copy {
    fn claim(path: PathBuf) -> std::io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        let lock = options.open(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    fn origin(&self) -> String {
        let mut origin = String::new();
        let mut lock = &self.lock;
        _ = lock
            .rewind()
            .and_then(|()| lock.read_to_string(&mut origin));
        origin
    }

    /// The rack, and the file that it had come from.
    pub fn read(&self) -> Result<(Rack, Option<PathBuf>)> {
        let origin = self.origin();
        Ok((
            Rack::read(&self.path)?,
            (!origin.is_empty()).then(|| origin.into()),
        ))
    }

    /// The lock's file stays, since another window may be about to lock it.
    pub fn discard(&self) {
        _ = fs::remove_file(&self.path);
    }
}

impl Autosave {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            own: None,
            written: None,
            is_failing: false,
        }
    }

    /// The newest copy whose window has gone.
    pub fn orphan(&self) -> Option<Copy> {
        let listing = fs::read_dir(&self.folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        let mut paths: Vec<_> = listing
            .filter(|path| path.extension() == Some("toml".as_ref()))
            .collect();
        paths.sort_by_cached_key(|path| {
            path.metadata()
                .and_then(|metadata| metadata.modified())
                .ok()
        });
        paths
            .into_iter()
            .rev()
            .find_map(|path| Copy::claim(path).ok())
    }

    /// After a failure it tries again at each call, since a full disk may get room, but it gives
    /// the error only once.
    pub fn write(&mut self, rack: &Rack, origin: Option<&Path>) -> Result<()> {
        if self.written.as_ref() == Some(rack) {
            return Ok(());
        }
        let result = self.write_copy(rack, origin);
        let has_told = self.is_failing;
        self.is_failing = result.is_err();
        if result.is_ok() {
            self.written = Some(rack.clone());
        }
        if has_told { Ok(()) } else { result }
    }

    fn write_copy(&mut self, rack: &Rack, origin: Option<&Path>) -> Result<()> {
        let failed = |cause| disk::unwritable(&self.folder, cause);
        let own = match &mut self.own {
            Some(own) => own,
            none => none.insert(claim_free(&self.folder).map_err(failed)?),
        };
        let origin = origin
            .and_then(|path| std::path::absolute(path).ok())
            .unwrap_or_default();
        // The lock's file cannot be replaced, so it is left alone while it is right.
        let origin = origin.to_str().unwrap_or("");
        if own.origin() != origin {
            (own.lock.set_len(0).and_then(|()| own.lock.rewind()))
                .and_then(|()| own.lock.write_all(origin.as_bytes()))
                .map_err(failed)?;
        }
        rack.write(&own.path)
    }

    /// There is nothing to recover any more.
    pub fn clear(&mut self) {
        if let Some(own) = self.own.take() {
            own.discard();
        }
        self.is_failing = false;
        self.written = None;
    }

    /// Takes a recovered copy as this window's own.
    pub fn adopt(&mut self, copy: Copy) {
        self.clear();
        self.own = Some(copy);
    }
}

fn claim_free(folder: &Path) -> std::io::Result<Copy> {
    fs::create_dir_all(folder)?;
    let mut number = 0;
    loop {
        number += 1;
        match Copy::claim(folder.join(format!("{number}.toml"))) {
            Ok(copy) if !copy.path.exists() => return Ok(copy),
            Err(error) if error.kind() != std::io::ErrorKind::WouldBlock => return Err(error),
            _ => {}
        }
    }
}
