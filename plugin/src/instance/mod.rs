//! One plugin, as every thread but the audio thread sees it.
//!
//! The [`Rig`] belongs to the audio thread, and the others send it requests and read its snapshots.
//! But hosts stop calling a plugin without saying so, and a state must still load and the editor
//! still work. So once no block has come for a while, the thread with a request carries it out.

mod link;
mod project;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::thread;
use std::time::{Duration, Instant};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{Memory, SLOTS};
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Config, Patch, Pedal, Role};
use stomprack_plugin_formats::Notices;
use triple_buffer::{Output, triple_buffer};

use crate::loader::Patient;
use crate::param::Labels;
use crate::rig::{Request, Rig, Wires};
use crate::snapshot::{Bank, Snapshot, Sound, Status, effects_of};
use crate::{Param, Route, State};

const REQUESTS: usize = 1_024;
/// Audio has stopped when a block is this late. Hosts that work ahead leave gaps of 200 ms.
const LATE: Duration = Duration::from_millis(300);

/// The other threads' ends of the rig's queues, and what only they need.
struct Desk {
    requests: HeapProd<Box<Request>>,
    spent: HeapCons<Box<Request>>,
    sent: u64,
    snapshot: Output<Snapshot>,
    bank: Output<Bank>,
    link: Option<Route>,
    port: Option<stomprack_link::Status>,
    window: Option<[u16; 2]>,
    /// What the host has been told of.
    noticed: ([u8; SLOTS], Status),
    is_edited: bool,
    refusal: Option<String>,
    /// A state from a newer version, which an empty plugin was given.
    newer: Option<Vec<u8>>,
    /// With what they were made from. Some hosts ask for a thousand texts of each parameter.
    labels: Option<([u8; SLOTS], u64, Arc<Labels>)>,
}

/// One plugin. A [`Processor`](crate::Processor) plays it.
pub struct Instance {
    rig: Mutex<Rig>,
    desk: Mutex<Desk>,
    library: Library,
    factory: Bank,
    is_offline: Arc<AtomicBool>,
    born: Instant,
    /// Until when audio counts as running, in microseconds from `born`.
    running_until: AtomicU64,
}

/// No panic leaves these values unfit for use, and a plugin must not take its host down.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn try_lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    match mutex.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

impl Instance {
    /// A plugin with an empty patch and the factory presets.
    pub fn new() -> Arc<Self> {
        let (library, is_offline) = (Library::new(), Arc::<AtomicBool>::default());
        let loader = Patient::new(library.background_loader(), is_offline.clone());
        let config = Config::new(Role::Plugin, Memory::on_heap(), Box::new(loader));
        let factory: Bank = patch::factory_bank()
            .try_into()
            .expect("it is a whole bank");
        let sound = Sound::default();
        let first = Snapshot {
            sound,
            values: [0.0; Param::COUNT],
            tempo: None,
            learning: None,
            status: Status::default(),
        };
        let (requests, spent) = (
            HeapRb::new(REQUESTS).split(),
            HeapRb::new(2 * REQUESTS).split(),
        );
        let (snapshot, bank) = (triple_buffer(&first), triple_buffer(&factory));
        let wires = Wires {
            requests: requests.1,
            spent: spent.0,
            snapshot: snapshot.0,
            bank: bank.0,
        };
        let instance = Arc::new(Self {
            rig: Mutex::new(Rig::new(Pedal::new(config), wires, first)),
            desk: Mutex::new(Desk {
                requests: requests.0,
                spent: spent.1,
                sent: 0,
                snapshot: snapshot.1,
                bank: bank.1,
                link: None,
                port: None,
                window: None,
                noticed: Default::default(),
                is_edited: false,
                refusal: None,
                newer: None,
                labels: None,
            }),
            library,
            factory,
            is_offline,
            born: Instant::now(),
            running_until: AtomicU64::new(0),
        });
        instance.restore(&State::default());
        instance.take_notices();
        instance
    }

    /// The models and impulse responses.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Offline, the audio thread waits for models and impulse responses to load.
    pub fn set_offline(&self, is_offline: bool) {
        self.is_offline.store(is_offline, Relaxed);
    }

    /// The rig, for the audio thread. Another thread can have it only in the first block after a
    /// pause, and gives it back within microseconds. Live, that is spun out for at most `patience`.
    pub(crate) fn rig_for_audio(&self, patience: Duration) -> Option<MutexGuard<'_, Rig>> {
        if self.is_offline.load(Relaxed) {
            return Some(lock(&self.rig));
        }
        let mut since = None;
        loop {
            let rig = try_lock(&self.rig);
            if rig.is_some() || since.get_or_insert_with(Instant::now).elapsed() >= patience {
                return rig;
            }
            std::hint::spin_loop();
        }
    }

    /// The rig, for when the host promises that no audio runs.
    pub(crate) fn rig_at_rest(&self) -> MutexGuard<'_, Rig> {
        lock(&self.rig)
    }

    /// Says that a block of this length is being played, or with `None` that no more will come.
    pub(crate) fn note_block(&self, length: Option<Duration>) {
        let until = length.map(|length| self.born.elapsed() + 2 * length + LATE);
        let micros = until.unwrap_or_default().as_micros();
        self.running_until.store(micros as u64, Relaxed);
    }

    fn is_idle(&self) -> bool {
        self.is_offline.load(Relaxed)
            || self.born.elapsed().as_micros() >= self.running_until.load(Relaxed).into()
    }

    /// Keep it only for a moment: audio may start again at any time.
    fn rig_if_idle(&self) -> Option<MutexGuard<'_, Rig>> {
        self.is_idle().then(|| try_lock(&self.rig))?
    }

    /// Does `time` of the rig's work if no audio is running to do it.
    pub(crate) fn tick(&self, time: Duration) {
        if let Some(mut rig) = self.rig_if_idle() {
            rig.take_requests();
            rig.listen();
            if !rig.outbox.link.is_on_host() {
                rig.talk(time);
            }
            rig.publish();
        }
        lock(&self.desk).spent.clear();
    }

    pub(crate) fn send(&self, request: Request) {
        loop {
            let mut desk = lock(&self.desk);
            desk.spent.clear();
            if !desk.requests.is_full() {
                _ = desk.requests.try_push(Box::new(request));
                desk.sent += 1;
                return;
            }
            drop(desk);
            self.settle();
        }
    }

    /// Returns once every request so far shows in the snapshot.
    pub(crate) fn settle(&self) {
        let sent = lock(&self.desk).sent;
        loop {
            self.tick(Duration::ZERO);
            if self.view(|now| now.status.handled) >= sent {
                return;
            }
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub(crate) fn view<T>(&self, look: impl FnOnce(&Snapshot) -> T) -> T {
        look(lock(&self.desk).snapshot.read())
    }

    /// The patch, as of the last block.
    pub fn patch(&self) -> Patch {
        self.view(|now| now.sound.patch)
    }

    /// A parameter's value, as of the last block.
    pub fn value(&self, param: Param) -> f64 {
        let value = |index: usize| self.view(|now| now.values[index]);
        param.index().map_or(0.0, value)
    }

    pub(crate) fn labels(&self) -> Arc<Labels> {
        let desk = &mut *lock(&self.desk);
        let now = desk.snapshot.read();
        let (effects, lists) = (effects_of(&now.sound.patch), now.status.lists);
        desk.labels
            .take_if(|old| (old.0, old.1) != (effects, lists));
        let make = || {
            let name = |preset: &Option<Patch>| preset.as_ref().map(|patch| patch.name);
            let labels = Labels {
                patch: now.sound.patch,
                catalogue: self.library.catalogue(),
                presets: desk.bank.read().iter().map(name).collect(),
            };
            (effects, lists, Arc::new(labels))
        };
        desk.labels.get_or_insert_with(make).2.clone()
    }

    pub(crate) fn take_notices(&self) -> Notices {
        let mut desk = lock(&self.desk);
        desk.spent.clear();
        let now = desk.snapshot.read();
        let (effects, new) = (effects_of(&now.sound.patch), now.status);
        let (old_effects, old) = std::mem::replace(&mut desk.noticed, (effects, new));
        let mut notices = Notices::default();
        notices.labels = effects != old_effects || new.lists != old.lists;
        notices.edited = std::mem::take(&mut desk.is_edited) || new.edits != old.edits;
        notices
    }

    pub(crate) fn window(&self) -> Option<[u16; 2]> {
        lock(&self.desk).window
    }

    pub(crate) fn set_window(&self, size: [u16; 2]) {
        lock(&self.desk).window = Some(size);
    }
}

#[cfg(test)]
mod tests;
