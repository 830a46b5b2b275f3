//! `cargo xtask cabinets`: synthesises the factory cabinets, and plots them.

mod designs;
mod model;
mod plot;

use std::f64::consts::PI;

use realfft::RealFftPlanner;
use stomprack_dsp::RATE;
use stomprack_dsp::convolver::Ir;
use stomprack_files::disk;

use designs::CABINETS;
use model::Cabinet;

/// Long enough that no ringing wraps around.
const TRANSFORM: usize = 1 << 14;
/// Taps are rounded to 20 bits, far above where one computer's FFT and sines differ from another's.
const STEPS: f64 = (1 << 19) as f64;

pub fn run() -> anyhow::Result<()> {
    let mut responses = Vec::new();
    for cabinet in &CABINETS {
        let ir = synthesise(cabinet)?;
        let stem = cabinet.name.to_lowercase().replace(' ', "-");
        let path = format!("dsp/cabinets/{stem}.ir");
        disk::write(&crate::root().join(&path), &ir.to_bytes())?;
        println!("{:08X} {path}", ir.checksum());
        responses.push((cabinet.name, ir));
    }
    let path = crate::root().join("docs/images/cabinets.svg");
    Ok(disk::write(&path, plot::svg(&responses).as_bytes())?)
}

/// The response at about its levelled gain, so that `stomprack cab` does not jump either.
fn synthesise(cabinet: &Cabinet) -> anyhow::Result<Ir> {
    let hertz = |bin| f64::from(RATE) * bin as f64 / TRANSFORM as f64;
    let mut bins: Vec<_> = (0..=TRANSFORM / 2)
        .map(|bin| cabinet.at(hertz(bin)))
        .collect();
    (bins[0].im, bins[TRANSFORM / 2].im) = (0.0, 0.0);
    let mut taps = vec![0.0; TRANSFORM];
    RealFftPlanner::new()
        .plan_fft_inverse(TRANSFORM)
        .process(&mut bins, &mut taps)?;
    taps.truncate(cabinet.taps);
    fade_out(&mut taps);
    let rough = Ir::new(taps.iter().map(|tap| *tap as f32).collect())?;
    // In whole tenths of a dB, for the same reason as `STEPS`.
    let tenths = (200.0 * f64::from(rough.levelling_gain()).log10()).round();
    let gain = 10f64.powf(tenths / 200.0);
    let rounded = |tap: &f64| ((tap * gain * STEPS).round() / STEPS + 0.0) as f32;
    Ok(Ir::new(taps.iter().map(rounded).collect())?)
}

/// Fades the second half, and takes out the gain at 0 Hz that cutting has left.
fn fade_out(taps: &mut [f64]) {
    let length = taps.len() as f64;
    let arch = |index: usize| (PI * (index + 1) as f64 / length).sin().powi(2);
    for (index, tap) in taps.iter_mut().enumerate().skip(length as usize / 2) {
        *tap *= arch(index);
    }
    let offset = taps.iter().sum::<f64>() / (length / 2.0);
    for (index, tap) in taps.iter_mut().enumerate() {
        *tap -= offset * arch(index);
    }
}

#[cfg(test)]
mod tests {
    use stomprack_dsp::convolver::FACTORY;

    use super::*;

    #[test]
    fn the_built_in_cabinets_are_what_their_models_give() {
        assert_eq!(FACTORY.len(), CABINETS.len());
        for (built_in, design) in FACTORY.iter().zip(&CABINETS) {
            assert_eq!(built_in.name, design.name);
            let bytes = synthesise(design).unwrap().to_bytes();
            assert!(built_in.bytes == bytes, "{} differs", design.name);
        }
    }
}
