//! The crate, through its public interface.

mod cable;
mod parameters;
mod queue;
mod stream;

use proptest::collection::vec;
use proptest::prelude::*;
use vmidi::{Message, Short};

fn message(bytes: &[u8]) -> Message<'_> {
    Message::parse(bytes).unwrap()
}

fn sysex(data: &[u8]) -> Vec<u8> {
    [&[0xF0], data, &[0xF7]].concat()
}

/// The bytes of any message. SysEx data is rich in zeros.
fn any_message() -> impl Strategy<Value = Vec<u8>> {
    let short = (0x80..=0xFFu8, 0..0x80u8, 0..0x80u8)
        .prop_filter_map("F0 or F7", |(status, a, b)| {
            Some([status, a, b][..Short::length(status)?].to_vec())
        });
    let data = vec(prop_oneof![Just(0), 0..0x80u8], 0..40);
    prop_oneof![short, data.prop_map(|data| sysex(&data))]
}
