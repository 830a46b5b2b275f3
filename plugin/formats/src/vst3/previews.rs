//! Values that the host has set on the controller.
//!
//! While blocks come, the host sends each value to the processor too, on its own frame, and the
//! controller only shows it meanwhile. Otherwise the product takes it at once, or it would be shown
//! but not saved.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::Plugin;
use crate::standby::LATE;
use crate::{Standby, lock};

/// A value that the product has not taken after this many frames has been refused.
const LONGEST_PREVIEW: u64 = 24_000;
/// A bounce may leave any gap between blocks, and a value taken early would change it.
const OFFLINE_BLOCK: Duration = Duration::from_secs(3_600);

pub struct Previews {
    /// The oldest first, and at most one for each parameter.
    list: Mutex<Vec<Preview>>,
    frames_played: AtomicU64,
    /// Only for its rule of when a host has stopped.
    audio: Standby<()>,
}

struct Preview {
    id: u32,
    share: f64,
    /// The product's value, and `frames_played`, when the host set it.
    value_then: f64,
    frames_then: u64,
}

impl Previews {
    pub fn new() -> Self {
        Self {
            list: Mutex::default(),
            frames_played: AtomicU64::new(0),
            audio: Standby::new((), Arc::default()),
        }
    }

    /// `length` is `None` offline.
    pub fn note_block_start(&self, length: Option<Duration>) {
        self.audio.note_block(length.or(Some(OFFLINE_BLOCK)));
    }

    pub fn note_block_end(&self, frames: usize) {
        self.frames_played.fetch_add(frames as u64, Relaxed);
    }

    pub fn note_stopped(&self) {
        self.audio.note_block(None);
    }

    pub fn clear(&self) {
        lock(&self.list).clear();
    }

    fn frames_played(&self) -> u64 {
        self.frames_played.load(Relaxed)
    }
}

impl Plugin {
    /// What the controller shows, from 0 to 1.
    pub(super) fn shown_share(&self, id: u32) -> Option<f64> {
        let parameter = self.product.table.get(id)?;
        let value = self.product.value(id)?;
        let now = self.previews.frames_played();
        let mut list = lock(&self.previews.list);
        list.retain(|preview| {
            let stands = preview.value_then == value && now < preview.frames_then + LONGEST_PREVIEW;
            preview.id != id || stands
        });
        let preview = list.iter().find(|preview| preview.id == id);
        Some(preview.map_or(parameter.share_of(value), |preview| preview.share))
    }

    pub(super) fn set_on_controller(&self, id: u32, share: f64) {
        let Some(value_then) = self.product.value(id) else {
            return;
        };
        let mut list = lock(&self.previews.list);
        list.retain(|preview| preview.id != id);
        list.push(Preview {
            id,
            share,
            value_then,
            frames_then: self.previews.frames_played(),
        });
        drop(list);
        if !self.previews.audio.is_idle() {
            return;
        }
        let has_notices = self.commit_previews();
        if has_notices {
            self.host.catch_up();
        }
    }

    /// Gives the product the values that no block has had the chance to bring, in the order that
    /// they were set. No audio may be running. It says whether there are notices.
    pub(super) fn commit_previews(&self) -> bool {
        let mut list = std::mem::take(&mut *lock(&self.previews.list));
        // All are judged before any is set, since one may move another.
        list.retain(|preview| self.is_undelivered(preview));
        let mut has_notices = false;
        for Preview { id, share, .. } in list {
            let Some(parameter) = self.product.table.get(id) else {
                continue;
            };
            let value = parameter.value_of(share);
            has_notices |= self.product.call(|product| product.set(id, value)) == Some(true);
        }
        has_notices
    }

    /// Returns once the product has all that the controller shows: from the next block, or from
    /// here if the host has stopped without saying so.
    pub(super) fn deliver_previews(&self) {
        let start = Instant::now();
        while self.has_undelivered_change() {
            if self.previews.audio.is_idle() || start.elapsed() >= LATE {
                self.previews.note_stopped();
                self.commit_previews();
                return self.host.catch_up();
            }
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn has_undelivered_change(&self) -> bool {
        let is_change = |preview: &Preview| {
            let parameter = self.product.table.get(preview.id);
            // Many hosts keep values in 32 bits.
            parameter.is_some_and(|parameter| {
                parameter.value_of(preview.share) as f32 != preview.value_then as f32
            })
        };
        let list = lock(&self.previews.list);
        let mut changes = list.iter().filter(|preview| is_change(preview));
        changes.any(|preview| self.is_undelivered(preview))
    }

    fn is_undelivered(&self, preview: &Preview) -> bool {
        preview.frames_then == self.previews.frames_played()
            && self.product.value(preview.id) == Some(preview.value_then)
    }
}
