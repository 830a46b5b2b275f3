//! The Audio EQ Cookbook's second-order filters, in a form that suits single precision.
//!
//! The poles are those of a Chamberlin state-variable filter, with its two coefficients chosen to
//! land exactly on the cookbook's. Unlike a direct form it stays accurate at 20 Hz. Its stable
//! coefficients form a convex set, so they can glide.

use stomprack_simd::{Lanes, Simd};

use super::math::{RADIANS_A_HERTZ, gain};
use crate::block::{Block, Span, save};
use crate::glide::Glides;

/// The coefficients of one filter: pace, retention, and the gains of the input, band and lows.
#[derive(Clone, Copy, Debug)]
pub struct Design([f32; 5]);

impl Design {
    pub fn peak(hertz: f32, q: f32, decibels: f32) -> Self {
        let a = gain(decibels / 2.0);
        let k = 1.0 / (q * a);
        Self::new(warp(hertz), k, [1.0, k * (a * a - 1.0), 0.0])
    }

    pub fn low_shelf(hertz: f32, q: f32, decibels: f32) -> Self {
        let (a, k) = (gain(decibels / 2.0), 1.0 / q);
        Self::new(
            warp(hertz) / libm::sqrtf(a),
            k,
            [1.0, k * (a - 1.0), a * a - 1.0],
        )
    }

    pub fn high_shelf(hertz: f32, q: f32, decibels: f32) -> Self {
        let (a, k) = (gain(decibels / 2.0), 1.0 / q);
        Self::new(
            warp(hertz) * libm::sqrtf(a),
            k,
            [a * a, k * (1.0 - a) * a, 1.0 - a * a],
        )
    }

    pub fn low_pass(hertz: f32, q: f32) -> Self {
        Self::new(warp(hertz), 1.0 / q, [0.0, 0.0, 1.0])
    }

    pub fn high_pass(hertz: f32, q: f32) -> Self {
        Self::new(warp(hertz), 1.0 / q, [1.0, -1.0 / q, -1.0])
    }

    /// The bilinear transform of `input + (band·s + low) / (s² + k·s + 1)`, with `s` scaled by `g`.
    fn new(g: f32, k: f32, [input, band, low]: [f32; 3]) -> Self {
        let norm = 1.0 / (1.0 + g * (g + k));
        let (root, low) = (libm::sqrtf(norm), low / (1.0 + g * g));
        let leak = low * g * g;
        let (pace, band) = (2.0 * g * root, (band - leak * k) * root / 2.0);
        Self([pace, 1.0 - 2.0 * g * k * norm, input + leak, band, low])
    }

    /// The gain at `hertz`, in decibels.
    pub fn response(&self, hertz: f32) -> f32 {
        let [pace, keep, input, band, low] = self.0.map(f64::from);
        let (sin, cos) = libm::sincos(f64::from(hertz * RADIANS_A_HERTZ));
        let below = ((1.0 + keep) * (cos - 1.0) + pace * pace, (1.0 - keep) * sin);
        let above = (
            input * below.0 + low * pace * pace,
            input * below.1 + band * 2.0 * pace * sin,
        );
        (20.0 * libm::log10(libm::hypot(above.0, above.1) / libm::hypot(below.0, below.1))) as f32
    }
}

fn warp(hertz: f32) -> f32 {
    libm::tanf(hertz * RADIANS_A_HERTZ / 2.0)
}

/// `N` filters in series. If `PEAKS`, all are [`Design::peak`]s, which take less work.
#[derive(Clone, Copy, Debug)]
pub struct Cascade<const N: usize, const PEAKS: bool> {
    coefficients: [Glides<5>; N],
    /// The band and the lows of each filter, left and right.
    states: [[[f32; 2]; 2]; N],
}

impl<const N: usize, const PEAKS: bool> Cascade<N, PEAKS> {
    pub fn new(designs: [Design; N]) -> Self {
        Self {
            coefficients: designs.map(|design| Glides::new(design.0)),
            states: [[[0.0; 2]; 2]; N],
        }
    }

    /// Glides filter `index` to `design`.
    pub fn set(&mut self, index: usize, design: Design) {
        self.coefficients[index].set(design.0);
    }

    /// Glides every filter.
    pub fn set_all(&mut self, designs: [Design; N]) {
        for (index, design) in designs.into_iter().enumerate() {
            self.set(index, design);
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, block: &mut Block, span: Span) {
        self.run::<S, S::Pair>(block, span);
    }

    /// Filters the left channel only.
    #[inline(always)]
    pub fn process_left<S: Simd>(&mut self, block: &mut Block, span: Span) {
        self.run::<S, S::One>(block, span);
    }

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(&mut self, block: &mut Block, span: Span) {
        let zero = L::splat(0.0);
        let (mut states, mut coefficients) = ([[zero; 2]; N], [[zero; 5]; N]);
        for index in 0..N {
            states[index] = [
                L::load(&self.states[index][0]),
                L::load(&self.states[index][1]),
            ];
            for (lanes, glide) in coefficients[index]
                .iter_mut()
                .zip(&*self.coefficients[index])
            {
                *lanes = L::splat(glide.target());
            }
        }
        if self.coefficients.iter().all(Glides::is_still) {
            for frame in 0..span.len() {
                Self::tick::<S, L>(block, frame, &coefficients, &mut states);
            }
        } else {
            for frame in 0..span.len() {
                for (lanes, glides) in coefficients.iter_mut().zip(&self.coefficients) {
                    if !glides.is_still() {
                        for (lanes, glide) in lanes.iter_mut().zip(&**glides) {
                            *lanes = glide.one::<S, L>(frame);
                        }
                    }
                }
                Self::tick::<S, L>(block, frame, &coefficients, &mut states);
            }
            for glides in &mut self.coefficients {
                glides.advance(span);
            }
        }
        save(states.as_flattened(), self.states.as_flattened_mut(), span);
    }

    #[inline(always)]
    fn tick<S: Simd, L: Lanes>(
        block: &mut Block,
        frame: usize,
        coefficients: &[[L; 5]; N],
        states: &mut [[L; 2]; N],
    ) {
        let mut pair = [0.0; 2];
        block.pair::<S>(frame).store(&mut pair);
        let mut signal = L::load(&pair);
        for index in 0..N {
            let [pace, keep, input_gain, band_gain, low_gain] = coefficients[index];
            let [old_band, low] = states[index];
            let low = pace.mul_add(old_band, low);
            // Only the last step waits for the filter before this one.
            let ringing = (L::splat(0.0) - pace).mul_add(low, keep * old_band);
            let band = pace.mul_add(signal, ringing);
            let mut past = (ringing + old_band) * band_gain;
            if !PEAKS {
                past = low.mul_add(low_gain, past);
            }
            signal = signal.mul_add(pace.mul_add(band_gain, input_gain), past);
            states[index] = [band, low];
        }
        signal.store(&mut pair);
        block.left[frame] = pair[0];
        if L::LEN == 2 {
            block.right[frame] = pair[1];
        }
    }
}
