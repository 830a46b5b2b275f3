//! Plays a MIDI file or a SysEx dump.

use stomprack_files::midi::{self, Event};

use crate::held_notes::HeldNotes;
use crate::module::{Built, Io, Module, Setup};
use crate::parts::{Pulse, Trigger};
use crate::{Group, Kind, Knob, MAX_SYSEX, Port, RATE, Setting, SettingKind};

/// A loop is at least this many frames long, since all of a dump is at time zero.
const SHORTEST_LOOP: u64 = RATE as u64 / 10;
const VMIDI: usize = 1;

pub static KIND: Kind = Kind {
    key: "midi_player",
    name: "MIDI Player",
    group: Group::Vmidi,
    about: "Plays a MIDI file on time, or a SysEx dump as fast as the cable takes it.",
    details: "With a cable in `start`, it waits for a trigger there. Notes are released when it stops or starts again.",
    inputs: &[Port::gate("start", "Start").about("Plays from the beginning.")],
    outputs: &[
        Port::gate("end", "End").about("A trigger at the last message."),
        Port::VMIDI,
    ],
    knobs: &[
        Knob::switch("play", "Play", true),
        Knob::switch("loop", "Loop", false).about("Starts again at the last message."),
    ],
    settings: &[Setting::new(
        "file",
        "File",
        SettingKind::File(&["mid", "midi", "syx"]),
        "The messages to play.",
    )],
    build,
    ..Kind::PLAIN
};

fn build(setup: &Setup<'_>) -> Result<Built, String> {
    let Some(path) = setup.path("file") else {
        return Ok(Built::silent());
    };
    let file = midi::read(&path).map_err(|error| error.to_string())?;
    let mut warnings: Vec<_> = file.warnings.iter().map(ToString::to_string).collect();
    let (events, long): (Vec<_>, Vec<_>) = file
        .events
        .into_iter()
        .partition(|event| event.bytes().len() <= MAX_SYSEX);
    if !long.is_empty() {
        warnings.push(format!(
            "{}: {} messages are over {MAX_SYSEX} bytes, and are left out",
            path.display(),
            long.len()
        ));
    }
    let events = events
        .into_iter()
        .map(|event| (event.time.frame(RATE), event))
        .collect();
    Ok(Built {
        warnings,
        ..Built::new(Player {
            events,
            ..Player::default()
        })
    })
}

#[derive(Default)]
struct Player {
    events: Vec<(u64, Event)>,
    next: usize,
    /// `None` until it first plays.
    time: Option<u64>,
    held: HeldNotes,
    start: Trigger,
    end: Pulse,
}

impl Player {
    fn release(&mut self, frame: usize, io: &mut Io<'_>) {
        self.held
            .release(|note_off| io.send(VMIDI, frame, note_off));
    }

    fn rewind(&mut self, frame: usize, io: &mut Io<'_>) {
        self.release(frame, io);
        (self.next, self.time) = (0, Some(0));
    }

    fn send_due(&mut self, frame: usize, io: &mut Io<'_>) {
        while let Some((due, event)) = self.events.get(self.next)
            && Some(*due) <= self.time
            // Room is left for the releases of a stop.
            && io.has_room(VMIDI, frame, event.bytes().len() + 3 * 16 * 128)
        {
            self.held.follow(event.message());
            io.send(VMIDI, frame, event.message());
            self.next += 1;
            if self.next == self.events.len() {
                self.end.fire();
            }
        }
    }
}

impl Module for Player {
    fn process(&mut self, io: &mut Io<'_>) {
        let [plays, repeats] = io.knobs().map(|knob| knob == 1.0);
        if !io.is_patched(0) {
            self.time.get_or_insert(0);
        }
        if !plays {
            self.release(0, io);
        }
        for (frame, &start) in io.input(0).iter().enumerate() {
            if self.start.rises(start) {
                self.rewind(frame, io);
            }
            if plays {
                self.send_due(frame, io);
                if repeats && self.next == self.events.len() && self.time >= Some(SHORTEST_LOOP) {
                    self.rewind(frame, io);
                    self.send_due(frame, io);
                }
                self.time = self.time.map(|time| time + 1);
            }
            io.output(0)[frame] = self.end.next();
        }
    }
}
