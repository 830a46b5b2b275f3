//! What the plugin tells the host on its main thread.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use vmidi::Channel;
use vst3::ComPtr;
use vst3::Steinberg::Vst::RestartFlags_::{
    kLatencyChanged, kMidiCCAssignmentChanged, kParamTitlesChanged, kParamValuesChanged,
};
use vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
};

use crate::guard::Guarded;
use crate::{Report, lock};

/// VST3 has no way to ask for the main thread. But a host passes a parameter that the processor has
/// moved to the controller there, so this hidden one moves whenever there is news.
pub const WAKE_ID: u32 = 0x4FFF;

pub struct Host {
    product: Arc<Guarded>,
    /// With the thread that gave it, which is the only one that may use it.
    handler: Mutex<Option<(ComPtr<IComponentHandler>, ThreadId)>>,
    /// The latency and the MIDI channel that the host knows.
    latency: Mutex<u32>,
    channel: Mutex<Option<Channel>>,
    /// From the editor, which on X11 has a thread of its own.
    edits: Mutex<Vec<Report>>,
    wakes: AtomicU32,
    /// Whether the host's run loop has been seen to call, on the right thread.
    has_timer: AtomicBool,
}

impl Host {
    pub fn new(product: Arc<Guarded>) -> Self {
        Self {
            product,
            handler: Mutex::default(),
            latency: Mutex::default(),
            channel: Mutex::default(),
            edits: Mutex::default(),
            wakes: AtomicU32::new(0),
            has_timer: AtomicBool::new(false),
        }
    }

    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        *lock(&self.handler) = handler.map(|handler| (handler, thread::current().id()));
        self.has_timer.store(false, Relaxed);
    }

    /// The host may call back at once, so no lock is held while it is used.
    fn handler(&self) -> Option<ComPtr<IComponentHandler>> {
        let (handler, owner) = lock(&self.handler).clone()?;
        (owner == thread::current().id()).then_some(handler)
    }

    pub fn latency(&self) -> u32 {
        *lock(&self.latency)
    }

    pub fn set_latency(&self, latency: u32) {
        *lock(&self.latency) = latency;
    }

    /// How often this has been called before.
    pub fn count_wake(&self) -> u32 {
        self.wakes.fetch_add(1, Relaxed)
    }

    /// The host has passed on a move of Wake. It is in the middle of a call, so a timer is better.
    pub fn on_wake(&self) {
        if !self.has_timer.load(Relaxed) {
            self.catch_up();
        }
    }

    pub fn on_timer(&self) {
        self.has_timer.store(self.handler().is_some(), Relaxed);
        self.catch_up();
    }

    /// Keeps an edit for [`catch_up`](Self::catch_up). Of a run of moves, only the last counts.
    #[cfg(feature = "editor")]
    pub fn queue(&self, edit: Report) {
        let mut edits = lock(&self.edits);
        if let Report::Played(id, _) = edit {
            edits.pop_if(|last| matches!(last, Report::Played(last_id, _) if *last_id == id));
        }
        edits.push(edit);
    }

    /// Passes on the editor's edits and the product's notices, if this is the main thread.
    pub fn catch_up(&self) {
        if let Some(handler) = self.handler() {
            self.give_edits(&handler);
            self.give_notices(&handler);
        }
    }

    fn give_edits(&self, handler: &ComPtr<IComponentHandler>) {
        let edits = std::mem::take(&mut *lock(&self.edits));
        for edit in edits {
            // SAFETY: the host's object, on its main thread.
            unsafe {
                match edit {
                    Report::Begin(id) => handler.beginEdit(id),
                    Report::Played(id, value) | Report::Moved(id, value) => {
                        let Some(parameter) = self.product.table.get(id) else {
                            continue;
                        };
                        handler.performEdit(id, parameter.share_of(value))
                    }
                    Report::End(id) => handler.endEdit(id),
                };
            }
        }
    }

    fn give_notices(&self, handler: &ComPtr<IComponentHandler>) {
        let notices = self.product.call(|product| product.take_notices());
        let notices = notices.unwrap_or_default();
        let latency = self.product.latency();
        let told_latency = std::mem::replace(&mut *lock(&self.latency), latency);
        let channel = self
            .product
            .call(|product| product.midi_channel())
            .flatten();
        let told_channel = std::mem::replace(&mut *lock(&self.channel), channel);

        let mut flags = 0;
        if notices.labels {
            flags |= kParamTitlesChanged;
        }
        if notices.labels || notices.values || notices.edited {
            flags |= kParamValuesChanged;
        }
        if latency != told_latency {
            flags |= kLatencyChanged;
        }
        if channel != told_channel {
            flags |= kMidiCCAssignmentChanged;
        }
        if flags != 0 {
            // SAFETY: the host's object, on its main thread.
            unsafe { handler.restartComponent(flags as i32) };
        }
        if notices.edited
            && let Some(handler) = handler.cast::<IComponentHandler2>()
        {
            // SAFETY: as above.
            unsafe { handler.setDirty(1) };
        }
    }
}
