//! What the audio thread passes to an open editor: meters, samples, traffic and faults.

use std::fmt;

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{Peaks, SLOTS, SlotIndex};
use stomprack_dsp::{MAX_READOUTS, RATE};
use stomprack_pedal::{Pedal, Refusal};
use stomprack_sysex::pedal::Explanation;

/// Something that went wrong, for the user to read.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Refused(Refusal),
    EngineFailed(SlotIndex),
    /// The linked pedal gave this reason.
    PedalRefused(Explanation),
    /// A stock pedal has sent the patch that it starts with.
    PowerOnPatch,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(refusal) => write!(out, "A command was refused: {refusal}"),
            Self::EngineFailed(slot) => write!(out, "The file in slot {slot} could not be loaded"),
            Self::PedalRefused(why) => write!(out, "The pedal refused a change: {why}"),
            Self::PowerOnPatch => out.write_str(
                "The pedal sent its power-on patch. After a footswitch is pressed, the stock \
                 firmware does that whatever it is playing",
            ),
        }
    }
}

pub type Readouts = [Option<[f32; MAX_READOUTS]>; SLOTS];

/// The audio thread's end. What does not fit is dropped.
pub struct Feed {
    meters: HeapProd<(Peaks, Readouts)>,
    samples: HeapProd<f32>,
    /// For each message: whether it went out, its length in two bytes, and its bytes.
    traffic: HeapProd<u8>,
    faults: HeapProd<Fault>,
}

/// The editor's end.
pub struct Watch {
    pub meters: HeapCons<(Peaks, Readouts)>,
    pub samples: HeapCons<f32>,
    traffic: HeapCons<u8>,
    pub faults: HeapCons<Fault>,
}

pub fn channel() -> (Feed, Watch) {
    let (meters, samples) = (HeapRb::new(256).split(), HeapRb::new(RATE as usize).split());
    let (traffic, faults) = (HeapRb::new(1 << 16).split(), HeapRb::new(16).split());
    let feed = Feed {
        meters: meters.0,
        samples: samples.0,
        traffic: traffic.0,
        faults: faults.0,
    };
    let watch = Watch {
        meters: meters.1,
        samples: samples.1,
        traffic: traffic.1,
        faults: faults.1,
    };
    (feed, watch)
}

impl Feed {
    pub fn meters(&mut self, pedal: &mut Pedal) {
        let mut readouts = Readouts::default();
        for (room, slot) in readouts.iter_mut().zip(SlotIndex::all()) {
            *room = pedal.readouts(slot);
        }
        _ = self.meters.try_push((pedal.take_peaks(), readouts));
    }

    pub fn samples(&mut self, left: &[f32], right: &[f32]) {
        let mono = left.iter().zip(right).map(|(l, r)| 0.5 * (l + r));
        self.samples.push_iter(mono);
    }

    pub fn traffic(&mut self, went_out: bool, bytes: &[u8]) {
        if let Ok(length) = u16::try_from(bytes.len())
            && self.traffic.vacant_len() >= 3 + bytes.len()
        {
            let head = [went_out.into()].into_iter().chain(length.to_le_bytes());
            // One push, so that the reader never sees half of it.
            self.traffic.push_iter(head.chain(bytes.iter().copied()));
        }
    }

    pub fn fault(&mut self, fault: Fault) {
        _ = self.faults.try_push(fault);
    }
}

impl Watch {
    /// The oldest message, and whether it went out.
    pub fn next_message(&mut self) -> Option<(bool, Vec<u8>)> {
        let went_out = self.traffic.try_pop()? != 0;
        let length = u16::from_le_bytes([self.traffic.try_pop()?, self.traffic.try_pop()?]);
        let mut bytes = vec![0; length.into()];
        self.traffic.pop_slice(&mut bytes);
        Some((went_out, bytes))
    }
}
