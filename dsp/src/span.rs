//! How time is cut up: into steps, and into the blocks within them.

use stomprack_simd::Lanes;

/// The frame count is cut into steps of this length, and no block crosses from one to the next.
/// Work done once a step is therefore the same at any block size.
pub const STEP: usize = 64;

/// Which frames a block covers: at least one, all within one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    offset: u8,
    len: u8,
}

impl Span {
    /// As many as possible of `wanted` frames, starting at the frame count `frame`.
    pub fn new(frame: u64, wanted: usize) -> Self {
        let offset = (frame % STEP as u64) as usize;
        Self {
            offset: offset as u8,
            len: wanted.min(STEP - offset) as u8,
        }
    }

    /// The number of frames.
    #[inline(always)]
    pub fn len(self) -> usize {
        // The bound lets the compiler drop index checks.
        usize::from(self.len).min(STEP)
    }

    /// How far into its step the first frame lies.
    #[inline(always)]
    pub fn offset(self) -> usize {
        usize::from(self.offset) % STEP
    }

    /// Whether the last frame is also the last of its step.
    #[inline(always)]
    pub fn ends_step(self) -> bool {
        self.offset() + self.len() == STEP
    }

    /// The frames before `frame`, and those from it on if there are any.
    #[inline(always)]
    pub fn split(self, frame: usize) -> (Self, Option<Self>) {
        let len = self.len().min(frame) as u8;
        let rest = Self {
            offset: self.offset + len,
            len: self.len - len,
        };
        (Self { len, ..self }, (rest.len > 0).then_some(rest))
    }

    /// The first frame of each vector of type `L` that it takes to cover the span.
    #[inline(always)]
    pub fn vectors<L: Lanes>(self) -> impl Iterator<Item = usize> {
        (0..self.len().div_ceil(L::LEN)).map(|index| index * L::LEN)
    }
}
