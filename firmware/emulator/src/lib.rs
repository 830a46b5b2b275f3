//! Builds the firmware, and runs it on QEMU's Cortex-M7 board.
//!
//! ```no_run
//! let mut board = stomprack_emulator::Emulator::start()?;
//! println!("stomprack pedal info --port {}", board.port());
//! board.restart()?;
//! # Ok::<(), anyhow::Error>(())
//! ```

#[cfg(unix)]
mod live;
mod lockstep;
mod toolchain;

#[cfg(unix)]
pub use live::Emulator;
pub use lockstep::{Cue, Machine, Recording, profile, record};
pub use toolchain::{build, lint, target_folder};

/// The flash, in the emulated board's folder.
pub const FLASH_FILE: &str = "flash.bin";

/// The image of a flash that has never been written to.
pub fn blank_flash() -> Vec<u8> {
    vec![0xFF; stomprack_firmware::store::FLASH_BYTES as usize]
}

/// Gives the board the factory's content, which a real one has in its image.
fn write_factory(folder: &std::path::Path) -> std::io::Result<()> {
    std::fs::write(
        folder.join("factory.bin"),
        stomprack_firmware::factory::pack(),
    )
}
