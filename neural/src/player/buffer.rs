//! A signal's current block and its past.

use alloc::vec;
use alloc::vec::Vec;

use stomprack_simd::{Lanes, MAX_LANES};

use super::longest_tile;

/// Samples that start on a cache line, so that whole vectors do not straddle two.
#[derive(Debug, Default)]
pub struct Aligned {
    samples: Vec<f32>,
    start: usize,
}

impl Aligned {
    pub fn zeros(length: usize) -> Self {
        let samples = vec![0.0; length + MAX_LANES];
        let start = samples.as_ptr().align_offset(4 * MAX_LANES) % MAX_LANES;
        Self { samples, start }
    }

    #[inline(always)]
    pub fn get(&self) -> &[f32] {
        &self.samples[self.start..]
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut [f32] {
        &mut self.samples[self.start..]
    }
}

impl Clone for Aligned {
    fn clone(&self) -> Self {
        let length = self.samples.len().saturating_sub(MAX_LANES);
        let mut copy = Self::zeros(length);
        copy.get_mut()[..length].copy_from_slice(&self.get()[..length]);
        copy
    }
}

/// A ring for each channel, followed by room for one more block.
///
/// A block is written in one piece, running past the ring's end if it must, and may be padded to
/// whole vectors. [`seal`](Self::seal) then makes the room after the end a copy of the start, so
/// that a tile of frames can be read in one piece too.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    pub samples: Aligned,
    pub channels: usize,
    /// From one channel to the next.
    pub stride: usize,
    /// The ring's length, or 0 if no history is kept.
    pub ring: usize,
    /// Where the current block starts.
    pub position: usize,
}

impl Buffer {
    pub fn new(channels: usize, history: usize, block: usize) -> Self {
        let (ring, stride) = Self::layout(history, block);
        Self {
            samples: Aligned::zeros(channels * stride),
            channels,
            stride,
            ring,
            position: 0,
        }
    }

    /// How many samples such a buffer allocates.
    pub fn samples(channels: usize, history: usize, block: usize) -> usize {
        channels * Self::layout(history, block).1 + MAX_LANES
    }

    fn layout(history: usize, block: usize) -> (usize, usize) {
        if history == 0 {
            return (0, block);
        }
        // A padded copy can reach a quarter of a block beyond the block.
        let ring = (history + block / 4).next_multiple_of(block) + block;
        // An odd number of cache lines spreads the channels over the cache's sets, and leaves
        // room for a padded copy.
        (ring, ring + block + MAX_LANES)
    }

    /// Makes it as it was when new.
    pub fn reset(&mut self) {
        self.samples.get_mut().fill(0.0);
        self.position = 0;
    }

    /// The current block of a channel, and whatever follows it.
    #[inline(always)]
    pub fn row(&self, channel: usize) -> &[f32] {
        &self.samples.get()[channel * self.stride + self.position..]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, channel: usize) -> &mut [f32] {
        &mut self.samples.get_mut()[channel * self.stride + self.position..]
    }

    /// Readies the block of `frames` just written for reading in tiles. While settling, all of
    /// each channel's past becomes the same as its current frame.
    #[inline(always)]
    pub fn seal<V: Lanes>(&mut self, frames: usize, is_settling: bool) {
        let (start, end, ring) = (self.position, self.position + frames, self.ring);
        let (from, length, to) = if is_settling {
            return self.fill();
        } else if ring > 0 && end > ring {
            (ring, end - ring, 0)
        } else if ring > 0 && start < longest_tile::<V>() {
            (start, end.min(longest_tile::<V>()) - start, start + ring)
        } else {
            return;
        };
        // Padding the copy touches only frames that are too old to be read.
        let run = V::LEN.max(4);
        let rows = self.samples.get_mut().chunks_exact_mut(self.stride);
        for row in rows.take(self.channels) {
            for offset in (0..length.div_ceil(run)).map(|count| count * run) {
                row.copy_within(from + offset..from + offset + run, to + offset);
            }
        }
    }

    #[cold]
    fn fill(&mut self) {
        for channel in 0..self.channels {
            let row = &mut self.samples.get_mut()[channel * self.stride..][..self.stride];
            row.fill(row[self.position]);
        }
    }

    #[inline]
    pub fn advance(&mut self, frames: usize) {
        if self.ring > 0 {
            self.position += frames;
            if self.position >= self.ring {
                self.position -= self.ring;
            }
        }
    }
}
