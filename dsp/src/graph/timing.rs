//! When each signal of a chain arrives, where an engine has latency. All times are in frames.

use super::chain::SlotChain;
use super::resources::Resources;
use super::voice::Voice;
use super::{Plan, Route, SLOTS, SlotIndex};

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
    /// The timing of `chain` once it plays `plan`. A slot whose engine is on its way keeps the
    /// latency that it had `before`.
    pub fn new(plan: &Plan, chain: &SlotChain, resources: &Resources, before: &Self) -> Self {
        let mut timing = Self::default();
        let mut arrivals = [0; SLOTS];
        for (index, slot) in SlotIndex::all().zip(&plan.slots) {
            let voice = chain.voice(index);
            let voice = voice.filter(|voice| Some(voice.info) == slot.effect);
            let is_lacking = voice.is_none() && resources.is_lacking(index);
            let own = &mut timing.slots[index.get()];
            if let Some(asset) = slot.asset
                && !is_lacking
            {
                // An old model plays on until the new one is ready.
                let ready = resources.ready_latency(index, asset);
                let known = ready.or(voice.map(Voice::latency));
                own.latency = known.unwrap_or(before.slots[index.get()].latency);
            }
            let sources = slot.routes.map(|route| match route {
                Route::Slot(source) => arrivals[source.get()],
                Route::Input | Route::Silence => 0,
            });
            let latest = sources[0].max(sources[1]);
            own.source_waits = sources.map(|arrival| latest - arrival);

            // A slot that does not play passes on the running signal, whatever its routes.
            let plays = slot.playing().is_some() && !is_lacking;
            let start = if plays { latest } else { timing.latency };
            timing.latency = start.saturating_add(own.latency);
            arrivals[index.get()] = timing.latency;
        }
        timing
    }
}
