//! How much of the processor the player takes.

use crate::BLOCK_CYCLES;

/// The blocks from one STATUS_UPDATE to the next.
const WINDOW: u32 = 225;
/// Above this mean, too little time is left for MIDI and the flash.
const OVERLOAD: f32 = 0.97;

#[derive(Default)]
pub struct Meter {
    blocks: u32,
    sum: f32,
    highest: f32,
    /// Of the last whole window.
    mean: f32,
    peak: f32,
    is_overloaded: bool,
}

impl Meter {
    pub fn add(&mut self, cycles: u32) {
        let load = cycles as f32 / BLOCK_CYCLES as f32;
        (self.blocks, self.sum) = (self.blocks + 1, self.sum + load);
        self.highest = self.highest.max(load);
        if self.blocks == WINDOW {
            let mean = self.sum / WINDOW as f32;
            *self = Self {
                mean,
                peak: self.highest,
                is_overloaded: mean > OVERLOAD,
                ..Self::default()
            };
        }
    }

    pub fn mean(&self) -> f32 {
        self.mean
    }

    pub fn peak(&self) -> f32 {
        self.peak
    }

    /// True once for each window that was overloaded.
    pub fn take_overload(&mut self) -> bool {
        core::mem::take(&mut self.is_overloaded)
    }
}
