//! The path of one block through the graph.

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::alignment::{Alignment, CAN_ALIGN, Path};
use super::chain::SlotChain;
use super::wiring::{Sources, fade};
use super::{Graph, Memory, SLOTS};
use crate::block::{Block, Span, peak, size_bits};
use crate::glide::Fade;
use crate::parts::math::{TINY, between};

/// A sample of this size or more (+120 dBFS) is a fault, not sound, and counts as silence.
const LOUDEST: f32 = 1e6;

/// Silence, the input, the output of each slot, and the input for bypass, and one block to spare.
pub type Workspace = [Block; Sources::FIRST_SLOT + SLOTS + 2];

/// Plays a left and a right channel, as long as the span, through both chains.
pub struct Pass<'a>(
    pub &'a mut Graph,
    pub &'a mut [f32],
    pub &'a mut [f32],
    pub Span,
);

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self(graph, left, right, span) = self;
        copy_sound(left, &mut graph.input.left[..]);
        copy_sound(right, &mut graph.input.right[..]);
        graph.output = Block::SILENT;
        for index in [graph.current, 1 - graph.current] {
            let chain = &mut graph.chains[index];
            if chain.is_silent() {
                continue;
            }
            let alignment = graph.alignments.as_mut().map(|both| &mut both[index]);
            let play = Play {
                chain,
                alignment: alignment.filter(|alignment| CAN_ALIGN && alignment.is_in_use()),
                input: &graph.input,
                output: &mut graph.output,
                workspace: &mut graph.workspace,
                memory: &mut graph.resources.memory,
                width: graph.width,
                span,
            };
            let input_peak = play.run::<S>();
            if index == graph.current && input_peak > graph.peaks.input {
                graph.peaks.input = input_peak;
            }
        }
        copy_sound(&graph.output.left[..], left);
        copy_sound(&graph.output.right[..], right);
        let output_peak = peak(left, right);
        if output_peak > graph.peaks.output {
            graph.peaks.output = output_peak;
        }
    }
}

/// Copies as much as fits. Whatever is not sound (NaN, infinite, huge or tiny) becomes zero.
#[inline(always)]
fn copy_sound(from: &[f32], to: &mut [f32]) {
    let (tiny, loudest) = (size_bits(TINY), size_bits(LOUDEST));
    for (from, to) in from.iter().zip(to) {
        let is_sound = size_bits(*from).wrapping_sub(tiny) < loudest - tiny;
        *to = f32::from_bits(if is_sound { from.to_bits() } else { 0 });
    }
}

/// Adds a chain's sound for `input` to `output`, and gives the peak after the input gain.
struct Play<'a> {
    chain: &'a mut SlotChain,
    alignment: Option<&'a mut Alignment>,
    input: &'a Block,
    output: &'a mut Block,
    workspace: &'a mut Workspace,
    memory: &'a mut Memory,
    width: Width,
    span: Span,
}

impl Play<'_> {
    #[inline(always)]
    fn run<S: Simd>(self) -> f32 {
        let Self {
            chain,
            mut alignment,
            span,
            ..
        } = self;
        let [blocks @ .., direct, scratch] = self.workspace;
        let (input, gain) = (&mut blocks[Sources::INPUT], chain.input_gain);
        for frame in span.vectors::<S::Wide>() {
            let (gain, (left, right)) = (gain.at(frame), self.input.load::<S::Wide>(frame));
            input.store(frame, left * gain, right * gain);
        }
        let peak = peak(&input.left[..span.len()], &input.right[..span.len()]);
        fade::<S::Wide>(input, span, chain.entry);
        if !chain.bypass.is_shut() || alignment.is_some() {
            *direct = *input;
        }
        if let Some(alignment) = &mut alignment {
            alignment.delay(Path::Bypass, direct, span);
        }
        if !chain.bypass.is_shut() {
            for frame in span.vectors::<S::Wide>() {
                let shut = chain.bypass.at::<S::Wide>(frame) * chain.trails.at(frame);
                input.scale(frame, S::Wide::splat(1.0) - shut);
            }
        }

        let (mut taps, mut running) = ([Sources::SILENCE; SLOTS], Sources::INPUT);
        for (index, slot) in chain.slots.iter_mut().enumerate() {
            let mut is_used = slot.voice.is_some() || !slot.through.is_open();
            if let Some(alignment) = &mut alignment {
                is_used |= alignment.delays_through(index);
                if slot.voice.is_none() {
                    alignment.skip_voice(index);
                }
            }
            if is_used {
                let place = Sources::FIRST_SLOT + index;
                let (blocks, later) = blocks.split_at_mut(place);
                let output = &mut later[0];
                let sources = Sources {
                    blocks,
                    taps: &taps,
                };
                match &mut slot.voice {
                    Some(voice) => voice.process::<S>(
                        (self.width, self.memory),
                        &sources,
                        (output, scratch),
                        alignment.as_deref_mut(),
                        span,
                    ),
                    None => *output = Block::SILENT,
                }
                let mut passed = &blocks[running];
                if let Some(alignment) = &mut alignment {
                    *scratch = *passed;
                    alignment.delay(Path::Through(index), scratch, span);
                    passed = scratch;
                }
                let_through::<S::Wide>(passed, slot.through, output, span);
                slot.through.advance(span);
                running = place;
            }
            taps[index] = running;
        }

        mix_down::<S::Wide>(chain, direct, &blocks[running], self.output, span);
        chain.input_gain.advance(span);
        chain.output_gain.advance(span);
        chain.entry.advance(span);
        chain.exit.advance(span);
        chain.unmuted.advance(span);
        chain.bypass.advance(span);
        chain.trails.advance(span);
        peak
    }
}

#[inline(always)]
fn let_through<L: Lanes>(running: &Block, gain: Fade, output: &mut Block, span: Span) {
    if !gain.is_shut() {
        for frame in span.vectors::<L>() {
            let (passed, own) = (running.load::<L>(frame), output.load::<L>(frame));
            let gain = gain.at(frame);
            output.store(
                frame,
                passed.0.mul_add(gain, own.0),
                passed.1.mul_add(gain, own.1),
            );
        }
    }
}

#[inline(always)]
fn mix_down<L: Lanes>(
    chain: &SlotChain,
    direct: &Block,
    running: &Block,
    output: &mut Block,
    span: Span,
) {
    let plain = chain.exit.is_open() && chain.unmuted.is_open() && chain.bypass.is_shut();
    for frame in span.vectors::<L>() {
        let (mut left, mut right) = running.load::<L>(frame);
        let mut gain = chain.output_gain.at::<L>(frame);
        if !plain {
            let unmuted = chain.unmuted.at(frame);
            (left, right) = (left * unmuted, right * unmuted);
            if !chain.bypass.is_shut() {
                let (bypass, direct) = (chain.bypass.at(frame), direct.load::<L>(frame));
                let trails = chain.trails.at(frame);
                left = between(left, left.mul_add(trails, direct.0), bypass);
                right = between(right, right.mul_add(trails, direct.1), bypass);
            }
            gain = gain * chain.exit.at(frame);
        }
        let sum = output.load::<L>(frame);
        output.store(frame, left.mul_add(gain, sum.0), right.mul_add(gain, sum.1));
    }
}
