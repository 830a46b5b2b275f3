//! Delay lines that are read and written a block at a time.

use stomprack_simd::Lanes;

use super::math::{between, flushed};
use crate::block::{Channel, STEP, Span};
use crate::glide::Fade;

/// A ring in lent memory. Its first step is repeated after its end, so that no block wraps.
///
/// It is never cleared. A read that reaches further back than the line is old gives zeros.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    start: usize,
    len: usize,
    /// Where the next frame goes.
    head: usize,
    /// The frames written so far, up to `len`.
    age: usize,
}

impl Line {
    /// A line for delays of up to `longest` frames, at `start` in the memory.
    pub const fn new(start: usize, longest: usize) -> Self {
        Self {
            start,
            // Whole vectors are written, which spoils a few of the oldest frames.
            len: longest.next_multiple_of(STEP) + STEP,
            head: 0,
            age: 0,
        }
    }

    /// One line for each of `longest`, one after another from `start`.
    pub const fn row<const N: usize>(mut start: usize, longest: [usize; N]) -> [Self; N] {
        let (mut lines, mut index) = ([Self::new(0, 0); N], 0);
        while index < N {
            lines[index] = Self::new(start, longest[index]);
            start = lines[index].end();
            index += 1;
        }
        lines
    }

    /// Where its memory ends.
    pub const fn end(&self) -> usize {
        self.start + self.len + STEP
    }

    /// The signal `delay` frames ago, from index 0 on. The delay is at least the span's length.
    #[inline(always)]
    pub fn tap<'a>(&self, memory: &'a mut [f32], delay: usize) -> &'a [f32; STEP] {
        let window = self.window(memory, self.behind(delay));
        if delay > self.age {
            window[..(delay - self.age).min(STEP)].fill(0.0);
        }
        window
    }

    /// Copies the [`tap`](Self::tap) to `out`.
    #[inline(always)]
    pub fn read<L: Lanes>(&self, memory: &mut [f32], delay: usize, out: &mut Channel, span: Span) {
        let tap = self.tap(memory, delay);
        for frame in span.vectors::<L>() {
            L::load(&tap[frame..]).store(&mut out[frame..]);
        }
    }

    /// Adds a block to the line.
    #[inline(always)]
    pub fn write<L: Lanes>(&mut self, memory: &mut [f32], from: &Channel, span: Span) {
        let window = self.window(memory, self.head);
        for frame in span.vectors::<L>() {
            flushed(L::load(&from[frame..])).store(&mut window[frame..]);
        }
        let end = self.head + span.len();
        if self.head < STEP || end >= self.len {
            self.join_ends(memory, end);
        } else {
            self.head = end;
        }
        self.age = (self.age + span.len()).min(self.len);
    }

    /// Makes both copies of the first step agree on the frames from the head to `end`.
    #[cold]
    fn join_ends(&mut self, memory: &mut [f32], end: usize) {
        let ring = &mut memory[self.start..self.end()];
        if self.head < STEP {
            ring.copy_within(self.head..end.min(STEP), self.len + self.head);
            self.head = end;
        } else {
            ring.copy_within(self.len..end, 0);
            self.head = end - self.len;
        }
    }

    #[inline(always)]
    fn behind(&self, delay: usize) -> usize {
        match self.head.checked_sub(delay) {
            Some(place) => place,
            None => self.head + self.len - delay,
        }
    }

    #[inline(always)]
    fn window<'a>(&self, memory: &'a mut [f32], place: usize) -> &'a mut [f32; STEP] {
        memory[self.start + place..]
            .first_chunk_mut()
            .expect("the line lies within the lent memory")
    }
}

/// The delays of `N` taps, which change together by a crossfade, and so without a bend in pitch.
#[derive(Clone, Copy, Debug)]
pub struct Delays<const N: usize> {
    old: [usize; N],
    current: [usize; N],
    /// Waits for the crossfade to end.
    wanted: [usize; N],
    crossfade: Fade,
}

impl<const N: usize> Delays<N> {
    pub fn new(delays: [usize; N]) -> Self {
        Self {
            old: delays,
            current: delays,
            wanted: delays,
            crossfade: Fade::new(true),
        }
    }

    pub fn set(&mut self, delays: [usize; N]) {
        self.wanted = delays;
        if self.crossfade.is_still() && delays != self.current {
            (self.old, self.current) = (self.current, delays);
            self.crossfade = Fade::new(false);
            self.crossfade.set(true);
        }
    }

    /// The shortest that tap `index` is read at in this block.
    #[inline(always)]
    pub fn shortest(&self, index: usize) -> usize {
        self.current[index].min(self.old[index])
    }

    /// The longest that tap `index` is, or is about to be.
    pub fn longest(&self, index: usize) -> usize {
        self.current[index]
            .max(self.old[index])
            .max(self.wanted[index])
    }

    /// Copies tap `index` of `line` to `out`. The line is `lead` frames ahead of the block's start.
    #[inline(always)]
    pub fn read<L: Lanes>(
        &self,
        (index, lead): (usize, usize),
        line: &Line,
        memory: &mut [f32],
        out: &mut Channel,
        span: Span,
    ) {
        line.read::<L>(memory, self.current[index] + lead, out, span);
        if !self.crossfade.is_still() && self.old[index] != self.current[index] {
            let old = line.tap(memory, self.old[index] + lead);
            for frame in span.vectors::<L>() {
                let (old, new) = (L::load(&old[frame..]), L::load(&out[frame..]));
                between(old, new, self.crossfade.at(frame)).store(&mut out[frame..]);
            }
        }
    }

    /// Moves on to the next block.
    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        if !self.crossfade.is_still() {
            self.crossfade.advance(span);
            if self.crossfade.is_still() {
                self.old = self.current;
                self.set(self.wanted);
            }
        }
    }
}

/// Schroeder's all-pass. `looped` comes in as its line's output, and leaves as the line's input.
#[inline(always)]
pub fn diffuse<L: Lanes>(signal: &mut [f32], looped: &mut Channel, gain: f32, span: Span) {
    for frame in span.vectors::<L>() {
        let delayed = L::load(&looped[frame..]);
        let stored = delayed.mul_add(L::splat(-gain), L::load(&signal[frame..]));
        stored.store(&mut looped[frame..]);
        stored
            .mul_add(L::splat(gain), delayed)
            .store(&mut signal[frame..]);
    }
}
