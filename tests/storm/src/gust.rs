//! What the storm sends.

use stomprack_dsp::effects;

use crate::Dice;
use crate::model::EDITOR;
use crate::sound::Lists;
use crate::wire::{put_bundle, put_number, put_text};

/// The fewest frames between two messages. Any of them crosses a vMIDI cable in fewer.
pub const SPACING: usize = 200;
const FRAMES: usize = 12_000;
/// No message comes this near the end, so that a front end has shown the last by then.
const LULL: usize = 1_600;
/// The factory's presets and a few empty ones.
const PRESETS: usize = 36;

/// A stretch of audio, and the MIDI that comes during it.
pub struct Gust {
    /// Left and right.
    pub audio: [Vec<f32>; 2],
    /// Each with its frame, in order. Some are no well-formed MIDI.
    pub messages: Vec<(usize, Vec<u8>)>,
    /// How many of those were damaged on purpose.
    pub(crate) damaged: usize,
    /// How many samples are NaN or infinite.
    pub(crate) faults: usize,
}

impl Gust {
    pub(crate) fn quiet(messages: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let frames = (SPACING / 2..).step_by(SPACING);
        let messages: Vec<_> = frames.zip(messages).collect();
        let length = messages.len() * SPACING + LULL;
        Self {
            audio: [vec![0.0; length], vec![0.0; length]],
            messages,
            damaged: 0,
            faults: 0,
        }
    }

    /// At a `lull` of 1 the messages are packed, and at 50 there is about one, so the sound builds up.
    pub(crate) fn new(dice: &mut Dice, lull: usize, lists: &Lists) -> Self {
        let level = [0.0, 1e-3, 0.5, 0.5, 0.5, 0.5, 2.0, 100.0][dice.below(8)];
        let mut gust = Self::quiet([]);
        for side in &mut gust.audio {
            *side = (0..FRAMES).map(|_| level * dice.sample()).collect();
            for _ in 0..dice.below(12) {
                let odd = [f32::NAN, f32::INFINITY, -f32::INFINITY, f32::MAX, 1e-40];
                side[dice.below(FRAMES)] = odd[dice.below(odd.len())];
            }
            gust.faults += side.iter().filter(|it| !it.is_finite()).count();
        }
        for frame in (SPACING / 2..FRAMES - LULL).step_by(SPACING) {
            let message = match dice.below(8 * lull) {
                0 => short(dice),
                1 => {
                    gust.damaged += 1;
                    damaged(sysex(&record(dice, lists)), dice)
                }
                2..8 => sysex(&record(dice, lists)),
                _ => continue,
            };
            gust.messages.push((frame, message));
        }
        gust
    }
}

fn sysex(record: &[u8]) -> Vec<u8> {
    [&[0xF0, 0x7D, EDITOR], record, &[0xF7]].concat()
}

fn short(dice: &mut Dice) -> Vec<u8> {
    let (channel, value) = (dice.byte(16), dice.byte(128));
    let control = |controller, value| vec![0xB0 | channel, controller, value];
    match dice.below(16) {
        0..3 => vec![0xC0 | channel, dice.field(PRESETS)],
        3 => control(7, 127 - dice.field(40)),
        4..7 => control(20 + dice.byte(12), value),
        7..10 => control(102 + dice.byte(12), value),
        10 | 11 => control(69, dice.field(4)),
        12 => control(82, value),
        13 => control(83, dice.byte(72)),
        14 => vec![0x90 | channel, value, 100],
        _ => vec![0xF8],
    }
}

fn damaged(mut sysex: Vec<u8>, dice: &mut Dice) -> Vec<u8> {
    let last = sysex.len() - 1;
    match dice.below(8) {
        0..3 => _ = sysex.drain(1 + dice.below(last - 1)..last),
        3 => sysex.insert(last, dice.byte(128)),
        4 => sysex[1 + dice.below(last - 1)] = 0x80 + dice.byte(0x20),
        5 => _ = sysex.pop(),
        6 => sysex[1] = dice.byte(0x7D),
        _ => sysex[3] = 0x50 + dice.byte(16),
    }
    sysex
}

fn effect(dice: &mut Dice) -> u8 {
    match dice.below(12) {
        0 => dice.field(1),
        _ => effects::ALL[dice.below(effects::ALL.len())].id,
    }
}

/// Mostly the slot before, since most other routes end in silence.
fn source(slot: u8, dice: &mut Dice) -> u8 {
    match dice.below(4) {
        0 => [127, dice.field(12)][dice.below(2)],
        _ => slot.checked_sub(1).unwrap_or(127),
    }
}

/// From −16 to 32 dB, which is past both ends of both gains.
fn gain(dice: &mut Dice) -> Vec<u8> {
    put_number((dice.below(48 << 16) as u32).wrapping_sub(16 << 16), 5)
}

/// A code and a payload that edit the patch.
fn edit(dice: &mut Dice, lists: &Lists) -> Vec<u8> {
    let (slot, id, value) = (dice.field(12), dice.field(8), dice.byte(128));
    let on = u8::from(!dice.one_in(4));
    match dice.below(32) {
        0..4 => vec![0x22, slot, effect(dice)],
        4 | 5 => vec![0x21, slot, on],
        6 => vec![0x23, slot, source(slot, dice), source(slot, dice)],
        7 => vec![0x24, slot, 1 - on],
        8 => vec![0x25, slot, dice.byte(128), value],
        9 => vec![0x26, slot, dice.field(3)],
        10 => [vec![0x27 + dice.byte(2)], gain(dice)].concat(),
        11 => vec![0x61, on],
        12 => [vec![0x62], put_text(&"Heß é 音".repeat(dice.below(4)))].concat(),
        13 => vec![0x66, dice.field(2), slot, dice.field(3)],
        14 => vec![0x67, slot, on],
        15..18 => {
            let kind = dice.byte(2);
            let (checksum, name) = dice.pick(&lists[usize::from(kind)]).unwrap();
            let checksum = put_number(checksum ^ u32::from(1 - on), 5);
            let name = put_text(if dice.one_in(4) { "Elsewhere" } else { name });
            [vec![0x68, dice.byte(4), kind], checksum, name].concat()
        }
        18 => vec![0x69, dice.byte(4), dice.field(4), dice.field(3)],
        19 => vec![0x7A, 0, dice.field(4)],
        20 => {
            let head = [0x7A, 1, dice.field(4), slot, on].into_iter();
            head.chain((0..16).map(|_| dice.byte(128))).collect()
        }
        21..24 => vec![0x60, slot, id, dice.byte(128), value],
        24 => vec![0x20, dice.byte(4), 0, dice.field(16)],
        25 | 26 => vec![0x20, slot, id, 127 * on],
        _ => vec![0x20, slot, id, value],
    }
}

fn load_patch(dice: &mut Dice) -> Vec<u8> {
    let mut record = vec![0x14, dice.byte(13)];
    for slot in 0..12 {
        let (on, first_id) = (u8::from(!dice.one_in(4)), dice.byte(8));
        record.extend([
            slot,
            effect(dice),
            on,
            source(slot, dice),
            source(slot, dice),
        ]);
        record.extend([2, 128, 128, 3, 9].map(|bound| dice.byte(bound)));
        record.extend((0..8).flat_map(|id| [(first_id + id) % 8, dice.byte(128)]));
    }
    record.extend([12, 3, 12, 3].map(|bound| dice.byte(bound)));
    if !dice.one_in(4) {
        record.extend([gain(dice), gain(dice)].concat());
    }
    record
}

fn bundle(first: Option<Vec<u8>>, dice: &mut Dice, lists: &Lists) -> Vec<u8> {
    let edits = (0..dice.below(6)).map(|_| edit(dice, lists));
    let mut bytes = put_bundle(&Vec::from_iter(first.into_iter().chain(edits)));
    // A newer version.
    bytes[0] += u8::from(dice.one_in(16));
    bytes
}

fn record(dice: &mut Dice, lists: &Lists) -> Vec<u8> {
    let preset = [dice.field(PRESETS), dice.field(1)];
    let whole = |dice: &mut Dice| bundle(Some(load_patch(dice)), dice, lists);
    match dice.below(96) {
        0 => load_patch(dice),
        1 => [vec![0x73], whole(dice)].concat(),
        2 => [&[0x78, 8][..], &preset, &whole(dice)].concat(),
        3 | 4 => [[0x78, 2], preset].concat(),
        5 => [[0x78, 3], preset].concat(),
        6 => [[0x78, 4], preset].concat(),
        7..11 => [vec![0x70], bundle(None, dice, lists)].concat(),
        11 => vec![0x29, dice.one_in(8).into()],
        12 => [vec![0x63], put_number(dice.below(500 << 16) as u32, 5)].concat(),
        // Requests, which are answered and change nothing.
        13 | 14 => [
            &[0x12][..],
            &[0x32],
            &[0x6E],
            &[0x71],
            &[0x78, 0],
            &[0x79, 0],
        ][dice.below(6)]
        .into(),
        _ => edit(dice, lists),
    }
}
