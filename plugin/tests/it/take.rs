//! What a host plays and what it hears, and both as CLAP events.
#![expect(unsafe_code, reason = "SysEx events are pointers")]

use clack_host::events::EventFlags;
use clack_host::events::event_types::{
    MidiEvent, MidiSysExEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use stomprack_plugin::{Param, Report};

#[derive(Clone)]
pub enum Sent {
    Param(Param, f64),
    Midi(Vec<u8>),
}

/// What a host plays. A signal that is shorter than the first is followed by zeros.
#[derive(Clone, Default)]
pub struct Take {
    pub audio: [Vec<f32>; 2],
    pub words: Vec<f32>,
    pub cv: Vec<f32>,
    /// In order of their frames.
    pub events: Vec<(usize, Sent)>,
    pub tempo: Option<f64>,
}

impl Take {
    pub fn of(mono: Vec<f32>) -> Self {
        Self {
            audio: [mono.clone(), mono],
            ..Self::default()
        }
    }

    pub fn silence(frames: usize) -> Self {
        Self::of(vec![0.0; frames])
    }

    pub fn with(mut self, frame: usize, event: Sent) -> Self {
        self.events.push((frame, event));
        self
    }
}

#[derive(Default)]
pub struct Heard {
    pub audio: [Vec<f32>; 2],
    pub words: Vec<f32>,
    pub sysex: Vec<(usize, Vec<u8>)>,
    pub reports: Vec<Report>,
}

pub fn events_in(take: &Take, block: &std::ops::Range<usize>) -> EventBuffer {
    let mut events = EventBuffer::new();
    for (frame, event) in take
        .events
        .iter()
        .filter(|(frame, _)| block.contains(frame))
    {
        let time = (frame - block.start) as u32;
        match event {
            Sent::Param(param, value) => {
                events.push(&ParamValueEvent::new(
                    time,
                    param.id().into(),
                    Pckn::match_all(),
                    *value,
                ));
            }
            Sent::Midi(bytes) if bytes[0] == 0xF0 => {
                // SAFETY: the take outlives the block.
                events.push(&unsafe { MidiSysExEvent::new(time, 0, bytes) })
            }
            Sent::Midi(bytes) => {
                let data = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
                events.push(&MidiEvent::new(time, 0, data));
            }
        }
    }
    events
}

pub fn transport_at(tempo: f64) -> TransportEvent {
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags: TransportFlags::HAS_TEMPO,
        tempo,
        // SAFETY: the rest is numbers.
        ..unsafe { std::mem::zeroed() }
    }
}

impl Heard {
    pub fn take_events(&mut self, events: &EventBuffer, start: usize) {
        assert!(
            events
                .iter()
                .is_sorted_by_key(|event| event.header().time())
        );
        let param = |id: Option<ClapId>| Param::from_id(id.unwrap().get()).unwrap();
        for event in events {
            let is_recorded = !event.header().flags().contains(EventFlags::DONT_RECORD);
            self.reports.push(match event.as_core_event().unwrap() {
                CoreEventSpace::MidiSysEx(sysex) => {
                    // SAFETY: the plugin keeps the bytes until its next block.
                    let bytes = unsafe { sysex.data() }.to_vec();
                    self.sysex.push((start + sysex.time() as usize, bytes));
                    continue;
                }
                CoreEventSpace::ParamGestureBegin(it) => Report::Begin(param(it.param_id())),
                CoreEventSpace::ParamGestureEnd(it) => Report::End(param(it.param_id())),
                CoreEventSpace::ParamValue(it) if is_recorded => {
                    Report::Played(param(it.param_id()), it.value())
                }
                CoreEventSpace::ParamValue(it) => Report::Moved(param(it.param_id()), it.value()),
                other => panic!("an unexpected event: {other:?}"),
            });
        }
    }

    pub fn messages(&self) -> Vec<Vec<u8>> {
        self.sysex.iter().map(|(_, bytes)| bytes.clone()).collect()
    }
}
