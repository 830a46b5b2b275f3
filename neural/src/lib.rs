//! Neural amp models that give the same bits on every processor.
//!
//! A [`Model`] holds one or more sizes of an amp. Each is a [`Network`]: a checked graph of
//! convolutions, activations and recurrent layers, made by a [`Builder`] or read from the binary
//! form. A [`Player`] plays one without allocating.
//!
//! ```
//! use stomprack_neural::{Model, Player, Shape, random};
//!
//! let stored = random(Shape::Gru, 1).to_bytes();
//! let model = Model::from_bytes(&stored)?;
//! let mut player = Player::new(model.largest(), 48_000);
//! let mut samples = [0.1; 64];
//! player.process(&mut samples);
//! # Ok::<(), stomprack_neural::Error>(())
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod activation;
mod builder;
mod bytes;
mod cost;
mod error;
mod graph;
mod level;
pub mod limits;
mod model;
mod player;
mod random;
#[cfg(test)]
mod tests;

pub use activation::{Activation, tanh};
pub use builder::Builder;
pub use error::{Error, Result};
pub use graph::{Cell, Conv, Layer, Operator, Recurrent, Signal, Stack};
pub use model::{Architecture, Model, Network};
pub use player::Player;
pub use random::{Shape, random};
