//! The audio ports, and one block of them.

use std::cell::Cell;

use stomprack_pedal::CV_INPUTS;

/// The names of the input buses. The first is the main one, and the others are mono.
pub const INPUT_BUSES: [&str; 2 + CV_INPUTS] = [
    "Input", "vMIDI In", "CV 1", "CV 2", "CV 3", "CV 4", "CV 5", "CV 6", "CV 7", "CV 8",
];
/// Likewise.
pub const OUTPUT_BUSES: [&str; 2] = ["Output", "vMIDI Out"];

/// One channel. A host may use the same memory for an input and an output, hence the cells.
pub type Channel<'a> = &'a [Cell<f32>];

/// One block of audio. A channel that the host has left out is `None`.
#[derive(Clone, Copy, Default)]
pub struct Ports<'a> {
    pub(super) frames: usize,
    pub(super) input: [Option<Channel<'a>>; 2],
    pub(super) vmidi_in: Option<Channel<'a>>,
    pub(super) cv: [Option<Channel<'a>>; CV_INPUTS],
    pub(super) output: [Option<Channel<'a>>; 2],
    pub(super) vmidi_out: [Option<Channel<'a>>; 2],
}

impl<'a> Ports<'a> {
    /// A block of `frames`, with nothing plugged in.
    pub fn new(frames: usize) -> Self {
        Self {
            frames,
            ..Self::default()
        }
    }

    /// Plugs in one channel of an input bus: 0 for audio, 1 for vMIDI, and from 2 on for CV.
    pub fn plug_input(&mut self, bus: usize, channel: usize, samples: Channel<'a>) {
        let socket = match (bus, channel) {
            (0, _) => self.input.get_mut(channel),
            (1, 0) => Some(&mut self.vmidi_in),
            (_, 0) => self.cv.get_mut(bus - 2),
            _ => None,
        };
        if let Some(socket) = socket {
            *socket = samples.get(..self.frames);
        }
    }

    /// Plugs in one channel of an output bus: 0 for audio and 1 for vMIDI.
    pub fn plug_output(&mut self, bus: usize, channel: usize, samples: Channel<'a>) {
        let sockets = [&mut self.output, &mut self.vmidi_out].into_iter().nth(bus);
        if let Some(socket) = sockets.and_then(|sockets| sockets.get_mut(channel)) {
            *socket = samples.get(..self.frames);
        }
    }

    pub(super) fn silence(&self) {
        let outputs = self.output.into_iter().chain(self.vmidi_out);
        outputs
            .flatten()
            .flatten()
            .for_each(|sample| sample.set(0.0));
    }
}

/// The channels of a host's bus, with their numbers. Null ones are left out.
///
/// # Safety
/// `channels` is null or points to `count` pointers, each null or valid for `frames` during `'a`.
#[expect(unsafe_code, reason = "both formats hand over bare pointers")]
pub unsafe fn channels<'a>(
    channels: *const *mut f32,
    count: usize,
    frames: usize,
) -> impl Iterator<Item = (usize, Channel<'a>)> {
    (0..if channels.is_null() { 0 } else { count }).filter_map(move |index| {
        // SAFETY: the caller vouches for both pointers, and a `Cell<f32>` is laid out as an `f32`.
        unsafe {
            let samples = channels.add(index).read().cast::<Cell<f32>>();
            (!samples.is_null()).then(|| (index, std::slice::from_raw_parts(samples, frames)))
        }
    })
}
