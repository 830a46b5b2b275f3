//! What the firmware needs of a board.

use alloc::vec::Vec;

use stomprack_dsp::graph::Memory;

/// The frames in a block of audio.
pub const BLOCK: usize = 32;

/// The processor's cycles in the time of one block, at 480 MHz.
pub const BLOCK_CYCLES: u32 = 10_000 * BLOCK as u32;

/// The bytes that flash erases at once.
pub const SECTOR: u32 = 4_096;

/// What a board hands over at power-on.
pub struct Hardware<F> {
    /// The part of the flash that is for data.
    pub flash: F,
    /// What [`factory::pack`](crate::factory::pack) gave.
    pub factory: &'static [u8],
    /// For the delay lines.
    pub memory: Memory,
    /// Tells this unit from others.
    pub serial: u32,
    /// False after a crash, so that a patch which caused it cannot do so for ever.
    pub resume: bool,
    /// Called by the player when it has asked the keeper for a model or impulse response.
    pub wake_keeper: fn(),
    /// Called with `true` before allocating what the player reads on every frame, and then `false`.
    pub use_fast_heap: fn(bool),
}

/// The panel as it is this instant, with all of its bounce and noise.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    /// Whether each footswitch is held down.
    pub switches: [bool; 2],
    /// The expression input, from 0 to 1.
    pub expression: f32,
}

/// What the player uses in every block. No method may wait.
pub trait Board {
    /// Reads the panel.
    fn controls(&mut self) -> Controls;

    /// Sets the footswitches' LEDs.
    fn show(&mut self, lights: [bool; 2]);

    /// A count of cycles, which may wrap.
    fn cycles(&mut self) -> u32;
}

/// The flash did not do as it was told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlashFault;

/// NOR flash, with addresses from 0. Its methods return when the work is done.
pub trait Flash {
    /// In bytes: a whole number of sectors.
    fn size(&self) -> u32;

    /// Fills `bytes`.
    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), FlashFault>;

    /// Clears the bits that are clear in `bytes`.
    fn program(&mut self, address: u32, bytes: &[u8]) -> Result<(), FlashFault>;

    /// Sets every bit of the [`SECTOR`] that starts at `address`.
    fn erase(&mut self, address: u32) -> Result<(), FlashFault>;
}

/// An image of a flash in memory.
impl Flash for &mut Vec<u8> {
    fn size(&self) -> u32 {
        self.len() as u32
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), FlashFault> {
        part(self, address, bytes.len()).map(|part| bytes.copy_from_slice(part))
    }

    fn program(&mut self, address: u32, bytes: &[u8]) -> Result<(), FlashFault> {
        let cells = part(self, address, bytes.len())?.iter_mut();
        cells.zip(bytes).for_each(|(cell, byte)| *cell &= byte);
        Ok(())
    }

    fn erase(&mut self, address: u32) -> Result<(), FlashFault> {
        part(self, address, SECTOR as usize).map(|part| part.fill(0xFF))
    }
}

fn part(image: &mut [u8], address: u32, length: usize) -> Result<&mut [u8], FlashFault> {
    let start = address as usize;
    image.get_mut(start..start + length).ok_or(FlashFault)
}
