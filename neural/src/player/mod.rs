//! Plays a network: a list of steps over buffers, a block at a time.

/// Repeats `$body` with `$index` as each constant below `$count`, which is at most 8. Arrays that
/// are indexed by constants alone stay in registers.
macro_rules! unroll {
    ($index:ident in $count:expr => $body:expr) => {
        unroll!(@ $index, $count, $body, 0 1 2 3 4 5 6 7)
    };
    (@ $index:ident, $count:expr, $body:expr, $($value:literal)*) => {{$(
        if const { $value < $count } {
            let $index: usize = const { $value % ($count) };
            $body;
        }
    )*}};
}

mod buffer;
mod conv;
mod double;
mod plan;
mod pointwise;
mod recurrent;
mod stack;
mod tile;
mod twin;

use alloc::boxed::Box;
use alloc::vec::Vec;

use stomprack_simd::{Kernel, Lanes, Simd, Width};

pub(crate) use buffer::Buffer;
pub(crate) use conv::group_size;
pub(crate) use recurrent::is_common;
pub(crate) use stack::is_narrow;

use crate::graph::Node;
use crate::{Network, limits};

/// The most frames that go through the steps at once, with vectors and without.
const BLOCK: usize = 64;
pub(crate) const SCALAR_BLOCK: usize = 32;

/// Samples outside this range of sizes are flushed or clipped, so that none is denormal or overflows.
const QUIETEST: f32 = 1e-12;
const LOUDEST: f32 = 1e6;

#[derive(Clone, Debug)]
enum Step {
    Conv(conv::Step),
    Pointwise(pointwise::Step),
    Recurrent(recurrent::Step),
    Stack(stack::Step),
    Twin(Box<twin::Step>),
}

/// A [`Network`] and its state. Only making, cloning and dropping one allocate.
///
/// The output is the network's own, and is always finite. It does not depend on how the input is
/// cut into calls, or on the processor.
#[derive(Clone, Debug)]
pub struct Player {
    steps: Vec<Step>,
    /// The first holds the input.
    buffers: Vec<Buffer>,
    output: usize,
    width: Width,
    controls: [f32; limits::CONTROLS],
    rate: u32,
    tail: u32,
    is_recurrent: bool,
    idle: f32,
}

impl Player {
    /// A player at the network's [playing rate](Network::playing_rate) for `rate`. It is settled
    /// on silence, with any knobs at 0.5.
    pub fn new(network: &Network, rate: u32) -> Self {
        Self::with_width(network, rate, Width::best())
    }

    /// As [`new`](Self::new), on a chosen instruction set.
    pub fn with_width(network: &Network, rate: u32, width: Width) -> Self {
        let rate = network.playing_rate(rate);
        let (steps, buffers) = plan::plan(network, rate, width);
        let mut player = Self {
            steps,
            buffers,
            output: network.output.0,
            width,
            controls: [0.5; limits::CONTROLS],
            rate,
            tail: (u64::from(network.tail()) * u64::from(rate) / u64::from(network.rate)) as u32,
            is_recurrent: network.graph.is_recurrent(),
            idle: 0.0,
        };
        player.settle_history();
        player
    }

    /// Replaces `samples`, of any length, with the output.
    pub fn process(&mut self, samples: &mut [f32]) {
        for block in samples.chunks_mut(block_frames(self.width)) {
            self.play(block, false);
        }
    }

    /// Sets the knob inputs, each from 0 to 1. Those that the network lacks are ignored.
    pub fn set_controls(&mut self, controls: [f32; 2]) {
        self.controls = controls.map(|value| {
            if value > QUIETEST {
                value.min(1.0)
            } else {
                0.0
            }
        });
    }

    /// Settles on silence with the knobs where they are. A recurrent network plays half a second
    /// to get there, so keep this off the audio thread.
    pub fn settle(&mut self) {
        self.settle_history();
        if self.is_recurrent {
            for _ in 0..self.tail.div_ceil(BLOCK as u32) {
                self.process(&mut [0.0; BLOCK]);
            }
            self.settle_history();
        }
    }

    /// Forgets all input and puts the knobs at 0.5, so that it gives the samples of a new player.
    /// It plays only one frame, so the audio thread may call it.
    pub fn reset(&mut self) {
        self.buffers.iter_mut().for_each(Buffer::reset);
        for step in &mut self.steps {
            match step {
                Step::Recurrent(layer) => layer.reset(),
                Step::Twin(twin) => twin.0.iter_mut().for_each(recurrent::Step::reset),
                Step::Conv(_) | Step::Pointwise(_) | Step::Stack(_) => {}
            }
        }
        self.controls = [0.5; limits::CONTROLS];
        self.settle_history();
    }

    /// The output in silence, as of the last settling.
    pub fn idle(&self) -> f32 {
        self.idle
    }

    /// The rate that it must be played at, in hertz.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// For how many frames the output moves after the input stops.
    pub fn tail(&self) -> u32 {
        self.tail
    }

    /// In silence every signal is constant, so one frame of it gives all of its past.
    fn settle_history(&mut self) {
        let mut frame = [0.0];
        self.play(&mut frame, true);
        [self.idle] = frame;
    }

    fn play(&mut self, block: &mut [f32], is_settling: bool) {
        let (frames, buffers) = (block.len(), &mut self.buffers[..]);
        let input = &mut buffers[0];
        self.width.run(Tame(block, &mut input.row_mut(0)[..frames]));
        for (channel, value) in (1..input.channels).zip(self.controls) {
            input.row_mut(channel)[..frames].fill(value);
        }
        for step in &mut self.steps {
            match step {
                Step::Conv(step) => step.run(self.width, buffers, frames, is_settling),
                Step::Pointwise(step) => step.run(self.width, buffers, frames),
                Step::Recurrent(step) => step.run(self.width, buffers, frames),
                Step::Stack(step) => step.run(self.width, buffers, frames, is_settling),
                Step::Twin(step) => step.run(self.width, buffers, frames),
            }
        }
        self.width
            .run(Tame(&buffers[self.output].row(0)[..frames], block));
        buffers.iter_mut().for_each(|buffer| buffer.advance(frames));
    }
}

/// Replaces the state that each recurrent layer starts from with its state after silence.
pub(crate) fn settle_states(network: &mut Network) {
    if !network.graph.is_recurrent() {
        return;
    }
    let mut player = Player::new(network, network.rate);
    player.settle();
    let layers = player.steps.iter().flat_map(|step| match step {
        Step::Recurrent(step) => core::slice::from_ref(step),
        Step::Twin(step) => &step.0,
        _ => &[],
    });
    let mut states = layers.map(recurrent::Step::state);
    for node in &mut network.graph.nodes {
        if let Node::Recurrent(_, layer) = node {
            layer.state = states.next().unwrap_or_default();
        }
    }
}

#[inline(always)]
fn block_frames(width: Width) -> usize {
    match width == Width::SCALAR {
        true => SCALAR_BLOCK,
        false => BLOCK,
    }
}

/// The most frames that one tile reads.
#[inline(always)]
const fn longest_tile<V: Lanes>() -> usize {
    if V::LEN == 1 {
        tile::MOST_VECTORS
    } else {
        BLOCK
    }
}

/// Copies samples, with zero for NaN and tiny values, and no more than [`LOUDEST`].
struct Tame<'a>(&'a [f32], &'a mut [f32]);

impl Kernel for Tame<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let whole = self.0.len() / S::Wide::LEN * S::Wide::LEN;
        tame::<S::Wide>(self.0, self.1);
        tame::<S::One>(&self.0[whole..], &mut self.1[whole..]);
    }
}

#[inline(always)]
fn tame<V: Lanes>(from: &[f32], to: &mut [f32]) {
    for (from, to) in from.chunks_exact(V::LEN).zip(to.chunks_exact_mut(V::LEN)) {
        let sample = V::load(from);
        let clipped = sample
            .at_least(V::splat(-LOUDEST))
            .at_most(V::splat(LOUDEST));
        V::splat(QUIETEST)
            .if_less(sample.abs(), clipped, V::splat(0.0))
            .store(to);
    }
}
