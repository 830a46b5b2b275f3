//! The rule for a host that stops calling.
//!
//! A plugin's playing half belongs to the audio thread, and other threads send it requests. But
//! hosts stop calling a plugin without saying so, and a state must still load and the editor still
//! work. So once no block has come for a while, the thread with a request carries it out.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

/// Audio has stopped when a block is this late. Hosts that work ahead leave gaps of 200 ms.
pub(crate) const LATE: Duration = Duration::from_millis(300);

/// A value that the audio thread has while it runs, and that other threads may use while it does not.
///
/// A panic does not lock anyone out of it, since that would silence the plugin for good.
pub struct Standby<T> {
    value: Mutex<T>,
    is_offline: Arc<AtomicBool>,
    born: Instant,
    /// Until when audio counts as running, in microseconds from `born`.
    running_until: AtomicU64,
}

impl<T> Standby<T> {
    /// It starts idle. `is_offline` is shared, since loaders need to know of it too.
    pub fn new(value: T, is_offline: Arc<AtomicBool>) -> Self {
        Self {
            value: Mutex::new(value),
            is_offline,
            born: Instant::now(),
            running_until: AtomicU64::new(0),
        }
    }

    /// Offline, the audio thread can wait, so the others need not keep out of its way.
    pub fn set_offline(&self, is_offline: bool) {
        self.is_offline.store(is_offline, Relaxed);
    }

    /// Says that a block of this length is being played, or with `None` that no more will come.
    pub fn note_block(&self, length: Option<Duration>) {
        let until = length.map(|length| self.born.elapsed() + 2 * length + LATE);
        let micros = until.unwrap_or_default().as_micros();
        self.running_until.store(micros as u64, Relaxed);
    }

    /// Whether other threads may use the value.
    pub fn is_idle(&self) -> bool {
        self.is_offline.load(Relaxed)
            || self.born.elapsed().as_micros() >= self.running_until.load(Relaxed).into()
    }

    /// The value, for the audio thread. Another thread can have it only in the first block after a
    /// pause, and gives it back within microseconds. Live, that is spun out for at most `patience`.
    pub fn for_audio(&self, patience: Duration) -> Option<MutexGuard<'_, T>> {
        if self.is_offline.load(Relaxed) {
            return Some(self.at_rest());
        }
        if let Some(value) = try_lock(&self.value) {
            return Some(value);
        }
        let start = Instant::now();
        while start.elapsed() < patience {
            std::hint::spin_loop();
            if let Some(value) = try_lock(&self.value) {
                return Some(value);
            }
        }
        None
    }

    /// The value, for when the host promises that no audio runs.
    pub fn at_rest(&self) -> MutexGuard<'_, T> {
        lock(&self.value)
    }

    /// The value, unless audio is running. Keep it only for a moment: audio may start at any time.
    pub fn if_idle(&self) -> Option<MutexGuard<'_, T>> {
        if self.is_idle() {
            try_lock(&self.value)
        } else {
            None
        }
    }
}

/// Locks a mutex whose value no panic leaves unfit for use. A plugin must not take its host down.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn try_lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    match mutex.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;

    const HOUR: Duration = Duration::from_secs(3_600);

    #[test]
    fn other_threads_keep_out_only_while_live_audio_runs() {
        let standby = Standby::new((), Arc::default());
        assert!(standby.if_idle().is_some());
        standby.note_block(Some(HOUR));
        assert!(standby.if_idle().is_none());
        standby.set_offline(true);
        assert!(standby.if_idle().is_some());
        standby.set_offline(false);
        standby.note_block(None);
        assert!(standby.if_idle().is_some());
    }

    #[test]
    fn a_panic_locks_nobody_out() {
        let standby = Standby::new(7, Arc::default());
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let _value = standby.at_rest();
            panic!("with the value in hand");
        }));
        assert!(outcome.is_err());
        assert_eq!(standby.for_audio(Duration::ZERO).as_deref(), Some(&7));
        assert_eq!(standby.if_idle().as_deref(), Some(&7));
    }
}
