//! JACK, for audio and for MIDI that is exact to the frame.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use jack::{
    AudioIn, AudioOut, Client, Control, MidiIn, MidiOut, MidiWriter, Port, PortFlags, PortSpec,
    ProcessScope, RawMidi,
};
use stomprack_rack::MAX_SYSEX;
use vmidi::{Message, Parser, Queue};

use super::callback::{DeviceCallback, Shared};
use super::{JACK, Settings, Stream};
use crate::ports::bridge;

/// A SysEx that no port's buffer holds goes in pieces of this length, one in each cycle.
const PIECE: usize = 4096;

pub fn client() -> Result<Client, String> {
    stomprack_link::jack_client("stomprack-rack").map_err(|error| error.to_string())
}

pub fn open(client: Client, settings: &Settings, shared: &Arc<Shared>) -> Result<Stream, String> {
    let failed = |error: jack::Error| format!("JACK cannot be used: {error}");
    let input = |name| {
        client
            .register_port(name, AudioIn::default())
            .map_err(failed)
    };
    let output = |name| {
        client
            .register_port(name, AudioOut::default())
            .map_err(failed)
    };
    let rate = client.sample_rate();
    let midi = settings.midi().map(bridge);
    let status = midi.as_ref().map(|bridge| bridge.status().clone());
    let process = Process {
        inputs: [input("in_left")?, input("in_right")?],
        outputs: [output("out_left")?, output("out_right")?],
        midi_in: client
            .register_port("midi_in", MidiIn::default())
            .map_err(failed)?,
        midi_out: client
            .register_port("midi_out", MidiOut::default())
            .map_err(failed)?,
        parser: Parser::new(vec![0; MAX_SYSEX].into()),
        pending: PendingMidi {
            waiting: Queue::new(vec![0; 2 * MAX_SYSEX].into()),
            sent: 0,
            time: 0,
        },
        callback: DeviceCallback::new(shared, rate, midi)?,
    };
    let active = client
        .activate_async(
            Notices {
                shared: shared.clone(),
            },
            process,
        )
        .map_err(failed)?;
    if !settings.unconnected {
        connect(active.as_client(), settings.wants_input());
    }
    Ok(Stream {
        name: JACK.into(),
        rate,
        warning: None,
        midi: status,
        _driver: Box::new(active),
    })
}

/// Joins the rack to the sound card's first two channels. A card with one takes both sides.
fn connect(client: &Client, has_input: bool) {
    let card = |flags| {
        client.ports(
            None,
            Some(AudioIn::default().jack_port_type()),
            PortFlags::IS_PHYSICAL | flags,
        )
    };
    let own =
        |side: &str| ["left", "right"].map(|channel| format!("{}:{side}_{channel}", client.name()));
    let (speakers, microphones) = (card(PortFlags::IS_INPUT), card(PortFlags::IS_OUTPUT));
    // A port that has just gone is the user's to connect.
    for (output, speaker) in own("out").iter().zip(speakers.iter().cycle()) {
        _ = client.connect_ports_by_name(output, speaker);
    }
    for (input, microphone) in own("in")
        .iter()
        .zip(microphones.iter().cycle())
        .filter(|_| has_input)
    {
        _ = client.connect_ports_by_name(microphone, input);
    }
}

struct Notices {
    shared: Arc<Shared>,
}

impl jack::NotificationHandler for Notices {
    #[allow(
        unsafe_code,
        reason = "the trait asks for what a signal handler may do, which a store is"
    )]
    unsafe fn shutdown(&mut self, _: jack::ClientStatus, _: &str) {
        self.shared.is_lost.store(true, Relaxed);
    }

    fn xrun(&mut self, _: &Client) -> Control {
        self.shared.count_dropout();
        Control::Continue
    }
}

/// Messages on their way to the MIDI port, whose buffer may be full.
struct PendingMidi {
    waiting: Queue<Box<[u8]>>,
    /// How many bytes of the first have gone.
    sent: usize,
    /// JACK takes events only in order of time.
    time: u32,
}

impl PendingMidi {
    fn write(&self, writer: &mut MidiWriter<'_>, bytes: &[u8]) -> bool {
        bytes.len() <= writer.max_event_size()
            && writer
                .write(&RawMidi {
                    time: self.time,
                    bytes,
                })
                .is_ok()
    }

    fn start_cycle(&mut self, writer: &mut MidiWriter<'_>) {
        self.time = 0;
        let most = writer.max_event_size();
        while let Some(message) = self.waiting.front() {
            let bytes = message.bytes();
            let rest = &bytes[self.sent..];
            if rest.len() > most {
                let piece = &rest[..PIECE.min(most)];
                if self.write(writer, piece) {
                    self.sent += piece.len();
                }
                return;
            }
            if !self.write(writer, rest) {
                return;
            }
            self.waiting.pop();
            self.sent = 0;
        }
    }

    fn send(&mut self, writer: &mut MidiWriter<'_>, time: usize, message: Message<'_>) -> bool {
        self.time = self.time.max(time as u32);
        self.waiting.is_empty() && self.write(writer, &message.bytes())
            || self.waiting.push(message)
    }
}

struct Process {
    inputs: [Port<AudioIn>; 2],
    outputs: [Port<AudioOut>; 2],
    midi_in: Port<MidiIn>,
    midi_out: Port<MidiOut>,
    /// Joins a SysEx that comes in pieces.
    parser: Parser<Box<[u8]>>,
    pending: PendingMidi,
    callback: DeviceCallback,
}

impl jack::ProcessHandler for Process {
    fn process(&mut self, _: &Client, scope: &ProcessScope) -> Control {
        // The callback keeps its own `Arc`, so dropping this one frees nothing.
        let shared = self.callback.shared.clone();
        if shared.guard(|| self.play_cycle(scope)).is_none() {
            for output in &mut self.outputs {
                output.as_mut_slice(scope).fill(0.0);
            }
            // A new writer empties the port, which would repeat its last messages otherwise.
            self.midi_out.writer(scope);
        }
        Control::Continue
    }
}

impl Process {
    fn play_cycle(&mut self, scope: &ProcessScope) {
        for (input, output) in self.inputs.iter().zip(&mut self.outputs) {
            // An output that is wired back to its input shares its buffer.
            if input.as_slice(scope).as_ptr() != output.as_mut_slice(scope).as_ptr() {
                output
                    .as_mut_slice(scope)
                    .copy_from_slice(input.as_slice(scope));
            }
        }
        let [left, right] = self.outputs.each_mut().map(|port| port.as_mut_slice(scope));
        let frames = left.len();
        let mut writer = self.midi_out.writer(scope);
        let mut done = 0;
        let mut lost = 0;
        let damaged_before = self.parser.dropped();
        self.pending.start_cycle(&mut writer);
        let end = RawMidi {
            time: frames as u32,
            bytes: &[],
        };
        for event in self.midi_in.iter(scope).chain([end]) {
            let until = (event.time as usize).clamp(done, frames);
            if until > done {
                self.callback.play(
                    &mut left[done..until],
                    &mut right[done..until],
                    &mut |frame, message| {
                        let time = (done + frame).min(frames - 1);
                        let is_sent = self.pending.send(&mut writer, time, message);
                        if !is_sent {
                            lost += 1;
                        }
                    },
                );
            }
            self.parser
                .feed(event.bytes, |message| self.callback.receive(message));
            done = until;
        }
        lost += self.parser.dropped() - damaged_before;
        self.callback.shared.lost_midi.fetch_add(lost, Relaxed);
    }
}
