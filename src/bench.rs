//! Times a process on one thread.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Short enough that some passes go undisturbed on a busy machine.
const PASS_FRAMES: usize = 16_384;
const WARM_UP_PASSES: usize = 3;
const LEAST_PASSES: usize = 5;
const TIME: Duration = Duration::from_secs(1);

pub struct Timing {
    /// In the fastest pass.
    pub ns_per_frame: f64,
    /// The slowest block, where each counts with its best time over the passes.
    pub worst_block_ns: u128,
    pub passes: usize,
}

/// What is played.
#[derive(Clone, Copy)]
pub struct Signal {
    /// The frames in a block.
    pub block: usize,
    /// Whether the notes stop before the timing starts.
    pub is_silent: bool,
}

/// Plays plucked notes through `process`, in stereo blocks.
pub fn time(signal: Signal, mut process: impl FnMut(&mut [f32], &mut [f32])) -> Timing {
    let block = signal.block;
    let mut notes = notes(PASS_FRAMES.next_multiple_of(block));
    let (mut left, mut right) = (notes.clone(), notes.clone());
    if signal.is_silent {
        let blocks = left.chunks_mut(block).zip(right.chunks_mut(block));
        blocks.for_each(|(left, right)| process(left, right));
        notes.fill(0.0);
    }
    let mut pass = |after_block: &mut dyn FnMut(usize)| {
        for (index, (left, right)) in left
            .chunks_mut(block)
            .zip(right.chunks_mut(block))
            .enumerate()
        {
            let source = &notes[index * block..][..block];
            left.copy_from_slice(source);
            right.copy_from_slice(source);
            process(black_box(left), black_box(right));
            after_block(index);
        }
    };
    (0..WARM_UP_PASSES).for_each(|_| pass(&mut |_| {}));

    let (mut best, mut blocks) = (Duration::MAX, vec![Duration::MAX; notes.len() / block]);
    let (start, mut passes) = (Instant::now(), 0);
    while passes < LEAST_PASSES || start.elapsed() < TIME {
        // Reading the clock after each block would add to the mean, so that has its own pass.
        let whole = Instant::now();
        pass(&mut |_| {});
        best = best.min(whole.elapsed());
        let mut last = Instant::now();
        pass(&mut |index| {
            let now = Instant::now();
            blocks[index] = blocks[index].min(now - std::mem::replace(&mut last, now));
        });
        passes += 1;
    }
    Timing {
        ns_per_frame: best.as_nanos() as f64 / notes.len() as f64,
        worst_block_ns: blocks.into_iter().max().unwrap_or_default().as_nanos(),
        passes,
    }
}

/// Decaying sawtooth notes at a guitar's level, loud enough to hold a gate open.
fn notes(frames: usize) -> Vec<f32> {
    let sample = |frame: usize| {
        let (period, age) = ([436, 327, 245, 194][frame / 4_096 % 4], frame % 4_096);
        let saw = (age % period) as f32 / period as f32 - 0.5;
        0.5 * saw * (-(age as f32) / 4_096.0).exp()
    };
    (0..frames).map(sample).collect()
}
