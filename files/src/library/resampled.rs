//! Plays a model that was made for another rate at that rate.

use stomprack_dsp::{AssetOptions, Engine, RATE};
use stomprack_pedal::assets::Amp;
use stomprack_simd::Width;

use crate::audio::Resampler;

struct Resampled {
    amp: Amp,
    resampler: Resampler<1>,
}

pub fn engine(stored: &[u8], options: AssetOptions, width: Width) -> Option<Box<dyn Engine>> {
    let amp = Amp::new(stored, options, width).ok()?;
    let resampler = Resampler::new(RATE, amp.rate()).ok()?;
    Some(Box::new(Resampled { amp, resampler }))
}

impl Engine for Resampled {
    fn process(&mut self, samples: &mut [f32]) {
        self.resampler
            .process([samples], |[inner]| self.amp.process(inner));
    }

    fn has_controls(&self) -> bool {
        self.amp.has_controls()
    }

    fn set_controls(&mut self, controls: [f32; 2]) {
        self.amp.set_controls(controls);
    }

    fn tail(&self) -> u32 {
        let frames = u64::from(self.amp.tail()) * u64::from(RATE) / u64::from(self.amp.rate());
        frames as u32 + 2 * self.latency()
    }

    fn latency(&self) -> u32 {
        self.resampler.latency()
    }

    fn reset(&mut self) -> bool {
        self.resampler.reset();
        self.amp.reset()
    }
}
