//! From the stored form of a model or impulse response to a catalogue entry and an engine.

use alloc::boxed::Box;
use alloc::vec::Vec;

use stomprack_dsp::convolver::{self, Ir, IrError, PEDAL_TAPS};
use stomprack_dsp::graph::Load;
use stomprack_dsp::{AssetKind, AssetOptions, Engine, RATE};
use stomprack_neural::{Model, Network, Player};
use stomprack_simd::Width;

use crate::{Costs, Entry};

/// The most bytes of heap that a model may take on the pedal.
pub const PEDAL_MODEL_MEMORY: usize = 192 << 10;

/// The most bytes of a model or impulse response that the pedal stores.
pub const PEDAL_STORED_BYTES: usize = 256 << 10;

/// The factory models, which `cargo xtask amps` trains. Their bytes and places never change.
static AMPS: [(&str, &[u8]); 6] = [
    ("Clean", include_bytes!("../amps/clean.sram")),
    ("Blues", include_bytes!("../amps/blues.sram")),
    ("Crunch", include_bytes!("../amps/crunch.sram")),
    ("Rhythm", include_bytes!("../amps/rhythm.sram")),
    ("Lead", include_bytes!("../amps/lead.sram")),
    ("Bass", include_bytes!("../amps/bass.sram")),
];

/// Why bytes cannot be played.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// They are no model.
    #[error(transparent)]
    Model(#[from] stomprack_neural::Error),
    /// They are no impulse response.
    #[error(transparent)]
    Ir(#[from] IrError),
    /// The model plays only at this rate. Resample around an [`Amp`].
    #[error("is a model for {0} Hz, which only the desktop can play")]
    Rate(u32),
}

/// The name and the stored form of all that is built in, in the order of the knobs.
pub fn factory() -> impl Iterator<Item = (AssetKind, &'static str, &'static [u8])> {
    let amps = AMPS
        .iter()
        .map(|(name, bytes)| (AssetKind::Model, *name, *bytes));
    let cabinets = convolver::FACTORY.iter();
    amps.chain(cabinets.map(|cabinet| (AssetKind::Ir, cabinet.name, cabinet.bytes)))
}

/// Checks `stored`, and describes it.
pub fn entry(kind: AssetKind, name: &str, stored: &[u8]) -> Result<Entry, Error> {
    let (checksum, costs) = match kind {
        AssetKind::Model => {
            let model = Model::from_bytes(stored)?;
            (model.checksum(), model_costs(&model))
        }
        AssetKind::Ir => {
            let ir = Ir::from_bytes(stored)?;
            let cost = convolver::cost(ir.taps().len().min(PEDAL_TAPS));
            let sizes = 1 + usize::from(ir.taps().len() > PEDAL_TAPS);
            (
                ir.checksum(),
                Costs::new(&[cost, Costs::DESKTOP_ONLY][..sizes], 0),
            )
        }
    };
    Ok(Entry::new(kind, name, checksum, stored.len() as u32, costs))
}

/// Prepares `stored` for a slot. This allocates.
pub fn engine(
    kind: AssetKind,
    stored: &[u8],
    options: AssetOptions,
    width: Width,
) -> Result<Box<dyn Engine>, Error> {
    match kind {
        AssetKind::Ir => Ok(Box::new(Ir::from_bytes(stored)?.engine(options, width))),
        AssetKind::Model => {
            let model = Model::from_bytes(stored)?;
            let network = size(&model, options);
            match network.playing_rate(RATE) {
                RATE => Ok(Box::new(Amp::of(network, options, width))),
                other => Err(Error::Rate(other)),
            }
        }
    }
}

fn pedal_cost(network: &Network) -> Option<u32> {
    let fits = network.playing_rate(RATE) == RATE
        && network.pedal_memory() <= PEDAL_MODEL_MEMORY
        && network.pedal_cost() <= Load::PEDAL.instructions;
    fits.then(|| network.pedal_cost())
}

/// The largest size that fits, or else the smallest.
fn pedal_size(model: &Model) -> usize {
    let fits = |network| pedal_cost(network).is_some();
    model.sizes().iter().rposition(fits).unwrap_or(0)
}

fn model_costs(model: &Model) -> Costs {
    let cost = |network| pedal_cost(network).unwrap_or(Costs::DESKTOP_ONLY);
    let costs: Vec<_> = model.sizes().iter().map(cost).collect();
    Costs::new(&costs, pedal_size(model))
}

/// The size of `model` that is played with `options`.
pub fn size(model: &Model, options: AssetOptions) -> &Network {
    let largest = match options.pedal_size {
        true => pedal_size(model),
        false => model.sizes().len() - 1,
    };
    &model.sizes()[options.size.map_or(largest, usize::from).min(largest)]
}

/// A model as a slot plays it: levelled, and without the offset that it rests at.
pub struct Amp {
    player: Player,
    gain: f32,
    has_controls: bool,
}

impl Amp {
    /// Prepares the stored form of a model. This allocates.
    pub fn new(stored: &[u8], options: AssetOptions, width: Width) -> Result<Self, Error> {
        Ok(Self::of(
            size(&Model::from_bytes(stored)?, options),
            options,
            width,
        ))
    }

    fn of(network: &Network, options: AssetOptions, width: Width) -> Self {
        Self {
            player: Player::with_width(network, RATE, width),
            has_controls: network.controls() > 0,
            gain: if options.own_level {
                1.0
            } else {
                network.level()
            },
        }
    }

    /// The rate that it must be played at, in hertz. Its frames are counted at that rate.
    pub fn rate(&self) -> u32 {
        self.player.rate()
    }
}

impl Engine for Amp {
    fn process(&mut self, samples: &mut [f32]) {
        self.player.process(samples);
        let idle = self.player.idle();
        for sample in samples {
            *sample = (*sample - idle) * self.gain;
        }
    }

    fn has_controls(&self) -> bool {
        self.has_controls
    }

    fn set_controls(&mut self, controls: [f32; 2]) {
        self.player.set_controls(controls);
    }

    fn tail(&self) -> u32 {
        self.player.tail()
    }

    fn reset(&mut self) -> bool {
        self.player.reset();
        true
    }
}
