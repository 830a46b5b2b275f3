//! The host's side of GMBoop: finding out what an instrument can play, and keeping to that.

mod descriptor;
mod discovery;
mod fitter;
mod json;
#[cfg(feature = "ports")]
mod probe;

pub use discovery::{Discovery, Found, FullName, Greeting};
pub use fitter::{Fit, Fitter};
#[cfg(feature = "ports")]
pub use probe::probe;
