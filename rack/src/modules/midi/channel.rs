//! Filters, splits and transposes.

use vmidi::{Channel, Message, Short};

use crate::module::{Built, Io, Module};
use crate::parts::{ANY_CHANNEL, hears};
use crate::{Group, Kind, Knob, Port};

const MAIN: usize = 0;
const LOWER: usize = 1;

pub static KIND: Kind = Kind {
    key: "channel",
    name: "Channel",
    group: Group::Vmidi,
    about: "Picks a channel, moves it to another, splits the keyboard and transposes.",
    details: "A note ends where it began, even if a knob has moved since.",
    inputs: &[Port::VMIDI],
    outputs: &[
        Port::VMIDI,
        Port::vmidi("lower", "Lower")
            .about("The keys below `split`, and the channel's other messages."),
    ],
    knobs: &[
        ANY_CHANNEL,
        Knob::whole("to_channel", "To Channel", (0, 16), 0).about("0 keeps the channel."),
        Knob::byte("split", "Split", 0)
            .about("The lowest key that goes to `vmidi`. Middle C is 60."),
        Knob::semitones("transpose", "Transpose"),
        Knob::switch("system", "System", true).about("Whether SysEx, clock and transport pass."),
    ],
    build: |_| {
        Ok(Built::new(Router {
            held: [[None; 128]; 16],
        }))
    },
    ..Kind::PLAIN
};

/// The output, the channel and the key.
type Route = (u8, Channel, u8);

struct Router {
    held: [[Option<Route>; 128]; 16],
}

impl Module for Router {
    fn keeps_time(&self) -> bool {
        false
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        let [filter, target, split, transpose, system] = io.knobs();
        let (short, source) = match message {
            Message::Short(short) if let Some(channel) = short.channel() => (short, channel),
            _ if system == 1.0 => return io.send(MAIN, 0, message),
            _ => return,
        };
        let heard =
            hears(filter, source).then(|| Channel::from_number(target as u8).unwrap_or(source));
        let (Short::NoteOn { key, .. }
        | Short::NoteOff { key, .. }
        | Short::KeyPressure { key, .. }) = short
        else {
            if let Some(channel) = heard {
                [MAIN, LOWER]
                    .into_iter()
                    .for_each(|output| io.send(output, 0, short.on_channel(channel)));
            }
            return;
        };
        let moved = key
            .checked_add_signed(transpose as i8)
            .filter(|key| *key < 128);
        let fresh = heard
            .zip(moved)
            .map(|(channel, moved)| (u8::from(key < split as u8), channel, moved));
        let held = &mut self.held[usize::from(source.index())][usize::from(key & 0x7F)];
        let route = match short {
            Short::NoteOn { velocity: 1.., .. } => {
                if let Some((output, channel, key)) =
                    std::mem::replace(held, fresh).filter(|old| Some(*old) != fresh)
                {
                    io.send(
                        output.into(),
                        0,
                        Short::NoteOff {
                            channel,
                            key,
                            velocity: 0,
                        },
                    );
                }
                fresh
            }
            Short::KeyPressure { .. } => held.or(fresh),
            _ => held.take().or(fresh),
        };
        let [status, _, value] = short.to_array();
        if let Some((output, channel, key)) = route
            && let Some(short) = Short::parse(&[status, key, value])
        {
            io.send(output.into(), 0, short.on_channel(channel));
        }
    }
}
