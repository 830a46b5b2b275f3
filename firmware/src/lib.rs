//! The pedal's firmware, apart from any board.
//!
//! [`start`] gives a board three parts, which share nothing but queues. It runs them at three
//! priorities, so that neither a flash write nor a busy cable can delay the sound:
//!
//! | part | priority | work |
//! |---|---|---|
//! | [`Player`] | highest | the main loop: a command, the panel and a block of audio |
//! | [`Socket`]s | middle | whole MIDI messages in and out |
//! | [`Keeper`] | lowest | flash, uploads and preparing models: all that allocates or waits |
//!
//! ```
//! use stomprack_firmware::store::{FLASH_BYTES, Store};
//! use stomprack_pedal::Patch;
//!
//! // A board's `Flash` is a chip. An image in memory is one too.
//! let mut image = vec![0xFF; FLASH_BYTES as usize];
//! let (mut store, _) = Store::open(&mut image)?;
//! store.save_preset(3, Some(&Patch::power_on()))?;
//! drop(store);
//!
//! let (_, contents) = Store::open(&mut image)?;
//! assert!(contents.presets().eq([(3, Patch::power_on())]));
//! # Ok::<(), stomprack_firmware::store::Error>(())
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod board;
pub mod factory;
mod keeper;
mod player;
mod queues;
mod socket;
pub mod store;
mod words;

use alloc::boxed::Box;

pub use board::{BLOCK, BLOCK_CYCLES, Board, Controls, Flash, FlashFault, Hardware, SECTOR};
pub use keeper::Keeper;
pub use player::Player;
pub use socket::{Inbox, Outbox, Socket};
use stomprack_pedal::{Config, Message, Pedal, Role};
pub use words::Words;

/// The parts of a running firmware.
pub struct Firmware<F: Flash> {
    /// Call it for every block of audio.
    pub player: Player,
    /// Call it whenever there is time.
    pub keeper: Keeper<F>,
    /// For USB and for DIN. A request is answered on the one that it came by.
    pub sockets: [Socket; 2],
}

/// Reads the flash, and readies the pedal to play its last patch from the first frame.
///
/// If the flash has failed or is in a newer format, the pedal still plays, and refuses to store.
pub fn start<F: Flash>(hardware: Hardware<F>) -> Firmware<F> {
    let (job_sender, job_receiver) = queues::jobs();
    let (loader, loader_worker) = queues::loader(hardware.wake_keeper);
    let (store, contents) = match store::Store::open(hardware.flash) {
        Ok((store, contents)) => (Ok(store), contents),
        Err(error) => (Err(error), Default::default()),
    };
    let mut keeper = Keeper::new(
        store,
        hardware.factory,
        job_receiver,
        loader_worker,
        hardware.use_fast_heap,
    );

    let mut config = Config::new(Role::Firmware, hardware.memory, Box::new(loader));
    config.catalogue = keeper.catalogue().clone();
    config.serial = hardware.serial;
    let mut pedal = place(config, hardware.use_fast_heap);
    restore(&mut pedal, &contents, hardware.resume);
    while !pedal.prepare() {
        keeper.work();
    }

    let (sockets, plugs) = socket::pairs();
    Firmware {
        player: Player::new(pedal, plugs, job_sender),
        keeper,
        sockets,
    }
}

/// Puts the pedal, which holds the effects' state, in fast memory, and its presets elsewhere.
#[inline(never)]
fn place(config: Config, use_fast_heap: fn(bool)) -> Box<Pedal> {
    use_fast_heap(true);
    let room = Box::new_uninit();
    use_fast_heap(false);
    Box::write(room, Pedal::new(config))
}

#[inline(never)]
fn restore(pedal: &mut Pedal, contents: &store::Contents, resume: bool) {
    for (number, patch) in contents.presets() {
        pedal.presets_mut()[usize::from(number)] = Some(patch);
    }
    if let Some(setup) = contents.setup() {
        pedal.set_setup(setup);
    }
    // A patch that no longer fits leaves the power-on patch playing.
    if let Some(state) = contents.state().filter(|_| resume)
        && pedal.load(&state.patch, &mut ()).is_ok()
    {
        pedal.set_preset_number(state.preset);
        let bypass = state.bypassed.into();
        _ = pedal.command(&Message::SetGlobalBypass { bypass }, &mut ());
    }
}
