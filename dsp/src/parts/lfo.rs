//! The phase of a low-frequency oscillator.

use stomprack_simd::Lanes;

use crate::RATE;
use crate::block::Span;
use crate::glide::LANE_INDEX;

const TURN: f32 = 4_294_967_296.0;

/// A phase that is counted in integers from step to step, so it never drifts.
#[derive(Clone, Copy, Debug)]
pub struct Lfo {
    /// At the start of this step, in 2⁻³² turns.
    phase: u32,
    /// Turns a frame, in this step and from the next.
    pace: f32,
    next_pace: f32,
    /// The frames of this step that are past.
    elapsed: f32,
}

impl Lfo {
    /// At phase 0. A negative rate runs backward.
    pub fn new(hertz: f32) -> Self {
        let pace = hertz / RATE as f32;
        Self {
            phase: 0,
            pace,
            next_pace: pace,
            elapsed: 0.0,
        }
    }

    /// Changes the rate, from the next step on.
    pub fn set(&mut self, hertz: f32) {
        self.next_pace = hertz / RATE as f32;
    }

    /// The phases from `frame` of the current block on, in turns. They are not wrapped.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, frame: usize) -> L {
        let frames = L::load(&LANE_INDEX[frame..]) + L::splat(self.elapsed + 1.0);
        frames.mul_add(
            L::splat(self.pace),
            L::splat(self.phase as i32 as f32 / TURN),
        )
    }

    /// Moves on to the next block.
    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        self.elapsed += span.len() as f32;
        if span.ends_step() {
            // One step is less than half a turn up to 375 Hz.
            let moved = self.pace * self.elapsed * TURN;
            self.phase = self.phase.wrapping_add_signed(moved as i32);
            (self.pace, self.elapsed) = (self.next_pace, 0.0);
        }
    }
}
