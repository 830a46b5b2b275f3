//! The IS25LP064A flash chip. `daisy-embassy`'s driver erases before each write, so this one is
//! used instead. It keeps to the plain one-line commands, which need no setting of the chip's.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use daisy_embassy::flash::FlashBuilder;
use daisy_embassy::hal::mode::Blocking;
use daisy_embassy::hal::peripherals::QUADSPI;
use daisy_embassy::hal::qspi::enums::{
    AddressSize, ChipSelectHighTime, DummyCycles, FIFOThresholdLevel, MemorySize, QspiWidth,
};
use daisy_embassy::hal::qspi::{Config, Qspi, TransferConfig};
use embassy_time::{Duration, Instant, block_for};
use stomprack_firmware::store::FLASH_BYTES;
use stomprack_firmware::{Flash, FlashFault, SECTOR};

/// The data lies at the top of the 8 MiB, well above the bootloader's area and the image.
const START: u32 = (8 << 20) - FLASH_BYTES;
/// Where the image lies in the chip, and the address that it is linked for.
const IMAGE: usize = 0x4_0000;
const IMAGE_LINKED: usize = 0x2400_0000;
/// One write cannot cross a multiple of this.
const PAGE: u32 = 256;
/// An erase takes at most 300 ms.
const PATIENCE: Duration = Duration::from_secs(1);

const PROGRAM: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const ENABLE_WRITE: u8 = 0x06;
const ERASE_SECTOR: u8 = 0x20;
const ENABLE_RESET: u8 = 0x66;
const RESET: u8 = 0x99;
/// Ends a continuous read that the bootloader may have left open.
const RESET_MODE: u8 = 0xFF;
const BUSY: u8 = 1;

pub struct Chip(Qspi<'static, QUADSPI, Blocking>);

fn transfer(instruction: u8, address: Option<u32>, has_data: bool) -> TransferConfig {
    let width = |is_used| match is_used {
        true => QspiWidth::SING,
        false => QspiWidth::NONE,
    };
    TransferConfig {
        iwidth: QspiWidth::SING,
        awidth: width(address.is_some()),
        dwidth: width(has_data),
        instruction,
        address,
        dummy: DummyCycles::_0,
    }
}

/// The chip's own address, if all of `length` bytes are in the data's part.
fn on_chip(address: u32, length: usize) -> Result<u32, FlashFault> {
    let end = address
        .checked_add(length as u32)
        .filter(|end| *end <= FLASH_BYTES);
    end.map(|_| START + address).ok_or(FlashFault)
}

impl Chip {
    pub fn new(FlashBuilder { pins, qspi }: FlashBuilder<'static>) -> Self {
        let mut config = Config::default();
        (config.memory_size, config.address_size) = (MemorySize::_8MiB, AddressSize::_24bit);
        // 240 MHz / 6, since a plain read is good for 50 MHz.
        config.prescaler = 5;
        config.cs_high_time = ChipSelectHighTime::_2Cycle;
        config.fifo_threshold = FIFOThresholdLevel::_1Bytes;
        let mut chip = Self(Qspi::new_blocking_bank1(
            qspi, pins.IO0, pins.IO1, pins.IO2, pins.IO3, pins.SCK, pins.CS, config,
        ));
        for instruction in [RESET_MODE, ENABLE_RESET, RESET] {
            chip.command(instruction, None);
        }
        block_for(Duration::from_millis(1));
        chip
    }

    /// A part of the firmware's image that the bootloader does not copy.
    pub fn read_image(&mut self, linked: Range<usize>) -> Vec<u8> {
        let (address, mut bytes) = (linked.start - IMAGE_LINKED + IMAGE, vec![0; linked.len()]);
        self.0
            .blocking_read(&mut bytes, transfer(READ, Some(address as u32), true));
        bytes
    }

    fn command(&mut self, instruction: u8, address: Option<u32>) {
        self.0
            .blocking_command(transfer(instruction, address, false));
    }

    fn wait(&mut self) -> Result<(), FlashFault> {
        let start = Instant::now();
        loop {
            let (is_late, mut status) = (start.elapsed() > PATIENCE, [0]);
            self.0
                .blocking_read(&mut status, transfer(READ_STATUS, None, true));
            match (status[0] & BUSY, is_late) {
                (0, _) => return Ok(()),
                (_, true) => return Err(FlashFault),
                _ => {}
            }
        }
    }
}

impl Flash for Chip {
    fn size(&self) -> u32 {
        FLASH_BYTES
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), FlashFault> {
        let address = on_chip(address, bytes.len())?;
        // The controller has no way to ask for no bytes.
        if !bytes.is_empty() {
            self.0
                .blocking_read(bytes, transfer(READ, Some(address), true));
        }
        Ok(())
    }

    fn program(&mut self, address: u32, mut bytes: &[u8]) -> Result<(), FlashFault> {
        let mut address = on_chip(address, bytes.len())?;
        while !bytes.is_empty() {
            let (part, rest) = bytes.split_at(bytes.len().min((PAGE - address % PAGE) as usize));
            self.command(ENABLE_WRITE, None);
            self.0
                .blocking_write(part, transfer(PROGRAM, Some(address), true));
            self.wait()?;
            (address, bytes) = (address + part.len() as u32, rest);
        }
        Ok(())
    }

    fn erase(&mut self, address: u32) -> Result<(), FlashFault> {
        let address = on_chip(address, SECTOR as usize)?;
        self.command(ENABLE_WRITE, None);
        self.command(ERASE_SECTOR, Some(address));
        self.wait()
    }
}
