//! Records to a WAV file, which its companion writes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_files::audio::Writer;

use crate::module::{Built, Companion, Io, Module, Setup};
use crate::parts::Trigger;
use crate::{FULL_SCALE, GATE, Kind, Knob, Port, RATE, Setting, SettingKind, Severity};

/// How long the disk may stall.
const BUFFER_SECONDS: usize = 10;

pub static KIND: Kind = Kind {
    key: "recorder",
    name: "Recorder",
    about: "Records to a stereo 32-bit float WAV file.",
    details: "A take lasts while `record` is on and the gate is open. No file is ever replaced: later takes get a number.",
    inputs: &[
        Port::LEFT,
        Port::RIGHT_OR_LEFT,
        Port::gate("gate", "Gate").resting_at(GATE),
    ],
    knobs: &[Knob::switch("record", "Record", false)],
    settings: &[Setting {
        default: "take.wav",
        ..Setting::new("file", "File", SettingKind::NewFile, "Where to record.")
    }],
    build,
    ..Kind::PLAIN
};

/// A frame, or `None` at the end of a take.
type Item = Option<[f32; 2]>;

fn build(setup: &Setup<'_>) -> Result<Built, String> {
    let path = setup.path("file").ok_or("no file is named")?;
    let (queue, frames) = HeapRb::new(BUFFER_SECONDS * RATE as usize).split();
    let lost = Arc::new(AtomicU64::new(0));
    let recorder = Recorder {
        queue,
        gate: Trigger::default(),
        is_recording: false,
        lost: lost.clone(),
    };
    Ok(Built::new(recorder).with(RecordingWriter {
        path,
        frames,
        take: None,
        lost,
    }))
}

struct Recorder {
    queue: HeapProd<Item>,
    gate: Trigger,
    is_recording: bool,
    lost: Arc<AtomicU64>,
}

impl Module for Recorder {
    fn process(&mut self, io: &mut Io<'_>) {
        let [left, right, gate] = io.inputs();
        for ((left, right), &gate) in left.iter().zip(right).zip(gate) {
            self.gate.rises(gate);
            let records = self.gate.is_open && io.knob(0) == 1.0;
            match (records, std::mem::replace(&mut self.is_recording, records)) {
                // The last place is kept for the end of the take.
                (true, _) if self.queue.vacant_len() < 2 => _ = self.lost.fetch_add(1, Relaxed),
                (true, _) => {
                    _ = self
                        .queue
                        .try_push(Some([left / FULL_SCALE, right / FULL_SCALE]))
                }
                (false, true) => _ = self.queue.try_push(None),
                (false, false) => {}
            }
        }
    }
}

struct RecordingWriter {
    path: PathBuf,
    frames: HeapCons<Item>,
    /// The writer is gone once it has failed, and the rest of that take is dropped.
    take: Option<(PathBuf, Option<Writer>)>,
    lost: Arc<AtomicU64>,
}

impl RecordingWriter {
    fn write(&mut self, samples: &[f32]) -> stomprack_files::Result<()> {
        if self.take.is_none() {
            let (path, writer) = self.take.insert((unused(&self.path), None));
            *writer = Some(Writer::create(path, RATE, 2)?);
        }
        if let Some((_, place)) = &mut self.take
            && let Some(mut writer) = place.take()
        {
            writer.write(samples)?;
            *place = Some(writer);
        }
        Ok(())
    }

    fn end_take(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        let Some((path, Some(writer))) = self.take.take() else {
            return;
        };
        let seconds = writer.frames() as f64 / f64::from(RATE);
        match writer.finish() {
            Ok(()) => tell(
                Severity::Note,
                format!("recorded {seconds:.1} s to {}", path.display()),
            ),
            Err(error) => tell(Severity::Error, error.to_string()),
        }
        if let lost @ 1.. = self.lost.swap(0, Relaxed) {
            tell(
                Severity::Warning,
                format!("the disk was too slow, and {lost} frames are missing"),
            );
        }
    }
}

impl Companion for RecordingWriter {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        let items: Vec<Item> = self.frames.pop_iter().collect();
        for run in items.split_inclusive(Option::is_none) {
            let samples: Vec<f32> = run.iter().flatten().flatten().copied().collect();
            if !samples.is_empty()
                && let Err(error) = self.write(&samples)
            {
                tell(Severity::Error, error.to_string());
            }
            if run.ends_with(&[None]) {
                self.end_take(tell);
            }
        }
    }

    fn finish(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        self.poll(tell);
        self.end_take(tell);
    }
}

/// `path`, or if that exists, `path` with the first free number.
fn unused(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let (mut free, mut number) = (path.to_owned(), 1);
    while free.symlink_metadata().is_ok() {
        number += 1;
        free = path.with_file_name(format!("{stem}-{number}.wav"));
    }
    free
}
