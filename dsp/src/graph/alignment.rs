//! Makes every path through a chain wait for the slowest, so that none combs with another.
//!
//! Only an amp model that was made for another rate is late. A chain without one never comes here.

use alloc::boxed::Box;
use alloc::vec;
use core::array;

use super::SLOTS;
use super::timing::Timing;
use crate::block::{Block, Span};
use crate::glide::FADE_FRAMES;

/// Firmware plays no engine that has latency. This spares it the memory, the code and the checks.
pub const CAN_ALIGN: bool = !cfg!(target_os = "none");

/// The longest wait for one engine, in frames. A model for 8 kHz, the lowest rate, is 480 late.
const MOST_LATENCY: usize = 512;

/// A delay of whole frames for one channel, which changes by a crossfade. It does no work at 0.
struct Wait {
    /// Where its ring lies in the samples of the [`Alignment`].
    start: usize,
    len: usize,
    head: usize,
    /// How many frames in the ring are the signal's past. What is older reads as silence.
    age: usize,
    old: usize,
    current: usize,
    wanted: usize,
    fade_left: usize,
}

impl Wait {
    /// One that can wait for so many `engines`. Its ring is added to the `used` samples.
    fn new(engines: usize, used: &mut usize) -> Self {
        let start = *used;
        let len = engines * MOST_LATENCY + 1;
        *used += len;
        Self {
            start,
            len,
            head: 0,
            age: 0,
            old: 0,
            current: 0,
            wanted: 0,
            fade_left: 0,
        }
    }

    fn is_idle(&self) -> bool {
        self.current == 0 && self.wanted == 0 && self.fade_left == 0
    }

    fn set(&mut self, frames: u32) {
        if self.is_idle() {
            self.age = 0;
        }
        self.wanted = (frames as usize).min(self.len - 1);
    }

    /// Forgets the past, and goes on from a delay of `frames`.
    fn restart(&mut self, frames: usize) {
        self.age = 0;
        self.current = frames;
        self.fade_left = 0;
    }

    fn process(&mut self, rings: &mut [f32], samples: &mut [f32]) {
        if self.is_idle() {
            return;
        }
        let ring = &mut rings[self.start..][..self.len];
        for sample in samples {
            ring[self.head] = *sample;
            // Fading to a part of the ring that is not filled yet would bring in an edge.
            if self.fade_left == 0 && self.wanted != self.current && self.age >= self.wanted {
                self.old = self.current;
                self.current = self.wanted;
                self.fade_left = FADE_FRAMES;
            }
            *sample = self.read(ring, self.current);
            if self.fade_left > 0 {
                let way = self.fade_left as f32 / FADE_FRAMES as f32;
                let old_share = way * way * (3.0 - 2.0 * way);
                *sample += (self.read(ring, self.old) - *sample) * old_share;
                self.fade_left -= 1;
            }
            self.age = self.len.min(self.age + 1);
            self.head += 1;
            if self.head == self.len {
                self.head = 0;
            }
        }
    }

    fn read(&self, ring: &[f32], delay: usize) -> f32 {
        if delay > self.age {
            return 0.0;
        }
        let place = self.head.checked_sub(delay);
        ring[place.unwrap_or_else(|| self.head + self.len - delay)]
    }
}

/// The left and the right channel's.
type StereoWait = [Wait; 2];

/// A signal that may have to wait. Slots count from 0.
#[derive(Clone, Copy)]
pub enum Path {
    /// What a slot's routes give.
    Source(usize),
    /// What a slot blends with its effect.
    Dry(usize),
    /// The running signal, which a disabled slot passes on.
    Through(usize),
    /// What is heard in bypass.
    Bypass,
}

struct SlotWaits {
    source: StereoWait,
    dry: StereoWait,
    through: StereoWait,
}

/// The waits of one chain.
pub struct Alignment {
    timing: Timing,
    is_in_use: bool,
    slots: [SlotWaits; SLOTS],
    bypass: StereoWait,
    rings: Box<[f32]>,
}

impl Alignment {
    pub fn new() -> Self {
        let mut used = 0;
        let mut stereo = |engines| array::from_fn(|_| Wait::new(engines, &mut used));
        let slots = array::from_fn(|slots_before| SlotWaits {
            source: stereo(slots_before),
            dry: stereo(1),
            through: stereo(1),
        });
        let bypass = stereo(SLOTS);
        Self {
            timing: Timing::default(),
            is_in_use: false,
            slots,
            bypass,
            rings: vec![0.0; used].into_boxed_slice(),
        }
    }

    pub fn timing(&self) -> &Timing {
        &self.timing
    }

    /// Whether anything has had to wait since the [start](Self::start).
    pub fn is_in_use(&self) -> bool {
        self.is_in_use
    }

    /// Puts `timing` in force at once, for a chain that starts from silence.
    pub fn start(&mut self, timing: Timing) {
        self.is_in_use = false;
        self.follow(timing);
        let slots = self.slots.iter_mut();
        let of_slots = slots.flat_map(|slot| [&mut slot.source, &mut slot.dry, &mut slot.through]);
        for wait in of_slots.flatten().chain(&mut self.bypass) {
            wait.restart(wait.wanted);
        }
    }

    /// Heads for `timing` without a click.
    pub fn follow(&mut self, timing: Timing) {
        self.timing = timing;
        for (waits, slot) in self.slots.iter_mut().zip(timing.slots) {
            self.is_in_use |= slot.latency > 0;
            for side in 0..2 {
                waits.source[side].set(slot.source_waits[side]);
                waits.dry[side].set(slot.latency);
                waits.through[side].set(slot.latency);
            }
        }
        for wait in &mut self.bypass {
            wait.set(timing.latency);
        }
    }

    /// Whether a slot that is empty or disabled must still delay the running signal.
    #[inline(never)]
    pub fn delays_through(&self, slot: usize) -> bool {
        !self.slots[slot].through[0].is_idle()
    }

    /// Notes that a slot has no voice in this block, which leaves a gap in what two waits hear.
    #[inline(never)]
    pub fn skip_voice(&mut self, slot: usize) {
        let waits = &mut self.slots[slot];
        for side in 0..2 {
            // The next voice's source sets in at full level, but its dry signal fades in.
            waits.source[side].restart(0);
            let dry = &mut waits.dry[side];
            dry.restart(dry.wanted);
        }
    }

    /// Delays `block`, which is the next of `path`.
    #[inline(never)]
    pub fn delay(&mut self, path: Path, block: &mut Block, span: Span) {
        let waits = match path {
            Path::Source(slot) => &mut self.slots[slot].source,
            Path::Dry(slot) => &mut self.slots[slot].dry,
            Path::Through(slot) => &mut self.slots[slot].through,
            Path::Bypass => &mut self.bypass,
        };
        for (wait, channel) in waits.iter_mut().zip(block.channels()) {
            wait.process(&mut self.rings, &mut channel[..span.len()]);
        }
    }
}
