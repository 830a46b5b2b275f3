//! The one error type: a file, a place in it and a cause.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::text::{printable, shortened};

/// A result whose error names a file.
pub type Result<T> = std::result::Result<T, Error>;

/// A file could not be read or written. It prints as `file: place: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: PathBuf,
    place: Option<String>,
    cause: String,
}

impl Error {
    /// A fault of the file as a whole.
    pub fn new(path: impl AsRef<Path>, cause: impl fmt::Display) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            place: None,
            cause: shortened(cause.to_string()),
        }
    }

    /// Adds where the fault is, such as `line 3` or `byte 200`.
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(shortened(place.to_string()));
        self
    }

    /// Adds something that may explain the cause.
    pub(crate) fn with(mut self, note: impl fmt::Display) -> Self {
        self.cause = format!("{}; {note}", self.cause);
        self
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong, without the file and place.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: ", printable(&self.path.to_string_lossy()))?;
        if let Some(place) = &self.place {
            write!(out, "{}: ", printable(place))?;
        }
        out.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for Error {}
