//! A recording of something that cannot be played again.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::chunks::bytes_at;
use super::writer::{HEADER_BYTES, SPARE_HEADER_BYTES, header};
use super::{Format, Writer, flac};
use crate::disk::{folder_fault, unwritable};
use crate::paths::folder_of;
use crate::{Error, Result};

/// This is in a take's header, where players do not look, until the take is ended.
const UNFINISHED: &str = "(unfinished take)";
/// How far into a file that may lie.
const HEAD_BYTES: u64 = 256;

/// A stereo recording. It is written in place, and is a playable file after every write, so a
/// crash or a full disk costs only what was not yet written. Dropping it ends it.
#[derive(Debug)]
pub struct Take {
    /// Locked, which tells a take that is being made from one that a crash cut short.
    file: File,
    path: PathBuf,
    rate: u32,
    frames: u64,
    /// `None` for WAV.
    encoder: Option<flac::Encoder>,
    is_ended: bool,
}

impl Take {
    /// Starts a take at `path`, or if that exists, at `path` with the first free number.
    /// The format goes by the name, as a [`Writer`]'s does.
    pub fn start(path: &Path, rate: u32) -> Result<Self> {
        let (file, path) = create_numbered(path)?;
        // Where there are no locks, a take that is being made may be named as one that was cut short.
        let _ = file.try_lock();
        let mut take = Self {
            file,
            path,
            rate,
            frames: 0,
            encoder: None,
            is_ended: false,
        };
        take.write_start()
            .map_err(|cause| unwritable(&take.path, cause))?;
        Ok(take)
    }

    /// The takes of this name that a crash cut short. Each is given only once.
    pub fn recover(path: &Path) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(folder_of(path)) else {
            return Vec::new();
        };
        let mut recovered = Vec::new();
        for entry in entries.flatten() {
            let found = path.with_file_name(entry.file_name());
            if is_take_of(&found, path) && clear_if_abandoned(&found).unwrap_or(false) {
                recovered.push(found);
            }
        }
        recovered.sort();
        recovered
    }

    /// Whether a take that is started at `name` could get the file `path`.
    pub fn could_be_at(name: &Path, path: &Path) -> bool {
        let folder = |file| fs::canonicalize(folder_of(file)).ok();
        let beside = name.with_file_name(path.file_name().unwrap_or_default());
        is_take_of(&beside, name) && folder(name) == folder(path)
    }

    /// The file that it got.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How much has been written.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }

    /// What the user should know of the file as it is so far.
    pub fn warnings(&self) -> Vec<Error> {
        Writer::warnings_of(&self.path, self.encoder.as_ref())
    }

    /// Appends frames. After an error, what came before is kept, and the take should be ended.
    pub fn write(&mut self, frames: &[[f32; 2]]) -> Result<()> {
        let samples = frames.as_flattened();
        let outcome = match &mut self.encoder {
            Some(encoder) => encoder.write(samples).map_err(io::Error::other),
            None => self.append_wav(samples),
        };
        outcome.map_err(|cause| unwritable(&self.path, cause))?;
        self.frames += frames.len() as u64;
        self.update_header()
            .map_err(|cause| unwritable(&self.path, cause))
    }

    /// Completes the file. One that got no audio is removed.
    pub fn end(mut self) -> Result<()> {
        self.complete()
            .map_err(|cause| unwritable(&self.path, cause))
    }

    fn write_start(&mut self) -> io::Result<()> {
        if Writer::format_for(&self.path) == Format::Flac {
            let encoder = flac::Encoder::new(self.file.try_clone()?, self.rate, 2, UNFINISHED);
            self.encoder = Some(encoder.map_err(io::Error::other)?);
        }
        self.update_header()
    }

    fn append_wav(&mut self, samples: &[f32]) -> io::Result<()> {
        let bytes: Vec<u8> = samples
            .iter()
            .flat_map(|sample| sample.to_le_bytes())
            .collect();
        self.file.seek(SeekFrom::Start(self.wav_length()))?;
        self.file.write_all(&bytes)
    }

    fn wav_length(&self) -> u64 {
        HEADER_BYTES + self.frames * size_of::<[f32; 2]>() as u64
    }

    /// A FLAC stream plays without its length. A WAV file does not, in every program.
    fn update_header(&mut self) -> io::Result<()> {
        if self.encoder.is_some() {
            return Ok(());
        }
        let mut header = header(self.rate, 2, self.frames);
        // RF64 has a use for the spare bytes.
        if header.starts_with(b"RIFF") {
            header[SPARE_HEADER_BYTES][..UNFINISHED.len()].copy_from_slice(UNFINISHED.as_bytes());
        }
        self.file.rewind()?;
        self.file.write_all(&header)
    }

    fn complete(&mut self) -> io::Result<()> {
        self.is_ended = true;
        if self.frames == 0 {
            return fs::remove_file(&self.path);
        }
        let ending = match self.encoder.take() {
            Some(encoder) => encoder.finish().map_err(io::Error::other),
            // A write that failed may have left part of a frame.
            None => self.file.set_len(self.wav_length()),
        };
        clear_mark(&self.file)?;
        self.file.sync_all()?;
        ending
    }
}

impl Drop for Take {
    fn drop(&mut self) {
        if !self.is_ended {
            // There is nobody to tell, and the file plays as it is.
            let _ = self.complete();
        }
    }
}

/// Making the file is what claims its name, so two recorders cannot choose the same.
fn create_numbered(path: &Path) -> Result<(File, PathBuf)> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    let mut candidate = path.to_owned();
    let mut number = 1;
    loop {
        match options.open(&candidate) {
            Ok(file) => return Ok((file, candidate)),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(cause) => return Err(unwritable(path, folder_fault(folder_of(path), &cause))),
        }
        candidate = numbered(path, number);
    }
}

fn numbered(path: &Path, number: u64) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or("wav".as_ref()));
    path.with_file_name(name)
}

/// Whether `found` is `path`, or `path` with a number.
fn is_take_of(found: &Path, path: &Path) -> bool {
    let stem = found.file_stem().unwrap_or_default().to_string_lossy();
    let number = stem.rsplit('-').next().and_then(|last| last.parse().ok());
    found == path || number.is_some_and(|number| found == numbered(path, number))
}

/// Says whether the file was an unfinished take that nobody is making.
fn clear_if_abandoned(path: &Path) -> io::Result<bool> {
    // A user's other files are not so much as opened for writing.
    if !path.is_file() || find_mark(&File::open(path)?)?.is_none() {
        return Ok(false);
    }
    let file = File::options().read(true).write(true).open(path)?;
    if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
        return Ok(false);
    }
    clear_mark(&file)
}

fn find_mark(file: &File) -> io::Result<Option<usize>> {
    let head = bytes_at(file, 0, HEAD_BYTES)?;
    let mut places = head.windows(UNFINISHED.len());
    Ok(places.position(|place| place == UNFINISHED.as_bytes()))
}

/// Says whether there was a mark.
fn clear_mark(mut file: &File) -> io::Result<bool> {
    let Some(position) = find_mark(file)? else {
        return Ok(false);
    };
    file.seek(SeekFrom::Start(position as u64))?;
    file.write_all(&[b' '; UNFINISHED.len()])?;
    Ok(true)
}
