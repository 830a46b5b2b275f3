//! Carries volts and messages between Rack's samples and a module's frames at 48 kHz. Words are
//! never resampled: they are read into whole messages and written again.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use stomprack_rack::{HeldNotes, MAX_SYSEX, MessageMemory, STEP};
use vmidi::{Message, Mode, Parser, Queue, Receiver, Sender};

use super::{BLOCK, BoundModule, Shared};
use crate::model::{Jack, MOST, Model};

/// Inputs are held within this, so that the resampler's sums stay finite.
const RAIL: f32 = 1000.0;
/// Room for every note of every channel to end at once, and a block's messages besides.
const MOST_WAITING: usize = 4096;

enum Input {
    Volts([f32; BLOCK]),
    Words(Box<(Receiver<MessageMemory>, HeldNotes)>),
}

enum Output {
    Volts(f32),
    Words(Box<(Receiver<MessageMemory>, Sender<MessageMemory>)>),
}

/// Messages that wait for their frame, each with its input and its sample in the block.
struct Inbox {
    messages: Queue<MessageMemory>,
    stamps: VecDeque<(usize, usize)>,
    shared: Arc<Shared>,
}

impl Inbox {
    fn push(&mut self, input: usize, sample: usize, message: Message<'_>) {
        let is_queued = self.stamps.len() < MOST_WAITING && self.messages.push(message);
        if is_queued {
            self.stamps.push_back((input, sample));
        } else {
            self.count_dropped(1);
        }
    }

    fn count_dropped(&self, count: u32) {
        if count > 0 {
            self.shared.dropped.fetch_add(count, Relaxed);
        }
    }
}

pub struct JackAdapter {
    pub module: Box<BoundModule>,
    inputs: Vec<Input>,
    outputs: Vec<Output>,
    connected: u32,
    inbox: Inbox,
    from_port: Parser<MessageMemory>,
    pub to_port: Queue<MessageMemory>,
    /// How many of those that `to_port` and the outputs have dropped are in the shared count.
    counted_drops: u32,
    /// The frames of each input, and of each output.
    scratch: [Vec<[f32; STEP]>; 2],
}

impl JackAdapter {
    pub fn new(model: &Model, module: Box<BoundModule>, shared: Arc<Shared>) -> Self {
        let receiver = || Receiver::new(MessageMemory::new(MAX_SYSEX), Mode::Raw);
        let input = |jack: &Jack| {
            if jack.is_vmidi {
                Input::Words(Box::new((receiver(), HeldNotes::default())))
            } else {
                Input::Volts([0.0; _])
            }
        };
        let output = |jack: &Jack| {
            if jack.is_vmidi {
                let sender = Sender::new(MessageMemory::new(2 * MAX_SYSEX), Mode::Raw);
                Output::Words(Box::new((receiver(), sender)))
            } else {
                Output::Volts(0.0)
            }
        };
        Self {
            module,
            inputs: model.inputs.iter().map(input).collect(),
            outputs: model.outputs.iter().map(output).collect(),
            connected: 0,
            inbox: Inbox {
                messages: Queue::new(MessageMemory::new(4 * MAX_SYSEX)),
                stamps: VecDeque::with_capacity(MOST_WAITING),
                shared,
            },
            from_port: Parser::new(MessageMemory::new(MAX_SYSEX)),
            to_port: Queue::new(MessageMemory::new(2 * MAX_SYSEX)),
            counted_drops: 0,
            scratch: [&model.inputs, &model.outputs].map(|jacks| vec![[0.0; STEP]; jacks.len()]),
        }
    }

    pub fn replace_module(&mut self, module: Box<BoundModule>) -> Box<BoundModule> {
        self.count_drops();
        std::mem::replace(&mut self.module, module)
    }

    /// Adds what the module and its ways out have dropped to the count that the panel shows.
    pub fn count_drops(&mut self) {
        let mut total = self.to_port.dropped();
        for output in &self.outputs {
            if let Output::Words(words) = output {
                let (receiver, _) = &**words;
                total = total.wrapping_add(receiver.dropped());
            }
        }
        self.inbox
            .count_dropped(total.wrapping_sub(self.counted_drops));
        self.counted_drops = total;
        self.inbox.count_dropped(self.module.take_dropped());
    }

    /// Reads the inputs at one `sample` of the block.
    pub fn listen(&mut self, inputs: &[f32], connected: u32, sample: usize) {
        let pulled = self.connected & !connected;
        self.connected = connected;
        for (index, (input, &volts)) in self.inputs.iter_mut().zip(inputs).enumerate() {
            let is_live = connected >> index & 1 == 1 && volts.is_finite();
            match input {
                Input::Volts(block) => {
                    block[sample] = if is_live {
                        volts.clamp(-RAIL, RAIL)
                    } else {
                        0.0
                    }
                }
                Input::Words(words) if is_live => {
                    let (receiver, held) = &mut **words;
                    let dropped = receiver.dropped();
                    if let Some(message) = receiver.push(volts) {
                        held.follow(message);
                        self.inbox.push(index, sample, message);
                    }
                    self.inbox
                        .count_dropped(receiver.dropped().wrapping_sub(dropped));
                }
                Input::Words(words) if pulled >> index & 1 == 1 => {
                    let (receiver, held) = &mut **words;
                    receiver.reset();
                    held.release(|note_off| self.inbox.push(index, sample, note_off.into()));
                }
                Input::Words(_) => {}
            }
        }
    }

    /// What [`listen`](Self::listen) read.
    pub fn volts(&self, input: usize, sample: usize) -> f32 {
        match &self.inputs[input] {
            Input::Volts(block) => block[sample],
            Input::Words(_) => 0.0,
        }
    }

    pub fn port_in(&mut self, bytes: &[u8]) {
        let dropped = self.from_port.dropped();
        self.from_port.feed(bytes, |message| {
            self.module
                .solo
                .receive(None, message, &mut |_, sent| _ = self.to_port.push(sent));
        });
        self.inbox
            .count_dropped(self.from_port.dropped().wrapping_sub(dropped));
    }

    /// Plays the `frames` that stand for the last `samples`. `audio` is replaced in place.
    pub fn play(&mut self, samples: usize, frames: usize, mut audio: Option<[&mut [f32]; 2]>) {
        self.module.solo.set_patched(self.connected.into());
        let mut done = 0;
        while done < frames {
            let next = self.deliver(|sample| sample * frames / samples, done);
            let span = done..frames.min(done + STEP).min(next);
            for (index, (input, scratch)) in
                self.inputs.iter().zip(&mut self.scratch[0]).enumerate()
            {
                match (input, audio.as_ref().and_then(|audio| audio.get(index))) {
                    (_, Some(channel)) => {
                        scratch[..span.len()].copy_from_slice(&channel[span.clone()])
                    }
                    (Input::Volts(block), _) if self.connected >> index & 1 == 1 => {
                        for (volts, frame) in scratch.iter_mut().zip(span.clone()) {
                            *volts = block[frame * samples / frames];
                        }
                    }
                    _ => {}
                }
            }
            self.play_scratch(span.len());
            for (channel, scratch) in audio.iter_mut().flatten().zip(&self.scratch[1]) {
                channel[span.clone()].copy_from_slice(&scratch[..span.len()]);
            }
            done = span.end;
        }
    }

    /// Delivers the messages that are due by the frame `now`, and gives the frame of the next.
    fn deliver(&mut self, frame_of: impl Fn(usize) -> usize, now: usize) -> usize {
        while let Some(&(input, sample)) = self.inbox.stamps.front() {
            if frame_of(sample) > now {
                return frame_of(sample);
            }
            self.inbox.stamps.pop_front();
            if let Some(message) = self.inbox.messages.pop() {
                self.module
                    .solo
                    .receive(Some(input), message, &mut |_, sent| {
                        _ = self.to_port.push(sent)
                    });
            }
        }
        usize::MAX
    }

    fn play_scratch(&mut self, frames: usize) {
        let [inputs, outputs] = &mut self.scratch;
        {
            let inputs = inputs[..self.module.inputs].iter();
            let inputs: heapless::Vec<_, MOST> = inputs.map(|input| &input[..frames]).collect();
            let mut outputs: heapless::Vec<_, MOST> = outputs
                .iter_mut()
                .map(|output| &mut output[..frames])
                .collect();
            self.module
                .solo
                .process(frames, &inputs, &mut outputs, &mut |_, sent| {
                    _ = self.to_port.push(sent)
                });
        }
        for (output, scratch) in self.outputs.iter_mut().zip(&*outputs) {
            match output {
                Output::Volts(volts) => *volts = scratch[frames - 1],
                Output::Words(words) => {
                    let (receiver, sender) = &mut **words;
                    receiver.process(&scratch[..frames], |_, message| {
                        self.inbox.count_dropped((!sender.send(message)).into());
                    });
                }
            }
        }
    }

    /// Writes one sample of each output.
    pub fn speak(&mut self, outputs: &mut [f32]) {
        for (sample, output) in outputs.iter_mut().zip(&mut self.outputs) {
            *sample = match output {
                Output::Volts(volts) => *volts,
                Output::Words(words) => {
                    let (_, sender) = &mut **words;
                    sender.next_sample()
                }
            };
        }
    }
}
