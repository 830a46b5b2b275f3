//! Amp models and impulse responses as a slot sees them: prepared elsewhere, played here.

/// A prepared amp model or cabinet: mono, at 48 kHz, settled on silence.
///
/// Making and dropping one allocates. None of these methods does.
pub trait Engine: Send {
    /// Replaces `samples`, of any length, with the output. The result does not depend on how the
    /// signal is cut into calls.
    fn process(&mut self, samples: &mut [f32]);

    /// Sets a model's extra inputs, each from 0 to 1.
    fn set_controls(&mut self, _controls: [f32; 2]) {}

    /// For how many frames the output can go on, or come back, after the input stops.
    fn tail(&self) -> u32;

    /// The delay that resampling adds, in frames.
    fn latency(&self) -> u32 {
        0
    }
}
