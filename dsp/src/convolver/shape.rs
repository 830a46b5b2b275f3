//! The size of one stage, and the pace of its work.

use super::TICK;
use super::fft::ROW;

// Cortex-M7 instructions, as counted in QEMU.
pub const BUTTERFLY: usize = 23;
const TWO_PRODUCTS: usize = 19;
/// A run of equal partitions.
#[derive(Clone, Copy)]
pub struct Shape {
    pub block: usize,
    pub partitions: usize,
}

impl Shape {
    /// A block takes its own length to come in, and its work is spread over as long again.
    pub fn first_tap(self) -> usize {
        2 * self.block - TICK
    }

    /// The ticks in a block, which are also the chunks in a buffer and the steps in a pass.
    pub fn ticks(self) -> usize {
        self.block / TICK
    }

    /// The passes of one transform.
    pub fn passes(self) -> usize {
        self.block.ilog2() as usize
    }

    /// The rows of a spectrum.
    pub fn rows(self) -> usize {
        self.block / ROW
    }

    /// The instructions for one bin's products. Moving it in and out costs as much as one more.
    pub fn product(self) -> usize {
        (TWO_PRODUCTS * (self.partitions + 1)).div_ceil(2)
    }

    /// The steps of a block's work (forward butterflies, products, inverse butterflies) that are
    /// due once `ticks` ticks have passed.
    pub fn steps_due(self, ticks: usize) -> usize {
        let butterflies = self.passes() * self.ticks();
        let product = self.product();
        let mut budget = ticks * 2 * (BUTTERFLY * self.passes() + product);
        let phases = [
            (butterflies, BUTTERFLY),
            (self.rows(), product),
            (butterflies, BUTTERFLY),
        ];
        let mut due = 0;
        for (steps, weight) in phases {
            if budget < steps * weight {
                return due + (budget + weight / 2) / weight;
            }
            budget -= steps * weight;
            due += steps;
        }
        due
    }
}
