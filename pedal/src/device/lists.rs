//! The long answers, sent one item a step so that no block is costly and no queue overflows, and
//! the status that goes out by itself.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, effects};
use stomprack_sysex::pedal::{Code, Levels, Message, Q16, Readout, encode_status};

use super::Pedal;
use super::report::CallContext;
use crate::{Dialect, Origin, Outlet, meta, wire_kind};

/// What the pedal's processor has for each frame.
const CYCLES_A_FRAME: f32 = 10_000.0;

#[derive(Clone, Copy)]
pub enum List {
    Effects,
    Presets,
    Assets,
}

#[derive(Default)]
pub struct Queue {
    waiting: heapless::Deque<List, 8>,
    /// How many items of the first have been sent.
    sent: usize,
}

impl Pedal {
    /// How many lists have been asked for and not yet sent to their end. They go out in order.
    pub fn lists_waiting(&self) -> usize {
        self.lists.waiting.len()
    }

    /// Sends at once the rest of every list that was asked for, as far as `outlet` has room.
    pub fn flush(&mut self, outlet: &mut dyn Outlet) {
        let call = &mut CallContext::new(outlet, Origin::Local);
        self.tell_late(call);
        while self.continue_list(call) {}
    }

    pub(super) fn start_list(&mut self, list: List) {
        // With eight waiting, the asker will hear the answer soon enough.
        _ = self.lists.waiting.push_back(list);
    }

    /// Sends the next item, and says whether it did.
    pub(super) fn continue_list(&mut self, call: &mut CallContext<'_>) -> bool {
        let (Some(&list), index) = (self.lists.waiting.front(), self.lists.sent) else {
            return false;
        };
        let item = match list {
            List::Effects => self.send_effect(index, call),
            List::Presets => self
                .preset_entry(index)
                .map(|entry| self.offer(&entry, call)),
            List::Assets => self
                .asset_entry(index)
                .map(|entry| self.offer(&entry, call)),
        };
        if let Some(sent) = item {
            self.lists.sent += usize::from(sent);
            return sent;
        }
        let detail = index as u32;
        let closed = match list {
            List::Effects => true,
            List::Presets => self.offer(
                &Message::Ack {
                    code: Code::LIST_PRESETS,
                    detail,
                },
                call,
            ),
            List::Assets => self.offer(
                &Message::Ack {
                    code: Code::LIST_ASSETS,
                    detail,
                },
                call,
            ),
        };
        if closed {
            self.lists.waiting.pop_front();
            self.lists.sent = 0;
        }
        closed
    }

    /// Sends `message` if the outlet has room.
    fn offer(&mut self, message: &Message<'_>, call: &mut CallContext<'_>) -> bool {
        let sender = self.encoder.sender;
        self.encoder
            .write(false, call, |sink| message.encode(sender, sink))
    }

    /// Each effect has two items: its name, then its metadata.
    fn send_effect(&mut self, item: usize, call: &mut CallContext<'_>) -> Option<bool> {
        let info = effects::ALL.get(item / 2)?;
        if item.is_multiple_of(2) {
            return Some(self.offer(
                &Message::EffectDiscovered {
                    effect: info.id,
                    name: info.name,
                },
                call,
            ));
        }
        let (sender, dialect, catalogue) =
            (self.encoder.sender, self.setup.dialect, &self.catalogue);
        Some(self.encoder.write(false, call, |sink| {
            meta::encode(sender, info, dialect, catalogue, sink)
        }))
    }

    fn preset_entry(&self, item: usize) -> Option<Message<'static>> {
        let mut stored = (0..)
            .zip(&self.presets)
            .filter_map(|(number, patch)| Some((number, patch.as_ref()?)));
        let (number, patch) = stored.nth(item)?;
        Some(Message::PresetEntry {
            number,
            name: patch.name,
        })
    }

    fn asset_entry(&self, item: usize) -> Option<Message<'static>> {
        let numbered = |kind| (0..).zip(self.catalogue.entries(kind));
        let (index, entry) = numbered(AssetKind::Model)
            .chain(numbered(AssetKind::Ir))
            .nth(item)?;
        Some(Message::AssetEntry {
            kind: wire_kind(entry.kind),
            index,
            checksum: entry.checksum,
            size: entry.size,
            factory: entry.factory,
            name: entry.name,
        })
    }

    pub(super) fn send_status(&mut self, call: &mut CallContext<'_>) {
        let peaks = self.take_peaks_for(1);
        let estimate = self.graph.plan().load().instructions as f32 / CYCLES_A_FRAME;
        let (mean, peak) = self.cpu.unwrap_or((estimate, estimate));
        let levels = Levels {
            input_peak: Q16::from_f32(peaks.input),
            output_peak: Q16::from_f32(peaks.output),
            mean_cpu: Q16::from_f32(mean),
            peak_cpu: Q16::from_f32(peak),
        };
        if self.setup.dialect == Dialect::A {
            self.offer(
                &Message::StatusUpdate {
                    levels,
                    readouts: None,
                },
                call,
            );
            return;
        }
        let (sender, graph) = (self.encoder.sender, &self.graph);
        let slots = SlotIndex::all().filter_map(|slot| {
            let info = graph.plan().slots[slot.get()]
                .effect
                .filter(|info| !info.wire_readouts().is_empty())?;
            let values = graph
                .readouts(slot)?
                .map(Q16::from_f32)
                .into_iter()
                .take(info.wire_readouts().len());
            let values = (info.knobs.len() as u8..)
                .zip(values)
                .map(|(id, value)| Readout { id, value });
            Some((slot.get() as u8, values))
        });
        self.encoder.write(false, call, |sink| {
            encode_status(sender, levels, slots, sink)
        });
    }
}
