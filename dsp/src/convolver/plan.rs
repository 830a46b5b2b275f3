//! How a response is cut into partitions, and what that costs.

use super::fft::{Chunk, Row, Twiddles};
use super::shape::{BUTTERFLY, Shape};
use super::stage::Stage;
use super::{Convolver, TICK};

/// The sizes of partition, in frames. Changing them changes the output's last bits.
const BLOCKS: [usize; 4] = [TICK, 128, 1_024, 16_384];
/// Up to this many partitions are cheaper than the transforms of a further stage.
const MOST_PARTITIONS: usize = 32;

// Cortex-M7 instructions, as counted in QEMU.
const HEAD_PER_FRAME: usize = 92;
const STAGE_PER_FRAME: usize = 56;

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
