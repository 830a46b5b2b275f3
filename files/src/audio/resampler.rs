//! Runs a process at its own rate inside a host that has another.
//!
//! `rubato` is not used: its converters take or give a fixed number of frames at a time, so a
//! round trip needs queues, whose delay adds to the filters' and holds back the inner frames.

use std::ops::RangeInclusive;

use super::polyphase::{HALF_LENGTH, Polyphase};

/// The sample rates that can be converted, in Hz.
pub const RATES: RangeInclusive<u32> = 1_000..=768_000;

/// Longer host blocks are done in pieces of this many frames.
const PIECE: usize = 256;

/// A sample rate is outside [`RATES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a sample rate of {0} Hz is outside the range of {low} to {high} Hz", low = RATES.start(), high = RATES.end())]
pub struct RateError(u32);

impl RateError {
    /// Refuses a rate outside [`RATES`].
    pub fn check(rate: u32) -> Result<(), Self> {
        RATES.contains(&rate).then_some(()).ok_or(Self(rate))
    }
}

/// Converts `N` channels from a host's rate to an inner rate and back, in real time.
///
/// The round trip has linear phase, is flat to 42% of the lower rate and keeps aliases below
/// −90 dB. At equal rates it passes samples through untouched.
///
/// ```
/// # use stomprack_files::audio::Resampler;
/// let mut resampler = Resampler::<2>::new(44_100, 48_000)?;
/// let (mut left, mut right) = ([0.0; 64], [0.0; 64]);
/// resampler.process([&mut left, &mut right], |[left, right]| {
///     // This runs at 48 kHz.
///     left.swap_with_slice(right);
/// });
/// assert_eq!(resampler.latency(), 81);
/// # Ok::<(), stomprack_files::audio::RateError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Resampler<const N: usize> {
    round_trip: Option<RoundTrip<N>>,
    latency: u32,
    lead_in: u32,
}

#[derive(Clone, Debug)]
struct RoundTrip<const N: usize> {
    inward: Polyphase,
    outward: Polyphase,
    inner: [Vec<f32>; N],
}

impl<const N: usize> Resampler<N> {
    /// Designs the filters. This allocates, and nothing else here does.
    pub fn new(host_rate: u32, inner_rate: u32) -> Result<Self, RateError> {
        const { assert!(N > 0, "there must be a channel") };
        if host_rate == inner_rate {
            return Ok(Self {
                round_trip: None,
                latency: 0,
                lead_in: 0,
            });
        }
        RateError::check(host_rate)?;
        RateError::check(inner_rate)?;
        let (host, inner) = (f64::from(host_rate), f64::from(inner_rate));
        let lower = host_rate.min(inner_rate);
        // The way in takes a whole number of inner frames, and the round trip of host frames.
        let lead_in = (HALF_LENGTH * inner_rate).div_ceil(lower);
        let inward_delay = f64::from(lead_in) * host / inner;
        let latency = (inward_delay + f64::from(HALF_LENGTH * host_rate) / f64::from(lower)).ceil();
        let outward_delay = (latency - inward_delay) * inner / host;
        let max_inner = (PIECE as f64 * inner / host) as usize + 2;
        let round_trip = RoundTrip {
            inward: Polyphase::new(host_rate, inner_rate, inward_delay, N, PIECE),
            outward: Polyphase::new(inner_rate, host_rate, outward_delay, N, max_inner),
            inner: std::array::from_fn(|_| vec![0.0; max_inner]),
        };
        Ok(Self {
            round_trip: Some(round_trip),
            latency: latency as u32,
            lead_in,
        })
    }

    /// The delay of the round trip, exactly, in host frames.
    pub fn latency(&self) -> u32 {
        self.latency
    }

    /// The delay of the way in alone, exactly, in inner frames.
    pub fn lead_in(&self) -> u32 {
        self.lead_in
    }

    /// Forgets all audio, as if new.
    pub fn reset(&mut self) {
        if let Some(round_trip) = &mut self.round_trip {
            round_trip.inward.reset();
            round_trip.outward.reset();
        }
    }

    /// Processes a host block of any length in place. The channels must be equally long.
    ///
    /// `inner` is called as often as needed, never with an empty block. Once `n` host frames have
    /// come in, it has been given `⌈n · inner_rate / host_rate⌉` frames, however they were cut.
    pub fn process(&mut self, mut block: [&mut [f32]; N], mut inner: impl FnMut([&mut [f32]; N])) {
        let frames = block[0].len();
        let Some(round_trip) = &mut self.round_trip else {
            if frames > 0 {
                inner(block);
            }
            return;
        };
        for start in (0..frames).step_by(PIECE) {
            let end = frames.min(start + PIECE);
            let mut piece = block.each_mut().map(|channel| &mut channel[start..end]);
            round_trip.inward.push(&piece);
            let count = round_trip.inward.ready();
            if count > 0 {
                let mut converted = round_trip
                    .inner
                    .each_mut()
                    .map(|channel| &mut channel[..count]);
                round_trip.inward.pull(&mut converted);
                inner(converted.each_mut().map(|channel| &mut **channel));
                round_trip.outward.push(&converted);
            }
            round_trip.outward.pull(&mut piece);
        }
    }
}
