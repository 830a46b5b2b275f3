//! What went into the gear and what came out, lined up and checked.

use std::path::Path;

use stomprack_files::audio::{Reader, Resampler};
use stomprack_files::{Error, Result};
use stomprack_neural::{Model, Player};

use crate::align::{self, Match};
use crate::{RATE, SECOND, power};

const SHORTEST_SECONDS: usize = 2;
const LONGEST_SECONDS: usize = 1_200;
/// The delay is looked for in this much of the start of each file.
const SEARCH: usize = 40 * SECOND;
/// −80 dBFS, as a power.
const SILENCE: f64 = 1e-8;
/// The least [`Match::clarity`] of files that belong together.
const CLEAR: f64 = 25.0;

/// Dry and wet audio of one length, at [`RATE`]. The last eighth, up to 12 s, is never trained on.
#[derive(Clone, Debug)]
pub struct Pair {
    pub(crate) dry: Vec<f32>,
    pub(crate) wet: Vec<f32>,
}

/// What [`Pair::record`] found out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// By how many frames at [`RATE`] the wet file was late, at the peak of the gear's response.
    /// All of that is removed but the few frames in which the response rises.
    pub delay: isize,
    /// Whether the gear turns the signal upside down. The model does as the gear does.
    pub inverted: bool,
    /// What may spoil the result. Show these to the user.
    pub warnings: Vec<Error>,
}

impl Pair {
    /// From audio that is lined up already. It must be long enough, finite and not silent.
    pub fn new(mut dry: Vec<f32>, mut wet: Vec<f32>) -> std::result::Result<Self, String> {
        let is_sound = |chunk: &[f32]| power(chunk) > SILENCE;
        let sounding = dry
            .chunks(SECOND / 10)
            .rposition(is_sound)
            .map_or(0, |last| (last + 1) * SECOND / 10);
        let length = sounding.min(dry.len()).min(wet.len());
        if length < SHORTEST_SECONDS * SECOND {
            return Err(format!(
                "has under {SHORTEST_SECONDS} s of sound to learn from"
            ));
        }
        dry.truncate(length);
        wet.truncate(length);
        let pair = Self { dry, wet };
        let (trained, held) = pair.wet.split_at(pair.held_from());
        match [&pair.dry[..trained.len()], trained, held].map(power) {
            powers if powers.iter().any(|power| !power.is_finite()) => {
                Err("has samples that are not numbers".into())
            }
            [dry, wet, _] if dry.min(wet) < SILENCE / 100.0 => {
                Err("is silent where it should be learnt from".into())
            }
            [.., held] if held < SILENCE / 100.0 => {
                Err("is silent at its end, where the model is to be tested".into())
            }
            _ => Ok(pair),
        }
    }

    /// Plays `dry` through the largest size of `model`.
    pub fn through(model: &Model, dry: Vec<f32>) -> std::result::Result<Self, String> {
        let mut player = Player::new(model.largest(), model.rate());
        let wet = at_rate(&dry, player.rate(), |samples| player.process(samples))?;
        Self::new(dry, wet)
    }

    /// Reads two recordings, lines them up and checks them.
    pub fn record(dry_path: &Path, wet_path: &Path) -> Result<(Self, Findings)> {
        Self::read(Reader::open(dry_path)?, Reader::open(wet_path)?)
    }

    /// As [`record`](Self::record), for recordings that are open, perhaps at a chosen channel.
    pub fn read(mut dry_file: Reader, mut wet_file: Reader) -> Result<(Self, Findings)> {
        let mut warnings = Vec::new();
        let mut dry = first_channel(&mut dry_file, &mut warnings)?;
        let mut wet = first_channel(&mut wet_file, &mut warnings)?;
        let dry_path = dry_file.path();
        let wet_path = wet_file.path();
        let found = align::find(&dry[..dry.len().min(SEARCH)], &wet[..wet.len().min(SEARCH)]);
        let mut warn = |cause: String| warnings.push(Error::new(wet_path, cause));
        let is_clear = found.clarity >= CLEAR;
        let (delay, shift) = if is_clear {
            (found.peak, found.onset)
        } else {
            (0, 0)
        };
        dry.drain(..(-shift).max(0) as usize);
        wet.drain(..shift.max(0) as usize);
        let pair = Self::new(dry, wet).map_err(|cause| Error::new(wet_path, cause))?;
        if let Some(frames) = pair.drift() {
            warn(format!(
                "drifts by {frames} frames against the dry file; play and record with one interface"
            ));
        } else if !is_clear {
            warn(format!(
                "does not seem to be a recording of {}",
                dry_path.display()
            ));
        }
        if let Some(second) = pair.dropout() {
            warn(format!(
                "is silent at {second:.1} s, where the dry file is not"
            ));
        }
        let inverted = found.inverted;
        Ok((
            pair,
            Findings {
                delay,
                inverted,
                warnings,
            },
        ))
    }

    /// The first frame that is not trained on.
    pub(crate) fn held_from(&self) -> usize {
        self.dry.len() - (self.dry.len() / 8).min(12 * SECOND)
    }

    /// By how many frames the delay grows from the start to the end, if that is more than a few.
    fn drift(&self) -> Option<isize> {
        let length = (self.dry.len() / 4).min(4 * SECOND);
        let [first, last]: [Match; 2] = [0, self.dry.len() - length]
            .map(|start| align::find(&self.dry[start..][..length], &self.wet[start..][..length]));
        // A response with two lobes of like size may peak in either.
        let frames = [last.peak - first.peak, last.onset - first.onset]
            .into_iter()
            .min_by_key(|frames| frames.abs())?;
        (first.clarity.min(last.clarity) > CLEAR && frames.abs() > 3).then_some(frames)
    }

    /// The time of the first place where only the dry file has sound.
    fn dropout(&self) -> Option<f64> {
        const CHUNK: usize = SECOND / 10;
        let (loud, quiet) = (power(&self.dry) / 4.0, power(&self.wet) * 1e-6);
        let mut chunks = self.dry.chunks_exact(CHUNK).zip(self.wet.chunks(CHUNK));
        let place = chunks.position(|(dry, wet)| power(dry) > loud && power(wet) < quiet)?;
        Some(place as f64 / 10.0)
    }
}

/// What `process`, which runs at `rate`, makes of `samples`, with no delay.
pub(crate) fn at_rate(
    samples: &[f32],
    rate: u32,
    mut process: impl FnMut(&mut [f32]),
) -> std::result::Result<Vec<f32>, String> {
    let mut resampler = Resampler::<1>::new(RATE, rate).map_err(|cause| cause.to_string())?;
    let latency = resampler.latency() as usize;
    let mut samples = [samples, &vec![0.0; latency]].concat();
    resampler.process([&mut samples], |[inner]| process(inner));
    Ok(samples.split_off(latency))
}

/// The first channel, at [`RATE`].
fn first_channel(reader: &mut Reader, warnings: &mut Vec<Error>) -> Result<Vec<f32>> {
    let path = &reader.path().to_owned();
    let (channels, rate) = (reader.channels(), reader.rate());
    let mut resampler = Resampler::<1>::new(rate, RATE).map_err(|cause| Error::new(path, cause))?;
    let (mut samples, mut clipped) = (Vec::new(), 0);
    while let Some(block) = reader.next_block()? {
        let mut first: Vec<_> = block.iter().step_by(channels).copied().collect();
        let is_flat_top =
            |run: &&[f32]| run[0].abs() > 0.98 && run[0] == run[1] && run[1] == run[2];
        clipped += first.windows(3).filter(is_flat_top).count();
        resampler.process([&mut first], |[inner]| samples.extend_from_slice(inner));
        if samples.len() > LONGEST_SECONDS * SECOND {
            return Err(Error::new(
                path,
                format_args!("is over the limit of {LONGEST_SECONDS} s"),
            ));
        }
    }
    warnings.extend(reader.warnings());
    if clipped > 0 {
        warnings.push(Error::new(
            path,
            format_args!("clips in {clipped} samples; record at a lower level"),
        ));
    }
    match power(&samples) {
        power if !power.is_finite() => Err(Error::new(path, "has samples that are not numbers")),
        ..SILENCE => Err(Error::new(path, "is silent in the channel that is read")),
        _ => Ok(samples.split_off(samples.len().min(resampler.lead_in() as usize))),
    }
}
