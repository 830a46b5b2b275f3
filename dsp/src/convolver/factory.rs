//! The factory cabinets, which `cargo xtask cabinets` synthesises.

/// A cabinet that is built in. Its bytes and its place in [`FACTORY`] never change.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FactoryCabinet {
    /// What a patch calls it.
    pub name: &'static str,
    /// What it models, in a line.
    pub description: &'static str,
    /// For [`Ir::from_bytes`](super::Ir::from_bytes).
    pub bytes: &'static [u8],
}

/// The factory cabinets, in the order of the Cabinet knob.
pub static FACTORY: &[FactoryCabinet] = &[];
