//! How a response is cut into partitions, and what that costs.

use super::fft::{Chunk, ROW, Row, Twiddles};
use super::stage::Stage;
use super::{Convolver, TICK};

/// The sizes of partition, in frames. Changing them changes the output's last bits.
const BLOCKS: [usize; 4] = [TICK, 128, 1_024, 16_384];
/// Up to this many partitions are cheaper than the transforms of a further stage.
const MOST_PARTITIONS: usize = 32;

// Cortex-M7 instructions, as counted in QEMU.
const HEAD_PER_FRAME: usize = 92;
const STAGE_PER_FRAME: usize = 56;
pub const BUTTERFLY: usize = 23;
const TWO_PRODUCTS: usize = 19;

/// A run of equal partitions.
#[derive(Clone, Copy)]
pub struct Shape {
    pub block: usize,
    pub partitions: usize,
}

impl Shape {
    /// A block takes its own length to come in, and its work is spread over as long again.
    pub fn first_tap(self) -> usize {
        2 * self.block - TICK
    }

    /// The ticks in a block, which are also the chunks in a buffer and the steps in a pass.
    pub fn ticks(self) -> usize {
        self.block / TICK
    }

    /// The passes of one transform.
    pub fn passes(self) -> usize {
        self.block.ilog2() as usize
    }

    /// The rows of a spectrum.
    pub fn rows(self) -> usize {
        self.block / ROW
    }

    /// The instructions for one bin's products. Moving it in and out costs as much as one more.
    pub fn product(self) -> usize {
        (TWO_PRODUCTS * (self.partitions + 1)).div_ceil(2)
    }

    /// The steps of a block's work (forward butterflies, products, inverse butterflies) that are
    /// due once `ticks` ticks have passed.
    pub fn steps_due(self, ticks: usize) -> usize {
        let butterflies = self.passes() * self.ticks();
        let product = self.product();
        let mut budget = ticks * 2 * (BUTTERFLY * self.passes() + product);
        let phases = [
            (butterflies, BUTTERFLY),
            (self.rows(), product),
            (butterflies, BUTTERFLY),
        ];
        let mut due = 0;
        for (steps, weight) in phases {
            if budget < steps * weight {
                return due + (budget + weight / 2) / weight;
            }
            budget -= steps * weight;
            due += steps;
        }
        due
    }
}

/// The stages that play what follows the head of a response of `taps`.
pub fn stages(taps: usize) -> impl Iterator<Item = Shape> + Clone {
    let mut covered = TICK;
    BLOCKS
        .into_iter()
        .enumerate()
        .map_while(move |(index, block)| {
            let needed = taps.saturating_sub(covered).div_ceil(block);
            let partitions = match BLOCKS.get(index + 1) {
                Some(next) if needed > MOST_PARTITIONS => 2 * (next / block - 1),
                _ => needed,
            };
            covered += partitions * block;
            (partitions > 0).then_some(Shape { block, partitions })
        })
}

/// The size of the largest transform.
pub fn largest_block(taps: usize) -> usize {
    stages(taps).last().map_or(1, |shape| shape.block)
}

/// Cortex-M7 instructions a frame for a response of `taps`, in the busiest block of 32 frames.
pub fn cost(taps: usize) -> u32 {
    let stage = |shape: Shape| STAGE_PER_FRAME + BUTTERFLY * shape.passes() + shape.product();
    (HEAD_PER_FRAME + stages(taps).map(stage).sum::<usize>()) as u32
}

/// The bytes that a boxed [`Convolver`] of `taps` asks of the heap, in pieces aligned to 64.
pub fn memory(taps: usize) -> usize {
    let stage = |shape: Shape| {
        let spectra = 2 * shape.partitions * shape.rows() * size_of::<Row>();
        let buffers = shape.ticks() * (4 * size_of::<Chunk>() + size_of::<[f32; TICK]>());
        size_of::<Stage>() + spectra + buffers
    };
    let twiddles = Twiddles::rows(largest_block(taps)) * size_of::<Row>();
    size_of::<Convolver>() + twiddles + stages(taps).map(stage).sum::<usize>()
}
