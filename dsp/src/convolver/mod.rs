//! Cabinets: impulse responses, and a convolver that plays them with no latency.
//!
//! The first 32 taps are a direct filter. The rest are FFT partitions that grow along the
//! response, whose work is done in even shares every 32 frames, counted from the first frame.

/// A `for` loop of up to 16 turns, written out. The compiler will not unroll one that holds the
/// Cortex-M7's fused multiply-add, which is inline assembly, and the pedal then takes a fifth longer.
macro_rules! unrolled {
    (for $index:ident in 0..$count:expr => $body:block) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($index:ident, $count:expr, $body:block, $($turn:literal)*) => {$(
        let $index: usize = $turn;
        if $index < $count $body
    )*};
}

mod factory;
mod fft;
mod head;
mod ir;
mod level;
mod plan;
mod shape;
mod stage;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use stomprack_simd::Width;

use crate::Engine;
use fft::Twiddles;
use head::{Head, Play};
use stage::Stage;

pub use factory::{FACTORY, FactoryCabinet};
pub use ir::{Ir, IrError, MAX_TAPS, PEDAL_TAPS};
pub use plan::{cost, memory};

/// The head's length, and the frames from one share of the partitions' work to the next.
const TICK: usize = 2 * fft::ROW;

/// Convolves a signal with a response, at whatever rate the two share.
///
/// ```
/// use stomprack_dsp::{Engine, convolver::Convolver};
///
/// let mut samples = [1.0, 0.0, 2.0, 0.0];
/// Convolver::new(&[1.0, 0.5], 1.0).process(&mut samples);
/// assert_eq!(samples, [1.0, 0.5, 2.0, 1.0]);
/// ```
#[derive(Clone)]
pub struct Convolver {
    head: Head,
    stages: Vec<Stage>,
    twiddles: Twiddles,
    tail: u32,
    width: Width,
}

impl Convolver {
    /// Prepares finite `taps`, times `gain`. This allocates [`memory`] bytes.
    pub fn new(taps: &[f32], gain: f32) -> Self {
        Self::with_width(taps, gain, Width::best())
    }

    /// As [`new`](Self::new), on a given instruction set. All give the same bits.
    pub fn with_width(taps: &[f32], gain: f32, width: Width) -> Self {
        let twiddles = Twiddles::new(plan::largest_block(taps.len()));
        let shapes = plan::stages(taps.len());
        let mut stages = Vec::with_capacity(shapes.clone().count());
        stages.extend(shapes.map(|shape| Stage::new(shape, taps, gain, &twiddles, width)));
        Self {
            head: Head::new(taps, gain),
            stages,
            twiddles,
            tail: taps.len().saturating_sub(1) as u32,
            width,
        }
    }

    fn tick(&mut self) {
        let input = self.head.turn();
        for stage in &mut self.stages {
            let share = stage.tick(&input, &self.twiddles, self.width);
            for (sum, share) in self.head.rest.iter_mut().zip(&share[..TICK]) {
                *sum += share;
            }
        }
    }
}

impl Engine for Convolver {
    fn process(&mut self, mut samples: &mut [f32]) {
        while !samples.is_empty() {
            let (piece, later) = samples.split_at_mut(samples.len().min(self.head.room()));
            self.width.run(Play(&mut self.head, piece));
            if self.head.room() == 0 {
                self.tick();
            }
            samples = later;
        }
    }

    fn tail(&self) -> u32 {
        self.tail
    }

    fn reset(&mut self) -> bool {
        self.head.reset();
        self.stages.iter_mut().for_each(Stage::reset);
        true
    }
}

/// `value`, or 0 if it is smaller than `least`.
fn flush(value: f32, least: f32) -> f32 {
    if value.abs() < least { 0.0 } else { value }
}
