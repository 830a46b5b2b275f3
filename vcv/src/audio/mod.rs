//! The half of a module that Rack's engine calls once a sample.

mod bound_module;
mod jack_adapter;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use atomic_float::AtomicF32;
use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_files::audio::{RATES, Resampler};
use stomprack_rack::RATE;
use vmidi::Message;

use crate::model::Model;
pub use bound_module::{BoundModule, FirstParams};
use jack_adapter::JackAdapter;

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
    /// The processor has panicked, and is not called again until this is cleared.
    pub has_panicked: AtomicBool,
}

impl Shared {
    pub fn new(params: &[f32]) -> Arc<Self> {
        Arc::new(Self {
            params: params.iter().copied().map(AtomicF32::new).collect(),
            is_edited: AtomicBool::new(false),
            dropped: AtomicU32::new(0),
            latency: AtomicU32::new(0),
            has_panicked: AtomicBool::new(false),
        })
    }
}

/// The controller's ends of the queues that carry modules to the processor and back.
pub struct ModuleQueues {
    pub fresh: HeapProd<Box<BoundModule>>,
    pub spent: HeapCons<Box<BoundModule>>,
}

pub struct SampleProcessor {
    model: &'static Model,
    shared: Arc<Shared>,
    jacks: JackAdapter,
    fresh: HeapCons<Box<BoundModule>>,
    spent: HeapProd<Box<BoundModule>>,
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

impl SampleProcessor {
    pub fn new(
        model: &'static Model,
        module: Box<BoundModule>,
        shared: Arc<Shared>,
        rate: u32,
    ) -> (Self, ModuleQueues) {
        let (fresh_out, fresh_in) = HeapRb::new(2).split();
        // The engine may not free memory, so a module that is replaced goes back.
        let (spent_out, spent_in) = HeapRb::new(2).split();
        let mut processor = Self {
            model,
            jacks: JackAdapter::new(model, module, shared.clone()),
            shared,
            fresh: fresh_in,
            spent: spent_out,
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
        processor.set_rate(rate);
        let queues = ModuleQueues {
            fresh: fresh_out,
            spent: spent_in,
        };
        (processor, queues)
    }

    pub fn shared(&self) -> &Shared {
        &self.shared
    }

    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// This allocates, and nothing else here does.
    pub fn set_rate(&mut self, rate: u32) {
        self.rate = rate.clamp(*RATES.start(), *RATES.end());
        self.phase = 0;
        if self.model.has_audio() {
            self.resampler = Resampler::new(self.rate, RATE).ok();
        }
        self.tell_latency();
    }

    fn tell_latency(&self) {
        let own = (f64::from(self.jacks.module.solo.latency()) * f64::from(self.rate)
            / f64::from(RATE))
        .round() as u32;
        let buffers = self
            .resampler
            .as_ref()
            .map_or(0, |resampler| BLOCK as u32 - 1 + resampler.latency());
        self.shared.latency.store(own + buffers, Relaxed);
    }

    /// Takes in the params that were moved, and moves those whose control has. It gives a bit for
    /// each of the latter.
    pub fn sync_params(&mut self, params: &mut [f32]) -> u32 {
        let moved = self.jacks.module.sync_params(self.model, params);
        self.jacks.count_drops();
        self.tell_latency();
        for (shared, &at) in self.shared.params.iter().zip(&*params) {
            if shared.load(Relaxed) != at {
                shared.store(at, Relaxed);
                self.shared.is_edited.store(true, Relaxed);
            }
        }
        moved
    }

    /// Plays one sample. `connected` has a bit for each input with a cable.
    pub fn process(&mut self, inputs: &[f32], connected: u32, outputs: &mut [f32]) {
        self.is_bypassed = false;
        self.play(inputs, connected, outputs);
    }

    fn play(&mut self, inputs: &[f32], connected: u32, outputs: &mut [f32]) {
        self.jacks.listen(inputs, connected, self.position);
        if self.resampler.is_some() {
            for (channel, gathered) in self.gathered.iter_mut().enumerate() {
                gathered[self.position] = self.jacks.volts(channel, self.position);
            }
            self.position = (self.position + 1) % BLOCK;
            if self.position == 0 {
                self.play_block();
            }
            self.jacks.speak(outputs);
            outputs[0] = self.played[0][self.position];
            outputs[1] = self.played[1][self.position];
        } else {
            self.take_fresh_module();
            self.phase += RATE;
            let frames = self.phase / self.rate;
            self.phase %= self.rate;
            self.jacks.play(1, frames as usize, None);
            self.jacks.speak(outputs);
        }
    }

    fn play_block(&mut self) {
        let Some(resampler) = &mut self.resampler else {
            return;
        };
        self.played = self.gathered;
        let [left, right] = &mut self.played;
        resampler.process([left, right], |audio| {
            self.jacks.play(BLOCK, audio[0].len(), Some(audio))
        });

        let from = self.fade;
        self.fade = if self.fresh.is_empty() {
            FADE_BLOCKS.min(from + 1)
        } else {
            from.saturating_sub(1)
        };
        if from.min(self.fade) < FADE_BLOCKS {
            let slope = (self.fade as f32 - from as f32) / BLOCK as f32;
            for (index, sample) in self
                .played
                .iter_mut()
                .flat_map(|channel| channel.iter_mut().enumerate())
            {
                *sample *= (from as f32 + slope * index as f32) / FADE_BLOCKS as f32;
            }
        }
        if self.fade == 0 {
            self.take_fresh_module();
        }
    }

    fn take_fresh_module(&mut self) {
        while !self.fresh.is_empty()
            && !self.spent.is_full()
            && let Some(module) = self.fresh.try_pop()
        {
            _ = self.spent.try_push(self.jacks.replace_module(module));
            self.tell_latency();
        }
    }

    /// In place of [`process`](Self::process): audio and the first vMIDI input pass straight through.
    pub fn bypass(&mut self, inputs: &[f32], connected: u32, outputs: &mut [f32]) {
        let is_edited =
            self.shared.is_edited.load(Relaxed) && self.shared.is_edited.swap(false, Relaxed);
        if !self.is_bypassed || is_edited {
            self.awake = self.rate / 10;
        }
        self.is_bypassed = true;
        if self.awake > 0 {
            // To the module its cables seem to be pulled out, so it ends the notes that they held.
            self.awake -= 1;
            self.play(inputs, 0, outputs);
        }
        outputs.fill(0.0);
        let read = |input: usize| (connected >> input & 1 == 1).then(|| inputs[input]);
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
            self.jacks.port_in(bytes);
        }
    }

    /// The oldest message for the module's MIDI port.
    pub fn port_out(&mut self) -> Option<Message<'_>> {
        self.jacks.to_port.pop()
    }
}
