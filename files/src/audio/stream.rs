//! Plays an audio file through a processor into another.

use std::path::Path;

use super::tail::{Gate, MAX_RING_SECONDS, MAX_TAIL_SECONDS};
use super::{RateError, Reader, Resampler, Writer};
use crate::{Error, Result};

/// The most frames that [`Options::block`] may be.
pub const MAX_BLOCK: usize = 1 << 20;

/// Something that [`stream`] can play `N` channels through. Frames are counted at its own rate.
pub trait Processor<const N: usize> {
    /// Its own rate, or `None` if it runs at the file's.
    fn rate(&self) -> Option<u32>;

    /// Called once, first. Resampling puts `lead_in` frames ahead of the file's first one, so
    /// events that are timed against the file belong that much later.
    fn start(&mut self, _lead_in: u32) {}

    /// Replaces a block of finite samples, which is never empty, with the output.
    fn process(&mut self, block: [&mut [f32]; N]);

    /// For how many frames it may stay silent and still speak again: its longest delay, or the
    /// time since it fell silent until its last event. It is asked afresh as the tail rings.
    fn longest_silence(&self) -> u64;

    /// The length of its tail, if that is known without listening.
    fn known_tail(&self) -> Option<u64> {
        None
    }

    /// By how many frames it delays the sound. That is removed from the output.
    fn latency(&self) -> u32 {
        0
    }
}

/// How to [`stream`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Seconds to ring on after the input ends, or `None` to ring until silence.
    pub tail: Option<f64>,
    /// The length of the output in seconds, in place of the tail. A longer input is cut.
    pub length: Option<f64>,
    /// Frames a block, at the file's rate: from 1 to [`MAX_BLOCK`].
    pub block: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tail: None,
            length: None,
            block: 256,
        }
    }
}

/// What [`stream`] did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The rate of both files.
    pub rate: u32,
    /// The length of the output.
    pub frames: u64,
    /// Faults that did not stop the work.
    pub warnings: Vec<Error>,
}

/// Plays `input` through `processor` into a file of `N` channels at the input's rate, by a [`Writer`].
///
/// The output lines up with the input, and appears whole or not at all. A mono file feeds every
/// channel; of a file with more than `N`, the first `N` are played. `progress` is told the number
/// of frames read so far.
pub fn stream<const N: usize>(
    mut input: Reader,
    processor: &mut dyn Processor<N>,
    output: &Path,
    options: Options,
    progress: &mut dyn FnMut(u64),
) -> Result<Report> {
    check(options).map_err(|cause| Error::new(output, cause))?;
    let (rate, channels) = (input.rate(), input.channels());
    let mut runner = BlockRunner::new(processor, rate, options.block)
        .map_err(|cause| Error::new(input.path(), cause))?;
    let first_latency = runner.processor.latency();
    let mut sink = Sink::new(Writer::create(output, rate, N)?, runner.latency);
    let (mut faults, mut input_frames) = (Faults::default(), 0);
    let to_frames = |seconds: f64| (seconds * f64::from(rate)).round() as u64;
    let length = options.length.map(to_frames);
    while Some(input_frames) != length
        && let Some(samples) = input.next_block()?
    {
        let room = length.map_or(usize::MAX, |length| (length - input_frames) as usize);
        for frame in samples.chunks_exact(channels).take(room) {
            input_frames += 1;
            runner.push(faults.admit(frame), &mut sink.queue);
        }
        sink.write_queue()?;
        progress(input_frames);
    }

    let mut warnings = input.warnings();
    warnings.extend(
        faults
            .describe::<N>(channels)
            .map(|cause| Error::new(input.path(), cause)),
    );
    let asked = length
        .map(|length| length - input_frames)
        .or(options.tail.map(to_frames));
    let known = runner
        .processor
        .known_tail()
        .map(|frames| runner.to_file_frames(frames));
    let tail = asked.or(known);
    sink.fill_to(input_frames + tail.unwrap_or(0), &mut runner)?;
    if tail.is_none() && !sink.ring_out(&mut runner)? {
        let cause = format!(
            "is cut {MAX_RING_SECONDS} s after the input's end, still sounding; ask for a longer tail to hear more"
        );
        warnings.push(Error::new(output, cause));
    }
    let shift = i64::from(runner.processor.latency()) - i64::from(first_latency);
    if shift != 0 {
        let milliseconds = 1e3 * shift.abs() as f64 / f64::from(runner.own_rate);
        let direction = if shift > 0 { "late" } else { "early" };
        let cause = format!(
            "ends {milliseconds:.1} ms {direction}, since the latency changed as it played; start with the patch that has the amp model"
        );
        warnings.push(Error::new(output, cause));
    }
    let frames = sink.writer.frames();
    warnings.extend(sink.writer.warnings());
    sink.writer.finish()?;
    Ok(Report {
        rate,
        frames,
        warnings,
    })
}

fn check(options: Options) -> std::result::Result<(), String> {
    if !(1..=MAX_BLOCK).contains(&options.block) {
        return Err(format!("a block must be 1 to {MAX_BLOCK} frames"));
    }
    if options
        .tail
        .is_some_and(|tail| !(0.0..=MAX_TAIL_SECONDS).contains(&tail))
    {
        return Err(format!("a tail must be 0 to {MAX_TAIL_SECONDS} seconds"));
    }
    Ok(())
}

/// What was in the input but did not reach the processor.
#[derive(Default)]
struct Faults {
    non_finite: u64,
    has_unplayed_sound: bool,
}

impl Faults {
    fn admit<const N: usize>(&mut self, frame: &[f32]) -> [f32; N] {
        let is_lost = |sample: &f32| *sample != 0.0 && *sample != frame[0];
        self.has_unplayed_sound |= frame.iter().skip(N).any(is_lost);
        self.non_finite += frame
            .iter()
            .take(N)
            .filter(|sample| !sample.is_finite())
            .count() as u64;
        let sample = |channel| frame[channel % frame.len()];
        std::array::from_fn(sample).map(|sample| if sample.is_finite() { sample } else { 0.0 })
    }

    fn describe<const N: usize>(&self, channels: usize) -> impl Iterator<Item = String> {
        let count = self.non_finite;
        let silenced =
            (count > 0).then(|| format!("{count} NaN or infinite samples are played as silence"));
        let unplayed = self
            .has_unplayed_sound
            .then(|| format!("has {channels} channels; those after channel {N} are not played"));
        silenced.into_iter().chain(unplayed)
    }
}

/// Gathers frames into blocks and runs them through the processor at its own rate.
struct BlockRunner<'a, const N: usize> {
    processor: &'a mut dyn Processor<N>,
    resampler: Resampler<N>,
    file_rate: u32,
    own_rate: u32,
    /// In frames of the file.
    latency: u64,
    block: [Vec<f32>; N],
    filled: usize,
}

impl<'a, const N: usize> BlockRunner<'a, N> {
    fn new(
        processor: &'a mut dyn Processor<N>,
        file_rate: u32,
        block: usize,
    ) -> std::result::Result<Self, RateError> {
        RateError::check(file_rate)?;
        let own_rate = processor.rate().unwrap_or(file_rate);
        let resampler = Resampler::new(file_rate, own_rate)?;
        processor.start(resampler.lead_in());
        let own_latency =
            f64::from(processor.latency()) * f64::from(file_rate) / f64::from(own_rate);
        Ok(Self {
            latency: u64::from(resampler.latency()) + own_latency.round() as u64,
            processor,
            resampler,
            file_rate,
            own_rate,
            block: std::array::from_fn(|_| vec![0.0; block]),
            filled: 0,
        })
    }

    fn to_file_frames(&self, own_frames: u64) -> u64 {
        own_frames
            .saturating_mul(self.file_rate.into())
            .div_ceil(self.own_rate.into())
    }

    fn push(&mut self, frame: [f32; N], out: &mut Vec<[f32; N]>) {
        for (channel, sample) in self.block.iter_mut().zip(frame) {
            channel[self.filled] = sample;
        }
        self.filled += 1;
        if self.filled == self.block[0].len() {
            self.flush(out);
        }
    }

    /// Plays the frames in hand and `frames` of silence, and not one more.
    fn play_silence(&mut self, frames: u64, out: &mut Vec<[f32; N]>) {
        (0..frames).for_each(|_| self.push([0.0; N], out));
        self.flush(out);
    }

    fn flush(&mut self, out: &mut Vec<[f32; N]>) {
        let count = std::mem::take(&mut self.filled);
        let block = self.block.each_mut().map(|channel| &mut channel[..count]);
        self.resampler
            .process(block, |inner| self.processor.process(inner));
        out.extend((0..count).map(|frame| self.block.each_ref().map(|channel| channel[frame])));
    }
}

/// Drops the latency from the start of the output, and decides where it ends.
struct Sink<const N: usize> {
    writer: Writer,
    queue: Vec<[f32; N]>,
    latency_left: u64,
    last: [f32; N],
}

impl<const N: usize> Sink<N> {
    /// A tail is played in steps of this many frames, so its length does not depend on the block.
    const STEP: u64 = 4_096;

    fn new(writer: Writer, latency: u64) -> Self {
        Self {
            writer,
            queue: Vec::new(),
            latency_left: latency,
            last: [0.0; N],
        }
    }

    fn write_queue(&mut self) -> Result<()> {
        let skipped = self.latency_left.min(self.queue.len() as u64);
        self.latency_left -= skipped;
        let frames = &self.queue[skipped as usize..];
        self.writer.write(frames.as_flattened())?;
        self.last = frames.last().copied().unwrap_or(self.last);
        self.queue.clear();
        Ok(())
    }

    /// Plays silence until the output is `length` frames long.
    fn fill_to(&mut self, length: u64, runner: &mut BlockRunner<'_, N>) -> Result<()> {
        let mut step = 0;
        loop {
            runner.play_silence(step, &mut self.queue);
            self.write_queue()?;
            step = (length + self.latency_left - self.writer.frames()).min(Self::STEP);
            if step == 0 {
                return Ok(());
            }
        }
    }

    /// Plays silence until the output is silent for good. Returns whether it got that far.
    fn ring_out(&mut self, runner: &mut BlockRunner<'_, N>) -> Result<bool> {
        let limit = u64::from(MAX_RING_SECONDS) * u64::from(runner.file_rate);
        // Longer than a period of the lowest note.
        let least = u64::from(runner.file_rate) / 10;
        let (mut gate, mut played) = (Gate::after(self.last), Vec::new());
        for done in (0..limit).step_by(Self::STEP as usize) {
            runner.play_silence(Self::STEP.min(limit - done), &mut played);
            played
                .drain(..)
                .for_each(|frame| gate.push(frame, &mut self.queue));
            self.write_queue()?;
            let patience = runner.to_file_frames(runner.processor.longest_silence());
            if gate.silent_frames() > patience.saturating_add(least) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
