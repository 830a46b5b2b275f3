//! Moves a response to another sample rate.

use super::curve::{Complex, log_spaced, spectrum_at};
use crate::audio::polyphase::{HALF_LENGTH, Polyphase};

const PIECE: usize = 1_024;
/// Dropping the ring ahead of a response may change its gain by this much: 0.1 dB.
const TOLERANCE: f64 = 0.0116;
/// Dips deeper than this below the peak, 50 dB, are judged as if they were this deep.
const FLOOR: f64 = 0.003;
/// Where that is checked: sixth-octaves.
const PROBES: usize = 55;

/// A response at a new rate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resampled {
    /// The response.
    pub taps: Vec<f32>,
    /// How many of the taps are the filter's ring ahead of the response's start.
    pub lead: u32,
    rate: u32,
    /// The top of the flat band, in Hz.
    top: f64,
}

impl Resampled {
    pub(super) fn new(taps: &[f32], from: u32, to: u32) -> Self {
        let top = (0.42 * f64::from(from.min(to))).min(18_000.0);
        if from == to {
            return Self {
                taps: taps.to_vec(),
                lead: 0,
                rate: to,
                top,
            };
        }
        let lead = (HALF_LENGTH * to).div_ceil(from.min(to));
        let ratio = f64::from(from) / f64::from(to);
        let mut converter = Polyphase::new(from, to, f64::from(lead) * ratio, 1, PIECE);
        let length = (taps.len() as f64 / ratio).ceil() as usize + 2 * lead as usize;
        // More taps a second would sum to more gain.
        let mut input = taps.iter().map(|tap| tap * ratio as f32);
        let mut output = Vec::new();
        while output.len() < length {
            let mut piece = [0.0; PIECE].map(|silence| input.next().unwrap_or(silence));
            converter.push(&[&mut piece]);
            let done = output.len();
            output.resize(done + converter.ready(), 0.0);
            converter.pull(&mut [&mut output[done..]]);
        }
        output.truncate(length);
        Self {
            taps: output,
            lead,
            rate: to,
            top,
        }
    }

    /// The taps for live playing, with as little of the lead as keeps the gain at each frequency.
    pub(super) fn into_prompt(mut self) -> Vec<f32> {
        let lead = self.lead as usize;
        if lead > 0 {
            let probe = |hertz| (hertz, spectrum_at(&self.taps, hertz, self.rate));
            let probes: Vec<_> = log_spaced(40.0, self.top, PROBES).map(probe).collect();
            let peak = probes
                .iter()
                .map(|(_, whole)| whole.size())
                .fold(0.0, f64::max);
            let is_kept = |dropped: &[f32], &(hertz, whole): &(f64, Complex)| {
                let rest = whole - spectrum_at(dropped, hertz, self.rate);
                (rest.size() - whole.size()).abs() <= TOLERANCE * whole.size().max(FLOOR * peak)
            };
            let can_drop = |count: &usize| {
                probes
                    .iter()
                    .all(|probe| is_kept(&self.taps[..*count], probe))
            };
            let count = (1..=lead).rev().find(can_drop).unwrap_or(0);
            self.taps.drain(..count);
        }
        self.taps
    }
}
