//! The payload of STATUS_UPDATE.

use super::field::{Field, record, write_counted};
use super::frame::enclose;
use super::{Code, List, Q16, Sender};
use crate::Sink;

record! {
    /// The meters. 1.0 is full scale, or all of the CPU.
    #[derive(Default)]
    Levels {
        /// The input's peak.
        input_peak: Q16,
        /// The output's peak.
        output_peak: Q16,
        /// The mean load.
        mean_cpu: Q16,
        /// The highest load.
        peak_cpu: Q16,
    }
}

record! {
    /// One slot's read-only values.
    SlotReadouts<'a> {
        /// Which slot.
        slot: u8,
        /// Its values.
        values: List<'a, Readout>,
    }
}

record! {
    /// A read-only value, such as the tuner's note.
    Readout {
        /// The knob that shows it.
        id: u8,
        /// In the knob's own unit.
        value: Q16,
    }
}

/// Writes a STATUS_UPDATE in dialect B, from the number and the values of each slot that has any.
pub fn encode_status<Values: IntoIterator<Item = Readout, IntoIter: Clone>>(
    sender: Sender,
    levels: Levels,
    slots: impl IntoIterator<Item = (u8, Values), IntoIter: Clone>,
    sink: &mut impl Sink,
) {
    enclose(sender, Code::STATUS_UPDATE, sink, |sink| {
        Code::STATUS_UPDATE.write(sink);
        levels.write(sink);
        write_counted(slots.into_iter(), sink, |(slot, values), sink| {
            slot.write(sink);
            write_counted(values.into_iter(), sink, |value, sink| value.write(sink));
        });
    });
}
