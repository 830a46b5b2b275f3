//! How loud a response makes a guitar.

use core::f64::consts::TAU;

use crate::RATE;

/// First-order sections, as a zero (`None` for a plain low-pass) and a pole in Hz, that shape an
/// impulse like an amplifier's output as the ear weighs it: about pink from 100 Hz to 1.5 kHz, with
/// the presence lift of ITU-R BS.1770, and falling away outside the guitar's range.
const WEIGHTING: [(Option<f64>, f64); 7] = [
    (Some(0.0), 80.0),
    (Some(0.0), 80.0),
    (Some(400.0), 130.0),
    (Some(1_500.0), 800.0),
    (None, 4_000.0),
    (None, 6_000.0),
    (None, 8_000.0),
];
/// Frames for the weighting to ring out: 50 ms.
const RING: usize = 2_400;

/// The gain that makes the weighted signal as loud through `taps` as it is alone.
pub fn levelling_gain(taps: &[f32]) -> f64 {
    libm::sqrt(weighted_energy(&[1.0]) / weighted_energy(taps))
}

fn weighted_energy(taps: &[f32]) -> f64 {
    let root = |hertz: f64| libm::exp(-TAU * hertz / f64::from(RATE));
    let mut sections = WEIGHTING.map(|(zero, pole)| (zero.map_or(0.0, root), root(pole), 0.0));
    let padded = taps.iter().copied().chain(core::iter::repeat_n(0.0, RING));
    let mut energy = 0.0;
    for tap in padded {
        let mut value = f64::from(tap);
        for (zero, pole, state) in &mut sections {
            let output = value + *state;
            let next = *pole * output - *zero * value;
            *state = if next.abs() < 1e-100 { 0.0 } else { next };
            value = output;
        }
        energy += value * value;
    }
    energy
}
