//! What a panel shows of a playing module.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use stomprack_pedal::Warning;

const NO_LATENCY_SHOWN: u32 = u32::MAX;

/// A module's activity, readable from any thread.
#[derive(Debug)]
pub struct Lights {
    levels: Box<[AtomicU32]>,
    damaged: AtomicU32,
    overflowed: AtomicU32,
    latency: AtomicU32,
    warning: OnceLock<Warning>,
    panic: OnceLock<String>,
}

impl Lights {
    pub(super) fn new(outputs: usize) -> Self {
        Self {
            levels: (0..outputs).map(|_| AtomicU32::new(0)).collect(),
            damaged: AtomicU32::new(0),
            overflowed: AtomicU32::new(0),
            latency: AtomicU32::new(NO_LATENCY_SHOWN),
            warning: OnceLock::new(),
            panic: OnceLock::new(),
        }
    }

    /// An output's peak in volts over the last 43 ms. A vMIDI output that sent anything reads 10.
    pub fn level(&self, output: usize) -> f32 {
        self.levels
            .get(output)
            .map_or(0.0, |level| f32::from_bits(level.load(Relaxed)))
    }

    /// How many messages arrived damaged or too long, or found an output's queue full.
    pub fn dropped(&self) -> u32 {
        self.damaged
            .load(Relaxed)
            .saturating_add(self.overflowed.load(Relaxed))
    }

    /// What to tell the user if the module has panicked. It is then silent until it is built again.
    pub fn panic(&self) -> Option<&str> {
        self.panic.get().map(String::as_str)
    }

    /// The first [warning](crate::module::Module::warning) that the module has shown.
    pub fn warning(&self) -> Option<Warning> {
        self.warning.get().copied()
    }

    pub(super) fn show_warning(&self, warning: Warning) {
        _ = self.warning.set(warning);
    }

    /// The [latency](crate::module::Module::latency) that the module last showed.
    pub(super) fn latency(&self) -> Option<u32> {
        Some(self.latency.load(Relaxed)).filter(|frames| *frames != NO_LATENCY_SHOWN)
    }

    pub(super) fn show_latency(&self, frames: u32) {
        self.latency.store(frames, Relaxed);
    }

    pub(super) fn show_panic(&self, message: String) {
        _ = self.panic.set(message);
    }

    pub(super) fn show(&self, output: usize, volts: f32) {
        self.levels[output].store(volts.to_bits(), Relaxed);
    }

    pub(super) fn count_damaged(&self, more: u32) {
        self.damaged.fetch_add(more, Relaxed);
    }

    pub(super) fn show_overflowed(&self, total: u32) {
        self.overflowed.store(total, Relaxed);
    }
}
