//! Builds the Daisy Seed's image, and checks that the bootloader and the chip can take it.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{Endianness, Object, ObjectSection};
use stomprack_files::disk;

/// The image's three parts. The bootloader copies the first to this address, and the firmware
/// fetches the others. The pedal's data follows them in the flash.
const PROGRAM: Range<u64> = 0x2400_0000..0x2407_8000;
const HOT_CODE: Range<u64> = PROGRAM.end..0x2408_8000;
const FACTORY: Range<u64> = HOT_CODE.end..0x240C_0000;
const ITCM: Range<u64> = 0..64 << 10;
const DTCM: Range<u64> = 0x2000_0000..0x2002_0000;
/// What the MPU keeps out of the cache.
const UNCACHED: Range<u64> = 0x3000_0000..0x3000_1000;

/// Each has another codec.
#[derive(Clone, Copy, ValueEnum)]
pub enum Revision {
    /// The first Seed, rev 4, with an AK4556
    Seed,
    /// Seed 1.1, rev 5, with a WM8731
    #[value(name = "seed_1_1")]
    Seed11,
    /// Seed 1.2, rev 7, with a PCM3060
    #[value(name = "seed_1_2")]
    Seed12,
    /// Seed3, with a TAC5242
    Seed3,
}

impl Revision {
    /// Of `stomprack-boards`.
    fn feature(self) -> String {
        let value = self.to_possible_value().expect("none is skipped");
        value.get_name().to_owned()
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// The boards to build for [default: all]
    revisions: Vec<Revision>,
    /// Run Clippy on the boards' code instead
    #[arg(long, conflicts_with = "revisions")]
    lint: bool,
}

pub fn run(args: Args) -> Result<()> {
    if args.lint {
        // The revisions differ only within `daisy-embassy`.
        return ["emulated", "seed_1_2"]
            .into_iter()
            .try_for_each(stomprack_emulator::lint);
    }
    let revisions = match &args.revisions[..] {
        [] => Revision::value_variants(),
        chosen => chosen,
    };
    revisions.iter().try_for_each(|it| build(*it).map(drop))
}

/// Gives the path of the checked image.
pub fn build(revision: Revision) -> Result<PathBuf> {
    let name = revision.feature();
    let elf = std::fs::read(stomprack_emulator::build(&name)?)?;
    let (layout, factory) = (Layout::of(&elf)?, stomprack_firmware::factory::pack());
    let image = layout
        .image(&factory)
        .with_context(|| format!("the image for {name} would not run"))?;
    let folder = stomprack_emulator::target_folder().join("daisy");
    std::fs::create_dir_all(&folder)?;
    let path = folder.join(format!("stomprack-{name}.bin"));
    disk::write(&path, &image)?;
    disk::write(&path.with_extension("elf"), &elf)?;
    let ends = layout.parts.iter().map(|part| part.0 + part.1.len() as u64);
    let program = ends.filter(|end| *end <= PROGRAM.end).max().unwrap_or(0) - PROGRAM.start;
    println!("{}", path.display());
    for (part, used, room) in [
        ("program", program, PROGRAM),
        (
            "ITCM",
            layout.hot_code.end - layout.hot_code.start,
            HOT_CODE,
        ),
        ("factory content", factory.len() as u64, FACTORY),
    ] {
        println!(
            "  {part:<16}{used:>7} of {:>6} bytes",
            room.end - room.start
        );
    }
    Ok(path)
}

/// Where the linker has put things.
#[derive(Clone)]
struct Layout<'a> {
    /// Each with the address that it is loaded at.
    parts: Vec<(u64, &'a [u8])>,
    hot_code: Range<u64>,
    dma_buffers: Range<u64>,
}

impl<'a> Layout<'a> {
    fn of(elf: &'a [u8]) -> Result<Self> {
        let (file, order) = (ElfFile32::<Endianness>::parse(elf)?, Endianness::Little);
        let loaded = file
            .elf_program_headers()
            .iter()
            .filter(|it| it.p_type(order) == PT_LOAD);
        let parts =
            loaded.filter_map(|it| Some((it.p_paddr(order).into(), it.data(order, elf).ok()?)));
        let section = |name| {
            let section = file.section_by_name(name);
            section.map_or(0..0, |it| it.address()..it.address() + it.size())
        };
        Ok(Self {
            parts: parts.filter(|part| !part.1.is_empty()).collect(),
            hot_code: section(".itcm"),
            dma_buffers: section(".sram1_bss"),
        })
    }

    fn image(&self, factory: &[u8]) -> Result<Vec<u8>> {
        let mut image = Vec::new();
        for &(address, bytes) in self.parts.iter().chain(&[(FACTORY.start, factory)]) {
            let room = [HOT_CODE, FACTORY]
                .into_iter()
                .find(|room| room.start == address);
            within(
                "a part",
                address..address + bytes.len() as u64,
                room.unwrap_or(PROGRAM),
            )?;
            let start = (address - PROGRAM.start) as usize;
            image.resize(image.len().max(start + bytes.len()), 0);
            image[start..][..bytes.len()].copy_from_slice(bytes);
        }
        let vectors = image.as_chunks().0.first_chunk().context("it is empty")?;
        let [stack, entry] = vectors.map(|word| u64::from(u32::from_le_bytes(word)));
        within("the top of the stack", stack.saturating_sub(4)..stack, DTCM)?;
        within("the entry", entry..entry + 1, PROGRAM)?;
        ensure!(entry % 2 == 1, "the entry is not Thumb code");
        within("the hot code", self.hot_code.clone(), ITCM)?;
        within("the codec's buffer", self.dma_buffers.clone(), UNCACHED)?;
        Ok(image)
    }
}

fn within(what: &str, found: Range<u64>, room: Range<u64>) -> Result<()> {
    let fits = !found.is_empty() && room.start <= found.start && found.end <= room.end;
    ensure!(
        fits,
        "{what} lies at {found:#x?}, and must lie within {room:#x?}"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misplaced_or_overgrown_image_is_refused() {
        let vectors = [0x2001_0000_u32, 0x2400_0009].map(u32::to_le_bytes);
        let good = Layout {
            parts: vec![(0x2400_0000, vectors.as_flattened()), (0x2400_0009, &[7])],
            hot_code: 32..900,
            dma_buffers: 0x3000_0000..0x3000_0400,
        };
        let image = good.image(&[5]).unwrap();
        assert_eq!(image[..10], [0, 0, 1, 0x20, 9, 0, 0, 0x24, 0, 7]);
        assert_eq!(image[544 << 10..], [5]);
        assert!(good.image(&vec![0; 225 << 10]).is_err());
        let fault = |spoil: fn(&mut Layout<'_>)| {
            let mut layout = good.clone();
            spoil(&mut layout);
            layout.image(&[5]).unwrap_err().to_string()
        };
        assert!(fault(|it| it.parts[0].0 = 0x0800_0000).starts_with("a part lies at 0x8000000"));
        assert!(fault(|it| it.parts[1] = (0x2407_7FFF, &[0; 2])).starts_with("a part"));
        assert!(fault(|it| it.parts[0].0 = 0x2400_0100).contains("stack"));
        assert!(fault(|it| it.parts[0].1 = &[0, 0, 1, 0x20, 9, 0, 0, 8]).contains("entry"));
        assert!(fault(|it| it.hot_code = 0..0).contains("hot code"));
        assert!(fault(|it| it.dma_buffers = 0x2000_0000..0x2000_0400).contains("buffer"));
    }
}
