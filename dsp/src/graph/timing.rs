//! When each signal of a chain arrives, where an engine has latency. All times are in frames.

use super::{Plan, Route, SLOTS, SlotIndex};

/// What is known of a slot besides its plan.
pub struct SlotStatus {
    /// Its engine's.
    pub latency: u32,
    /// It cannot play, for want of its engine or its memory.
    pub is_lacking: bool,
}

#[derive(Clone, Copy, Default)]
pub struct SlotTiming {
    /// How long the left and the right source wait for the later of the two.
    pub source_waits: [u32; 2],
    /// The engine's. A disabled slot keeps it, so that a footswitch does not move the sound in time.
    pub latency: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub slots: [SlotTiming; SLOTS],
    /// From the input to the output.
    pub latency: u32,
}

impl Timing {
    pub fn new(plan: &Plan, status_of: impl Fn(SlotIndex) -> SlotStatus) -> Self {
        let mut timing = Self::default();
        let mut arrivals = [0; SLOTS];
        for (index, slot) in SlotIndex::all().zip(&plan.slots) {
            let status = status_of(index);
            let own = &mut timing.slots[index.get()];
            own.latency = status.latency;
            let sources = slot.routes.map(|route| match route {
                Route::Slot(source) => arrivals[source.get()],
                Route::Input | Route::Silence => 0,
            });
            let latest = sources[0].max(sources[1]);
            own.source_waits = sources.map(|arrival| latest - arrival);

            // A slot that does not play passes on the running signal, whatever its routes.
            let plays = slot.playing().is_some() && !status.is_lacking;
            let start = if plays { latest } else { timing.latency };
            timing.latency = start.saturating_add(own.latency);
            arrivals[index.get()] = timing.latency;
        }
        timing
    }
}
