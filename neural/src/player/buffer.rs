//! A signal's current block and its past.

use alloc::vec;
use alloc::vec::Vec;

use stomprack_simd::MAX_LANES;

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
        let ring = history.next_multiple_of(block) + block;
        // An odd number of cache lines spreads the channels over the cache's sets.
        (ring, (ring + block) | MAX_LANES)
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

    /// Readies the block of `frames` just written for reading in tiles of up to `tile` frames.
    #[inline]
    pub fn seal(&mut self, frames: usize, tile: usize) {
        let (start, end, ring) = (self.position, self.position + frames, self.ring);
        if end > ring {
            self.copy(ring, end, 0);
        }
        if start < tile {
            self.copy(start, end.min(tile), start + ring);
        }
    }

    fn copy(&mut self, start: usize, end: usize, to: usize) {
        for channel in 0..self.channels {
            self.samples.get_mut()[channel * self.stride..].copy_within(start..end, to);
        }
    }

    /// Makes all of each channel's past the same as its current frame.
    pub fn fill(&mut self) {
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
