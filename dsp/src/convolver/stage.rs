//! Uniformly partitioned overlap-save, with each block's work spread over the next block.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::swap;
use core::ops::Range;

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::fft::{Butterflies, Chunk, ROW, Row, Twiddles, row, row_mut};
use super::shape::Shape;
use super::{TICK, flush};

/// Smaller values in a response's spectrum are dropped, so that no product is subnormal.
const LEAST_BIN: f32 = 1e-15;

/// Plays the taps of one [`Shape`].
#[derive(Clone)]
pub struct Stage {
    shape: Shape,
    /// The partitions' spectra: each row, for every partition in turn.
    response: Vec<Row>,
    /// The spectra of past input, laid out likewise. Each row's run is a ring.
    history: Vec<Row>,
    newest: usize,
    /// The latest block of input.
    recent: Vec<[f32; TICK]>,
    /// The block that is coming in (imaginary) and the one before it (real).
    incoming: Vec<Chunk>,
    work: Vec<Chunk>,
    spare: Vec<Chunk>,
    /// The block that is going out, in the imaginary part.
    outgoing: Vec<Chunk>,
    /// How far the work on `work` has come.
    ticks: usize,
    steps: usize,
}

impl Stage {
    /// A silent stage for its part of `taps`, times `gain`.
    pub fn new(shape: Shape, taps: &[f32], gain: f32, twiddles: &Twiddles, width: Width) -> Self {
        let buffer = || vec![Chunk::default(); shape.ticks()];
        let spectra = || vec![Row::default(); shape.rows() * shape.partitions];
        let mut stage = Self {
            shape,
            response: spectra(),
            history: spectra(),
            newest: 0,
            recent: vec![[0.0; TICK]; shape.ticks()],
            incoming: buffer(),
            work: buffer(),
            spare: buffer(),
            outgoing: buffer(),
            ticks: 0,
            steps: 0,
        };
        // The inverse transform gains the block's size.
        let gain = gain / shape.block as f32;
        let partitions = taps[shape.first_tap()..].chunks(shape.block);
        for (partition, taps) in partitions.take(shape.partitions).enumerate() {
            stage.work.fill(Chunk::default());
            for (index, tap) in taps.iter().enumerate() {
                row_mut(&mut stage.work, index / ROW).0[index % ROW] = flush(tap * gain, LEAST_BIN);
            }
            for pass in 0..shape.passes() {
                stage.butterflies::<false>(twiddles.of_pass(pass), 0..shape.ticks(), width);
            }
            for index in 0..shape.rows() {
                let (real, imaginary) = row(&stage.work, index);
                stage.response[index * shape.partitions + partition] = Row {
                    real: real.map(|value| flush(value, LEAST_BIN)),
                    imaginary: imaginary.map(|value| flush(value, LEAST_BIN)),
                };
            }
        }
        stage
    }

    /// Forgets all input. `work` and `spare` are written before they are next read.
    pub fn reset(&mut self) {
        self.history.fill(Row::default());
        self.recent.fill([0.0; TICK]);
        self.incoming.fill(Chunk::default());
        self.outgoing.fill(Chunk::default());
        self.newest = 0;
        self.ticks = 0;
        self.steps = 0;
    }

    /// Takes the tick of input that has just ended, and gives its share of the next tick's output.
    pub fn tick(&mut self, input: &[f32; TICK], twiddles: &Twiddles, width: Width) -> &[f32] {
        let last = self.shape.ticks() - 1;
        let place = (self.ticks + last) & last;
        let Chunk { real, imaginary } = &mut self.incoming[place];
        real.as_flattened_mut().copy_from_slice(&self.recent[place]);
        imaginary.as_flattened_mut().copy_from_slice(input);
        self.recent[place] = *input;
        if self.ticks == 0 {
            swap(&mut self.incoming, &mut self.work);
            self.newest = self
                .newest
                .checked_sub(1)
                .unwrap_or(self.shape.partitions - 1);
        }
        self.ticks += 1;
        self.work_until(self.shape.steps_due(self.ticks), twiddles, width);
        if self.ticks > last {
            swap(&mut self.work, &mut self.outgoing);
            (self.ticks, self.steps) = (0, 0);
        }
        self.outgoing[self.ticks].imaginary.as_flattened()
    }

    fn work_until(&mut self, due: usize, twiddles: &Twiddles, width: Width) {
        let (per_pass, passes) = (self.shape.ticks(), self.shape.passes());
        while self.steps < due {
            // The products count as two passes, since a chunk has two rows.
            let (pass, start) = (self.steps >> per_pass.ilog2(), self.steps & (per_pass - 1));
            let steps = start..per_pass.min(start + due - self.steps);
            self.steps += steps.len();
            if pass < passes {
                self.butterflies::<false>(twiddles.of_pass(pass), steps, width);
            } else if pass < passes + 2 {
                let first = (pass - passes) * per_pass;
                let rows = first + steps.start..first + steps.end;
                width.run(Products { stage: self, rows });
            } else {
                self.butterflies::<true>(twiddles.of_pass(2 * passes + 1 - pass), steps, width);
            }
        }
    }

    #[inline(always)]
    fn butterflies<const INVERSE: bool>(
        &mut self,
        twiddles: &[Row],
        steps: Range<usize>,
        width: Width,
    ) where
        for<'a> Butterflies<'a, INVERSE>: Kernel,
    {
        let ends_pass = steps.end == self.work.len();
        width.run(Butterflies::<INVERSE> {
            from: &self.work,
            to: &mut self.spare,
            twiddles,
            steps,
        });
        if ends_pass {
            swap(&mut self.work, &mut self.spare);
        }
    }
}

/// Moves rows of the new input's spectrum into the history, and puts the output's in their place.
struct Products<'a> {
    stage: &'a mut Stage,
    rows: Range<usize>,
}

/// The most vectors whose four sums each stay in registers.
const TILE: usize = 4;

impl Kernel for Products<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { stage, rows } = self;
        let (partitions, lanes) = (stage.shape.partitions, S::Wide::LEN);
        for index in rows {
            let (real, imaginary) = row_mut(&mut stage.work, index);
            let history = &mut stage.history[index * partitions..][..partitions];
            let (older, newer) = history.split_at_mut(stage.newest);
            let response = &stage.response[index * partitions..][..partitions];
            let (early, late) = response.split_at(newer.len());
            let vectors = TILE.min(ROW / lanes);
            for tile in 0..ROW / (vectors * lanes) {
                let first = tile * vectors * lanes;
                let mut sums = [[S::Wide::splat(0.0); 4]; TILE];
                for (vector, sums) in sums[..vectors].iter_mut().enumerate() {
                    let lane = first + vector * lanes;
                    let (a, b) = (
                        S::Wide::load(&real[lane..]),
                        S::Wide::load(&imaginary[lane..]),
                    );
                    let (c, d) = early[0].load::<S::Wide>(lane);
                    a.store(&mut newer[0].real[lane..]);
                    b.store(&mut newer[0].imaginary[lane..]);
                    *sums = [a * c, b * d, a * d, b * c];
                }
                accumulate(&mut sums, &newer[1..], &early[1..], first);
                accumulate(&mut sums, older, late, first);
                for (vector, sums) in sums[..vectors].iter().enumerate() {
                    (sums[0] - sums[1]).store(&mut real[first + vector * lanes..]);
                    (sums[2] + sums[3]).store(&mut imaginary[first + vector * lanes..]);
                }
            }
        }
    }
}

#[inline(always)]
fn accumulate<V: Lanes>(
    sums: &mut [[V; 4]; TILE],
    inputs: &[Row],
    responses: &[Row],
    first: usize,
) {
    for (input, response) in inputs.iter().zip(responses) {
        for (vector, sums) in sums[..TILE.min(ROW / V::LEN)].iter_mut().enumerate() {
            let lane = first + vector * V::LEN;
            let ((a, b), (c, d)) = (input.load::<V>(lane), response.load::<V>(lane));
            *sums = [
                a.mul_add(c, sums[0]),
                b.mul_add(d, sums[1]),
                a.mul_add(d, sums[2]),
                b.mul_add(c, sums[3]),
            ];
        }
    }
}
