//! Finds how late one recording is against another.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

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
    let mut planner = RealFftPlanner::<f32>::new();
    let [dry_bins, mut bins] = [dry, wet].map(|samples| {
        let (transform, mut padded) = (planner.plan_fft_forward(length), samples.to_vec());
        let mut bins = transform.make_output_vec();
        padded.resize(length, 0.0);
        transform
            .process(&mut padded, &mut bins)
            .expect("the plan gave the lengths");
        bins
    });
    for (index, (bin, dry)) in bins.iter_mut().zip(dry_bins).enumerate() {
        let (hertz, cross) = (
            index as f32 * RATE as f32 / length as f32,
            *bin * dry.conj(),
        );
        let taper = libm::cosf(hertz / BAND.1 * std::f32::consts::FRAC_PI_2);
        *bin = match cross.norm() {
            size if size.is_normal() && (BAND.0..BAND.1).contains(&hertz) => cross * (taper / size),
            _ => Complex::default(),
        };
    }
    let mut response = vec![0.0; length];
    let inverse = planner.plan_fft_inverse(length);
    inverse
        .process(&mut bins, &mut response)
        .expect("the two end bins are zero");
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
