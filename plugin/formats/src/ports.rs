//! The audio ports, and one block of them.

use std::cell::Cell;

/// The most buses that a product may have in one direction.
pub const MAX_BUSES: usize = 16;

/// One channel. A host may use the same memory for an input and an output, hence the cells.
pub type Channel<'a> = &'a [Cell<f32>];

/// One block of audio. A channel that the host has left out is `None`.
#[derive(Clone, Copy, Default)]
pub struct Ports<'a> {
    frames: usize,
    inputs: [[Option<Channel<'a>>; 2]; MAX_BUSES],
    outputs: [[Option<Channel<'a>>; 2]; MAX_BUSES],
}

impl<'a> Ports<'a> {
    /// A block of `frames`, with nothing plugged in.
    pub fn new(frames: usize) -> Self {
        Self {
            frames,
            ..Self::default()
        }
    }

    /// The length of the block, and of each channel in it.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// Plugs in one channel of an input bus. One that is shorter than the block is left out.
    pub fn plug_input(&mut self, bus: usize, channel: usize, samples: Channel<'a>) {
        if bus < MAX_BUSES && channel < 2 {
            self.inputs[bus][channel] = samples.get(..self.frames);
        }
    }

    /// Likewise for an output bus.
    pub fn plug_output(&mut self, bus: usize, channel: usize, samples: Channel<'a>) {
        if bus < MAX_BUSES && channel < 2 {
            self.outputs[bus][channel] = samples.get(..self.frames);
        }
    }

    /// The left and right channels of an input bus. A mono bus has only the left.
    pub fn input(&self, bus: usize) -> [Option<Channel<'a>>; 2] {
        self.inputs.get(bus).copied().unwrap_or_default()
    }

    /// Likewise for an output bus.
    pub fn output(&self, bus: usize) -> [Option<Channel<'a>>; 2] {
        self.outputs.get(bus).copied().unwrap_or_default()
    }

    /// Copies the main input to the main output, and silences the others.
    pub(crate) fn pass_through(&self) {
        let [left, right] = self.input(0);
        let inputs = [left, right.or(left)];
        for frame in 0..self.frames {
            // Both are read first, as either may be the same memory as an output.
            let samples = inputs.map(|input| input.map_or(0.0, |input| input[frame].get()));
            for (output, sample) in self.output(0).into_iter().zip(samples) {
                if let Some(output) = output {
                    output[frame].set(sample);
                }
            }
        }
        let mut others = *self;
        others.outputs[0] = [None; 2];
        others.silence();
    }

    /// Writes zeros to every output.
    pub fn silence(&self) {
        for channel in self.outputs.iter().flatten().flatten() {
            for sample in *channel {
                sample.set(0.0);
            }
        }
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
