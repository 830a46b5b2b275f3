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

macro_rules! cabinet {
    ($name:literal, $file:literal, $description:literal) => {
        FactoryCabinet {
            name: $name,
            description: $description,
            bytes: include_bytes!(concat!("../../cabinets/", $file, ".ir")),
        }
    };
}

/// The factory cabinets, in the order of the Cabinet knob.
pub static FACTORY: &[FactoryCabinet] = &[
    cabinet!(
        "1x12 Open",
        "1x12-open",
        "An open-backed combo: clear, with a smooth top"
    ),
    cabinet!(
        "2x12 Open",
        "2x12-open",
        "An open-backed combo with light cones that chime"
    ),
    cabinet!(
        "4x12 Vintage",
        "4x12-vintage",
        "A closed stack with woody mids and an early top"
    ),
    cabinet!(
        "4x12 Modern",
        "4x12-modern",
        "A large closed stack: deep, scooped and cutting"
    ),
    cabinet!(
        "2x12 Closed",
        "2x12-closed",
        "A closed box with heavy cones: even and dark"
    ),
    cabinet!(
        "4x10 Open",
        "4x10-open",
        "An open-backed combo with small cones: quick and bright"
    ),
    cabinet!(
        "1x8 Practice",
        "1x8-practice",
        "A small open box with little bass"
    ),
    cabinet!(
        "1x15 Bass",
        "1x15-bass",
        "A vented bass cabinet: deep and round"
    ),
    cabinet!(
        "8x10 Bass",
        "8x10-bass",
        "A closed bass stack: tight, with some bite"
    ),
];
