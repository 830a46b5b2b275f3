//! The FFT for drawing and measuring. Its bits may depend on the processor, so no sound uses it.
//!
//! `realfft`'s planner is generic, and each crate that names it compiles every algorithm again.
//! So the product's other crates come here.

use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

pub use realfft::num_complex::Complex32 as Bin;

/// A forward transform of one size, for use again and again.
pub struct Fft(Arc<dyn RealToComplex<f32>>);

impl Fft {
    /// Plans a transform of `size` samples.
    pub fn new(size: usize) -> Self {
        Self(RealFftPlanner::new().plan_fft_forward(size))
    }

    /// The `size / 2 + 1` bins of `samples`, which are cut or padded with zeros to the size.
    pub fn spectrum(&self, mut samples: Vec<f32>) -> Vec<Bin> {
        let Self(plan) = self;
        samples.resize(plan.len(), 0.0);
        let mut bins = plan.make_output_vec();
        plan.process(&mut samples, &mut bins)
            .expect("the buffers have the plan's sizes");
        bins
    }
}

/// The reverse of [`Fft::spectrum`] for an even size, but louder by a factor of that size.
///
/// # Panics
///
/// If there are fewer than two bins, or the first or the last is not real.
pub fn inverse(mut bins: Vec<Bin>) -> Vec<f32> {
    let plan = RealFftPlanner::new().plan_fft_inverse(2 * (bins.len() - 1));
    let mut samples = plan.make_output_vec();
    plan.process(&mut bins, &mut samples)
        .expect("the two end bins are real");
    samples
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn a_late_impulse_turns_each_bin_and_comes_back() {
        let bins = Fft::new(16).spectrum(vec![0.0, 0.0, 0.0, 1.0]);
        assert_eq!(bins.len(), 9);
        for (index, bin) in bins.iter().enumerate() {
            let expected = Bin::from_polar(1.0, -TAU * 3.0 * index as f32 / 16.0);
            assert!((bin - expected).norm() < 1e-5, "bin {index} is {bin}");
        }

        let samples = inverse(bins);
        assert_eq!(samples.len(), 16);
        for (index, sample) in samples.iter().enumerate() {
            let expected = if index == 3 { 16.0 } else { 0.0 };
            assert!(
                (sample - expected).abs() < 1e-4,
                "sample {index} is {sample}"
            );
        }
    }
}
