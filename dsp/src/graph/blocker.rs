//! The filter that takes DC out of each slot's output.

use stomprack_simd::{Lanes, Simd, Stereo};

use crate::block::{Block, Span, restore, save};
use crate::{RATE, Voicing};

/// `y = x − x₁ + R·y₁`, with `y₁` written out once more so that two frames are under way at a time.
pub struct DcBlocker {
    pole: f32,
    /// The last input, its rise from the one before, and the last two outputs, left and right.
    states: [[f32; 2]; 4],
}

impl DcBlocker {
    pub fn new(voicing: Voicing) -> Self {
        Self {
            pole: match voicing {
                Voicing::Stock => 0.995,
                Voicing::Studio => 1.0 - core::f32::consts::TAU * 3.0 / RATE as f32,
            },
            states: [[0.0; 2]; 4],
        }
    }

    pub fn last_outputs(&self) -> [f32; 2] {
        self.states[2]
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, block: &mut Block, span: Span) {
        let (pole, square) = (
            S::Pair::splat(self.pole),
            S::Pair::splat(self.pole * self.pole),
        );
        let mut done = 0;
        if const { S::Wide::LEN > 1 } {
            done = span.len() & !1;
            self.two_at_a_time(block, done, pole, square);
        }
        let mut states = restore::<S::Pair, 4>(&self.states);
        for frame in done..span.len() {
            let ([last_input, last_rise, last, older], input) = (states, block.pair::<S>(frame));
            let rise = input - last_input;
            let output = older.mul_add(square, last_rise.mul_add(pole, rise));
            block.set_pair(frame, output);
            states = [input, rise, output, last];
        }
        save(&states, &mut self.states, span);
    }

    /// The same sums for an even number of `frames`. Here a pair is two frames of one channel,
    /// which take one load and one store.
    #[inline(always)]
    fn two_at_a_time<P: Stereo>(&mut self, block: &mut Block, frames: usize, pole: P, square: P) {
        let mut sides = [[pole; 3]; 2];
        for (side, pairs) in sides.iter_mut().enumerate() {
            let [input, rise, last, older] = self.states.map(|state| state[side]);
            *pairs = [P::splat(input), P::splat(rise), P::new(older, last)];
        }
        for frame in (0..frames / 2).map(|pair| 2 * pair) {
            for (pairs, channel) in sides.iter_mut().zip(block.channels()) {
                let ([inputs, rises, outputs], input) = (*pairs, P::load(&channel[frame..]));
                let rise = input - P::new(inputs.get().1, input.first());
                let last_rise = P::new(rises.get().1, rise.first());
                let output = outputs.mul_add(square, last_rise.mul_add(pole, rise));
                output.store(&mut channel[frame..]);
                *pairs = [input, rise, output];
            }
        }
        for (side, [inputs, rises, outputs]) in sides.into_iter().enumerate() {
            let values = [
                inputs.get().1,
                rises.get().1,
                outputs.get().1,
                outputs.first(),
            ];
            for (state, value) in self.states.iter_mut().zip(values) {
                state[side] = value;
            }
        }
    }
}
