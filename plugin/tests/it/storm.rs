//! The storm, through CLAP: by MIDI, vMIDI and automation, at changing rates. See `docs/developer/testing.md`.

use stomprack_dsp::knob::Position;
use stomprack_files::library::Library;
use stomprack_pedal::{Control, Patch, SlotControl};
use stomprack_plugin::{Param, State};
use stomprack_storm::{Dice, Gust, Model, SPACING, Seen, Subject};
use vmidi::{Mode, Word};

use crate::allocations;
use crate::host::Host;
use crate::support::in_slot;
use crate::take::{Sent, Take};

const FIRST_RATE: u32 = 48_000;

struct Plugin {
    host: Host,
    rate: u32,
}

impl Plugin {
    fn start(&mut self, rate: u32) {
        self.rate = rate;
        self.host.start(rate);
    }
}

/// Sends `bytes` in one of the ways that can carry them.
fn send(take: &mut Take, frame: usize, bytes: &[u8], dice: &mut Dice) {
    match (bytes, vmidi::Message::parse(bytes), dice.below(3)) {
        (&[0xF0, 0x7D, 3, 0x21, slot @ 0..12, on @ (0 | 1), 0xF7], _, 0) => {
            let param = in_slot(slot.into(), SlotControl::Enabled);
            let values = [on.into(), f64::NAN].map(|value| (frame, Sent::Param(param, value)));
            take.events.extend(values);
        }
        (_, Some(message), 1) => {
            let words = Word::split(message).map(|word| word.to_sample(Mode::Scaled));
            let room = take.words[frame..][..SPACING].iter_mut();
            room.zip(words.chain([f32::NAN]))
                .for_each(|(room, word)| *room = word);
        }
        _ => take.events.push((frame, Sent::Midi(bytes.into()))),
    }
}

impl Subject for Plugin {
    fn rate(&self) -> u32 {
        self.rate
    }

    fn play(&mut self, gust: &Gust, dice: &mut Dice) -> [Vec<f32>; 2] {
        let mut take = Take {
            audio: gust.audio.clone(),
            words: vec![0.0; gust.audio[0].len()],
            tempo: [None, None, Some(133.0), Some(f64::NAN)][dice.below(4)],
            ..Take::default()
        };
        for (frame, bytes) in &gust.messages {
            send(&mut take, *frame, bytes, dice);
        }
        self.host.blocks = [2, 64, 1_024, 1_024, 4_096].map(|it| dice.below(it)).into();
        self.host.blocks.push(1);
        let heard = self.host.play(&take);
        assert!(heard.words.iter().all(|word| word.is_finite()));
        heard.audio
    }

    fn meddle(&mut self, dice: &mut Dice) {
        match dice.below(100) {
            0 => self.host.reset(),
            1 | 2 => self.start([44_100, 48_000, 48_000, 48_000, 96_000][dice.below(5)]),
            3..6 => {
                let mut saved = self.host.save();
                let place = dice.below(saved.len());
                saved[place] ^= 1 << dice.below(8);
                assert!(!self.host.load(&saved));
            }
            _ => {}
        }
    }

    fn open(&mut self, patch: &Patch, library: &Library, model: &mut Model) {
        assert!(self.host.load(&State::playing(patch, library).to_bytes()));
        model.start_afresh();
    }

    fn look(&mut self) -> Seen {
        Seen {
            patch: *self.host.state().patch(),
            bypassed: self.host.value(Param::Pedal(Control::Bypass)) == 1.0,
            volume: Position::from_share(self.host.value(Param::Pedal(Control::Volume))),
        }
    }

    fn tidy(&mut self) {
        if self.rate != FIRST_RATE {
            self.start(FIRST_RATE);
        }
    }

    fn heap() -> usize {
        allocations::live_bytes()
    }
}

#[test]
fn the_plugin_weathers_a_storm() {
    stomprack_storm::run("storm::the_plugin_weathers_a_storm", || Plugin {
        host: Host::playing(&State::default(), FIRST_RATE),
        rate: FIRST_RATE,
    });
}
