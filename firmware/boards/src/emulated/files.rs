//! The flash chip and the codec, as files of the host.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::CStr;

use semihosting::fs::File;
use semihosting::io::{self, Read, Seek, SeekFrom, Write};
use stomprack_firmware::{BLOCK, Flash, FlashFault, SECTOR};

pub struct FlashFile {
    file: File,
    size: u32,
    /// Takes as long as an erase.
    wait: fn(),
}

impl FlashFile {
    pub fn open(wait: fn()) -> Self {
        let file = File::options().read(true).write(true).open(c"flash.bin");
        let file = file.expect("flash.bin opens");
        let size = file.metadata().expect("flash.bin has a size").len() as u32;
        Self { file, size, wait }
    }

    fn at(
        &mut self,
        address: u32,
        work: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<(), FlashFault> {
        let sought = self.file.seek(SeekFrom::Start(address.into()));
        let outcome = sought.and_then(|_| work(&mut self.file));
        outcome.map_err(|_| FlashFault)
    }
}

impl Flash for FlashFile {
    fn size(&self) -> u32 {
        self.size
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), FlashFault> {
        self.at(address, |file| file.read_exact(bytes))
    }

    fn program(&mut self, address: u32, bytes: &[u8]) -> Result<(), FlashFault> {
        let mut cells = vec![0; bytes.len()];
        self.read(address, &mut cells)?;
        for (cell, byte) in cells.iter_mut().zip(bytes) {
            *cell &= byte;
        }
        self.at(address, |file| file.write_all(&cells))
    }

    fn erase(&mut self, address: u32) -> Result<(), FlashFault> {
        (self.wait)();
        self.at(address, |file| file.write_all(&[0xFF; SECTOR as usize]))
    }
}

pub type Block = [[f32; BLOCK]; 2];

/// Two files of interleaved stereo floats. The output is as long as the input.
pub struct Codec {
    input: File,
    output: File,
}

impl Codec {
    /// `None` if there is no input file.
    pub fn open() -> Option<Self> {
        Some(Self {
            input: File::open(c"in.f32").ok()?,
            output: File::create(c"out.f32").expect("out.f32 opens"),
        })
    }

    pub fn read(&mut self) -> Option<Block> {
        let mut samples = [[0; 4]; 2 * BLOCK];
        self.input.read_exact(samples.as_flattened_mut()).ok()?;
        let sample = |side, frame| f32::from_le_bytes(samples[2 * frame + side]);
        Some([0, 1].map(|side: usize| core::array::from_fn(|frame| sample(side, frame))))
    }

    pub fn write(&mut self, block: &Block) {
        let samples: [_; 2 * BLOCK] =
            core::array::from_fn(|index| block[index % 2][index / 2].to_le_bytes());
        let written = self.output.write_all(samples.as_flattened());
        written.expect("out.f32 is written");
    }
}

pub fn read_all(path: &CStr) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = vec![0; file.metadata()?.len() as usize];
    file.read_exact(&mut bytes).map(|()| bytes)
}
