//! The audio thread's side of the plugin: host blocks in and out, at the host's rate.

mod bypass;
mod ports;
mod timeline;

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

pub use ports::{INPUT_BUSES, OUTPUT_BUSES, Ports, channels};
use stomprack_dsp::RATE;
use stomprack_files::audio::{RateError, Resampler};
use stomprack_pedal::CV_INPUTS;
use stomprack_sysex::pedal::MAX_MESSAGE_BYTES;
pub use timeline::Input;
use vmidi::{Channel, Message, Mode, Receiver, Sender};

use crate::loader::wait_for_engines;
use crate::outbox::{Tape, To};
use crate::reports::Report;
use crate::rig::{Rig, Source};
use crate::snapshot::tail_seconds;
use crate::{Instance, Param};
use bypass::Bypass;
use timeline::Timeline;

/// A block of any length is played in pieces of this many frames.
const PIECE: usize = 256;

/// Something that a block gives the host besides sound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Output<'a> {
    /// A whole SysEx at this frame. Its bytes stay in place until the next block.
    SysEx(usize, &'a [u8]),
    /// News of a parameter, as of the block's end.
    Param(Report),
}

/// Converts between the host's frames and the pedal's, both counted from the last reset.
#[derive(Clone, Copy)]
struct Clock {
    rate: u64,
    /// The resampler delays the sound by this many of the pedal's frames, so events wait as long.
    lead_in: u64,
}

impl Clock {
    /// What comes with the very first frame is in force from the start.
    fn due(self, host_frame: u64) -> u64 {
        match host_frame {
            0 => 0,
            _ => (host_frame * u64::from(RATE)).div_ceil(self.rate) + self.lead_in,
        }
    }

    fn host_frame(self, frame: u64) -> u64 {
        frame * self.rate / u64::from(RATE)
    }

    fn time_of(self, host_frames: usize) -> Duration {
        Duration::from_nanos(host_frames as u64 * 1_000_000_000 / self.rate)
    }
}

/// What the plugin's delay is made of.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Latency {
    rate: u32,
    /// In the host's frames.
    resampler: u32,
    /// In the pedal's.
    pub pedal: u32,
}

impl Latency {
    /// In the host's frames.
    pub fn frames(self) -> u32 {
        let pedal = f64::from(self.pedal) * f64::from(self.rate) / f64::from(RATE);
        self.resampler + pedal.round() as u32
    }
}

/// Plays an [`Instance`] at one rate. Only making and dropping one allocates or waits.
pub struct Processor {
    instance: Arc<Instance>,
    player: Box<Player>,
}

struct Player {
    clock: Clock,
    resampler: Resampler<2>,
    bypass: Bypass,
    latency: Latency,
    tail: Option<u32>,
    channel: Channel,
    /// The host's frames before this block, and the pedal's so far.
    played: (u64, u64),
    from_host: Timeline,
    from_cable: Timeline,
    receiver: Receiver<Box<[u8]>>,
    sender: Sender<Box<[u8]>>,
    /// A host feeds zeros to an input with nothing in it, so one counts once it has carried more.
    is_plugged: [Cell<bool>; CV_INPUTS],
    midi_out: Tape<usize>,
    reports: Vec<Report>,
    needs_main_thread: bool,
}

impl Processor {
    /// Starts from silence, with the patch's models and impulse responses ready.
    pub fn new(instance: &Arc<Instance>, rate: f64) -> Result<Self, RateError> {
        let rate = rate.round() as u32;
        let resampler = Resampler::new(rate, RATE)?;
        let latency = Latency {
            rate,
            resampler: resampler.latency(),
            pedal: start(&mut instance.rig_at_rest()),
        };
        let player = Box::new(Player {
            clock: Clock {
                rate: rate.into(),
                lead_in: resampler.lead_in().into(),
            },
            resampler,
            bypass: Bypass::new(rate, latency.frames()),
            latency,
            tail: None,
            channel: Channel::default(),
            played: (0, 0),
            from_host: Timeline::new(Source::Host),
            from_cable: Timeline::new(Source::Cable),
            receiver: Receiver::new(vec![0; 64 << 10].into(), Mode::Scaled),
            sender: Sender::new(vec![0; 64 << 10].into(), Mode::Scaled),
            is_plugged: Default::default(),
            midi_out: Tape::new(),
            reports: Vec::with_capacity(3 * Param::COUNT),
            needs_main_thread: false,
        });
        let instance = instance.clone();
        let mut processor = Self { instance, player };
        processor
            .player
            .take_note(&processor.instance.rig_at_rest());
        Ok(processor)
    }

    /// The delay, in the host's frames. If the patch comes to have another, make a new processor.
    pub fn latency(&self) -> u32 {
        self.player.latency.frames()
    }

    pub(crate) fn latency_parts(&self) -> Latency {
        self.player.latency
    }

    /// For how many frames the output can go on after the input stops. `None` is for ever.
    pub fn tail(&self) -> Option<u32> {
        self.player.tail
    }

    /// A MIDI channel that the pedal listens on.
    pub(crate) fn channel(&self) -> Channel {
        self.player.channel
    }

    /// Takes something for `frame` of the next block. Calls may come in any order.
    pub fn schedule(&mut self, frame: usize, input: Input<'_>) {
        let player = &mut self.player;
        let due = player.clock.due(player.played.0 + frame as u64);
        player.from_host.add(due, input);
    }

    /// Plays a block. One of no frames carries out all that was scheduled.
    pub fn process(&mut self, ports: &Ports<'_>) {
        let player = &mut *self.player;
        let length = player.clock.time_of(ports.frames);
        player.midi_out.clear();
        player.reports.clear();
        if ports.frames > 0 {
            self.instance.note_block(Some(length));
        }
        let Some(mut rig) = self.instance.rig_for_audio() else {
            // What was scheduled is kept for the next block.
            return ports.silence();
        };
        rig.outbox.now = player.played.1;
        rig.take_requests();
        rig.listen();
        match ports.frames {
            0 => player.flush(&mut rig),
            _ => player.play(ports, &mut rig),
        }
        rig.publish();
        rig.report(|report| player.reports.push(report));
        player.take_note(&rig);
        player.needs_main_thread |= rig.take_need_for_main_thread();
    }

    /// What the last block gave, in order of time.
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        let messages = self.player.midi_out.iter();
        let messages = messages.map(|(frame, sysex)| Output::SysEx(frame, sysex));
        messages.chain(self.player.reports.iter().copied().map(Output::Param))
    }

    /// Whether the instance has notices for the host's main thread, once.
    pub(crate) fn take_need_for_main_thread(&mut self) -> bool {
        std::mem::take(&mut self.player.needs_main_thread)
    }

    /// Forgets all sound.
    pub fn reset(&mut self) {
        let player = &mut *self.player;
        let Some(mut rig) = self.instance.rig_for_audio() else {
            return;
        };
        player.flush(&mut rig);
        rig.pedal.reset();
        rig.pedal.prepare();
        rig.publish();
        rig.outbox.said.clear();
        player.resampler.reset();
        player.bypass.reset();
        player.receiver.reset();
        player.sender.reset();
        (player.played, player.is_plugged) = Default::default();
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        let mut rig = self.instance.rig_at_rest();
        self.player.flush(&mut rig);
        rig.outbox.said.clear();
        rig.outbox.now = 0;
        rig.publish();
        self.instance.note_block(None);
    }
}

/// Makes the pedal ready for its first frame, and gives its latency.
fn start(rig: &mut Rig) -> u32 {
    rig.take_requests();
    for is_trial in [true, false] {
        rig.pedal.reset();
        wait_for_engines(|| rig.pedal.prepare());
        if is_trial {
            rig.pedal.process(&mut [0.0], &mut [0.0], &mut ());
            rig.measure_latency();
        }
    }
    rig.publish();
    rig.latency()
}

impl Player {
    fn flush(&mut self, rig: &mut Rig) {
        self.from_host.flush(rig);
        self.from_cable.flush(rig);
    }

    fn take_note(&mut self, rig: &Rig) {
        self.channel = rig.pedal.setup().channel.unwrap_or_default();
        let seconds = tail_seconds(rig.pedal.patch(), rig.pedal.longest_gap());
        self.tail = seconds.map(|seconds| (seconds * self.clock.rate as f64) as u32);
    }

    fn play(&mut self, ports: &Ports<'_>, rig: &mut Rig) {
        self.from_host.sort();
        for start in (0..ports.frames).step_by(PIECE) {
            self.play_piece(ports, start..ports.frames.min(start + PIECE), rig);
        }
        self.from_host.tidy();
        self.played.0 += ports.frames as u64;
        rig.measure_latency();
        if let Some(feed) = &mut rig.outbox.feed {
            feed.meters(&mut rig.pedal);
        }
    }

    /// Every input is read before any output is written, as they may be the same memory.
    fn play_piece(&mut self, ports: &Ports<'_>, piece: Range<usize>, rig: &mut Rig) {
        let length = piece.len();
        let mode = if rig.raw_vmidi {
            Mode::Raw
        } else {
            Mode::Scaled
        };
        self.receiver.set_mode(mode);
        self.sender.set_mode(mode);
        self.read_cable(ports, &piece);

        let mut input = [[0.0; PIECE]; 2];
        let [left, right] = ports.input;
        for (room, channel) in input.iter_mut().zip([left, right.or(left)]) {
            read(channel, &piece, room);
            for sample in &mut room[..length] {
                *sample = if sample.is_finite() { *sample } else { 0.0 };
            }
        }
        let mut output = input;
        rig.outbox.now = self.played.1;
        rig.outbox.is_busy =
            self.midi_out.is_crowded() || !self.sender.has_room(8 * MAX_MESSAGE_BYTES);
        rig.talk(self.clock.time_of(length));
        self.run_pedal(
            ports,
            &piece,
            output.each_mut().map(|it| &mut it[..length]),
            rig,
        );
        self.from_cable.tidy();
        self.bypass.blend(
            rig.bypassed,
            input.each_ref().map(|it| &it[..length]),
            output.each_mut().map(|it| &mut it[..length]),
        );

        let [mut left, right] = output;
        if ports.output[1].is_none() {
            for (left, right) in left[..length].iter_mut().zip(right) {
                *left = 0.5 * *left + 0.5 * right;
            }
        }
        self.send_messages(ports, &piece, rig);
        write(ports.output[0], &piece, &left);
        write(ports.output[1], &piece, &right);
    }

    fn read_cable(&mut self, ports: &Ports<'_>, piece: &Range<usize>) {
        let words = &mut [0.0; PIECE][..piece.len()];
        read(ports.vmidi_in, piece, words);
        let first = self.played.0 + piece.start as u64;
        self.receiver.process(words, |frame, message| {
            let due = self.clock.due(first + frame as u64);
            self.from_cable.add(due, Input::Midi(message));
        });
    }

    /// Runs the pedal at its own rate, and stops at the frame of each event.
    fn run_pedal(
        &mut self,
        ports: &Ports<'_>,
        piece: &Range<usize>,
        audio: [&mut [f32]; 2],
        rig: &mut Rig,
    ) {
        let (clock, block_start) = (self.clock, self.played.0);
        self.resampler.process(audio, |[left, right]| {
            let mut start = 0;
            while start < left.len() {
                let now = self.played.1;
                rig.outbox.now = now;
                let next = self.from_host.play(now, rig);
                let next = next.min(self.from_cable.play(now, rig));
                let end = start + (next - now).min((left.len() - start) as u64) as usize;
                let cv = |input: usize, offset: usize| {
                    let frame = clock
                        .host_frame(now + offset as u64)
                        .saturating_sub(block_start);
                    let level = ports.cv[input]?[within(frame, piece)].get();
                    let is_plugged = &self.is_plugged[input];
                    is_plugged.set(is_plugged.get() || level != 0.0);
                    is_plugged.get().then_some(level)
                };
                let (left, right) = (&mut left[start..end], &mut right[start..end]);
                rig.pedal.process_with_cv(left, right, &cv, &mut rig.outbox);
                self.played.1 += (end - start) as u64;
                start = end;
            }
            if let Some(feed) = &mut rig.outbox.feed {
                feed.samples(left, right);
            }
        });
    }

    /// Passes what the pedal has said to the MIDI output and the vMIDI output, on time.
    fn send_messages(&mut self, ports: &Ports<'_>, piece: &Range<usize>, rig: &mut Rig) {
        let words = &mut [0.0; PIECE][..piece.len()];
        let (mut filled, mut latest) = (0, piece.start);
        for ((due, to), sysex) in rig.outbox.said.iter() {
            let frame = within(
                self.clock.host_frame(due).saturating_sub(self.played.0),
                piece,
            );
            if to != To::Cable {
                latest = latest.max(frame);
                self.midi_out.push(latest, sysex);
            }
            if to != To::Midi {
                let until = filled.max(frame - piece.start);
                self.sender.fill(&mut words[filled..until]);
                filled = until;
                self.sender.send(Message::SysEx(sysex));
            }
        }
        rig.outbox.said.clear();
        self.sender.fill(&mut words[filled..]);
        for channel in ports.vmidi_out {
            write(channel, piece, words);
        }
    }
}

fn within(frame: u64, piece: &Range<usize>) -> usize {
    frame.clamp(piece.start as u64, piece.end as u64 - 1) as usize
}

fn read(channel: Option<ports::Channel<'_>>, piece: &Range<usize>, room: &mut [f32]) {
    let samples = channel.map_or(&[][..], |channel| &channel[piece.clone()]);
    for (room, sample) in room.iter_mut().zip(samples) {
        *room = sample.get();
    }
}

fn write(channel: Option<ports::Channel<'_>>, piece: &Range<usize>, samples: &[f32]) {
    let room = channel.map_or(&[][..], |channel| &channel[piece.clone()]);
    for (room, sample) in room.iter().zip(samples) {
        room.set(*sample);
    }
}
