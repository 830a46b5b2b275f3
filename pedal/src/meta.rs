//! An effect's table as an EFFECT_META.

use stomprack_dsp::knob::{Knob, Law, Unit};
use stomprack_dsp::{EffectInfo, Readout, Role};
use stomprack_sysex::Sink;
use stomprack_sysex::pedal::{self as wire, Choice, KnobInfo, KnobRange, Q16, Sender};

use crate::{Catalogue, Dialect, Entry};

const NUMBER: u8 = 0;
const LIST: u8 = 1;
const ON_FACE: u8 = 0x04;
const READ_ONLY: u8 = 0x08;
const NOTES: &[&str] = &[
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];

/// The named positions of a knob: its own list, or else the entries of a library.
#[derive(Clone)]
struct Choices<'a> {
    knob: Option<&'a Knob>,
    names: &'a [&'a str],
    entries: &'a [Entry],
    next: usize,
}

impl<'a> Iterator for Choices<'a> {
    type Item = Choice<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.next;
        self.next += 1;
        let entry = self.entries.get(index).map(|entry| entry.name.as_str());
        // A list's length is one data byte.
        let name = self
            .names
            .get(index)
            .copied()
            .or(entry)
            .filter(|_| index < 127)?;
        let value = self
            .knob
            .map_or(index as u8, |knob| knob.position_of_choice(index).wire());
        Some(Choice { value, name })
    }
}

pub fn encode(
    sender: Sender,
    info: &EffectInfo,
    dialect: Dialect,
    catalogue: &Catalogue,
    sink: &mut impl Sink,
) {
    let takes_over = info.role == Role::TakeOver;
    let head = wire::EffectInfo {
        effect: info.id,
        name: info.name,
        short_name: info.short,
        description: info.about,
        flags: (dialect == Dialect::B)
            .then_some(u8::from(takes_over) * wire::EffectInfo::TAKES_OVER),
    };
    let knobs = (0..)
        .zip(info.knobs)
        .map(|(id, knob)| describe_knob(id, knob, catalogue));
    // Dialect A cannot say that a value is read-only.
    let readouts = if dialect == Dialect::B {
        info.wire_readouts()
    } else {
        &[]
    };
    let readouts = (info.knobs.len() as u8..)
        .zip(readouts)
        .map(|(id, readout)| describe_readout(id, readout));
    wire::encode_effect_meta(sender, &head, knobs.chain(readouts), sink);
}

fn describe_knob<'a>(
    id: u8,
    knob: &'a Knob,
    catalogue: &'a Catalogue,
) -> KnobInfo<'a, Choices<'a>> {
    let choices = |names, entries| Choices {
        knob: Some(knob),
        names,
        entries,
        next: 0,
    };
    let (flags, range, options) = match knob.law {
        Law::Linear(from, to) | Law::Exponential(from, to) => (0, Some(range(from, to)), None),
        Law::Library(kind) => (ON_FACE, None, Some(choices(&[], catalogue.entries(kind)))),
        _ => (0, None, Some(choices(knob.options(), &[]))),
    };
    KnobInfo {
        id,
        kind: if range.is_some() { NUMBER } else { LIST },
        flags,
        name: knob.name,
        description: knob.about,
        prefix: "",
        suffix: knob.unit.symbol(),
        range,
        options,
    }
}

fn describe_readout(id: u8, readout: &Readout) -> KnobInfo<'static, Choices<'static>> {
    let is_note = readout.unit == Unit::None && readout.range.1 == NOTES.len() as f32 - 1.0;
    KnobInfo {
        id,
        kind: if is_note { LIST } else { NUMBER },
        flags: READ_ONLY | if is_note { ON_FACE } else { 0 },
        name: readout.name,
        description: "",
        prefix: "",
        suffix: readout.unit.symbol(),
        range: (!is_note).then(|| range(readout.range.0, readout.range.1)),
        options: is_note.then_some(Choices {
            knob: None,
            names: NOTES,
            entries: &[],
            next: 0,
        }),
    }
}

fn range(from: f32, to: f32) -> KnobRange {
    KnobRange {
        min: Q16::from_f32(from),
        max: Q16::from_f32(to),
        step: Q16::from_f32((to - from).abs() / 127.0),
    }
}
