//! What every driver's audio callback does.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Instant;

use atomic_float::AtomicF32;
use stomprack_files::audio::Resampler;
use stomprack_link::Bridge;
use stomprack_rack::module::{Line, catch_panic};
use stomprack_rack::{Engine, RATE};
use vmidi::Message;

use crate::ports::Bridged;

/// The load is averaged over this many seconds.
const LOAD_SECONDS: f32 = 0.3;

pub struct Shared {
    /// Others hold this only while no device plays, and nobody waits for it on the audio thread.
    /// A driver that has died need never give its callback back, so the callback cannot own it.
    engine: Mutex<Option<Engine>>,
    pub dropouts: AtomicU32,
    /// MIDI messages that the driver's own ports have lost.
    pub lost_midi: AtomicU32,
    pub load: AtomicF32,
    /// The stream must be closed, and opened again.
    pub is_lost: AtomicBool,
    /// The message of a panic, if that is why.
    panic: Mutex<Option<String>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    pub fn new(engine: Engine) -> Self {
        Self {
            engine: Mutex::new(Some(engine)),
            dropouts: AtomicU32::new(0),
            lost_midi: AtomicU32::new(0),
            load: AtomicF32::new(0.0),
            is_lost: AtomicBool::new(false),
            panic: Mutex::new(None),
        }
    }

    /// Calls `work`, unless the engine is in use or gone.
    pub fn with_engine(&self, work: impl FnOnce(&mut Engine)) -> Option<()> {
        let mut engine = match self.engine.try_lock() {
            Ok(engine) => engine,
            // The panic has been reported, and the modules that it did not touch can play on.
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        engine.as_mut().map(work)
    }

    /// Runs a driver's `callback`, which must not unwind into the driver. After a panic its state
    /// cannot be trusted, so the stream counts as lost. `None` if it did not run to its end.
    pub fn guard(&self, callback: impl FnOnce()) -> Option<()> {
        if self.is_lost.load(Relaxed) {
            return None;
        }
        let Err(message) = catch_panic(callback) else {
            return Some(());
        };
        *lock(&self.panic) = Some(message);
        self.is_lost.store(true, Relaxed);
        None
    }

    pub fn take_panic(&self) -> Option<String> {
        lock(&self.panic).take()
    }

    pub fn drop_engine(&self) {
        *lock(&self.engine) = None;
    }

    pub fn count_dropout(&self) {
        self.dropouts.fetch_add(1, Relaxed);
    }
}

/// The engine at a device's rate. Only [`new`](Self::new) allocates.
pub struct DeviceCallback {
    pub shared: Arc<Shared>,
    resampler: Resampler<2>,
    rate: u32,
    midi: Option<Bridged>,
}

impl DeviceCallback {
    /// `midi` is joined to the rack's own MIDI input and output.
    pub fn new(shared: &Arc<Shared>, rate: u32, midi: Option<Bridge>) -> Result<Self, String> {
        let resampler = Resampler::new(rate, RATE).map_err(|error| error.to_string())?;
        Ok(Self {
            shared: shared.clone(),
            resampler,
            rate,
            midi: midi.map(Bridged::new),
        })
    }

    pub fn receive(&mut self, message: Message<'_>) {
        self.shared.with_engine(|engine| engine.receive(message));
    }

    /// As [`Engine::process`], in the device's frames.
    pub fn play(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        sent: &mut dyn FnMut(usize, Message<'_>),
    ) {
        let Self {
            shared,
            resampler,
            rate,
            midi,
        } = self;
        let start = Instant::now();
        let seconds = left.len() as f32 / *rate as f32;
        // One NaN would poison the resampler's filters.
        for sample in left.iter_mut().chain(&mut *right) {
            if !sample.is_finite() {
                *sample = 0.0;
            }
        }
        let played = shared.with_engine(|engine| {
            while let Some(message) = midi.as_mut().and_then(Bridged::receive) {
                engine.receive(message);
            }
            let mut done = 0;
            resampler.process([left, right], |[left, right]| {
                engine.process(left, right, &mut |frame, message| {
                    sent((done + frame) * *rate as usize / RATE as usize, message);
                    if let Some(bridge) = midi {
                        bridge.send(message);
                    }
                });
                done += left.len();
            });
        });
        if played.is_none() {
            left.fill(0.0);
            right.fill(0.0);
        }
        let load = shared.load.load(Relaxed);
        let span = LOAD_SECONDS.max(seconds);
        shared.load.store(
            load + (start.elapsed().as_secs_f32() - load * seconds) / span,
            Relaxed,
        );
    }
}
