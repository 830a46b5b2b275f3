//! The meters, the spectrum, the effects' readouts and the MIDI log, kept up from the pedal's news.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use stomprack_dsp::graph::SLOTS;
use stomprack_dsp::{MAX_READOUTS, RATE};
use stomprack_files::fft::{Bin, Fft};
use stomprack_files::messages::describe;
use stomprack_sysex::pedal::{Code, header};

use crate::{Direction, News};

/// The foot of the meters, in dBFS.
pub const METER_FLOOR: f32 = -60.0;
/// The foot of the spectrum, in dBFS.
pub const SPECTRUM_FLOOR: f32 = -90.0;
pub const BANDS: usize = 160;
/// How far a level falls in one poll, in dB.
const FALL: f32 = 1.2;
/// For how many polls a meter shows that it has clipped.
const CLIP_POLLS: u8 = 60;
const WINDOW: usize = 4096;
const LOG_LINES: usize = 500;

/// The frequency at a share of the way from 20 Hz to 20 kHz.
pub fn hertz(share: f32) -> f32 {
    20.0 * 1000_f32.powf(share)
}

fn decibels(gain: f32) -> f32 {
    20.0 * gain.max(1e-9).log10()
}

#[derive(Clone, Copy, PartialEq)]
pub struct Meter {
    /// In dBFS.
    pub level: f32,
    clip_polls: u8,
}

impl Meter {
    pub fn has_clipped(self) -> bool {
        self.clip_polls > 0
    }

    fn follow(&mut self, peak: f32) -> bool {
        let before = (self.level, self.has_clipped());
        self.level = decibels(peak)
            .max(self.level - FALL)
            .clamp(METER_FLOOR, 6.0);
        self.clip_polls = match peak > 1.0 {
            true => CLIP_POLLS,
            false => self.clip_polls.saturating_sub(1),
        };
        before != (self.level, self.has_clipped())
    }
}

pub struct Spectrum {
    /// In dBFS, evenly spaced in octaves.
    pub bands: [f32; BANDS],
    history: VecDeque<f32>,
    taper: Vec<f32>,
    transform: Fft,
    /// Polls since the last samples. A host with long blocks leaves gaps between them.
    idle: u8,
}

impl Spectrum {
    fn new() -> Self {
        // A Hann window, scaled so that a full-scale sine reads 0 dB.
        let taper = |at| (1.0 - (TAU * at as f32 / WINDOW as f32).cos()) * 2.0 / WINDOW as f32;
        Self {
            bands: [SPECTRUM_FLOOR; BANDS],
            history: vec![0.0; WINDOW].into(),
            taper: (0..WINDOW).map(taper).collect(),
            transform: Fft::new(WINDOW),
            idle: 0,
        }
    }

    fn follow(&mut self, samples: &[f32]) -> bool {
        self.idle = if samples.is_empty() {
            self.idle.saturating_add(1)
        } else {
            0
        };
        self.history.extend(samples);
        self.history.drain(..self.history.len() - WINDOW);
        let is_sounding = self.idle < 8 && self.history.iter().any(|sample| sample.abs() > 1e-5);
        let bins = if is_sounding {
            let tapered = self.history.iter().zip(&self.taper).map(|(a, b)| a * b);
            self.transform.spectrum(tapered.collect())
        } else {
            vec![Bin::default(); WINDOW / 2 + 1]
        };
        let bin = |band: f32| hertz(band / (BANDS - 1) as f32) * WINDOW as f32 / RATE as f32;
        let before = self.bands;
        for (band, level) in self.bands.iter_mut().enumerate() {
            let [low, middle, high] = [-0.5, 0.0, 0.5].map(|edge| bin(band as f32 + edge));
            let [below, above] = [0, 1].map(|next| bins[middle as usize + next].norm());
            let between = below + (above - below) * middle.fract();
            let within = &bins[low.ceil() as usize..high.ceil() as usize];
            let peak = within
                .iter()
                .fold(between, |peak, bin| peak.max(bin.norm()));
            *level = decibels(peak).max(*level - FALL).clamp(SPECTRUM_FLOOR, 6.0);
        }
        before != self.bands
    }
}

#[derive(Default)]
pub struct Log {
    pub lines: VecDeque<(Direction, String)>,
    pub is_paused: bool,
    /// Whether clock, active sensing and the pedal's status updates are listed.
    pub shows_all: bool,
}

impl Log {
    fn follow(&mut self, traffic: &[(Direction, Vec<u8>)]) -> bool {
        let is_routine = |bytes: &[u8]| {
            matches!(bytes, [0xF8 | 0xFE])
                || header(bytes).is_ok_and(|(_, code)| code == Code::STATUS_UPDATE)
        };
        let is_wanted = |bytes| !self.is_paused && (self.shows_all || !is_routine(bytes));
        let wanted: Vec<_> = traffic
            .iter()
            .filter(|(_, bytes)| is_wanted(bytes))
            .collect();
        for (direction, bytes) in &wanted[wanted.len().saturating_sub(LOG_LINES)..] {
            let line = vmidi::Message::parse(bytes).map(describe);
            let line = line.unwrap_or_else(|| format!("{} bytes that are no message", bytes.len()));
            self.lines.push_back((*direction, line));
        }
        self.lines
            .drain(..self.lines.len().saturating_sub(LOG_LINES));
        !wanted.is_empty()
    }
}

pub struct Signals {
    /// The input's and the output's.
    pub meters: [Meter; 2],
    pub spectrum: Spectrum,
    pub readouts: [Option<[f32; MAX_READOUTS]>; SLOTS],
    pub log: Log,
}

impl Signals {
    pub fn new() -> Self {
        let silent = Meter {
            level: METER_FLOOR,
            clip_polls: 0,
        };
        Self {
            meters: [silent; 2],
            spectrum: Spectrum::new(),
            readouts: [None; SLOTS],
            log: Log::default(),
        }
    }

    /// Says whether anything that is in view has changed.
    pub fn follow(&mut self, news: &News, shows_spectrum: bool, shows_log: bool) -> bool {
        // Rounded, so that a value that only settles for ever does not repaint for ever.
        let rounded =
            |values: [f32; MAX_READOUTS]| values.map(|value| (value * 20.0).round() / 20.0);
        let readouts =
            (news.readouts).map_or(self.readouts, |all| all.map(|slot| slot.map(rounded)));
        (std::mem::replace(&mut self.readouts, readouts) != readouts)
            | self.meters[0].follow(news.peaks.input)
            | self.meters[1].follow(news.peaks.output)
            | (shows_spectrum && self.spectrum.follow(&news.samples))
            | (self.log.follow(&news.traffic) && shows_log)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_shows_at_its_frequency_and_level_and_then_dies_away() {
        let sine = |at| 0.1 * (TAU * 1500.0 * at as f32 / RATE as f32).sin();
        let mut spectrum = Spectrum::new();
        assert!(spectrum.follow(&(0..WINDOW).map(sine).collect::<Vec<_>>()));
        let bands = spectrum.bands.into_iter().enumerate();
        let (band, level) = bands.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        assert!((hertz(band as f32 / (BANDS - 1) as f32) / 1500.0 - 1.0).abs() < 0.03);
        assert!((level + 20.0).abs() < 0.1, "{level}");
        (0..100).for_each(|_| _ = spectrum.follow(&[]));
        assert_eq!(spectrum.bands, [SPECTRUM_FLOOR; BANDS]);
        assert!(!spectrum.follow(&[]));
    }
}
