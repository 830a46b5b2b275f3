//! The steps that treat each sample by itself.

use core::mem;

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::Buffer;
use crate::{Activation, Operator};

/// What to do, and to which buffers.
#[derive(Clone, Debug)]
pub enum Operation {
    Clear,
    /// From a buffer, starting at a channel.
    Copy(usize, usize),
    Activate(usize, Activation),
    Combine(usize, Operator, usize),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub operation: Operation,
    pub target: usize,
}

impl Step {
    pub fn run(&self, width: Width, buffers: &mut [Buffer], frames: usize) {
        let mut target = mem::take(&mut buffers[self.target]);
        width.run(Pass {
            operation: &self.operation,
            buffers,
            target: &mut target,
            frames,
        });
        buffers[self.target] = target;
    }
}

struct Pass<'a> {
    operation: &'a Operation,
    buffers: &'a [Buffer],
    target: &'a mut Buffer,
    frames: usize,
}

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let lanes = S::Wide::LEN;
        let frames = self.frames.next_multiple_of(lanes);
        for channel in 0..self.target.channels {
            let row = &mut self.target.row_mut(channel)[..frames];
            let source =
                |buffer: usize, first| &self.buffers[buffer].row(first + channel)[..frames];
            match *self.operation {
                Operation::Clear => row.fill(0.0),
                Operation::Copy(buffer, first) => row.copy_from_slice(source(buffer, first)),
                Operation::Activate(buffer, ref activation) => {
                    let from = source(buffer, 0).chunks_exact(lanes);
                    for (to, from) in row.chunks_exact_mut(lanes).zip(from) {
                        activation.apply(S::Wide::load(from), channel).store(to);
                    }
                }
                Operation::Combine(left, operator, right) => {
                    let pairs = source(left, 0).iter().zip(source(right, 0));
                    for (to, (left, right)) in row.iter_mut().zip(pairs) {
                        *to = match operator {
                            Operator::Add => left + right,
                            Operator::Subtract => left - right,
                            Operator::Multiply => left * right,
                        };
                    }
                }
            }
        }
    }
}
