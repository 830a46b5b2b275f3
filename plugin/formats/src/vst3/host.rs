//! What the plugin tells the host on its main thread.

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

use crate::parameter::Table;
use crate::{Product, Report, lock};

/// VST3 has no way to ask for the main thread. But a host passes a parameter that the processor has
/// moved to the controller there, so this hidden one moves whenever there is news.
pub const WAKE_ID: u32 = 0x4FFF;

pub struct Host {
    product: Arc<dyn Product>,
    table: Arc<Table>,
    /// With the thread that gave it, which is the only one that may use it.
    handler: Mutex<Option<(ComPtr<IComponentHandler>, ThreadId)>>,
    /// The latency and the MIDI channel that the host knows.
    latency: Mutex<u32>,
    channel: Mutex<Option<Channel>>,
    /// From the editor, which on X11 has a thread of its own.
    edits: Mutex<Vec<Report>>,
}

impl Host {
    pub fn new(product: Arc<dyn Product>, table: Arc<Table>) -> Self {
        Self {
            product,
            table,
            handler: Mutex::default(),
            latency: Mutex::default(),
            channel: Mutex::default(),
            edits: Mutex::default(),
        }
    }

    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        *lock(&self.handler) = handler.map(|handler| (handler, thread::current().id()));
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

    /// Keeps an edit for [`catch_up`](Self::catch_up). Of a run of moves, only the last counts.
    pub fn queue(&self, edit: Report) {
        let mut edits = lock(&self.edits);
        if let Report::Played(param, _) = edit {
            edits.pop_if(|last| matches!(last, Report::Played(same, _) if *same == param));
        }
        edits.push(edit);
    }

    /// Passes on the editor's edits and the product's notices, if this is the main thread.
    pub fn catch_up(&self) {
        let Some(handler) = self.handler() else {
            return;
        };
        let edits = std::mem::take(&mut *lock(&self.edits));
        for edit in edits {
            // SAFETY: the host's object, on its main thread.
            unsafe {
                match edit {
                    Report::Begin(param) => handler.beginEdit(param),
                    Report::Played(param, value) | Report::Moved(param, value) => {
                        handler.performEdit(param, value / self.table.highest(param))
                    }
                    Report::End(param) => handler.endEdit(param),
                };
            }
        }
        let notices = self.product.take_notices();
        let latency = self.product.latency();
        let channel = self.product.midi_channel();
        let has_new_latency = std::mem::replace(&mut *lock(&self.latency), latency) != latency;
        let has_new_channel = std::mem::replace(&mut *lock(&self.channel), channel) != channel;
        let flags = [
            (notices.labels, kParamTitlesChanged | kParamValuesChanged),
            (notices.edited, kParamValuesChanged),
            (has_new_latency, kLatencyChanged),
            (has_new_channel, kMidiCCAssignmentChanged),
        ];
        let due = flags.into_iter().filter(|(is_due, _)| *is_due);
        // SAFETY: the host's object, on its main thread.
        unsafe {
            if let Some(flags) = due.map(|(_, flag)| flag).reduce(|all, flag| all | flag) {
                handler.restartComponent(flags as i32);
            }
            if notices.edited
                && let Some(handler) = handler.cast::<IComponentHandler2>()
            {
                handler.setDirty(1);
            }
        }
    }
}
