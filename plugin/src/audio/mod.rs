//! The audio thread's side of the plugin: host blocks in and out, at the host's rate.

mod bypass;
mod player;
mod timeline;

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use stomprack_dsp::RATE;
use stomprack_files::audio::{RateError, Resampler};
use stomprack_pedal::CV_INPUTS;
pub use timeline::Input;
use vmidi::{Channel, Mode, Receiver, Sender};

use crate::loader::wait_for_engines;
use crate::outbox::Tape;
use crate::reports::Report;
use crate::rig::{Rig, Source};
use crate::{Instance, Param, Ports};
use bypass::Bypass;
use timeline::Timeline;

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
    /// A reset came while another thread had the rig.
    owes_reset: bool,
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
            owes_reset: false,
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
        let length = player.clock.time_of(ports.frames());
        player.midi_out.clear();
        player.reports.clear();
        if ports.frames() > 0 {
            self.instance.note_block(Some(length));
        }
        let Some(mut rig) = self.instance.rig_for_audio(length / 4) else {
            // What was scheduled is kept for the next block.
            return ports.silence();
        };
        if player.owes_reset {
            player.reset_pedal(&mut rig);
        }
        rig.outbox.now = player.played.1;
        rig.take_requests();
        rig.listen();
        match ports.frames() {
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
        match self.instance.rig_for_audio(Duration::ZERO) {
            Some(mut rig) => {
                player.flush(&mut rig);
                player.reset_pedal(&mut rig);
            }
            None => {
                player.from_host.bring_forward();
                player.from_cable.bring_forward();
                player.owes_reset = true;
            }
        }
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
