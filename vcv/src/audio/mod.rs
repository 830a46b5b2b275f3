//! The half of a module that Rack's engine calls once a sample.

mod core;
mod stage;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use atomic_float::AtomicF32;
use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_files::audio::{RATES, Resampler};
use stomprack_rack::RATE;
use vmidi::Message;

pub use self::core::Core;
use crate::model::Model;
use stage::Stage;

/// Audio is played in blocks of this many samples.
pub const BLOCK: usize = 32;
/// When a module is built anew, the old one fades out over this many blocks and the new one in.
const FADE_BLOCKS: u32 = 8;

/// What both halves of a module see.
pub struct Shared {
    /// Where the params stand.
    pub params: Box<[AtomicF32]>,
    /// Asks a bypassed module to play for a moment, so that an edit takes effect.
    pub is_edited: AtomicBool,
    /// How many messages were damaged or found no room.
    pub dropped: AtomicU32,
    /// In samples.
    pub latency: AtomicU32,
}

impl Shared {
    pub fn new(params: &[f32]) -> Arc<Self> {
        Arc::new(Self {
            params: params.iter().copied().map(AtomicF32::new).collect(),
            is_edited: AtomicBool::new(false),
            dropped: AtomicU32::new(0),
            latency: AtomicU32::new(0),
        })
    }
}

/// The desk's ends of the queues that carry cores to the player and back.
pub struct Hatch {
    pub fresh: HeapProd<Box<Core>>,
    pub spent: HeapCons<Box<Core>>,
}

pub struct Player {
    model: &'static Model,
    shared: Arc<Shared>,
    stage: Stage,
    fresh: HeapCons<Box<Core>>,
    spent: HeapProd<Box<Core>>,
    rate: u32,
    /// Only a module with audio has one. Others play each sample as it comes.
    resampler: Option<Resampler<2>>,
    /// The left and right input of this block so far.
    gathered: [[f32; BLOCK]; 2],
    /// The output of the last block.
    played: [[f32; BLOCK]; 2],
    position: usize,
    /// How far the next frame at 48 kHz is due, in parts of `rate`.
    phase: u32,
    /// From 0 to [`FADE_BLOCKS`].
    fade: u32,
    is_bypassed: bool,
    /// For how many more samples it plays although it is bypassed.
    awake: u32,
}

impl Player {
    pub fn new(
        model: &'static Model,
        core: Box<Core>,
        shared: Arc<Shared>,
        rate: u32,
    ) -> (Self, Hatch) {
        let (fresh, spent) = (HeapRb::new(2).split(), HeapRb::new(2).split());
        let mut player = Self {
            model,
            stage: Stage::new(model, core, shared.clone()),
            shared,
            fresh: fresh.1,
            spent: spent.0,
            rate,
            resampler: None,
            gathered: [[0.0; _]; _],
            played: [[0.0; _]; _],
            position: 0,
            phase: 0,
            fade: FADE_BLOCKS,
            is_bypassed: false,
            awake: 0,
        };
        player.set_rate(rate);
        (
            player,
            Hatch {
                fresh: fresh.0,
                spent: spent.1,
            },
        )
    }

    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// This allocates, and nothing else here does.
    pub fn set_rate(&mut self, rate: u32) {
        (self.rate, self.phase) = (rate.clamp(*RATES.start(), *RATES.end()), 0);
        if self.model.has_audio() {
            self.resampler = Resampler::new(self.rate, RATE).ok();
        }
        self.tell_latency();
    }

    fn tell_latency(&self) {
        let own = (f64::from(self.stage.core.latency) * f64::from(self.rate) / f64::from(RATE))
            .round() as u32;
        let buffers = self
            .resampler
            .as_ref()
            .map_or(0, |it| BLOCK as u32 - 1 + it.latency());
        self.shared.latency.store(own + buffers, Relaxed);
    }

    /// Takes in the params that were moved, and moves those whose control has. It gives a bit for
    /// each of the latter.
    pub fn turn(&mut self, params: &mut [f32]) -> u32 {
        let moved = self.stage.core.turn(self.model, params);
        self.tell_latency();
        for (shared, &at) in self.shared.params.iter().zip(&*params) {
            if shared.load(Relaxed) != at {
                shared.store(at, Relaxed);
                self.shared.is_edited.store(true, Relaxed);
            }
        }
        moved
    }

    /// Plays one sample. `patched` has a bit for each input with a cable.
    pub fn process(&mut self, inputs: &[f32], patched: u32, outputs: &mut [f32]) {
        self.is_bypassed = false;
        self.play(inputs, patched, outputs);
    }

    fn play(&mut self, inputs: &[f32], patched: u32, outputs: &mut [f32]) {
        self.stage.listen(inputs, patched, self.position);
        if self.resampler.is_some() {
            for (channel, gathered) in self.gathered.iter_mut().enumerate() {
                gathered[self.position] = self.stage.volts(channel, self.position);
            }
            self.position = (self.position + 1) % BLOCK;
            if self.position == 0 {
                self.play_block();
            }
            self.stage.speak(outputs);
            (outputs[0], outputs[1]) =
                (self.played[0][self.position], self.played[1][self.position]);
        } else {
            self.take_fresh_core();
            self.phase += RATE;
            let frames = self.phase / self.rate;
            self.phase %= self.rate;
            self.stage.play(1, frames as usize, None);
            self.stage.speak(outputs);
        }
    }

    fn play_block(&mut self) {
        let Some(resampler) = &mut self.resampler else {
            return;
        };
        self.played = self.gathered;
        let [left, right] = &mut self.played;
        resampler.process([left, right], |audio| {
            self.stage.play(BLOCK, audio[0].len(), Some(audio))
        });

        let from = self.fade;
        self.fade = match self.fresh.is_empty() {
            true => FADE_BLOCKS.min(from + 1),
            false => from.saturating_sub(1),
        };
        if from.min(self.fade) < FADE_BLOCKS {
            let slope = (self.fade as f32 - from as f32) / BLOCK as f32;
            for (index, sample) in self
                .played
                .iter_mut()
                .flat_map(|it| it.iter_mut().enumerate())
            {
                *sample *= (from as f32 + slope * index as f32) / FADE_BLOCKS as f32;
            }
        }
        if self.fade == 0 {
            self.take_fresh_core();
        }
    }

    fn take_fresh_core(&mut self) {
        while !self.fresh.is_empty()
            && !self.spent.is_full()
            && let Some(core) = self.fresh.try_pop()
        {
            _ = self.spent.try_push(self.stage.replace_core(core));
            self.tell_latency();
        }
    }

    /// In place of [`process`](Self::process): audio and the first vMIDI input pass straight through.
    pub fn bypass(&mut self, inputs: &[f32], patched: u32, outputs: &mut [f32]) {
        let is_edited =
            self.shared.is_edited.load(Relaxed) && self.shared.is_edited.swap(false, Relaxed);
        if !std::mem::replace(&mut self.is_bypassed, true) || is_edited {
            self.awake = self.rate / 10;
        }
        if self.awake > 0 {
            // To the module its cables seem to be pulled out, so it ends the notes that they held.
            self.awake -= 1;
            self.play(inputs, 0, outputs);
        }
        outputs.fill(0.0);
        let read = |input: usize| (patched >> input & 1 == 1).then(|| inputs[input]);
        if self.model.has_audio() {
            outputs[0] = read(0).unwrap_or(0.0);
            outputs[1] = read(1).unwrap_or(outputs[0]);
        }
        let [input, output] = [&self.model.inputs, &self.model.outputs]
            .map(|jacks| jacks.iter().position(|jack| jack.is_vmidi));
        if let Some((input, output)) = input.zip(output) {
            outputs[output] = read(input).unwrap_or(0.0);
        }
    }

    /// Takes bytes from the module's MIDI port, however the driver has cut them.
    pub fn port_in(&mut self, bytes: &[u8]) {
        if !self.is_bypassed {
            self.stage.port_in(bytes);
        }
    }

    /// The oldest message for the module's MIDI port.
    pub fn port_out(&mut self) -> Option<Message<'_>> {
        self.stage.to_port.pop()
    }
}
