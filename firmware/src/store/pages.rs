//! The flash as `sequential-storage` needs it: pages that hold the longest record, and whose
//! erasing is safe to cut off.
//!
//! An erase that is cut off leaves any mix of old and blank bits, which can pass for a sound page.
//! So a page is first marked as doomed, in the sector that is erased last, and a page that looks
//! blank is checked before its first use.

use core::ops::Range;

use embedded_storage_async::nor_flash::{
    ErrorType, NorFlash, NorFlashError, NorFlashErrorKind, ReadNorFlash,
};

use crate::{Flash, FlashFault, SECTOR};

pub const PAGE: u32 = 2 * SECTOR;
/// The mark follows this much of a page.
const USABLE: u32 = PAGE - 4;
/// How much is read at a time.
const PIECE: usize = 256;

/// The pages of records. They follow the header's.
pub struct Pages<F> {
    pub flash: F,
    count: u32,
}

impl<F: Flash> Pages<F> {
    /// Finishes any erase that was cut off.
    pub fn open(mut flash: F, count: u32) -> Result<Self, FlashFault> {
        for start in (1..=count).map(|page| page * PAGE) {
            if !is_blank(&mut flash, start + USABLE..start + PAGE)? {
                clear(&mut flash, start..start + PAGE)?;
            }
        }
        Ok(Self { flash, count })
    }

    pub fn range(&self) -> Range<u32> {
        0..self.count * USABLE
    }
}

fn address(offset: u32) -> u32 {
    (1 + offset / USABLE) * PAGE + offset % USABLE
}

impl NorFlashError for FlashFault {
    fn kind(&self) -> NorFlashErrorKind {
        NorFlashErrorKind::Other
    }
}

impl<F> ErrorType for Pages<F> {
    type Error = FlashFault;
}

impl<F: Flash> ReadNorFlash for Pages<F> {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), FlashFault> {
        self.flash.read(address(offset), bytes)
    }

    fn capacity(&self) -> usize {
        self.range().len()
    }
}

impl<F: Flash> NorFlash for Pages<F> {
    const WRITE_SIZE: usize = 1;
    const ERASE_SIZE: usize = USABLE as usize;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), FlashFault> {
        for start in (from..to).step_by(Self::ERASE_SIZE).map(address) {
            write(
                &mut self.flash,
                start + USABLE,
                &[0; (PAGE - USABLE) as usize],
            )?;
            clear(&mut self.flash, start..start + PAGE)?;
        }
        Ok(())
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), FlashFault> {
        let start = address(offset);
        // The first byte of a page is written once, when the page is taken into use.
        if offset.is_multiple_of(USABLE) {
            clear(&mut self.flash, start..start + PAGE)?;
        }
        write(&mut self.flash, start, bytes)
    }
}

/// Erases those sectors of `range` that are not blank, in order.
pub fn clear(flash: &mut impl Flash, range: Range<u32>) -> Result<(), FlashFault> {
    for start in range.step_by(SECTOR as usize) {
        if !is_blank(flash, start..start + SECTOR)? {
            flash.erase(start)?;
        }
    }
    Ok(())
}

/// Programs `bytes` and reads them back.
pub fn write(flash: &mut impl Flash, start: u32, bytes: &[u8]) -> Result<(), FlashFault> {
    flash.program(start, bytes)?;
    for (address, wanted) in (start..).step_by(PIECE).zip(bytes.chunks(PIECE)) {
        let found = &mut [0; PIECE][..wanted.len()];
        flash.read(address, found)?;
        if found != wanted {
            return Err(FlashFault);
        }
    }
    Ok(())
}

fn is_blank(flash: &mut impl Flash, range: Range<u32>) -> Result<bool, FlashFault> {
    for address in range.clone().step_by(PIECE) {
        let found = &mut [0; PIECE][..PIECE.min((range.end - address) as usize)];
        flash.read(address, found)?;
        if *found != [0xFF; PIECE][..found.len()] {
            return Ok(false);
        }
    }
    Ok(true)
}
