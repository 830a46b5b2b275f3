//! An impulse response at 48 kHz, and its stored form, which `docs/reference/cabinets.md` lays out.

use alloc::vec::Vec;

use stomprack_simd::Width;

use super::{Convolver, cost, level};
use crate::{AssetOptions, RATE};

/// The longest response: 10 s.
pub const MAX_TAPS: usize = 10 * RATE as usize;
/// The longest response that the pedal plays.
pub const PEDAL_TAPS: usize = 2_048;

const MAGIC: [u8; 4] = *b"SRIR";
const VERSION: u32 = 1;
/// The largest tap and levelling gain, and the reciprocal of the least gain: 200 dB.
const LIMIT: f32 = 1e10;
/// A response that is cut fades out over this many taps.
const FADE: usize = 256;
/// Levelling makes up at most 12 dB for a cut. What is left of a reverb may be only its noise.
const MOST_MAKE_UP: f32 = 4.0;

/// Why taps or bytes are not an [`Ir`]. It prints as what follows a file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IrError {
    /// The bytes are something else.
    #[error("is not a Stomprack impulse response")]
    Foreign,
    /// The version is not one that this build reads.
    #[error(
        "is an impulse response of version {0}; this Stomprack reads version {VERSION}, so update it"
    )]
    Version(u32),
    /// There are too few or too many bytes.
    #[error("has {found} bytes where {expected} are needed; it is cut short or damaged")]
    Size {
        /// The bytes that are there.
        found: usize,
        /// The bytes that the header calls for.
        expected: usize,
    },
    /// There are no taps, or more than [`MAX_TAPS`].
    #[error("has {0} taps; there must be 1 to {MAX_TAPS}")]
    Length(usize),
    /// This tap is NaN, infinite or absurdly large.
    #[error("tap {0} is not a number, or is over +200 dB")]
    Tap(usize),
    /// The levelling gain is not a usable number.
    #[error("is silent, or its level is more than 200 dB from normal")]
    Level,
}

/// A cabinet's or a room's impulse response at 48 kHz, at its own gain.
#[derive(Clone, Debug, PartialEq)]
pub struct Ir {
    taps: Vec<f32>,
    levelling_gain: f32,
}

impl Ir {
    /// The bytes of the stored form ahead of the taps.
    pub const HEADER_BYTES: usize = 16;

    /// Checks the taps and measures their level.
    pub fn new(taps: Vec<f32>) -> Result<Self, IrError> {
        check_length(taps.len())?;
        let levelling_gain = level::levelling_gain(&taps) as f32;
        Self::checked(taps, levelling_gain)
    }

    /// As [`new`](Self::new), but more than [`MAX_TAPS`] are faded out and cut there.
    pub fn cut_to_fit(mut taps: Vec<f32>) -> Result<Self, IrError> {
        if taps.len() > MAX_TAPS {
            taps = faded(&taps[..MAX_TAPS]);
        }
        Self::new(taps)
    }

    fn checked(taps: Vec<f32>, levelling_gain: f32) -> Result<Self, IrError> {
        if let Some(index) = taps.iter().position(|tap| !(-LIMIT..=LIMIT).contains(tap)) {
            return Err(IrError::Tap(index));
        }
        if !(1.0 / LIMIT..=LIMIT).contains(&levelling_gain) {
            return Err(IrError::Level);
        }
        let is_too_loud = |tap: &f32| tap.abs() * levelling_gain > LIMIT;
        match taps.iter().position(is_too_loud) {
            Some(index) => Err(IrError::Tap(index)),
            None => Ok(Self {
                taps,
                levelling_gain,
            }),
        }
    }

    /// From 1 to [`MAX_TAPS`] taps, not levelled.
    pub fn taps(&self) -> &[f32] {
        &self.taps
    }

    /// The factor that makes a guitar as loud with this response as without it.
    pub fn levelling_gain(&self) -> f32 {
        self.levelling_gain
    }

    /// What the pedal plays: the same if it fits, or else faded out at [`PEDAL_TAPS`].
    pub fn for_pedal(&self) -> Self {
        if self.taps.len() <= PEDAL_TAPS {
            return self.clone();
        }
        let taps = faded(&self.taps[..PEDAL_TAPS]);
        let peak = taps.iter().map(|tap| tap.abs()).fold(1.0, f32::max);
        let most = (MOST_MAKE_UP * self.levelling_gain).min(LIMIT / peak);
        let levelling_gain = (level::levelling_gain(&taps) as f32)
            .min(most)
            .max(1.0 / LIMIT);
        Self {
            taps,
            levelling_gain,
        }
    }

    /// Prepares it for a slot. This allocates.
    pub fn engine(&self, options: AssetOptions, width: Width) -> Convolver {
        if options.pedal_size && self.taps.len() > PEDAL_TAPS {
            return self.for_pedal().engine(options, width);
        }
        let gain = if options.own_level {
            1.0
        } else {
            self.levelling_gain
        };
        Convolver::with_width(&self.taps, gain, width)
    }

    /// The [`cost`] of its [`engine`](Self::engine).
    pub fn cost(&self, options: AssetOptions) -> u32 {
        let most = if options.pedal_size {
            PEDAL_TAPS
        } else {
            MAX_TAPS
        };
        cost(self.taps.len().min(most))
    }

    /// Whether `bytes` start as the stored form does, in any version.
    pub fn is_stored_form(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    /// The length of the stored form of `taps` taps.
    pub const fn stored_len_for(taps: usize) -> usize {
        Self::HEADER_BYTES + 4 * taps
    }

    /// The length of the stored form that starts with `head`. This does not allocate.
    pub fn stored_len(head: &[u8]) -> Result<usize, IrError> {
        header(head).map(|(taps, _)| Self::stored_len_for(taps))
    }

    /// Reads the stored form. Its size is checked before anything is allocated.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, IrError> {
        let (count, levelling_gain) = header(bytes)?;
        let (found, expected) = (bytes.len(), Self::stored_len_for(count));
        if found != expected {
            return Err(IrError::Size { found, expected });
        }
        let words = bytes[Self::HEADER_BYTES..].as_chunks().0;
        let taps = words.iter().map(|word| f32::from_le_bytes(*word));
        Self::checked(taps.collect(), levelling_gain)
    }

    /// The stored form, for flash, uploads and saved state.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(Self::stored_len_for(self.taps.len()));
        self.words().for_each(|word| bytes.extend(word));
        bytes
    }

    /// The CRC-32 of the stored form, by which a patch names it.
    pub fn checksum(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        self.words().for_each(|word| hasher.update(&word));
        hasher.finalize()
    }

    fn words(&self) -> impl Iterator<Item = [u8; 4]> {
        let fields = [
            VERSION,
            self.taps.len() as u32,
            self.levelling_gain.to_bits(),
        ];
        let numbers = fields
            .into_iter()
            .chain(self.taps.iter().map(|tap| tap.to_bits()));
        [MAGIC].into_iter().chain(numbers.map(u32::to_le_bytes))
    }
}

fn check_length(taps: usize) -> Result<usize, IrError> {
    let fits = (1..=MAX_TAPS).contains(&taps);
    fits.then_some(taps).ok_or(IrError::Length(taps))
}

/// The number of taps and the levelling gain.
fn header(bytes: &[u8]) -> Result<(usize, f32), IrError> {
    if !Ir::is_stored_form(bytes) {
        return Err(IrError::Foreign);
    }
    let &[_, version, taps, gain, ..] = bytes.as_chunks().0 else {
        return Err(IrError::Size {
            found: bytes.len(),
            expected: Ir::HEADER_BYTES,
        });
    };
    match u32::from_le_bytes(version) {
        VERSION => Ok((
            check_length(u32::from_le_bytes(taps) as usize)?,
            f32::from_le_bytes(gain),
        )),
        other => Err(IrError::Version(other)),
    }
}

/// A copy that ends in a raised cosine.
fn faded(taps: &[f32]) -> Vec<f32> {
    let mut taps = taps.to_vec();
    for (from_end, tap) in taps.iter_mut().rev().take(FADE).enumerate() {
        let angle = core::f32::consts::PI * (from_end + 1) as f32 / (FADE + 1) as f32;
        *tap *= 0.5 - 0.5 * libm::cosf(angle);
    }
    taps
}
