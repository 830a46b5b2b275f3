//! The messages that ask any device what it is: universal SysEx and GMBoop.

use stomprack_dsp::knob::Position;
use stomprack_sysex::gmboop::{self, Capabilities, Instrument, Kind, Strings};
use stomprack_sysex::universal::{self, ALL_DEVICES, Maker};

use super::Pedal;
use super::report::CallContext;
use crate::Control;

const VERSION: [u8; 3] = {
    const fn number(digits: &str) -> u8 {
        match u8::from_str_radix(digits, 10) {
            Ok(number @ 0..0x80) => number,
            _ => panic!("each part of the version must fit a data byte"),
        }
    }
    [
        number(env!("CARGO_PKG_VERSION_MAJOR")),
        number(env!("CARGO_PKG_VERSION_MINOR")),
        number(env!("CARGO_PKG_VERSION_PATCH")),
    ]
};

const MAKER: Maker = Maker::Short(0x7D);
/// `S` and `R`, low byte first.
const FAMILY: u16 = (b'R' as u16) << 7 | b'S' as u16;

/// What a pedal answers to a Device Inquiry. The plugin answers with member 2.
pub const IDENTITY: universal::Message = identity(1);

const fn identity(member: u16) -> universal::Message {
    universal::Message::DeviceIdentity {
        maker: MAKER,
        family: FAMILY,
        member,
        version: [VERSION[0], VERSION[1], VERSION[2], 0],
    }
}

/// Whether `reply` is the answer of a Stomprack pedal, of any version, to a Device Inquiry.
pub fn is_stomprack(reply: &universal::Message) -> bool {
    matches!(
        reply,
        universal::Message::DeviceIdentity {
            maker: MAKER,
            family: FAMILY,
            member: 1,
            ..
        }
    )
}

impl Pedal {
    pub(super) fn receive_universal(&mut self, sysex: &[u8], call: &mut CallContext<'_>) {
        let Ok((device, message)) = universal::decode(sysex) else {
            return;
        };
        let ours = self.setup.channel.map(|channel| channel.index());
        let is_for_us = device == ALL_DEVICES || ours.is_none_or(|ours| ours == device);
        match message {
            universal::Message::DeviceInquiry if is_for_us => {
                let reply = identity(self.encoder.sender.id().unwrap_or(0).into());
                self.encoder.write(true, call, |sink| {
                    reply.encode(ours.unwrap_or(ALL_DEVICES), sink)
                });
            }
            universal::Message::MasterVolume { value } if is_for_us => {
                self.move_control(Control::Volume, Position::from_fine(value), call);
            }
            reply => {
                self.peer.is_stomprack |= self.role == super::Role::Plugin && is_stomprack(&reply)
            }
        }
    }

    pub(super) fn receive_gmboop(&mut self, sysex: &[u8], call: &mut CallContext<'_>) {
        if let Ok(request) = gmboop::Message::decode(sysex) {
            self.say_as_instrument(call, |device| device.answer(&request));
        }
    }

    pub(super) fn send_gmboop_notice(&mut self, call: &mut CallContext<'_>) {
        self.say_as_instrument(call, |device| device.change_notice());
    }

    fn say_as_instrument(
        &mut self,
        call: &mut CallContext<'_>,
        reply: impl FnOnce(&gmboop::Device<'_>) -> Option<gmboop::Message>,
    ) {
        let reply = reply(&gmboop::Device {
            protocol: self.setup.gmboop,
            id: self.serial & 0x7FFF_FFFF,
            name: "Stomprack",
            firmware: VERSION,
            instruments: &[self.instrument()],
        });
        if let Some(reply) = reply {
            self.encoder.write(true, call, |sink| reply.encode(sink));
        }
    }

    /// The instrument that is plugged in, as far as the tuning tells, with the pedal's controllers.
    fn instrument(&self) -> Instrument {
        let (notes, channel) = (
            self.setup.tuning().notes,
            self.setup.channel.unwrap_or_default().index(),
        );
        let strings = Strings {
            channel,
            tuning: notes.iter().copied().collect(),
            ..Strings::default()
        };
        // General MIDI's clean electric guitar and fingered electric bass.
        let (kind, program) = if notes.len() < 6 {
            (Kind::Bass, 33)
        } else {
            (Kind::Guitar, 27)
        };
        Instrument {
            capabilities: Capabilities {
                channel,
                program,
                kind,
                subtype: program % 8 + 1,
                lowest: notes[0],
                highest: notes[notes.len() - 1] + strings.frets,
                polyphony: notes.len() as u8,
                controllers: self
                    .setup
                    .mappings()
                    .map(|(controller, _)| controller)
                    .collect(),
                name: "Stomprack".chars().collect(),
                ..Capabilities::default()
            },
            strings: Some(strings),
        }
    }
}
