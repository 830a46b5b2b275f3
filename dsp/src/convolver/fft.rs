//! A complex FFT that can be stopped after any 16 butterflies.
//!
//! A transform of size B evaluates a polynomial at the roots of x^B − i. A real signal of 2B
//! samples goes in as `first half + i · second half`, and products of spectra are then
//! convolutions whose second half is free of wrap-around. So there is no real-to-complex step, and
//! the bins need no reordering. All passes have the same shape (Pease's constant geometry).
//!
//! `realfft` is not used: it needs `std`, cannot pause, and its bits depend on the processor.

use alloc::vec::Vec;
use core::f64::consts::TAU;
use core::ops::Range;

use stomprack_simd::{Kernel, Lanes, Simd};

/// Values that are worked on together. Every vector width divides it.
pub const ROW: usize = 16;

/// One row of complex numbers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Row {
    pub real: [f32; ROW],
    pub imaginary: [f32; ROW],
}

impl Row {
    /// The real and imaginary parts from `lane` on.
    #[inline(always)]
    pub fn load<V: Lanes>(&self, lane: usize) -> (V, V) {
        (
            V::load(&self.real[lane..]),
            V::load(&self.imaginary[lane..]),
        )
    }
}

/// Two rows of complex numbers, each part contiguous: what one row of butterflies makes.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Chunk {
    pub real: [[f32; ROW]; 2],
    pub imaginary: [[f32; ROW]; 2],
}

/// The real and imaginary parts of a buffer's row.
#[inline(always)]
pub fn row(buffer: &[Chunk], index: usize) -> (&[f32; ROW], &[f32; ROW]) {
    let chunk = &buffer[index / 2];
    (&chunk.real[index % 2], &chunk.imaginary[index % 2])
}

/// As [`row`], to write.
#[inline(always)]
pub fn row_mut(buffer: &mut [Chunk], index: usize) -> (&mut [f32; ROW], &mut [f32; ROW]) {
    let chunk = &mut buffer[index / 2];
    (&mut chunk.real[index % 2], &mut chunk.imaginary[index % 2])
}

/// The butterflies' factors. Those of a pass do not depend on the transform's size.
#[derive(Clone)]
pub struct Twiddles(Vec<Row>);

impl Twiddles {
    /// For transforms of up to `size` points.
    pub fn new(size: usize) -> Self {
        let mut rows = Vec::with_capacity(Self::rows(size));
        for pass in 0..size.ilog2() {
            let groups = 1usize << pass;
            for first in (0..groups).step_by(ROW) {
                let mut row = Row::default();
                for lane in 0..ROW {
                    let group = ((first + lane) % groups) as u32;
                    let reversed = group.reverse_bits().unbounded_shr(32 - pass);
                    let turns = (0.25 + f64::from(reversed)) / (2 * groups) as f64;
                    let (sin, cos) = libm::sincos(TAU * turns);
                    (row.real[lane], row.imaginary[lane]) = (cos as f32, sin as f32);
                }
                rows.push(row);
            }
        }
        Self(rows)
    }

    /// How many rows serve transforms of up to `size` points.
    pub fn rows(size: usize) -> usize {
        size.min(ROW).ilog2() as usize + (size / ROW).saturating_sub(1)
    }

    /// A power of two of rows, to be repeated across the pass.
    pub fn of_pass(&self, pass: usize) -> &[Row] {
        &self.0[Self::rows(1 << pass)..][..(1usize << pass).div_ceil(ROW)]
    }
}

/// Some of one pass. Passes count up going forward, and down for the inverse, which gains 2 in each.
pub struct Butterflies<'a, const INVERSE: bool> {
    pub from: &'a [Chunk],
    pub to: &'a mut [Chunk],
    pub twiddles: &'a [Row],
    /// A whole pass has a step for each chunk.
    pub steps: Range<usize>,
}

impl Kernel for Butterflies<'_, false> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let load = S::Wide::load;
        for step in self.steps {
            let twiddle = &self.twiddles[step & (self.twiddles.len() - 1)];
            let (low, high) = (row(self.from, step), row(self.from, step + self.from.len()));
            let Chunk { real, imaginary } = &mut self.to[step];
            let (real, imaginary) = (real.as_flattened_mut(), imaginary.as_flattened_mut());
            unrolled!(for vector in 0..ROW / S::Wide::LEN => {
                let lane = vector * S::Wide::LEN;
                let (cos, sin) = twiddle.load::<S::Wide>(lane);
                let (x, y) = (load(&high.0[lane..]), load(&high.1[lane..]));
                let turned = (x * cos - y * sin, x.mul_add(sin, y * cos));
                let (x, y) = (load(&low.0[lane..]), load(&low.1[lane..]));
                interleave(x + turned.0, x - turned.0, &mut real[2 * lane..]);
                interleave(y + turned.1, y - turned.1, &mut imaginary[2 * lane..]);
            });
        }
    }
}

impl Kernel for Butterflies<'_, true> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        for step in self.steps {
            let twiddle = &self.twiddles[step & (self.twiddles.len() - 1)];
            let Chunk { real, imaginary } = &self.from[step];
            let (real, imaginary) = (real.as_flattened(), imaginary.as_flattened());
            let (low, high) = match self.to {
                [
                    Chunk {
                        real: [a, c],
                        imaginary: [b, d],
                    },
                ] => ((a, b), (c, d)),
                _ => {
                    let (low, high) = self.to.split_at_mut(self.from.len() / 2);
                    (row_mut(low, step), row_mut(high, step))
                }
            };
            unrolled!(for vector in 0..ROW / S::Wide::LEN => {
                let lane = vector * S::Wide::LEN;
                let (cos, sin) = twiddle.load::<S::Wide>(lane);
                let x = separate::<S::Wide>(&real[2 * lane..]);
                let y = separate::<S::Wide>(&imaginary[2 * lane..]);
                (x.0 + x.1).store(&mut low.0[lane..]);
                (y.0 + y.1).store(&mut low.1[lane..]);
                let (x, y) = (x.0 - x.1, y.0 - y.1);
                x.mul_add(cos, y * sin).store(&mut high.0[lane..]);
                (y * cos - x * sin).store(&mut high.1[lane..]);
            });
        }
    }
}

/// The compiler turns these copies into shuffles.
#[inline(always)]
fn interleave<V: Lanes>(even: V, odd: V, to: &mut [f32]) {
    let (mut evens, mut odds) = ([0.0; ROW], [0.0; ROW]);
    even.store(&mut evens);
    odd.store(&mut odds);
    let mut both = [0.0; 2 * ROW];
    for lane in 0..V::LEN {
        (both[2 * lane], both[2 * lane + 1]) = (evens[lane], odds[lane]);
    }
    V::load(&both).store(to);
    V::load(&both[V::LEN..]).store(&mut to[V::LEN..]);
}

#[inline(always)]
fn separate<V: Lanes>(from: &[f32]) -> (V, V) {
    let mut both = [0.0; 2 * ROW];
    V::load(from).store(&mut both);
    V::load(&from[V::LEN..]).store(&mut both[V::LEN..]);
    let (mut evens, mut odds) = ([0.0; ROW], [0.0; ROW]);
    for lane in 0..V::LEN {
        (evens[lane], odds[lane]) = (both[2 * lane], both[2 * lane + 1]);
    }
    (V::load(&evens), V::load(&odds))
}
