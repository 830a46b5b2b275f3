//! Trains a small LSTM to sound like an amp, from a recording of it or from a larger model.
//!
//! ```no_run
//! use stomprack_capture::{Pair, Settings, train};
//!
//! let (pair, findings) = Pair::record("dry.wav".as_ref(), "wet.wav".as_ref())?;
//! findings.warnings.iter().for_each(|warning| eprintln!("{warning}"));
//! let best = train(&pair, Settings::default(), &mut |_| true);
//! best.save("amp.nam".as_ref())?;
//! # Ok::<(), stomprack_files::Error>(())
//! ```
#![forbid(unsafe_code)]

mod align;
mod export;
mod lstm;
mod optimiser;
mod pair;
mod plot;
mod shard;
mod signal;
pub mod simulation;
mod train;

pub use export::check_name;
pub use pair::{Findings, Pair};
pub use plot::plot;
pub use signal::signal;
pub use train::{Capture, Progress, Settings, UNITS, train};

/// The rate of all audio here, and of the models that are made.
pub const RATE: u32 = 48_000;

const SECOND: usize = RATE as usize;

/// The mean square.
fn power(samples: &[f32]) -> f64 {
    let squares = samples.iter().map(|sample| f64::from(*sample).powi(2));
    squares.sum::<f64>() / samples.len().max(1) as f64
}

/// The error-to-signal ratio: the power of the difference over the power of `wanted`.
pub fn esr(wanted: &[f32], given: &[f32]) -> f64 {
    let errors: Vec<_> = wanted.iter().zip(given).map(|(a, b)| a - b).collect();
    power(&errors) / power(wanted)
}
