//! From messages to voltages.

use vmidi::parameter::{Change, Entry, Parameter, Reader, Reading};
use vmidi::{Channel, Message, Short};

use super::keyboard::Keyboard;
use crate::controllers::{
    ALL_NOTES_OFF, ALL_SOUND_OFF, NO_BEND, RESET_ALL_CONTROLLERS, SOSTENUTO, SUSTAIN, is_down,
    reset_value,
};
use crate::module::{Built, Io, Module};
use crate::parts::{ANY_CHANNEL, Pulse, gate, hears};
use crate::{GATE, Group, Kind, Knob, Port};

const BEND_RANGE: Parameter = Parameter::Rpn(0);
const MIDDLE_C: f32 = 60.0;
const MAX_NRPN: f32 = 16_383.0;

pub static KIND: Kind = Kind {
    key: "midi_to_cv",
    name: "MIDI to CV",
    group: Group::Vmidi,
    about: "Turns one voice and its controllers into voltages.",
    details: "The newest key that is held sounds, and the sustain and sostenuto pedals keep the gate open. \
        Levels run from 0 to 10 V. It obeys the channel mode messages, Reset All Controllers and System Reset.",
    inputs: &[Port::VMIDI],
    outputs: &[
        Port::pitch("pitch", "Pitch").about("With the pitch wheel."),
        Port::gate("gate", "Gate"),
        Port::cv("velocity", "Velocity"),
        Port::cv("pressure", "Pressure"),
        Port::cv("cc_1", "CC 1"),
        Port::cv("cc_2", "CC 2"),
        Port::cv("nrpn", "NRPN"),
        Port::gate("trigger", "Trigger").about("At every new note."),
    ],
    knobs: &[
        ANY_CHANNEL,
        Knob::whole("bend", "Bend", (0, 24), 2)
            .measured_in("st")
            .about("The pitch wheel's range. RPN 0 overrides it, until it is next turned."),
        Knob::byte("cc_1", "CC 1", 1),
        Knob::byte("cc_2", "CC 2", 11),
        Knob::whole("nrpn", "NRPN", (0, 16_382), 0),
    ],
    build: |_| {
        Ok(Built::new(Voice {
            keyboard: Keyboard::new(),
            levels: Levels::default(),
            sent_ranges: [None; 16],
            parameters: Reader::default(),
            trigger: Pulse::default(),
        }))
    },
    ..Kind::PLAIN
};

struct Voice {
    keyboard: Keyboard,
    levels: Levels,
    /// For each channel.
    sent_ranges: [Option<SentRange>; 16],
    parameters: Reader,
    trigger: Pulse,
}

#[derive(Default)]
struct Levels {
    /// From middle C. It stays after the note ends, so that a release keeps its pitch.
    semitones: f32,
    /// From −1 to 1.
    bend: Level,
    // The rest are in volts.
    velocity: f32,
    pressure: Level,
    controllers: [Level; 2],
    nrpn: f32,
}

/// What a controller was last set to, on any channel that is heard.
#[derive(Clone, Copy, Default)]
struct Level {
    value: f32,
    set_on: Option<Channel>,
}

impl Level {
    fn set(&mut self, channel: Channel, value: f32) {
        self.value = value;
        self.set_on = Some(channel);
    }

    /// A reset on one channel leaves alone what another has set.
    fn reset(&mut self, channel: Channel, rest: f32) {
        if self.set_on.is_none_or(|set_on| set_on == channel) {
            self.value = rest;
        }
    }
}

/// The pitch wheel's range, as RPN 0 set it.
#[derive(Clone, Copy)]
struct SentRange {
    cents: u16,
    /// Where the knob stood then.
    knob: f32,
}

fn volts(value: u8) -> f32 {
    f32::from(value) / 127.0 * GATE
}

impl Voice {
    /// In semitones.
    fn bend_range(&self, channel: Channel, knob: f32) -> f32 {
        let sent = self.sent_ranges[usize::from(channel.index())];
        sent.map_or(knob, |sent| f32::from(sent.cents) / 100.0)
    }

    fn follow_range_knob(&mut self, knob: f32) {
        for sent in &mut self.sent_ranges {
            sent.take_if(|sent| sent.knob != knob);
        }
    }

    /// The two halves of RPN 0 are semitones and cents. A step is a cent (RP-018).
    fn set_bend_range(&mut self, channel: Channel, entry: Entry, knob: f32) {
        let now = (self.bend_range(channel, knob) * 100.0).round() as u16;
        let cents = match entry {
            Entry::Coarse(semitones) => 100 * u16::from(semitones),
            Entry::Fine(both) => 100 * (both >> 7) + (both & 0x7F),
            Entry::Increment(_) => now.saturating_add(1),
            Entry::Decrement(_) => now.saturating_sub(1),
        };
        self.sent_ranges[usize::from(channel.index())] = Some(SentRange { cents, knob });
    }

    fn set_nrpn(&mut self, entry: Entry) {
        let step = GATE / MAX_NRPN;
        let nrpn = &mut self.levels.nrpn;
        *nrpn = match entry {
            Entry::Coarse(value) => volts(value),
            Entry::Fine(value) => f32::from(value) / MAX_NRPN * GATE,
            Entry::Increment(_) => GATE.min(*nrpn + step),
            Entry::Decrement(_) => (*nrpn - step).max(0.0),
        };
    }

    /// `shown` has the numbers of the two controllers that have outputs.
    fn control(&mut self, channel: Channel, controller: u8, value: u8, shown: [u8; 2]) {
        for (level, shown) in self.levels.controllers.iter_mut().zip(shown) {
            if controller == shown {
                level.set(channel, volts(value));
            }
        }
        match controller {
            SUSTAIN => self.keyboard.set_sustain(channel, is_down(value)),
            SOSTENUTO => self.keyboard.set_sostenuto(channel, is_down(value)),
            ALL_SOUND_OFF => self.keyboard.silence(channel),
            RESET_ALL_CONTROLLERS => self.reset_controllers(channel, shown),
            ALL_NOTES_OFF.. => self.keyboard.release_all(channel),
            _ => {}
        }
    }

    /// RP-015: the notes, the bend's range and the NRPN's value all stay.
    fn reset_controllers(&mut self, channel: Channel, shown: [u8; 2]) {
        self.keyboard.set_sustain(channel, false);
        self.keyboard.set_sostenuto(channel, false);
        self.levels.bend.reset(channel, 0.0);
        self.levels.pressure.reset(channel, 0.0);
        for (level, controller) in self.levels.controllers.iter_mut().zip(shown) {
            if let Some(rest) = reset_value(controller) {
                level.reset(channel, volts(rest));
            }
        }
    }

    fn reset_all(&mut self) {
        self.keyboard.reset();
        self.levels = Levels::default();
        self.sent_ranges.fill(None);
        self.parameters = Reader::default();
    }

    fn play(&mut self, short: Short, channel: Channel, shown: [u8; 2]) {
        match short {
            Short::NoteOn {
                key,
                velocity: velocity @ 1..,
                ..
            } => {
                self.keyboard.press(channel, key);
                self.levels.velocity = volts(velocity);
                self.trigger.fire();
            }
            Short::NoteOn { key, .. } | Short::NoteOff { key, .. } => {
                self.keyboard.release(channel, key);
            }
            Short::ControlChange {
                controller, value, ..
            } => self.control(channel, controller, value, shown),
            Short::ChannelPressure { pressure, .. } => {
                self.levels.pressure.set(channel, volts(pressure))
            }
            Short::KeyPressure { key, pressure, .. } if self.keyboard.sounding() == Some(key) => {
                self.levels.pressure.set(channel, volts(pressure));
            }
            Short::PitchBend { value, .. } => {
                let centre = f32::from(NO_BEND);
                self.levels
                    .bend
                    .set(channel, (f32::from(value) - centre) / centre);
            }
            _ => {}
        }
        if let Some(key) = self.keyboard.sounding() {
            self.levels.semitones = f32::from(key) - MIDDLE_C;
        }
    }
}

impl Module for Voice {
    fn process(&mut self, io: &mut Io<'_>) {
        self.follow_range_knob(io.knob(1));
        let levels = &self.levels;
        let range = self.bend_range(levels.bend.set_on.unwrap_or_default(), io.knob(1));
        let outputs = [
            (levels.semitones + levels.bend.value * range) / 12.0,
            gate(self.keyboard.sounding().is_some()),
            levels.velocity,
            levels.pressure.value,
            levels.controllers[0].value,
            levels.controllers[1].value,
            levels.nrpn,
        ];
        for (port, volts) in outputs.into_iter().enumerate() {
            io.output(port).fill(volts);
        }
        io.output(outputs.len()).fill_with(|| self.trigger.next());
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        let [filter, range_knob, first, second, nrpn] = io.knobs();
        let Message::Short(short) = message else {
            return;
        };
        if short == Short::Reset {
            return self.reset_all();
        }
        let Some(channel) = short.channel().filter(|channel| hears(filter, *channel)) else {
            return;
        };
        if let Reading::Change(Change {
            parameter, entry, ..
        }) = self.parameters.push(short)
        {
            if parameter == BEND_RANGE {
                self.set_bend_range(channel, entry, range_knob);
            } else if parameter == Parameter::Nrpn(nrpn as u16) {
                self.set_nrpn(entry);
            }
        }
        self.play(short, channel, [first as u8, second as u8]);
    }
}
