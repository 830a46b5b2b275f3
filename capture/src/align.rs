//! Finds how late one recording is against another.

use stomprack_files::fft::{self, Bin, Fft};

use crate::{RATE, power};

/// The band in which an amp's output follows its input, in hertz.
const BAND: (f32, f32) = (70.0, 8_000.0);
/// A tone stack or speaker peaks up to this many frames after it starts.
const RISE: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// Where the response starts, in frames. It is negative if `wet` is early.
    pub onset: isize,
    /// Where it is strongest.
    pub peak: isize,
    pub inverted: bool,
    /// How far the peak stands above the rest. Unrelated audio gives about 6.
    pub clarity: f64,
}

/// Cross-correlates with the spectrum made flat, so that a long note gives one peak and not many.
pub fn find(dry: &[f32], wet: &[f32]) -> Match {
    let length = (dry.len() + wet.len()).next_power_of_two();
    let transform = Fft::new(length);
    let dry_bins = transform.spectrum(dry.to_vec());
    let mut bins = transform.spectrum(wet.to_vec());
    for (index, (bin, dry)) in bins.iter_mut().zip(dry_bins).enumerate() {
        let hertz = index as f32 * RATE as f32 / length as f32;
        let cross = *bin * dry.conj();
        let taper = libm::cosf(hertz / BAND.1 * std::f32::consts::FRAC_PI_2);
        *bin = match cross.norm() {
            size if size.is_normal() && (BAND.0..BAND.1).contains(&hertz) => cross * (taper / size),
            _ => Bin::default(),
        };
    }
    let mut response = fft::inverse(bins);
    response.rotate_right(dry.len());
    response.truncate(dry.len() + wet.len());

    let by_size = |a: &usize, b: &usize| response[*a].abs().total_cmp(&response[*b].abs());
    let peak = (0..response.len()).max_by(by_size).unwrap_or(0);
    let size = response[peak].abs();
    let onset = (peak.saturating_sub(RISE)..peak).find(|lag| response[*lag].abs() > 0.3 * size);
    Match {
        onset: onset.unwrap_or(peak) as isize - dry.len() as isize,
        peak: peak as isize - dry.len() as isize,
        inverted: response[peak] < 0.0,
        clarity: f64::from(size) / power(&response).sqrt().max(f64::MIN_POSITIVE),
    }
}
